from streamlit.runtime.scriptrunner import StopException
from streamlit.runtime.state import SafeSessionState, SessionState, session_state_proxy

from pfsoas.ui.widgets.mirror import mirror


def test_an_entry_is_stored_even_if_the_next_click_has_already_stopped_its_run(monkeypatch):
    state, stored, clicks = SessionState(), [], []

    def stop_after_a_click():
        if clicks:
            raise StopException

    monkeypatch.setattr(session_state_proxy, "get_session_state", lambda: SafeSessionState(state, stop_after_a_click))
    wiring = mirror("charge", "", stored.append)
    state["charge"] = "12"
    clicks.append("elsewhere")
    wiring["on_change"]()
    assert stored == ["12"]
