import pytest

from pfsoas.draft.currencies import currency_in
from pfsoas.draft.text_matching import fold
from pfsoas.readers.questions import Ambiguous
from pfsoas.readers.values import flags, numbers
from tests.readers.values.columns import parsed


@pytest.mark.parametrize(
    ("cell", "value", "currency"),
    [
        ("12.5", 12.5, ""),
        ("12,5", 12.5, ""),
        (",5", 0.5, ""),
        ("0,125", 0.125, ""),
        ("1,234.5", 1234.5, ""),
        ("1.234,5", 1234.5, ""),
        ("1.234.567", 1234567, ""),
        ("1\u202f234,5", 1234.5, ""),
        ("1’234.50", 1234.5, ""),
        ("12,34,567", 1234567, ""),
        ("1,5E+3", 1500, ""),
        ("−3", -3, ""),
        ("3-", -3, ""),
        ("１２．５", 12.5, ""),
        ("1.200,50 €", 1200.5, "EUR"),
        ("120,- €", 120, "EUR"),
        ("-$4.50", -4.5, "$"),
        ("CHF 80", 80, "CHF"),
        ("99 zł", 99, "PLN"),
        ("￥300", 300, "¥"),
    ],
)
def test_spellings_of_a_number(cell, value, currency):
    read = parsed(numbers, cell)
    assert (read.values, read.currency, read.bad) == ([value], currency, {})


@pytest.mark.parametrize(
    "cell", ["abc", "15; 10", "15 10", "1,2,3", "1-2", "12%", "nan", "1e400", "--5", "1:30", "2 kg"]
)
def test_what_is_not_one_number_is_a_fault_of_its_own_cell(cell):
    read = parsed(numbers, "1", cell, "", "-")
    assert (read.values, list(read.bad)) == ([1, None, None, None], [1])


@pytest.mark.parametrize(
    ("beside", "options", "value"),
    [
        ("2,5", {}, 1234),
        ("2.5", {}, 1.234),
        ("2.5", {"decimal": "comma"}, 1.234),
        ("2", {"decimal": "comma"}, 1234),
        ("2", {"elsewhere": "0,5"}, 1234),
        ("2", {"elsewhere": "0,5", "decimal": "point"}, 1.234),
        ("2", {"separator": ","}, 1.234),
    ],
)
def test_the_decimal_mark_is_settled_by_column_then_hint_then_sheet(beside, options, value):
    assert parsed(numbers, "1.234", beside, **options).values[0] == value


@pytest.mark.parametrize("cells", [("1.234", "7"), ("1,234",), ("1.234", "2.5", "2,5")])
def test_an_open_decimal_mark_is_asked_for(cells):
    with pytest.raises(Ambiguous, match="--decimal") as caught:
        parsed(numbers, *cells)
    assert set(caught.value.question.choices) == {"point", "comma"}


@pytest.mark.parametrize("cells", [("81.25", "90.5", "812.880.005"), ("5 €", "6 €", "£7")])
def test_a_cell_at_odds_with_its_column_is_a_fault(cells):
    assert list(parsed(numbers, *cells).bad) == [2]


@pytest.mark.parametrize(("header", "currency"), [("Umsatz (€)", "EUR"), ("value_usd", "USD"), ("Industry", "")])
def test_a_headers_currency(header, currency):
    assert currency_in(header) == currency


def test_flags_in_several_languages():
    read = flags(["Ja", "SÍ", "是", "x", "１", "FAŁSZ", "non", "0", "", "maybe"])
    assert (read.values, list(read.bad)) == ([True] * 5 + [False] * 3 + [None] * 2, [9])


def test_folding_drops_case_accents_and_punctuation():
    assert fold("Fälligkeits_Datum (ｈ) ŁÓDŹ") == "falligkeits datum h lodz"
