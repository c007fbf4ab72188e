"""The list of what is still made up. Each item has its input beside it, and leaves once it is given or confirmed."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from pfsoas.draft import made_up
from pfsoas.draft.to_case import defaults
from pfsoas.errors import InputError
from pfsoas.language import Message, _, name_some, phrase
from pfsoas.ui.inputs import for_all_orders, plant_tools, tariff_tools
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

TITLE_WIDTH, KW_WIDTH = 230, 120


def show(work: Workspace) -> None:
    with st.container():
        if not (kinds := made_up.kinds_in(work.draft, work.checked.case)):
            return
        with st.container(border=True, gap="xsmall", key="made-up"):
            title, why = _("Still made up"), _("You can plan now, but enter these before you rely on the plan.")
            st.markdown(f":orange[:material/edit_note: **{title}**] &nbsp; :gray[{why}]")
            for kind in kinds:
                name, meanwhile, draw_input = ITEMS[kind]
                with st.container(horizontal=True, wrap=False, vertical_alignment="bottom", key=f"made-up-{kind}"):
                    st.markdown(f"**{name}**  \n:gray[:small[{meanwhile}]]", width=TITLE_WIDTH)
                    with st.container(horizontal=True, vertical_alignment="bottom"):
                        draw_input(work)


def _power(work: Workspace) -> None:
    """Text boxes, since Streamlit's number boxes silently drop a decimal comma."""
    with st.form("kW not entered yet", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kw = {
                name: st.text_input(alerts.inline(name), key=f"kW of {name}", placeholder=_("kW"), width=KW_WIDTH)
                for name in defaults.machines_of(work.draft).column("machine")
                if name
            }
            hint = _("The average while it works. Power while it waits counts as 0, unless the Plant page has it.")
            is_sent = st.form_submit_button(_("Use this power"), help=hint)
        if is_sent:
            try:
                work.change(made_up.with_power(work.draft, kw))
                st.rerun()
            except InputError as error:
                alerts.error(_("Nothing was changed"), error.faults)


def _hours(work: Workspace) -> None:
    plant_tools.pattern_buttons(work)
    _confirm(work, "hours", _("We work around the clock"))


def _pausing(work: Workspace) -> None:
    names = made_up.taken_to_pause(work.draft, work.checked.case)
    question = _("{names}: some operations take longer than a shift. Can they pause overnight?", names=name_some(names))
    row = st.container(horizontal=True, vertical_alignment="center")
    row.text(question)
    for label, flag in ((_("Yes"), "yes"), (_("No"), "no")):
        if row.button(label, f"can pause {flag}"):
            machines = defaults.machines_of(work.draft).with_cells("machine", "can_pause", dict.fromkeys(names, flag))
            work.change(work.draft.with_table("machines", machines))
            st.rerun()


def _dates(work: Workspace) -> None:
    for_all_orders.form(work, "dates", ["due"], in_a_row=True)
    _confirm(work, "dates", _("These orders have no due dates"))


def _revenues(work: Workspace) -> None:
    for_all_orders.form(work, "revenues", ["revenue"], in_a_row=True)
    _confirm(work, "revenues", _("Make every order, whatever it earns"))


def _confirm(work: Workspace, kind: str, label: str) -> None:
    if st.button(label, f"confirm {kind}", icon=":material/check:"):
        work.change(made_up.confirming(work.draft, kind))
        st.rerun()


ITEMS: dict[str, tuple[Message, Message, Callable[[Workspace], None]]] = {
    "power": (phrase("Machine power (kW)"), phrase("For now: {kw} kW each", kw=defaults.RUNNING_KW), _power),
    "hours": (phrase("Working hours"), phrase("For now: day and night, every day"), _hours),
    "pausing": (phrase("Pausing"), phrase("For now: work resumes in the next shift"), _pausing),
    "tariff": (
        phrase("Electricity prices"),
        phrase("For now: {price:.2f} a kWh at all hours", price=defaults.PRICE),
        tariff_tools.sources,
    ),
    "dates": (phrase("Due dates"), phrase("For now: when all the work can be done"), _dates),
    "revenues": (phrase("Revenues"), phrase("For now: none, so only costs count"), _revenues),
}
