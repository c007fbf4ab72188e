from tests.cases import case_files

# A table is a canvas, and its copy for screen readers holds a time's value, not what is drawn.
KEEP_DRAWN_TEXT = """() => {
    const draw = CanvasRenderingContext2D.prototype.fillText;
    window.drawn = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        drawn.add(text);
        draw.call(this, text, ...rest);
    };
}"""


def test_the_schedule_counts_later_dates_and_shows_midnight_as_the_day_that_ends(planner):
    orders = "order,revenue,release,due,deadline,A\nFirst,900,,2026-01-05,2026-01-05,24\nSecond,90,24,25,40,2"
    planner.uploads(case_files(orders)).arrives_at("Orders").clicks("Plan now").arrives_at("Schedule")
    planner.sees("1 order late").page.evaluate(KEEP_DRAWN_TEXT)
    planner.opens("Order lists").page.get_by_text("2 orders accepted").click()
    planner.page.wait_for_function("drawn.has('First')")
    times = {text for text in planner.page.evaluate("[...drawn]") if "2026" in text}
    assert times == {"Mon 5 Jan 2026 24:00", "Tue 6 Jan 2026 01:00", "Tue 6 Jan 2026 02:00"}
