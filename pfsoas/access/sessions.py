"""Who is signed in. This is kept in memory only, so a restart signs everyone out."""

from __future__ import annotations

import secrets
import time
from typing import NamedTuple

from pfsoas.access import passwords
from pfsoas.access.passwords import Hashed, Role
from pfsoas.model.clock import DAY, HOUR

LIFETIME_SECONDS = {Role.PLANNER: 12 * HOUR, Role.SHOP_FLOOR: 30 * DAY}
# The guard gives Streamlit the session's token in this header, and the pages find it in `st.user` under this key.
TOKEN_HEADER, TOKEN_KEY = "x-pfsoas-session", "pfsoas_session"


class Session(NamedTuple):
    """It lasts only while `password` is still that of its role."""

    role: Role
    password: Hashed
    ends_at: float


_sessions: dict[str, Session] = {}


def begin(role: Role, password: Hashed) -> str:
    """Gives the token for the cookie."""
    now, token = time.time(), secrets.token_urlsafe(32)
    for expired in [each for each, session in _sessions.items() if session.ends_at <= now]:
        end(expired)
    _sessions[token] = Session(role, password, now + LIFETIME_SECONDS[role])
    return token


def end(token: str) -> None:
    _sessions.pop(token, None)


def role_of(token: str, hashes: dict[Role, Hashed] | None = None) -> Role | None:
    """None for a visitor who must sign in. With no password set, everyone is a planner.

    Without `hashes` it reads the password file, and raises InputError if that cannot be used.
    """
    hashes = passwords.read() if hashes is None else hashes
    if not hashes:
        return Role.PLANNER
    session = _sessions.get(token)
    is_valid = session and time.time() < session.ends_at and hashes.get(session.role) == session.password
    return session.role if session and is_valid else None
