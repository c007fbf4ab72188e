"""From the tariff table to a pattern or a series."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.size_checks import check_table
from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.draft.to_case.series_table import build_series
from pfsoas.errors import Fault, InputError
from pfsoas.model.clock import MINUTE, Clock, WallMinutes
from pfsoas.model.tariff import Pattern, Period, Series


def build_tariff(table: Table, settings: Row, clock: Clock, wall: WallMinutes) -> Pattern | Series:
    """The tariff with its surcharge, checked over the minutes in `wall`. It is only fit for use without faults."""
    findings = settings.findings
    surcharge = settings.get("surcharge_per_kwh", cell_parsers.number, 0.0)
    if not any(any(row) for row in table.rows):
        findings.faults.append(Fault("There are no prices.", "Add a row, such as 00:00 to 24:00.", table.source))
        return Pattern(())
    if surcharge:
        amount = f"{surcharge:g} {settings.text('price_currency') or settings.text('currency')}".strip()
        findings.notes.append(f"A surcharge of {amount} a kWh is added to every price.")
    if warning := currency_warning(settings.text("price_currency"), settings.text("currency")):
        findings.notes.append(warning)
    if (of_prices := settings.text("price_currency")) and not settings.text("currency"):
        findings.notes.append(f"No currency is given, so revenues are taken to be in {of_prices}, like the prices.")
    if table.is_series:
        return build_series(table, surcharge, clock, len(wall.month) * MINUTE, findings)
    periods = _pattern(table, wall, findings).periods
    return Pattern(tuple(replace(period, price=period.price + surcharge) for period in periods))


def currency_warning(of_prices: str, of_case: str) -> str:
    if not of_prices or not of_case or same_currency(of_prices, of_case):
        return ""
    return (
        f"The prices are in {of_prices}, but the case's currency is {of_case}. Nothing is converted, so energy costs "
        "and revenues are not comparable until both are in one currency."
    )


def _pattern(table: Table, wall: WallMinutes, findings: Findings) -> Pattern:
    try:
        check_table("tariff", table)
    except InputError as error:  # The Tariff page draws its chart without building the case.
        findings.faults += error.faults
        return Pattern(())
    rows = list(rows_of(table, ("from", "to", "price"), COLUMNS["tariff"], findings))
    pattern = Pattern(
        tuple(
            Period(row.daily_hours(), row.need("price", cell_parsers.number, 0.0), row.text("period")) for row in rows
        )
    )
    if rows and all(row.sound for row in rows):
        for flaw in pattern.flaws(wall):
            if flaw.periods:
                first, second = (rows[index] for index in flaw.periods)
                problem = f"It overlaps row {first.number} from {flaw.when}, with another price."
                second.fault("from", problem, "Change the hours, or narrow one row by days or months so that it wins.")
            else:
                remedy = "Add a row for these hours, or widen one."
                findings.faults.append(Fault(f"There is a gap: no price from {flaw.when}.", remedy, table.source))
    return pattern
