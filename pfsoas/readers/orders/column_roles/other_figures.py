"""Sets aside the columns of numbers that are no processing times: counts, measures, and actual or waiting times."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.currencies import currency_in
from pfsoas.draft.text_matching import fold
from pfsoas.language import Text, message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.headers.header_words import BRACKETS, any_of
from pfsoas.readers.orders.layout.order_grid import Column, whole_numbers
from pfsoas.readers.orders.measures import units

FIGURES = """
operators workers people persons headcount cavities cavity layers plies holes passes colours colors tools cycles setups
count scrap reject rejects yield produced shipped delivered stock mass density pressure temp temperature humidity
length width height depth thickness diameter dia gauge size volume radius tolerance hardness viscosity voltage
rpm feed speed tonnage grade level class year drawing dwg program programme recipe bin percentage pct ratio factor
rating ranking spacing tier quarter coverage mileage usage wastage oee
mitarbeiter personen werker bediener nester kavitaten lagen ausschuss jahr baujahr zeichnung programm charge
operateurs effectif empreintes couches rebut longueur largeur hauteur epaisseur diametre pression annee taux niveau
operarios personas cavidades capas merma largo longitud ancho alto altura espesor diametro temperatura presion ano nivel
porcentaje plano pracownicy operatorzy obsada gniazda braki masa dlugosc szerokosc wysokosc grubosc srednica cisnienie
rok rysunek procent poziom"""
# German joins its words, and Chinese has no spaces.
FIGURE_ENDINGS = r"""(?x)(?:[a-z]{3}(?:lange|breite|hohe|dicke|starke|druck|zahl|flache|quote|grad)
    |temperatur|durchmesser|gewicht|[数數率度重径徑级級]|[面体體][积積]|尺寸|年份|压力|壓力|模穴|良品|[废廢]品|[库庫]存)$"""
COUNTING = re.compile(r"^(?:(?:number|no|nr|num) of|nb|nbre|nombre d[e ]|(?:numero|n|no) de|anzahl|anz|liczba)\b")
NO_DATES = any_of("no nr number nummer code id note amount balance value betrag montant importe kwota")
YEARS = range(1990, 2061)
COUNT = phrase("a count or a measure")
OTHER_TIMES = {
    "difference": phrase("a difference"),
    "waiting": phrase("a time for waiting or moving"),
    "actual": phrase("actual, and not planned"),
    "labour": phrase("a labour time"),
}
FIGURE_WORDS = frozenset(FIGURES.split())


def set_aside(table: Understood, selected: Sequence[str]) -> None:
    """Leaves open only the columns of numbers that may be processing times, or whose names the user has `selected`."""
    for use in table.having("release", "due", "deadline", "revenue", "unit_price", "cost", "unit_cost"):
        _check_field(use)
    starts = {use.parts.key for use in table.uses if "start" in use.parts.marks and use.parts.key}
    for use in table.having(""):
        if use.parts.marks & {"start", "end"} and use.parts.key in starts:
            use.take("ignore", phrase("a start or an end"))
    for use in table.having("", "revenue"):
        if use.column.is_numeric and (figure := _figure(use.column, use.role == "revenue")):
            use.take("ignore", figure)
            use.may_count = figure == COUNT
            words = fold(use.column.header).split()
            if figure == COUNT and len(words) > 1 and words[-1] not in FIGURE_WORDS and _is_work(words):
                use.doubt = "machine"
    _set_other_times_aside(table, list(filter(None, map(fold, selected))))


def _check_field(use: Use) -> None:
    """One word does not make a date or money of 'Qty due', 'Release no.' or 'Revenue share (%)'."""
    header, words = use.column.header, fold(use.column.header)
    if "actual" in use.parts.marks and "cost" not in use.role:
        use.take("ignore", OTHER_TIMES["actual"])
    elif "%" in header or any(cell.endswith("%") for cell in use.column.sample):
        use.take("ignore", phrase("a percentage"))
    elif use.role in ("release", "due", "deadline") and use.column.is_numeric:
        if header_meaning.WITHIN["quantity"].search(words):
            use.take("quantity")
        elif currency_in(header) or NO_DATES.search(words):
            use.take("ignore", phrase("no dates"))


def is_timed(column: Column) -> bool:
    """Whether its headers speak of time or of work."""
    return header_meaning.mentions_time(column.title) or any(
        map(header_meaning.is_machine, (column.header, column.group))
    )


def _is_work(words: list[str]) -> bool:
    is_count = COUNTING.match(" ".join(words)) or words[-1] in ("m2", "m3")  # These are units here, and no machines.
    return not is_count and header_meaning.is_machine(words[-1])


def _figure(column: Column, is_money: bool) -> Text:
    """What the numbers are, if the header or the cells show that they are no times."""
    header = column.header
    if units.is_no_time(header) and not (is_money or currency_in(header) or "%" in header):
        return COUNT
    if units.unit_of(header) or units.basis(header) == "rate":
        return ""
    words = fold(BRACKETS.sub(" ", header))
    if is_money:  # such as 'Hardness value'
        return COUNT if not currency_in(header) and FIGURE_WORDS.intersection(words.split()[:-1]) - {"year"} else ""
    if "%" in header or all(cell.endswith("%") for cell in column.sample):
        return phrase("a percentage")
    if header_meaning.mentions_time(header) or header_meaning.kind_of(header) == "machine":
        return ""
    is_named = FIGURE_WORDS.intersection(words.split()) or COUNTING.match(words) or re.search(FIGURE_ENDINGS, words)
    if is_named and not units.unit_of(column.group):
        return COUNT
    numbers = whole_numbers(column.sample)
    if header and not is_timed(column) and numbers:
        if all(number in YEARS for number in numbers):
            return phrase("years")
        if all(len(cell) > 2 for cell in column.sample) and any(cell[0] == "0" for cell in column.sample):
            return phrase("a running number or code")
    return ""


def _set_other_times_aside(table: Understood, selected: Sequence[str]) -> None:
    """Actual times, or else labour times, are used only if the table has no others."""
    numeric = [use for use in table.having("", "time", "setup", "machine") if use.column.is_numeric]
    for use in table.having(""):  # Next week's actual times are still empty.
        if not use.column.filled and _other_kind(use):
            use.take("ignore")
    free = [use for use in numeric if not use.told and not any(part in fold(use.column.title) for part in selected)]
    kinds = {use: kind for use in free if (kind := _other_kind(use))}
    rest = [use for use in numeric if use not in kinds and use.role != "setup"]
    for kind in ("actual", "labour") if not any(use.told or is_timed(use.column) for use in rest) else ():
        only = [use for use in kinds if kinds[use] == kind and use.role != "setup" and is_timed(use.column)]
        if only and (not rest or any(use.parts.key for use in only)):
            kinds = {use: other for use, other in kinds.items() if other != kind}
            rest += only
            break
    subjects = {use.parts.key for use in rest}
    for use, kind in kinds.items():
        # 'Assembly labour' may be the only time of a manual step, and 'Transfer press' is a machine.
        is_alone = (
            use.role != "setup" and use.parts.key not in subjects and header_meaning.is_machine(use.parts.subject)
        )
        use.doubt = "machine" if is_alone else ""
        use.take("ignore", OTHER_TIMES[kind])


def _other_kind(use: Use) -> str:
    return next((kind for kind in OTHER_TIMES if kind in use.parts.marks), "")


def warn_of_manual_work(table: Understood, time: Use) -> None:
    """An operation that has only a labour time would be skipped."""
    for use in table.having("ignore"):
        if use.detail == OTHER_TIMES["labour"] and "setup" not in use.parts.marks:
            pairs = enumerate(zip(time.column.cells, use.column.cells, strict=True))
            if rows := [
                at for at, (own, labour) in pairs if re.search("[1-9]", labour) and not re.search("[1-9]", own)
            ]:
                note = message(
                    "doubtful_manual_work",
                    "{place} has a time in {labour:quoted}, which is not used, but none in {name:quoted}. "
                    "To plan such work, copy its time there.",
                    place=table.grid.place_of(rows[0]),
                    labour=use.name,
                    name=time.name,
                )
                table.grid = table.grid.noting(note)


def warn_of_other_rows(table: Understood, place: Use) -> None:
    """A 'machine' called 'Queue' takes one order at a time, which no queue does."""
    if odd := [name for name in dict.fromkeys(place.column.filled) if parts_of(name).marks & {"setup", "waiting"}]:
        note = message(
            "doubtful_machine",
            "taken as a machine that works on one order at a time: {names}. If it is none, delete its rows, "
            "or add their times to an operation.",
            names=name_some(map(in_quotes, odd)),
        )
        table.grid = table.grid.noting(note)
