"""Beside the checklist: what stops the plan, and all that the next plan will rest on."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from pfsoas.draft.columns import RUNNING_TABLES
from pfsoas.draft.fault_places import as_on_screen
from pfsoas.draft.morning import frozen, order_list
from pfsoas.draft.morning.checklist import Status
from pfsoas.draft.morning.entries import Breakdown, Correction
from pfsoas.draft.morning.rows import rows_in
from pfsoas.draft.morning.today import Today
from pfsoas.language import Message, Text, _, counted, name_some, phrase
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.replan import morning_state, progress_upload
from pfsoas.ui.replan.morning_state import Morning
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions
from pfsoas.ui.widgets import alerts


def show(work: Workspace, morning: Morning) -> None:
    today = morning.today
    faults(work, today)
    _breakdowns(work, morning)
    _missing_orders(work, today)
    _unreported(work, today)
    notes = frozen.notes_in(today.draft) if today.draft else []
    freed = [note for note in notes if isinstance(note, Message) and note.code == frozen.FREED]
    title = counted("{count} frozen operation cannot stay", "{count:,} frozen operations cannot stay", len(freed))
    alerts.warning(title, freed)
    rest = (note for note in notes if note not in freed)
    alerts.info(_("For the new plan"), [*_new_orders(work, today), *today.happened.notes, *today.notes, *rest])
    if today.draft and (states := [text for row in rows_in(today.draft.table("machines")) if (text := _state(row))]):
        with st.expander(_("How the machines stand")):
            st.text("\n".join(states))


def faults(work: Workspace, today: Today) -> None:
    wrong = [each.shown() for each in today.happened.faults]
    alerts.error(counted("{count} entry cannot be true", "{count:,} entries cannot be true", len(wrong)), wrong)
    if (today.faults or work.checked.has_unread_cells) and not page_frame.faults_by_page(work, but="replan"):
        found = today.faults or work.checked.faults_in(*RUNNING_TABLES)
        alerts.error(_("There is no plan to make yet"), as_on_screen(found, work.draft))
    if pins := today.lost_pins:
        with st.container(border=True):
            alerts.lines("red", "error", _("Pins of yours can no longer be kept"), list(dict.fromkeys(pins.values())))
            st.button(_("Free these pins"), on_click=lambda: work.change(frozen.unpinned(work.draft, pins)))


def _breakdowns(work: Workspace, morning: Morning) -> None:
    def remove(stop: Breakdown) -> None:
        others = tuple(each for each in work.morning.breakdowns if each != stop)
        morning_state.enter(work, replace(work.morning, breakdowns=others))

    for stop in work.morning.breakdowns:
        until = morning.clock.seconds(stop.until)
        said = {"machine": stop.machine or phrase("The whole plant"), "until": morning.clock.local(until)}
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            if until > morning.at:
                st.text(_("{machine} is down until {until}.", **said), width="stretch")
            else:
                st.text(_("{machine} was down until {until}, which is over.", **said), width="stretch")
            st.button(_("Remove"), f"stop of {stop.machine}", type="tertiary", on_click=remove, args=(stop,))


def _missing_orders(work: Workspace, today: Today) -> None:
    """An order that is done by now is rightly missing from today's list."""
    match = work.extras.get(upload_actions.MATCH)
    if match and "orders" in work.kept:
        navigation.link("orders", _("Check how your list was read"))
    unfinished = {order for (order, _stage), fact in today.happened.facts.items() if fact.status is not Status.DONE}
    if names := [name for name in match.kept if name in unfinished] if match else []:
        with st.container(border=True):
            why = _("They are promised, begun or pinned, so they are kept: {names}.", names=name_some(names, 30))
            alerts.lines("orange", "warning", _("Your list lacks orders that are not finished"), [why])
            st.button(_("Cancel them"), on_click=lambda: work.change(order_list.without_orders(work.draft, names)))


def _unreported(work: Workspace, today: Today) -> None:
    """After an upload of progress: the work that it neither reports nor implies."""
    if work.extras.get(progress_upload.REPORTED) is not work.confirmed or not work.morning.corrections:
        return
    furthest = {
        fact.planned.order: key for key, fact in today.happened.facts.items() if fact.is_said and fact.has_begun
    }
    silent = []
    for key, fact in today.happened.facts.items():
        if furthest.get(key[0]) == key:
            del furthest[key[0]]
        elif key[0] not in furthest and fact.has_begun and not fact.is_said and not fact.planned.was_running:
            silent.append(Correction(*key, Status.NOT_STARTED.name))
    if silent:
        with st.container(border=True):
            title = counted(
                "{count} operation is not in your file", "{count:,} operations are not in your file", len(silent)
            )
            alerts.lines("orange", "warning", title, [_("They stay ticked as planned.")])
            st.button(_("Mark them as not started"), on_click=morning_state.correct, args=(work, *silent))


def _new_orders(work: Workspace, today: Today) -> list[Text]:
    known = set(order_list.names_in(work.confirmed.draft)) if work.confirmed else set()
    new = [order.name for order in today.edited.orders if order.name not in known] if today.edited else []
    return [counted("New order: {names}.", "New orders: {names}.", len(new), names=name_some(new))] if new else []


def _state(machine: dict[str, str]) -> str:
    family = _("set up for {family}", family=machine["family"]) if "family" in machine else ""
    heat = {"yes": _("warm"), "no": _("cold")}.get(machine.get("warm", ""), "")
    state = tuple(filter(None, (family, heat)))
    return _("{machine}: {state}", machine=machine["machine"], state=state) if state else ""
