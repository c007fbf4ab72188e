"""Which zone a file's times are in: what its labels say, and whether its clock changes agree."""

from __future__ import annotations

import re
from datetime import timezone, tzinfo

import numpy as np

from pfsoas.draft.cell_parsers import BadCell
from pfsoas.errors import Fault, InputError
from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import ABOUT_THE_FILE, words
from pfsoas.readers.prices.times import time_zones
from pfsoas.readers.prices.times.time_columns import TimeColumns
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import is_moment


def named_zone(name: str, flag: str, file: str) -> tzinfo:
    try:
        return time_zones.zone(name)
    except BadCell as error:
        raise InputError(Fault(error.problem, f"{error.remedy} It is set with {flag}.", file)) from None


def file_zone(reader: Reader, columns: TimeColumns, walls: Ints) -> tuple[tzinfo, str]:
    """The zone, and what it goes by."""
    if reader.hints.file_timezone:
        return named_zone(reader.hints.file_timezone, "--file-timezone", reader.source), "your choice"
    for place, texts in _labels(reader, columns).items():
        if name := next(filter(None, map(time_zones.zone_in, texts)), ""):
            return _with_summer_time(reader, time_zones.zone(name), walls), place
    if reader.publisher.zone:
        return time_zones.zone(reader.publisher.zone), f"the custom of {reader.publisher.name}"
    if not reader.hints.timezone or any(re.search(r"\boffset\b", column.words) for column in reader.grid.columns):
        usual = [reader.hints.timezone or "Europe/Berlin", "UTC"]
        raise _which_zone(reader, "The file names no time zone. Which are its times in?", usual)
    return time_zones.zone(reader.hints.timezone), "the plant's zone, as the file names none"


def _labels(reader: Reader, columns: TimeColumns) -> dict[str, list[str]]:
    beside = [c.sample for c in reader.grid.columns if c.words.startswith(("time zone", "timezone", "tz", "zeitzone"))]
    # The time of the download may be in another zone than the prices.
    titles = [title for title in reader.grid.titles if not ABOUT_THE_FILE.search(words(title)) and not is_moment(title)]
    return {
        "the header": [column.header for column in (columns.main, columns.day) if column],
        "the zone column": [" ".join(sample) for sample in beside],
        "the title": [] if re.search(r"lo[ck]al|ortszeit", columns.main.words) else titles,
    }


def _with_summer_time(reader: Reader, labelled: tzinfo, walls: Ints) -> tzinfo:
    """People write GMT+1 or EST over times that follow the plant's clock through the year."""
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
    text = f"The times are labelled {labelled}. Does that hold all year, or do they follow the clocks in {plant}?"
    raise _which_zone(reader, text, [str(plant), str(labelled)])


def check_clock_changes(reader: Reader, walls: Ints, impossible: Ints, zone: tzinfo) -> None:
    """Asks if the times show that the file's clock is not the one assumed."""
    if len(impossible):
        when = time_zones.label(impossible[0])
        text = f"There is a price for {when}, which the clocks skip in {zone}. Which zone are the times in?"
        raise _which_zone(reader, text, [time_zones.winter_time(zone, int(when[:4])), "UTC", str(zone)])
    distinct, counts = np.unique(walls, return_counts=True)
    steps = np.diff(distinct)
    if len(steps) < 3:
        return
    usual = int(np.median(steps))
    # In a column that is said to be in UTC, a missing hour is only a gap.
    skipped = distinct[:-1][(steps == usual + HOUR) & (str(zone) != "UTC" or reader.hints.timezone == "UTC")] + usual
    repeated = distinct[counts > 1]
    repeated = repeated[~np.isin(repeated + HOUR, repeated) & ~np.isin(repeated - HOUR, repeated)]
    for odd, verb, change in ((skipped, "skip", HOUR), (repeated, "repeat", -HOUR)):
        odd = odd[time_zones.wall_offsets(odd, zone, 0) == time_zones.wall_offsets(odd, zone, 1)]
        if others := time_zones.zones_changing(odd, change):
            text = f"The times {verb} an hour when the clocks do in {others[0]}, not {zone}. Which zone are they in?"
            raise _which_zone(reader, text, [*others, str(zone)])


def _which_zone(reader: Reader, text: str, names: list[str]) -> Ambiguous:
    return Ambiguous(Question(text, "file_timezone", {name: name for name in names}, reader.source))
