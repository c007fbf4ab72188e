"""Parses numbers, dates and durations as people write them, a whole column at a time.

One cell may be ambiguous (1,250 or 01/02/2026). The decimal mark and the order of day and month come from the column's
other cells, else from the hints, else from the rest of the sheet. If none of these decides, and it changes a value,
the parser raises Ambiguous. Each parser returns a `Parsed`. The `is_` functions look at one cell and never raise.
"""

from pfsoas.readers.values.date_cells import is_moment, moment_text, moments
from pfsoas.readers.values.duration_cells import HOURS_IN, durations, is_duration, time_unit_in
from pfsoas.readers.values.number_cells import is_number, number_text, numbers
from pfsoas.readers.values.parsed_column import Parsed, flags, is_blank

__all__ = [
    "HOURS_IN", "Parsed", "durations", "flags", "is_blank", "is_duration", "is_moment",
    "is_number", "moment_text", "moments", "number_text", "numbers", "time_unit_in",
]  # fmt: skip
