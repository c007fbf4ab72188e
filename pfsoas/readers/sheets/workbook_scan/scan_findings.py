"""Holds what the scan of a workbook finds in each sheet."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from pfsoas.draft.size_checks import check_range

Place = tuple[int, int]  # row and column, from 0
# A workbook stores a repeated text once. If it is longer than this, every copy counts towards the unpacked size.
LONG_TEXT_BYTES = 300


def shows_hours(number_format: str) -> bool:
    return "h" in re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", number_format.lower())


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

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            check_range(self.source, self.rows, self.columns, self.cells_elsewhere)


class Surveys(dict[str, Survey]):
    def __init__(self, file_name: str) -> None:
        self.file_name = file_name

    def begin(self, name: str) -> Survey:
        cells = sum(survey.rows * survey.columns for survey in self.values())
        self[name] = Survey(f"{self.file_name}, sheet '{name}'", cells)
        return self[name]
