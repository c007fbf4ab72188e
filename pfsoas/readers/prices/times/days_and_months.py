"""Rewrites lists of weekdays and months from any usual language as the tariff table spells them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from pfsoas.draft import cell_parsers
from pfsoas.draft.text_matching import fold
from pfsoas.model.clock import WEEKDAYS
from pfsoas.readers.values.date_cells import MONTH_NAMES

DAY_NAMES = (
    "monday montag lundi lunes poniedzialek pn 一",
    "tuesday dienstag mardi martes wtorek 二",
    "wednesday mittwoch mercredi miercoles sroda 三",
    "thursday donnerstag jeudi jueves czwartek 四",
    "friday freitag vendredi viernes piatek pt 五",
    "saturday samstag samedi sabado sobota 六",
    "sunday sonntag dimanche domingo niedziela nd 日 天",
)
DAY_GROUPS = {
    r"week ?days?|work(ing)? ?days?|wochentags|arbeitstage?|jours ouvres|laborables|dni robocze|工作日": "mon-fri",
    r"week ?ends?|wochenende|fin(es)? de semana|周末|週末": "sat sun",
}
ALWAYS = re.compile(
    r"(all|every|alle|tous|todos)( les| los)?( days?| week| months?| year| tage| monate| jours| mois| dias| meses)?"
    r"|daily|any|taglich|ganzjahrig|codziennie|每天|全年|"
)
THROUGH = re.compile(r"\s*(?:[-–—~至到]|\b(?:to|through|bis|a|à|au)\b)\s*")


def tidy_days(cell: str, column: str) -> str:
    """`column` is all the column's text, which tells the language: 'So' and 'Do' are other days outside German."""
    text = next((days for names, days in DAY_GROUPS.items() if re.fullmatch(names, fold(cell))), cell)
    foreign = re.search(r"\b(lu|lun|vi|vie|ve|ven|pn|pon|pt|nd)\b", column)
    short = {"so": "Sat", "do": "Sun", "di": "Sun"} if foreign else {"so": "Sun", "do": "Thu", "di": "Tue"}
    names = dict(zip(WEEKDAYS, DAY_NAMES, strict=True))
    return _members(re.sub("星期|周|週", " ", text), names, short, cell_parsers.days, cell)


def tidy_months(cell: str) -> str:
    names = {str(month): spellings for month, spellings in enumerate(MONTH_NAMES, 1)}
    return _members(cell.replace("月", " "), names, {}, cell_parsers.months, cell)


def _members(
    text: str, names: Mapping[str, str], short: Mapping[str, str], check: Callable[[str], object], typed: str
) -> str:
    """Replaces each name, or unambiguous abbreviation, by its key in `names`. Raises BadCell."""

    def tidy(word: str) -> str:
        fits = [clean for clean, spellings in names.items() if f" {word}" in f" {spellings}"]
        return fits[0] if len(fits) == 1 else short.get(word, word)

    if ALWAYS.fullmatch(fold(text)):
        return ""
    tidied = "-".join(
        " ".join(tidy(word) for word in fold(piece).split() if word not in ("and", "und", "et", "y"))
        for piece in THROUGH.split(text.lower())
    )
    try:
        check(tidied)
    except cell_parsers.BadCell:
        check(typed)  # The message should quote what was typed.
    return tidied
