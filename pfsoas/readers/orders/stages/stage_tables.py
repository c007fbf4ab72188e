"""Gives each stage its machines, and writes them as the clean form's machines table and columns of hours."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice

from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_values import NOT_ALLOWED, Value
from pfsoas.readers.orders.headers import machine_words
from pfsoas.readers.orders.stages.machine_facts import MachineFacts


@dataclass(frozen=True)
class Stage:
    """`machines` gives each machine the name that the files know it by: 'Lathe' for 'Lathe 2' of three lathes."""

    name: str
    machines: dict[str, str]
    speeds: dict[str, float]

    @property
    def own_columns(self) -> list[str]:
        return [machine for machine in self.machines if machine != self.name]

    def cells(self, hours: Mapping[str, Value], any_machine: bool) -> list[Value]:
        """An order's cell for the stage, then for `own_columns`. With `any_machine` it may use those without a time."""
        shared = hours.get(self.name)
        own = {m: None if self.machines[m] == self.name else hours.get(self.machines[m]) for m in self.own_columns}
        timed = {machine: value for machine, value in own.items() if value and value != NOT_ALLOWED}
        if shared or not timed:
            return [shared, *(timed.get(m, NOT_ALLOWED) if shared and v is not None else None for m, v in own.items())]
        at_usual_speed = {m: value * self.speeds[m] for m, value in timed.items() if isinstance(value, float)}
        is_uniform = len(at_usual_speed) == len(self.machines) and len(set(at_usual_speed.values())) == 1
        if at_usual_speed and (any_machine or is_uniform):
            shared = max(at_usual_speed.values())
            return [shared, *(None if at_usual_speed.get(m) == shared else value or None for m, value in own.items())]
        return [None, *(timed.get(machine, NOT_ALLOWED) for machine in own)]


def stages_in(route: Sequence[str], stage_of: Mapping[str, str], facts: MachineFacts) -> list[Stage]:
    taken = {*stage_of, *stage_of.values()}
    stages = []
    for name in route:
        members = [m for m in dict.fromkeys((*facts.listed, *stage_of)) if stage_of.get(m) == name]
        members = [m for m in members if m != name or facts.value(m, "stage") or len(members) == 1]
        machines = dict(_machines(name, members, facts, taken))
        speeds = {machine: float(facts.value(known, "speed") or 1) for machine, known in machines.items()}
        stages.append(Stage(name, machines, speeds))
    return stages


def _machines(stage: str, members: list[str], facts: MachineFacts, taken: set[str]) -> Iterator[tuple[str, str]]:
    counts = {name: int(facts.value(name, "machine_count") or 1) for name in members}
    # The rows of 'Lathe 1' and 'Lathe 2' may each repeat that their work centre has 2.
    are_numbered = all(map(machine_words.stem, members))
    if facts.is_complete or (are_numbered and set(counts.values()) == {len(members)}):
        counts = dict.fromkeys(members, 1)
    for name, number in counts.items():
        yield from ((new, name) for new in (_numbered(name, number, taken) if number > 1 else [name]))
    spot = facts.said["machine_count"].get(stage)
    if spot and (stage not in members or facts.is_complete):
        more = int(spot.text) - sum(counts.values())
        if more < 0 or (more and facts.is_complete):
            problem = message(
                "count_differs",
                "The number of machines in {stage:quoted} is {cell} here, but it has {names}.",
                stage=stage,
                cell=spot.text,
                names=name_some(members),
            )
            facts.faults.append(spot.fault(problem, phrase("Correct the number, or the machines.")))
        yield from ((new, stage) for new in _numbered(stage, max(0, more), taken))


def _numbered(name: str, number: int, taken: set[str]) -> list[str]:
    numbered = (f"{name}{'-' if name[-1].isdigit() else ' '}{at}" for at in count(1))
    names = list(islice((new for new in numbered if new not in taken), number))
    taken.update(names)
    return names


def machines_table(stages: Sequence[Stage], facts: MachineFacts) -> Table:
    """With only the columns that the files gave. A machine has its stage's data, unless it has its own."""
    rows = [
        {role: facts.value(known, role) or facts.value(stage.name, role) for role in COLUMNS["machines"]}
        | {"machine": machine, "stage": "" if list(stage.machines) == [stage.name] else stage.name}
        for stage in stages
        for machine, known in stage.machines.items()
    ]
    columns = [name for name in COLUMNS["machines"] if name == "machine" or any(row[name] for row in rows)]
    spots = [facts.listed.get(known) for stage in stages for known in stage.machines.values()]
    table = tuple(tuple(row[name] for name in columns) for row in rows)
    if len(files := {spot.file if spot else "" for spot in spots}) == 1 and all(files):
        return Table(tuple(columns), table, files.pop(), tuple(spot.row for spot in spots if spot and spot.row))
    return Table(tuple(columns), table)


def stage_notes(stages: Sequence[Stage], names: Sequence[str], facts: MachineFacts) -> Iterator[Message]:
    """`names` are those under which the table gives its times."""
    for stage in stages:
        if len(stage.machines) == 1:
            continue
        about = {"stage": stage.name, "names": name_some(stage.machines, 12)}
        if stage.name in names:
            yield message("stage_read", "{stage:quoted} has the machines {names}, and an order uses one.", **about)
        elif facts.parser.hints.machines == "interchangeable":
            yield message(
                "stage_read",
                "{names} form the stage {stage:quoted}, and an order uses any one. "
                "Where it has no time of its own, its longest time on the others is taken.",
                **about,
            )
        else:
            yield message(
                "stage_of_named_machines",
                "{names} form the stage {stage:quoted}, and an order uses one of those that have a time for it.",
                **about,
            )
    if paced := [stage for stage in stages if set(stage.speeds.values()) != {1}]:
        if divided := [stage.name for stage in paced if stage.name in names]:
            yield message(
                "speeds_applied", "the times for {names} are divided by the machine's speed.", names=name_some(divided)
            )
        if own := [known for stage in paced for known in stage.machines.values() if stage.name != known in names]:
            yield message(
                "speeds_not_applied",
                "the times for {names} are taken as their own, and not divided by their speed.",
                names=name_some(dict.fromkeys(own)),
            )
    used = {name for stage in stages for name in (stage.name, *stage.machines.values())}
    if not facts.is_complete and (idle := [name for name in facts.listed if name not in used]):
        yield message(
            "listed_without_times", "these listed machines have no times, and are left out: {names}.",
            names=name_some(idle, 12),
        )  # fmt: skip
