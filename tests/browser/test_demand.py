"""The demand charge and the limits, typed in sentences and in the table in turn."""


def test_nothing_is_lost_between_the_sentences_and_the_table(planner):
    def box(name):
        return planner.page.get_by_role("textbox", name=name)

    planner.visit("tariff").opens("Demand charge and limits")
    for name, text in (("Charge per kW", "12"), ("Paid for anyway", "400"), ("Limit", "500")):
        box(name).fill(text)
        box(name).press("Tab")
    planner.page.get_by_text("Edit as a table").click()
    planner.sees_in_cell(1, 0, "12").sees_in_cell(2, 0, "400").sees_in_cell(3, 1, "500").settle()
    planner.types_in_cell(4, 1, "16:00").settle()
    planner.page.get_by_text("Edit as a table").click()
    planner.sees("Never draw more than").settle()
    assert [box(name).input_value() for name in ("Charge per kW", "Limit", "From")] == ["12", "500", "16:00"]
