import pytest

from pfsoas.readers.questions import Ambiguous
from pfsoas.readers.values import durations, time_unit_in
from tests.readers.values.columns import parsed


@pytest.mark.parametrize(
    "cell",
    [
        "1:30",
        "01:30:00",
        "１：３０",
        "90 min",
        "1,5 Std.",
        "1.5h",
        "1h30",
        "1h 30m",
        "PT1H30M",
        "5400 s",
        "1小时30分钟",
    ],
)
def test_a_duration_with_its_own_unit_ignores_the_columns(cell):
    assert parsed(durations, cell).values == parsed(durations, cell, time_unit="seconds").values == [1.5]


@pytest.mark.parametrize(("unit", "hours"), [("hours", 90), ("minutes", 1.5), ("seconds", 0.025)])
def test_bare_numbers_are_in_the_given_unit(unit, hours):
    assert parsed(durations, "90", "", "26:15", time_unit=unit).values == pytest.approx([hours, None, 26.25])


def test_the_unit_of_bare_numbers_is_asked_for_unless_they_are_zero():
    assert parsed(durations, "0", "1:30").values == [0, 1.5]
    with pytest.raises(Ambiguous, match=r"'90'.*--time-unit"):
        parsed(durations, "0", "90")


def test_one_colon_is_noted_as_hours_and_minutes():
    assert "hours:minutes" in str(parsed(durations, "1:30").notes[0])
    assert not parsed(durations, "1:30:00").notes


@pytest.mark.parametrize("cell", ["-1", "1:75", "15; 10", "2-3 h", "30m 1h", "3 kg", "long", "5 €"])
def test_what_is_not_one_duration_is_a_fault(cell):
    assert list(parsed(durations, cell, time_unit="hours").bad) == [0]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Saw (min)", "minutes"),
        ("Dauer [Std]", "hours"),
        ("cycleTimeSec", "seconds"),
        ("加工时间/分钟", "minutes"),
        ("Line H", ""),
        ("Min stock", ""),
        ("Time (h:min)", ""),
    ],
)
def test_a_headers_unit(header, unit):
    assert time_unit_in(header) == unit
