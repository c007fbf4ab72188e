"""Single inputs that mirror the workspace: the case's settings and the run's options."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes import edits
from pfsoas.report import words
from pfsoas.solver import options
from pfsoas.ui.inputs.editors import SETTING_LABELS as LABELS
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions
from pfsoas.ui.widgets.mirror import mirror

START_FORMAT = "%Y-%m-%d %H:%M"
LARGEST_SEED = 10**9


def setting(work: Workspace, name: str, value: object = None, spell: Callable[[Any], str] = str) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. It shows `value` if that is given, and else the setting's text."""

    def store(entered: object) -> None:
        work.change(edits.with_setting(work.draft, name, "" if entered is None else spell(entered)))
        upload_actions.follow_zone(work)

    shown = work.draft.settings.get(name, "") if value is None else value
    return mirror(f"setting {name} {type(shown).__name__}", shown, store)


def case_settings(work: Workspace) -> None:
    settings = work.draft.settings
    start, zone, window, cost, currency = st.columns([5, 5, 4, 4, 3])
    hint = "Nothing runs before this local time. Times given in hours count from here."
    if moment := _plain_moment(settings.get("start", "")):
        wiring = setting(work, "start", moment, lambda entered: f"{entered:{START_FORMAT}}")
        limits = datetime(cell_parsers.FIRST_YEAR, 1, 1), datetime(cell_parsers.LAST_YEAR, 12, 31)
        start.datetime_input(LABELS["start"], "now", *limits, format="YYYY-MM-DD", help=hint, **wiring)
    else:
        start.text_input(LABELS["start"], placeholder="2026-03-02 06:00", help=hint, **setting(work, "start"))
    zones = dict.fromkeys([*cell_parsers.zone_names().values(), settings.get("timezone", "")])
    zone.selectbox(LABELS["timezone"], zones, **setting(work, "timezone"))
    hint = "How much later than its due time an order may be promised, without a penalty. Deadlines still hold."
    window.text_input(LABELS["max_slide_hours"], placeholder="0", help=hint, **setting(work, "max_slide_hours"))
    hint = "What each hour of a later promise costs you, once for the whole plan."
    cost.text_input(LABELS["slide_cost_per_hour"], placeholder="0", help=hint, **setting(work, "slide_cost_per_hour"))
    currency.text_input(LABELS["currency"], placeholder="none", **setting(work, "currency"))


def run_options(work: Workspace) -> None:
    count = len(work.checked.case.orders) if work.checked.case else 0
    is_best = work.options.method == "best"

    def option(name: str) -> dict[str, Any]:
        def store(value: Any) -> None:
            work.options = replace(work.options, **{name: getattr(options.Options(), name) if value is None else value})
            if name == "iterations" and is_best and value is not None:
                work.repeatable = True

        shown = None if name == "iterations" and work.by_clock else getattr(work.options, name)
        return mirror(f"option {name}", shown, store) | {"disabled": work.running}

    def number(
        cell: DeltaGenerator, name: str, label: str, least: float, most: float, default: object, hint: str
    ) -> None:
        step, shape = (1, "%d") if isinstance(least, int) else (0.5, "%g")
        with cell.container(gap="xsmall"):
            st.number_input(label, least, most, None, step, shape, placeholder=f"{default} (default)", **option(name))
            st.caption(hint)

    method, numbers = st.columns([2, 5], gap="large")
    terms = {name: words.method_term(name) for name in options.METHODS}
    titles, captions = (
        {name: str(term.title) for name, term in terms.items()},
        [str(term.help) for term in terms.values()],
    )
    method.radio("Method", options.METHODS, format_func=titles.__getitem__, captions=captions, **option("method"))

    limit, seed, repeatable = numbers.columns([1, 1, 2])
    default = f"{options.DEFAULT_SECONDS:g}" if work.by_clock else "none"
    hint = (
        "More time may earn more. A plan proven optimal ends the run early."
        if work.by_clock
        else "The run ends by then, with the best plan so far."
    )
    number(limit, "seconds", "Time limit (seconds)", 0.1, 86400.0, default, hint)
    number(seed, "seed", "Seed", 0, LARGEST_SEED, options.Options().seed, "Another seed may find a better plan.")
    with repeatable.container(gap="xsmall"):
        wiring = mirror("option repeatable", not work.by_clock, lambda on: setattr(work, "repeatable", on))
        st.toggle("Repeatable run", disabled=work.running or not is_best, **wiring)
        st.caption(
            "Counts iterations instead of seconds, so that the same seed gives the same plan."
            + (" Against the clock, two runs may differ a little." if is_best else " This method always does.")
        )

    numbers.markdown("**Fine-tuning**")
    fields: list[tuple[str, str, float, float, object, str]] = [
        ("iterations", "Iterations", 0, options.LARGEST_COUNT, "auto" if work.by_clock else options.DEFAULT_ITERATIONS,
         f"Rounds of the search. {'A number makes the run repeatable' if work.by_clock else 'More may earn more'}."),
        ("neighbours", "Neighbourhood size", 1, options.LARGEST_COUNT, options.default_neighbours(count),
         "How many changes to the sequence are tried in each round."),
        ("tabu_length", "Tabu length", 0, options.LARGEST_TABU_LENGTH, options.default_tabu_length(count),
         "For how many rounds a change may not be undone."),
        ("slide_step_hours", "Slide step (hours)", 0.01, 1000.0, options.DEFAULT_SLIDE_STEP_HOURS,
         "The steps in which a later promise is tried."),
    ]  # fmt: skip
    for cell, field in zip(numbers.columns(len(fields)), fields, strict=True):
        number(cell, *field)


def _plain_moment(text: str) -> datetime | None:
    """A start that the date picker can hold. Any other, right or wrong, is shown as it was typed."""
    try:
        moment = datetime.strptime(text.replace("T", " "), START_FORMAT)
    except ValueError:
        return None
    return moment if cell_parsers.FIRST_YEAR <= moment.year < cell_parsers.LAST_YEAR else None
