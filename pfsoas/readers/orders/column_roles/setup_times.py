"""Finds the machine to which each column of set-up times belongs, so that set-up and run add up."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.currencies import currency_in
from pfsoas.draft.text_matching import fold
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import is_about, parts_of

MOST_SETUPS = 300
# 'Säge' and 'Sägen' are one machine, and so are 'Cut' and 'Cutting'.
ENDING = re.compile(r"(?<=[a-z]{3})(?:en?|(?<=(\w))\1?ing)$")


def find_preparations(table: Understood) -> None:
    """'Saw prep' is a set-up beside 'Saw run'. 'Surface prep' alone is a step of the work."""
    numeric = [use for use in table.uses if use.column.is_numeric]
    prepared = [use for use in numeric if "preparation" in use.parts.marks and use.role in ("", "time")]
    groups = {use.column.group for use in (*prepared, *table.having("setup")) if not parts_of(use.column.header).key}
    for use in numeric:  # 'Operation' or 'Per piece', beside 'Set-up' under a machine's name
        if use.role in ("step", "product") and use.column.group in groups - {""}:
            use.take("")
    others = [use for use in numeric if use.role in ("", "time") and use not in prepared]
    for use in prepared[:MOST_SETUPS]:
        owner = _by_name(use, others)
        if owner and "prep" in fold(use.column.header).split() and "run" not in owner.parts.marks:
            text = message(
                "setup_or_machine", "Is {name:quoted} a set-up time, or a machine of its own?", name=use.name
            )
            table.ask_role(use, text, "setup", "machine")
        if owner or (not use.parts.key and any(not other.parts.key for other in others)):
            use.take("setup")


def attach_setups(table: Understood) -> None:
    """Sets `part_of` for each set-up time. One whose machine is unknown is not used."""
    for use in table.having("setup"):
        if not use.column.is_numeric or currency_in(use.column.header) or "%" in use.column.header:
            use.take("ignore")
    for use in table.having("setup")[MOST_SETUPS:]:
        use.take("ignore")
    setups, times = table.having("setup"), table.having("machine", "time")
    if table.layout == "operations":
        owners = {use: times[0] for use in setups if times and (use.told or _is_bare(use))}
    else:
        owners = {use: owner for use in setups if (owner := _by_name(use, times))}
        owners |= _by_place([use for use in setups if use not in owners and (use.told or not use.parts.key)], times)
    taken: dict[tuple[Use, bool], Use] = {}
    for use in sorted(owners, key=lambda use: not use.told):
        first = taken.setdefault((owners[use], "teardown" in use.parts.marks), use)
        if not use.told and _includes_setup(owners[use]):
            use.take("ignore", phrase("{name:quoted} includes it", name=owners[use].name))
        elif first is use or use.told:
            use.part_of = owners[use]
        else:
            use.take("ignore", phrase("{name:quoted} is used instead", name=first.name))
    lost = [use for use in setups if use not in owners]
    for use in lost:
        use.take("ignore", phrase("a set-up time, but of no one machine"))
    if times and (unplaced := [u for u in lost if u.told or _is_time(u)]):
        note = message(
            "doubtful_setup",
            "no machine's time includes {names}. To add a set-up time, name its machine in the header, "
            "as in 'Saw set-up'.",
            names=name_some(in_quotes(use.name) for use in unplaced),
        )
        table.grid = table.grid.noting(note)
    if added := [use for use in setups if use.part_of]:
        _warn_of_setups_alone(table, added)
        pairs = (phrase("{name:quoted} to {time:quoted}", name=u.name, time=owners[u].name) for u in added)
        note = message(
            "setups_added", "set-up times are added once for each order: {pairs}.", pairs=name_some(pairs, 6)
        )
        table.grid = table.grid.noting(note)


def _warn_of_setups_alone(table: Understood, setups: Sequence[Use]) -> None:
    """A set-up time that was filled down may keep an order on a machine that it was meant to skip."""
    for use in setups:
        pairs = enumerate(zip(use.column.cells, use.part_of.column.cells if use.part_of else (), strict=True))
        if rows := [at for at, (setup, run) in pairs if re.search("[1-9]", setup) and not re.search("[1-9]", run)]:
            note = message(
                "doubtful_setup_alone",
                "{name:quoted} has a time where the run has none, in {places}. It is planned all the same: "
                "empty it if the machine is not needed.",
                name=use.name,
                places=name_some(map(table.grid.place_of, rows)),
            )
            table.grid = table.grid.noting(note)


def _is_bare(use: Use) -> bool:
    """Whether it is just 'Set-up' or 'Machine set-up'."""
    subject = parts_of(use.column.header).subject
    return not subject or header_meaning.exact_meaning(subject) in ("machine_name", "step")


def _includes_setup(time: Use) -> bool:
    """A 'Total time' does, but a 'Total run time' is only that of all pieces."""
    is_total = bool(header_meaning.TOTAL.search(fold(time.column.header)))
    return "inclusive" in time.parts.marks or (is_total and "run" not in time.parts.marks)


def _is_time(use: Use) -> bool:
    """Unlike 'Setup cost' or 'Setup no.'."""
    return not use.parts.key or header_meaning.mentions_time(use.column.title) or header_meaning.is_machine(use.name)


def _by_name(setup: Use, times: Sequence[Use]) -> Use | None:
    key, own = setup.parts.key, parts_of(setup.column.header).key
    for found in (
        [use for use in times if key and use.parts.key == key],
        [use for use in times if own and parts_of(use.column.header).key == own],
        [use for use in times if _same_stem(key, use.parts.key)],
        [use for use in times if key and is_about(use.parts, setup.parts)],
    ):
        if len(found) == 1:
            return found[0]
    return None


def _same_stem(first: str, second: str) -> bool:
    if first.isdigit():  # 'Setup 2' beside M2
        return second.lstrip("abcdefghijklmnopqrstuvwxyz") == first
    return bool(first) and (ENDING.sub("", first) == ENDING.sub("", second) or f"{first}ing" == second)


def _by_place(setups: Sequence[Use], times: Sequence[Use]) -> dict[Use, Use]:
    """Columns called just 'Setup' belong to their neighbours, if all stand before a machine or all behind one."""
    if len(times) == 1:
        return dict.fromkeys(setups, times[0])
    row = sorted((*setups, *times), key=lambda use: use.column.at)
    ways = [
        {use: row[at + step] for at, use in enumerate(row) if use in setups and 0 <= at + step < len(row)}
        for step in ((1, -1) if len(setups) > 1 or any(use.told for use in setups) else ())
    ]
    fitting = [way for way in ways if len(way) == len(setups) and all(owner in times for owner in way.values())]
    return fitting[0] if len(fitting) == 1 else {}


def shared_names(table: Understood) -> dict[Use, str]:
    """'Saw' for the machine under 'Saw run', if that header only tells it from 'Saw set-up' or 'Saw actual'."""
    machines = [] if table.is_clean else table.having("machine")
    others = {use.parts.key for use in table.having("setup", "ignore") if use.parts.marks}
    counts = Counter(use.parts.key for use in machines)
    by_setup = {
        use.part_of: use.parts.subject
        for use in table.having("setup")
        if use.part_of in machines and use.part_of and is_about(use.part_of.parts, use.parts)
    }
    return by_setup | {
        use: parts_of(use.column.header).subject or use.parts.subject
        for use in machines
        if use.parts.key and use.parts.key in others and counts[use.parts.key] == 1
    }
