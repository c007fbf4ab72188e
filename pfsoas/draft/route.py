"""The stages and machines that a draft names, and the columns in which its orders give their hours."""

from __future__ import annotations

from pfsoas.draft.column_kinds import Column, Kind
from pfsoas.draft.tables import ORDER_FIELDS, Draft
from pfsoas.language import phrase


def is_usable(name: str) -> bool:
    """Whether a column of hours can have this name."""
    return bool(name) and name.lower() not in ORDER_FIELDS


def stage_of(draft: Draft) -> dict[str, str]:
    """Each machine's stage, in the order of the table. A machine without one is a stage of its own name."""
    table = draft.table("machines")
    found: dict[str, str] = {}
    for machine, stage in zip(table.column("machine"), table.column("stage"), strict=True):
        if is_usable(machine):
            found.setdefault(machine, stage if is_usable(stage) else machine)
    return found


def stages(draft: Draft) -> dict[str, list[str]]:
    """Each stage's machines. The route follows the first machine of each stage."""
    found: dict[str, list[str]] = {}
    for machine, stage in stage_of(draft).items():
        found.setdefault(stage, []).append(machine)
    return found


def hour_columns(draft: Draft) -> dict[str, Column]:
    """Every column of hours that the orders may have, by name: each stage's, and then its machines' own.

    The stages' are `common`. A machine that is named after a stage has no column of its own.
    """
    route, unit, own_unit = stages(draft), phrase("h"), phrase("h, or no")
    columns = {}
    for stage, machines in route.items():
        hint = phrase("Hours on this machine, or a time such as 1:30 or 90 min. Empty or 0 skips it.")
        if machines != [stage]:
            hint = phrase("Hours in this stage at speed 1, or a time such as 1:30 or 90 min. Empty or 0 skips it.")
        columns[stage] = Column(stage, Kind.HOURS, stage, hint, unit=unit, common=True)
        own = phrase(
            "Write no if the order cannot use this machine, or its own hours there. "
            "Empty: its hours for {stage}, over the machine's speed.",
            stage=stage,
        )
        columns |= {name: Column(name, Kind.HOURS, name, own, unit=own_unit) for name in machines if name not in route}
    return columns
