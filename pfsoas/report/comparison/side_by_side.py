"""Two to four scenarios side by side, the same on the page and in the workbook."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from pfsoas.errors import name_some
from pfsoas.model.clock import HOUR, End
from pfsoas.model.result import Result
from pfsoas.report.comparison import cost_splits, input_differences, order_changes
from pfsoas.report.comparison.compared_scenario import LETTERS, Compared, in_one_currency, lettered
from pfsoas.report.comparison.order_changes import date_to_confirm, fate
from pfsoas.report.comparison.verdicts import same_plan, verdict
from pfsoas.report.plan import dates_to_confirm
from pfsoas.report.plan.listings import Listing, Value
from pfsoas.report.plan.power_profile import peak_kw

Number = int | float | datetime | None
Numbers = dict[str, Number]
PEAK = "Peak power (kW)"


class Figure(NamedTuple):
    """Both lists have an entry for each scenario. A difference is None for the base, and where there can be none."""

    title: str
    is_money: bool
    values: list[Number]
    differences: list[int | float | None]


class Comparison:
    """The first scenario is the base. Times are given in its zone."""

    def __init__(self, scenarios: Sequence[Compared]) -> None:
        self.scenarios, self.names = scenarios, lettered(scenarios)
        self.base, *self.others = scenarios
        self.zone = self.base.case.clock.zone
        self.verdicts = [verdict(self.base, other) for other in self.others]
        self.same_plan = [same_plan(self.base, other) for other in self.others]
        self.differences = input_differences.differences(scenarios)
        self.changes = [order_changes.changes(self.base, other) for other in self.others]

    @cached_property
    def splits(self) -> list[cost_splits.Split]:
        return cost_splits.splits(self.scenarios)

    @cached_property
    def figures(self) -> list[Figure]:
        found = []
        for read, is_money in ((_money, True), (self._other_figures, False)):
            columns = [read(each.result) for each in self.scenarios]
            for title in columns[0]:
                values = [column[title] for column in columns]
                differences = [
                    None if is_money and not in_one_currency([self.base, other]) else _difference(values[0], value)
                    for other, value in zip(self.others, values[1:], strict=True)
                ]
                found.append(Figure(title, is_money, values, [None, *differences]))
        return found

    def caveats(self) -> list[str]:
        topics, said = {row.topic for row in self.differences}, []
        if "Shifts" in topics:
            said.append("Wages are not counted. What more hours earn is the most that staffing them may cost.")
        peaks = next(figure for figure in self.figures if figure.title == PEAK).differences
        if higher := [letter for letter, rise in zip(LETTERS, peaks, strict=False) if rise and rise > 0]:
            said.append(f"Peak power is higher in {', '.join(higher)} than in A. A charge on it is not counted.")
        if topics & {"Start", "Orders"}:
            said.append("The scenarios do not plan the same orders from the same start, so their totals differ anyway.")
        if "Deadline" in topics and any(each.case.known_sequence for each in self.scenarios):
            said.append(
                "Where no deadlines are given, the default ones move with the plant's hours, so lost or gained time "
                "does not show in the money. Look at the last completion."
            )
        if "Time zone" in topics:
            said.append(
                f"Times are those of the base, {self.zone.key}. Shifts, tariffs and bars' details keep their own."
            )
        return said

    def inputs(self, most_names: int) -> Listing:
        rows = [(row.title, name_some(row.owners, most_names), *row.texts) for row in self.differences]
        return Listing(["What", "Order or machine", *self.names], rows)

    def orders(self) -> Listing:
        rows: list[Sequence[Value]] = [
            (
                name,
                change.order,
                ", ".join(change.kinds).capitalize(),
                fate(change.before),
                fate(change.after),
                self._local(date_to_confirm(change.before)),
                self._local(date_to_confirm(change.after)),
                change.moved_hours,
                self._local(change.due),
            )
            for name, changes in zip(self.names[1:], self.changes, strict=True)
            for change in changes
        ]
        times = ["Date to confirm in the base", "Date to confirm here", "Hours later", "Due"]
        header = ["Scenario", "Order", "Change", "In the base", "Here", *times]
        return Listing(header, rows)

    def _local(self, moment: datetime | None) -> End | None:
        return End.at(moment.astimezone(self.zone)) if moment else None

    def _other_figures(self, result: Result) -> Numbers:
        case, plan, money = result.case, result.plan, result.money
        return {
            "Orders accepted": len(result.accepted),
            "Of these, need a later date": len(dates_to_confirm.needing_later(result)),
            "Orders rejected": len(result.rejected),
            "Later promise (hours)": plan.slide / HOUR,
            "Energy (kWh)": money.kwh,
            PEAK: peak_kw(case, plan),
            "Last completion": self._local(case.clock.local(plan.makespan) if result.accepted else None),
        }


def _money(result: Result) -> Numbers:
    money = result.money
    return {
        "Net revenue (TNR)": money.tnr,
        "Revenue": money.revenue,
        "Penalties": money.penalty,
        "Energy cost (TEC)": money.tec,
        "Cost of the later promise": money.slide_cost,
    }


def _difference(old: Number, new: Number) -> int | float | None:
    """Between two times it is in hours."""
    if isinstance(old, datetime) and isinstance(new, datetime):
        return (new.timestamp() - old.timestamp()) / HOUR
    return new - old if isinstance(old, int | float) and isinstance(new, int | float) else None
