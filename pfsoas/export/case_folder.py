"""A whole case as a folder in the clean form, or as its workbook."""

from __future__ import annotations

import csv
import io
import json
from pathlib import Path

from pfsoas.draft import cell_parsers
from pfsoas.draft.column_kinds import MONEY_KINDS, Kind
from pfsoas.draft.columns import CASE_SETTINGS
from pfsoas.draft.tables import COLUMNS, ORDER_FIELDS, Draft, Table
from pfsoas.draft.to_case.defaults import gaps_in, with_stand_ins
from pfsoas.export.case_workbook import case_workbook, format_needed
from pfsoas.export.plan_files import cannot_write, write_files
from pfsoas.readers.files_on_disk import is_part_of_case


def write_case(draft: Draft, path: Path) -> None:
    """A path that ends in .xlsx gets a workbook. In a folder, no table of an earlier case is left to be read.

    A folder must have machines and a tariff, so it gets the default ones if the draft has none.
    """
    if path.suffix.lower() == ".xlsx":
        write_files({path.name: case_workbook(draft)}, path.parent)
        return
    if "machines" in (gaps := gaps_in(draft)):
        route = ([name] for name in draft.table("orders").columns if name not in ORDER_FIELDS)
        draft = draft.with_table("machines", Table.of(["machine"], route))
    draft, _notes = with_stand_ins(draft, gaps & {"tariff"})
    files = {f"{name}.csv": _csv(table) for name, table in draft.tables.items() if not table.is_empty}
    files["settings.toml"] = _settings(draft)
    try:
        older = [entry for entry in path.iterdir() if is_part_of_case(entry)] if path.is_dir() else []
        # A table in another form, such as downtime.xlsx, may be the user's own file. An empty CSV file overrules it.
        for name in {entry.stem.lower() for entry in older if entry.suffix.lower() != ".csv"} & COLUMNS.keys():
            files.setdefault(f"{name}.csv", _csv(Table(COLUMNS[name])))
        write_files(files, path)
        for entry in (entry for entry in older if entry.suffix.lower() == ".csv"):
            if not (entry.name.lower() in files and entry.samefile(path / entry.name.lower())):
                entry.unlink()
    except OSError as error:
        raise cannot_write(Path(error.filename or path), error) from None


def _csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([table.columns, *(row for row in table.rows if any(map(str.strip, row)))])
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel reads it in the computer's own code page.


def _settings(draft: Draft) -> bytes:
    lines = [f"{name} = {_toml(name, text.strip())}\n" for name, text in draft.settings.items() if text.strip()]
    return "".join([*lines, f"format = {format_needed(draft)}\n"]).encode()


def _toml(name: str, text: str) -> str:
    kind = CASE_SETTINGS.columns[name].kind
    if kind is Kind.FLAG:
        return json.dumps(cell_parsers.flag(text))
    if kind in (Kind.AMOUNT, Kind.HOURS, *MONEY_KINDS):
        return repr(float(text)).removesuffix(".0")
    return json.dumps(text, ensure_ascii=False)
