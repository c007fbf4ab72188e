"""The buttons that try the usual variations of the base, with their settings, progress and outcomes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pfsoas.draft.changes import what_ifs
from pfsoas.draft.tables import Draft
from pfsoas.language import Text, _, capitalised, in_lower_case, phrase, sentences
from pfsoas.language.dates import day_label
from pfsoas.model.case import Case
from pfsoas.report import words
from pfsoas.report.plan import machine_load
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import METHODS
from pfsoas.solver.run import compiler_thread
from pfsoas.ui.compare.scenario_picks import Picked, Picks
from pfsoas.ui.compare.what_if_batch import Batch, Job, Outcome, Variation
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror
from pfsoas.ui.widgets.polling import polled

T = TypeVar("T")

MORE_SLIDE_HOURS = 8.0
DEMAND_PERCENT, SOLAR_PERCENT = 10, 50


def buttons(picks: Picks, base: Picked, entries: Sequence[Entry], disabled: bool) -> None:
    def start(*chosen: Variation) -> None:
        picks.clear_outcomes()
        for variation in chosen:
            picks.batch.add(Job(picks.base, base.stem, base.planned, variation))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(_("**What if**"), width="content", help=_how(base.planned))
        row = st.container(horizontal=True, gap="xsmall", width="content")
        with st.popover(_("Adjust"), icon=":material/tune:", type="tertiary"):
            usual, special = _usual(picks, base.planned, entries), _where_they_apply(picks, base.planned)
        for label, hint, variation in usual:
            row.button(label, help=alerts.inline(hint), on_click=start, args=(variation,), disabled=disabled)
        row.button(_("All seven"), on_click=start, args=tuple(each[-1] for each in usual), disabled=disabled)
    if special:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(_("**Or what if**"), width="content")
            for label, hint, variation in special:
                st.button(label, help=alerts.inline(hint), on_click=start, args=(variation,), disabled=disabled)


def _how(base: Planned) -> str:
    warm = _("It has the base's run settings, and starts from the base's plan.")
    cold = _("It has the base's run settings, and starts afresh, as its method must.")
    click = _("A click makes a variation of the base, plans it and saves it.")
    return str(sentences(click, warm if base.result.method == "best" else cold))


def _usual(picks: Picks, base: Planned, entries: Sequence[Entry]) -> list[tuple[str, str, Variation]]:
    """Draws the settings. Gives each button's label, hint and variation."""
    case, result = base.case, base.result

    def choice(name: str, label: str, titles: Mapping[T, Text], default: T, width: Any = "stretch") -> T:
        wiring = _setting(picks, name, picks.settings[name] if picks.settings.get(name) in titles else default)
        return st.selectbox(label, list(titles), format_func=lambda each: str(titles[each]), width=width, **wiring)

    tariffs = _tariffs(base, [entry for entry in entries if entry.id != picks.base])
    titles = {key: variation.title for key, variation in tariffs.items()}
    tariff = choice("tariff", _("Another tariff"), titles, next(iter(tariffs)), width=420)
    wiring = _setting(picks, "hours", picks.settings.get("hours", MORE_SLIDE_HOURS))
    hours = st.number_input(_("Hours added to the longest slide"), 0.25, 9600.0, step=1.0, **wiring)
    names = [machine.name for machine in case.machines]
    busiest = max(machine_load.loads(result), key=lambda load: load.percent).machine
    twin = choice("twin", _("Machine to have one more of"), {name: name for name in names}, busiest)
    machine = choice("machine", _("Machine that is down"), {name: name for name in names}, busiest)
    days = {day: day_label(day) for day in what_ifs.days_of(case)}
    fullest = what_ifs.fullest_day(case, result.plan, names.index(machine))
    day = choice("day", _("Day on which it is down"), days, list(days)[fullest])
    methods = {name: words.method_term(name).title for name in METHODS if name != result.method}
    method = choice("method", _("Another method"), methods, next(iter(methods)))
    # `best` counts iterations differently, so their number is not copied to or from it.
    counted = base.options.iterations if "best" not in (method, result.method) else None
    other_tariff, other_method = tariffs[tariff], methods[method]
    longer = phrase("slide {hours:g} h longer", hours=hours)
    down = phrase("{machine} down on {day}", machine=machine, day=day)
    return [
        (_("Another tariff"), _("Tries {tariff}.", tariff=other_tariff.title), other_tariff),
        (
            _("One more machine"),
            _("Adds another machine like {machine} beside it. What that costs is not counted.", machine=twin),
            _varied(base, phrase("one more like {machine}", machine=twin), what_ifs.with_one_more_machine, twin),
        ),
        (
            _("Night shift"),
            _("Adds 22:00 to 06:00 after each working day."),
            _varied(base, phrase("night shift"), what_ifs.with_night_shift),
        ),
        (
            _("Weekend shift"),
            _("Works the weekdays' hours on Saturday and Sunday too."),
            _varied(base, phrase("weekend shift"), what_ifs.with_weekend_shift),
        ),
        (
            _("Later promises"),
            _("Lets the plan promise up to {hours:g} h later than it may now, but never past a deadline.", hours=hours),
            _varied(base, longer, what_ifs.with_longer_slide, hours),
        ),
        (
            _("Machine down"),
            _("Stops {machine} for all of {day}.", machine=machine, day=day),
            _varied(base, down, what_ifs.with_machine_down, machine, day),
        ),
        (
            _("Another method"),
            _("Plans the same inputs by {method}.", method=other_method),
            Variation(other_method, lambda: base.draft, replace(base.options, method=method, iterations=counted)),
        ),
    ]


def _where_they_apply(picks: Picks, base: Planned) -> list[tuple[str, str, Variation]]:
    """Like `_usual`, for the variations that only some cases allow."""

    def percent(name: str, label: str, default: int, most: int) -> int:
        return st.number_input(label, 1, most, step=5, **_setting(picks, name, picks.settings.get(name, default)))

    case, found = base.case, []
    if what_ifs.has_contracted_demand(case):
        by = percent("demand", _("Change in the contracted demand (%)"), DEMAND_PERCENT, 99)
        for label, title, factor in (
            (_("Lower contracted demand"), phrase("contracted demand {by}% lower", by=by), 1 - by / 100),
            (_("Higher contracted demand"), phrase("contracted demand {by}% higher", by=by), 1 + by / 100),
        ):
            variation = _varied(base, title, what_ifs.with_scaled_demand, factor)
            found.append((label, what_ifs.demand_change(case, factor), variation))
    if what_ifs.has_solar(case):
        by = percent("solar", _("Solar power added (%)"), SOLAR_PERCENT, 1000)
        variation = _varied(base, phrase("{by}% more solar power", by=by), what_ifs.with_scaled_solar, 1 + by / 100)
        found.append((_("More solar power"), what_ifs.solar_change(case, 1 + by / 100), variation))
    if what_ifs.is_open_at_night(case):
        variation = _varied(base, phrase("no night work"), what_ifs.without_night_work)
        found.append((_("No night work"), phrase("Every machine is closed from 22:00 to 06:00."), variation))
    return [(label, str(change), variation._replace(change=change)) for label, change, variation in found]


def _setting(picks: Picks, name: str, value: object) -> dict[str, Any]:
    return mirror(f"variation {name}", value, partial(picks.settings.__setitem__, name))


def _varied(base: Planned, title: Text, change: Callable[..., Draft], *how: object) -> Variation:
    return Variation(title, partial(change, base.draft, base.case, *how), base.options)


def _tariffs(base: Planned, entries: Sequence[Entry]) -> dict[str, Variation]:
    def with_saved_tariff(draft: Draft, case: Case, id: int) -> Draft:
        return what_ifs.with_tariff_of(draft, case, Store().load(id).draft)

    varied = partial(_varied, base)
    tariffs = {
        "flat": varied(phrase("one flat price"), what_ifs.with_flat_price),
        "higher": varied(phrase("prices 20% higher"), what_ifs.with_scaled_prices, 1.2),
        "lower": varied(phrase("prices 20% lower"), what_ifs.with_scaled_prices, 0.8),
    }
    if len(set(base.case.prices.prices)) <= 1:
        del tariffs["flat"]
    for preset in what_ifs.presets_for(base.case):
        tariffs[f"preset {preset.name}"] = varied(
            phrase("tariff {name}", name=preset.title), what_ifs.with_preset, preset
        )
    for entry in entries:
        title = phrase("the tariff of {name}", name=entry.name)
        tariffs[f"scenario {entry.id}"] = varied(title, with_saved_tariff, entry.id)
    return tariffs


def status(picks: Picks) -> None:
    batch = picks.batch
    if batch.waiting or picks.taken < len(batch.outcomes):
        _progress(batch, picks.taken)
    if outcomes := batch.outcomes[: picks.taken]:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.text("\n".join(map(_line, outcomes)), width="stretch")
            if not batch.waiting:
                st.button(_("Close"), icon=":material/close:", type="tertiary", on_click=picks.clear_outcomes)


def _line(outcome: Outcome) -> str:
    title, text = str(outcome.job.variation.title), str(sentences(outcome.text, str(outcome.error or "")))
    return _("{variation}: {outcome}", variation=capitalised(title), outcome=in_lower_case(text))


@polled
def _progress(batch: Batch, taken: int) -> None:
    waiting, run = list(batch.waiting), batch.run
    if not waiting or len(batch.outcomes) > taken:
        st.rerun()
    working = _("Planning") if compiler_thread.is_ready() else _("Compiling the solver, to plan")
    doing = _("Stopping") if batch.stopping else working
    if run:
        run.keep_alive()
    place = _("{number} of {total}", number=taken + 1, total=taken + len(waiting))
    text = f"**{doing}** {alerts.inline(waiting[0].variation.title)} · {place}"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress((taken + (run.progress.fraction if run else 0)) / (taken + len(waiting)), text)
        hint = _("Drops this variation and those that wait. The finished ones stay saved.")
        st.button(_("Stop"), icon=":material/stop:", on_click=batch.stop, disabled=batch.stopping, help=hint)
