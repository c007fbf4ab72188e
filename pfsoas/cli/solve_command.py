"""`pfsoas solve`: plans a case, writes the plan's files and prints its main figures."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path

from tqdm import tqdm

from pfsoas import Result, read_case
from pfsoas.cli import interrupts
from pfsoas.cli.answer_flags import HINTS, add_hints, answers, show_notes
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.export.plan_files import CHANGES, plan_files, write_files
from pfsoas.language import Text, _, currency_label
from pfsoas.report import money_terms, words
from pfsoas.report.changes import Changes, changes_of, sentences
from pfsoas.report.plan import dates_to_confirm, gain_over_usual, overdue, overview, power_profile
from pfsoas.solver.options import (
    DEFAULT_ITERATIONS,
    DEFAULT_METHOD,
    DEFAULT_SECONDS,
    DEFAULT_SLIDE_STEP_HOURS,
    METHODS,
    Options,
)
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.monitor import COMPILING, Monitor, Progress

WORKBOOK, REPORT = "plan.xlsx", "report.html"
MOST_DATES_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_solve)
    about = "a case folder or workbook, or your own files of orders, times and prices; a table of times is enough"
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help=about)

    add = parser.add_argument_group("what to write").add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="for schedule.csv, decisions.csv and summary.json")
    add("--workbook", action="store_true", help="also plan.xlsx, with a dispatch list for each machine")
    add("--report", action="store_true", help="also report.html, with the charts, to mail or print")
    add("--semicolons", action="store_true", help="CSV files with semicolons and decimal commas")

    add = parser.add_argument_group("what the files leave open").add_argument
    add("--start", default="", metavar="TIME", help="such as '2026-03-02 06:00'; default: the case's, or tomorrow")
    add("--preset", default="", metavar="NAME", help=f"a published tariff, by a part of its name: {'; '.join(PRESETS)}")
    add_hints(add, HINTS)

    add = parser.add_argument_group("the search").add_argument
    add(
        "--method",
        choices=METHODS,
        default=DEFAULT_METHOD,
        help="best improves on ehts; its-oar and ts are baselines; default: %(default)s",
    )
    add(
        "--seed", type=int, default=1, metavar="N", help="the same seed and --iterations give the same plan; default: 1"
    )
    hint = f"time limit, compiling aside; default: {DEFAULT_SECONDS:g} for best without --iterations, otherwise none"
    add("--seconds", type=float, metavar="S", help=hint)
    hint = "rounds of the search; given these, best counts work instead of time and is repeatable"
    add("--iterations", type=int, metavar="N", help=f"{hint}; default for the other methods: {DEFAULT_ITERATIONS}")
    add("--neighbours", type=int, metavar="N", help="tried in each iteration; default: twice the orders, at least 20")
    add("--tabu-length", type=int, metavar="N", help="moves kept tabu; default: the root of the orders, at least 5")
    add("--slide-step-hours", type=float, default=DEFAULT_SLIDE_STEP_HOURS, metavar="H", help="default: %(default)s")


def _solve(arguments: argparse.Namespace) -> int:
    options = Options(**{field.name: getattr(arguments, field.name) for field in fields(Options)})
    case = read_case(*arguments.files, start=arguments.start, preset=arguments.preset, **answers(arguments))
    show_notes(case.assumptions)  # Before the run, since they may be why it finds no plan.
    from pfsoas.solver.solve import run  # Importing numba takes long enough to notice in the other commands.

    with _progress_bar() as show:
        result = run(case, options, Monitor(show))
    files = _files(result, arguments)
    with interrupts.ignored():  # Or the folder could be left with some files of this plan and some of the last.
        write_files(files, arguments.out)
    show_notes(note for note in result.notes if note not in case.notes)
    print(*_headlines(result), _("Written to {folder}", folder=str(arguments.out)), sep="\n")
    for name, flag in ((WORKBOOK, "--workbook"), (REPORT, "--report"), (CHANGES, "")):
        if name not in files and (path := arguments.out / name).is_file():
            warning = _("Warning: {path} is of an earlier plan.", path=str(path))
            remedy = _("Delete it, or add {flag} to replace it.", flag=flag) if flag else _("Delete it.")
            print(warning, remedy, file=sys.stderr)
    return 0


def _files(result: Result, arguments: argparse.Namespace) -> dict[str, bytes]:
    files = plan_files(result, arguments.semicolons)
    if arguments.workbook:
        from pfsoas.export.plan_workbook import plan_workbook

        files[WORKBOOK] = plan_workbook(result)
    if arguments.report:
        from pfsoas.export.html_report import html_report

        files[REPORT] = html_report(result)
    return files


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None]]:
    """Drawn only on a terminal."""
    layout = "{desc:8} {percentage:3.0f}% |{bar}| {elapsed}{postfix}"
    with tqdm(total=1.0, bar_format=layout, disable=None, leave=False, miniters=0) as bar:

        def show(progress: Progress) -> None:
            phase = _("compiling the solver, once") if progress.phase == COMPILING else progress.phase
            bar.set_description_str(phase, refresh=False)
            if progress.best_tnr is not None:
                bar.set_postfix_str(_("best TNR {tnr:,.2f}", tnr=progress.best_tnr), refresh=False)
            bar.n = compiler_thread.status().fraction if progress.phase == COMPILING else progress.fraction
            bar.update(0)

        yield show


def _headlines(result: Result) -> Iterator[Text]:
    if warning := overdue.warning(result):
        yield _("Warning: {warning}", warning=warning[0])
        yield from (f"  {line}" for line in warning[1:])
    if changes := changes_of(result):
        yield from _changes(changes)
    yield _("Accepted {accepted} of {total} orders.", accepted=len(result.accepted), total=len(result.case.orders))
    for name, value in money_terms.signed_amounts(result.money, money_terms.used_by(result.case)).items():
        if name != money_terms.SLIDE or result.plan.slide:
            label = str(money_terms.LABELS[name])
            padding = " " * (26 - words.width(label))
            yield f"{label}{padding}{value:z14,.2f} {currency_label(result.case.currency)}".rstrip()
    yield gain_over_usual.summary(result)
    yield gain_over_usual.timing(result)
    before, after = (
        power_profile.peak_kw(result.case, plan) for plan in (overview.peak_baseline(result).plan, result.plan)
    )
    yield _(
        "The {minutes}-minute peak is {after:,.1f} kW, and was {before:,.1f} kW before work moved into cheap hours.",
        minutes=result.case.demand_minutes,
        after=after,
        before=before,
    )
    yield from overview.remarks(result)
    if not changes:
        yield from _later_dates(result)


def _changes(changes: Changes) -> Iterator[str]:
    calls = changes.calls
    yield _("What changed since the known plan (all of it is in {file}):", file=CHANGES)
    headline = sentences.calls(changes)
    yield "  " + (_("{calls}:", calls=headline) if calls else _("{calls}.", calls=headline))
    yield from (f"    {dates_to_confirm.line(changes.result.case, late.dates)}" for late in calls[:MOST_DATES_LISTED])
    if len(calls) > MOST_DATES_LISTED:
        yield "    " + _("and {count:,} more", count=len(calls) - MOST_DATES_LISTED)
    yield from (f"  {line}" for line in sentences.others(changes))


def _later_dates(result: Result) -> Iterator[str]:
    late = dates_to_confirm.needing_later(result)
    if late:
        yield _("Later dates to confirm (an order that is on time keeps its due time):")
    yield from (f"  {dates_to_confirm.line(result.case, order)}" for order in late[:MOST_DATES_LISTED])
    if len(late) > MOST_DATES_LISTED:
        yield "  " + _("and {count:,} more: see date_to_confirm in decisions.csv", count=len(late) - MOST_DATES_LISTED)
