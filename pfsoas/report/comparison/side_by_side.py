"""Two to four scenarios side by side, the same on the page and in the workbook."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from pfsoas.language import Text, _, capitalised, in_lower_case, name_some, phrase
from pfsoas.model.clock import HOUR, End
from pfsoas.model.result import Result
from pfsoas.report.comparison import cost_splits, input_differences, order_changes
from pfsoas.report.comparison.compared_scenario import LETTERS, Compared, in_one_currency, lettered
from pfsoas.report.comparison.order_changes import date_to_confirm
from pfsoas.report.comparison.verdicts import same_plan, verdict
from pfsoas.report.money_terms import DEMAND, LABELS, NET, SHIFT_PAY, is_used, used_by
from pfsoas.report.plan import dates_to_confirm, line_features
from pfsoas.report.plan.listings import Listing, Value
from pfsoas.report.plan.power_profile import peak_kw

Number = int | float | datetime | None
Numbers = dict[Text, Number]


class Figure(NamedTuple):
    """Both lists have an entry for each scenario. A difference is None for the base, and where there can be none."""

    title: Text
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
        for read, is_money in ((self._money, True), (self._other_figures, False)):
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
        topics, said = {row.key for row in self.differences}, []
        cases = [each.case for each in self.scenarios]
        if "shifts" in topics and is_used(SHIFT_PAY, *cases):
            said.append(_("Of the wages, only the extra shift pay is counted."))
        elif "shifts" in topics:
            said.append(_("Wages are not counted. What more hours earn is the most that staffing them may cost."))
        peaks = [peak_kw(each.case, each.result.plan) for each in self.scenarios]
        rows = zip(LETTERS, peaks, cases, strict=False)
        if higher := tuple(letter for letter, peak, case in rows if peak > peaks[0] and not is_used(DEMAND, case)):
            said.append(
                _("Peak power is higher in {letters} than in A. A charge on it is not counted.", letters=higher)
            )
        if "paid_peak" in topics:
            said.append(
                _("The peak that is paid for anyway differs. What it costs is not counted, only the kW above it.")
            )
        if topics & {"site_load", "solar"}:
            said.append(
                _("Only what the line adds to the bill is counted. What the rest of the site pays or saves is not.")
            )
        if "progress" in topics:
            said.append(
                _("The scenarios differ in the work that is done, and each counts the cost of only what is left.")
            )
        if topics & {"start", "orders"}:
            said.append(
                _("The scenarios do not plan the same orders from the same start, so their totals differ anyway.")
            )
        if "deadline" in topics and any(each.case.known_sequence for each in self.scenarios):
            said.append(
                _(
                    "Where no deadlines are given, the default ones move with the plant's hours, so lost or gained "
                    "time does not show in the money. Look at the last completion."
                )
            )
        if "timezone" in topics:
            said.append(
                _(
                    "Times are those of the base, {zone}. Shifts, tariffs and bars' details keep their own.",
                    zone=self.zone.key,
                )
            )
        return said

    def inputs(self, most_names: int) -> Listing:
        rows = [[*map(str, (row.title, name_some(row.owners, most_names), *row.texts))] for row in self.differences]
        return Listing([_("What"), _("Order or machine"), *self.names], rows)

    def orders(self) -> Listing:
        rows: list[Sequence[Value]] = [
            (
                name,
                change.order,
                capitalised(_(", ").join(in_lower_case(order_changes.LABELS[kind]) for kind in change.kinds)),
                *change.fates,
                self._local(date_to_confirm(change.before)),
                self._local(date_to_confirm(change.after)),
                change.moved_hours,
                self._local(change.due),
            )
            for name, changes in zip(self.names[1:], self.changes, strict=True)
            for change in changes
        ]
        times = [_("Date to confirm in the base"), _("Date to confirm here"), _("Hours later"), _("Due")]
        header = [_("Scenario"), _("Order"), _("Change"), _("In the base"), _("Here"), *times]
        keys = ("scenario", "order", "change", "old_fate", "new_fate", "old_date", "new_date", "hours_later", "due")
        return Listing(header, rows, keys)

    def _local(self, moment: datetime | None) -> End | None:
        return End.at(moment.astimezone(self.zone)) if moment else None

    def _money(self, result: Result) -> Numbers:
        terms = used_by(*(each.case for each in self.scenarios))
        return {LABELS[NET]: result.tnr, **{term.label: term.amount(result.money) for term in terms}}

    def _other_figures(self, result: Result) -> Numbers:
        case, plan, money = result.case, result.plan, result.money
        any_overdue = any(each.result.money.overdue for each in self.scenarios)
        any_known = any(line_features.has_known_plan(each.case) for each in self.scenarios)
        return {
            **({phrase("Overdue hours"): money.overdue / HOUR} if any_overdue else {}),
            phrase("Orders accepted"): len(result.accepted),
            phrase("Of these, need a later date"): len(dates_to_confirm.needing_later(result)),
            phrase("Orders rejected"): len(result.rejected),
            phrase("Slide (hours)"): plan.slide / HOUR,
            **({phrase("Moves"): money.moves} if any_known else {}),
            phrase("Energy (kWh)"): money.kwh,
            phrase("Peak power (kW)"): peak_kw(case, plan),
            phrase("Last completion"): self._local(case.clock.local(plan.makespan) if result.accepted else None),
        }


def _difference(old: Number, new: Number) -> int | float | None:
    """The difference of two times is given in hours."""
    if isinstance(old, datetime) and isinstance(new, datetime):
        return (new.timestamp() - old.timestamp()) / HOUR
    return new - old if isinstance(old, int | float) and isinstance(new, int | float) else None
