import pytest

from pfsoas.errors import InputError
from pfsoas.readers.prices import read_prices
from pfsoas.readers.questions import Hints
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


@pytest.mark.parametrize("name", ["Price", "Value"])
def test_the_numbers_of_a_wide_table_answer_to_either_name(name):
    hours = range(24)
    text = f"Date,{','.join(f'{h:02}:00' for h in hours)}\n2027-01-05,{','.join(str(50 + h % 5) for h in hours)}\n"
    reading = read_prices("wide.csv", text.encode(), Hints(timezone="UTC", unit="/MWh", column={name: "price"}))
    assert (name, "price") in [use[:2] for use in reading.columns]
    assert reading.table.column("price")[:2] == ["0.05", "0.051"]
