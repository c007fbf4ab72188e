"""A comparison as one Excel workbook: summary, inputs that differ, orders that changed, breakdowns and assumptions."""

from __future__ import annotations

import io
from datetime import datetime

import xlsxwriter

from pfsoas.export.printed_sheet import STRESSED, PrintedSheet
from pfsoas.language import _, sentences
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import LETTERS
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.report.comparison.verdicts import RULE
from pfsoas.report.plan import overdue, overview
from pfsoas.report.plan.listings import Listing, Value

NAMES_IN_A_CELL = 100


def comparison_workbook(comparison: Comparison) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        _summary(PrintedSheet(book, _("Summary")), comparison)
        PrintedSheet(book, _("Inputs that differ")).table(comparison.inputs(NAMES_IN_A_CELL), frozen_columns=2)
        PrintedSheet(book, _("Orders that changed")).table(comparison.orders(), frozen_columns=2)
        _breakdowns(PrintedSheet(book, _("Breakdowns")), comparison)
        _assumptions(PrintedSheet(book, _("Assumptions")), comparison)
    return content.getvalue()


def _summary(page: PrintedSheet, comparison: Comparison) -> None:
    letters, base = LETTERS[: len(comparison.names)], comparison.base
    said = [_("{name} is the base. Times are local to {zone}.", name=comparison.names[0], zone=comparison.zone.key)]
    for name, verdict, same_plan in zip(comparison.names[1:], comparison.verdicts, comparison.same_plan, strict=True):
        amount = words.money(verdict.difference, base.case.currency, signed=True) if verdict.difference else ""
        title, reason = words.with_unit(verdict.title, amount), sentences(verdict.reason, same_plan)
        said.append(_("{name}. {verdict}. {reason}", name=name, verdict=title, reason=reason))
    page.begin(_("Scenarios compared"), [34, *[24] * len(letters), *[14] * len(letters[1:])], said)
    page.sheet.set_landscape()
    rows: list[list[Value]] = []
    for figure in comparison.figures:
        is_time = any(isinstance(value, datetime) for value in figure.values)
        title = words.with_unit(figure.title, _("hours later") * is_time)
        rows.append([title, *figure.values, *figure.differences[1:]])
    currencies = zip(letters, (each.case.currency for each in comparison.scenarios), strict=True)
    columns = [
        _("{letter}, money in {unit}", letter=letter, unit=unit) if unit else letter for letter, unit in currencies
    ]
    page.block(Listing([_("Figure"), *columns, *(_("{letter} less A", letter=letter) for letter in letters[1:])], rows))
    page.add([])
    page.paragraphs([*comparison.caveats(), RULE])


def _breakdowns(page: PrintedSheet, comparison: Comparison) -> None:
    letters = LETTERS[: len(comparison.names)]
    page.begin(_("Breakdowns"), [44, *[16] * len(letters)], comparison.names)
    for split in comparison.splits:
        page.block(Listing([split.title, *letters], [[str(name), *values] for name, values in split.rows.items()]))


def _assumptions(page: PrintedSheet, comparison: Comparison) -> None:
    page.begin(_("Assumptions and notes"), [40, 70], [])
    for name, each in zip(comparison.names, comparison.scenarios, strict=True):
        page.add([])
        page.title(name)
        page.paragraphs(overdue.warning(each.result), STRESSED)
        page.paragraphs([overview.provenance(each.result), *overview.remarks(each.result), *each.result.notes])
