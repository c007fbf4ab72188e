"""Makes a draft from the paths and options given to the command line or the API."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes.demand_charges import with_demand_charges
from pfsoas.draft.columns import SERIES
from pfsoas.draft.tables import NEEDED_TABLES, Draft
from pfsoas.draft.tariff_presets import PRESETS, Preset
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, phrase, sentences
from pfsoas.readers.any_files import Upload, machine_flag_notes, read_upload, row_flag_notes, unknown_columns
from pfsoas.readers.clean_form.sheet_names import named_for
from pfsoas.readers.files_on_disk import File, open_path
from pfsoas.readers.progress import holds_progress, read_progress, with_progress_added
from pfsoas.readers.questions import Hints, without_needless_questions
from pfsoas.readers.sheets import is_workbook, read_sheets

START_HOUR = 6


def load_draft(paths: Sequence[Path], hints: Hints, start: str = "", preset: str = "") -> Draft:
    """Raises InputError if the files are faulty or ambiguous."""
    tariff = _find_preset(preset) if preset else None
    opened = [open_path(path) for path in paths]
    named = [file for path, (files, _) in zip(paths, opened, strict=True) if not path.is_dir() for file in files]
    upload, reports = _read([file for files, _ in opened for file in files], named, replace(hints, start=start))
    if faults := [*unknown_columns(hints, [*upload.readings.values()]), *upload.faults]:
        raise InputError(faults)
    draft = upload.draft.noting(
        *(note for _, notes in opened for note in notes),
        *machine_flag_notes(upload.orders, hints),
        *row_flag_notes(upload.orders, hints),
    )
    if upload.orders and upload.orders.machines and draft.table("machines").is_empty:
        draft = draft.with_table("machines", upload.orders.machines)
    if upload.prices and upload.prices.demand:
        draft = with_demand_charges(draft, upload.prices.demand, upload.prices.demand_minutes)
    if tariff:
        if upload.prices:
            problem = message("preset_and_prices", "Both a preset and a price file are given.")
            raise InputError(Fault(problem, phrase("Leave out one of them.")))
        draft = _with_preset(draft, tariff)
    _check_complete(draft, paths)
    draft = _with_start(_with_zone(draft, hints.timezone, tariff), start)
    for report in reports:
        draft = with_progress_added(draft, read_progress(*report, draft, hints))
    return draft


def _read(files: list[File], named: list[File], hints: Hints) -> tuple[Upload, list[File]]:
    """The upload, and those of the `named` files that report progress.

    That takes a case in the clean form beside them. Among a planner's own files, such a list may hold the times.
    """
    is_case = len(files) > 1 and any(_has_settings(*file) for file in files)
    reports = [file for file in named if is_case and holds_progress(*file, hints.encoding)]
    rest = [file for file in files if file not in reports]
    return without_needless_questions(partial(read_upload, rest), hints), reports


def _has_settings(name: str, content: bytes) -> bool:
    if is_workbook(content):
        return "settings" in map(named_for, read_sheets(name, content))
    return Path(name).stem.lower() == "settings" or name.lower().endswith(".toml")


def _find_preset(part: str) -> Preset:
    found = [preset for name, preset in PRESETS.items() if fold(part) in fold(name)]
    if len(found) == 1:
        return found[0]
    several = message("several_presets", "{name:quoted} names several presets.", name=part)
    problem = several if found else message("no_such_preset", "{name:quoted} names no preset.", name=part)
    raise InputError(Fault(problem, phrase("Give a part of one of these names: {names}.", names="; ".join(PRESETS))))


def _with_preset(draft: Draft, preset: Preset) -> Draft:
    about = {"name": preset.title, "source": preset.source}
    note = message("preset_used", "The tariff is the preset '{name}'. Its source is {source}.", **about)
    if "tariff" in draft.tables:
        note = message(
            "preset_replaces_tariff",
            "The tariff is the preset '{name}', instead of {old}. Its source is {source}.",
            old=draft.table("tariff").source,
            **about,
        )
    return draft.with_tariff(preset.table, preset.currency).noting(note, *preset.warnings)


def _check_complete(draft: Draft, paths: Sequence[Path]) -> None:
    """A folder must hold a whole case. Filling in defaults there would hide a misnamed file."""
    if folder := next(filter(Path.is_dir, paths), None):
        missing = [name for name in NEEDED_TABLES if name not in draft.tables or draft.tables[name].is_empty]
        if missing := missing + ["settings"] * ("start" not in draft.settings and "timezone" not in draft.settings):
            remedy = phrase(
                "A case folder has orders.csv, machines.csv, tariff.csv and settings.toml. "
                "To plan with defaults for what is missing, name the files instead of their folder."
            )
            parts: Text = missing[0]
            for name in missing[1:]:
                parts = phrase("{first} and no {last}", first=parts, last=name)
            problem = message("folder_incomplete", "It has no {parts}.", parts=parts)
            raise InputError(Fault(problem, remedy, str(folder)))
    if "orders" not in draft.tables:
        remedy = phrase("Add a file with the orders' processing times. If this is one, name it 'orders'.")
        problem = message("no_orders_found", "No orders were found.")
        raise InputError(Fault(problem, remedy, ", ".join(path.name for path in paths)))


def _with_zone(draft: Draft, zone: str, preset: Preset | None) -> Draft:
    own = draft.settings.get("timezone")
    if own and zone and own.lower() != zone.lower():
        problem = message("zones_differ", "The case's time zone is {own}, not {zone}.", own=own, zone=zone)
        raise InputError(Fault(problem, phrase("Change it there, or leave out --timezone."), draft.settings_source))
    if own or zone:
        return draft.with_settings(timezone=own or zone)
    if dated := next((name for name in SERIES if draft.table(name).is_series), ""):
        many = phrase("prices") if dated == "tariff" else phrase("readings")
        problem = message(
            "zone_needed", "These {many} cannot be set against the plant's clock without its zone.", many=many
        )
        remedy = message("use_flag", "Give it with {flag}, such as Europe/Berlin.", flag="--timezone")
        raise InputError(Fault(problem, remedy, draft.table(dated).source))
    zone = preset.timezone if preset else "UTC"
    note = message("zone_assumed", "No time zone is given, so the plant's clocks are taken to show {zone}.", zone=zone)
    return draft.with_settings(timezone=zone).noting(_with_flag(note, "--timezone"))


def _with_flag(note: Message, flag: str) -> Message:
    return sentences(note, message("use_flag", "Set it with {flag}.", flag=flag))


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
    except cell_parsers.BadCell:  # The faulty cell is reported later, when the case is built.
        start, why = f"{datetime.now(UTC):%Y-%m-%d}", phrase("today")
    note = message("start_assumed", "No start is given, so the plan starts on {start}, {why}.", start=start, why=why)
    return draft.with_settings(start=start).noting(_with_flag(note, "--start"))


def _usual_start(draft: Draft) -> tuple[str, Message]:
    zone = cell_parsers.zone(draft.settings["timezone"])
    start = (datetime.now(zone) + timedelta(days=1)).replace(hour=START_HOUR, minute=0, second=0, microsecond=0)
    orders, tariff = draft.table("orders"), draft.table("tariff")
    is_dated = any(
        cell_parsers.DATE.match(cell) for name in ("release", "due", "deadline") for cell in orders.column(name)
    )
    if tariff.is_series and tariff.rows and not is_dated and cell_parsers.DATE.match(tariff.column("start")[0]):
        first, last = (cell_parsers.moment(tariff.column("start")[at], zone).astimezone(zone) for at in (0, -1))
        if not first <= start <= last:
            return first.isoformat(" ", "minutes"), phrase("when the prices begin")
    return f"{start:%Y-%m-%d %H:%M}", phrase("tomorrow morning")
