"""Who is looking at this tab. The pages check this themselves, so they stay closed on a server without the guard."""

from __future__ import annotations

import streamlit as st

from pfsoas.access import passwords, sessions
from pfsoas.access.passwords import Role
from pfsoas.errors import InputError
from pfsoas.language import _

ONLY_THIS_COMPUTER = (None, "localhost", "127.0.0.1", "::1")
# Streamlit would leave the page on the screen, under a notice that the connection is lost.
LEAVE_WHEN_SIGNED_OUT = """
window.signedInCheck ??= setInterval(() => fetch('/_stcore/health').then(
    answer => [401, 503].includes(answer.status) && location.reload(), () => {}), 3000)
"""
SIGN_OUT = """
document.body.appendChild(Object.assign(document.createElement('form'), {method: 'post', action: '/sign-out'})).submit()
"""
# The line lies in the page's bottom margin, so that it takes no height from the page.
WARNING_STYLE = """<style>
div:has(> .st-key-no-password) {position: fixed; left: 0; bottom: 0; z-index: 999; width: auto}
.st-key-no-password {backdrop-filter: blur(12px)}
.st-key-no-password [data-testid=stMarkdownContainer] {margin: 0}
.st-key-no-password p {margin: 0}
</style>"""


def role() -> Role | None:
    """None if nothing may be shown."""
    try:
        return sessions.role_of(str(st.user.get(sessions.TOKEN_KEY) or ""))
    except InputError:
        return None


def has_password() -> bool:
    try:
        return bool(passwords.read())
    except InputError:
        return True


def notices() -> None:
    """What every page needs, with a password or without one."""
    if has_password():
        _run_script(LEAVE_WHEN_SIGNED_OUT)
    elif st.get_option("server.address") not in ONLY_THIS_COMPUTER:
        st.html(WARNING_STYLE)
        warning = _("No password is set: anyone on the network can change or delete your plans.")
        with st.container(key="no-password", width="content"):
            st.markdown(f":orange-badge[:material/lock_open: {warning}]", width="content")


def locked_page() -> None:
    """Only a server that was started without the guard gets this far."""
    st.title(_("Locked"), anchor=False)
    st.info(_("This dashboard has a password. To sign in, start it with `python run.py` or `pfsoas dashboard`."))


def sign_out_page() -> None:
    _run_script(SIGN_OUT)


def _run_script(script: str) -> None:
    st.html("<style>.stElementContainer:has(.unseen-script) {display: none}</style>")
    st.html(f"<span class='unseen-script'></span><script>{script}</script>", unsafe_allow_javascript=True)
