"""What a Gantt chart says about an operation when it is pointed at."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from functools import cache

from pfsoas.language import _
from pfsoas.model.case import Case, Order
from pfsoas.model.result import Phase
from pfsoas.model.running_line import ANY_START
from pfsoas.model.waits import running_operations
from pfsoas.report import words
from pfsoas.report.charts.style import literal
from pfsoas.report.plan import dates_to_confirm, line_features, order_texts, overdue
from pfsoas.report.plan.machine_spans import previous_end

TEXT_WIDTH, MOST_TEXT_LINES = 60, 3


class BarDetails:
    def __init__(self, case: Case, phase: Phase) -> None:
        self.case, self.plan, self.money = case, phase.plan, phase.money
        self.dates = dates_to_confirm.of_accepted(case, phase.plan)
        self.is_running = running_operations(case, phase.plan)
        self.is_pinned = case.known_plan.pinned[phase.plan.orders, case.stage_of[phase.plan.machines]]
        self._overdue = overdue.by_order(case, phase)
        self._label, self._end_label = cache(case.clock.label), cache(case.clock.end_label)

    def text(self, at: int, more: Sequence[str]) -> str:
        """Plotly's markup for the operation with this index. `more` are plain lines to end with."""
        case, plan, money = self.case, self.plan, self.money
        order, row = case.orders[plan.orders[at]], plan.machines[at]
        start, end, seconds = int(plan.starts[at]), int(plan.ends[at]), order.durations[row]
        if self.is_running[at]:
            work = _("Already running, with {time} left", time=words.span(seconds))
        else:
            work = _("{time} of work", time=words.span(seconds))
        pause, pay = end - start - seconds, money.shift_costs[at]
        lines = [
            *_texts(order),
            _("{start} to {end}", start=self._label(start), end=self._end_label(end)),
            _("{work}, paused for {time}", work=work, time=words.span(pause)) if pause else work,
            self._against_known_plan(at),
            self._wait(at),
            _("{kwh:,.1f} kWh for {cost}", kwh=money.running_kwh[at], cost=self._amount(money.running_cost[at])),
            _("Extra shift pay: {amount}", amount=self._amount(pay)) if pay else "",
            *self._lateness(at),
            *more,
        ]
        name = words.with_unit(f"<b>{literal(order.name)}</b>", literal(order.family))
        head = _("{order} on {machine}", order=name, machine=literal(case.machines[row].name))
        return "<br>".join([head, *map(literal, filter(None, lines))])

    def _amount(self, amount: float) -> str:
        return words.money(amount, self.case.currency)

    def _against_known_plan(self, at: int) -> str:
        case, key = self.case, (self.plan.orders[at], self.case.stage_of[self.plan.machines[at]])
        machine, start = case.machines[case.known_plan.machines[key]].name, int(case.known_plan.starts[key])
        if self.is_pinned[at]:
            return _("Pinned to this machine") if start == ANY_START else _("Pinned to this machine and start")
        if not self.money.moved[at]:
            return ""
        if start == ANY_START:
            return _("In the last plan: on {machine}", machine=machine)
        return _("In the last plan: on {machine} from {start}", machine=machine, start=self._label(start))

    def _wait(self, at: int) -> str:
        """Empty unless the wait before the operation is limited."""
        machines = self.case.machines
        limits = line_features.wait_limits(machines[self.plan.machines[at]])
        if not limits or not (before := previous_end(self.case, self.plan, at)):
            return ""
        wait, previous = int(self.plan.starts[at]) - before[1], machines[before[0]].name
        if not wait:
            return _("Starts straight after {machine} ({limits})", machine=previous, limits=limits)
        return _("Waits {time} after {machine} ({limits})", time=words.span(wait), machine=previous, limits=limits)

    def _lateness(self, at: int) -> list[str]:
        position = self.plan.positions[at]
        dates, own = self.dates[position], self._overdue.get(int(self.plan.orders[at]))
        expected = dates_to_confirm.expected_label(self.case, dates)
        too_late = _("Overdue: {how}", how=overdue.in_words(own)) if own else ""
        if not dates.seconds_late:
            return [_("{due}, and on time", due=expected), too_late]
        penalty = self._amount(self.money.penalties[position])
        late = _("Late by {time}: penalty {penalty}", time=words.span(dates.seconds_late), penalty=penalty)
        return [expected, late, _("Date to confirm: {date}", date=self._end_label(dates.to_confirm)), too_late]


def _texts(order: Order) -> list[str]:
    """Wrapped and cut, since Plotly does neither, and hides a label that is larger than the chart."""
    return [
        line
        for text in order_texts.labelled(order)
        for line in textwrap.wrap(" ".join(text.split()), TEXT_WIDTH, max_lines=MOST_TEXT_LINES, placeholder=" …")
    ]
