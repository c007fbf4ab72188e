import csv
import io

from tests.cases import DEAR_MORNING, case_files

GEAR = "<b>Gear</b> ![x](x.png)"
ORDERS = f"order,revenue,due,deadline,Oven\n{GEAR},100,6,6,2\nAxle,50,12,12,4"
MACHINES = "machine,stage,running_kw\nNew,Oven,1\nOld,Oven,5"
NEW, OLD = range(2)
CHART = "document.querySelector('.st-key-gantt .js-plotly-plot')"
PIXEL = f"""([time, row]) => {{
    const {{ xaxis: x, yaxis: y }} = {CHART}._fullLayout, box = {CHART}.getBoundingClientRect();
    return [box.left + x._offset + x.d2p(time), box.top + y._offset + y.l2p(row)];
}}"""
SEARCH = "document.querySelector('.st-key-gantt-search input')"
RANGE = f"{CHART}._fullLayout.xaxis.range.join()"


def showing_final_plan(planner, orders=ORDERS, **settings):
    planner.uploads(case_files(orders, MACHINES, DEAR_MORNING, **settings)).arrives_at("Orders")
    planner.clicks("Plan now").arrives_at("Schedule")
    planner.page.wait_for_function(f"{CHART}?._fullLayout?.yaxis && !{CHART}._fullLayout.yaxis2")
    return planner.settle()


def at(planner, time, row, day="2026-01-05"):
    planner.page.locator(".st-key-gantt").evaluate("chart => chart.scrollIntoView({block: 'center'})")
    return planner.page.evaluate(PIXEL, [f"{day} {time}", row])


def over_bar(planner, *place):
    """Moves the mouse there until the cursor offers to grab, as a chart that was just drawn may still shift."""
    for _attempt in range(200):
        planner.page.mouse.move(*at(planner, *place), steps=2)
        if planner.page.evaluate("!!document.querySelector('.nsewdrag:hover[style*=grab]')"):
            return planner.page.mouse
    raise AssertionError(f"There is no bar to grab at {place}.")


def holding(planner, source, target):
    mouse = over_bar(planner, *source)
    mouse.down()
    mouse.move(*at(planner, *target), steps=4)
    return mouse


def schedule(planner):
    rows = csv.DictReader(io.StringIO(planner.settle().downloads_schedule().decode("utf-8-sig")))
    return {row["order"]: (row["machine"], float(row["start_hour"])) for row in rows}


def test_a_planner_clicks_drags_frees_and_undoes(planner):
    page = showing_final_plan(planner).page
    first = schedule(planner)
    assert first[GEAR] == ("New", 4)

    mouse = over_bar(planner, "05:00", NEW)
    page.locator(".hovertext").get_by_text(GEAR).wait_for()
    mouse.down()
    mouse.up()
    page.locator(".due-tag").wait_for()
    page.wait_for_function(f"name => {SEARCH}.value === name", arg=GEAR)
    over_bar(planner.settle(), "05:00", NEW).down()
    mouse.up()
    planner.sees("Now on New, from Mon 5 Jan 2026 04:00").settle().clicks("Pin it where it is")
    planner.sees(f"Pinned: {GEAR} on New").sees("Net revenue stays at 144").settle()

    mouse = holding(planner, ("05:00", NEW), ("04:00", OLD))
    assert page.locator(".dragged-bar").inner_text() == "Mon 03:00"
    mouse.up()
    planner.sees("Net revenue falls by 18").settle()
    assert schedule(planner)[GEAR] == ("Old", 3)

    holding(planner, ("04:00", OLD), ("06:00", OLD)).up()
    planner.sees("It cannot go there").settle().page.keyboard.press("Escape")
    page.get_by_role("dialog").wait_for(state="detached")

    planner.settle().page.get_by_text("Pins (1)").click()
    planner.clicks("Free all").sees(f"Freed: {GEAR} on Old").settle()
    planner.clicks("Undo").sees("Net revenue falls by 18").settle()
    planner.clicks("Undo").sees("Net revenue stays at 144").settle().clicks("Undo")
    page.get_by_text("Pins (1)").wait_for(state="detached")
    assert schedule(planner) == first


def test_zooming_works_beside_the_bars_and_escape_lets_go_of_one(planner):
    page = showing_final_plan(planner).page
    whole = page.evaluate(RANGE)
    mouse = holding(planner, ("05:00", NEW), ("02:00", NEW))
    page.keyboard.press("Escape")
    mouse.up()
    assert not page.locator(".dragged-bar").count()

    mouse.move(*at(planner, "03:00", 0.5))
    mouse.down()
    mouse.move(*at(planner, "07:00", 0.5), steps=4)
    mouse.up()
    page.wait_for_function(f"whole => {RANGE} !== whole", arg=whole)
    over_bar(planner, "05:00", NEW).dblclick(*at(planner, "05:00", NEW))
    page.wait_for_function(f"whole => {RANGE} === whole", arg=whole)
    assert schedule(planner)[GEAR] == ("New", 4)
    assert not page.get_by_role("dialog").count() and not page.get_by_text("Pinned: ").count()


def test_a_bar_dragged_across_a_clock_change_lands_at_the_time_shown(planner):
    day, orders = "2026-10-25", "order,revenue,due,deadline,Oven\nGear,100,7,7,2"
    page = showing_final_plan(planner, orders, start=f"{day} 00:00", timezone="Europe/Berlin").page
    assert schedule(planner) == {"Gear": ("New", 5)}  # at 04:00, as the night has an hour more
    mouse = holding(planner, ("04:30", NEW, day), ("01:30", NEW, day))
    assert page.locator(".dragged-bar").inner_text() == "Sun 01:00"
    mouse.up()
    planner.sees("Pinned: Gear on New, from Sun 25 Oct 2026 01:00")
    assert schedule(planner) == {"Gear": ("New", 1)}


def test_a_confirmed_plan_is_pinned_without_a_mouse_and_its_chart_stays_open(planner):
    page = showing_final_plan(planner).clicks("Confirm").sees("dates are promised").settle().page
    page.get_by_role("button", name="Pin an operation").first.press("Enter")
    planner.sees("Now on").settle()
    page.get_by_role("dialog").get_by_role("spinbutton", name="hour").press_sequentially("01")
    page.get_by_role("button", name="Pin it").press("Enter")
    planner.sees("unpinned operation").sees("from Mon 5 Jan 2026 01:00.").sees("Pins (1)").settle()
    assert page.get_by_role("tab", name="What changed").get_attribute("aria-selected") == "false"
    planner.clicks("Undo").page.get_by_role("tab", name="What changed").wait_for(state="detached")
    planner.sees("Pin an operation")
