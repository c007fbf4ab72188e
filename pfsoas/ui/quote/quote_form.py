"""The form for a new order on the Quote page. The workspace keeps its values across page switches."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from pfsoas.language import _
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import HOUR
from pfsoas.model.enquiry import LARGEST_FACTOR, Enquiry
from pfsoas.model.quote import Quote
from pfsoas.model.result import Result
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror

KEY = "quote"
FEW_MACHINES = 9


@dataclass
class Form:
    """`answer` is the last quote, with the plan and the enquiry that it is for. `delivery` is a timestamp."""

    name: str = ""
    like: str | None = None
    hours: dict[str, float | None] = field(default_factory=dict)
    release: datetime | None = None
    wish: datetime | None = None
    family: str = ""
    energy_factor: float = 1.0
    answer: tuple[Result, Enquiry, Quote] | None = None
    delivery: float | None = None
    price: float | None = None

    def wiring(self, name: str) -> dict[str, Any]:
        return mirror(f"quote {name}", getattr(self, name), partial(setattr, self, name))

    def enquiry(self, case: Case) -> Enquiry:
        return Enquiry(
            {machine.name: self.hours.get(machine.name) or 0.0 for machine in case.machines},
            self.name.strip() or _free_name(case),
            self.release,
            self.energy_factor,
            self.family if self.family in _families(case) else "",
            (self.wish,) if self.wish else (),
        )


def form_of(work: Workspace) -> Form:
    form: Form = work.extras.setdefault(KEY, Form())
    return form


def show(form: Form, case: Case) -> None:
    left, right = st.columns(2)
    left.text_input(_("Order name"), placeholder=_free_name(case), **form.wiring("name"))
    names = [order.name for order in case.orders]
    wiring = mirror("quote like", form.like if form.like in names else None, partial(_copy, form, case))
    hint = _("Copies its hours, family and energy factor.")
    right.selectbox(_("Copy from an order"), names, None, placeholder=_("Choose an order"), help=hint, **wiring)
    _hours(form, case)
    left, right = st.columns(2)
    with left:
        _moment(form, case, "release", _("Release (optional)"), _("No work starts before this time."))
    with right:
        _moment(form, case, "wish", _("Wished delivery (optional)"), _("It is priced beside the earliest safe date."))
    left, right = st.columns(2)
    hint = _("Multiplies the machines' running power. An ordinary order has 1.")
    left.number_input(
        _("Energy factor"), 0.0, float(LARGEST_FACTOR), step=0.1, format="%g", help=hint, **form.wiring("energy_factor")
    )
    if families := _families(case):
        wiring = mirror(
            "quote family", form.family if form.family in families else "", partial(setattr, form, "family")
        )
        hint = _("It decides the changeovers.")
        right.selectbox(_("Family"), ["", *families], format_func=lambda name: name or _("(none)"), help=hint, **wiring)


def _hours(form: Form, case: Case) -> None:
    st.caption(_("Hours on each machine. An empty box skips the machine."))
    a_row = 3 if len(case.machines) <= FEW_MACHINES else 5
    for first in range(0, len(case.machines), a_row):
        for cell, machine in zip(st.columns(a_row, vertical_alignment="bottom"), case.machines[first:], strict=False):
            store: Callable[[float | None], None] = partial(form.hours.__setitem__, machine.name)
            wiring = mirror(f"quote hours {machine.name}", form.hours.get(machine.name), store)
            cell.number_input(alerts.inline(machine.name), 0.0, None, None, 0.25, "%g", **wiring)


def _moment(form: Form, case: Case, name: str, label: str, hint: str) -> None:
    """The limits make the calendar open at the plan's start. They widen to include a date entered earlier."""
    start = case.clock.local(0).replace(tzinfo=None)
    limits = [start, start + timedelta(seconds=LONGEST_HORIZON), getattr(form, name) or start]
    st.datetime_input(label, None, min(limits), max(limits), format="YYYY-MM-DD", help=hint, **form.wiring(name))


def _copy(form: Form, case: Case, name: str | None) -> None:
    form.like = name
    for order in (order for order in case.orders if order.name == name):
        pairs = zip(case.machines, order.durations, strict=True)
        form.hours.update({machine.name: round(work / HOUR, 4) or None for machine, work in pairs})
        form.family, form.energy_factor = order.family, min(order.energy_factor, LARGEST_FACTOR)


def _families(case: Case) -> list[str]:
    named = {family for _, *pair in case.changeovers for family in pair} | {order.family for order in case.orders}
    return sorted(named - {""})


def _free_name(case: Case) -> str:
    taken = {order.name for order in case.orders}
    return next(name for number in count(1) if (name := _("New order {number}", number=number)) not in taken)
