"""The demand table as the sentences that a planner fills in: charges for the whole day, and limits for every day.

Cells stay text, right or wrong, so the sentences and the table can be edited in turn.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from pfsoas.draft import cell_parsers
from pfsoas.draft.tables import COLUMNS, Draft, Table

Cells = Mapping[str, str]  # the filled cells of a row
CHARGE, LIMIT = frozenset({"per_kw", "paid_kw", "months"}), frozenset({"limit_kw", "from", "to"})
YEAR = frozenset(range(1, 13))


def fits_sentences(draft: Draft) -> bool:
    return all(row.keys() <= CHARGE or row.keys() <= LIMIT for row in _rows(draft))


def sentences_of(draft: Draft, kind: frozenset[str]) -> list[Cells]:
    """The rows of one kind, CHARGE or LIMIT. With none, there is an empty one to fill in."""
    return [row for row in _rows(draft) if row.keys() <= kind] or [{}]


def with_cells(draft: Draft, kind: frozenset[str], index: int, texts: Cells) -> Draft:
    """Changes one of `sentences_of`. An index past the last adds one, and one that is emptied is removed."""
    rows = _rows(draft)
    places = [place for place, row in enumerate(rows) if row.keys() <= kind]
    place = places[index] if index < len(places) else len(rows)
    rows[place : place + 1] = [{**(rows[place] if place < len(rows) else {}), **texts}]
    return _with_rows(draft, rows)


def only_charge(draft: Draft) -> Cells | None:
    """The one charge for all hours and months, which may be empty. None if the case has any others."""
    charges = [row for row in _rows(draft) if "per_kw" in row or "paid_kw" in row] or [{}]
    return charges[0] if len(charges) == 1 and charges[0].keys() <= CHARGE - {"months"} else None


def with_paid_peak(draft: Draft, month: int, text: str) -> Draft:
    """Sets the peak that is paid for anyway in the month's charges for the whole day, or begins the first charge."""
    rows = _rows(draft)
    if only_charge(draft) == {}:
        return _with_rows(draft, [*rows, {"paid_kw": text}])
    changed = [{**row, "paid_kw": text} if row.keys() <= CHARGE and month in months_of(row) else row for row in rows]
    return draft if changed == rows else _with_rows(draft, changed)


def months_of(row: Cells) -> frozenset[int]:
    """Empty if the cell has a fault."""
    with suppress(cell_parsers.BadCell):
        return cell_parsers.months(row["months"]) if "months" in row else YEAR
    return frozenset()


def with_row_for_each_month(draft: Draft, months: Sequence[int]) -> Draft:
    """Splits each charge that spans several of the plan's `months`, so that each month's peak is paid for.

    The last also takes the row's months outside the plan, so that none is left without its charge if the plan moves.
    """
    rows: list[Cells] = []
    for row in _rows(draft):
        own = months_of(row)
        earlier = [month for month in months if month in own][:-1] if "per_kw" in row else []
        parts = [*({month} for month in earlier), set(own) - set(earlier)]
        rows += [{**row, "months": _month_ranges(part)} for part in parts] if earlier else [row]
    return draft if len(rows) == len(_rows(draft)) else _with_rows(draft, rows)


def _month_ranges(months: set[int] | frozenset[int]) -> str:
    """'1-2 4-12'"""
    firsts = sorted(month for month in months if month - 1 not in months)
    lasts = sorted(month for month in months if month + 1 not in months)
    return " ".join(
        f"{first}-{last}" if last > first else str(first) for first, last in zip(firsts, lasts, strict=True)
    )


def _rows(draft: Draft) -> list[Cells]:
    """A row that is both a charge and a limit at all times counts as two, which means the same."""
    table = draft.table("demand")
    rows: list[Cells] = []
    for cells in table.rows:
        row = {name: text.strip() for name, text in zip(table.columns, cells, strict=True) if text.strip()}
        limit = {"limit_kw": row.pop("limit_kw")} if {"limit_kw"} == row.keys() - {"per_kw", "paid_kw"} else {}
        rows += filter(None, (row, limit))
    return rows


def _with_rows(draft: Draft, rows: Sequence[Cells]) -> Draft:
    columns = tuple(dict.fromkeys([*COLUMNS["demand"], *(name for row in rows for name in row)]))
    cells = ([row.get(name, "").strip() for name in columns] for row in rows)
    return draft.with_table("demand", Table.of(columns, filter(any, cells)))
