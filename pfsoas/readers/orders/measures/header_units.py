"""Finds units and scales (minutes, per 100 pieces, thousands of euros) in headers, titles and cells."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.text_matching import fold
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.measures import units
from pfsoas.readers.orders.measures.unit_tokens import Measure
from pfsoas.readers.orders.measures.units import Unit

NO_UNIT = re.compile(rf"\d ?(?:{units.HOUR_WORDS})\b|'s\b")  # '8 h shift' and "Tom's" do not set the unit
BEFORE_UNIT = re.compile(r"(?i)(?:[ ,_]+(?:in|en|w))?[ _,/:-]*$")


def machine_name(header: str) -> str:
    """The header without its unit."""

    def keep(match: re.Match[str]) -> str:
        is_unit = units.unit_of(f"x {match[0]}") or ":" in match[0] or units.basis(match[0])
        return "" if is_unit else match[0]

    name = header_meaning.BRACKETS.sub(keep, " ".join(header.split())).strip()
    while (unit := units.parse(name)).end == len(name.rstrip(".")) > unit.start > 0 and _is_work_unit(unit):
        if re.search(r"(?<!\bin) [hs]$", name):  # the letter of 'Line s'
            break
        name = BEFORE_UNIT.sub("", name[: unit.start])
    return name or header


def _is_work_unit(unit: Unit) -> bool:
    return bool(unit.time or unit.work)


def unit_in_remarks(remarks: Sequence[Sequence[str]]) -> Unit:
    """The one unit that titles and notes give the times, as in 'Rates in kg/h' or 'Time unit', then 'm'."""
    cells = [cell for line in remarks for cell in line]
    labels = {fold(label) for label in vocabulary.UNIT_LABELS.split()}
    found = []
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        unit = units.parse(cell)
        if fold(cell) in labels:
            word = {"m": "minutes", "j": "days", "d": "days"}.get(fold(following), following)
            found.append(units.parse(word, alone=True))
        elif (unit.top and unit.top.kind == "money") or re.search(r"\d ?$", cell[: unit.start]):
            continue  # '50 €/h' and 'Target: 500 pcs/h' are figures, and no units of the table.
        elif not NO_UNIT.search(cell.lower()) and (unit.work or header_meaning.meaning(cell) in ("", "time")):
            is_days = unit.time and unit.time.name == "days"
            found.append(Unit() if is_days or units.MONEY.search(fold(cell)) else unit)
            if not unit.per and units.basis(cell) == "piece":
                found.append(Unit(None, Measure()))
    rates = {(unit.top, unit.per) for unit in found if unit.is_rate}
    times = {unit.top for unit in found if unit.top and unit.top.kind == "time"}
    works = [unit.work for unit in found if unit.work and (unit.time or not unit.top)]
    if rates:
        return Unit(*rates.pop()) if len(rates) == 1 and not times else Unit()
    return Unit(times.pop() if len(times) == 1 else None, works[0] if works else None)


def money_scale(header: str) -> float:
    """1000 for 'Value (k€)'."""
    unit = units.parse(header)
    text = (header[: unit.per_at] + header[unit.end :] if unit.per else header).lower()  # not 'per thousand'
    return next((scale for pattern, scale in vocabulary.SCALES.items() if re.search(pattern, text)), 1.0)


def bare_number(cell: str, role: str = "") -> str:
    """'10 pcs' without its unit. Amounts may have any unit, and prices for a piece any 'per'."""
    if not (found := units.split_cell(cell)):
        return cell
    number, unit = found
    if role in ("unit_price", "unit_cost"):
        return number if unit.work and not unit.time else cell
    is_amount = role in ("quantity", "pieces", "base_quantity", "amount", "piece_amount")
    if unit.per or not unit.top or unit.top.kind in ("time", "money"):
        return cell
    return number if is_amount or (unit.top.kind in ("", "piece") and unit.top.total == 1) else cell


def date_order(header: str) -> str:
    """'day-first' for 'Due (DD/MM/YYYY)'."""
    match = re.search(r"(?i)(?<![a-z/.-])(?:(dd|tt|jj)[/.-]mm|mm[/.-]dd)[/.-][yjar]{2}", header)
    return "" if not match else "day-first" if match[1] else "month-first"
