"""Reads a meter or solar file from start to finish: bytes in, the mean kW of each interval out."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, timedelta, tzinfo

import numpy as np

from pfsoas.draft.changes.site_edits import TABLE_OF
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.site_notes import INCLUDES_LINE
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, counted_message, message, phrase, sentences
from pfsoas.model.clock import DAY, HOUR, MINUTE, Floats
from pfsoas.readers.prices.dated_prices import Periods, Timeline, periods_of, series_table
from pfsoas.readers.prices.layout.one_row_per_time import lines_of
from pfsoas.readers.prices.layout.price_grid import Grid, grid_of
from pfsoas.readers.prices.layout.roles_and_rows import Reader, choose_rows
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.prices.prices_reader import sheets_in
from pfsoas.readers.prices.publishers import PLAIN
from pfsoas.readers.prices.remedies import give_role
from pfsoas.readers.prices.sheet_and_area_choice import Chooser
from pfsoas.readers.prices.times.instants import WallTimes, starts_or_ends, timeline_of, wall_times
from pfsoas.readers.prices.times.time_columns import is_dated, time_columns
from pfsoas.readers.prices.times.time_zones import wall_offsets
from pfsoas.readers.prices.times.zone_of_file import named_zone
from pfsoas.readers.questions import Ambiguous, Hints, Question, Reading
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.site import counters
from pfsoas.readers.site.power_columns import (
    POWERS,
    READINGS,
    UNIT_NAMES,
    PowerColumn,
    chosen_columns,
    read_power_column,
    role_of,
)
from pfsoas.readers.site.power_words import FED_IN, role_in
from pfsoas.readers.values import number_text

KW_IN = {"kW": 1, "W": 0.001, "MW": 1000}
NEAR_ZERO = 0.005  # as a share of the highest power


def read_site(file_name: str, content: bytes, hints: Hints) -> Reading:
    """One table of `start` with `load_kw`, `solar_kw` or both. Raises Ambiguous with a question, or InputError."""
    check_file(file_name, len(content))
    readings = list(read_powers(file_name, sheets_in(file_name, content, hints.encoding)[0], hints).values())
    notes = tuple(dict.fromkeys(note for reading in readings for note in reading.notes))
    return replace(readings[-1], table=_side_by_side([reading.table for reading in readings]), notes=notes)


def read_powers(file_name: str, sheets: list[Sheet], hints: Hints) -> dict[str, Reading]:
    """The load as the table `site`, the solar power as `solar`, or both, from one of the sheets."""
    chooser = Chooser(hints.select, file_name)
    reader = Reader(_grid(sheets, chooser), PLAIN, hints, chooser, READINGS)
    zone = named_zone(hints.timezone or "UTC", "--timezone", reader.source)
    columns = time_columns(reader)
    choose_rows(reader, columns.names)
    powers = [read_power_column(reader, column) for column in chosen_columns(reader)]
    times = wall_times(reader, columns)
    totals = [counters.is_counter(reader, power, times) for power in powers]
    if times.is_unmarked and not all(totals):
        times = _with_marks(reader, times, zone)
    timeline = timeline_of(reader, times, _texts(np.fmax.reduce([power.values for power in powers])))
    if reader.faults:
        raise InputError(reader.faults)
    found: dict[str, tuple[Reader, Table]] = {}
    for power, is_total in zip(powers, totals, strict=True):
        own = replace(reader, notes=list(reader.notes))
        periods, kw = _kw(own, power, is_total, timeline, zone)
        role = _role(own, power, periods, kw, zone)
        if role in found:
            problem = message("power_twice", "Two columns have the role '{role}'.", role=role)
            remedy = give_role(phrase("Add them up in your file, or leave one out."), "ignore")
            raise InputError(Fault(problem, remedy, reader.source, column=power.column.name))
        found[role] = own, _table(own, power, role, periods, _never_negative(own, role, kw), zone)
    return {
        TABLE_OF[f"{role}_kw"]: own.reading(table, "Table of times and power")
        for role, (own, table) in sorted(found.items())
    }


def dated_grid(sheet: Sheet) -> Grid | None:
    grid = grid_of(sheet, lines_of(sheet))
    return grid if grid and grid.columns[1:] and any(map(is_dated, grid.columns)) else None


def _grid(sheets: list[Sheet], chooser: Chooser) -> Grid:
    grids = {sheet.name: grid for sheet in sheets if (grid := dated_grid(sheet))}
    if not grids:
        problem = message("no_power_table", "It holds no table of dates, times and readings.")
        remedy = phrase("Load an export of a meter or of solar power, with a date and time in each row.")
        raise InputError(Fault(problem, remedy, chooser.file))
    names, question = list(grids), message("which_power_sheet", "Several sheets could hold the readings. Which does?")
    return grids[chooser.one_of(names, question) if names[1:] else names[0]]


def _with_marks(reader: Reader, times: WallTimes, zone: tzinfo) -> WallTimes:
    """Exports cover whole days or hours, so the first and last time show whether they are starts or ends."""
    walls = np.unique(times.walls)
    step = int(np.median(np.diff(walls))) if len(walls) > 1 else HOUR
    if times.run_to_midnight:
        reader.notes.append(message("whole_days_by_ends", "The times run from just after midnight to midnight."))
        return times._replace(marks_ends=True)
    whole_hours = step < HOUR and not walls[0] % HOUR and not (walls[-1] + step) % HOUR
    edges = np.array([walls[0], walls[-1] + step])
    if times.offsets[0] == 0 or "utc" in times.columns.main.words:
        edges = np.append(edges, edges + wall_offsets(edges, zone, 0))
    if (edges % DAY).all() and not whole_hours and MINUTE < step <= HOUR:
        raise starts_or_ends(reader, times)
    reader.notes.append(
        message(
            "times_are_starts",
            "Each time is taken to mark the start of its reading's period. "
            "If it marks the end, give {name:quoted} the role 'end'.",
            name=times.columns.main.name,
        )
    )
    return times


def _texts(values: Floats) -> list[str]:
    return ["" if value != value else number_text(value) for value in values.tolist()]


def _kw(reader: Reader, power: PowerColumn, is_total: bool, timeline: Timeline, zone: tzinfo) -> tuple[Periods, Floats]:
    """The periods, and the mean power in each."""
    unit, texts = power.unit, _texts(power.values)
    if is_total:
        # A row with a start and an end has the total at its end.
        instants = timeline.instants + timeline.lengths * (not timeline.marks_ends)
        moments = Timeline(timeline.indices, instants, np.ones_like(instants), marks_ends=False)
        periods, values = counters.differences(reader, power, periods_of(reader, moments, texts, zone))
        unit = unit.removesuffix("h") + "h"
    else:
        indices, starts, lengths = periods_of(reader, timeline, texts, zone)
        lengths = lengths + MINUTE * (lengths % (5 * MINUTE) == 4 * MINUTE)  # 00:00 to 00:14 is a quarter hour.
        lengths[:-1] = np.minimum(lengths[:-1], np.diff(starts))
        periods, values = Periods(indices, starts, lengths), power.values[indices]
    if np.median(periods.lengths) > 15 * MINUTE:
        reader.notes.append(
            message(
                "peaks_hidden",
                "A mean over {minutes:,} minutes hides shorter peaks, so the real demand may be higher.",
                minutes=int(np.median(periods.lengths)) // MINUTE,
            )
        )
    kw = values * KW_IN[unit.removesuffix("h")]
    shown = unit if is_total else UNIT_NAMES[unit]
    reader.notes.append(
        message(
            "power_unit",
            "{name:quoted} is read as {unit}, going by {basis}.",
            name=power.column.name,
            unit=shown,
            basis=power.basis,
        )
    )
    reader.uses[power.column.name] = "", shown
    return periods, kw * HOUR / periods.lengths if unit.endswith("h") else kw


def _role(reader: Reader, power: PowerColumn, periods: Periods, kw: Floats, zone: tzinfo) -> str:
    """What the user or a label says. Power at night proves a load; darkness proves nothing, as a plant may close."""
    name, known = power.column.name, ~np.isnan(kw) & (periods.lengths <= HOUR)
    low = NEAR_ZERO * np.nanmax(np.abs(kw))
    starts, known_kw = periods.starts[known][:3000], kw[known][:3000]
    night = known_kw[[datetime.fromtimestamp(start, zone).hour < 3 for start in starts.tolist()]]
    at_night = bool(len(night)) and np.median(night) > low
    kept_rows = [c.cells[0] for c in reader.grid.columns if reader.uses.get(c.name, "-")[0] == "area"]
    own = role_of(reader, power.column) or role_in(" ".join(kept_rows))
    is_fed_in = FED_IN.search(words(" ".join([name, *kept_rows])))
    around = "" if is_fed_in else role_in(" ".join([*reader.grid.titles, reader.grid.sheet.name]))
    if name in reader.hints.column or own == "load" or (own and not at_night):
        role = own
    elif not own and not is_fed_in and at_night and (known_kw > low).mean() > 0.85:
        role = "load"
        reader.notes.append(
            message("load_by_night", "{name:quoted} has power all night, so it is no solar power.", name=name)
        )
    elif not own and around and (around == "load") == at_night:
        role = around
    else:
        text = message("load_or_solar", "What does {name:quoted} hold?", name=name)
        raise Ambiguous(Question(text, "column", POWERS, reader.source, name))
    if role == "solar" and at_night:
        reader.notes.append(
            message("solar_at_night", "There is solar power at night. Check the column and the file's time zone.")
        )
    reader.uses[name] = role, reader.uses[name][1]
    return role


def _never_negative(reader: Reader, role: str, kw: Floats) -> Floats:
    lowest, highest = float(np.nanmin(kw)), float(np.nanmax(kw))
    # An inverter that never produced draws the same little power all day. That is no reversed sign.
    is_reversed = highest <= 0 if role == "load" else lowest < -1 and abs(highest) <= -lowest / 20
    if is_reversed and lowest < 0:
        reader.notes.append(message("sign_reversed", "The file counts this power as negative. Its sign is reversed."))
        kw, lowest = -kw, -highest
    if count := int((kw < 0).sum()):
        found = counted_message(
            "negative_power",
            "{count} reading is negative: {lowest:,.2f} kW.",
            "{count:,} readings are negative, down to {lowest:,.2f} kW.",
            count,
            lowest=lowest,
        )
        meaning: Message = phrase("That is taken to be the inverter's own draw, and counts as 0.")
        if role == "load":
            meaning = phrase(
                "That is power fed into the grid, and counts as 0. "
                "To plan with it, give the site's consumption before solar power, and the solar power itself."
            )
        reader.notes.append(sentences(found, meaning))
    return np.maximum(kw, 0)


def _table(reader: Reader, power: PowerColumn, role: str, periods: Periods, kw: Floats, zone: tzinfo) -> Table:
    name = power.column.name
    if role == "load":
        found = message("load_read", "The site's load is that under {name:quoted}.", name=name)
    else:
        found = message("solar_read", "The solar power is that under {name:quoted}.", name=name)
        periods, kw = _with_nights(reader, periods, kw, zone)
    known = ~np.isnan(kw)
    mean = float(np.average(kw[known], weights=periods.lengths[known]))
    sizes = phrase("Its mean is {mean:,.1f} kW and its peak {peak:,.1f} kW.", mean=mean, peak=float(np.nanmax(kw)))
    reader.notes.append(sentences(found, sizes))
    if role == "load":
        net = message("meter_net_of_solar", "If solar power already lowers these readings, do not give it again.")
        reader.notes += [INCLUDES_LINE, net]
    return series_table(reader, periods, _texts(kw.round(6)), zone, f"{role}_kw")


def _with_nights(reader: Reader, periods: Periods, kw: Floats, zone: tzinfo) -> tuple[Periods, Floats]:
    """Inverters sleep in the dark and write nothing. A gap from one afternoon to the next morning gets 0 kW."""
    indices, starts, lengths = (part[~np.isnan(kw)] for part in periods)
    kw, ends = kw[~np.isnan(kw)], starts + lengths
    step = int(np.median(lengths))
    # Without its first and last night, a repeated day or week would be out of step or stay lit.
    days = [
        datetime.fromtimestamp(int(at), zone).replace(hour=0, minute=0, second=0) for at in (starts[0], ends[-1] - 1)
    ]
    opens = np.append(int(days[0].timestamp()), ends)
    closes = np.append(starts, int((days[1] + timedelta(days=1)).timestamp()))

    def is_dark(at: int) -> bool:
        first, last = (datetime.fromtimestamp(int(moment), zone) for moment in (opens[at], closes[at]))
        return last - first < timedelta(hours=20) and (first.hour >= 15 or not first.hour) and last.hour <= 10

    nights = [at for at in np.flatnonzero(closes - opens > HOUR).tolist() if is_dark(at)]
    if not nights:
        return Periods(indices, starts, lengths), kw
    reader.notes.append(message("dark_nights", "Nights for which the file has no readings get 0 kW."))
    added = [(at, start) for at in nights for start in range(opens[at], closes[at], step)]
    places, firsts = np.array(added).T
    rows = indices[np.minimum(places, len(indices) - 1)]
    more = (rows, firsts, np.minimum(step, closes[places] - firsts))
    filled = (np.insert(part, places, new) for part, new in zip((indices, starts, lengths), more, strict=True))
    return Periods(*filled), np.insert(kw, places, 0)


def _side_by_side(tables: list[Table]) -> Table:
    """One table with all their starts. A column is empty before its first start and after its last."""
    if len(tables) == 1:
        return tables[0]
    numbers = {row[0]: table.row_number(index) for table in tables for index, row in enumerate(table.rows)}
    starts = sorted(numbers, key=datetime.fromisoformat)
    joined = Table(
        ("start",), tuple((start,) for start in starts), tables[0].source, tuple(map(numbers.__getitem__, starts))
    )
    for table in tables:
        given, held, cells = {row[0]: row[1] for row in table.rows}, "", []
        for start in starts:
            cells.append(held := given.get(start, held))
            held = "" if start == table.rows[-1][0] else held
        joined = joined.with_column(table.columns[1], cells)
    return joined
