"""A plan as one Excel workbook: summary, worth, schedule, decisions, reasons, load, money and dispatch lists."""

from __future__ import annotations

import io
import re

import xlsxwriter

from pfsoas.export.printed_sheet import STRESSED, WITHOUT_YEAR, PrintedSheet, Style
from pfsoas.export.sheet_cells import HEADER_STYLE
from pfsoas.language import _
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, changes_of
from pfsoas.report.changes import sentences as change_sentences
from pfsoas.report.changes import tables as change_tables
from pfsoas.report.plan import (
    dates_to_confirm,
    dispatch_list,
    gain_over_usual,
    ledger,
    listings,
    machine_load,
    overdue,
    overview,
)
from pfsoas.report.plan.listings import Listing

RULED = {"bottom": 1, "bottom_color": "#9AA3AE"}
STEP_STYLES: dict[str, Style] = {
    dispatch_list.CHANGE_OVER: RULED | {"bg_color": "#FCF1CC"},
    dispatch_list.PAUSE: RULED | {"bg_color": "#EEEEEE", "italic": True},
    dispatch_list.SWITCH_ON: RULED | {"bg_color": "#FDE0D2", "bold": True},
    dispatch_list.SWITCH_OFF: RULED | {"bg_color": "#DFEAF6", "bold": True},
}
FIXED_WORK = RULED | {"bold": True}
LONGEST_SHEET_NAME = 31
SENTENCE_WIDTH = 90
WIDEST_DISPATCH_COLUMN = 26  # Longer text wraps, so that the print does not shrink.
WIDTHS_TO_FILL_IN = 19, 13
CHANGE_WIDTHS = [
    26,
    26,
    26,
    26,
    40,
    20,
    12,
]  # Its tables stand one below the other, and any of the first columns may hold times.


def plan_workbook(result: Result, changes: Changes | None = None) -> bytes:
    """Without `changes`, it has those that follow from the case's known plan, if any."""
    content, changes = io.BytesIO(), changes or changes_of(result)
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        _summary(PrintedSheet(book, _("Summary")), result)
        if changes:
            _changes(PrintedSheet(book, _("What changed")), changes)
        _worth(PrintedSheet(book, _("Worth")), result)
        PrintedSheet(book, _("Schedule")).table(listings.operations(result).with_texts(result.case), frozen_columns=2)
        PrintedSheet(book, _("Decisions")).table(listings.decisions(result).with_texts(result.case), frozen_columns=1)
        if result.rejected:
            rejected = listings.rejected(result).without("due")  # The Decisions sheet has that column.
            PrintedSheet(book, _("Rejected")).table(rejected.with_texts(result.case), 1, {"why": SENTENCE_WIDTH})
        _load(PrintedSheet(book, _("Load")), result)
        _money(PrintedSheet(book, _("Money")), result)
        _dispatch_sheets(book, result)
    return content.getvalue()


def dispatch_workbook(result: Result) -> bytes:
    """Only the dispatch lists. They hold no money, so the shop floor may have them."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        _dispatch_sheets(book, result)
    return content.getvalue()


def _dispatch_sheets(book: xlsxwriter.Workbook, result: Result) -> None:
    for index, machine in enumerate(result.case.machines):
        _dispatch(PrintedSheet(book, _sheet_name(index + 1, machine.name), WITHOUT_YEAR), result, index)


def _sheet_name(place: int, machine: str) -> str:
    """Starts with the machine's number, so that it is unique even if names are cut or differ only in case."""
    name = f"{place} " + re.sub(r"[\[\]:*?/\\\x00-\x1f]", "-", machine)
    # Excel counts UTF-16 units, and refuses an apostrophe at the end.
    return name.encode("utf-16-le")[: 2 * LONGEST_SHEET_NAME].decode("utf-16-le", "ignore").rstrip("' ")


def _summary(page: PrintedSheet, result: Result) -> None:
    phases = listings.phases(result).without("help")
    widths = [31, 24, *page.widths_for(phases)[2:]]
    page.begin(_("Production plan"), widths, [overview.provenance(result)])
    page.paragraphs(overdue.warning(result), STRESSED)
    page.paragraphs([*overview.doubts(result), gain_over_usual.summary(result), *overview.remarks(result)])
    for group, figures in overview.figures(result).items():
        page.add([])
        page.add([group, ""], HEADER_STYLE)
        for figure in figures.items():
            page.add(figure)
    page.block(phases)
    page.add([])
    page.add([_("Assumptions and notes"), *[""] * (len(widths) - 1)], HEADER_STYLE)
    page.paragraphs([*overview.assumptions(result), dates_to_confirm.meaning(result.case)])


def _changes(page: PrintedSheet, changes: Changes) -> None:
    page.begin(_("What changed"), CHANGE_WIDTHS, [_("{calls}.", calls=change_sentences.calls(changes))])
    page.sheet.set_landscape()
    page.paragraphs(change_sentences.others(changes))
    for title, listing, notes in change_tables.sections(changes).values():
        page.add([])
        page.paragraphs([title], {"bold": True, "font_size": 12})
        page.header(listing)
        page.rows(listing)
        page.paragraphs(notes)


def _worth(page: PrintedSheet, result: Result) -> None:
    page.begin(
        _("What the plan is worth"),
        [32, 20, 20, 20],
        [gain_over_usual.usual_way(result.case), gain_over_usual.timing(result)],
    )
    page.block(listings.beside_usual(result))
    page.block(listings.worth_parts(result).without("help"))
    page.add([])
    page.paragraphs(
        [_("{part}: {help}", part=term.part_label, help=term.help) for term in gain_over_usual.terms(result)]
    )


def _load(page: PrintedSheet, result: Result) -> None:
    tables, bottleneck = listings.loads(result), machine_load.bottleneck(machine_load.stage_loads(result))
    widths = [max(column) for column in zip(*map(page.widths_for, tables), strict=True)]
    page.begin(_("Machine load"), widths, [bottleneck, machine_load.meaning(result.case)])
    for table in tables:
        page.block(table)


def _money(page: PrintedSheet, result: Result) -> None:
    money, about = listings.money_by_phase(result), [str(ledger.HOW_TO_READ), ledger.slide_summary(result)]
    page.begin(_("What each phase gained"), page.widths_for(money), [text for text in about if text])
    page.sheet.set_landscape()
    page.block(money)


def _dispatch(page: PrintedSheet, result: Result, machine: int) -> None:
    case, (steps, kinds, fixed) = result.case, dispatch_list.machine_steps(result, machine)
    steps = steps if any(order.family for order in case.orders) else steps.without("family")
    widths = [min(width, WIDEST_DISPATCH_COLUMN) for width in page.widths_for(steps)]
    steps = Listing([*steps.header, _("Done at"), _("Hours left")], [[*row, None, None] for row in steps.rows])
    page.set_widths([*widths, *WIDTHS_TO_FILL_IN])
    page.sheet.hide_gridlines(2)
    page.title(_("Dispatch list: {machine}", machine=case.machines[machine].name))
    page.paragraphs([dispatch_list.instructions(case, machine)])
    page.header(steps)
    page.keep_top_in_view()
    for row, kind, is_fixed in zip(steps.rows, kinds, fixed, strict=True):
        page.add(row, FIXED_WORK if is_fixed else STEP_STYLES.get(kind, RULED))
    if not steps.rows:
        page.paragraphs([_("No work is planned on this machine.")])
