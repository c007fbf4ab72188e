"""From the paths and options of the command line or the API to a draft. The dashboard asks instead."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from pfsoas.draft import cell_parsers
from pfsoas.draft.loose_text import fold
from pfsoas.draft.tables import NEEDED_TABLES, Draft
from pfsoas.draft.tariff_presets import PRESETS, Preset
from pfsoas.errors import Fault, InputError
from pfsoas.readers.any_files import read_upload, unknown_columns
from pfsoas.readers.files_on_disk import open_path
from pfsoas.readers.questions import Hints

START_HOUR = 6


def load_draft(paths: Sequence[Path], hints: Hints, start: str = "", preset: str = "") -> Draft:
    """Raises InputError for anything that the files leave open or get wrong."""
    tariff = _find_preset(preset) if preset else None
    opened = [open_path(path) for path in paths]
    upload = read_upload([file for files, _ in opened for file in files], hints)
    readings = [reading for reading in (upload.orders, upload.prices) if reading]
    if faults := [*unknown_columns(hints, readings), *upload.faults]:
        raise InputError(faults)
    draft = upload.draft.noting(*(note for _, notes in opened for note in notes))
    if tariff:
        if upload.prices:
            raise InputError(Fault("Both a preset and a price file are given.", "Leave out one of them."))
        draft = _with_preset(draft, tariff)
    _check_complete(draft, paths)
    return _with_start(_with_zone(draft, hints.timezone, tariff), start)


def _find_preset(part: str) -> Preset:
    found = [preset for name, preset in PRESETS.items() if fold(part) in fold(name)]
    if len(found) != 1:
        problem = f"{cell_parsers.quoted(part)} names {'several presets' if found else 'no preset'}."
        raise InputError(Fault(problem, f"Give a part of one of these names: {'; '.join(PRESETS)}."))
    return found[0]


def _with_preset(draft: Draft, preset: Preset) -> Draft:
    instead = f", instead of {draft.table('tariff').source}" if "tariff" in draft.tables else ""
    note = f"The tariff is the preset '{preset.name}'{instead}. Its source is {preset.source}."
    return draft.with_tariff(preset.table, preset.currency).noting(note, *preset.warnings)


def _check_complete(draft: Draft, paths: Sequence[Path]) -> None:
    """A folder is meant to be a whole case, so a default must not cover for a misnamed file."""
    if folder := next(filter(Path.is_dir, paths), None):
        missing = [name for name in NEEDED_TABLES if name not in draft.tables or draft.tables[name].is_empty]
        if missing := missing + ["settings"] * ("start" not in draft.settings and "timezone" not in draft.settings):
            remedy = (
                "A case folder has orders.csv, machines.csv, tariff.csv and settings.toml. "
                "To plan with defaults for what is missing, name the files instead of their folder."
            )
            raise InputError(Fault(f"It has no {' and no '.join(missing)}.", remedy, str(folder)))
    if "orders" not in draft.tables:
        remedy = "Add a file with the orders' processing times. If this is one, name it 'orders'."
        raise InputError(Fault("No orders were found.", remedy, ", ".join(path.name for path in paths)))


def _with_zone(draft: Draft, zone: str, preset: Preset | None) -> Draft:
    own = draft.settings.get("timezone")
    if own and zone and own.lower() != zone.lower():
        problem = f"The case's time zone is {own}, not {zone}."
        raise InputError(Fault(problem, "Change it there, or leave out --timezone.", draft.settings_source))
    if own or zone:
        return draft.with_settings(timezone=own or zone)
    if (tariff := draft.table("tariff")).is_series:
        remedy = "Give it with --timezone, such as Europe/Berlin."
        raise InputError(
            Fault("These prices cannot be set against the plant's clock without its zone.", remedy, tariff.source)
        )
    zone = preset.timezone if preset else "UTC"
    note = f"No time zone is given, so the plant's clocks are taken to show {zone}. Set it with --timezone."
    return draft.with_settings(timezone=zone).noting(note)


def _with_start(draft: Draft, start: str) -> Draft:
    if start:
        try:
            cell_parsers.moment(start, ZoneInfo("UTC"))
        except cell_parsers.BadCell as error:
            raise InputError(Fault(error.problem, error.remedy, "--start")) from None
        return draft.with_settings(start=start)
    if draft.settings.get("start"):
        return draft
    try:
        start, why = _usual_start(draft)
    except cell_parsers.BadCell:  # Building the case names the cell.
        start, why = f"{datetime.now(UTC):%Y-%m-%d}", "today"
    note = f"No start is given, so the plan starts on {start}, {why}. Set it with --start."
    return draft.with_settings(start=start).noting(note)


def _usual_start(draft: Draft) -> tuple[str, str]:
    zone = cell_parsers.zone(draft.settings["timezone"])
    start = (datetime.now(zone) + timedelta(days=1)).replace(hour=START_HOUR, minute=0, second=0, microsecond=0)
    orders, tariff = draft.table("orders"), draft.table("tariff")
    is_dated = any(
        cell_parsers.DATE.match(cell) for name in ("release", "due", "deadline") for cell in orders.column(name)
    )
    if tariff.is_series and tariff.rows and not is_dated and cell_parsers.DATE.match(tariff.column("start")[0]):
        first, last = (cell_parsers.moment(tariff.column("start")[at], zone).astimezone(zone) for at in (0, -1))
        if not first <= start <= last:
            return first.isoformat(" ", "minutes"), "when the prices begin"
    return f"{start:%Y-%m-%d %H:%M}", "tomorrow morning"
