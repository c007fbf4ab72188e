"""The form for a new order on the Quote page. The workspace keeps its values across page switches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from pfsoas.draft.to_case.order_hours import hours_by_column
from pfsoas.language import _
from pfsoas.limits import LARGEST_NUMBER
from pfsoas.model.case import LONGEST_HORIZON, Case, Order
from pfsoas.model.enquiry import LARGEST_FACTOR, Enquiry
from pfsoas.model.quote import Quote
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror

KEY = "quote"
FEW_BOXES = 9
DATE_FORMAT = "YYYY-MM-DD"


@dataclass
class Form:
    """`answer` is the last quote, with the plan and the enquiry that it is for. `delivery` is a timestamp."""

    name: str = ""
    like: str | None = None
    hours: dict[str, float | None] = field(default_factory=dict)
    release: datetime | None = None
    asked_day: date | None = None
    asked_time: time | None = None
    family: str = ""
    energy_factor: float = 1.0
    cost: float | None = None
    answer: tuple[Result, Enquiry, Quote] | None = None
    delivery: float | None = None
    price: float | None = None

    def wiring(self, name: str) -> dict[str, Any]:
        return mirror(f"quote {name}", getattr(self, name), partial(setattr, self, name))

    def enquiry(self, case: Case) -> Enquiry:
        own = {name: hours for name in _with_own_hours(case) if (hours := self.hours.get(name)) is not None}
        day, hour = self.asked_day, self.asked_time
        return Enquiry(
            {stage.name: self.hours.get(stage.name) or 0.0 for stage in case.stages} | own,
            self.name.strip() or _free_name(case),
            self.release,
            self.energy_factor,
            self.family if self.family in _families(case) else "",
            (day if hour is None else datetime.combine(day, hour),) if day else (),
            self.cost or 0.0,
        )


def form_of(work: Workspace) -> Form:
    form: Form = work.extras.setdefault(KEY, Form())
    return form


def show(form: Form, case: Case, models: Sequence[Order]) -> None:
    _asked_date(form, case)
    name_and_hours(form, case, models)
    left, right = st.columns(2)
    label, hint = words.with_unit(_("Material cost"), alerts.inline(case.currency)), _("The lowest price covers it.")
    left.number_input(label, 0.0, float(LARGEST_NUMBER), None, 10.0, "%.2f", help=hint, **form.wiring("cost"))
    with right:
        family(form, case)
    with st.expander(_("Earliest start and energy"), expanded=form.release is not None or form.energy_factor != 1):
        left, right = st.columns(2)
        hint, limits = _("No work starts before this time."), _limits(case, form.release)
        left.datetime_input(_("Earliest start"), None, *limits, format=DATE_FORMAT, help=hint, **form.wiring("release"))
        hint, wiring = (
            _("Multiplies the machines' running power. An ordinary order has 1."),
            form.wiring("energy_factor"),
        )
        right.number_input(_("Energy factor"), 0.0, float(LARGEST_FACTOR), step=0.1, format="%g", help=hint, **wiring)


def name_and_hours(form: Form, case: Case, models: Sequence[Order]) -> None:
    """`models` are the orders to copy from."""
    left, right = st.columns(2)
    left.text_input(_("Order name"), placeholder=_free_name(case), **form.wiring("name"))
    names = [order.name for order in models]
    wiring = mirror("quote like", form.like if form.like in names else None, partial(_copy, form, case, models))
    hint = _("Copies its hours, family, energy factor and material cost.")
    right.selectbox(_("Copy from an order"), names, None, placeholder=_("Choose an order"), help=hint, **wiring)
    _hours(form, case)


def family(form: Form, case: Case) -> None:
    if families := _families(case):
        wiring = mirror(
            "quote family", form.family if form.family in families else "", partial(setattr, form, "family")
        )
        hint = _("It decides the changeovers.")
        st.selectbox(_("Family"), ["", *families], format_func=lambda name: name or _("(none)"), help=hint, **wiring)


def _hours(form: Form, case: Case) -> None:
    if not (machines := _with_own_hours(case)):
        st.caption(_("Hours on each machine. An empty box skips the machine."))
    else:
        st.caption(_("Hours in each stage, at speed 1. An empty box skips the stage."))
    _boxes(form, [stage.name for stage in case.stages])
    if machines:
        with st.expander(_("Single machines"), expanded=any(form.hours.get(name) is not None for name in machines)):
            st.caption(_("Enter 0 if the order cannot use a machine, or its own hours there."))
            _boxes(form, machines)


def _boxes(form: Form, names: Sequence[str]) -> None:
    a_row = 3 if len(names) <= FEW_BOXES else 5
    for first in range(0, len(names), a_row):
        for cell, name in zip(st.columns(a_row, vertical_alignment="bottom"), names[first:], strict=False):
            store: Callable[[float | None], None] = partial(form.hours.__setitem__, name)
            wiring = mirror(f"quote hours {name}", form.hours.get(name), store)
            cell.number_input(alerts.inline(name), 0.0, None, None, 0.25, "%g", **wiring)


def _with_own_hours(case: Case) -> list[str]:
    """The machines that are not named after their stage."""
    return [machine.name for machine in case.machines if machine.name != machine.stage_name]


def _asked_date(form: Form, case: Case) -> None:
    left, right = st.columns(2)
    first, last = _limits(case, datetime.combine(form.asked_day, time()) if form.asked_day else None)
    label, hint = _("Date the customer asks for"), _("Leave it empty to get the earliest date.")
    left.date_input(f"**{label}**", None, first, last, format=DATE_FORMAT, help=hint, **form.wiring("asked_day"))
    hint = _("Without a time, the order may be complete at any time on that day.")
    right.time_input(_("Time (optional)"), None, help=hint, **form.wiring("asked_time"))


def _limits(case: Case, entered: datetime | None) -> tuple[datetime, datetime]:
    """They make a calendar open at the plan's start. They widen to include a date entered earlier."""
    start = case.clock.local(0).replace(tzinfo=None)
    limits = [start, start + timedelta(seconds=LONGEST_HORIZON), entered or start]
    return min(limits), max(limits)


def _copy(form: Form, case: Case, models: Sequence[Order], name: str | None) -> None:
    form.like = name
    for order in (order for order in models if order.name == name):
        hours = hours_by_column(case, order.durations)
        form.hours.update({stage.name: hours[stage.name] or None for stage in case.stages})
        form.hours.update({machine: hours.get(machine) for machine in _with_own_hours(case)})
        form.family, form.energy_factor = order.family, min(order.energy_factor, LARGEST_FACTOR)
        form.cost = order.cost or None


def _families(case: Case) -> list[str]:
    named = {family for _, *pair in case.changeovers for family in pair} | {order.family for order in case.orders}
    return sorted(named - {""})


def _free_name(case: Case) -> str:
    taken = {*(order.name for order in case.orders), *case.finished}
    return next(name for number in count(1) if (name := _("New order {number}", number=number)) not in taken)
