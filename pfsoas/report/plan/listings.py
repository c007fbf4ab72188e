"""A plan's tables with titles for people. The page, the workbook and the report show the same ones."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.money_terms import BY_NAME, DEMAND, MATERIAL, MOVES, SHIFT_PAY, is_used
from pfsoas.report.plan import (
    gain_over_usual,
    ledger,
    line_features,
    machine_load,
    order_texts,
    overdue,
    reason_sentences,
    records,
)

Value = str | bool | int | float | datetime | timedelta | None


class Listing(NamedTuple):
    """A table that is ready to show. `keys` name the columns for code, since titles change with the language.

    A row that has a value in the column with the key `stressed_by` is made to stand out.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Value]]
    keys: Sequence[str] = ()
    stressed_by: str = ""

    def only(self, *keys: str) -> Listing:
        kept = [self.keys.index(key) for key in keys]
        rows = [[row[i] for i in kept] for row in self.rows]
        return Listing([self.header[i] for i in kept], rows, keys, self.stressed_by)

    def without(self, *keys: str) -> Listing:
        dropped = {self.keys.index(key) for key in keys}
        return self.only(*(key for at, key in enumerate(self.keys) if at not in dropped))

    def stressed_rows(self) -> list[bool]:
        return [self.stressed_by in self.keys and bool(row[self.keys.index(self.stressed_by)]) for row in self.rows]

    def without_unused(self, case: Case) -> Listing:
        """Drops the columns that are keyed by a term of the money which the case does not use."""
        return self.without(*(key for key in self.keys if key in BY_NAME and not is_used(key, case)))

    def with_texts(self, case: Case, names: Sequence[str] = ORDER_TEXTS, after: str = "") -> Listing:
        """Adds those of the orders' texts that the case uses, after the column with this key or else at the end."""
        if not (names := order_texts.used(case, names)):
            return self
        at, own = self.keys.index(after) + 1 if after else len(self.keys), self.keys.index("order")
        texts = order_texts.cells(case, [row[own] for row in self.rows], names)
        return self._replace(
            header=[*self.header[:at], *order_texts.titles(names), *self.header[at:]],
            rows=[[*row[:at], *cells, *row[at:]] for row, cells in zip(self.rows, texts, strict=True)],
            keys=[*self.keys[:at], *names, *self.keys[at:]],
        )

    def text_columns(self) -> list[bool]:
        """For each column, whether it holds words rather than figures or times."""
        columns = zip(self.header, *self.rows, strict=True)
        return [all(cell is None or isinstance(cell, str | bool) for cell in column) for column in columns]


def operations(result: Result) -> Listing:
    header = [
        _("Position"),
        _("Order"),
        _("Machine"),
        _("Start"),
        _("End"),
        _("Start hour"),
        _("End hour"),
        _("Energy (kWh)"),
    ]
    header += [*_amounts(result, _("Energy cost")), _("Stage"), _("Warm-up before")]
    listing = _with_stage_if_any(result, Listing(header, records.operations(result), records.Operation._fields))
    return listing if line_features.has_warm_ups(result.case) else listing.without("warm_up")


def decisions(result: Result) -> Listing:
    """Every order that has work left, in the order of the input."""
    places = {name: place for place, name in enumerate(result.accepted, 1)}
    too_late = overdue.by_order(result.case, result.phases[-1])
    has_promises = any(order.promised is not None for order in result.case.orders)
    rows = [
        (
            row.order,
            row.accepted,
            places.get(row.order),
            row.due,
            row.date_to_confirm,
            row.completion,
            row.hours_late if row.accepted else None,
            order.revenue,
            order.cost,
            row.penalty,
            row.energy_cost,
            row.shift_cost,
            reason_sentences.title(row.reason),
            row.hours_late > 0 if row.accepted else None,
            row.promised,
            row.move_cost,
            row.overdue_hours or None,
            overdue.in_words(too_late.get(index, [])),
        )
        for index, (order, row) in enumerate(zip(result.case.orders, records.decisions(result), strict=True))
    ]
    header = [
        _("Order"),
        _("Accepted"),
        _("Position"),
        _("Due"),
        _("Date to confirm"),
        _("Complete"),
        _("Hours late") if has_promises else _("Hours after due"),
    ]
    header += _amounts(result, _("Revenue"), _("Material"), _("Penalty"), _("Energy cost"), _("Extra shift pay"))
    header += [_("Reason"), _("Needs a later date"), _("Promised"), *_amounts(result, _("Cost of moves"))]
    header += [_("Overdue hours"), _("Overdue")]
    keys = ["order", "accepted", "position", "due", "date_to_confirm", "completion", "hours_after_due"]
    keys += ["revenue", MATERIAL, "penalty", "energy_cost", SHIFT_PAY, "reason", "needs_later_date"]
    keys += ["promised", MOVES, "overdue_hours", "overdue"]
    unused = [*([] if has_promises else ["promised"]), *([] if too_late else ["overdue_hours", "overdue"])]
    stressed = "overdue_hours" if too_late else ""
    return Listing(header, rows, keys, stressed).without(*unused).without_unused(result.case)


def accepted(result: Result) -> Listing:
    """The accepted orders, by position. Overdue hours and promises stand where they are seen without scrolling."""
    every = decisions(result).without("accepted", "reason")
    first = ("order", "position", "overdue_hours", "due", "promised")
    keys = [*(key for key in first if key in every.keys), *(key for key in every.keys if key not in first)]
    return every._replace(rows=[every.rows[index] for index in result.plan.sequence]).only(*keys)


def rejected(result: Result) -> Listing:
    rows = [
        (
            order.name,
            order.revenue,
            row.due,
            result.case.clock.end(order.deadline),
            reason_sentences.title(row.reason),
            row.explanation,
        )
        for order, row in zip(result.case.orders, records.decisions(result), strict=True)
        if not row.accepted
    ]
    header = [_("Order"), *_amounts(result, _("Revenue")), _("Due"), _("Deadline"), _("Reason"), _("Why")]
    return Listing(header, rows, ("order", "revenue", "due", "deadline", "reason", "why"))


def beside_usual(result: Result) -> Listing:
    shown = result.usual, result.at_once, result.phases[-1]
    money = ledger.ledgers(result.case, shown)
    plans = [
        ledger.labelled(lines) | gain_over_usual.figures(result, phase)
        for lines, phase in zip(money, shown, strict=True)
    ]
    at_once = _("Without waits") if line_features.is_simple(result.case) else _("At the earliest")
    header = [*_amounts(result, _("Side by side")), _("The usual way"), at_once, _("This plan")]
    return Listing(header, [(title, *(plan[title] for plan in plans)) for title in plans[0]])


def worth_parts(result: Result) -> Listing:
    parts = zip(gain_over_usual.labelled_parts(result), gain_over_usual.terms(result), strict=True)
    rows = [(label, part, str(term.help)) for (label, part), term in parts]
    rows.append(
        (_("In all"), gain_over_usual.difference(result), _("This plan's net revenue less that of the usual way."))
    )
    header = [_("Against the usual way"), *_amounts(result, _("Gain")), _("What it counts")]
    return Listing(header, rows, ("part", "gain", "help"))


def machine_loads(result: Result) -> Listing:
    loads = zip(machine_load.loads(result), result.case.machines, strict=True)
    rows = [(*load, load.percent, machine.stage_name) for load, machine in loads]
    keys = (*machine_load.Load._fields, "percent", "stage")
    return _with_stage_if_any(result, Listing([_("Machine"), *_load_titles(), _("Stage")], rows, keys))


def stage_loads(result: Result) -> Listing:
    loads = zip(machine_load.stage_loads(result), result.case.stages, strict=True)
    rows = [(*load, load.percent, len(stage.machines)) for load, stage in loads]
    return Listing([_("Stage"), *_load_titles(), _("Machines")], rows)


def loads(result: Result) -> list[Listing]:
    """The stages' loads, where they differ from the machines', and then the machines'."""
    return [*([stage_loads(result)] if result.case.has_parallel_machines else []), machine_loads(result)]


def phases(result: Result) -> Listing:
    rows = [
        (
            str(words.phase_term(phase.name).title),
            phase.money.tnr,
            phase.money.tec,
            phase.money.penalty,
            phase.money.demand_cost,
            phase.money.shift_cost,
            phase.money.move_cost,
            phase.money.overdue / HOUR,
            len(phase.plan.sequence),
            result.case.clock.end(phase.plan.makespan) if len(phase.plan.sequence) else None,
            str(words.phase_term(phase.name).help),
        )
        for phase in result.phases
    ]
    amounts = _amounts(
        result, _("Net revenue"), _("Energy cost"), _("Penalties"), _("Demand charge"), _("Extra shift pay")
    )
    header = [_("After"), *amounts, *_amounts(result, _("Cost of moves")), _("Overdue hours"), _("Orders")]
    header += [_("Last completion"), _("What the phase does")]
    keys = ("phase", "tnr", "tec", "penalty", DEMAND, SHIFT_PAY, MOVES, "overdue_hours", "orders", "completion", "help")
    listing = Listing(header, rows, keys).without_unused(result.case)
    return listing if any(phase.money.overdue for phase in result.phases) else listing.without("overdue_hours")


def money_by_phase(result: Result) -> Listing:
    """The ledger after each phase, and between two of them what the phase gained."""
    after = ledger.ledgers(result.case, result.phases)
    header, columns = [words.after_phase(result.phases[0].name)], after[:1]
    for phase, gain, lines in zip(result.phases[1:], ledger.gains(after), after[1:], strict=True):
        header += [_("{phase}: gain", phase=words.phase_term(phase.name).title), words.after_phase(phase.name)]
        columns += [gain, lines]
    rows: list[Sequence[Value]] = [
        (str(ledger.LABELS[line]), *(column[line] for column in columns)) for line in after[0]
    ]
    return Listing([*_amounts(result, _("Money")), *header], rows)


def phases_without_money(result: Result) -> Listing:
    """Shown below `money_by_phase`, which already has the amounts."""
    listing = phases(result)
    return listing.without("tnr", *BY_NAME.keys() & listing.keys)


def _load_titles() -> list[str]:
    return [_("Work (h)"), _("Changeovers (h)"), _("Open (h)"), _("Load (%)")]


def _with_stage_if_any(result: Result, listing: Listing) -> Listing:
    return listing if line_features.has_stages(result.case) else listing.without("stage")


def _amounts(result: Result, *titles: str) -> list[str]:
    return [words.with_unit(title, result.case.currency) for title in titles]
