import pytest

from pfsoas.errors import InputError
from tests.readers.prices.exports import plain, read, slots


@pytest.mark.parametrize(
    ("content", "hints", "flag"),
    [
        (plain(slots()) + "2025-06-14 05:00,77\n", {}, "--file-timezone"),
        (plain(slots()), {"file_timezone": "Nowhere"}, "--file-timezone"),
        (plain(slots()), {"column": {"price (EUR/MWh)": "ignore"}}, "--column"),
    ],
    ids=["two prices", "unknown zone", "no price column"],
)
def test_a_flag_is_a_part_of_its_own_in_a_remedy(content, hints, flag):
    with pytest.raises(InputError) as caught:
        read(content, **hints)
    advice, last = (part for _, part in caught.value.faults[0].remedy.arguments)
    assert "--" not in str(advice)
    assert (last.code, last.get("flag")) == ("use_flag", flag)


def test_a_fault_holds_a_long_cell_whole_and_shows_it_shortened():
    cell = "2" + "x" * 80
    (fault,) = read(plain(slots()) + f"{cell},5\n").faults
    assert fault.problem.get("cell") == cell and cell not in str(fault)
