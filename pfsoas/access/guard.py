"""Stands in front of every route of the server, and lets through only what the visitor may have.

It reads the password file at each request, so that a new password takes effect without a restart.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pfsoas.access import passwords, sessions, sign_in_page, signing_in
from pfsoas.access.guarded_socket import GuardedSocket
from pfsoas.access.passwords import Hashed, Role
from pfsoas.access.shop_floor import DOWNLOAD_NAME, OPEN_PATHS
from pfsoas.access.wrong_tries import WrongTries
from pfsoas.errors import InputError
from pfsoas.language import _
from pfsoas.language.catalogues import ENGLISH, LANGUAGE, known_language

OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1)(:\d+)?", re.IGNORECASE)
READING = ("GET", "HEAD")


class Guard:
    """Without `is_shared` and without a password, it answers only to this computer's own names.

    That stops a site which points its own name at this computer. With a password such a site gains nothing, as it
    has no cookie, so any name is accepted, and with it a proxy's. `on_start` is called when the server starts.
    """

    def __init__(self, app: ASGIApp, is_shared: bool, on_start: Callable[[], None]) -> None:
        self.app, self.is_shared, self.on_start = app, is_shared, on_start
        self.tries = WrongTries()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            self.on_start()
            await self.app(scope, receive, send)
            return
        visit = HTTPConnection(scope)
        if scope["type"] == "websocket":
            await self._socket(visit, receive, send)
            return
        with LANGUAGE.using(_language(visit)):
            answer = await self._answer(Request(scope, receive))
        await answer(scope, receive, send)

    async def _answer(self, request: Request) -> ASGIApp:
        path = request.scope["path"]
        try:
            hashes = passwords.read()
        except InputError:
            problem = _("Nobody can sign in, as the password file cannot be used. Ask whoever runs the dashboard.")
            return sign_in_page.refusal(HTTPStatus.SERVICE_UNAVAILABLE, problem)
        if not self._answers_to(request, hashes):
            problem = _("The dashboard has no password yet, so it opens only on the computer that runs it.")
            return sign_in_page.refusal(HTTPStatus.BAD_REQUEST, problem)
        if not hashes:
            return signing_in.redirect("/") if path in (signing_in.SIGN_IN, signing_in.SIGN_OUT) else self.app
        if request.method not in READING and not _is_from_own_page(request):
            problem = _("This was refused, as it did not come from the dashboard's own page.")
            return sign_in_page.refusal(HTTPStatus.FORBIDDEN, problem)
        if path == signing_in.SIGN_IN:
            return await signing_in.sign_in(request, hashes, self.tries)
        if path == signing_in.SIGN_OUT:
            return signing_in.sign_out(request) if request.method == "POST" else signing_in.redirect("/")
        role = sessions.role_of(signing_in.token_of(request), hashes)
        wants_page = request.method == "GET" and "text/html" in request.headers.get("accept", "")
        if role is None:
            return signing_in.to_form(request) if wants_page else Response(status_code=HTTPStatus.UNAUTHORIZED)
        if role is Role.PLANNER or (request.method in READING and OPEN_PATHS.fullmatch(path)):
            return partial(self._let_through, role)
        return signing_in.redirect("/") if wants_page else Response(status_code=HTTPStatus.FORBIDDEN)

    async def _let_through(self, role: Role, scope: Scope, receive: Receive, send: Send) -> None:
        """All downloads have addresses of one kind, so only the answer shows whether one is the shop floor's."""
        is_refused = False

        async def checked(part: Message) -> None:
            nonlocal is_refused
            if part["type"] == "http.response.start" and not scope["path"].startswith("/static/"):
                headers = MutableHeaders(scope=part)
                headers["Cache-Control"] = "no-store"  # Or the browser could show it again after signing out.
                is_other = headers.get("content-disposition") != f'attachment; filename="{DOWNLOAD_NAME}"'
                if is_refused := role is not Role.PLANNER and scope["path"].startswith("/media/") and is_other:
                    await Response(status_code=HTTPStatus.FORBIDDEN)(scope, receive, send)
            if not is_refused:
                await send(part)

        await self.app(scope, receive, checked)

    async def _socket(self, visit: HTTPConnection, receive: Receive, send: Send) -> None:
        token = signing_in.token_of(visit)

        def is_allowed() -> bool:
            try:
                hashes = passwords.read()
            except InputError:
                return False
            is_own = not hashes or _is_from_own_page(visit)  # With no password, Streamlit's own check applies.
            return is_own and self._answers_to(visit, hashes) and sessions.role_of(token, hashes) is not None

        # Streamlit resumes a tab only for the same token, so nobody can take over another's tab by its id.
        MutableHeaders(scope=visit.scope)[sessions.TOKEN_HEADER] = token.encode("ascii", "ignore").decode()
        await GuardedSocket(receive, send, is_allowed).serve(self.app, visit.scope)

    def _answers_to(self, visit: HTTPConnection, hashes: dict[Role, Hashed]) -> bool:
        return bool(self.is_shared or hashes or OWN_HOST.fullmatch(visit.headers.get("host", "")))


def _is_from_own_page(visit: HTTPConnection) -> bool:
    """Browsers name the page that sends a form or opens a websocket, and no page can change that name."""
    host = visit.headers.get("host", "").lower()
    return visit.headers.get("origin", "").lower() in (f"http://{host}", f"https://{host}")


def _language(visit: HTTPConnection) -> str:
    """As on the pages: the one in the address, or else the browser's first."""
    first = re.split("[,;]", visit.headers.get("accept-language", ""))[0].strip()
    return known_language(visit.query_params.get("lang")) or known_language(first) or ENGLISH
