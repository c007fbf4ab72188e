"""One declaration is all that a new column needs, and the docs list what is declared."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pfsoas
from pfsoas.draft.columns import PRICE_SERIES, TABLES

PACKAGE = Path(pfsoas.__file__).parent
FORMATS = (Path(__file__).parents[2] / "docs/formats.md").read_text("utf-8")
# For each table: the class of the model, the declaration, and the field.
MADE_UP = {
    "ORDERS": (
        "Order",
        'Column("scrap", Kind.AMOUNT, "Scrap", unit="kg", synonyms="ausschuss")',
        "scrap: float | None = None",
    ),
    "MACHINES": (
        "Machine",
        'Column("oil_hours", Kind.HOURS, "Oiling", default="0", field="oil", synonyms="olen")',
        "oil: int = 0",
    ),
    "CASE_SETTINGS": ("Case", 'Column("audited", Kind.FLAG, "Audited", default="no")', "audited: bool = False"),
}


def test_a_declaration_and_a_field_are_all_that_a_column_needs(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "pfsoas", ignore=shutil.ignore_patterns("__pycache__"))
    declarations, model = ((copy / name).read_text("utf-8") for name in ("draft/columns.py", "model/case.py"))
    for table, (holder, column, field) in MADE_UP.items():
        declarations = re.sub(rf"(?ms)(^{table} = TableForm\(.*?)^\)", rf"\1    {column},\n)", declarations, count=1)
        model = re.sub(rf"(?ms)(^class {holder}:.*?)(?=^ *(@|def |class ))", rf"\1    {field}\n", model, count=1)
    (copy / "draft/columns.py").write_text(declarations, "utf-8")
    (copy / "model/case.py").write_text(model, "utf-8")
    script = shutil.copy(Path(__file__).with_name("made_up_columns.py"), tmp_path)
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    run = subprocess.run([sys.executable, script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stdout.strip()) == (0, "all checked"), run.stderr


@pytest.mark.parametrize("name", ["orders", "machines"])
def test_the_docs_give_each_column_with_its_default(name):
    section = FORMATS.split(f"### {name}.csv")[1].split("###")[0]
    listed = dict(re.findall(r"(?m)^\| `(\w+)` \| .* \| (.*) \|$", section))
    assert list(listed) == list(TABLES[name].columns)
    for column in TABLES[name].columns.values():
        assert (listed[column.name] == "refused") == column.needed
        assert not column.default or listed[column.name].strip("`").split(":")[0] == column.default


@pytest.mark.parametrize(
    ("row", "form"),
    [
        ("pattern", TABLES["tariff"]),
        ("series", PRICE_SERIES),
        *((f"`{name}.csv`", TABLES[name]) for name in list(TABLES)[3:]),
    ],
)
def test_the_docs_list_the_columns_of_the_other_tables(row, form):
    (cell,) = re.findall(rf"(?m)^\| {row} \| (.*?) \|", FORMATS)
    assert re.findall(r"`(\w+)`", cell) == list(form.columns)
