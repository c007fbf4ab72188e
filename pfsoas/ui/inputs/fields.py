"""Single inputs that mirror the workspace: the case's settings and the run's options."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.draft import cell_parsers, route
from pfsoas.draft.changes import edits
from pfsoas.draft.column_kinds import Column, Kind
from pfsoas.draft.columns import CASE_SETTINGS, PLANT_SETTINGS, SITE_SETTINGS, TARIFF_SETTINGS
from pfsoas.language import _, phrase, sentences
from pfsoas.report import words
from pfsoas.solver import options
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions
from pfsoas.ui.widgets.mirror import mirror

START_FORMAT = "%Y-%m-%d %H:%M"
LARGEST_SEED = 10**9
WIDTHS = {Kind.MOMENT: 5, Kind.ZONE: 5, Kind.TEXT: 3}  # relative to 4 for any other kind


def setting(work: Workspace, name: str, value: object = None, spell: Callable[[Any], str] = str) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. It shows `value` if that is given, and else the setting's text."""

    def store(entered: object) -> None:
        work.change(edits.with_setting(work.draft, name, "" if entered is None else spell(entered)))
        upload_actions.follow_zone(work)

    shown = work.draft.settings.get(name, "") if value is None else value
    return mirror(f"setting {name} {type(shown).__name__}", shown, store)


def case_settings(work: Workspace) -> None:
    """The common settings in a row. The others are folded away until the case uses them."""
    # The settings' faults are listed on this page, so a faulty flag of the plant can be mended here.
    sound = (name for name in PLANT_SETTINGS if (work.draft.settings.get(name) or "no").lower() in cell_parsers.FLAGS)
    elsewhere = {*TARIFF_SETTINGS, *SITE_SETTINGS, *sound, "confirmed_defaults"}
    if not work.draft.settings.get("cost_per_move") and work.draft.table("planned").is_empty:
        elsewhere.add("cost_per_move")
    columns = [column for name, column in CASE_SETTINGS.columns.items() if name not in elsewhere]
    common = sorted((column for column in columns if column.common), key=lambda column: column.name == "currency")
    for cell, column in zip(st.columns([WIDTHS.get(column.kind, 4) for column in common]), common, strict=True):
        with cell:
            setting_input(work, column)
    if rare := [column for column in columns if not column.common]:
        in_use = any(work.draft.settings.get(column.name) for column in rare)
        with st.expander(_("More settings"), expanded=in_use), st.container(horizontal=True):
            for column in rare:
                setting_input(work, column)


def overtaking(work: Workspace) -> None:
    column = CASE_SETTINGS.columns["overtaking"]
    if any(len(machines) > 1 for machines in route.stages(work.draft).values()):
        st.checkbox(str(column.header), True, help=str(column.help), disabled=True)
    else:
        setting_input(work, column)


def setting_input(work: Workspace, column: Column) -> None:
    name, label, hint = column.name, str(column.header), str(column.full_help) or None
    text = work.draft.settings.get(name, "")
    if column.kind is Kind.MOMENT and (moment := _plain_moment(text)):
        wiring = setting(work, name, moment, lambda entered: f"{entered:{START_FORMAT}}")
        limits = datetime(cell_parsers.FIRST_YEAR, 1, 1), datetime(cell_parsers.LAST_YEAR, 12, 31)
        st.datetime_input(label, "now", *limits, format="YYYY-MM-DD", help=hint, **wiring)
    elif column.kind is Kind.ZONE:
        st.selectbox(label, dict.fromkeys([*cell_parsers.zone_names().values(), text]), **setting(work, name))
    elif column.kind is Kind.FLAG and (not text or text.lower() in cell_parsers.FLAGS):
        off = "no" if column.parse("") else ""
        st.checkbox(label, help=hint, **setting(work, name, column.parse(text), lambda on: "yes" if on else off))
    else:
        example = "2026-03-02 06:00" if column.kind is Kind.MOMENT else column.default or _("none")
        if name == "currency":
            example = work.draft.settings.get("price_currency") or example
        st.text_input(label, placeholder=example, help=hint, **setting(work, name))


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
            placeholder = _("{value} (default)", value=default)
            st.number_input(label, least, most, None, step, shape, placeholder=placeholder, **option(name))
            st.caption(hint)

    method, numbers = st.columns([2, 5], gap="large")
    terms = {name: words.method_term(name) for name in options.METHODS}
    titles, captions = {name: str(term.title) for name, term in terms.items()}, [str(t.help) for t in terms.values()]
    method.radio(_("Method"), options.METHODS, format_func=titles.__getitem__, captions=captions, **option("method"))

    limit, seed, repeatable = numbers.columns([1, 1, 2])
    default = f"{options.DEFAULT_SECONDS:g}" if work.by_clock else _("none")
    hint = (
        _("More time may earn more. A plan proven optimal ends the run early.")
        if work.by_clock
        else _("The run ends by then, with the best plan so far.")
    )
    number(limit, "seconds", _("Time limit (seconds)"), 0.1, 86400.0, default, hint)
    number(seed, "seed", _("Seed"), 0, LARGEST_SEED, options.Options().seed, _("Another seed may find a better plan."))
    with repeatable.container(gap="xsmall"):
        wiring = mirror("option repeatable", not work.by_clock, lambda on: setattr(work, "repeatable", on))
        st.toggle(_("Repeatable run"), disabled=work.running or not is_best, **wiring)
        how = phrase("Counts iterations instead of seconds, so that the same seed gives the same plan.")
        more = _("Against the clock, two runs may differ a little.") if is_best else _("This method always does.")
        st.caption(str(sentences(how, more)))

    numbers.markdown(f"**{_('Fine-tuning')}**")
    fields: list[tuple[str, str, float, float, object, str]] = [
        ("iterations", _("Iterations"), 0, options.LARGEST_COUNT,
         _("auto") if work.by_clock else options.DEFAULT_ITERATIONS,
         _("Rounds of the search. A number makes the run repeatable.") if work.by_clock
         else _("Rounds of the search. More may earn more.")),
        ("neighbours", _("Neighbourhood size"), 1, options.LARGEST_COUNT, options.default_neighbours(count),
         _("How many changes to the sequence are tried in each round.")),
        ("tabu_length", _("Tabu length"), 0, options.LARGEST_TABU_LENGTH, options.default_tabu_length(count),
         _("For how many rounds a change may not be undone.")),
        ("slide_step_hours", _("Slide step (hours)"), 0.01, 1000.0, options.DEFAULT_SLIDE_STEP_HOURS,
         _("The steps in which the slide is tried: how much later than due the plan promises.")),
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
