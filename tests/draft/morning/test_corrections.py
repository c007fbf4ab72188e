import pytest

from pfsoas.draft.morning.checklist import to_check
from pfsoas.draft.morning.reported import corrections_in
from pfsoas.draft.morning.rows import with_rows
from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.errors import InputError
from tests.draft.morning.mornings import Morning, cells

AS_PLANNED = ["A Saw 02:00", "A Oven 1 05:00", "B Saw 04:00", "B Oven 1 2.5", "C Saw 0.5"]


def progress(found):
    return cells(found.draft, "progress")


def state(found):
    return cells(found.draft, "machines", "machine", "family", "warm")


def test_all_work_is_ticked_as_planned_with_the_running_work_first():
    found = Morning.after().at(5.5)
    assert progress(found) == AS_PLANNED
    assert state(found) == ["Saw green", "Oven 1 blue yes", "Oven 2 no"]
    listed = [" ".join(each.key) for each in to_check(found.operations, set(), show_all=False)]
    assert listed == ["C Saw", "B Oven", "A Oven", "B Saw", "A Saw", "C Oven"]
    assert to_check(found.operations, set(), show_all=True)[-1].key == ("Spare", "Oven")


def test_work_that_has_not_started_holds_up_its_order_and_keeps_its_known_start():
    found = Morning.after().says("B", "Saw", "NOT_STARTED").at(5.5)
    assert progress(found) == ["A Saw 02:00", "A Oven 1 05:00", "C Saw 0.5"]
    assert cells(found.draft, "planned")[:2] == ["B Saw 02:00", "B Oven 1 05:00"]
    assert [str(note) for note in found.happened.notes] == [
        "Taken as not started, as earlier work is not done: B on Oven 1."
    ]
    assert state(found)[1] == "Oven 1 red yes"


def test_a_machine_that_never_began_is_cold_and_not_set_up():
    assert state(Morning.after().says("A", "Oven", "NOT_STARTED").at(3))[1] == "Oven 1 no"


def test_work_that_runs_late_holds_up_its_machine():
    found = Morning.after().says("A", "Oven", hours_left="1:30").at(5.5)
    assert progress(found) == ["A Saw 02:00", "A Oven 1 1.5", "B Saw 04:00", "C Saw 0.5"]
    assert state(found)[1] == "Oven 1 red yes"


@pytest.mark.parametrize(("said", "end"), [({"status": "DONE"}, "05:30"), ({"end": "5:10"}, "05:10")])
def test_work_is_finished_early(said, end):
    assert progress(Morning.after().says("C", "Saw", **said).at(5.5))[-1] == f"C Saw {end}"


def test_work_on_another_machine_sets_that_one_up():
    found = Morning.after().says("B", "Oven", machine="Oven 2").at(5.5)
    assert progress(found)[3] == "B Oven 2 2.5"
    assert state(found)[1:] == ["Oven 1 red yes", "Oven 2 blue yes"]


def test_an_order_that_was_not_planned_may_have_begun_and_its_earlier_stage_is_then_done():
    found = Morning.after().says("Spare", "Oven", machine="Oven 2", hours_left="1").at(5.5)
    assert progress(found)[-2:] == ["Spare Saw 05:30", "Spare Oven 2 1"]
    assert found.happened.notes[0].code == "done_before"


@pytest.mark.parametrize(
    ("operation", "said", "column", "code"),
    [
        (("C", "Saw"), {"end": "05:45"}, "end", "ends_later"),
        (("C", "Saw"), {"end": "soon"}, "end", "not_an_end"),
        (("C", "Saw"), {"hours_left": "-1"}, "hours_left", "negative"),
        (("C", "Saw"), {"hours_left": "0"}, "hours_left", "left_needed"),
        (("C", "Saw"), {"machine": "Oven 2"}, "machine", "cannot_do_this"),
        (("A", "Oven"), {"status": "RUNNING"}, "hours_left", "left_needed"),
        (("A", "Oven"), {"status": "DONE", "hours_left": "1"}, "hours_left", "left_of_idle"),
        (("A", "Saw"), {"end": "05:15"}, "end", "ends_after_next"),
        (("C", "Oven"), {"machine": "Oven 2"}, "machine", "machine_of_unstarted"),
        (("C", "Oven"), {"hours_left": "1"}, "status", "two_at_once"),
    ],
)
def test_what_cannot_be_true_is_refused_by_cell(operation, said, column, code):
    found = Morning.after().says(*operation, **said).at(5.5)
    assert [(each.planned.key, each.column, each.problem.code) for each in found.happened.faults] == [
        (operation, column, code)
    ]
    assert found.draft is None


def test_two_corrections_that_contradict_each_other_are_refused():
    (fault,) = Morning.after().says("B", "Saw", "NOT_STARTED").says("B", "Oven", "DONE").at(5.5).happened.faults
    assert str(fault.shown()).startswith("B on Saw, column 'In fact': The order has already begun on Oven 1.")


def test_a_correction_outlasts_a_change_of_the_time():
    morning = Morning.after().says("C", "Saw", end="05:45")
    assert morning.at(5.5).happened.faults
    assert "C Saw 05:45" in progress(morning.at(7))


def uploaded(morning, *rows, not_begun=()):
    found = morning.at(5.5)
    said = corrections_in(Table.of(COLUMNS["progress"], rows, "done.csv"), not_begun, found.edited, found.operations)
    morning.entries = morning.entries.correcting(*said)
    return morning.at(5.5)


def test_uploaded_progress_becomes_corrections_and_a_blank_row_before_a_filled_one_is_done():
    rows = ("A", "Oven 1", "2026-01-05 05:15"), ("B", "Oven 2", "", "1")
    found = uploaded(Morning.after(), *rows, not_begun=[("B", "Saw"), ("C", "Saw"), ("C", "Oven 1")])
    assert progress(found) == ["A Saw 02:00", "A Oven 1 05:15", "B Saw 04:00", "B Oven 2 1"]


def test_uploaded_work_from_before_the_confirmed_plan_is_passed_over_unless_it_is_said_to_run():
    morning = Morning.after()
    morning.draft = with_rows(morning.draft, "progress", [{"order": "Spare", "machine": "Saw"}])
    assert progress(uploaded(morning, ("Spare", "Saw"))) == ["Spare Saw 00:00", *AS_PLANNED]
    with pytest.raises(InputError, match="Spare has no work left on Saw"):
        uploaded(morning, ("Spare", "Saw", "", "1"))
