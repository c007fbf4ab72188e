"""The errors that are shown to users: faulty input, and cases that have no plan."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from pfsoas.language import Message, Text, _, message

FAULTS_IN_A_MESSAGE = 30


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `row` counts as a spreadsheet does: the header is row 1."""

    problem: Text
    remedy: Text
    file: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        parts = (
            self.file,
            self.row and _("row {row}", row=self.row),
            self.column and _("column '{name}'", name=self.column),
        )
        place, said = tuple(filter(None, parts)), f"{self.problem} {self.remedy}"
        return _("{place}: {fault}", place=place, fault=said) if place else said


class InputError(ValueError):
    """The input was refused. The message names each fault's place and remedy."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:FAULTS_IN_A_MESSAGE]]
        if len(self.faults) > len(lines):
            lines.append(_("... and {count} more.", count=len(self.faults) - len(lines)))
        return "\n".join(lines)


class NoPlanError(Exception):
    """The required `orders` could not be fitted. If `certain`, no plan exists; if not, none was found."""

    def __init__(self, why: Message, orders: tuple[str, ...], certain: bool) -> None:
        super().__init__(why, orders, certain)
        self.why = why
        self.orders = orders
        self.certain = certain

    def __str__(self) -> str:
        return str(self.why)


class BrokenPlanError(NoPlanError):
    """A bug in pfsoas: a plan failed the check against the rules. `rule` says how."""

    def __init__(self, rule: Message) -> None:
        why = message(
            "broken_plan",
            "pfsoas made a plan that breaks a rule ({rule}), so the plan is not shown. The fault is in pfsoas, not in "
            "your input. Try another method or seed.",
            rule=rule,
        )
        super().__init__(why, (), certain=False)
        self.rule, self.args = rule, (rule,)
