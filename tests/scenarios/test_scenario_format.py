"""A scenario file is someone else's: it gives a checked plan, or the inputs and a warning, or a clear refusal."""

import copy
import json
import random
from pathlib import Path

import pytest

from pfsoas import limits
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.rules import broken_rules
from pfsoas.readers.clean_form import read_draft
from pfsoas.report.plan import records
from pfsoas.scenarios.formats import scenario_format as documents
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.solver.options import METHODS, Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.scenarios import samples
from tests.scenarios.samples import FILE, document, in_format_2, opened, sample, whole, written

ODD_VALUES = (None, True, -1, 0, 1, 1.5, 10**7, 10**40, float("nan"), float("inf"), "", "x", "\ud800", [], [[]], {})


def changed(*path, to):
    return samples.changed(in_format_2(), *path, to=to)


def round_trip(draft, options):
    result = run(build_case(draft), options, Monitor())
    scenario = opened(written(Scenario.of("A", Planned(draft, options, result))))
    assert (scenario.draft, scenario.options, scenario.warnings) == (draft, options, ())
    assert whole(scenario.result) == whole(result)
    return result


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("folder", ["heat_treatment", "paper_setting"])
def test_a_result_comes_back_whole(folder, method):
    round_trip(read_draft(Path(SAMPLE_FOLDER, folder)), Options(method, iterations=3))


def test_so_does_one_that_accepts_nothing():
    draft = sample().draft
    orders = draft.table("orders").with_column("revenue", ["0"] * 7).with_column("required", [""] * 7)
    assert round_trip(draft.with_table("orders", orders), Options(iterations=3)).accepted == []


def test_figures_are_priced_again_and_a_difference_is_told():
    scenario = opened(changed("plan", "phases", -1, "figures", "net_revenue", to=9999))
    assert scenario.result.tnr == pytest.approx(2125.1)
    assert "net revenue was 9,999.00 and is 2,125.10" in str(scenario.warnings[0])
    assert str(scenario.warnings[0]) in scenario.result.notes
    assert scenario.result.upper_bound is None


def test_a_changed_price_shows_in_the_figures():
    scenario = opened(changed("inputs", "tables", "orders", "rows", 0, 1, to="1000"))
    assert scenario.result.tnr == pytest.approx(2225.1)
    assert "revenue was 2,370.00 and is 2,470.00" in str(scenario.warnings[0])


def test_a_bound_below_the_plan_is_not_passed_off_as_proof():
    scenario = opened(changed("plan", "upper_bound", to=5))
    assert scenario.result.upper_bound is None
    assert "lies below this plan" in str(scenario.warnings[0])


@pytest.mark.parametrize(
    ("path", "value", "why"),
    [
        (("plan", "phases", -1, "operations", "ends", 1), 1, "A-1 on Oven does not get exactly its processing time"),
        (("plan", "usual", "slide_seconds"), 9000, "the slide is negative or exceeds the longest slide"),
        (("plan", "orders", 0), "Nobody", "an order, Nobody, that the inputs lack"),
        (("plan", "usual", "operations", "ends"), [5], "'plan.usual.operations' is not valid. Its lists differ"),
        (("plan", "usual", "operations", "starts", 2), -1, "'plan.usual.operations.starts[2]' is not valid"),
        (("plan", "usual", "operations", "machines", 0), 2, "a machine that is not listed"),
        (("plan", "rejections"), [], "does not accept or reject each order"),
        (("plan", "machines"), ["Oven", "Oven"], "its machines are not those of the inputs"),
        (("plan", "phases"), [], "Its phases are missing"),
        (("inputs", "settings", "timezone"), "UTC", "it counts from 2026-03-28T13:00Z"),
        (("inputs", "tables", "orders", "rows", 1, 1), "lots", "orders.csv, row 3, column 'revenue'"),
    ],
)
def test_a_plan_that_does_not_hold_is_left_out_and_the_inputs_stay(path, value, why):
    scenario = opened(changed(*path, to=value))
    assert scenario.planned is None
    assert why in str(scenario.warnings[0])
    assert len(scenario.draft.table("orders").rows) == 7


def test_a_fault_in_a_typed_table_is_placed_as_on_screen():
    file = changed("inputs", "tables", "machines", "rows", 1, 1, to="lots")
    file["inputs"]["tables"]["machines"]["source"] = "machines"
    assert "(Machines, row 3, column 'Running power (kW)'" in str(opened(file).warnings[0])


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", "not a scenario file"),
        (b"order,revenue\nA,1", "not a scenario file"),
        (b'{"prices": []}', "not a scenario file"),
        (b'{"name": "\xff"}', "not UTF-8"),
        (FILE.read_bytes()[:2000], "cut short or garbled"),
        (b'{"a":' + b"[" * 100_000, "nested too deeply"),
        (b'{"version":' + b"9" * 100_000 + b"}", "'version' is not valid"),
        (b'{"a":' + b"[]" * (documents.MOST_LISTS + 1), "passes the limit"),
        ({"format": "pfsoas scenario", "version": 3}, "newer pfsoas, in format 3. Upgrade"),
        (changed("inputs", "tables", "orders", "rows", 1, to=["A"]), r"'inputs.tables.orders' .* rows\[1\] does not"),
        (
            changed("inputs", "tables", "tariff", "rows", 1, 2, to=5),
            r"'inputs.tables.tariff.rows\[1\]\[2\]' is not valid",
        ),
        (changed("inputs", "tables", "tariff", to={}), "'inputs.tables.tariff.source' is missing"),
        (changed("options", "neighbours", to=0), "neighbours cannot be 0"),
        (changed("inputs", to=None), "'inputs' is not valid. Expected object, got null"),
    ],
    ids=lambda value: value if type(value) is str else "",
)
def test_what_cannot_be_read_is_refused_by_name(content, problem):
    with pytest.raises(InputError, match=f"^week.json: .*{problem}"):
        opened(content)


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="The limit is"):
        opened(FILE.read_bytes())


def test_an_editors_mark_and_indents_do_no_harm():
    content = json.dumps(in_format_2(), indent=2).encode("utf-8-sig")
    assert whole(opened(content).result) == whole(sample().result)


def places(node):
    for key in list(node) if type(node) is dict else range(len(node)) if type(node) is list else ():
        yield node, key
        yield from places(node[key])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("source", [document, in_format_2])
def test_any_damaged_value_gives_a_sound_scenario_or_a_refusal(source, seed):
    rng, original, outcomes = random.Random(seed), source(), set()
    for _ in range(150):
        damaged = copy.deepcopy(original)
        node, key = rng.choice(list(places(damaged)))
        node[key] = rng.choice(ODD_VALUES)
        try:
            result = opened(damaged).result
        except InputError:
            outcomes.add("refused")
            continue
        outcomes.add("plan" if result else "inputs")
        if result:
            assert not list(broken_rules(result.case, result.plan))
            assert len(records.decisions(result)) == len(result.case.orders)
    assert outcomes == {"refused", "inputs", "plan"}


def test_a_file_is_named_so_that_any_system_takes_it():
    assert documents.file_name_for('../Week 12: "nights"?') == "Week 12 nights.pfsoas.json"
    assert documents.file_name_for("///") == "scenario.pfsoas.json"
