"""The sheets and files that are in the clean form, read into a draft."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from pfsoas.draft.changes import reserved_names
from pfsoas.draft.columns import ORDERS, RUNNING_TABLES, SITE_TABLES
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.route import hour_columns
from pfsoas.draft.tables import COLUMNS, ORDER_FIELDS, Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, phrase
from pfsoas.readers.clean_form.cell_spelling import Respeller
from pfsoas.readers.clean_form.settings_sheet import check_format, settings_in, toml_sheet
from pfsoas.readers.clean_form.sheet_names import lacks_columns, named_for, plain_name
from pfsoas.readers.clean_form.table_in_sheet import fields_of, header_of, table_of
from pfsoas.readers.files_on_disk import open_path
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import Sheet, read_sheets
from pfsoas.readers.values import is_blank, is_moment
from pfsoas.readers.values.duration_cells import UNIT_LABELS

TELLING_COLUMNS = {
    "machines": {"machine", "running_kw"},
    "changeovers": {"from_family", "to_family"},
    "shifts": {"machine", "from", "to"},
    "downtime": {"machine", "from", "to"},
}
# A case from before these columns of the orders may have a machine of such a name.
NEWER_ORDER_FIELDS = [name for name, column in ORDERS.columns.items() if column.since > 1]


def read_draft(path: Path) -> Draft:
    """A case folder or workbook that is wholly in the clean form."""
    files, notes = open_path(path)
    return draft_of(files).noting(*notes)


def draft_of(files: Iterable[tuple[str, bytes]]) -> Draft:
    """Whatever parts of a case these (name, content) pairs hold in the clean form."""
    draft, others = clean_parts([sheet for name, content in files for sheet in sheets_of(name, content)], Hints())
    return draft.noting(*map(not_read, others))


def not_read(sheet: Sheet) -> Message:
    return message("not_part_of_case", "{source} is not part of a case and was not read.", source=sheet.source)


def sheets_of(file_name: str, content: bytes, encoding: str = "") -> list[Sheet]:
    is_toml = file_name.lower().endswith(".toml")
    return [toml_sheet(file_name, content, encoding)] if is_toml else read_sheets(file_name, content, encoding)


def twice(part: Text, source: str, other: str) -> InputError:
    problem = message("part_twice", "{other} holds the {part} too.", other=other, part=part)
    return InputError(Fault(problem, phrase("Give only one of them."), source))


def clean_parts(sheets: Sequence[Sheet], hints: Hints) -> tuple[Draft, list[Sheet]]:
    """The draft, and the filled sheets that are not in the clean form."""
    notes: list[Message] = []
    found = {sheet: named for sheet in sheets if named_for(sheet) == "settings" and (named := settings_in(sheet))}
    if len(found) > 1:
        raise twice("settings", *[sheet.source for sheet in found][1::-1])
    draft, is_saved = Draft(), False
    for sheet, settings in found.items():
        if is_saved := "format" in settings:
            check_format(settings.pop("format"), sheet.source)
            hints = replace(hints, time_unit="")
        draft = Draft(settings=Respeller(sheet, hints, notes).settings(settings), settings_source=sheet.source)
    hints = replace(hints, start=draft.settings.get("start") or hints.start)
    others, has_orders = [], "orders" in map(named_for, sheets)
    currencies: dict[str, str] = {}
    # The machines come first, since they name the columns of the orders.
    for sheet in sorted((sheet for sheet in sheets if sheet not in found), key=lambda s: named_for(s) == "orders"):
        is_as_named = is_saved and named_for(sheet) in COLUMNS.keys() - SITE_TABLES.keys()
        if kind := named_for(sheet) if is_as_named else _kind(sheet, draft, hints):
            respeller = Respeller(sheet, hints, notes)
            draft = _with_table(draft, kind, respeller)
            if respeller.currencies and not draft.settings.get("currency"):
                currencies["price_currency" if kind == "tariff" else "currency"] = _one_currency(respeller)
        elif plain_name(sheet) in SITE_TABLES | RUNNING_TABLES and draft.settings and has_orders:
            notes += [lacks_columns(sheet)] * any(map(any, sheet.rows))
        elif any(map(any, sheet.rows)):
            others.append(sheet)
    new_names = _new_names(draft)
    tables = {name: reserved_names.renamed(name, t, new_names) for name, t in draft.tables.items() if name != "orders"}
    draft = replace(draft, tables={**draft.tables, **tables})
    notes += reserved_names.notes_on(new_names)
    notes[:0] = [note for sheet in sheets if sheet not in others for note in sheet.notes]
    # Set the currencies last, since `_kind` takes any setting to mean that the files are a whole case.
    draft = draft.with_settings(**{name: text for name, text in currencies.items() if not draft.settings.get(name)})
    return replace(draft, notes=tuple(dict.fromkeys(notes))), [sheet for sheet in sheets if sheet in others]


def _new_names(draft: Draft) -> dict[str, str]:
    return reserved_names.new_names(draft.table("machines"), NEWER_ORDER_FIELDS)


def _one_currency(respeller: Respeller) -> str:
    first, *more = sorted(respeller.currencies)
    if others := [currency for currency in more if not same_currency(currency, first)]:
        respeller.notes.append(
            message(
                "mixed_currencies",
                "{source} has money in {currencies}. All is shown as {first}, and nothing is converted.",
                source=respeller.sheet.source,
                currencies=(first, *others),
                first=first,
            )
        )
    return first


def _machines(draft: Draft) -> set[str]:
    """The names of the machines and their stages, even those that `build_case` will refuse."""
    table = draft.table("machines")
    return {*table.column("machine"), *table.column("stage")} - {""}


def _kind(sheet: Sheet, draft: Draft, hints: Hints) -> str:
    """Which of the clean form's tables a sheet is, given the parts read so far. Empty if it is none."""
    name = named_for(sheet)
    if name == "orders":
        return name if _are_clean_orders(sheet, draft) and not (hints.column or hints.layout) else ""
    if name == "tariff":
        header = set(header_of(sheet, name)[1]) - {""}
        is_clean = not header or ("price" in header and header & {"start", "to"} and header <= set(fields_of(name)))
        return name if is_clean and not (hints.unit or hints.file_timezone) else ""
    if name in SITE_TABLES and _is_site_table(sheet, name, in_case=bool(draft.settings)):
        return name
    if name in RUNNING_TABLES and (draft.settings or sheet.separator):
        return name
    if name in TELLING_COLUMNS:
        # In a planner's own workbook, a sheet of this name may hold anything.
        header = set(header_of(sheet, name)[1])
        return name if draft.settings or sheet.separator or header >= TELLING_COLUMNS[name] else ""
    for kind, telling in TELLING_COLUMNS.items():
        if telling <= set(header_of(sheet, kind)[1]) - {""} <= set(COLUMNS[kind]) and (
            sheet.separator or not draft.settings
        ):
            cells = table_of(sheet, kind).column("from")
            if kind != "shifts" or all(":" in cell and not is_moment(cell) for cell in cells):
                return kind
    return ""


def _is_site_table(sheet: Sheet, name: str, in_case: bool) -> bool:
    """In a case, a column that is not known is a fault. Elsewhere it marks a file from a meter or another system."""
    header = set(header_of(sheet, name)[1]) - {""}
    return not header.isdisjoint(SITE_TABLES[name]) and (in_case or header <= set(fields_of(name)))


def _are_clean_orders(sheet: Sheet, draft: Draft) -> bool:
    """Orders count as clean only as part of a case. Elsewhere the unit of their times must be asked."""
    machines = _machines(draft)
    header = set(header_of(sheet, "orders", machines)[1]) - {""}
    if header >= {"order", "revenue", "due", "deadline"}:
        return bool(draft.settings or machines)
    if "promised" in header - machines and "due" not in header:  # It is then the planner's word for the due time.
        return False
    if "quantity" in header - machines or ("product" in header and not header & machines):
        return False  # The times may be per piece, or in a table of products.
    return bool(draft.settings) and (not header or ("order" in header and header <= {*ORDER_FIELDS, *machines}))


def _with_dashes_as_no(orders: Table, draft: Draft, notes: list[Message]) -> Table:
    """In a machine's own column an empty cell allows the machine, which nobody means by a dash."""
    for name in (name for name, column in hour_columns(draft).items() if not column.common):
        cells = orders.column(name)
        if any(cell and is_blank(cell) for cell in cells):
            orders = orders.with_column(name, ["no" if cell and is_blank(cell) else cell for cell in cells])
            notes.append(message("dash_is_no", "An order with a dash under {machine} cannot use it.", machine=name))
    return orders


def _with_table(draft: Draft, kind: str, respeller: Respeller) -> Draft:
    sheet, hints, notes = respeller.sheet, respeller.hints, respeller.notes
    if kind in draft.tables:
        raise twice(kind, sheet.source, draft.tables[kind].source)
    table = table_of(sheet, kind, _machines(draft) if kind == "orders" else (), notes)
    if kind == "orders":
        table = _with_dashes_as_no(reserved_names.renamed(kind, table, _new_names(draft)), draft, notes)
    table = respeller.table(table, kind)
    if kind == "orders" and hints.time_unit not in ("", "hours"):
        notes.append(
            message(
                "unit_as_said",
                "{source}: times are in {unit}, as you said.",
                source=sheet.source,
                unit=UNIT_LABELS.get(hints.time_unit, hints.time_unit),
            )
        )
    own = draft.settings.get("currency")
    for currency in sorted(respeller.currencies):
        if own and not same_currency(currency, own):
            notes.append(
                message(
                    "other_currency",
                    "{source} has money in {currency}, but the currency is {own}. Nothing is converted.",
                    source=sheet.source,
                    currency=currency,
                    own=own,
                )
            )
    return draft.with_table(kind, table)
