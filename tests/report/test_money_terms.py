from dataclasses import fields

import numpy as np
import pytest

from pfsoas.model.money import Money
from pfsoas.report import money_terms
from pfsoas.report.money_terms import NET, TERMS
from pfsoas.report.plan import records
from tests.report.plans import shift_work


def test_the_declared_terms_add_up_to_the_net_revenue():
    """Every field of `Money` gets its own amount, so a term that is not declared shows even if few cases use it."""
    values = {field.name: 3.0**place for place, field in enumerate(fields(Money))}
    arrays = {field.name: np.array([values[field.name]]) for field in fields(Money) if field.type != "float"}
    amounts = money_terms.signed_amounts(Money(**values | arrays))
    net = amounts.pop(NET)
    assert all(amounts.values()) and sum(amounts.values()) == net


def test_no_two_terms_share_a_name_or_a_label():
    for field in ("name", "attribute", "label", "gain_label", "part_name", "part_label"):
        assert len({getattr(term, field) for term in TERMS}) == len(TERMS)


def test_the_summary_holds_every_term_and_its_part_of_the_gain():
    summary = records.summary(shift_work())
    assert sum(term.sign * summary[term.name] for term in TERMS) == pytest.approx(summary["tnr"])
    assert set(summary["worth"]["parts"]) == {term.part_name for term in TERMS}
    assert list(summary)[:7] == ["format", "tnr", "revenue", "penalty", "tec", "slide_hours", "slide_cost"]
