"""What the pages and the uploads need to know of a reader's message is in its code and arguments."""

import pytest

from pfsoas.readers.questions import Ambiguous
from pfsoas.readers.values import durations, moments, numbers
from tests.readers.orders.tables import read
from tests.readers.values.columns import parsed


def test_the_remedy_for_an_open_question_holds_its_flag():
    with pytest.raises(Ambiguous) as asked:
        parsed(durations, "90")
    (fault,) = asked.value.faults
    assert (fault.remedy.code, fault.remedy.get("flag")) == ("use_flag", "--time-unit")
    assert str(fault.remedy) == "Say which with --time-unit: 'hours', 'minutes', 'seconds'."


@pytest.mark.parametrize("parser", [numbers, durations, moments])
def test_a_fault_holds_the_whole_cell_but_shows_only_its_start(parser):
    cell = "ask Tom's team " * 10
    problem = parsed(parser, cell).bad[0].problem
    assert problem.get("cell") == cell
    assert str(problem).startswith(f"'{cell[:57]}...' is not a ")


def test_a_note_keeps_its_code_behind_the_name_of_the_sheet():
    notes = {str(note): note for note in read("A,1,2 | B,3,5").notes}
    assert notes["a.csv: the table has no header."].code == "table_without_header"
