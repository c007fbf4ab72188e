import pytest
from streamlit.runtime import scriptrunner
from streamlit.testing.v1 import AppTest

from pfsoas.ui.widgets import polling


def change_page_after_a_poll():
    import streamlit as st
    from streamlit.runtime.scriptrunner_utils.script_run_context import get_script_run_ctx

    from pfsoas.ui.widgets import polling

    if polling.PAGE not in st.session_state:
        polling.enter("run")
        polling.polled(lambda: st.text("Progress"))()
        fragments = get_script_run_ctx().fragment_storage._fragments
        counts = st.session_state["fragment counts"]
        counts.append(len(fragments))
        try:
            polling.enter("schedule")
        finally:
            counts.append(len(fragments))
    st.text(st.session_state[polling.PAGE])


def changed_page():
    app = AppTest.from_function(change_page_after_a_poll, default_timeout=120)
    app.session_state["fragment counts"] = []
    assert not app.run().exception
    assert app.text[-1].value == "schedule"
    return app


def test_this_streamlit_forgets_the_polls_of_the_page_before():
    assert changed_page().session_state["fragment counts"] == [1, 0]


@pytest.mark.parametrize("change", ["moved", "no storage", "other arguments"])
def test_with_a_streamlit_that_cannot_the_page_still_opens_and_one_warning_is_logged(monkeypatch, caplog, change):
    if change == "moved":
        monkeypatch.delattr(scriptrunner, "get_script_run_ctx")
    else:
        monkeypatch.setattr(scriptrunner, "get_script_run_ctx", object if change == "no storage" else len)
    polling._warn_once.cache_clear()
    changed_page()
    changed_page()
    assert caplog.text.count("may go blank") == 1
