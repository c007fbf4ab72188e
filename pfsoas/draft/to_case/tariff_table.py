"""From the tariff table to a pattern or a series."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.columns import TARIFF
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.size_checks import check_table
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.draft.to_case.price_series_table import build_series
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, phrase, with_currency
from pfsoas.model.clock import MINUTE, Clock, WallMinutes
from pfsoas.model.tariff import Pattern, Period, Series


def build_tariff(table: Table, settings: Row, clock: Clock, wall: WallMinutes) -> Pattern | Series:
    """The tariff with its surcharge, checked over the minutes in `wall`. Do not use it if faults were found."""
    findings = settings.findings
    surcharge = settings.value("surcharge_per_kwh")
    if not any(any(row) for row in table.rows):
        problem = message("no_prices", "There are no prices.")
        findings.faults.append(Fault(problem, phrase("Add a row, such as 00:00 to 24:00."), table.source))
        return Pattern(())
    if surcharge:
        amount = with_currency(f"{surcharge:g}", settings.text("price_currency") or settings.text("currency"))
        findings.notes.append(
            message("surcharge", "A surcharge of {amount} a kWh is added to every price.", amount=amount)
        )
    if warning := currency_warning(settings.text("price_currency"), settings.text("currency")):
        findings.notes.append(warning)
    if (of_prices := settings.text("price_currency")) and not settings.text("currency"):
        findings.notes.append(
            message(
                "currency_of_prices",
                "No currency is given, so revenues are taken to be in {currency}, like the prices.",
                currency=of_prices,
            )
        )
    if table.is_series:
        return build_series(table, surcharge, clock, len(wall.month) * MINUTE, findings)
    periods = _pattern(table, wall, findings).periods
    return Pattern(tuple(replace(period, price=period.price + surcharge) for period in periods))


def currency_warning(of_prices: str, of_case: str) -> Text:
    if not of_prices or not of_case or same_currency(of_prices, of_case):
        return ""
    return message(
        "two_currencies",
        "The prices are in {of_prices}, but the case's currency is {of_case}. Nothing is converted, so energy costs "
        "and revenues are not comparable until both are in one currency.",
        of_prices=of_prices,
        of_case=of_case,
    )


def _pattern(table: Table, wall: WallMinutes, findings: Findings) -> Pattern:
    try:
        check_table("tariff", table)
    except InputError as error:  # The Tariff page draws its chart without building the case.
        findings.faults += error.faults
        return Pattern(())
    rows = list(rows_of(table, TARIFF, findings))
    pattern = Pattern(tuple(Period(row.daily_hours(), row.value("price"), row.value("period")) for row in rows))
    if rows and all(row.sound for row in rows):
        for flaw in pattern.flaws(wall):
            if flaw.periods:
                first, second = (rows[index] for index in flaw.periods)
                problem = message(
                    "prices_overlap",
                    "It overlaps row {row} from {span}, with another price.",
                    row=first.number,
                    span=flaw.when,
                )
                second.fault(
                    "from", problem, phrase("Change the hours, or narrow one row by days or months so that it wins.")
                )
            else:
                problem = message("price_gap", "There is a gap: no price from {span}.", span=flaw.when)
                findings.faults.append(Fault(problem, phrase("Add a row for these hours, or widen one."), table.source))
    return pattern
