"""Parses single cells of the clean form. Each parser takes text that is not empty, and raises BadCell."""

from __future__ import annotations

import re
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo, available_timezones

from pfsoas.language import Message, Text, message, phrase
from pfsoas.limits import LARGEST_NUMBER, LONGEST_HOURS
from pfsoas.model.clock import WEEKDAYS, Clock, to_seconds

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
END_OF_DAY = re.compile(r"(\d{4}-\d\d-\d\d)[T ]24:00(:00)?", re.ASCII)
CLOCK_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(:00)?", re.ASCII)
CHINESE_DAYS = "一二三四五六日"
CHINESE_DAY = re.compile(f"(?:周|星期)([{CHINESE_DAYS}天])")
CHINESE_SIGNS = str.maketrans("至到～~、，；", "----,,,")
FIRST_YEAR, LAST_YEAR = 1970, 9000
YES = "yes y true t 1 1.0 1,0 x ✓ ✔ √ ja j wahr oui vrai si sí verdadero tak prawda 是 有 真"
NO = "no n false f 0 0.0 0,0 nein falsch non faux falso nie falsz fałsz 否 不 不是 无 無 假"
FLAGS = dict.fromkeys(YES.split(), True) | dict.fromkeys(NO.split(), False)


class BadCell(ValueError):
    def __init__(self, problem: Message, remedy: Message) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy


def in_quotes(text: str) -> Message:
    """A user's text as an item of a list in a message."""
    return phrase("{text:quoted}", text=text)


def number(text: str) -> float:
    if not NUMBER.fullmatch(text):
        raise BadCell(
            message("not_a_number", "{cell:quoted} is not a number.", cell=text),
            phrase("Write digits with a decimal point, such as 12.5."),
        )
    return in_range(float(text), text)


def in_range(value: float, typed: str) -> float:
    if not abs(value) <= LARGEST_NUMBER:
        raise BadCell(
            message("too_large", "{cell:quoted} is too large.", cell=typed),
            phrase("Use a number below {limit:,.0f}.", limit=LARGEST_NUMBER),
        )
    return value


def not_negative(value: float, typed: str) -> float:
    if value < 0:
        raise BadCell(message("negative", "{cell:quoted} is negative.", cell=typed), phrase("Use zero or more."))
    return value


def amount(text: str) -> float:
    return not_negative(number(text), text)


def duration(text: str) -> int:
    hours = amount(text)
    if hours > LONGEST_HOURS:
        raise BadCell(
            message("too_long", "{cell:quoted} hours is too long.", cell=text),
            phrase("Check the unit. The limit is {limit:,.0f} hours.", limit=LONGEST_HOURS),
        )
    if hours and not to_seconds(hours):
        raise BadCell(
            message("under_a_second", "{cell:quoted} hours is less than a second.", cell=text),
            phrase("Give the time in hours, or 0 for none."),
        )
    return to_seconds(hours)


def flag(text: str) -> bool:
    if text.lower() not in FLAGS:
        raise BadCell(
            message("not_a_flag", "{cell:quoted} is neither yes nor no.", cell=text), phrase("Write yes or no.")
        )
    return FLAGS[text.lower()]


def says_no(text: str) -> bool:
    """In a word, and not as the number 0."""
    return text.isalpha() and FLAGS.get(text.lower()) is False


@cache
def zone_names() -> dict[str, str]:
    # 'localtime' would make a plan depend on the computer that it runs on.
    return {name.lower(): name for name in sorted(available_timezones() - {"localtime", "Factory"})}


def zone(text: str) -> ZoneInfo:
    if text.lower() not in zone_names():
        raise BadCell(
            message("not_a_zone", "{cell:quoted} is not a time zone.", cell=text),
            phrase("Use a name such as Europe/Berlin or Asia/Shanghai."),
        )
    return ZoneInfo(zone_names()[text.lower()])


def is_bare_date(text: str) -> bool:
    return bool(DATE.fullmatch(text))


def moment(text: str, in_zone: ZoneInfo, end_of_day: bool = False) -> datetime:
    """An ISO date and time, in UTC. A bare date is the day's first moment, or with `end_of_day` its last."""
    if whole_day := END_OF_DAY.fullmatch(text):
        return moment(whole_day[1], in_zone, end_of_day=True)
    try:
        parsed = datetime.fromisoformat(text if DATE.match(text) else "")
    except ValueError:
        raise BadCell(
            message("not_a_moment", "{cell:quoted} is not a date and time.", cell=text),
            phrase("Write it like 2026-03-02 14:30."),
        ) from None
    if parsed.year < FIRST_YEAR:
        raise BadCell(
            message("year_too_early", "{cell:quoted} lies before {year}.", cell=text, year=FIRST_YEAR),
            phrase("Check the year."),
        )
    if parsed.year > LAST_YEAR:  # Placeholders such as 9999-12-31 would overflow in date arithmetic.
        return datetime(LAST_YEAR, 12, 31, tzinfo=UTC)
    if parsed.tzinfo:
        return parsed.astimezone(UTC)
    if is_bare_date(text):
        return (parsed + timedelta(days=end_of_day)).replace(tzinfo=in_zone).astimezone(UTC)
    instant = parsed.replace(tzinfo=in_zone).astimezone(UTC)
    # Where the clocks skip midnight, 00:00 still means the day's first moment.
    if instant.astimezone(in_zone).replace(tzinfo=None) != parsed and parsed.time() != datetime.min.time():
        raise BadCell(
            message(
                "skipped_time",
                "{cell:quoted} does not exist in {zone}: the clocks skip it.",
                cell=text,
                zone=str(in_zone),
            ),
            phrase("Use a time an hour later."),
        )
    return instant


@lru_cache(maxsize=1 << 15)
def is_repeated_hour(text: str, in_zone: ZoneInfo) -> bool:
    """Whether a valid time has no offset and lies in the hour that happens twice as the clocks go back."""
    if not DATE.match(text) or is_bare_date(text) or END_OF_DAY.fullmatch(text):
        return False
    parsed = datetime.fromisoformat(text)
    first, second = (in_zone.utcoffset(parsed.replace(fold=fold)) or timedelta() for fold in (0, 1))
    return not parsed.tzinfo and first > second


def time(text: str, clock: Clock, end_of_day: bool = False) -> int:
    """Hours from the start, or a date and time, as plan seconds."""
    if NUMBER.fullmatch(text):
        seconds = to_seconds(number(text))
        if seconds < clock.seconds(datetime(FIRST_YEAR, 1, 1, tzinfo=UTC)):
            raise BadCell(
                message(
                    "hours_too_early",
                    "{cell:quoted} hours from the start lies before {year}.",
                    cell=text,
                    year=FIRST_YEAR,
                ),
                phrase("Check the number."),
            )
        return min(seconds, clock.seconds(datetime(LAST_YEAR, 12, 31, tzinfo=UTC)))
    if not DATE.match(text):
        raise BadCell(
            message("not_a_time", "{cell:quoted} is not a time.", cell=text),
            phrase("Write hours from the start, or a date like 2026-03-02 14:30."),
        )
    return clock.seconds(moment(text, clock.zone, end_of_day))


def minute_of_day(text: str) -> int:
    match = CLOCK_TIME.fullmatch(text)
    if not match or (minute := int(match[1]) * 60 + int(match[2])) > 24 * 60:
        raise BadCell(
            message("not_a_time_of_day", "{cell:quoted} is not a time of day.", cell=text),
            phrase("Write it like 06:00, from 00:00 to 24:00."),
        )
    return minute


def days(text: str) -> frozenset[int]:
    problem = message("not_days", "{cell:quoted} is not a list of days.", cell=text)
    english = CHINESE_DAY.sub(lambda day: f" {WEEKDAYS[CHINESE_DAYS.index(day[1].replace('天', '日'))]} ", text)
    return _members(
        english.translate(CHINESE_SIGNS).strip(),
        [day.lower() for day in WEEKDAYS],
        problem,
        phrase("{one} or {other}", one="Mon-Fri", other="Sat Sun"),
    )


def months(text: str) -> frozenset[int]:
    problem = message("not_months", "{cell:quoted} is not a list of months.", cell=text)
    indices = _members(text, [str(month) for month in range(1, 13)], problem, "12-1 7-8")
    return frozenset(index + 1 for index in indices)


def _members(text: str, names: list[str], problem: Message, example: Text) -> frozenset[int]:
    found: set[int] = set()
    for part in re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*", "-", text.lower())):
        ends = [end.lstrip("0") for end in part.split("-")]
        if len(ends) > 2 or any(end not in names for end in ends):
            raise BadCell(problem, phrase("Write it like {example}, or leave it empty.", example=example))
        first, last = names.index(ends[0]), names.index(ends[-1])
        found |= {(first + step) % len(names) for step in range((last - first) % len(names) + 1)}
    return frozenset(found)
