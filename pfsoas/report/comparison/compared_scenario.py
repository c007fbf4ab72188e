"""One scenario of a comparison. The first is the base, and the others are measured against it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pfsoas.draft.currencies import currency_in
from pfsoas.language import Text, counted, phrase
from pfsoas.model.case import Case
from pfsoas.model.result import Result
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
        """None if only a time limit ended the search."""
        given = self.options.iterations
        return DEFAULT_ITERATIONS if given is None and self.result.method != "best" else given

    @property
    def effort(self) -> Text:
        count, limit = self.iterations, self.options.time_limit
        steps = "" if count is None else counted("{count} iteration", "{count:,} iterations", count)
        time = phrase("{seconds:g} s", seconds=limit) if limit else ""
        return phrase("{iterations}, {time} at most", iterations=steps, time=time) if steps and time else steps or time


def lettered(scenarios: Sequence[Compared]) -> list[str]:
    """'A: Week 12'. Two scenarios may have one name, but never one letter."""
    return [f"{letter}: {scenario.name}" for letter, scenario in zip(LETTERS, scenarios, strict=False)]


def in_one_currency(scenarios: Sequence[Compared]) -> bool:
    return have_one_currency([each.case for each in scenarios])


def have_one_currency(cases: Sequence[Case]) -> bool:
    """EUR and € count as the same, but an ambiguous sign such as $ does not match USD. A blank matches all."""
    return len({currency_in(case.currency) or case.currency.upper() for case in cases} - {""}) <= 1
