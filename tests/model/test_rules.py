import numpy as np
import pytest

from pfsoas import NoPlanError
from pfsoas.model.result import Phase
from pfsoas.model.rules import broken_rules
from tests.cases import make_case, plan_of

CASE = make_case(
    "order,revenue,release,due,deadline,family,required,A,B\nX,1,1,9,30,x,yes,2,1\nY,1,0,9,30,y,no,1,2",
    "machine,running_kw,can_pause\nA,1,yes\nB,1,no",
    downtime="machine,from,to\n,10,12",
    changeovers="machine,from_family,to_family,hours\nB,x,y,1",
)
X, Y = [(1, 3), (3, 4)], [(3, 4), (5, 7)]


def plan(*spans, sequence=(0, 1), slide=0):
    times = np.array(spans) * 3600
    return plan_of(sequence, times[..., 0], times[..., 1], slide)


def test_a_sound_plan_breaks_no_rule():
    assert list(broken_rules(CASE, plan(X, Y))) == []
    assert list(broken_rules(CASE, plan([(9, 13), (13, 14)], sequence=[0]))) == []


@pytest.mark.parametrize(
    ("faulty", "complaint"),
    [
        (plan([(0, 2), (3, 4)], Y), "X starts on A before it is ready"),
        (plan([(1, 3), (2, 3)], Y), "X starts on B before it is ready"),
        (plan(X, [(2, 3), (5, 7)]), "Y on A starts before the order ahead has ended"),
        (plan(X, [(3, 4), (4, 6)]), "Y on B leaves no time for the changeover"),
        (plan([(1, 3), (9, 10)], [(3, 4), (12, 14)]), "Y on B leaves no time for the changeover"),
        (plan(X, [(3, 4), (5, 6)]), "Y on B does not get exactly its processing time"),
        (plan(X, [(3, 4), (9, 11)]), "Y on B does not get exactly its processing time"),
        (plan(X, [(3, 4), (9, 13)]), "Y on B is interrupted"),
        (plan(X, [(11, 13), (13, 15)]), "Y on A starts or ends in closed time"),
        (plan(X, [(3, 4), (29, 31)]), "Y misses its deadline"),
        (plan(Y, sequence=[1]), "X is required but rejected"),
        (plan(X, Y, slide=1), "the slide is negative or exceeds the longest slide"),
        (plan(X, Y, X, sequence=[0, 1, 0]), "an order is planned twice"),
        (plan(X, X, sequence=[0, 0]), "the operations are not those of the accepted orders"),
        (plan(X, [(0, 1), (5, 7)]), "X on A does not keep the plan's sequence"),
    ],
)
def test_each_broken_rule_is_named_and_the_plan_withheld(faulty, complaint):
    assert complaint in map(str, broken_rules(CASE, faulty))
    with pytest.raises(NoPlanError, match="breaks a rule"):
        Phase.checked("search", CASE, faulty)
