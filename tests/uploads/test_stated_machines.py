"""What order files say about machines, from the command line, the API and the dashboard's uploads."""

from datetime import date

import pytest

import pfsoas
from pfsoas.cli import main
from pfsoas.draft.changes.edits import blank_draft
from pfsoas.draft.route import stages
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case import build_case
from pfsoas.uploads.apply_upload import take
from pfsoas.uploads.requests import Request
from pfsoas.uploads.stored_upload import Inputs, Source

COUNTED = "Order,Saw (h),Lathe (x2) (h)\nA,1,2\nB,3,4"
PLAIN = COUNTED.replace(" (x2)", "")
EITHER = "Order,Saw (h),Oven 1 (h),Oven 2 (h)\nA,1,2,\nB,3,,4"


def saved(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in texts]


def line_of(case):
    return [(m.name, m.stage_name, m.running_kw) for m in case.machines], (case.durations / 3600).tolist()


def request(text, name="week.csv"):
    return Request((Source(((name, text.encode()),)),))


def plant(*rows, columns=("machine", "running_kw")):
    return Inputs(blank_draft(date(2026, 3, 1), "UTC").with_table("machines", Table.of(columns, rows)))


def test_the_api_asks_and_takes_the_answer(tmp_path):
    with pytest.raises(pfsoas.InputError, match="--machines: 'alternatives', 'interchangeable', 'successive'"):
        pfsoas.read_case(*saved(tmp_path, both="Order,Oven 1 (h),Oven 2 (h)\nA,2,3\nB,,4"))
    case = pfsoas.read_case(*saved(tmp_path, week=EITHER), machines="interchangeable")
    assert line_of(case) == (
        [("Saw", "Saw", 10), ("Oven 1", "Oven", 10), ("Oven 2", "Oven", 10)],
        [[1, 2, 2], [3, 4, 4]],
    )


@pytest.mark.parametrize(
    ("week", "machines", "kw"),
    [
        (COUNTED, "machine,running_kw\nSaw,4\nLathe,9", 9),
        (COUNTED, "machine,running_kw\nSaw,4\nlathe,9", 9),
        (COUNTED, "machine,running_kw\nSaw,4\nLathe 1,9\nLathe 2,7", 7),
        (COUNTED, "machine,stage,running_kw\nSaw,,4\nLathe 1,Lathe,9\nLathe 2,Lathe,7", 7),
        (PLAIN, "Machine,Count,kW\nSaw,1,4\nLathe,2,9", 9),
        (PLAIN, "Machine,Work centre,Power (kW)\nSaw,,4\nLathe 1,Lathe,9\nLathe 2,Lathe,7", 7),
    ],
)
def test_a_file_named_machines_gives_the_power(tmp_path, week, machines, kw):
    case = pfsoas.read_case(*saved(tmp_path, week=week, machines=machines))
    assert [(name.title(), stage.title(), power) for name, stage, power in line_of(case)[0]] == [
        ("Saw", "Saw", 4),
        ("Lathe 1", "Lathe", 9),
        ("Lathe 2", "Lathe", kw),
    ]
    assert line_of(case)[1] == [[1, 2, 2], [3, 4, 4]]


def test_a_count_must_agree_with_the_stages_of_a_clean_table(tmp_path):
    files = saved(tmp_path, week=COUNTED, machines="machine,stage,running_kw\nSaw,,4\nOld,Lathe,9")
    with pytest.raises(pfsoas.InputError, match=r"row 1.*'Lathe' is 2 here, but it has Old"):
        pfsoas.read_case(*files)


def test_convert_offers_the_machines_and_both_tables_give_the_same_case(tmp_path, capsys):
    (week,) = saved(tmp_path, week=EITHER)
    command = ["convert", "orders", str(week), "--machines", "alternatives"]
    assert main(command) == 0
    assert "--machines-out" in capsys.readouterr().err
    assert main([*command, "--machines-out", str(tmp_path / "machines.csv")]) == 0
    (orders,) = saved(tmp_path, orders=capsys.readouterr().out)
    again = pfsoas.read_case(orders, tmp_path / "machines.csv", time_unit="hours")
    assert line_of(again) == line_of(pfsoas.read_case(week, machines="alternatives"))
    assert line_of(again)[1] == [[1, 2, 0], [3, 0, 4]]
    assert main([*command, "--machines-out", str(week)]) == 2
    assert week.read_text() == EITHER


def test_counted_machines_start_with_the_power_and_shifts_of_the_one_that_was_there():
    draft = plant(("Saw", 4), ("Lathe", 9)).draft
    draft = draft.with_table("shifts", Table.of(("machine", "from", "to"), [("Lathe", "06:00", "22:00")]))
    case = build_case(take(Inputs(draft), request(COUNTED)).inputs.draft)
    assert line_of(case) == (
        [("Saw", "Saw", 4), ("Lathe 1", "Lathe", 9), ("Lathe 2", "Lathe", 9)],
        [[1, 2, 2], [3, 4, 4]],
    )
    assert [shift.machine for shift in case.shifts] == ["Lathe 1", "Lathe 2"]
    assert "Lathe 1, Lathe 2 start with the data of Lathe." in case.notes


def test_a_stage_that_has_as_many_machines_keeps_them():
    inputs = plant(("Saw", 4), ("Old", 9, "Lathe"), ("New", 7, "Lathe"), columns=("machine", "running_kw", "stage"))
    assert stages(take(inputs, request(COUNTED)).inputs.draft) == {"Saw": ["Saw"], "Lathe": ["Old", "New"]}


def test_orders_for_another_plant_replace_its_machines():
    draft = take(plant(("Press", 4)), request(COUNTED)).inputs.draft
    assert stages(draft) == {"Saw": ["Saw"], "Lathe": ["Lathe 1", "Lathe 2"]}
    assert line_of(build_case(draft))[1] == [[1, 2, 2], [3, 4, 4]]


def test_changing_the_answer_changes_the_stages_and_keeps_the_power():
    inputs = plant(("Saw", 4), ("Oven 1", 9), ("Oven 2", 7))
    pending = take(inputs, request(EITHER))
    inputs = take(inputs, pending.answered("interchangeable")).inputs
    for answer, stage_names, hours in [
        ("alternatives", ["Saw", "Oven", "Oven"], [[1, 2, 0], [3, 0, 4]]),
        ("successive", ["Saw", "Oven 1", "Oven 2"], [[1, 2, 0], [3, 0, 4]]),
        ("interchangeable", ["Saw", "Oven", "Oven"], [[1, 2, 2], [3, 4, 4]]),
        ("successive", ["Saw", "Oven 1", "Oven 2"], [[1, 2, 0], [3, 0, 4]]),
    ]:
        inputs = take(inputs, Request((inputs.kept["orders"].source.answering(pending.question, answer),))).inputs
        machines = list(zip(["Saw", "Oven 1", "Oven 2"], stage_names, [4, 9, 7], strict=True))
        assert line_of(build_case(inputs.draft)) == (machines, hours)


def test_a_list_of_machines_may_follow_the_orders():
    listed = request("Machine,Count\nSaw,1\nLathe,2", "park.csv")
    assert take(plant(), listed).faults[0].problem.code == "only_machines"
    inputs = take(take(plant(), request(PLAIN)).inputs, listed).inputs
    assert stages(inputs.draft) == {"Saw": ["Saw"], "Lathe": ["Lathe 1", "Lathe 2"]}
    inputs = take(inputs, Request((inputs.kept["orders"].source.without("park.csv"),))).inputs
    assert line_of(build_case(inputs.draft))[1] == [[1, 2], [3, 4]]
