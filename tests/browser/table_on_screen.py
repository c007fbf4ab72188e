"""An editable table, worked with the mouse, the keys and the clipboard alone."""

from tests.browser.planner import TWO_FRAMES

HEADER, ROW = 35, 30  # heights in pixels
TICK, NUMBER, FIRST = 16, 55, 100  # from the left edge to a row's tick box, its number and its first cell
CELLS = """table => [...table.querySelectorAll('tbody tr')].map(
    row => [...row.querySelectorAll('td')].map(cell => cell.textContent))"""
SHOWS = f"""([table, first, rows]) => {{
    const shown = ({CELLS})(document.querySelectorAll('[data-testid=stDataFrame]')[table]);
    const cells = shown.map(row => row.slice(first, first + rows[0].length)).filter(row => row.some(Boolean));
    return JSON.stringify(cells) === JSON.stringify(rows);
}}"""
TOP = "table => table.getBoundingClientRect().top"


class TableOnScreen:
    """Rows count from 0, and columns from the first after the row numbers, or after the matrix's families."""

    def __init__(self, planner, index=0, has_ticks=True):
        self.page, self.index = planner.page, index
        self.first_column = 2 if has_ticks else 1
        self.table = self.page.get_by_test_id("stDataFrame").nth(index)
        self.box = self.page.locator(".gdg-input")
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])

    @property
    def top(self):
        return self.table.evaluate(TOP)

    def shows(self, rows):
        """The first columns of the rows that are not blank. A paste shows here only after the next click."""
        self.table.locator("td").first.wait_for(state="attached")
        self.page.wait_for_function(SHOWS, arg=[self.index, 1, rows])
        return self

    def clicks(self, x, row):
        """A table heeds a click only once it has seen the mouse move over it."""
        y = HEADER + ROW * row + ROW / 2
        for nearly in (2, 1):
            self.table.hover(position={"x": x + nearly, "y": y})
            self.table.evaluate(TWO_FRAMES)
        self.page.mouse.down()
        self.table.evaluate(TWO_FRAMES)
        self.page.mouse.up()

    def presses(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.table.evaluate(TWO_FRAMES)
        return self

    def selects(self, column, row):
        self.clicks(NUMBER, row)
        self._has_selected(-1, row)
        return self.presses(*["ArrowRight"] * (column + 1))._has_selected(column, row)

    def _has_selected(self, column, row):
        cell = self.table.get_by_test_id(f"glide-cell-{self.first_column + column}-{row}")
        cell.and_(self.page.locator("[aria-selected=true]")).wait_for(state="attached")
        return self

    def begins_typing(self, text):
        self.presses("Enter")
        self.page.wait_for_function("document.activeElement.matches('.gdg-input')")
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.table.evaluate(TWO_FRAMES)  # An Enter in the same frame as the last letter is faster than any hand.
        return self

    def types(self, text):
        """In the selected cell. Enter moves on to the one below."""
        self.begins_typing(text).presses("Enter").box.wait_for(state="detached")
        return self

    def pastes(self, rows):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join(map("\t".join, rows)))
        return self.presses("ControlOrMeta+v")

    def adds_row(self, row):
        """`row` is the place of the empty last row. Its first cell is then selected."""
        self.clicks(NUMBER, row)
        self._has_selected(-1, row).clicks(FIRST, row)
        return self._has_selected(0, row)

    def deletes_row(self, row):
        self.clicks(TICK, row)
        return self.presses("Delete")
