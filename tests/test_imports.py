"""Imports point one way, as docs/architecture.md draws them. Those inside functions count too."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from pfsoas.locations import APP_FOLDER

# Lowest first. A part may import itself and the layers before its own, but not its neighbours.
LAYERS = [
    {"version", "locations"},
    {"language"},
    {"errors"},
    {"limits"},
    {"model"},
    {"draft", "solver"},
    {"readers"},
    {"uploads"},
    {"report", "scenarios"},
    {"export", "access"},
    {"api"},
    {"pfsoas"},
    {"ui"},
    {"pages", "dashboard", "launch"},
    {"cli"},
    {"__main__"},
]
LAYER_OF = {part: height for height, parts in enumerate(LAYERS) for part in parts}
USERS_OF = {
    "streamlit": ("pfsoas.ui", "pfsoas.launch", "pages", "dashboard"),
    "numba": ("pfsoas.solver.kernels",),
    "sqlite3": ("pfsoas.scenarios",),
}
FILES = {
    ".".join(path.relative_to(APP_FOLDER).with_suffix("").parts).removesuffix(".__init__"): path
    for pattern in ("pfsoas/**/*.py", "pages/*.py", "dashboard.py")
    for path in APP_FOLDER.glob(pattern)
}


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "Imports are absolute."
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else node.module for name in names)


IMPORTS = {module: set(imported(path.read_text("utf-8"))) for module, path in FILES.items()}


def part_of(module):
    return module.removeprefix("pfsoas.").split(".")[0]


def is_within(module, *packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def points_the_wrong_way(module, target):
    if is_within(module, "pfsoas.solver.kernels") and is_within(target, "pfsoas.solver"):
        return not is_within(target, "pfsoas.solver.kernels")
    own, other = part_of(module), part_of(target)
    return own != other and LAYER_OF[other] >= LAYER_OF[own]


def test_every_part_has_a_layer():
    assert set(map(part_of, FILES)) == set(LAYER_OF)


def test_imports_point_down():
    ours = [(module, target) for module, targets in IMPORTS.items() for target in targets & FILES.keys()]
    assert [pair for pair in ours if points_the_wrong_way(*pair)] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("pfsoas.model.case", "from pfsoas.readers import cells"),
        ("pfsoas.draft.to_case", "def later():\n    import pfsoas.solver.options"),
        ("pfsoas.scenarios.store", "from pfsoas import __version__"),
        ("pfsoas.solver.kernels.place_order", "from pfsoas.solver import exact_timing"),
        ("pfsoas.ui.page_frame", "import pages.run"),
    ],
)
def test_a_wrong_import_would_be_noticed(module, source):
    (target,) = imported(source)
    assert points_the_wrong_way(module, target)


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= FILES.keys()


@pytest.mark.parametrize("library", USERS_OF)
def test_a_library_stays_in_its_layer(library):
    users = [module for module, targets in IMPORTS.items() if any(is_within(each, library) for each in targets)]
    assert users
    assert [module for module in users if not is_within(module, *USERS_OF[library])] == []


def test_the_api_and_the_command_line_start_without_the_slow_libraries():
    script = "import sys, pfsoas.cli; print(*{'streamlit', 'numba', 'plotly'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=APP_FOLDER).split() == []
