"""Multiplies the times and prices that are given per piece, or per other amount, by the orders' amounts."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.language import Text, message, phrase
from pfsoas.readers.orders.amounts.amount_choice import PLAIN_COUNTS, Factor
from pfsoas.readers.orders.amounts.measured_cells import Rated
from pfsoas.readers.orders.amounts.order_amounts import OrderAmounts, row_of
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_roles.unit_columns import price_basis_of
from pfsoas.readers.orders.column_values import Parser, Value
from pfsoas.readers.orders.headers.header_meaning import PER_PIECE_ROLES
from pfsoas.readers.orders.measures import units
from pfsoas.readers.orders.measures.unit_tokens import Measure
from pfsoas.readers.orders.order_entries import Entry
from pfsoas.readers.values import is_blank

MONEY_NAMES = {"revenue": phrase("revenue"), "cost": phrase("material cost")}


def apply_amounts(entries: Sequence[Entry], tables: Sequence[Understood], by_product: bool, parser: Parser) -> bool:
    """Makes the entries' times and money those of whole orders. Returns whether that took the quantity."""
    amounts = OrderAmounts(tables, by_product, parser)
    _multiply_times(entries, amounts, by_product)
    given = {use.role for table in tables for use in table.uses}
    for whole, each in PER_PIECE_ROLES.items():
        if each in given and whole not in given:
            _multiply_money(entries, amounts, whole, [(table, use) for table in tables for use in table.having(each)])
    return amounts.took_quantity


def _multiply_times(entries: Sequence[Entry], amounts: OrderAmounts, by_product: bool) -> None:
    times, parser, quantity = amounts.times, amounts.parser, amounts.choice.quantity
    works = {v.work for e in entries for parts in e.times.values() for v, _ in parts if isinstance(v, Rated) and v}
    stated = {work for work in works if work.kind not in ("order", "batch")}
    if not quantity and stated and _is_one_piece(times, stated, by_product):
        note = message(
            "doubtful_one_piece", "the times are per piece, but no quantity is given. Each order is taken as one piece."
        )
        parser.note(times, note)
        return
    # Where no column says what its times are for, a table of products has them per piece.
    usual = Measure() if quantity and not stated and (by_product or quantity.use.told) else None
    skipped = PLAIN_COUNTS if quantity and quantity.use.role == "pieces" else ()

    def whole(entry: Entry, value: Value, use: Use) -> Value:
        work, row = (value.work, value.row) if isinstance(value, Rated) else (usual, None)
        if not work or work.kind in skipped or not isinstance(value, float) or not value:
            return value
        return multiplied(value, amounts.of(entry, work, use, row))

    for entry in entries:
        entry.times = {name: [(whole(entry, v, use), use) for v, use in parts] for name, parts in entry.times.items()}
    by_way: dict[Text, list[Use]] = {}
    for use, ways in amounts.applied.items():
        for way in ways:
            by_way.setdefault(_how(way), []).append(use)
        how = phrase("times {amount}", amount=_how(next(iter(ways))))
        use.detail = phrase("{unit}, {how}", unit=use.detail, how=how) if use.detail else how
    for how_text, uses in by_way.items():
        is_all = len(uses) == len(times.having("machine", "time", "setup"))
        which = phrase("the times") if is_all else tuple(in_quotes(use.name) for use in uses)
        parser.note(times, message("times_per_piece", "multiplied by {how}: {which}.", how=how_text, which=which))
    if quantity and amounts.took_quantity:
        quantity.use.take("quantity")
    elif quantity and quantity.use.role != "ignore":
        quantity.use.take("pieces", phrase("the times are not multiplied by it"))
        if not stated or skipped:
            text = message(
                "times_per_order",
                "the times are taken as for whole orders, and not multiplied by {name:quoted}.",
                name=quantity.use.name,
            )
            parser.note(times, text)


def _is_one_piece(times: Understood, stated: set[Measure], by_product: bool) -> bool:
    """Whether no quantity is needed: the rows are the pieces, or only a word such as 'Cycle time' speaks of pieces."""
    headers = [units.parse(use.column.title) for use in times.having("machine", "time")]
    if any(work.kind not in PLAIN_COUNTS for work in stated) or any(
        u.is_rate or (u.per and u.per.number > 1) for u in headers
    ):
        return False
    if times.having("amount", "time_unit", "base_quantity") and any(work.name for work in stated):
        return False
    return not any(work.name for work in stated) or not (by_product or times.one("order"))


def _multiply_money(
    entries: Sequence[Entry], amounts: OrderAmounts, whole: str, columns: Sequence[tuple[Understood, Use]]
) -> None:
    parser, quantity = amounts.parser, amounts.choice.quantity
    bases: dict[Measure, Use] = {}
    for entry in entries:
        price = entry.fields[whole] = entry.fields.get(columns[0][1].role)
        places = [(t, use, row) for t, use in columns if (row := row_of(entry, t, use)) is not None]
        places = [place for place in places if not is_blank(place[1].column.cells[place[2]])]
        if isinstance(price, float) and price and places:
            table, use, row = min(places, key=lambda place: place[0] is not entry.table)
            amount = None
            if work := _price_basis(table, use, row, parser):
                bases.setdefault(work, use)
                is_one = not quantity and work.kind in PLAIN_COUNTS and work.number == 1
                amount = 1.0 if is_one else amounts.of(entry, work._replace(number=1.0), use)
            entry.fields[whole] = multiplied(price / (work.number if work else 1), amount)
    for use in dict.fromkeys(bases.values()):
        per = tuple(str(work) or phrase("piece") for work in bases if bases[work] is use)
        about = {"what": MONEY_NAMES[whole], "name": use.name}
        if ways := amounts.applied.get(use):
            text = message(
                "money_per_piece",
                "An order's {what} is {name:quoted}, taken as per {per}, times {how}.",
                per=per,
                how=tuple(map(_how, ways)),
                **about,
            )
            parser.findings.notes.append(text)
        elif not quantity:
            text = message(
                "doubtful_one_price",
                "An order's {what} is that of one piece in {name:quoted}, since no quantity is given.",
                **about,
            )
            parser.findings.notes.append(text)


def _price_basis(table: Understood, use: Use, row: int, parser: Parser) -> Measure | None:
    """The amount that a price is for. The count and the unit may stand in two columns, or one in the header."""
    own = units.split_cell(use.column.cells[row])
    work = (own and own[1].work) or units.parse(use.column.header).work or units.parse(use.column.title).work
    work = work or Measure()
    for label in table.having("price_unit"):
        cell = label.column.cells[row]
        if is_blank(cell):
            continue
        if not (basis := price_basis_of(cell)):
            problem = message("not_a_price_unit", "{cell:quoted} is not an amount that a price is for.", cell=cell)
            parser.findings.faults.append(table.grid.fault(row, label.column, problem, phrase("Write 1, 100 or kg.")))
            return None
        work = (basis if basis.kind else work)._replace(number=basis.number if basis.number != 1 else work.number)
    return work


def _how(factors: Sequence[Factor]) -> Text:
    first, *rest = (in_quotes(factor.use.name) for factor in factors)
    if not rest:
        return first
    return phrase("{one} {sign} {other}", one=first, sign="÷" if factors[-1].divides else "×", other=rest[0])


def multiplied(value: float, amount: float | None) -> Value:
    """Without an amount this gives faulty text, so that one piece's value is not taken for the whole order's."""
    return f"{value:.6g} x ?" if amount is None else value * amount


def total(parts: Sequence[Value]) -> Value:
    """An operation's time from its parts, such as set-up and run."""
    given = [part for part in parts if part is not None]
    if len(given) <= 1:
        return given[0] if given else None
    faulty = [part for part in given if isinstance(part, str)]
    return faulty[0] if faulty else sum(part for part in given if isinstance(part, float))
