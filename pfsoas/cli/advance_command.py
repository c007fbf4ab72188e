"""`pfsoas advance`: writes a case as it stands at a later time, if its plan was followed."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

from pfsoas.cli import interrupts
from pfsoas.cli.answer_flags import HINTS, add_hints, answers, show_notes
from pfsoas.draft import cell_parsers
from pfsoas.draft.advance import advanced
from pfsoas.draft.advance.given_times import seconds_frozen, seconds_to
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.export.case_folder import write_case
from pfsoas.language import Text, _
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.readers.case_from_paths import load_draft
from pfsoas.readers.plan_folder import read_plan
from pfsoas.readers.questions import Hints


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_advance)
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="CASE", help="the folder, workbook or files that solve was given")
    add("plan", type=Path, metavar="PLAN_DIR", help="where solve wrote schedule.csv and summary.json")
    hint = "the new start, such as '2026-03-03 10:00', or hours from the old one; 0 only confirms the plan"
    add("--to", required=True, metavar="TIME", help=hint)
    add("--out", type=Path, required=True, metavar="NEW_CASE", help="a folder, or a workbook ending in .xlsx")
    add("--frozen-hours", default="0", metavar="H", help="pin the work that starts in the next H hours; default: 0")

    add = parser.add_argument_group("if solve was given these, give them again").add_argument
    add("--start", default="", metavar="TIME", help="the old start")
    add("--preset", default="", metavar="NAME", help="a published tariff")
    add_hints(add, HINTS)


def _advance(arguments: argparse.Namespace) -> int:
    frozen = seconds_frozen(arguments.frozen_hours, "--frozen-hours")
    draft = load_draft(arguments.files, Hints(**answers(arguments)), arguments.start, arguments.preset)
    case = build_case(draft)
    to = seconds_to(arguments.to, case.clock, "--to")
    plan = read_plan(arguments.plan, case)
    later = advanced(draft, case, plan, to, frozen)
    with interrupts.ignored():  # Or the folder could be left with some tables of this case and some of the last.
        write_case(later, arguments.out)
    if cell_parsers.is_repeated_hour(arguments.to.strip(), case.clock.zone):
        show_notes([_("{time} happens twice as the clocks go back. The first is taken.", time=arguments.to)])
    if "tariff" in gaps_in(draft):
        show_notes([_("No prices are given, so the new case has the default price too.")])
    show_notes(note for note in later.notes if note not in draft.notes)
    print(*_headlines(case, plan, later, to), _("Written to {folder}", folder=str(arguments.out)), sep="\n")
    return 0


def _headlines(case: Case, plan: Plan, later: Draft, to: int) -> Iterator[Text]:
    yield _("The new case starts on {start}.", start=case.clock.local(to))
    done, planned = int((plan.ends <= to).sum()), later.table("planned")
    yield _(
        "Operations done: {done:,}. Running: {running:,}. Still to start: {planned:,}, of which pinned: {pinned:,}.",
        done=done,
        running=len(plan.ends) - done - len(planned.rows),
        planned=len(planned.rows),
        pinned=planned.column("pinned").count("yes"),
    )
    if done == len(plan.ends) and len(plan.sequence) == len(case.orders):
        yield _("Every order is finished. Add new orders before you plan again.")
