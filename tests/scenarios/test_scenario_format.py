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
from pfsoas.scenarios.formats.checked_json import dump
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.solver.options import METHODS, Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.scenarios.samples import FILE, document, opened, sample, whole

ODD_VALUES = (None, True, -1, 0, 1, 1.5, 10**7, 10**40, float("nan"), float("inf"), "", "x", "\ud800", [], [[]], {})


def changed(*path, to):
    whole_document = node = document()
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = to
    return whole_document


def round_trip(draft, options):
    result = run(build_case(draft), options, Monitor())
    scenario = opened(dump(documents.write_scenario(Scenario.of("A", Planned(draft, options, result)))).encode())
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
    scenario = opened(changed("plan", "stages", -1, "figures", "net_revenue", to=9999))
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
        (("plan", "stages", -1, "sequence", 0, "ends", 1), 1, "A-1 on Oven does not get exactly its processing time"),
        (("plan", "usual", "slide_seconds"), 9000, "the slide is negative or exceeds the longest slide"),
        (("plan", "stages", 0, "sequence", 0, "order"), "Nobody", "an order, Nobody, that the inputs lack"),
        (("plan", "stages", 0, "sequence", 2, "ends", 0), 5, "only one of its start and its end"),
        (("plan", "rejections"), [], "does not accept or reject each order"),
        (("plan", "machines"), ["Oven", "Säge"], "its machines are not those of the inputs"),
        (("plan", "stages"), [], "'plan.stages' must be a list of 1 to 5 phases"),
        (("inputs", "settings", "timezone"), "UTC", "it counts from 2026-03-28T13:00Z"),
        (("inputs", "tables", "orders", "rows", 1, 1), "lots", "orders.csv, row 3, column 'revenue'"),
    ],
)
def test_a_plan_that_does_not_hold_is_left_out_and_the_inputs_stay(path, value, why):
    scenario = opened(changed(*path, to=value))
    assert scenario.planned is None
    assert why in str(scenario.warnings[0])
    assert len(scenario.draft.table("orders").rows) == 7


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", "not a scenario file"),
        (b"order,revenue\nA,1", "not a scenario file"),
        (b'{"prices": []}', "not a scenario file"),
        (b'{"name": "\xff"}', "not UTF-8"),
        (FILE.read_bytes()[:2000], "cut short or garbled at line 1"),
        (b'{"a":' + b"[" * 100_000, "nested too deeply"),
        (b'{"a":' + b"9" * 100_000 + b"}", "too long"),
        (b'{"a":' + b"[]" * (documents.MOST_LISTS + 1), "passes the limit"),
        ({"format": "pfsoas scenario", "version": 2}, "newer pfsoas, in format 2. Upgrade"),
        (changed("inputs", "tables", "orders", "rows", 1, to=["A"]), r"orders.rows\[1\]' must be a list of 11 texts"),
        (changed("options", "neighbours", to=0), "neighbours cannot be 0"),
        (changed("inputs", to=None), "'inputs' is missing"),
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


def test_an_editors_mark_and_unknown_fields_do_no_harm():
    content = json.dumps(document() | {"colour": "red"}, indent=2).encode("utf-8-sig")
    assert whole(opened(content).result) == whole(sample().result)


def places(node):
    for key in list(node) if type(node) is dict else range(len(node)) if type(node) is list else ():
        yield node, key
        yield from places(node[key])


@pytest.mark.parametrize("seed", range(4))
def test_any_damaged_value_gives_a_sound_scenario_or_a_refusal(seed):
    rng, original, outcomes = random.Random(seed), document(), set()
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
