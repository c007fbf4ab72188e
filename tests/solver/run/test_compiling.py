import os
import subprocess
import sys

import pytest

from pfsoas.locations import APP_FOLDER
from pfsoas.solver.run import compiler_thread, rehearsals, solver_parts
from pfsoas.solver.run.solver_parts import ALL_PARTS, Part, parts_for
from tests.cases import make_case

# Kernels that a run uses must have been loaded before it begins.
SCRIPT = """
import sys, numba, pfsoas
from pfsoas.solver.run import compiler_thread, solver_parts
from tests.cases import *
from tests.running_cases import random_running
from tests.solver.search.long_cases import overloaded

def loaded():
    modules = [module for name, module in sys.modules.items() if name.startswith("pfsoas.solver.kernels.")]
    kernels = [each for module in modules for each in vars(module).values() if numba.extending.is_jitted(each)]
    return {(each.__name__, signature) for each in kernels for signature in each.signatures}

case, method = eval(sys.argv[1]), sys.argv[2]
compiler_thread.wait(solver_parts.parts_for(case, method == "best"))
before = loaded()
pfsoas.solve(case, method, iterations=20)
print(*(name for name, _signature in loaded() - before))
"""
PARALLEL = "machine,stage,running_kw\nA,Cut,1\nB,Cut,1"
ONE_DEADLINE = "order,revenue,due,deadline,Cut\n" + "\n".join(f"O{index},9,4,4,{1 + index % 3}" for index in range(9))


@pytest.mark.parametrize(
    ("case", "method"),
    [
        ("random_case(1, orders=12, plant_rules=True)", "best"),
        ("random_case(1, orders=12, plant_rules=True)", "ehts"),
        ("overloaded(12)", "best"),
        ("random_line(1, orders=12)", "ts"),
        ("overloaded()", "best"),
        ("overloaded(overtaking='true')", "best"),
        ("overloaded(demand='per_kw\\n5')", "best"),
        ("random_running(1, orders=12)", "its-oar"),
        (f"make_case({ONE_DEADLINE!r}, {PARALLEL!r})", "best"),
    ],
)
def test_a_run_needs_no_kernel_beyond_the_parts_for_its_case(case, method):
    assert subprocess.check_output([sys.executable, "-c", SCRIPT, case, method], cwd=APP_FOLDER).split() == []


def test_a_short_simple_line_needs_only_the_usual_parts_and_ehts_fewer():
    case = make_case("order,revenue,due,deadline,A\nX,9,4,4,1")
    assert parts_for(case) == list(solver_parts.USUAL_PARTS)
    assert parts_for(case, is_best=False) == [solver_parts.SEQUENCE, solver_parts.ANNEALING]
    assert [part.name for part in ALL_PARTS] == list(rehearsals.REHEARSALS)


def test_a_part_that_cannot_be_compiled_apart_is_compiled_in_this_process(monkeypatch):
    part, calls = Part("unknown_to_other_processes", "a new part", 1), []
    monkeypatch.setattr(compiler_thread, "_jobs", {})
    monkeypatch.setitem(rehearsals.REHEARSALS, part.name, lambda: calls.append(compiler_thread.status()))
    assert compiler_thread.wait([part])
    ((fraction, titles),) = calls
    assert 0 < fraction < 1 and titles == ("a new part",)
    assert compiler_thread.status() == (1.0, ()) and not rehearsals.receipt(part.name).exists()


def test_a_compiling_process_finishes_its_part_unless_the_one_that_started_it_has_ended(tmp_path):
    assert compiler_thread._compile_apart(rehearsals.__name__, solver_parts.SEQUENCE)
    command, cold = (
        [sys.executable, "-m", rehearsals.__name__, "site"],
        {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)},
    )
    ended = subprocess.run(command, input=b"", capture_output=True, cwd=APP_FOLDER, env=cold)
    assert (ended.returncode, ended.stderr) == (1, b"")
