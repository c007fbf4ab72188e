"""What the user may choose about a run."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral, Real

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase

METHODS = ("best", "ehts", "its-oar", "ts")
DEFAULT_METHOD = "best"
BASELINES = ("its-oar", "ts")
DEFAULT_SECONDS = 10.0
DEFAULT_ITERATIONS = 200
DEFAULT_SLIDE_STEP_HOURS = 0.5
FREE_WORK, WORK_AN_ITERATION = 10_000_000, 1_000
LARGEST_COUNT = 10**9
LARGEST_TABU_LENGTH = 10**5


@dataclass(frozen=True)
class Options:
    """None stands for the default, which may depend on the case."""

    method: str = DEFAULT_METHOD
    seed: int = 1
    seconds: float | None = None
    iterations: int | None = None
    neighbours: int | None = None
    tabu_length: int | None = None
    slide_step_hours: float = DEFAULT_SLIDE_STEP_HOURS

    def __post_init__(self) -> None:
        faults = []
        if self.method not in METHODS:
            problem = message("unknown_method", "{cell:quoted} is not a method.", cell=str(self.method))
            faults.append(Fault(problem, phrase("Use one of: {names}.", names=METHODS)))
        remedies = {}
        counts = {
            "seed": (0, 2**63 - 1),
            "iterations": (0, LARGEST_COUNT),
            "neighbours": (1, LARGEST_COUNT),
            "tabu_length": (0, LARGEST_TABU_LENGTH),
        }
        for name, (least, most) in counts.items():
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Integral) and least <= int(value) <= most):
                remedies[name] = phrase("Use a whole number from {least} to {most:,}.", least=least, most=most)
        for name in ("seconds", "slide_step_hours"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
                remedies[name] = phrase("Use a number above 0.")
        for name, remedy in remedies.items():
            problem = message("bad_option", "{name} cannot be {value}.", name=name, value=str(getattr(self, name)))
            faults.append(Fault(problem, remedy))
        if faults:
            raise InputError(faults)

    @property
    def time_limit(self) -> float | None:
        """`best` has no natural end, so it gets a default time limit if neither seconds nor iterations are given."""
        endless = self.method == "best" and self.seconds is None and self.iterations is None
        return DEFAULT_SECONDS if endless else self.seconds

    def most_work(self, operations: int) -> float:
        """How many operations each of the paper's phases may place, on a case with that many.

        Their work grows with the square or the cube of the orders. As a part of `best` with counted iterations, it
        may grow only in step with the case.
        """
        if self.method != "best" or self.iterations is None:
            return math.inf
        return FREE_WORK + WORK_AN_ITERATION * self.iterations * operations


def default_neighbours(order_count: int) -> int:
    return max(20, 2 * order_count)


def default_tabu_length(order_count: int) -> int:
    return max(5, round(math.sqrt(order_count)))
