"""A scenario as a comparison sees it. The first of several is the base, from which the others' differences count."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pfsoas.draft.currencies import currency_in
from pfsoas.model.case import Case
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.solver.options import DEFAULT_ITERATIONS, Options

LETTERS = "ABCD"
FEWEST, MOST = 2, len(LETTERS)


@dataclass(frozen=True, eq=False)
class Compared:
    name: str
    result: Result
    options: Options

    @property
    def case(self) -> Case:
        return self.result.case

    @property
    def iterations(self) -> int | None:
        """None for a search by the clock."""
        counted = self.options.iterations
        return DEFAULT_ITERATIONS if counted is None and self.result.method != "best" else counted

    @property
    def effort(self) -> str:
        counted = "" if self.iterations is None else words.count(self.iterations, "iteration")
        timed = f"{self.options.time_limit:g} s" if self.options.time_limit else ""
        return f"{counted}, {timed} at most" if counted and timed else counted or timed


def lettered(scenarios: Sequence[Compared]) -> list[str]:
    """'A: Week 12'. Two scenarios may have one name, but never one letter."""
    return [f"{letter}: {scenario.name}" for letter, scenario in zip(LETTERS, scenarios, strict=False)]


def in_one_currency(scenarios: Sequence[Compared]) -> bool:
    """EUR and € are one. A sign that several currencies share matches only itself, and no currency matches any."""
    return len({currency_in(each.case.currency) or each.case.currency.upper() for each in scenarios} - {""}) <= 1
