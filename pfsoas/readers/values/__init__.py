"""Whole columns of cells as people spell them, since a column's other cells settle what one cell leaves open.

Each parser takes a column's cells, the sheet that they came from and the user's hints, and gives a `Parsed`. A decimal
mark or the order of day and month is settled by the column, else by the hints, else by the rest of the sheet. If it
is still open and changes a value, the parser raises Ambiguous. The `is_` functions judge one cell and never ask.
"""

from pfsoas.readers.values.date_cells import is_moment, moment_text, moments
from pfsoas.readers.values.duration_cells import HOURS_IN, durations, is_duration, time_unit_in
from pfsoas.readers.values.number_cells import is_number, number_text, numbers
from pfsoas.readers.values.parsed_column import Parsed, flags, is_blank

__all__ = [
    "HOURS_IN", "Parsed", "durations", "flags", "is_blank", "is_duration", "is_moment",
    "is_number", "moment_text", "moments", "number_text", "numbers", "time_unit_in",
]  # fmt: skip
