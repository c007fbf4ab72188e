"""Plotly's own words in the current language: days, months and the tips on its buttons."""

from __future__ import annotations

from babel.dates import get_day_names, get_month_names

from pfsoas.language import message
from pfsoas.language.catalogues import ENGLISH, LANGUAGE

WORDS = (
    message("plotly", "Zoom"),
    message("plotly", "Pan"),
    message("plotly", "Zoom out"),
    message("plotly", "Reset axes"),
    message("plotly", "Download plot as a PNG"),
    message("plotly", "Double-click to zoom back out"),
    message("plotly", "Double-click on legend to isolate one trace"),
)
FROM_SUNDAY = 6, 0, 1, 2, 3, 4, 5


def language_config() -> dict[str, object]:
    """To be added to a chart's config."""
    if (language := LANGUAGE.get()) == ENGLISH:
        return {}
    names = {
        "days": [get_day_names("wide", locale=language)[day] for day in FROM_SUNDAY],
        "shortDays": [get_day_names("abbreviated", locale=language)[day] for day in FROM_SUNDAY],
        "months": [get_month_names("wide", locale=language)[month] for month in range(1, 13)],
        "shortMonths": [get_month_names("abbreviated", locale=language)[month] for month in range(1, 13)],
    }
    dictionary = {word.template: str(word) for word in WORDS}
    return {"locale": language, "locales": {language: {"dictionary": dictionary, "format": names}}}
