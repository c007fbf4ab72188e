"""The buttons that try the usual variations of the base, with their settings, progress and outcomes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pfsoas.draft.changes import what_ifs
from pfsoas.draft.tables import Draft
from pfsoas.language.dates import day_label
from pfsoas.report import words
from pfsoas.report.plan import machine_load
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import METHODS
from pfsoas.solver.run import compiler_thread
from pfsoas.ui.compare.scenario_picks import Picked, Picks
from pfsoas.ui.compare.what_if_batch import Batch, Job, Variation
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror
from pfsoas.ui.widgets.polling import polled

PRICE_FACTORS = {"prices 20% higher": 1.2, "prices 20% lower": 0.8}
WIDER_HOURS = 8.0


def buttons(picks: Picks, base: Picked, entries: Sequence[Entry], disabled: bool) -> None:
    def start(*chosen: Variation) -> None:
        picks.clear_outcomes()
        for variation in chosen:
            picks.batch.add(Job(picks.base, base.stem, base.planned, variation))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**What if**", width="content", help=_how(base.planned))
        row = st.container(horizontal=True, gap="xsmall", width="content")
        with st.popover("Adjust", icon=":material/tune:", type="tertiary"):
            usual = _usual(picks, base.planned, entries)
        for label, (variation, hint) in usual.items():
            row.button(label, help=hint, on_click=start, args=(variation,), disabled=disabled)
        row.button("All six", on_click=start, args=tuple(each for each, _ in usual.values()), disabled=disabled)


def _how(base: Planned) -> str:
    start = "starts from the base's plan" if base.result.method == "best" else "starts afresh, as its method must"
    return f"A click makes a variation of the base, plans it and saves it. It has the base's run settings, and {start}."


def _usual(picks: Picks, base: Planned, entries: Sequence[Entry]) -> dict[str, tuple[Variation, str]]:
    """Draws the settings. Gives, for each button, its variation and its hint."""
    draft, case, result = base.draft, base.case, base.result

    def setting(name: str, default: object, allowed: Any = None) -> dict[str, Any]:
        value = picks.settings.get(name, default)
        value = value if allowed is None or value in allowed else default
        return mirror(f"variation {name}", value, partial(picks.settings.__setitem__, name))

    def varied(title: str, change: Callable[..., Draft], *how: object) -> Variation:
        return Variation(title, partial(change, draft, case, *how), base.options)

    tariffs = _tariffs(base, [entry for entry in entries if entry.id != picks.base])
    tariff = st.selectbox("Another tariff", tariffs, width=420, **setting("tariff", next(iter(tariffs)), tariffs))
    hours = st.number_input("Due-date window: hours wider", 0.25, 9600.0, step=1.0, **setting("hours", WIDER_HOURS))
    names = [machine.name for machine in case.machines]
    busiest = max(machine_load.loads(result), key=lambda load: load.percent).machine
    machine = st.selectbox("Machine that is down", names, **setting("machine", busiest, names))
    days = {day_label(day): day for day in what_ifs.days_of(case)}
    fullest = what_ifs.fullest_day(case, result.plan, names.index(machine))
    day = st.selectbox("Day on which it is down", days, **setting("day", list(days)[fullest], days))
    methods = [name for name in METHODS if name != result.method]
    titles = {name: str(words.method_term(name).title) for name in methods}
    method = st.selectbox(
        "Another method", titles, format_func=titles.__getitem__, **setting("method", methods[0], methods)
    )
    # Iterations mean something else to `best`, so they do not pass between it and the others.
    counted = base.options.iterations if "best" not in (method, result.method) else None
    usual = {
        "Another tariff": (Variation(tariff, tariffs[tariff], base.options), f"Tries {tariff}."),
        "Night shift": (
            varied("night shift", what_ifs.with_night_shift),
            "Adds 22:00 to 06:00 after each working day.",
        ),
        "Weekend shift": (
            varied("weekend shift", what_ifs.with_weekend_shift),
            "Works the weekdays' hours on Saturday and Sunday too.",
        ),
        "Wider window": (
            varied(f"window {hours:g} h wider", what_ifs.with_wider_window, hours),
            f"Lets promises move up to {hours:g} h further, but never past a deadline.",
        ),
        "Machine down": (
            varied(f"{machine} down on {day}", what_ifs.with_machine_down, machine, days[day]),
            f"Stops {machine} for all of {day}.",
        ),
        "Another method": (
            Variation(titles[method], lambda: draft, replace(base.options, method=method, iterations=counted)),
            f"Plans the same inputs by {titles[method]}.",
        ),
    }
    return {label: (variation, alerts.inline(hint)) for label, (variation, hint) in usual.items()}


def _tariffs(base: Planned, entries: Sequence[Entry]) -> dict[str, Callable[[], Draft]]:
    draft, case = base.draft, base.case

    def tariff_of(id: int) -> Draft:
        return what_ifs.with_tariff_of(draft, case, Store().load(id).draft)

    flat = (
        {"one flat price": partial(what_ifs.with_flat_price, draft, case)} if len(set(case.prices.prices)) > 1 else {}
    )
    return {
        **flat,
        **{title: partial(what_ifs.with_scaled_prices, draft, case, by) for title, by in PRICE_FACTORS.items()},
        **{f"tariff {p.name}": partial(what_ifs.with_preset, draft, case, p) for p in what_ifs.presets_for(case)},
        **{f"the tariff of {entry.name}": partial(tariff_of, entry.id) for entry in entries},
    }


def status(picks: Picks) -> None:
    batch = picks.batch
    if batch.waiting or picks.taken < len(batch.outcomes):
        _progress(batch, picks.taken)
    if outcomes := batch.outcomes[: picks.taken]:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            lines = [f"{job.variation.title[:1].upper()}{job.variation.title[1:]}: {text}" for job, text, _ in outcomes]
            st.text("\n".join(lines), width="stretch")
            if not batch.waiting:
                st.button("Close", icon=":material/close:", type="tertiary", on_click=picks.clear_outcomes)


@polled
def _progress(batch: Batch, taken: int) -> None:
    waiting, run = list(batch.waiting), batch.run
    if not waiting or len(batch.outcomes) > taken:
        st.rerun()
    doing = (
        "Stopping" if batch.stopping else "Planning" if compiler_thread.is_ready() else "Compiling the solver, to plan"
    )
    if run:
        run.keep_alive()
    text = f"**{doing}** {alerts.inline(waiting[0].variation.title)} · {taken + 1} of {taken + len(waiting)}"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress((taken + (run.progress.fraction if run else 0)) / (taken + len(waiting)), text)
        hint = "Drops this variation and those that wait. The finished ones stay saved."
        st.button("Stop", icon=":material/stop:", on_click=batch.stop, disabled=batch.stopping, help=hint)
