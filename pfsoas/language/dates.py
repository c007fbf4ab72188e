"""Days and moments as people read them, in the current language."""

from __future__ import annotations

from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

from pfsoas.language.catalogues import LANGUAGE, catalogue


def day_label(day: date) -> str:
    """'Mon 2 Mar 2026'"""
    return _day_label(date(day.year, day.month, day.day), LANGUAGE.get())


@lru_cache(maxsize=2_000)
def _day_label(day: date, language: str) -> str:
    from babel.dates import format_date

    pgettext = catalogue(language).pgettext
    return format_date(day, pgettext("date_pattern", "EEE d MMM y"), language)


def month_name(month: int) -> str:
    """'March' for 3"""
    from babel.dates import get_month_names

    return get_month_names("wide", "stand-alone", LANGUAGE.get())[month]


def moment_label(moment: datetime) -> str:
    return f"{day_label(moment)} {moment:%H:%M}"


def day_ended_by(moment: datetime) -> date | None:
    """The day that ends at `moment`, if one does. Where the clocks skip midnight, a day ends at 01:00."""
    second = timedelta(seconds=1)
    before = (moment.astimezone(UTC) - second).astimezone(moment.tzinfo) if moment.tzinfo else moment - second
    return before.date() if before.date() < moment.date() else None


def end_label(moment: datetime) -> str:
    """For a due time, a completion or any other end. Midnight belongs to the day that ends: 'Mon 2 Mar 2026 24:00'."""
    day = day_ended_by(moment)
    return f"{day_label(day)} 24:00" if day else moment_label(moment)
