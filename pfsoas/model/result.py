"""The result of a run: its plan after each phase, and the reasons for its rejections."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from pfsoas.errors import BrokenPlanError
from pfsoas.language import Text
from pfsoas.model.case import Case
from pfsoas.model.money import Money, price
from pfsoas.model.plan import Plan
from pfsoas.model.rejection import Rejection
from pfsoas.model.rules import broken_rules


class Ending(StrEnum):
    """How a run ended. Scenarios store the values."""

    FINISHED = "finished"
    SHORTENED = "shortened"  # `best` went through all its phases, but the clock cut its iterations short
    UNFINISHED = "unfinished"  # stopped, or out of time before a method with a fixed amount of work had done it


@dataclass(frozen=True)
class Phase:
    """The plan after one phase of a method: 'search', 'shift', 'slide' or 'refine'; or after a 'quote'."""

    name: str
    plan: Plan
    money: Money

    @classmethod
    def checked(cls, name: str, case: Case, plan: Plan) -> Phase:
        if broken := next(broken_rules(case, plan), None):
            raise BrokenPlanError(broken)
        return cls(name, plan, price(case, plan))


@dataclass(frozen=True)
class Result:
    """A checked plan. Public: `tnr`, `tec`, `accepted`, `rejected`, `upper_bound` and `notes`.

    Two plans are for comparison. `usual` takes whatever fits, earliest due date first, with no wait and no slide.
    `at_once` has the final plan's sequence and slide, without its waits.
    """

    case: Case
    phases: tuple[Phase, ...]
    method: str
    seed: int
    solve_seconds: float
    rejections: tuple[Rejection, ...]
    usual: Phase
    at_once: Phase
    upper_bound: float | None = None
    run_notes: tuple[Text, ...] = ()
    ending: Ending = Ending.FINISHED

    def __repr__(self) -> str:
        return f"<Result of {self.method}: TNR {self.tnr:.2f}, {len(self.accepted)} of {len(self.case.orders)} orders>"

    @property
    def plan(self) -> Plan:
        return self.phases[-1].plan

    @property
    def money(self) -> Money:
        return self.phases[-1].money

    @property
    def tnr(self) -> float:
        """Total net revenue."""
        return self.money.tnr

    @property
    def tec(self) -> float:
        """Total energy cost."""
        return self.money.tec

    @property
    def accepted(self) -> list[str]:
        """The accepted orders' names, in sequence."""
        return [self.case.orders[index].name for index in self.plan.sequence]

    @property
    def rejected(self) -> list[str]:
        accepted = set(self.accepted)
        return [order.name for order in self.case.orders if order.name not in accepted]

    @property
    def notes(self) -> tuple[str, ...]:
        """Every assumption behind the plan, and anything unusual about the run."""
        return tuple(map(str, self.case.assumptions + self.run_notes))
