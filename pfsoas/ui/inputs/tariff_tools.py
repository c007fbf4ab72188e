"""The Tariff page's controls, and its warnings about the prices."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes import demand_sentences, edits, merge
from pfsoas.draft.columns import CASE_SETTINGS
from pfsoas.draft.price_coverage import Miss
from pfsoas.draft.tables import Draft
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.draft.to_case.tariff_table import currency_warning
from pfsoas.language import Text, _, sentences
from pfsoas.ui.inputs import fields
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_box
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.fold import fold
from pfsoas.uploads.stored_upload import Inputs


def sources(work: Workspace) -> None:
    """The three ways to a tariff, for a row of buttons."""
    with st.popover(_("Published tariffs"), icon=":material/menu_book:", key=f"presets {work.changes}"):
        _presets(work)
    with st.popover(_("One price"), icon=":material/trending_flat:", key=f"flat {work.changes}"):
        _flat_price(work)
    with upload_box.popover(_("Upload prices"), "upload_file"):
        label = _("Price files as you downloaded them, or any table of times and prices")
        upload_box.uploader(work, label, name="prices")
        st.caption(
            _("From ENTSO-E, SMARD, Nord Pool, Octopus, AEMO, PJM, OpenEI and more. Several files join into one.")
        )


def _presets(work: Workspace) -> None:
    with st.container(width=620):
        label, titles = _("Published tariff"), {name: str(each.title) for name, each in PRESETS.items()}
        zone = work.draft.settings.get("timezone")
        local = next((place for place, each in enumerate(PRESETS.values()) if each.timezone == zone), 0)
        preset = PRESETS[st.radio(label, titles, local, titles.get, key="preset", label_visibility="collapsed")]
        said: list[Text] = [
            _("In {currency}, from {source}.", currency=preset.currency, source=preset.source),
            *preset.warnings,
        ]
        if preset.timezone != zone:
            own = _("Its hours are those of {zone}.", zone=preset.timezone)
            said.append(sentences(own, _("They will be applied by the plant's clock, {zone}.", zone=zone)))
        st.markdown("\n".join(f"- {alerts.inline(text)}" for text in said))
        charge = _charge_on_bill(work, preset.currency)
        if st.button(_("Use this tariff"), type="primary"):
            draft = merge.with_preset(work.inputs.forgetting("tariff").draft, preset)
            _replace(work, demand_sentences.with_cells(draft, demand_sentences.CHARGE, 0, charge) if charge else draft)


def _charge_on_bill(work: Workspace, currency: str) -> dict[str, str]:
    """Asks for the demand charge, and gives the cells that the planner changed."""
    if (old := demand_sentences.only_charge(work.draft)) is None:
        st.caption(_("The case's demand charges stay. Check them on the Tariff page."))
        return {}
    labels = {
        "per_kw": _("Demand charge on your bill ({currency} per kW)", currency=currency),
        "paid_kw": _("Your highest kW so far this month"),
    }
    with st.container(horizontal=True):
        new = {
            name: st.text_input(label, old.get(name, ""), key=f"bill {name} {work.changes}", placeholder=_("none"))
            for name, label in labels.items()
        }
    st.caption(_("Your highest so far is paid for anyway, so the plan is charged only for the kW that it adds on top."))
    return {name: text for name, text in new.items() if text != old.get(name, "")}


def _flat_price(work: Workspace) -> None:
    with st.form("flat price", border=False):
        price = st.number_input(_("Price per kWh, for all hours"), value=0.2, step=0.01, format="%g", key="one price")
        if st.form_submit_button(_("Use this price"), type="primary"):
            _replace(work, merge.with_flat_price(work.inputs.forgetting("tariff").draft, price))


def _replace(work: Workspace, draft: Draft) -> None:
    work.replace_inputs(Inputs(draft, work.inputs.forgetting("tariff").kept))
    st.rerun()


def settings(work: Workspace) -> None:
    is_used = bool(work.draft.settings.get("surcharge_per_kwh"))
    with fold(_("Surcharge and currency"), "tariff settings", is_used, "tune"), st.container(horizontal=True):
        for name, empty in (("surcharge_per_kwh", "0"), ("price_currency", _("as the case"))):
            column = CASE_SETTINGS.columns[name]
            st.text_input(str(column.header), placeholder=empty, help=str(column.help), **fields.setting(work, name))


def currency(work: Workspace) -> Text:
    """Shows a warning if the prices are not in the case's currency, and returns it."""
    warning = currency_warning(*(work.draft.settings.get(name, "") for name in ("price_currency", "currency")))
    alerts.warning(_("Two currencies"), [warning] if warning else [])
    return warning


def missed_start(work: Workspace, miss: Miss) -> None:
    start = f"{miss.start:{fields.START_FORMAT}}"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        remedy = _(
            "Upload prices for the plan's dates, or move its start. Orders' dates stay, and times in hours move along."
        )
        alerts.lines(
            "orange", "warning", _("The prices do not cover the start of the plan"), [sentences(miss.problem, remedy)]
        )
        if st.button(_("Start the plan on {start}", start=start), icon=":material/event:"):
            work.change(edits.with_setting(work.draft, "start", start))
            st.rerun()
