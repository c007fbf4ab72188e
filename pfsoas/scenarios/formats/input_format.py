"""The stored form of what the user entered: the draft, cell by cell as typed, and the run options."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.errors import InputError
from pfsoas.language import phrase
from pfsoas.scenarios.formats import release_1
from pfsoas.scenarios.formats.checked_json import REMEDY, Json, Node
from pfsoas.scenarios.formats.message_format import read_text
from pfsoas.solver.options import METHODS, Options


def write_draft(draft: Draft) -> Json:
    return {
        "settings": dict(draft.settings),
        "settings_source": draft.settings_source,
        "notes": draft.notes,
        "tables": {name: write_table(table) for name, table in draft.tables.items()},
    }


def read_draft(node: Node) -> Draft:
    tables = {name: read_table(table) for name, table in node["tables"].fields(COLUMNS).items()}
    notes = tuple(release_1.coded_note(read_text(note)) for note in node["notes"].items())
    return Draft(tables, node["settings"].text_fields(), notes, node["settings_source"].text())


def write_table(table: Table) -> Json:
    return {"source": table.source, "columns": table.columns, "rows": table.rows, "source_rows": table.row_numbers}


def read_table(node: Node) -> Table:
    columns, rows = node["columns"].texts(), []
    if len(set(columns)) < len(columns):
        raise node["columns"].refusal(phrase("a list of different names"))
    for row in node["rows"].items():
        rows.append(row.texts())
        if len(rows[-1]) != len(columns):
            raise row.refusal(phrase("a list of {count:,} texts, one for each column", count=len(columns)))
    numbers = tuple(number.whole() for number in node["source_rows"].items())
    if len(numbers) not in (0, len(rows)):
        raise node["source_rows"].refusal(phrase("empty, or have a number for each row"))
    return Table(columns, tuple(rows), node["source"].text(), numbers)


def write_options(options: Options) -> Json:
    return {
        "method": options.method,
        "seed": options.seed,
        "time_limit_seconds": options.seconds,
        "iterations": options.iterations,
        "neighbours": options.neighbours,
        "tabu_length": options.tabu_length,
        "slide_step_hours": options.slide_step_hours,
    }


def read_options(node: Node) -> Options:
    method, seed = node["method"].choice(METHODS), node["seed"].whole()
    seconds, step = node["time_limit_seconds"].maybe(Node.number), node["slide_step_hours"].number()
    iterations, neighbours, tabu = (node[n].maybe(Node.whole) for n in ("iterations", "neighbours", "tabu_length"))
    try:
        return Options(method, seed, seconds, iterations, neighbours, tabu, step)
    except InputError as error:
        raise InputError(replace(fault, remedy=REMEDY, file=node.source) for fault in error.faults) from None
