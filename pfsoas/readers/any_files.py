"""Reads any mix of files: sorts them into clean-form tables, orders, prices and meter readings, and reads each."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.changes.site_edits import power_table, with_power
from pfsoas.draft.changes.stated_machines import with_stated_machines
from pfsoas.draft.columns import SITE_TABLES
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import COLUMNS, NEEDED_TABLES, Draft
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers import orders, prices, site
from pfsoas.readers.clean_form.case_parts import clean_parts, not_read, sheets_of, twice
from pfsoas.readers.clean_form.sheet_names import named_for
from pfsoas.readers.clean_form.table_in_sheet import header_of
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.orders.headers import machine_words
from pfsoas.readers.prices.layout.web_documents import html_sheet, is_document
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.prices.prices_reader import sheets_in
from pfsoas.readers.questions import Ambiguous, Hints, Reading, use_one_of
from pfsoas.readers.sheet_kind import holds_prices, names_orders
from pfsoas.readers.sheets import Sheet, check_filled, decode, is_workbook
from pfsoas.readers.site.power_columns import POWERS
from pfsoas.readers.site.power_words import role_in
from pfsoas.readers.site.recognition import power_headers


@dataclass(frozen=True)
class Upload:
    """`draft` has only the parts that the files gave, and the readings' notes. A clean-form table has no reading.

    What order files say about machines is in `draft` only if a clean table of machines came with them.
    """

    draft: Draft
    orders: Reading | None = None
    prices: Reading | None = None
    powers: Mapping[str, Reading] = field(default_factory=dict)  # of the tables `site` and `solar`

    @property
    def readings(self) -> dict[str, Reading]:
        """By the table that each gave."""
        given = {"orders": self.orders, "tariff": self.prices, **self.powers}
        return {part: reading for part, reading in given.items() if reading}

    @property
    def faults(self) -> tuple[Fault, ...]:
        """Do not plan while there are any, even if the draft builds: a join may have left an order without times."""
        return tuple(fault for reading in self.readings.values() for fault in reading.faults)


def read_upload(files: Sequence[File], hints: Hints) -> Upload:
    """Raises Ambiguous with a question for the hints to answer, or InputError."""
    sheets = {file: _filled_sheets(file, hints) for file in files if not _is_price_document(file, hints)}
    metered = {file: _metered(file, sheets.get(file), hints) for file in files}
    headers = {name for found in metered.values() for names in found.values() for name in names}
    about_meters = {name for name, role in hints.column.items() if name in headers and role in site.ROLES}
    for_site = _without_roles(hints, (orders.ROLES.keys() | prices.ROLES.keys()) - site.ROLES.keys())
    for_prices = _without_roles(hints, POWERS if headers else ())
    hints = replace(hints, column={name: role for name, role in hints.column.items() if name not in about_meters})
    every = [sheet for group in sheets.values() for sheet in group]
    lists = [] if "settings" in map(named_for, every) else list(filter(_is_own_machine_list, every))
    draft, own = clean_parts([sheet for sheet in every if sheet not in lists], hints)
    own += lists
    hints = replace(hints, start=draft.settings.get("start") or hints.start)
    order_sheets: list[Sheet] = []
    price_files: dict[File, list[Sheet]] = {file: [] for file in files if file not in sheets and not metered[file]}
    unread = []
    for file, group in sheets.items():
        rest = [sheet for sheet in group if sheet in own]
        is_case = len(rest) < len(group)
        metered[file] = {sheet: names for sheet, names in metered[file].items() if sheet in rest}
        rest = [sheet for sheet in rest if sheet not in metered[file]]
        priced = [sheet for sheet in rest if _is_tariff(sheet, is_case and "tariff" in draft.tables)]
        if priced:
            price_files[file] = priced
        rest = [sheet for sheet in rest if sheet not in priced]
        if (is_case and "orders" in draft.tables) or (
            (priced or is_case or metered[file]) and not any(map(_may_be_orders, rest))
        ):
            unread += rest
        else:
            order_sheets += rest
    upload = Upload(draft.noting(*map(not_read, unread)))
    if order_sheets:
        upload = _with_orders(upload, order_sheets, hints)
    for_site = replace(for_site, timezone=draft.settings.get("timezone") or hints.timezone)
    powers: dict[str, Reading] = {}
    for (name, _content), found in metered.items():
        for part, reading in _read_powers(name, found, for_site, is_alone=len(files) == 1 and not price_files):
            if part in powers:
                raise twice(
                    phrase("solar power") if part == "solar" else phrase("site's load"), name, powers[part].table.source
                )
            powers[part] = reading
    if price_files:
        for_prices = _for_prices(for_prices, upload, order_sheets, powers.values())
        try:
            upload = _with_prices(upload, price_files, for_prices)
        except Ambiguous:  # A name may fit both a sheet of orders and a price area.
            upload = _with_prices(upload, price_files, replace(for_prices, select=hints.select))
    for reading in powers.values():
        upload = replace(upload, draft=_with_power(upload.draft, reading))
    return replace(upload, powers=powers)


def is_power_file(file: File, hints: Hints) -> bool:
    """Whether a file holds meter or solar readings and nothing else. Raises as `read_upload` does."""
    if _is_price_document(file, hints):
        return bool(_metered(file, None, hints))
    sheets = _filled_sheets(file, hints)
    found, own = _metered(file, sheets, hints), clean_parts(sheets, hints)[1]
    others = [sheet for sheet in sheets if sheet not in found or sheet not in own]
    return len(others) < len(sheets) and not any(named_for(s) or names_orders(s) or holds_prices(s) for s in others)


def _metered(file: File, sheets: list[Sheet] | None, hints: Hints) -> dict[Sheet, list[str]]:
    """The sheets with meter or solar readings, and their columns' names. Without `sheets` it is a web document."""
    sheets = sheets_in(*file, hints.encoding)[0] if sheets is None else sheets
    free = [sheet for sheet in sheets if named_for(sheet) in ("", *SITE_TABLES)]
    return {sheet: names for sheet in free if (names := power_headers(sheet, hints))}


def _read_powers(
    file: str, found: Mapping[Sheet, list[str]], hints: Hints, is_alone: bool
) -> Iterator[tuple[str, Reading]]:
    """A workbook may have a sheet for each role. Beside other files, only selections that it has are meant for it."""
    for is_solar in (False, True):
        if sheets := [sheet for sheet in found if (role_in(sheet.name) == "solar") == is_solar]:
            texts = (text for s in sheets for text in (s.name, *(cell for row in s.rows[:200] for cell in row)))
            known = f" {words(' '.join(texts))} " if hints.select else ""
            select = tuple(term for term in hints.select if is_alone or f" {words(term)} " in known)
            yield from site.read_powers(file, sheets, replace(hints, select=select)).items()


def _with_power(draft: Draft, reading: Reading) -> Draft:
    column = reading.table.columns[1]
    if not (old := power_table(draft, column)).is_empty:
        text = message(
            "power_replaced", "The readings of {new} replace those of {old}.", new=reading.table.source, old=old.source
        )
        draft = draft.noting(text)
    return with_power(draft, column, reading.table).noting(*(n for n in reading.notes if n not in draft.notes))


def is_price_file(file: File, hints: Hints) -> bool:
    """Whether a file holds prices and nothing else. Raises as `read_upload` does."""
    if _is_price_document(file, hints):
        return True
    sheets = _filled_sheets(file, hints)
    others = [sheet for sheet in sheets if not _is_tariff(sheet, beside_a_tariff=False)]
    return len(others) < len(sheets) and not any(named_for(sheet) or names_orders(sheet) for sheet in others)


def unknown_columns(hints: Hints, readings: Sequence[Reading]) -> list[Fault]:
    """Faults for the names in `hints.column` that match no column. Otherwise a misspelling would go unnoticed."""
    names = [use.name for reading in readings for use in reading.columns]
    known = {spelling.casefold() for name in names for spelling in (name, name.partition(": ")[2])}
    remedy = message("use_flag", "Leave out {flag}.", flag="--column")
    if names:
        remedy = use_one_of([name_some(map(in_quotes, names), 30)])
    unknown = [name for name in hints.column if name.casefold() not in known]
    return [Fault(message("no_such_column", "No column is named {name:quoted}.", name=n), remedy) for n in unknown]


def machine_flag_notes(reading: Reading | None, hints: Hints) -> list[Message]:
    """For the command line and the API: names the flag that overrules what was assumed about machines."""
    if not reading or hints.machines or not reading.assumes_stages:
        return []
    text = message(
        "use_flag",
        "To read these machines otherwise, use {flag}: {answers}.",
        flag="--machines",
        answers=tuple(map(in_quotes, orders.MACHINE_ANSWERS)),
    )
    return [text]


def row_flag_notes(reading: Reading | None, hints: Hints) -> list[Message]:
    """For the command line and the API: names the flags that take or leave out the rows that the notes name."""
    notes = {
        "closed_orders": message(
            "use_flag", "To plan cancelled and finished orders too, use {flag}.", flag="--closed-orders take"
        ),
        "hidden_rows": message("use_flag", "To leave hidden rows out, use {flag}.", flag="--hidden-rows leave-out"),
        "struck_rows": message("use_flag", "To plan struck-through rows too, use {flag}.", flag="--struck-rows take"),
    }
    return [notes[hint] for hint in (reading.row_hints if reading else ()) if not getattr(hints, hint)]


def _is_price_document(file: File, hints: Hints) -> bool:
    """JSON, XML and web pages are read for prices only. One with orders goes on to `read_sheets`, which refuses it."""
    name, content = file
    check_file(name, len(content))
    if name.lower().endswith(".toml") or not is_document(content):
        return False
    return not names_orders(html_sheet(name, decode(name, content, hints.encoding)[0][:100_000]))


def _filled_sheets(file: File, hints: Hints) -> list[Sheet]:
    sheets = sheets_of(*file, hints.encoding)
    # A case may hold an optional table with nothing in it.
    if not any(named_for(sheet) in COLUMNS.keys() - NEEDED_TABLES for sheet in sheets):
        check_filled(file[0], sheets)
    return sheets


def _is_own_machine_list(sheet: Sheet) -> bool:
    """Whether it is named like the clean form's table, but has work centres or counts, which that has not."""
    others = set(header_of(sheet, "machines")[1]) - set(COLUMNS["machines"]) if named_for(sheet) == "machines" else ()
    return any(map(machine_words.meaning, others))


def _is_tariff(sheet: Sheet, beside_a_tariff: bool) -> bool:
    name = named_for(sheet)
    return name == "tariff" or (name != "orders" and not beside_a_tariff and holds_prices(sheet))


def _may_be_orders(sheet: Sheet) -> bool:
    return named_for(sheet) == "orders" or names_orders(sheet)


def _with_orders(upload: Upload, sheets: Sequence[Sheet], hints: Hints) -> Upload:
    draft = upload.draft
    if "orders" in draft.tables:
        problem = message(
            "orders_twice",
            "This is not a table of prices or of the plant, and {source} holds the orders.",
            source=draft.tables["orders"].source,
        )
        raise InputError(Fault(problem, phrase("Give only one of them."), sheets[0].source))
    machines = draft.table("machines")
    reading = orders.read_orders(sheets, _without_roles(hints, prices.ROLES.keys() - orders.ROLES.keys()), machines)
    notes, own = list(reading.notes), draft.settings.get("currency")
    if reading.currency and not own:
        draft = draft.with_settings(currency=reading.currency)
    elif reading.currency and own and not same_currency(reading.currency, own):
        note = message(
            "orders_in_other_currency",
            "The orders are in {found}, but the currency is {currency}. Nothing is converted.",
            found=reading.currency,
            currency=own,
        )
        notes.append(note)
    spelled = {fold(name): name for name in (*machines.column("stage"), *machines.column("machine"))}
    columns = tuple(spelled.get(fold(name), name) for name in reading.table.columns)
    table = replace(reading.table, columns=columns) if len(set(columns)) == len(columns) else reading.table
    if reading.machines and not machines.is_empty:
        stated = reading.machines
        for column in {"machine", "stage"}.intersection(stated.columns):
            stated = stated.with_column(column, [spelled.get(fold(n), n) if n else "" for n in stated.column(column)])
        draft = with_stated_machines(draft, stated, table.columns)
    return Upload(draft.with_table("orders", table).noting(*notes), reading)


def _with_prices(upload: Upload, files: dict[File, list[Sheet]], hints: Hints) -> Upload:
    draft, each = upload.draft, dict.fromkeys(files, hints)
    for (name, content), sheets in files.items():
        if len(sheets) == 1 and is_workbook(content) and len(sheets_of(name, content)) > 1:
            each[name, content] = replace(hints, select=(*hints.select, sheets[0].name))
    reading, names = prices.read_price_files(each), name_some(name for name, _content in files)
    if "tariff" in draft.tables:
        old = draft.table("tariff").source
        draft = draft.noting(
            message("prices_replaced", "The prices of {new} replace those of {old}.", new=names, old=old)
        )
    return Upload(draft.with_tariff(reading.table, reading.currency).noting(*reading.notes), upload.orders, reading)


def _for_prices(hints: Hints, upload: Upload, order_sheets: Sequence[Sheet], powers: Iterable[Reading]) -> Hints:
    """The hints without the answers about orders and meters. The case's time zone replaces that of the hints."""
    taken = [fold(sheet.name) for sheet in order_sheets]
    taken += [fold(use.name) for use in (upload.orders.columns if upload.orders else ()) if use.role == "time"]
    taken += [fold(use.name) for reading in powers for use in reading.columns if use.role in POWERS]
    return replace(
        _without_roles(hints, orders.ROLES.keys() - prices.ROLES.keys()),
        select=tuple(term for term in hints.select if not any(f" {fold(term)}" in f" {name}" for name in taken)),
        timezone=upload.draft.settings.get("timezone") or hints.timezone,
    )


def _without_roles(hints: Hints, roles: Collection[str]) -> Hints:
    return replace(hints, column={name: role for name, role in hints.column.items() if role not in roles})
