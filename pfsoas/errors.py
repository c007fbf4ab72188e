"""The errors that are shown to users: faulty input, and cases that have no plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from pfsoas.language import Message, Text, _, code_of, counted, message, name_some, phrase, sentences

CAUSES_IN_A_MESSAGE = 12
LISTED_ONE_BY_ONE = 3  # More faults of one kind become one line.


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
        place, said = tuple(filter(None, parts)), str(sentences(self.problem, self.remedy))
        return _("{place}: {fault}", place=place, fault=said) if place else said


def by_cause(faults: Sequence[Fault]) -> list[Fault]:
    """For showing. Faults of a whole file or column come first, since they often cause the others.

    Many faults of one kind become one: the first, followed by the places of the rest.
    """
    kinds: dict[object, list[Fault]] = {}
    for fault in faults:
        kinds.setdefault(_kind(fault), []).append(fault)
    shown: list[Fault] = []
    for fault in faults:
        alike = kinds[_kind(fault)]
        if len(alike) <= LISTED_ONE_BY_ONE or fault.row is None:
            shown.append(fault)
        elif fault is alike[0]:
            rest = counted(
                "The same is wrong in {count:,} more place: {places}.",
                "The same is wrong in {count:,} more places: {places}.",
                len(alike) - 1,
                places=name_some(_places(alike[1:]), 4),
            )
            shown.append(replace(fault, remedy=sentences(fault.remedy, rest)))
    return sorted(shown, key=lambda fault: fault.row is not None)


def _kind(fault: Fault) -> object:
    return fault.file, fault.row is None, code_of(fault.problem) or fault.problem, fault.remedy


def _places(faults: Sequence[Fault]) -> Iterator[Message]:
    """Such as "rows 3 to 24 of 'Saw', 'Mill'"."""
    rows_of: dict[str, set[int]] = {}
    for fault in faults:
        rows_of.setdefault(fault.column, set()).add(fault.row or 0)
    columns_of: dict[tuple[int, ...], list[Text]] = {}
    for column, found in rows_of.items():
        names = columns_of.setdefault(tuple(sorted(found)), [])
        names += [phrase("{text:quoted}", text=column)] if column else []
    for rows, names in columns_of.items():
        place = counted("row {rows}", "rows {rows}", len(rows), rows=name_some(_ranges(rows), 12))
        yield phrase("{rows} of {columns}", rows=place, columns=name_some(names, 6)) if names else place


def _ranges(rows: Sequence[int]) -> Iterator[Text]:
    for _gap, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
        numbers = [row for _at, row in run]
        if len(numbers) > 2:
            yield phrase("{first} to {last}", first=numbers[0], last=numbers[-1])
        else:
            yield from map(str, numbers)


class InputError(ValueError):
    """The input was refused. The message names each fault's place and remedy."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        causes = by_cause(self.faults)
        lines = [str(fault) for fault in causes[:CAUSES_IN_A_MESSAGE]]
        if len(causes) > len(lines):
            lines.append(_("... and {count} more.", count=len(causes) - len(lines)))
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
