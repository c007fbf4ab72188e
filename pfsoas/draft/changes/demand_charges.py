"""Puts a tariff's demand charges into a draft."""

from __future__ import annotations

from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.language import message, name_some

HOURS = ("from", "to", "days", "months")


def with_demand_charges(draft: Draft, charges: Table, minutes: str = "") -> Draft:
    """They replace the draft's charges. Its limits stay, and so does a paid peak whose hours are still charged."""
    old, new = (_records(table) for table in (draft.table("demand"), charges))
    paid = {tuple(map(row.get, HOURS)): row["paid_kw"] for row in old if row["paid_kw"]}
    new = [row | {"paid_kw": paid.get(tuple(map(row.get, HOURS)), "")} for row in new]
    limits = [row | {"per_kw": "", "paid_kw": ""} for row in old if row["limit_kw"]]
    if gone := [row["per_kw"] for row in old if row["per_kw"]]:
        note = message(
            "demand_charges_replaced",
            "The demand charges of {source} replace those of {rates} a kW. Check the peaks that are paid for.",
            source=charges.source,
            rates=name_some(gone),
        )
        draft = draft.noting(note)
    draft = draft.with_table("demand", Table.of(COLUMNS["demand"], ([*row.values()] for row in (*new, *limits))))
    return draft.with_settings(demand_minutes=minutes) if minutes else draft


def _records(table: Table) -> list[dict[str, str]]:
    cells = zip(*map(table.column, COLUMNS["demand"]), strict=True)
    return [dict(zip(COLUMNS["demand"], row, strict=True)) for row in cells]
