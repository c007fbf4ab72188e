"""The breakdowns of several scenarios, row by row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency
from pfsoas.report.plan import breakdowns, machine_load


class Split(NamedTuple):
    """A row has a value for each scenario, or None for one that lacks the machine or period."""

    topic: str
    unit: str
    rows: dict[str, list[float | None]]
    signed: bool = False

    @property
    def title(self) -> str:
        return words.with_unit(self.topic, self.unit)


def splits(scenarios: Sequence[Compared]) -> list[Split]:
    """Costs in several currencies cannot share a scale, so their energy is split in kWh."""
    base, in_money = scenarios[0], in_one_currency(scenarios)
    found = []
    gains = [_gains(base, each) if each is not base and in_one_currency([base, each]) else {} for each in scenarios]
    if any(gains):
        rows = {name: row for name, row in _rows(gains).items() if any(row) or name == "Net revenue"}
        found.append(Split("Where the difference comes from", base.case.currency, rows, signed=True))
    loads = [{load.machine: load.percent for load in machine_load.loads(each.result)} for each in scenarios]
    found.append(Split("Machine load", "%", _rows(loads)))
    for title, split in breakdowns.SPLITS.items():
        shares = [{s.name: s.cost if in_money else s.kwh for s in split(each.result)} for each in scenarios]
        topic = title.replace("Cost", "Energy cost" if in_money else "Energy")
        found.append(Split(topic, base.case.currency if in_money else "kWh", _rows(shares)))
    return found


def _gains(base: Compared, other: Compared) -> dict[str, float]:
    """Each is positive where it helps, and the first four add up to the last."""
    old, new = base.result.money, other.result.money
    return {
        "Revenue of the orders": new.revenue - old.revenue,
        "Penalties saved": old.penalty - new.penalty,
        "Energy cost saved": old.tec - new.tec,
        "Cost of the later promise saved": old.slide_cost - new.slide_cost,
        "Net revenue": new.tnr - old.tnr,
    }


def _rows(columns: Sequence[Mapping[str, float]]) -> dict[str, list[float | None]]:
    return {name: [each.get(name) for each in columns] for column in columns for name in column}
