"""The tables of `report.tables` as people read them, the same on the page, in the workbook and in the report."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan import against_usual, ledger, machine_load, reason_sentences, records

Value = str | bool | int | float | datetime | timedelta | None


class Listing(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Value]]

    def without(self, *titles: str) -> Listing:
        kept = [index for index, title in enumerate(self.header) if title not in titles]
        return Listing([self.header[i] for i in kept], [[row[i] for i in kept] for row in self.rows])

    def text_columns(self) -> list[bool]:
        """For each column, whether it holds words rather than figures or times."""
        columns = zip(self.header, *self.rows, strict=True)
        return [all(cell is None or isinstance(cell, str | bool) for cell in column) for column in columns]


ELAPSED_HOURS = ("Start hour", "End hour")
PHASE_AMOUNTS = ("Net revenue", "Energy cost", "Penalties")


def operations(result: Result) -> Listing:
    header = ["Position", "Order", "Machine", "Start", "End", *ELAPSED_HOURS, "Energy (kWh)"]
    return Listing([*header, *_amounts(result, "Energy cost")], records.operations(result))


def decisions(result: Result) -> Listing:
    """Every order, in the order of the input."""
    places = {name: place for place, name in enumerate(result.accepted, 1)}
    rows = [
        (
            row.order,
            row.accepted,
            places.get(row.order),
            row.due,
            row.date_to_confirm,
            row.completion,
            row.hours_after_due if row.accepted else None,
            order.revenue,
            row.penalty,
            row.energy_cost,
            reason_sentences.TITLES.get(row.reason),
            row.hours_after_due > 0 if row.accepted else None,
        )
        for order, row in zip(result.case.orders, records.decisions(result), strict=True)
    ]
    header = ["Order", "Accepted", "Position", "Due", "Date to confirm", "Complete", "Hours after due"]
    return Listing(
        [*header, *_amounts(result, "Revenue", "Penalty", "Energy cost"), "Reason", "Needs a later date"], rows
    )


def accepted(result: Result) -> Listing:
    """In sequence."""
    every = decisions(result).without("Accepted", "Reason")
    return Listing(every.header, [every.rows[index] for index in result.plan.sequence])


def rejected(result: Result) -> Listing:
    rows = [
        (
            order.name,
            order.revenue,
            row.due,
            result.case.clock.end(order.deadline),
            reason_sentences.TITLES.get(row.reason),
            row.explanation,
        )
        for order, row in zip(result.case.orders, records.decisions(result), strict=True)
        if not row.accepted
    ]
    return Listing(["Order", *_amounts(result, "Revenue"), "Due", "Deadline", "Reason", "Why"], rows)


def beside_usual(result: Result) -> Listing:
    shown = result.usual, result.at_once, result.phases[-1]
    money = ledger.ledgers(result.case, shown)
    plans = [{**lines, **against_usual.figures(phase)} for lines, phase in zip(money, shown, strict=True)]
    header = [*_amounts(result, "Side by side"), "The usual way", "Without waits", "This plan"]
    return Listing(header, [(title, *(plan[title] for plan in plans)) for title in plans[0]])


def worth_parts(result: Result) -> Listing:
    rows = [
        (against_usual.PARTS[name].title, part, against_usual.PARTS[name].help)
        for name, part in against_usual.parts(result).items()
    ]
    total = ("In all", against_usual.difference(result), "This plan's net revenue less that of the usual way.")
    return Listing(["Against the usual way", *_amounts(result, "Gain"), "What it counts"], [*rows, total])


def machine_loads(result: Result) -> Listing:
    rows = [(*load, load.percent) for load in machine_load.loads(result)]
    return Listing(["Machine", "Work (h)", "Changeovers (h)", "Open (h)", "Load (%)"], rows)


def phases(result: Result) -> Listing:
    rows = [
        (
            words.phase_term(phase.name).title,
            phase.money.tnr,
            phase.money.tec,
            phase.money.penalty,
            len(phase.plan.sequence),
            result.case.clock.end(phase.plan.makespan) if len(phase.plan.sequence) else None,
            words.phase_term(phase.name).help,
        )
        for phase in result.phases
    ]
    amounts = _amounts(result, *PHASE_AMOUNTS)
    return Listing(["After", *amounts, "Orders", "Last completion", "What the phase does"], rows)


def money_by_phase(result: Result) -> Listing:
    """The ledger after each phase, and between two of them what the phase gained."""
    after = ledger.ledgers(result.case, result.phases)
    header, columns = [words.after_phase(result.phases[0].name)], after[:1]
    for phase, gain, lines in zip(result.phases[1:], ledger.gains(after), after[1:], strict=True):
        header += [f"{words.phase_term(phase.name).title}: gain", words.after_phase(phase.name)]
        columns += [gain, lines]
    rows: list[Sequence[Value]] = [(line, *(column[line] for column in columns)) for line in after[0]]
    return Listing([*_amounts(result, "Money"), *header], rows)


def phases_without_money(result: Result) -> Listing:
    """To stand beside `money_by_phase`."""
    return phases(result).without(*_amounts(result, *PHASE_AMOUNTS))


def _amounts(result: Result, *titles: str) -> list[str]:
    return [words.with_unit(title, result.case.currency) for title in titles]
