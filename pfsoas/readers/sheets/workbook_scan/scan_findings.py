"""Holds what the scan of a workbook finds in each sheet."""

from __future__ import annotations

from dataclasses import dataclass, field

from pfsoas.draft.size_checks import check_range
from pfsoas.readers.sheets.workbook_scan.cell_styles import CellStyle

Place = tuple[int, int]  # row and column, from 0
# A workbook stores a repeated text once. If it is longer than this, every copy counts towards the unpacked size.
LONG_TEXT_BYTES = 300


@dataclass
class Survey:
    source: str
    cells_elsewhere: int
    rows: int = 0
    columns: int = 0
    repeated_bytes: int = 0
    errors: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    timed: list[Place] = field(default_factory=list)  # cells that are formatted to show a time of day
    masks: dict[Place, str] = field(default_factory=dict)  # see CellStyle
    struck: set[Place] = field(default_factory=set)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def add_style(self, place: Place, style: CellStyle) -> None:
        if style.is_timed:
            self.timed.append(place)
        if style.mask:
            self.masks[place] = style.mask
        if style.is_struck:
            self.struck.add(place)

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            check_range(self.source, self.rows, self.columns, self.cells_elsewhere)


class Surveys(dict[str, Survey]):
    def __init__(self, file_name: str) -> None:
        self.file_name = file_name
        self.counts_from_1904 = False

    def begin(self, name: str) -> Survey:
        cells = sum(survey.rows * survey.columns for survey in self.values())
        self[name] = Survey(f"{self.file_name}, sheet '{name}'", cells)
        return self[name]
