from tests.browser.test_pinning import NEW, RANGE, SEARCH, at, holding, over_bar, schedule, showing_final_plan

ORDERS = (
    "order,revenue,release,due,deadline,Oven,customer\n"
    "HT-4101 Gears,100,4,6,6,2,Acme\nHT-4102 Pins,50,6,7,7,0.05,Acme\nHT-4103 Hubs,50,30,32,32,2,Brix"
)
LIT = """() => [...document.querySelectorAll('.bar-label')]
    .filter(label => label.parentNode.style.opacity === '1').map(label => label.textContent).sort().join()"""


def sees_lit(page, labels):
    page.wait_for_function(f"labels => ({LIT})() === labels", arg=labels)


def test_a_short_bar_gets_its_label_by_zooming_and_a_click_lights_it_up_in_that_zoom(planner):
    page = showing_final_plan(planner, ORDERS).page
    sees_lit(page, "4101,4103")
    page.mouse.move(*at(planner, "05:00", 0.5))
    page.mouse.down()
    page.mouse.move(*at(planner, "07:00", 0.5), steps=4)
    page.mouse.up()
    sees_lit(page, "4101,4102")
    zoomed = page.evaluate(RANGE)

    over_bar(planner, "05:30", NEW).click(*at(planner, "05:30", NEW))
    page.wait_for_function(f"{SEARCH}.value.startsWith('HT-4101')")
    sees_lit(planner.settle().page, "4101")
    assert page.locator(".due-tag").text_content() == "4101 · Due Mon 5 Jan 2026 06:00 · on time"
    assert page.evaluate(RANGE) == zoomed and not page.get_by_role("dialog").count()

    page.mouse.click(*at(planner, "06:30", 0.5))
    page.wait_for_function(f"!{SEARCH}.value")
    sees_lit(page, "4101,4102")


def test_a_customers_orders_are_found_and_a_bar_is_dragged_in_the_view_by_order(planner):
    page = showing_final_plan(planner, ORDERS.replace("30,32,32", "30,36,36") + "\nHT-4104 Rings,50,40,42,42,2,").page
    page.get_by_role("combobox", name="Find").fill("acme")
    page.get_by_role("option", name="Acme (2 orders)").click()
    sees_lit(page, "4101")
    assert page.locator(".due-tag").count() == 2

    machine, start = schedule(planner)["HT-4103 Hubs"]
    page.get_by_role("radio", name="By order").click()
    page.locator(".ytick").get_by_text("HT-4103 Hubs").wait_for()
    middle = (f"{start - 23:02.0f}:00", 2, "2026-01-06")
    holding(planner.settle(), middle, ("08:00", 1, "2026-01-06")).up()
    planner.sees("Pinned: HT-4103 Hubs")
    assert schedule(planner)["HT-4103 Hubs"] == (machine, 31) != (machine, start)


def test_the_reports_bars_have_labels(planner):
    report = showing_final_plan(planner, ORDERS).downloads_plan("Report")
    planner.page.goto(f"{planner.address}_stcore/health")
    planner.page.set_content(report.decode())
    planner.page.locator(".bar-label").get_by_text("4103").first.wait_for()
