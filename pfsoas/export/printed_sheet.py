"""A worksheet that is filled from the top, with real number and date cells, and prints one page wide."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from pfsoas.export.sheet_cells import HEADER_STYLE, TEXT_FORMAT, column_width, write_text
from pfsoas.language import Text, _, message
from pfsoas.language.dates import day_ended_by
from pfsoas.model.clock import End
from pfsoas.report import words
from pfsoas.report.plan.listings import Listing, Value

Style = Mapping[str, object]

NUMBER_FORMATS = {int: "#,##0", float: "#,##0.00", timedelta: "[h]:mm"}
WITH_YEAR = message("excel_pattern", "ddd d mmm yyyy hh:mm")
WITHOUT_YEAR = message("excel_pattern", "ddd d mmm hh:mm")
STRESSED: Style = {"bold": True, "font_color": "#9C0006", "bg_color": "#FFE3E3"}
A4 = 9
LINE_HEIGHT, TALLEST_ROW = 15, 409  # points


class PrintedSheet:
    def __init__(self, book: Any, name: str, times: Text = WITH_YEAR) -> None:
        self.sheet, self._book, self._row = book.add_worksheet(name), book, 0
        time_format = str(times)
        self._number_formats = NUMBER_FORMATS | {datetime: time_format, End: time_format.replace("hh:mm", '"24:00"')}
        self._formats: dict[tuple[object, ...], Any] = {}
        self._widths: Sequence[int] = ()
        self.sheet.set_paper(A4)
        self.sheet.set_landscape()
        self.sheet.set_margins(left=0.4, right=0.4, top=0.6)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&L&A&R" + _("Page {page} of {pages}", page="&P", pages="&N"))
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def widths_for(self, listing: Listing) -> list[int]:
        """Times get extra room: Excel shows #### if one does not fit, and some languages' month names are longer."""
        shown = re.sub(r'\[.*?\]|"', "", self._number_formats[datetime])  # Without the language's code and the quotes.
        time = re.sub(r"\b[dm]\b", "00", shown, flags=re.ASCII)
        columns = zip(listing.header, *listing.rows, strict=True)
        return [column_width(time if isinstance(c, datetime) else words.cell(c) for c in cells) for cells in columns]

    def set_widths(self, widths: Sequence[int]) -> None:
        self._widths = widths
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)

    def add(self, cells: Sequence[Value], style: Style | None = None) -> None:
        most_lines = 1
        for column, cell in enumerate(cells):
            if cell is None:  # In the general format, a time or a number that is typed here later becomes one.
                self.sheet.write_blank(self._row, column, None, self._format(style))
            elif isinstance(cell, str | bool):
                text = words.cell(cell)
                lines = _lines(text, self._widths[column])
                most_lines = max(most_lines, lines)
                write_text(self.sheet, self._row, column, text, self._text_format(style, wrap=lines > 1))
            elif isinstance(cell, End) and day_ended_by(cell):
                self.sheet.write_datetime(self._row, column, cell.within_its_day(), self._value_format(style, End))
            elif isinstance(cell, datetime):
                self.sheet.write_datetime(self._row, column, cell, self._value_format(style, datetime))
            elif isinstance(cell, timedelta):
                self.sheet.write_datetime(self._row, column, cell, self._value_format(style, timedelta))
            else:
                kind = int if isinstance(cell, int) else float
                self.sheet.write_number(self._row, column, cell or 0, self._value_format(style, kind))  # Never -0.
        self._end_row(most_lines)

    def header(self, listing: Listing) -> None:
        """Each title is aligned as the cells below it."""
        for column, (title, is_text) in enumerate(zip(listing.header, listing.text_columns(), strict=True)):
            style = self._text_format(HEADER_STYLE) if is_text else self._value_format(HEADER_STYLE, int)
            write_text(self.sheet, self._row, column, title, style)
        self._row += 1

    def title(self, text: str) -> None:
        self.sheet.set_row(self._row, 1.6 * LINE_HEIGHT)
        write_text(self.sheet, self._row, 0, text, self._text_format({"bold": True, "font_size": 16}))
        self._row += 1

    def paragraphs(self, texts: Sequence[Text], look: Style | None = None) -> None:
        style = self._text_format({"valign": "top", **(look or {})}, wrap=True)
        for text in map(str, texts):
            self.sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", style)
            write_text(self.sheet, self._row, 0, text, style)
            self._end_row(_lines(text, sum(self._widths)))

    def keep_top_in_view(self, columns: int = 0) -> None:
        """The rows so far stay on the screen, and head every printed page."""
        self.sheet.freeze_panes(self._row, columns)
        self.sheet.repeat_rows(0, self._row - 1)

    def begin(self, title: str, widths: list[int], paragraphs: Sequence[Text]) -> None:
        self.set_widths(widths)
        self.sheet.set_portrait()
        self.sheet.hide_gridlines(2)
        self.title(title)
        self.paragraphs(paragraphs)

    def block(self, listing: Listing) -> None:
        self.add([])
        self.header(listing)
        self.rows(listing)

    def table(self, listing: Listing, frozen_columns: int, wider: Mapping[str, int] | None = None) -> None:
        """`wider` has the widths of columns of sentences, by key."""
        widths = [width + 1 for width in self.widths_for(listing)]  # for the filter's button
        for key, width in (wider or {}).items():
            widths[listing.keys.index(key)] = width
        self.set_widths(widths)
        self.header(listing)
        self.keep_top_in_view(frozen_columns)
        self.sheet.autofilter(0, 0, len(listing.rows), len(listing.header) - 1)
        self.rows(listing)

    def rows(self, listing: Listing) -> None:
        for row, is_stressed in zip(listing.rows, listing.stressed_rows(), strict=True):
            self.add(row, STRESSED if is_stressed else None)

    def _end_row(self, lines: int) -> None:
        """Sets the row's height, which Excel does not do for merged cells and LibreOffice does not do on opening."""
        if lines > 1:
            self.sheet.set_row(self._row, min(TALLEST_ROW, lines * LINE_HEIGHT))
        self._row += 1

    def _text_format(self, style: Style | None, wrap: bool = False) -> Any:
        # Wrapped text may be long, and older Excels show over 255 characters in the text format as ####.
        return self._format(style, align="left", text_wrap=wrap, num_format="General" if wrap else TEXT_FORMAT)

    def _value_format(self, style: Style | None, kind: type) -> Any:
        return self._format(style, align="right", num_format=self._number_formats[kind])

    def _format(self, style: Style | None, **more: object) -> Any:
        look = {"valign": "vcenter", "indent": 1, **more, **(style or {})}
        if (key := tuple(look.items())) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]


def _lines(text: str, column_width: int) -> int:
    room = column_width - 2
    if words.width(text) <= room and "\n" not in text:
        return 1
    letters = room * len(text) // words.width(text)
    return sum(len(textwrap.wrap(line, letters)) or 1 for line in text.splitlines())
