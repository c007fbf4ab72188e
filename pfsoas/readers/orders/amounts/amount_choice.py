"""Chooses the columns that give an order's amount in the unit that a time or a price is for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pfsoas.errors import Fault
from pfsoas.language import Message, message, phrase
from pfsoas.readers.orders.amounts.measured_cells import header_measure, measures
from pfsoas.readers.orders.column_roles.quantity_columns import NOT_ORDERED
from pfsoas.readers.orders.column_roles.role_names import ROLES, Understood, Use
from pfsoas.readers.orders.column_roles.unit_columns import gives_size
from pfsoas.readers.orders.column_values import Parser
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_words import any_of, words_of
from pfsoas.readers.orders.measures import unit_words, units
from pfsoas.readers.orders.measures.unit_tokens import Measure
from pfsoas.readers.questions import Ambiguous, Question

OF_ONE_PIECE, OTHER_SIZE = any_of(unit_words.OF_ONE_PIECE), any_of(unit_words.OTHER_SIZES)
PLAIN_COUNTS = ("", "piece")


class Factor(NamedTuple):
    """A column by which a time or a price is multiplied, or divided."""

    table: Understood
    use: Use
    as_written: bool = False  # whether its numbers count as they stand, and are not converted to the unit asked for
    divides: bool = False


class AmountChoice:
    """The first of the `tables` has the times. With `by_product` its rows are products, and not orders."""

    def __init__(self, tables: Sequence[Understood], by_product: bool, parser: Parser) -> None:
        self.tables, self.parser = tables, parser
        self.of_orders = tables[1:] if by_product else tables
        quantities = (Factor(t, use) for t in (*self.of_orders, tables[0]) for use in t.having("quantity", "pieces"))
        self.quantity = next(quantities, None)
        is_priced = any(table.one("unit_price", "unit_cost") for table in tables)
        if not (self.quantity or by_product or is_priced):
            by_operation = (use for use in tables[0].having("ignore") if use.doubt == "by_operation")
            self.quantity = next((Factor(tables[0], use) for use in by_operation), None)
        self.assumed: tuple[Measure, Use] | None = None  # what a quantity without a unit was taken to be, and why
        self.others = [
            Factor(table, use)
            for table in tables
            for use in table.having("amount", "piece_amount", "ignore")
            if use.role != "ignore" or (not use.told and _may_be_amount(use))
        ]

    def factors(self, work: Measure, counted: Measure, asker: Use) -> list[Factor] | None:
        """What turns a value of `asker`, per `work`, into the order's. The order's quantity is in `counted`.

        None if nothing does. A fault then says why.
        """
        quantity = self.quantity
        if work.kind == "order":
            return []
        if quantity and (not work.kind or work.kind == counted.kind):
            if not work.kind and asker in self.tables[0].having("machine", "time"):
                self._warn_of_mixed_units(quantity)
            return [quantity._replace(as_written=not work.kind)]
        if found := self._from_other_column(work, counted, asker):
            return found
        if work.kind == "batch":
            return []
        if not quantity:
            return self._refuse(
                message(
                    "rate_without_quantity",
                    "{name:quoted} depends on each order's amount ({unit}), but no column gives it.",
                    name=asker.name,
                    unit=work.name or phrase("pieces"),
                ),
                work,
                asker,
            )
        if not counted.kind:
            return self._assume(quantity, work, asker)
        if work.kind not in units.PHYSICAL and counted.kind not in units.PHYSICAL:
            self._confirm(quantity, work, asker)
            return [quantity._replace(as_written=True)]
        problem = message(
            "units_disagree",
            "{name:quoted} needs an amount in {unit:quoted}, but {quantity:quoted} is in {other:quoted}.",
            name=asker.name,
            unit=work.name,
            quantity=quantity.use.name,
            other=counted.name,
        )
        return self._refuse(problem, work, asker)

    def _from_other_column(self, work: Measure, counted: Measure, asker: Use) -> list[Factor]:
        """Such as 'Weight (kg)', 'kg/pc' or 'Pcs per pallet', beside a quantity of pieces."""
        ways = {factor: way for factor in self.others if (way := self._way(factor, work, counted))}
        found = [factor for factor in ways if factor.use.told] or list(ways)
        if not found:
            return []
        factor, way = found[0], ways[found[0]]
        if not factor.use.told and (way == "unclear" or len(found) > 1):
            text = message(
                "which_amount",
                "{other:quoted} needs an amount in {unit:quoted}. Does {name:quoted} give it?",
                other=asker.name,
                unit=work.name,
                name=factor.use.name,
            )
            raise _asking(factor, text, "amount", *["piece_amount"] * bool(self.quantity), "ignore")
        factor.use.take("amount" if way == "whole" else "piece_amount")
        if way == "whole":
            return [factor]
        per = units.parse(factor.use.column.header).per
        as_written = not (counted.kind and (way == "divides" or (per and per.kind == counted.kind)))
        if way == "divides" and not header_measure(factor.use).kind:
            as_written = True
        each = factor._replace(divides=way == "divides")
        return [self.quantity._replace(as_written=as_written), each] if self.quantity else []

    def _way(self, factor: Factor, work: Measure, counted: Measure) -> str:
        """Whether the column gives the amount of the 'whole' order or of 'each' piece, or 'divides' the quantity."""
        use, words = factor.use, words_of(factor.use.column.header)
        kinds = {measure.kind for measure in set(measures(factor.table, use))} - {""}
        per = units.parse(use.column.header).per
        if gives_size(use, work.kind):
            per, kinds = work, kinds - {work.kind}
        is_count = counted.kind not in units.PHYSICAL
        if per and work.kind and per.kind == work.kind and use.role != "amount":
            fits = kinds <= {counted.kind} or (not counted.kind and kinds == {"piece"})
            return "divides" if fits and self.quantity else ""
        is_named = not kinds and work.kind and work.kind in map(units.stem, words.split())  # 'Holes', for min/hole
        is_unitless = not kinds and (use.told or (work.kind in units.PHYSICAL and units.AMOUNT.search(words)))
        if not (work.kind in kinds or is_named or is_unitless):
            return ""
        if use.told:
            return "whole" if use.role == "amount" else "each"
        if (per and per.kind != "order") or OF_ONE_PIECE.search(words):
            fits = per.kind == counted.kind or (per.kind in PLAIN_COUNTS and is_count) if per else is_count
            return "" if not (fits and self.quantity) else "unclear" if is_unitless else "each"
        is_total = per or header_meaning.TOTAL.search(words) or header_meaning.meaning(use.column.header) == "quantity"
        is_plain = units.is_unit(use.column.header) or work.kind in (*unit_words.PACKS, *unit_words.THINGS, "piece")
        is_sure = (is_total or is_plain or not self.quantity) and not is_unitless and factor.table in self.of_orders
        return "whole" if is_sure else "unclear"

    def _assume(self, quantity: Factor, work: Measure, asker: Use) -> list[Factor] | None:
        """A quantity that states no unit is taken to be in that of the times, if they all agree."""
        if work.name in ("M", "C", "c"):
            problem = message(
                "unclear_unit", "In {name:quoted}, {unit:quoted} is unclear.", name=asker.name, unit=work.name
            )
            return self._refuse(problem, Measure(), asker, phrase("Write it out, such as 'per 1000' or 'per metre'."))
        first, first_asker = self.assumed = self.assumed or (work, asker)
        if (first.kind, first.size) != (work.kind, work.size):
            if first.kind in units.PHYSICAL or work.kind in units.PHYSICAL:
                problem = message(
                    "quantity_without_unit",
                    "{name:quoted} states no unit. "
                    "{first:quoted} needs it in {one:quoted}, and {second:quoted} in {other:quoted}.",
                    name=quantity.use.name,
                    first=first_asker.name,
                    one=first.name,
                    second=asker.name,
                    other=work.name,
                )
                remedy = phrase("Put its unit in its header, as in 'Quantity (kg)'.")
                return self._refuse(problem, work, asker, remedy)
            self._confirm(
                quantity, first if work.kind == "piece" else work, first_asker if work.kind == "piece" else asker
            )
        elif work.kind in unit_words.PACKS or work.size == 12:
            self._confirm(quantity, work, asker)
        elif work.kind not in ("piece", *unit_words.THINGS) and not quantity.use.told:
            note = message(
                "doubtful_quantity_unit",
                "{name:quoted} states no unit, and is taken to be in {unit:quoted}. "
                "If it is not, put the unit in its header.",
                name=quantity.use.name,
                unit=first.name,
            )
            self.parser.note(quantity.table, note)
        return [quantity._replace(as_written=True)]

    def _warn_of_mixed_units(self, quantity: Factor) -> None:
        sizes = {(measure.kind, measure.size) for measure in measures(quantity.table, quantity.use)}
        if len(sizes) > len({kind for kind, _ in sizes}):
            note = message(
                "doubtful_mixed_units",
                "{name:quoted} has several units, and multiplies the times as it stands. "
                "To have it converted, say what the times are for, as in 'min/kg'.",
                name=quantity.use.name,
            )
            self.parser.note(quantity.table, note)

    def _confirm(self, quantity: Factor, work: Measure, asker: Use) -> None:
        if not quantity.use.told:
            text = message(
                "counts_the_same",
                "{other:quoted} needs an amount in {unit:quoted}. Does {name:quoted} give it?",
                other=asker.name,
                unit=work.name,
                name=quantity.use.name,
            )
            raise _asking(quantity, text, "quantity", "ignore")

    def _refuse(
        self, problem: Message, work: Measure, asker: Use, remedy: Message | None = None
    ) -> list[Factor] | None:
        example = f"Quantity ({work.name})" if work.kind not in PLAIN_COUNTS else "Quantity"
        remedy = remedy or phrase(
            "Add a column such as {example:quoted}, or correct the unit or the role.", example=example
        )
        table = next(table for table in self.tables if asker in table.uses)
        self.parser.findings.faults.append(Fault(problem, remedy, table.grid.sheet.source))
        return None


def _may_be_amount(use: Use) -> bool:
    words = words_of(use.column.title)
    has_numbers = use.column.is_numeric or (use.column.filled and all(map(units.split_cell, use.column.sample)))
    is_other = OTHER_SIZE.search(words) or NOT_ORDERED.search(words) or header_meaning.mentions_time(use.column.header)
    return bool(has_numbers and not is_other and not units.MONEY.search(words) and "actual" not in use.parts.marks)


def _asking(factor: Factor, text: Message, *roles: str) -> Ambiguous:
    choices = {role: ROLES[role] for role in roles}
    return Ambiguous(Question(text, "column", choices, factor.table.grid.sheet.source, factor.use.name))
