"""What a planner does in the browser. Every step waits for a condition, never for a time."""

import csv
import io
from pathlib import Path

PATIENCE = 240  # seconds: a first run compiles the solver, perhaps on a busy machine
START = "Plan production around the price of electricity"

# A table ignores the focus on the cell that had it last, and on gaining the focus selects its first cell.
SELECT_CELL = """([table, id]) => {
    const cell = document.querySelectorAll('[data-testid=stDataFrame]')[table]?.querySelector(`[data-testid=${id}]`);
    if (cell?.ariaSelected === 'true' && cell.closest('canvas').contains(document.activeElement)) return true;
    cell?.closest('tbody').querySelector('td').focus();
    cell?.focus();
}"""
TWO_FRAMES = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Planner:
    def __init__(self, page, address):
        self.page, self.address = page, address
        page.set_default_timeout(PATIENCE * 1000)

    def visit(self, path=""):
        self.page.goto(self.address + path)
        self.page.get_by_role("heading", level=1).wait_for()
        return self.settle()

    def settle(self):
        self.page.locator("[data-testid=stApp][data-test-script-state=notRunning]").wait_for()
        self.page.wait_for_function("!document.querySelector('[data-stale=true]')")
        return self

    def sees(self, text):
        self.page.get_by_text(text).first.wait_for()
        return self

    def arrives_at(self, title):
        self.page.get_by_role("heading", name=title, exact=True, level=1).wait_for()
        return self.settle()

    def goes_to(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).last.click()
        return self.arrives_at(START if title == "Start" else title)

    def opens(self, tab):
        self.page.get_by_role("tab", name=tab, exact=True).click()
        panel = self.page.get_by_role("tabpanel", name=tab, exact=True)
        panel.get_by_test_id("stElementContainer").filter(visible=True).first.wait_for()
        return self.settle()

    def unfolds(self, title):
        self.page.locator("summary", has_text=title).click()
        self.page.locator("details[open]", has_text=title).wait_for()
        self.page.wait_for_function("!document.getAnimations().some(each => each.playState === 'running')")
        return self.settle()

    def clicks(self, label):
        ours = self.page.locator("button:not([data-testid=stHeader] *)")  # A busy Streamlit shows a Stop of its own.
        self.page.get_by_role("button", name=label).and_(ours).first.click()
        return self

    def uploads(self, files, then="Read: "):
        payload = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()]
        self.page.locator("input[type=file]").last.set_input_files(payload)
        return self.sees(then).settle()

    def chooses(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        box.scroll_into_view_if_needed()
        box.evaluate(TWO_FRAMES)  # The report of a scroll comes a frame later, and closes an open list.
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self

    def downloads(self, label):
        with self.page.expect_download() as download:
            self.clicks(label)
        return Path(download.value.path()).read_bytes()

    def downloads_plan(self, label):
        """From the Schedule page's menu."""
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
        content = self.downloads(label)
        self.page.keyboard.press("Escape")
        self.page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
        return content

    def downloads_schedule(self):
        return self.downloads_plan("Schedule (CSV)")

    def plans(self):
        self.clicks("Plan now").arrives_at("Schedule")
        return list(csv.DictReader(io.StringIO(self.downloads_schedule().decode("utf-8-sig"))))

    def saves(self, name):
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Save").click()
        self.page.get_by_role("textbox", name="Scenario name").fill(name)
        return self.clicks("Save as new").sees("Saved as ").settle()

    def refreshes(self):
        self.page.reload()
        self.page.get_by_role("heading", level=1).wait_for()
        return self.settle()

    def cell(self, column, row, table=0):
        """A table is a canvas with a copy of its cells for screen readers. Columns count from 0, as do rows."""
        return self.page.get_by_test_id("stDataFrame").nth(table).get_by_test_id(f"glide-cell-{column + 1}-{row}")

    def sees_in_cell(self, column, row, text, table=0):
        self.cell(column, row, table).get_by_text(text, exact=True).wait_for(state="attached")
        return self

    def types_in_cell(self, column, row, text, table=0):
        self.cell(column, row, table).wait_for(state="attached")
        # Once the mouse has moved elsewhere, a table selects nothing until the mouse is over it.
        self.page.get_by_test_id("stDataFrame").nth(table).hover(position={"x": 20, "y": 50})
        self.page.wait_for_function(SELECT_CELL, arg=[table, f"glide-cell-{column + 1}-{row}"], polling=300)
        self.page.keyboard.press("Enter")
        box = self.page.locator(".gdg-input")
        box.fill(text)
        box.press("Enter")
        box.wait_for(state="detached")
        return self.sees_in_cell(column, row, text, table)
