import pytest

from pfsoas.report import words
from pfsoas.solver.options import METHODS


def test_every_method_has_a_name_and_a_line_of_help():
    assert set(words.METHOD_TERMS) == set(METHODS)


@pytest.mark.parametrize(
    ("seconds", "text"), [(0, "0 h"), (20, "20 s"), (2700, "45 min"), (7199, "2 h"), (8100, "2 h 15 min")]
)
def test_a_span_is_spelt_in_hours_and_minutes(seconds, text):
    assert str(words.span(seconds)) == text


@pytest.mark.parametrize("tnr", [1234.567, 0, -5])
def test_a_plan_that_meets_its_bound_is_called_optimal(tnr):
    assert words.bound(tnr, tnr, "EUR") == "Optimal: no plan can earn more than this one."


@pytest.mark.parametrize(
    ("tnr", "upper_bound", "most", "gap"),
    [
        (979, 1000, "1,000", "2.1%"),
        (978.9, 1000, "1,000", "2.2%"),
        (5000, 5000.2, "5,001", "0.1%"),
        (0.55, 1.1, "1.10", "50.0%"),
        (90, 99.991, "100.00", "10.0%"),
        (0, 12.341, "12.35", "12.35 EUR"),
        (-7.001, 0, "0.00", "7.01 EUR"),
        (-3000, -1500.9, "-1,500", "1,500 EUR"),
    ],
)
def test_the_bound_and_the_gap_are_rounded_up(tnr, upper_bound, most, gap):
    sentence = f"No plan can earn more than {most} EUR; this one is within {gap} of that."
    assert words.bound(tnr, upper_bound, "EUR") == sentence
