import re
from dataclasses import replace

import pytest

import pfsoas
from pfsoas.model.rejection import DISPLACED, UNPROFITABLE, Rejection, Trade
from pfsoas.report import words
from pfsoas.report.plan import reason_sentences, records
from tests.cases import DEAR_MORNING, make_case
from tests.report.plans import result_of

HEAD = "order,revenue,due,deadline,penalty_per_hour,required,A\n"
MORNINGS = {"shifts": "machine,from,to\n,08:00,12:00"}


@pytest.mark.parametrize(
    ("orders", "more", "reason", "sentence"),
    [
        (
            "X,9,2,2,,,3.001",
            {},
            "cannot_fit",
            "on Mon 5 Jan 2026 03:01, 1 h after its deadline of Mon 5 Jan 2026 02:00.",
        ),
        ("X,9,50,50,,,5", MORNINGS, "cannot_fit", "no later date was found for it. A cannot pause"),
        ("X,9,9900,9900,,,9700", {}, "cannot_fit", "within the 400 days that a plan covers."),
        (
            "X,1,5,10,,,2",
            {},
            "unprofitable",
            "1.20 more than its revenue of 1.00. On an empty line it would break even at 2.51.",
        ),
        ("X,9,1,2,,,2", {}, "unprofitable", "No price breaks even"),
        (
            "Must,9,2,2,0,yes,2\nX,900,3,3,0,,3",
            {},
            "displaced",
            "without pushing out a required order, so its revenue of 900.00",
        ),
        ("Must,9,2,2,0,yes,2\nX,900,3,4,,,2", {}, "displaced", "No price was found that pays for this"),
        (
            "Big,2000,2,2,0,,2\nNext,100,4,9,5,,2\nX,30,3,3,0,,3",
            {"tariff": "from,to,price\n00:00,24:00,0"},
            "displaced",
            "by 1,975: Big would be dropped; Next would be late. "
            "In this plan it pays from a price of 2,005.01 (now 30.00).",
        ),
    ],
)
def test_each_kind_of_rejection_has_its_sentence(orders, more, reason, sentence):
    case = make_case(HEAD + orders, **{"tariff": DEAR_MORNING} | more)
    decision = records.decisions(pfsoas.solve(case, iterations=5))[-1]
    assert (decision.order, decision.reason) == ("X", reason)
    assert sentence in decision.explanation


def test_a_gain_that_the_method_missed_is_admitted():
    result = pfsoas.solve(make_case(HEAD + "X,9,9,9,,,1"), "ehts")
    empty = replace(result, phases=result_of(result.case, search=[]).phases)
    assert reason_sentences.explanation(empty, Rejection(0, DISPLACED, trade=Trade(-9, 0.01))) == (
        "This plan misses a gain: taking it would add 9.00, and no other order would be dropped or pay more penalty. "
        "Plan again with the method Best plan."
    )


def test_long_lists_are_cut_and_orders_that_are_late_already_are_told_apart():
    case = make_case(HEAD + "\n".join(f"O{index},9,1,99,1,,1" for index in range(12)))
    result = result_of(case, search=[[(hour, hour + 1)] for hour in range(10)])
    trade = Trade(50, 59.01, dropped=tuple(range(2, 10)), delayed=(0, 1), added=(10,))
    assert (
        "O2, O3, O4, O5 and 4 more would be dropped; O0 would be late; O1 would be later still; "
        "O10 would be taken too." in reason_sentences.explanation(result, Rejection(11, DISPLACED, trade=trade))
    )


def test_an_order_that_earns_just_nothing_and_has_no_trade_is_explained():
    result = result_of(make_case(HEAD + "X,6,2,2,,,2"), search=[])
    assert reason_sentences.explanation(result, Rejection(0, UNPROFITABLE, break_even=6.01)) == (
        "Even on an empty line and in the cheapest hours, it costs as much as its revenue of 6.00. "
        "On an empty line it would break even at 6.01. No way was found to take it into this plan, "
        "so its revenue of 6.00 is forgone."
    )


@pytest.mark.parametrize(("amount", "text"), [(1234.01, "1,234.01 EUR"), (1.1, "1.10 EUR"), (2.001, "2.01 EUR")])
def test_a_price_is_never_rounded_down(amount, text):
    assert words.price(amount, "EUR") == text


def test_an_unprofitable_order_has_a_second_price_only_if_others_must_make_way():
    def sentence(orders):
        return records.decisions(pfsoas.solve(make_case(HEAD + orders, tariff=DEAR_MORNING), iterations=5))[
            0
        ].explanation

    assert "Taking it" not in sentence("X,1,2,2,,,2")
    assert "Big would be dropped. In this plan it pays from a price of 100.0" in sentence(
        "X,1,2,2,,,2\nBig,100,2,2,,,2"
    )


@pytest.mark.parametrize("others", ["", "\nTaken,90,9,9,1"])
@pytest.mark.parametrize("kw", [70, 100, 130])
def test_an_order_that_disturbs_no_other_is_given_one_price(kw, others):
    orders, flat = "order,revenue,due,deadline,A\nX,1,20,20,2" + others, "from,to,price\n00:00,24:00,0.1"
    result = pfsoas.solve(make_case(orders, f"machine,running_kw\nA,{kw}", flat), iterations=5)
    said = reason_sentences.explanation(result, result.rejections[0])
    assert re.findall(r"(?:price of|even at) ([\d.]+\d)", said) == [f"{kw / 5 + 0.01:.2f}"]
