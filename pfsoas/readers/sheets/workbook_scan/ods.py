"""Scans an ods workbook for its size, error values, merged cells, styles, and hidden rows and columns."""

from __future__ import annotations

from typing import IO

from pfsoas.readers.sheets.workbook_scan.ods_styles import OdsStyles
from pfsoas.readers.sheets.workbook_scan.scan_findings import LONG_TEXT_BYTES, Place, Survey, Surveys
from pfsoas.readers.sheets.workbook_values import UNCALCULATED

HIDDEN = ("collapse", "filter")
MOST_COLUMNS = 16_384


class OdsPass(OdsStyles):
    def __init__(self, surveys: Surveys) -> None:
        super().__init__()
        self.surveys, self.survey = surveys, Survey(surveys.file_name, 0)
        self.row = self.height = self.column = 0
        self.cell_begins = self.copies = 0
        self.row_style = ""
        self.column_styles: list[str] = []

    def parse(self, stream: IO[bytes]) -> None:
        super().parse(stream)
        self._count_copies()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.copies and tag.startswith("table:"):
            self._count_copies()
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.row + self.height, 0
            self.height = int(attributes.get("table:number-rows-repeated", 1))
            self.row_style = attributes.get("table:default-cell-style-name", "")
            if attributes.get("table:visibility") in HIDDEN:
                self.survey.hidden_rows.append(range(self.row, self.row + self.height))
        elif tag == "table:table-column":
            self._columns(attributes)
        elif tag == "table:table":
            self.survey = self.surveys.begin(attributes.get("table:name", ""))
            self.row, self.height, self.column_styles = 0, 0, []
        elif tag == "table:null-date":
            self.surveys.counts_from_1904 = attributes.get("table:date-value", "").startswith("1904")
        elif not self.height:
            super().start(tag, attributes)

    def _columns(self, attributes: dict[str, str]) -> None:
        first = len(self.column_styles)
        count = min(int(attributes.get("table:number-columns-repeated", 1)), MOST_COLUMNS - first)
        self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        if attributes.get("table:visibility") in HIDDEN:
            self.survey.hidden_columns.append(range(first, first + count))

    def _add_styles(self, own: str, first: int) -> None:
        """A cell without a style of its own has its row's, or else its column's."""
        for column in range(first, self.column):
            style = self.styles.get(own or self.row_style or "".join(self.column_styles[column : column + 1]))
            if style and any(style):
                for row in range(self.row, self.row + self.height):
                    self.survey.add_style((row, column), style)

    def _count_copies(self) -> None:
        size = self.parser.CurrentByteIndex - self.cell_begins
        self.survey.repeated_bytes += self.copies * size * (size > LONG_TEXT_BYTES)
        self.copies = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self.row, self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        has_value, has_formula = "office:value-type" in attributes, "table:formula" in attributes
        if has_value or has_formula:
            self.survey.reach(row + self.height, self.column)
            self.cell_begins, self.copies = self.parser.CurrentByteIndex, self.height * (self.column - column) - 1
            self._add_styles(attributes.get("table:style-name", ""), column)
        if attributes.get("calcext:value-type") == "error":
            self.survey.errors |= dict.fromkeys(self._places(column), "#ERROR!")
        elif has_value and "office:date-value" in attributes:
            self._mark_if_timed(self._places(column))
        elif has_formula and not has_value:
            self._mark_if_uncalculated((row, column))
        rows, columns = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if rows * columns > 1:
            self.survey.merged.append(((row, column), (row + rows - 1, column + columns - 1)))

    def _places(self, first: int) -> list[Place]:
        return [
            (row, column) for row in range(self.row, self.row + self.height) for column in range(first, self.column)
        ]

    def _mark_if_timed(self, places: list[Place]) -> None:
        shown: list[str] = []

        def end(_: str) -> None:
            self.parser.CharacterDataHandler = self.parser.EndElementHandler = None
            self.survey.timed += places * (":" in "".join(shown))

        self.parser.CharacterDataHandler, self.parser.EndElementHandler = shown.append, end

    def _mark_if_uncalculated(self, place: Place) -> None:
        """Marks a formula as not calculated, unless a paragraph follows, which means that its result is empty text."""

        def end(tag: str) -> None:
            self.parser.EndElementHandler = None
            if tag != "text:p":
                self.survey.errors[place] = UNCALCULATED

        self.parser.EndElementHandler = end
