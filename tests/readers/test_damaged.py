"""Damaged versions of our own samples give a plan or a clear error, whichever reader they meet."""

import csv
import json
import os
import random
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest

import pfsoas
from pfsoas import InputError, NoPlanError
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.clean_form import read_draft
from pfsoas.readers.questions import Ambiguous, Hints
from pfsoas.uploads.stored_upload import Source
from tests.readers.damage import damaged
from tests.readers.prices.exports import slots
from tests.readers.prices.test_patterns import record
from tests.readers.prices.test_publishers import LAYOUTS

SEEDS = int(os.environ.get("PFSOAS_DAMAGE_SEEDS", "100"))  # More make a longer hunt.
HEAT, PAPER = SAMPLE_FOLDER / "heat_treatment", SAMPLE_FOLDER / "paper_setting"
START = {"start": "2025-06-02 16:00", "timezone": "Europe/Berlin"}


def files_in(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def text(rows, separator=","):
    return "\n".join(separator.join(row) for row in rows).encode()


# Each kind gives sound files, the names of those that may be damaged, and the hints that they need.
def folders(rng):
    files = files_in(rng.choice([HEAT, PAPER]))
    return files, [name for name in files if name.endswith(".csv")], {}


def settings(rng):
    return files_in(rng.choice([HEAT, PAPER])), ["settings.toml"], {}


def workbooks(rng):
    book = rng.choice([HEAT, HEAT, HEAT, PAPER, *sorted(Path(__file__).with_name("workbooks").iterdir())])
    files = {"case.xlsx": saved(book)} if book.is_dir() else {book.name: book.read_bytes()}
    return files, list(files), {}


@cache
def saved(folder):
    return case_workbook(read_draft(folder))


def own_orders(rng):
    header, *rows = csv.reader((PAPER / "orders.csv").read_text("utf-8").splitlines())
    times = [["Job", *header[4:]], *([row[0], *row[4:]] for row in rows)]
    operations = [[row[0], str(at), header[at], row[at], row[1]] for row in rows for at in range(4, len(header))]
    german = [["Auftrag", "Umsatz (€)", "Liefertermin", "Menge", "Säge (min)", "Ofen (min/Stück)"]]
    german += [[row[0], row[1], "13.06.2025 14:00", "3", *(c.replace(".", ",") for c in row[4:6])] for row in rows]
    files = rng.choice(
        [
            {"week.csv": (HEAT / "orders.csv").read_bytes()},
            {"week.csv": text([["Wochenplan"], [], *german], ";")},
            {"week.csv": text(zip(*times, strict=True), "\t")},
            {"week.csv": text([["Order", "Step", "Machine", "Time (h)", "Revenue"], *operations])},
            {"times.csv": text(times), "values.csv": text(row[:4] for row in [header, *rows])},
            {"times.txt": text([["10", "6"], *([str(round(float(c) * 10)) for c in row[4:]] for row in rows)], " ")},
        ]
    )
    return files, list(files), {}


def price_tables(rng):
    return _priced(rng, documents=False)


def price_documents(rng):
    return _priced(rng, documents=True)


def _priced(rng, documents):
    content, hints = rng.choice([each for each in exports() if each[0].startswith((b"{", b"[", b"<")) == documents])
    return {name: (PAPER / name).read_bytes() for name in ("orders.csv", "machines.csv")} | {"p": content}, ["p"], hints


@cache
def exports():
    found = [
        (json.dumps({"items": [record()]}), {}),
        ("von;bis;Preis ct/kWh;Tage\n6;22;30,0;Mo-Fr\n0;24;10,0;", {}),
    ] * 2
    for layout in LAYOUTS:
        write, _, minutes, zone, hints = layout.values
        found.append((write(slots("2025-06-02", 2, minutes, zone)), hints))
    return [(content.encode() if isinstance(content, str) else content, hints) for content, hints in found]


def case_of(files, hints, rng):
    """As in the dashboard: every question gets one of the answers that it offers."""
    source = Source(tuple(files.items()), Hints(**{"timezone": START["timezone"]} | hints))
    for _ in range(60):
        try:
            upload = read_upload(source.files, source.hints)
        except Ambiguous as doubt:
            source = source.answering(doubt.question, rng.choice(list(doubt.question.choices)))
            continue
        if upload.faults:
            raise InputError(upload.faults)
        return build_case(upload.draft.with_settings(**START | dict(upload.draft.settings)))
    raise AssertionError(f"The questions never end: {source.hints}")


def is_planned(kind, seed):
    rng = random.Random(f"{kind.__name__} {seed}")
    files, victims, hints = kind(rng)
    victim = rng.choice(victims)
    try:
        case = case_of(files | {victim: damaged(files[victim], rng)}, hints, rng)
    except InputError as error:
        assert error.faults and all(fault.problem and fault.remedy for fault in error.faults)
        assert "Traceback" not in str(error)
        return False
    with suppress(NoPlanError):
        result = pfsoas.solve(case, "ehts" if seed % 4 else "best", iterations=1, seconds=5)
        json.loads(plan_files(result)["summary.json"], parse_constant=pytest.fail)
        assert seed % 5 or plan_workbook(result)
    return True


@pytest.mark.parametrize("kind", [folders, settings, workbooks, own_orders, price_tables, price_documents])
def test_a_damaged_file_gives_a_plan_or_a_clear_error(kind):
    planned = 0
    for seed in range(SEEDS):
        try:
            planned += is_planned(kind, seed)
        except BaseException as error:
            error.add_note(f"The seed was {seed}.")
            raise
    assert SEEDS / 20 < planned < SEEDS  # Or the damage would be trying only one of the two outcomes.


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("p.json", '{"a":' * 900 + "1" + "}" * 900),
        ("p.json", "[" + '{"a":' * 900 + "1" + "}" * 900 + "]"),
        ("p.json", "[" * 100_000),
        ("p.xml", '<?xml version="1.0" encoding="none"?><Publication_MarketDocument/>'),
        ("settings.toml", "max_slide_hours = " + "9" * 5000),
        ("settings.toml", "start = " + "[" * 5000),
        ("settings.toml", f'format = "{"9" * 5000}"'),
    ],
    ids=lambda value: value[:16],
)
def test_a_document_that_no_program_would_write_is_refused(name, content):
    with pytest.raises(InputError, match=name):
        read_upload([(name, content.encode())], Hints())
