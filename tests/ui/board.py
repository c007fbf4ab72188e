"""The dashboard without a browser."""

from streamlit.testing.v1 import AppTest

from pfsoas.locations import APP_FOLDER
from pfsoas.readers.clean_form import draft_of
from pfsoas.ui.inputs.fields import SETTINGS_OPEN
from pfsoas.ui.session.open_tabs import Tab
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets.alerts import WORD_JOINER
from tests.cases import case_files

PATIENCE = 300


def plain(markdown):
    return markdown.replace(WORD_JOINER, "").replace("\\", "")


class Dashboard:
    def __init__(self, *tables, token=None, **more):
        self.app = AppTest.from_file(APP_FOLDER / "dashboard.py", default_timeout=PATIENCE)
        if token:
            self.app.query_params["tab"] = token
        if tables:
            self.app.session_state["this tab"] = Tab(Workspace(draft_of(case_files(*tables, **more).items())))
        self.run()
        self.tab = self.app.session_state["this tab"]
        self.work = self.tab.work

    def run(self):
        assert not self.app.run().exception
        return self

    def open(self, page, tab=None):
        if tab:
            self.app.session_state[f"{page} tab"] = tab
        self.app.switch_page(f"pages/{page}.py")
        return self.run()

    def open_settings(self):
        self.app.session_state[SETTINGS_OPEN] = True
        return self.open("orders")

    def widget(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if plain(widget.label) == label)

    def click(self, label):
        self.widget("button", label).click()
        return self.run()

    def choose(self, label, value):
        self.widget("selectbox", label).set_value(value)
        return self.run()

    def upload(self, files):
        self.app.file_uploader[0].set_value([(name, text.encode(), "text/csv") for name, text in files.items()])
        return self.run()

    def plan(self):
        self.work.start_run()
        assert self.work.run.finished.wait(PATIENCE)
        return self.open("schedule")

    @property
    def text(self):
        kinds = ("markdown", "text", "caption", "info", "warning", "success")
        return plain("\n".join(element.value for kind in kinds for element in getattr(self.app, kind)))
