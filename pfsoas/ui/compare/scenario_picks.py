"""Keeps track of which scenarios a browser tab compares, and draws the boxes that choose them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st
from babel.dates import format_date

from pfsoas.errors import InputError
from pfsoas.language import Text, _, phrase
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.report.comparison.compared_scenario import MOST, Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.scenarios.store import Store
from pfsoas.ui.compare.what_if_batch import Batch
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror

AT_HAND = 0  # No saved scenario has this id.
AT_HAND_NAME = phrase("The current plan")


class Picked(NamedTuple):
    """A chosen scenario with its plan. The names of its variations begin with `stem`."""

    name: str
    stem: str
    planned: Planned
    warnings: list[Text]


@dataclass
class Picks:
    """The ids of the chosen scenarios. `taken` counts the batch's outcomes that `take_outcomes` has seen.

    `at_hand` is the workspace's plan when they were chosen. A new plan resets the choice.
    """

    base: int | None = None
    others: list[int] = field(default_factory=list)
    batch: Batch = field(default_factory=lambda: Batch(Store()))
    taken: int = 0
    at_hand: Planned | None = None
    settings: dict[str, object] = field(default_factory=dict)
    _loaded: dict[tuple[int, str], Scenario] = field(default_factory=dict)
    _comparison: Comparison | None = None

    def set_base(self, id: int) -> None:
        """A scenario that was already being compared trades places with the base."""
        if id in self.others and self.base is not None:
            self.others = [self.base if other == id else other for other in self.others]
        self.base = id

    def take_outcomes(self) -> None:
        """New variations of the base join the comparison, and push out the oldest picks."""
        fresh = self.batch.outcomes[self.taken :]
        self.taken += len(fresh)
        self.others = [*self.others, *(new.saved for new in fresh if new.saved and new.job.base_id == self.base)]

    def clear_outcomes(self) -> None:
        if not self.batch.waiting and self.taken == len(self.batch.outcomes):
            self.batch, self.taken = Batch(Store()), 0

    def load(self, entry: Entry) -> Scenario:
        key = entry.id, entry.checksum
        scenario = self._loaded.pop(key, None) or Store().load(entry.id)
        self._loaded = dict([*self._loaded.items(), (key, scenario)][-2 * MOST :])
        return scenario

    def comparison(self, picked: list[Picked]) -> Comparison:
        known = self._comparison.scenarios if self._comparison else []
        if not self._comparison or [(s.name, id(s.result)) for s in known] != [
            (each.name, id(each.planned.result)) for each in picked
        ]:
            self._comparison = Comparison([Compared(p.name, p.planned.result, p.planned.options) for p in picked])
        return self._comparison


def picks_of(work: Workspace) -> Picks:
    if "compare" not in work.extras:
        work.extras["compare"] = Picks()
    return work.extras["compare"]


def saved_entries() -> dict[int, Entry]:
    try:
        return {entry.id: entry for entry in Store().entries()}
    except InputError as error:
        alerts.error(_("The saved scenarios cannot be read"), error.faults)
        return {}


def choose(work: Workspace, picks: Picks, entries: dict[int, Entry]) -> list[Picked]:
    """Draws the boxes, and gives the base and the others. Gives nothing if the base cannot be read."""
    names = {id: entry.name for id, entry in entries.items() if entry.summary.net_revenue is not None}
    own = work.saved.id if work.saved and work.saved.id in names else None
    if own and work.is_saved and work.saved and work.saved.checksum == entries[own].checksum:
        picks.base = own if picks.base == AT_HAND else picks.base
        picks.others = [own if id == AT_HAND else id for id in picks.others]
    elif work.planned:
        names = {AT_HAND: str(AT_HAND_NAME)} | names
    if picks.at_hand is not work.planned:
        picks.at_hand, picks.base, picks.others = work.planned, None, []
    if not names:
        picks.base = None
        return []
    if picks.base not in names:
        kept = [id for id in picks.others if id in names]
        picks.base, *picks.others = kept or _first_picks(picks, entries, list(names), own)
    base = picks.base
    picks.others = [id for id in dict.fromkeys(picks.others) if id in names and id != base][-(MOST - 1) :]
    left, right = st.columns([1, 3])
    hint = _(
        "Differences are counted from this one, and variations start from it. Only scenarios with a plan are listed."
    )
    left.selectbox(_("Base"), names, format_func=names.__getitem__, help=hint, **mirror("base", base, picks.set_base))
    right.multiselect(
        _("Compare with"),
        [id for id in names if id != base],
        format_func=names.__getitem__,
        max_selections=MOST - 1,
        placeholder=_("Choose up to three, or make a variation below"),
        **_others_box(picks),
    )
    picked = [_picked(work, picks, entries.get(id)) for id in (base, *picks.others)]
    return [each for each in picked if each] if picked[0] else []


def _others_box(picks: Picks) -> dict[str, Any]:
    """The multiselect's arguments. It gets a new key when code changes the picks, or a late poll would undo that."""
    state = st.session_state
    if state.get("others shown") != picks.others:
        state["others box"], state["others shown"] = state.get("others box", 0) + 1, picks.others
    box = state["others box"]

    def store() -> None:
        if box == state["others box"] and picks.others == state["others shown"]:
            picks.others = state["others shown"] = list(state[f"others {box}"])

    return {"key": f"others {box}", "default": picks.others, "on_change": store}


def _first_picks(picks: Picks, entries: dict[int, Entry], ids: list[int], own: int | None) -> list[int]:
    """The default choice, base first. Of two, the older is the base. `own` is the scenario that is open."""
    if AT_HAND in ids:
        return [own, AT_HAND] if own else [AT_HAND]
    if (not own or own in ids[:2]) and _belong_together(picks, [entries[id] for id in ids[:2]]):
        return ids[1::-1]
    return [own or ids[0]]


def _belong_together(picks: Picks, entries: list[Entry]) -> bool:
    """Whether they have the same stages and start. Last week's plan should not become the default base."""
    try:
        cases = [planned.case for entry in entries if (planned := picks.load(entry).planned)]
    except InputError:
        return False
    return len({(case.clock.origin, *(stage.name for stage in case.stages)) for case in cases}) == 1


def _picked(work: Workspace, picks: Picks, entry: Entry | None) -> Picked | None:
    edited = phrase("its inputs were edited after it was planned. It is compared as it was planned.")
    if not entry:
        if not (planned := work.planned):
            return None
        start = planned.case.clock.local(0)
        stale = "inputs" in work.changed_since(planned)
        stem = _("Plan of {day} {month}", day=start.day, month=format_date(start, "MMM", LANGUAGE.get()))
        return Picked(str(AT_HAND_NAME), stem, planned, [edited] * stale)
    try:
        scenario = picks.load(entry)
    except InputError as error:
        alerts.error(_("A scenario cannot be compared"), error.faults)
        return None
    if not scenario.planned:
        no_plan = _("{name} has no plan.", name=entry.name)
        alerts.error(_("A scenario cannot be compared"), [no_plan, *scenario.warnings])
        return None
    return Picked(entry.name, entry.name, scenario.planned, [*scenario.warnings, *[edited] * scenario.is_out_of_date])
