"""Which inputs of a draft are made up: neither given nor confirmed to be right as they are."""

from __future__ import annotations

from collections.abc import Mapping

from pfsoas.draft.cell_parsers import BadCell
from pfsoas.draft.columns import MACHINES
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.defaults import gaps_in, machines_of
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.model.case import Case

SETTING = "confirmed_defaults"
NAMES = {
    "power": phrase("machine power"),
    "hours": phrase("working hours"),
    "pausing": phrase("pausing"),
    "tariff": phrase("electricity prices"),
    "dates": phrase("due dates"),
    "revenues": phrase("revenues"),
}
# A plant may really work around the clock, or plan without dates or revenues. Default power and prices are never right.
CONFIRMABLE = ("hours", "dates", "revenues")


def kinds_in(draft: Draft, case: Case | None) -> list[str]:
    """Keys of NAMES. Empty while there are no orders. `case` is the draft's, if it has no faults."""
    if draft.table("orders").is_empty:
        return []
    gaps = gaps_in(draft)
    lacks = {
        "power": "power" in gaps,
        "hours": draft.table("shifts").is_empty,
        "pausing": bool(taken_to_pause(draft, case)),
        "tariff": "tariff" in gaps,
        "dates": {"due", "deadline"} <= gaps,
        "revenues": "revenue" in gaps,
    }
    return [kind for kind in NAMES if lacks[kind] and kind not in _confirmed(draft)]


def taken_to_pause(draft: Draft, case: Case | None) -> list[str]:
    """The machines that pause at closing time only by default, as their work would fit no shift otherwise."""
    said = {name.strip() for name, flag in draft.table("machines").cells("machine", "can_pause") if flag.strip()}
    return [each.name for each in case.machines if each.can_pause and each.name not in said] if case else []


def with_power(draft: Draft, kw: Mapping[str, str]) -> Draft:
    """Gives each machine its running power, by name. Raises InputError unless all of them have a number."""
    faults, kw = [], {name.strip(): text.strip() for name, text in kw.items()}
    if empty := [name for name, text in kw.items() if not text]:
        problem = message("power_left_out", "No power is given for {names}.", names=name_some(empty))
        faults.append(Fault(problem, phrase("Enter each machine's kW, or 0 if it draws none.")))
    for name in (name for name in kw if name not in empty):
        try:
            MACHINES.columns["running_kw"].parse(kw[name])
        except BadCell as error:
            problem = message("bad_power", "{machine}: {problem}", machine=name, problem=error.problem)
            faults.append(Fault(problem, error.remedy))
    if faults:
        raise InputError(faults)
    return draft.with_table("machines", machines_of(draft).with_cells("machine", "running_kw", kw))


def confirming(draft: Draft, kind: str) -> Draft:
    """Records that the default for one of CONFIRMABLE is right. No plan depends on that."""
    kinds = {*_confirmed(draft), kind}
    return draft.with_settings(**{SETTING: " ".join(each for each in CONFIRMABLE if each in kinds)})


def _confirmed(draft: Draft) -> set[str]:
    return set(draft.settings.get(SETTING, "").lower().replace(",", " ").split()) & set(CONFIRMABLE)
