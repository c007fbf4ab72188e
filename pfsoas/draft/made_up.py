"""Which inputs of a draft are made up: neither given nor confirmed to be right as they are."""

from __future__ import annotations

from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.language import phrase

SETTING = "confirmed_defaults"
NAMES = {
    "power": phrase("machine power"),
    "hours": phrase("working hours"),
    "tariff": phrase("electricity prices"),
    "dates": phrase("due dates"),
    "revenues": phrase("revenues"),
}
# A plant may really work around the clock, or plan without dates or revenues. Default power and prices are never right.
CONFIRMABLE = ("hours", "dates", "revenues")


def kinds_in(draft: Draft) -> list[str]:
    """Keys of NAMES. Empty while there are no orders."""
    if draft.table("orders").is_empty:
        return []
    gaps = gaps_in(draft)
    lacks = {
        "power": "power" in gaps,
        "hours": draft.table("shifts").is_empty,
        "tariff": "tariff" in gaps,
        "dates": {"due", "deadline"} <= gaps,
        "revenues": "revenue" in gaps,
    }
    return [kind for kind in NAMES if lacks[kind] and kind not in _confirmed(draft)]


def confirming(draft: Draft, kind: str) -> Draft:
    """Records that the default for one of CONFIRMABLE is right. No plan depends on that."""
    kinds = {*_confirmed(draft), kind}
    return draft.with_settings(**{SETTING: " ".join(each for each in CONFIRMABLE if each in kinds)})


def _confirmed(draft: Draft) -> set[str]:
    return set(draft.settings.get(SETTING, "").lower().replace(",", " ").split()) & set(CONFIRMABLE)
