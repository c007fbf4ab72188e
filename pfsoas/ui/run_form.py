"""The Run page's form: the method and the time limit, the chosen method's parameters, and the rest in a fold."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from pfsoas.language import _
from pfsoas.report import words
from pfsoas.solver import options
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets.mirror import mirror

LARGEST_SEED = 10**9
BOX_WIDTH = 200


def show(work: Workspace) -> None:
    is_best = work.options.method == "best"
    left, right = st.columns(2, gap="large")
    terms = {name: words.method_term(name) for name in options.METHODS}
    titles, captions = {name: str(term.title) for name, term in terms.items()}, [str(t.help) for t in terms.values()]
    left.radio(
        _("Method"), options.METHODS, format_func=titles.__getitem__, captions=captions, **_wiring(work, "method")
    )
    with right:
        default = f"{options.DEFAULT_SECONDS:g}" if work.by_clock else _("none")
        _number(work, "seconds", _("Time limit (seconds)"), 0.1, 86400.0, default)
        st.caption(
            _("More time may earn more. The run ends early if no better plan exists.")
            if work.by_clock
            else _("The run ends by then, with the best plan so far.")
        )
        if not is_best:
            _search_parameters(work)
        with st.expander(_("More settings")):
            hint = _("The search tries changes at random. Another number gives other tries, and perhaps a better plan.")
            _number(work, "seed", _("Seed"), 0, LARGEST_SEED, options.Options().seed, hint)
            if is_best:
                _repeatable(work)
                _search_parameters(work)  # It begins with EHTS.


def _repeatable(work: Workspace) -> None:
    hint = _("Counts iterations instead of seconds, so that the same seed gives the same plan.")
    wiring = mirror("option repeatable", work.repeatable, lambda on: setattr(work, "repeatable", on))
    st.toggle(_("Repeatable run"), help=hint, disabled=work.running, **wiring)


def _search_parameters(work: Workspace) -> None:
    count = len(work.checked.case.orders) if work.checked.case else 0
    with st.container(horizontal=True):
        if work.by_clock:
            default, hint = _("auto"), _("Rounds of the search. A number makes the run repeatable.")
        else:
            default, hint = str(options.DEFAULT_ITERATIONS), _("Rounds of the search. More may earn more.")
        _number(work, "iterations", _("Iterations"), 0, options.LARGEST_COUNT, default, hint)
        usual, hint = options.default_neighbours(count), _("How many changes to the sequence are tried in each round.")
        _number(work, "neighbours", _("Neighbourhood size"), 1, options.LARGEST_COUNT, usual, hint)
        usual, hint = options.default_tabu_length(count), _("For how many rounds a change may not be undone.")
        _number(work, "tabu_length", _("Tabu length"), 0, options.LARGEST_TABU_LENGTH, usual, hint)
        if work.options.method not in options.BASELINES:
            step, hint = options.DEFAULT_SLIDE_STEP_HOURS, _("Later promises are tried in steps of this many hours.")
            _number(work, "slide_step_hours", _("Slide step (hours)"), 0.01, 1000.0, step, hint)


def _number(
    work: Workspace, name: str, label: str, least: float, most: float, default: object, hint: str | None = None
) -> None:
    step, shape = (1, "%d") if isinstance(least, int) else (0.5, "%g")
    looks: dict[str, Any] = {"placeholder": _("{value} (default)", value=default), "help": hint, "width": BOX_WIDTH}
    st.number_input(label, least, most, None, step, shape, **looks, **_wiring(work, name))


def _wiring(work: Workspace, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        work.options = replace(work.options, **{name: getattr(options.Options(), name) if value is None else value})
        if name == "iterations" and work.options.method == "best" and value is not None:
            work.repeatable = True

    shown = None if name == "iterations" and work.by_clock else getattr(work.options, name)
    return mirror(f"option {name}", shown, store) | {"disabled": work.running}
