"""An order that the file calls cancelled is left out, and one choice brings it back."""

import re

ORDERS = b"Order,Status,Due,Saw (h),Mill (h)\nA1,Open,16.03.,1,2\nA2,Cancelled,17.03.,3,4"


def test_a_cancelled_order_is_named_and_can_be_taken(planner):
    planner.uploads({"week.csv": ORDERS}).arrives_at("Orders").sees(
        re.compile(r"Left out as cancelled or finished\W+A2")
    )
    planner.unfolds("was read").chooses("Cancelled or finished orders", "Plan them").sees("Read again: 2 orders")
