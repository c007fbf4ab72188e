"""The demand charge and the power limits, as sentences to fill in or as a table."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from pfsoas.draft.changes import demand_sentences
from pfsoas.draft.changes.demand_sentences import CHARGE, LIMIT, Cells
from pfsoas.draft.changes.site_edits import LOAD, SOLAR
from pfsoas.draft.columns import CASE_SETTINGS, TABLES
from pfsoas.draft.meter_peak import Peak, highest_demand
from pfsoas.language import _, name_some, sentences
from pfsoas.language.dates import month_name
from pfsoas.model.site import DEFAULT_DEMAND_MINUTES
from pfsoas.ui.inputs import editors, fields, site_tools
from pfsoas.ui.inputs.site_preview import site_preview
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, editable_table
from pfsoas.ui.widgets.mirror import mirror

AS_TABLE = "demand as a table"
BLANKS = {name: f"\0{name}\0" for name in CHARGE | LIMIT}  # mark where a sentence has a box


def show(work: Workspace) -> None:
    fits = editable_table.held("demand fits", demand_sentences.fits_sentences(work.draft))
    if not fits:
        work.extras[AS_TABLE] = True
    wiring = mirror(AS_TABLE, work.extras.get(AS_TABLE, False), partial(work.extras.__setitem__, AS_TABLE))
    hint = _("Only the table can hold a charge for certain hours or days, or a limit for certain days or months.")
    if st.toggle(_("Edit as a table"), help=hint, disabled=not fits, **wiring):
        editors.table(work, "demand")
        st.caption(_("Each row is a charge, a limit or both. A row with no hours covers the whole day."))
        _months(work)
        _paid_anyway(work)
    else:
        st.subheader(_("Demand charge"), anchor=False)
        for index, row in enumerate(demand_sentences.sentences_of(work.draft, CHARGE)):
            _charge(work, index, row)
        _months(work)
        _paid_anyway(work)
        st.subheader(_("Power limit"), anchor=False)
        for index, row in enumerate(demand_sentences.sentences_of(work.draft, LIMIT)):
            limit = _(
                "Never draw more than {kw} kW, between {first} and {last}",
                kw=BLANKS["limit_kw"],
                first=BLANKS["from"],
                last=BLANKS["to"],
            )
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                _sentence(work, limit, LIMIT, index, row)
        st.caption(_("It holds for the whole site. Leave the times empty for all day. The table takes further limits."))
    with st.container(width=260):
        fields.setting_input(work, CASE_SETTINGS.columns["demand_minutes"])


def _charge(work: Workspace, index: int, row: Cells) -> None:
    minutes = work.checked.site.minutes
    sentence = _(
        "We pay {price} {currency} for each kW of the month's highest {interval}; our highest so far is {kw} kW",
        price=BLANKS["per_kw"],
        currency=alerts.inline(work.draft.settings.get("currency") or work.draft.settings.get("price_currency", "")),
        interval=_("quarter hour") if minutes == DEFAULT_DEMAND_MINUTES else _("{count} minutes", count=minutes),
        kw=BLANKS["paid_kw"],
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if "months" in row:
            own = [month_name(month) for month in work.checked.site.months if month in demand_sentences.months_of(row)]
            title = str(name_some(own, 3)) if own else _("Months {months}", months=row["months"])
            st.markdown(f"**{alerts.inline(title)}**", width=110)
        _sentence(work, sentence, CHARGE, index, row)


def _sentence(work: Workspace, sentence: str, kind: frozenset[str], index: int, row: Cells) -> None:
    """Draws the words, with a box in the place of each of the BLANKS."""
    examples: Mapping[str, str] = {"from": "00:00", "to": "24:00", "limit_kw": _("no limit")}

    def store(name: str) -> Callable[[str], None]:
        return lambda text: work.change(demand_sentences.with_cells(work.draft, kind, index, {name: text}))

    for place, part in enumerate(sentence.split("\0")):
        if place % 2:
            label, wiring = (
                TABLES["demand"].columns[part].header,
                mirror(f"{part} {index}", row.get(part, ""), store(part)),
            )
            st.text_input(
                str(label), placeholder=examples.get(part, "0"), label_visibility="collapsed", width=90, **wiring
            )
        elif part.strip():
            st.markdown(part.strip(), width="content")


def _months(work: Workspace) -> None:
    """Offers a row for each month, if one charge spans several."""
    months = work.checked.site.months
    if demand_sentences.with_row_for_each_month(work.draft, months) is work.draft:
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        problem = _(
            "It runs in {months}. Each month's bill has its own peak, but one row counts a single peak for all.",
            months=name_some(map(month_name, months), 12),
        )
        alerts.lines("orange", "calendar_month", _("The plan crosses a month's end"), [problem])
        st.button(
            _("Give each month a row"),
            on_click=lambda: work.change(demand_sentences.with_row_for_each_month(work.draft, months)),
        )


def _paid_anyway(work: Workspace) -> None:
    st.caption(
        _(
            "**Your highest so far is paid for anyway,** so the plan is charged only for the kW that it adds on top. "
            "Enter your contracted demand if that is higher. Early in a month, or for one that has not begun, enter "
            "the peak that you expect from other work. With 0, this plan bears the whole month's charge, and may turn "
            "down good orders. If the rest of the site alone draws more during the plan, that counts instead."
        )
    )
    site = site_preview(site_tools.with_meter_history(work), None)
    if not (peak := highest_demand(site.powers.get(LOAD), site.powers.get(SOLAR), site.clock, site.minutes)):
        st.caption(_("Upload a meter file under **Rest of the site**, and your highest so far is suggested here."))
        return
    text, month = str(math.ceil(round(peak.kw, 6))), site.months[0]
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        title = _("Your meter's highest so far this month") if peak.is_so_far else _("Your meter's latest month")
        alerts.lines("blue", "electric_meter", title, [_about(peak, site.minutes)])
        changed = demand_sentences.with_paid_peak(work.draft, month, text)
        st.button(
            _("Use {kw} kW", kw=text),
            help=_("Enters it for {month}, in the charges that cover the whole day.", month=month_name(month)),
            on_click=lambda: work.change(demand_sentences.with_paid_peak(work.draft, month, text)),
            disabled=changed is work.draft,
        )


def _about(peak: Peak, minutes: int) -> str:
    said = [
        _(
            "{kw:,.1f} kW on {at}, in the readings from {first} to {last:end}.",
            kw=peak.kw,
            at=peak.at,
            first=peak.first,
            last=peak.last,
        )
    ]
    if not peak.is_so_far:
        said.append(_("The file has none from the month in which the plan starts, before that start."))
    if peak.step_minutes > minutes:
        said.append(_("They are {count} minutes apart, so the billed peak may be higher.", count=peak.step_minutes))
    return str(sentences(*said))
