"""Decides which of the machines in a table of times are alternatives, and asks where that is not certain."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.text_matching import fold
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import MACHINE_ANSWERS, Understood
from pfsoas.readers.orders.column_values import NOT_ALLOWED
from pfsoas.readers.orders.headers import header_meaning, machine_words
from pfsoas.readers.orders.order_entries import Entry
from pfsoas.readers.orders.stages.machine_facts import MachineFacts
from pfsoas.readers.questions import Ambiguous, Question

# Among fewer orders, it may be chance that none has times on two of M1, M2, M3.
ORDERS_FOR_A_PATTERN = 4


class Group(NamedTuple):
    """Machines that may share the stage `name`. `verdict` is certain, likely, unclear, unlikely or wrong."""

    name: str
    machines: list[str]
    verdict: str
    why: Message | str = ""


def stage_names(
    table: Understood, entries: Sequence[Entry], names: Sequence[str], facts: MachineFacts
) -> dict[str, str]:
    """The stage of each name in the table of times, and of each listed machine that shares one with those.

    The planner's answer settles the unclear groups. If there are none, it overrules the likely or unlikely ones.
    """
    groups = [*_work_centres(entries, names, facts)]
    if not facts.is_complete:
        placed = {name: group.name for group in groups if group.verdict != "wrong" for name in group.machines}
        groups += [g for g in _same_step(entries) if len({placed.get(name, name) for name in g.machines}) > 1]
        groups += [g for g in _alike(entries, names) if placed.keys().isdisjoint(g.machines)]
    answer, unclear = facts.parser.hints.machines, [group for group in groups if group.verdict == "unclear"]
    if unclear and not answer:
        # If no order has a time on two machines of a group, each runs where the sheet says under either answer.
        is_safe = all(_pattern(entries, group.machines) == "one" for group in unclear)
        raise Ambiguous(_question(unclear, table), "successive" if is_safe else "")
    taken = {"certain", "likely"}
    if answer == "successive":
        taken -= set() if unclear else {"likely"}
    elif answer:
        taken |= {"unclear"} if unclear else {"unlikely"}
    stages = _merged([group for group in groups if group.verdict in taken], names)
    for group in groups:
        if len({stages.get(name, name) for name in group.machines if name in names}) > 1:
            note = message(
                "separate_steps",
                "{names} are taken as separate steps, so an order with a time on several visits them all.",
                names=_listed(name for name in group.machines if name in names),
            )
            facts.parser.note(table, note)
    return {name: name for name in names} | stages


def _work_centres(entries: Sequence[Entry], names: Sequence[str], facts: MachineFacts) -> Iterator[Group]:
    for centre, machines in _by((spot.text, name) for name, spot in facts.said["stage"].items()).items():
        timed = [name for name in machines if name in names]
        if not timed and centre not in names:
            continue
        if len(machines) == 1 and timed and centre not in names and not facts.is_complete:
            continue
        pattern = _pattern(entries, timed)
        if facts.certain.issuperset(machines) or len(timed) < 2:
            yield Group(centre, machines, "certain")
        elif pattern in ("one", "one step"):
            yield Group(centre, machines, "likely")
        elif pattern == "several":
            why = phrase("{names} are in the work centre {centre:quoted}.", names=_listed(timed), centre=centre)
            yield Group(centre, machines, "unclear", why)
        else:
            yield Group(centre, machines, "wrong")


def _same_step(entries: Sequence[Entry]) -> Iterator[Group]:
    seen = set()
    for entry in entries:
        if len(set(entry.steps.values())) == len(entry.steps):
            continue
        for machines in _by((step, name) for name, step in entry.steps.items()).values():
            if len(machines) > 1 and frozenset(machines) not in seen:
                seen.add(frozenset(machines))
                why = phrase("{order:quoted} has one step on {names}.", order=entry.name, names=_listed(machines))
                in_one_row = len({entry.rows[name] for name in machines}) == 1
                heading = entry.headings.get(machines[0], "")
                yield Group(heading, machines, "likely" if in_one_row else "unclear", why)


def _alike(entries: Sequence[Entry], names: Sequence[str]) -> Iterator[Group]:
    """Machines under one heading, or whose names differ only in a number."""
    headed = _by(dict.fromkeys((heading, name) for entry in entries for name, heading in entry.headings.items()))
    stems = {name: machine_words.stem(name) for name in names}
    keys = {fold(stem) for stem in stems.values()} - {""}
    numbered = _by((fold(name) if fold(name) in keys else fold(stem), name) for name, stem in stems.items())
    for heading, machines in [*headed.items(), *(("", group) for key, group in numbered.items() if key)]:
        if len(machines) < 2:
            continue
        pattern, stem = _pattern(entries, machines), stems[machines[-1]]
        is_plain = not heading and not any(map(str.isdigit, stem)) and _names_any_machine(machines[-1], stem)
        if pattern == "one" and len(entries) >= (ORDERS_FOR_A_PATTERN if is_plain else 1):
            why = phrase("No order has a time on more than one of {names}.", names=_listed(machines))
            yield Group(heading, machines, "unclear", why)
        elif pattern == "several" and not is_plain:
            why = phrase("{names} look like machines of one kind.", names=_listed(machines))
            yield Group(heading, machines, "unclear" if _is_a_choice(entries, machines) else "unlikely", why)


def _names_any_machine(name: str, stem: str) -> bool:
    """M2 and 'Station 2' say nothing of the kind of work."""
    return header_meaning.kind_of(name) == "machine" or (len(stem) == 1 and stem.isascii())


def _pattern(entries: Sequence[Entry], machines: Sequence[str]) -> str:
    """What the orders have among these machines: a time on 'one' at most, or on several.

    That is 'one step' or 'several steps' if the table names the steps, and else 'several'.
    """
    found = set()
    for entry in entries:
        used = [name for name in machines if entry.uses(name)]
        if len(used) > 1:
            steps = {entry.steps.get(name) for name in used}
            found.add("several" if None in steps else "one step" if len(steps) == 1 else "several steps")
        if "several steps" in found or (found and not entry.rows):  # No later order can change that.
            break
    return next((pattern for pattern in ("several steps", "several", "one step") if pattern in found), "one")


def _is_a_choice(entries: Sequence[Entry], machines: Sequence[str]) -> bool:
    """No order gets a second coat without a first, and only alternatives are ruled out with 'no'.

    Rows without steps give no such clue.
    """
    for entry in entries:
        used = [entry.uses(name) for name in machines]
        values = (value for name in machines for value, _ in entry.times.get(name, ()))
        if entry.rows or used != sorted(used, reverse=True) or NOT_ALLOWED in values:
            return True
    return False


def _question(groups: Sequence[Group], table: Understood) -> Question:
    first = groups[0]
    text = message("which_machines", "{why} Are they alternatives, or separate steps?", why=first.why)
    if others := dict.fromkeys(name for group in groups for name in group.machines if name not in first.machines):
        text = message(
            "which_machines",
            "{why} Are they alternatives, or separate steps? The answer also holds for {names}.",
            why=first.why,
            names=_listed(others),
        )
    return Question(text, "machines", MACHINE_ANSWERS, table.grid.sheet.source)


def _merged(groups: Sequence[Group], names: Sequence[str]) -> dict[str, str]:
    """Groups that share a machine become one stage, named after the first of them that has a name."""
    merged: list[Group] = []
    for group in groups:
        touching = [*(other for other in merged if not set(other.machines).isdisjoint(group.machines)), group]
        machines = list(dict.fromkeys(name for each in touching for name in each.machines))
        named = next((each for each in touching if each.name), group)
        merged = [*(other for other in merged if other not in touching), named._replace(machines=machines)]
    stages: dict[str, str] = {}
    for group in merged:
        name = _stage_name(group, names)
        while name in stages.values():
            name += " (stage)"
        stages |= dict.fromkeys(group.machines, name)
    return stages


def _stage_name(group: Group, names: Sequence[str]) -> str:
    """A column with the stage's name holds the time on any of its machines, so no machine's column may have it."""
    if group.verdict == "certain":
        return group.name
    stems = {machine_words.stem(name) or name for name in group.machines}
    common = min(stems) if len(set(map(fold, stems))) == 1 and len(min(stems)) > 1 else " / ".join(group.machines)
    name = machine_words.usable(group.name or common)
    # Beside 'Furnace 1', 'Furnace' is the stage. Beside 'Furnace 2' alone, it is the first furnace.
    has_first = any(fold(other.removeprefix(name)) in ("1", "01", "a") for other in group.machines)
    is_taken = name in names and (not has_first if name in group.machines else not group.name)
    return f"{name} (stage)" if is_taken else name


def _by(pairs: Iterable[tuple[str, str]]) -> Mapping[str, list[str]]:
    groups = defaultdict(list)
    for key, name in pairs:
        groups[key].append(name)
    return groups


def _listed(names: Iterable[str]) -> Message:
    return name_some(map(in_quotes, names))
