"""Reads a record of the OpenEI Utility Rate Database (URDB) as recurring prices and demand charges."""

from __future__ import annotations

import re
from collections import Counter
from datetime import UTC, datetime
from itertools import groupby

from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.prices import urdb_demand
from pfsoas.readers.prices.sheet_and_area_choice import Chooser
from pfsoas.readers.prices.urdb_demand import Record
from pfsoas.readers.questions import Reading

MARKS = {"energyratestructure", "energyweekdayschedule", "demandratestructure", "flatdemandstructure", "eiaid"}
SCHEDULES = {"Mon-Fri": "energyweekdayschedule", "Sat Sun": "energyweekendschedule"}
STRUCTURES = {
    "energyratestructure": "energyRateTiers",
    "flatdemandstructure": "flatDemandTiers",
    "demandratestructure": "demandRateTiers",
}
LEFT_OUT = {
    phrase("coincident demand charges"): ("coincidentratestructure",),
    phrase("the demand ratchet, by which earlier months' peaks are billed"): (
        "lookbackpercent",
        "demandratchetpercentage",
    ),
    phrase("fixed charges"): ("fixedchargefirstmeter", "fixedmonthlycharge"),
    phrase("the minimum charge"): ("mincharge", "minmonthlycharge", "annualmincharge"),
    phrase("the reactive power charge"): ("demandreactivepowercharge",),
    phrase("monthly fuel adjustments"): ("fueladjustmentsmonthly",),
}


def records_in(document: object) -> list[Record]:
    """The API wraps its records in `items`. People also save one alone, or a list of them."""
    items = document.get("items", [document]) if isinstance(document, dict) else document
    records = [_as_in_the_api(item) for item in items if isinstance(item, dict)] if isinstance(items, list) else []
    return [record for record in records if MARKS & record.keys()]


def _as_in_the_api(record: Record) -> Record:
    """Converts a record of the bulk download, which has other key names and wraps each period's tiers."""
    renamed = {re.sub("sched$", "schedule", key.lower().replace("strux", "structure")): v for key, v in record.items()}
    for key, tiers in STRUCTURES.items():
        if isinstance(periods := renamed.get(key), list):
            renamed[key] = [period.get(tiers) if isinstance(period, dict) else period for period in periods]
    return {"name": renamed.get("ratename", "no name"), "utility": renamed.get("utilityname")} | renamed


def records_in_rows(rows: list[list[str]]) -> list[Record]:
    """The CSV download has a record in each row, and columns such as energyratestructure/period0/tier0rate."""
    if not rows or SCHEDULES["Mon-Fri"] not in rows[0]:
        return []
    records = []
    for row in filter(any, rows[1:]):
        filled = {key: cell for key, cell in zip(rows[0], row, strict=True) if cell}
        record: Record = {key.partition("/")[0].lower(): cell for key, cell in filled.items()}
        for key in (*SCHEDULES.values(), *urdb_demand.WEEK.values()):
            record[key] = [re.findall(r"-?\d+", month) for month in re.findall(r"\[([^][]*)]", record.get(key, ""))]
        records.append(record | {name: _periods(filled, name) for name in STRUCTURES})
    return records


def _periods(cells: dict[str, str], structure: str) -> list[list[Record]]:
    periods: dict[int, dict[int, Record]] = {}
    for key, cell in cells.items():
        if match := re.fullmatch(rf"{structure}/period(\d\d?)/tier(\d\d?)(\w+)", key):
            periods.setdefault(int(match[1]), {}).setdefault(int(match[2]), {})[match[3]] = cell
    tiers = (periods.get(at, {}) for at in range(max(periods, default=-1) + 1))
    return [[held[at] for at in sorted(held)] for held in tiers]


def read_urdb(records: list[Record], chooser: Chooser) -> Reading:
    names = _names(records)
    question = message("which_tariff", "It holds several tariffs. Which is yours?")
    record = records[names.index(chooser.one_of(names, question))]
    try:
        periods = record["energyratestructure"]
        table = Table.of(COLUMNS["tariff"], _rows(record, periods), chooser.file)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        problem = message(
            "urdb_incomplete",
            "This URDB record lacks energy rates, or a schedule of 12 months by 24 hours that refers to them.",
        )
        remedy = phrase("Download it again with detail=full, or type the prices in.")
        raise InputError(Fault(problem, remedy, chooser.file)) from None
    title = ": ".join(str(record[key]) for key in ("utility", "name") if record.get(key)) or phrase("the record")
    notes = [
        message(
            "urdb_read",
            "Read {title}. Each price is the energy rate plus its adjustment. Holidays are priced as working days.",
            title=title,
        )
    ]
    if day := _day(record.get("startdate") or record.get("effectivedate")):
        notes.append(message("urdb_version", "This version of the tariff began on {day}.", day=day))
    if any(isinstance(tiers, list) and len(tiers) > 1 for tiers in periods):
        notes.append(
            message(
                "urdb_tiers",
                "Some rates change with the amount used. Only the first tier is taken: check which you reach.",
            )
        )
    demand = urdb_demand.demand_table(record, chooser.file, notes)
    minutes = urdb_demand.demand_minutes(record, notes) if demand else ""
    if charges := tuple(name for name, keys in LEFT_OUT.items() if any(_is_set(record.get(key)) for key in keys)):
        notes.append(message("urdb_left_out", "Left out, although the record has them: {charges}.", charges=charges))
    if record.get("enddate"):
        notes.append(message("urdb_ended", "The record has an end date, so a newer one may have replaced it."))
    currency = "USD" if record.get("country", "USA") == "USA" else ""
    return Reading(
        table,
        "OpenEI URDB record",
        notes=tuple(dict.fromkeys(notes)),
        currency=currency,
        demand=demand,
        demand_minutes=minutes,
    )


def _names(records: list[Record]) -> list[str]:
    """Each is unique. Versions of one tariff have the day on which they began."""
    titles = Counter(str(record.get("name")) for record in records)
    names = []
    for at, record in enumerate(records, 1):
        day = (
            _day(record.get("startdate") or record.get("effectivedate")) if titles[str(record.get("name"))] > 1 else ""
        )
        names.append(f"{record.get('name', 'no name')} ({record.get('label', at)})" + f", {day}" * bool(day))
    counts = Counter(names)
    return [f"{name}, #{at}" if counts[name] > 1 else name for at, name in enumerate(names, 1)]


def _day(value: object) -> str:
    """The API writes seconds since 1970, and the downloads write text. The bulk download wraps either."""
    text = str(value)
    if written := re.search(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}", text):
        return written[0]
    seconds = re.search(r"\b(\d{9,10})(\d{3})?\b", text)
    return f"{datetime.fromtimestamp(int(seconds[1]), UTC):%Y-%m-%d}" if seconds else ""


def _is_set(value: object) -> bool:
    """Records hold zeros for charges that the tariff does not have."""
    return bool(re.search("[1-9]", str(value)))


def _rows(record: Record, periods: list[list[Record]]) -> list[tuple[str, ...]]:
    months_of: dict[tuple[int, int, int], dict[str, list[int]]] = {}
    for days, key in SCHEDULES.items():
        for month, hours in zip(range(1, 13), record[key], strict=True):
            for period, run in groupby(zip(range(24), hours, strict=True), key=lambda pair: int(pair[1])):
                held = [hour for hour, _ in run]
                months_of.setdefault((held[0], held[-1] + 1, period), {}).setdefault(days, []).append(month)
    rows = []
    for (first, last, period), by_days in months_of.items():
        price = f"{urdb_demand.rate_of(dict(enumerate(periods))[period][0]):.10g}"
        all_week = by_days.get("Mon-Fri") == by_days.get("Sat Sun")
        for days, months in ({"": by_days["Mon-Fri"]} if all_week else by_days).items():
            rows.append(
                (
                    f"{first:02}:00",
                    f"{last:02}:00",
                    price,
                    f"period {period + 1}",
                    days,
                    urdb_demand.months_text(months),
                )
            )
    return sorted(rows, key=lambda row: (row[5], row[0]))
