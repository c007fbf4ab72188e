"""Raises each demand charge's `paid_kw` to the peak that a plan has reached by some time."""

from __future__ import annotations

import numpy as np

from pfsoas.draft.cell_texts import number_cell
from pfsoas.draft.tables import Draft
from pfsoas.language import message, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.model.power import demand_of, draws_of


def with_peak_reached(draft: Draft, case: Case, plan: Plan, to: int) -> Draft:
    """The interval in which `to` lies counts as planned, since the new case knows only its later part."""
    if not (charged := [row for row in case.demand if row.per_kw]):
        return draft
    table, meter = draft.table("demand"), case.meter
    peaks = np.where(meter.covers & (meter.edges[:-1] < to), demand_of(case, draws_of(case, plan)).kw, 0).max(axis=1)
    filled = (index for index, row in enumerate(table.rows) if any(map(str.strip, row)))
    cells = table.column("paid_kw")
    for index, row, peak in zip(filled, case.demand, peaks.round(6).tolist(), strict=True):
        if row.per_kw and peak > row.paid_kw:
            cells[index] = number_cell(peak)
    if cells != table.column("paid_kw"):
        draft = draft.with_table("demand", table.with_column("paid_kw", cells))
    if case.clock.local(to).month != case.clock.local(0).month and any(len(row.hours.months) != 1 for row in charged):
        note = message("peak_of_last_month", "A new month has begun, but the peak that is paid for is carried over.")
        draft = draft.noting(sentences(note, phrase("If each month is billed for its own peak, lower it.")))
    return draft
