"""The breakdowns of several scenarios, row by row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pfsoas.language import Text, phrase
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency
from pfsoas.report.money_terms import TERMS
from pfsoas.report.plan import breakdowns, machine_load


class Split(NamedTuple):
    """A row has a value for each scenario, or None for one that lacks the machine or period."""

    topic: Text
    unit: str
    rows: dict[Text, list[float | None]]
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
        *parts, total = _rows(gains).items()
        rows = dict([*((label, row) for label, row in parts if any(row)), total])
        found.append(Split(phrase("Where the difference comes from"), base.case.currency, rows, signed=True))
    if any(each.case.has_parallel_machines for each in scenarios):
        found.append(_loads(phrase("Stage load"), [machine_load.stage_loads(each.result) for each in scenarios]))
    found.append(_loads(phrase("Machine load"), [machine_load.loads(each.result) for each in scenarios]))
    for split in breakdowns.SPLITS:
        shares = [{s.name: s.cost if in_money else s.kwh for s in split.shares(each.result)} for each in scenarios]
        topic, unit = (split.compared_in_money, base.case.currency) if in_money else (split.compared_in_kwh, "kWh")
        found.append(Split(topic, unit, _rows(shares)))
    return found


def _loads(topic: Text, columns: Sequence[Sequence[machine_load.Load]]) -> Split:
    return Split(topic, "%", _rows([{load.machine: load.percent for load in column} for column in columns]))


def _gains(base: Compared, other: Compared) -> dict[Text, float]:
    """Each term's gain, which is positive where it helps, and last their sum."""
    old, new = base.result.money, other.result.money
    return {
        **{term.gain_label: term.sign * (term.amount(new) - term.amount(old)) for term in TERMS},
        phrase("Net revenue"): new.tnr - old.tnr,
    }


def _rows(columns: Sequence[Mapping[Text, float]]) -> dict[Text, list[float | None]]:
    return {name: [each.get(name) for each in columns] for column in columns for name in column}
