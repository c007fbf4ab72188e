"""Run by test_columns.py, against a copy of the package that declares `scrap`, `oil_hours` and `audited`."""

from dataclasses import replace
from types import SimpleNamespace

from streamlit.testing.v1 import AppTest

from pfsoas.draft.changes import edits, machine_edits
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook, template
from pfsoas.readers.clean_form import draft_of
from pfsoas.readers.orders import read_orders
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import read_sheets
from pfsoas.report.comparison.input_differences import differences
from pfsoas.scenarios.formats.checked_json import decode, encode
from pfsoas.scenarios.formats.input_format import StoredDraft
from pfsoas.solver.options import Options
from pfsoas.ui.inputs.editors import shown_columns
from pfsoas.ui.inputs.fields import SETTINGS_OPEN
from pfsoas.ui.widgets.editable_table import with_changes

FILES = {
    "orders.csv": "order;revenue;due;deadline;scrap;Saw\nA;100;8;9;2,5;1\nB;100;8;9;;1",
    "machines.csv": "machine;running_kw;Ölen\nSaw;7,5;0,25",
    "settings.toml": 'start = "2026-01-05 00:00"\ntimezone = "UTC"\naudited = true',
}


def values(draft):
    case = build_case(draft)
    return [order.scrap for order in case.orders], case.machines[0].oil, case.audited


def shown(draft, table, *asked_for):
    return {column.name: column.label for column in shown_columns(draft, table, asked_for)}


def page():
    from types import SimpleNamespace

    import streamlit as st

    from pfsoas.ui.inputs import editors, fields

    work = SimpleNamespace(draft=st.session_state["draft"])
    fields.case_settings(work)
    editors.table(work, "machines")


# Read with decimal commas, and recognised by a synonym.
draft = draft_of((name, text.encode()) for name, text in FILES.items())
assert values(draft) == ([2.5, None], 900, True)
own = read_orders(read_sheets("own.csv", b"Auftrag;Ausschuss;Saw (h);Mill (h)\nA;2,5;1;2\nB;0,5;3;4"), Hints()).table
assert (own.columns, own.column("scrap")) == (("order", "scrap", "Saw", "Mill"), ["2.5", "0.5"])

# Out of the way until it is used or asked for.
unused = template("2026-01-05 00:00", "UTC")
assert values(unused) == ([None] * 3, 0, False)
assert "scrap" not in shown(unused, "orders") and "oil_hours" not in shown(unused, "machines")
assert shown(unused, "orders", "scrap")["scrap"] == shown(draft, "orders")["scrap"] == "Scrap (kg)"
app = AppTest.from_function(page, default_timeout=120)
app.session_state["draft"] = replace(unused, settings=draft.settings)
app.session_state[SETTINGS_OPEN] = True
assert [(box.label, box.value) for box in app.run().checkbox] == [("Audited", True)]
before = app.dataframe[0].value.shape[1]
assert app.multiselect[0].select("oil_hours").run().dataframe[0].value.shape[1] == before + 1

# Edited in the grid, for all rows at once, and in a field.
names = list(shown(draft, "machines"))
typed = {"edited_rows": {0: {f"c{names.index('oil_hours')}": "2"}}, "deleted_rows": [], "added_rows": []}
edited = machine_edits.with_machines(draft, with_changes(draft.table("machines"), names, typed))
edited = edits.with_setting(edits.set_for_all(edited, "orders", {"scrap": "4"}), "audited", "no")
assert values(edited) == ([4, 4], 7200, False)

# Stored and exported.
assert values(decode(encode(StoredDraft.of(draft)), StoredDraft, "stored").read()) == values(draft)
assert values(draft_of([("case.xlsx", case_workbook(draft))])) == values(draft)

# Compared.
run = {"options": Options(), "result": SimpleNamespace(method="best", seed=0), "effort": ""}
rows = differences([SimpleNamespace(case=build_case(each), **run) for each in (draft, edited)])
assert [(str(row.title), *row.owners, *map(str, row.texts)) for row in rows] == [
    ("Audited", "yes", "no"),
    ("Oiling", "Saw", "15 min", "2 h"),
    ("Scrap", "A", "2.5 kg", "4 kg"),
    ("Scrap", "B", "not given", "4 kg"),
]
print("all checked")
