"""Finds a price file's time zone from its labels, and checks it against the clock changes in the file."""

from __future__ import annotations

import re
from datetime import UTC, datetime, timezone, tzinfo

import numpy as np

from pfsoas.draft.cell_parsers import BadCell
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase, sentences
from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import ABOUT_THE_FILE, words
from pfsoas.readers.prices.remedies import with_flag
from pfsoas.readers.prices.times import time_zones
from pfsoas.readers.prices.times.time_columns import TimeColumns
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import is_moment


def named_zone(name: str, flag: str, file: str) -> tzinfo:
    try:
        return time_zones.zone(name)
    except BadCell as error:
        raise InputError(Fault(error.problem, with_flag(error.remedy, flag), file)) from None


def file_zone(reader: Reader, columns: TimeColumns, walls: Ints) -> tuple[tzinfo, Message]:
    """Returns the zone, and where it was found."""
    if reader.hints.file_timezone:
        return named_zone(reader.hints.file_timezone, "--file-timezone", reader.source), phrase("your choice")
    for place, texts in _labels(reader, columns).items():
        if name := next(filter(None, map(time_zones.zone_in, texts)), ""):
            return _with_summer_time(reader, time_zones.zone(name), walls), place
    if reader.publisher.zone:
        return time_zones.zone(reader.publisher.zone), reader.publisher.custom
    if not reader.hints.timezone or any(re.search(r"\boffset\b", column.words) for column in reader.grid.columns):
        usual = [reader.hints.timezone or "Europe/Berlin", "UTC"]
        text = message("no_file_zone", "The file names no time zone. Which are its times in?")
        raise _which_zone(reader, text, usual)
    return time_zones.zone(reader.hints.timezone), phrase("the plant's zone, as the file names none")


def _labels(reader: Reader, columns: TimeColumns) -> dict[Message, list[str]]:
    beside = [c.sample for c in reader.grid.columns if c.words.startswith(("time zone", "timezone", "tz", "zeitzone"))]
    # The time of the download may be in another zone than the prices.
    titles = [title for title in reader.grid.titles if not ABOUT_THE_FILE.search(words(title)) and not is_moment(title)]
    return {
        phrase("the header"): [column.header for column in (columns.main, columns.day) if column],
        phrase("the zone column"): [" ".join(sample) for sample in beside],
        phrase("the title"): [] if re.search(r"lo[ck]al|ortszeit", columns.main.words) else titles,
    }


def _with_summer_time(reader: Reader, labelled: tzinfo, walls: Ints) -> tzinfo:
    """A label such as GMT+1 or EST may really mean the plant's zone, summer time included. Asks if in doubt."""
    if not isinstance(labelled, timezone) or not reader.hints.timezone:
        return labelled
    plant, seasons = time_zones.zone(reader.hints.timezone), walls[0] + np.arange(12) * 30 * DAY
    offset = labelled.utcoffset(None).total_seconds()
    if (
        offset not in time_zones.wall_offsets(seasons, plant, 0)
        or (time_zones.wall_offsets(walls, plant, 0) == offset).all()
    ):
        return labelled
    if reader.publisher.loose_offsets:
        return plant
    text = message(
        "fixed_offset",
        "The times are labelled {labelled}. Does that hold all year, or do they follow the clocks in {plant}?",
        labelled=str(labelled),
        plant=str(plant),
    )
    raise _which_zone(reader, text, [str(plant), str(labelled)])


def check_clock_changes(reader: Reader, walls: Ints, impossible: Ints, zone: tzinfo) -> None:
    """Asks for the zone if the file skips or repeats hours differently from `zone`."""
    if len(impossible):
        when, year = time_zones.label(impossible[0]), datetime.fromtimestamp(int(impossible[0]), UTC).year
        text = message(
            "price_in_skipped_hour",
            "There is a {one} for {when}, which the clocks skip in {zone}. Which zone are the times in?",
            one=reader.subject.one,
            when=when,
            zone=str(zone),
        )
        raise _which_zone(reader, text, [time_zones.winter_time(zone, year), "UTC", str(zone)])
    distinct, counts = np.unique(walls, return_counts=True)
    steps = np.diff(distinct)
    if len(steps) < 3:
        return
    usual = int(np.median(steps))
    # In a column that is said to be in UTC, a missing hour is only a gap.
    skipped = distinct[:-1][(steps == usual + HOUR) & (str(zone) != "UTC" or reader.hints.timezone == "UTC")] + usual
    repeated = distinct[counts > 1]
    repeated = repeated[~np.isin(repeated + HOUR, repeated) & ~np.isin(repeated - HOUR, repeated)]
    for odd, change in ((skipped, HOUR), (repeated, -HOUR)):
        odd = odd[time_zones.wall_offsets(odd, zone, 0) == time_zones.wall_offsets(odd, zone, 1)]
        if others := time_zones.zones_changing(odd, change):
            zones = {"other": others[0], "zone": str(zone)}
            skips = message(
                "hour_skipped", "The times skip an hour when the clocks do in {other}, not {zone}.", **zones
            )
            repeats = message(
                "hour_twice", "The times repeat an hour when the clocks do in {other}, not {zone}.", **zones
            )
            text = sentences(skips if change > 0 else repeats, phrase("Which zone are they in?"))
            raise _which_zone(reader, text, [*others, str(zone)])


def _which_zone(reader: Reader, text: Message, names: list[str]) -> Ambiguous:
    return Ambiguous(Question(text, "file_timezone", {name: name for name in names}, reader.source))
