"""The errors that a user can cause, and so must be able to read."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

FAULTS_IN_A_MESSAGE = 30


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `row` counts as a spreadsheet does: the header is row 1."""

    problem: str
    remedy: str
    file: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        parts = (self.file, f"row {self.row}" if self.row else "", f"column '{self.column}'" if self.column else "")
        place = ", ".join(part for part in parts if part)
        return f"{place}{': ' if place else ''}{self.problem} {self.remedy}"


class InputError(ValueError):
    """The input was refused. The message names each fault's place and remedy."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:FAULTS_IN_A_MESSAGE]]
        if len(self.faults) > len(lines):
            lines.append(f"... and {len(self.faults) - len(lines)} more.")
        return "\n".join(lines)


class NoPlanError(Exception):
    """The required `orders` could not be fitted. If `certain`, no plan exists; if not, none was found."""

    def __init__(self, message: str, orders: tuple[str, ...], certain: bool) -> None:
        super().__init__(message, orders, certain)
        self.message = message
        self.orders = orders
        self.certain = certain

    def __str__(self) -> str:
        return self.message


class BrokenPlanError(NoPlanError):
    """A fault of ours: a plan failed the check against the rules. `rule` says how."""

    def __init__(self, rule: str) -> None:
        message = (
            f"pfsoas made a plan that breaks a rule ({rule}), so the plan is not shown. The fault is in pfsoas, not in "
            "your input. Try another method or seed."
        )
        super().__init__(message, (), certain=False)
        self.rule, self.args = rule, (rule,)


def name_some(names: Iterable[str], most: int = 10) -> str:
    """'A, B, C and 4 more', for messages."""
    listed = list(names)
    rest = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + rest
