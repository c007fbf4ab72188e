"""Answers the forms for signing in and out, and keeps the session's token in a cookie."""

from __future__ import annotations

import re
from http import HTTPStatus
from urllib.parse import parse_qs, urlencode

from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import RedirectResponse, Response

from pfsoas.access import sessions, sign_in_page
from pfsoas.access.passwords import Hashed, Role
from pfsoas.access.wrong_tries import MustWait, WrongTries
from pfsoas.language import _, counted

SIGN_IN, SIGN_OUT = "/sign-in", "/sign-out"
LARGEST_FORM_BYTES = 4096
OWN_PAGE = re.compile(r"/\w*(\?[\w=&%+.*~-]*)?", re.ASCII)


def token_of(visit: HTTPConnection) -> str:
    return visit.cookies.get(_cookie_name(visit), "")


def redirect(address: str) -> Response:
    return RedirectResponse(address, HTTPStatus.SEE_OTHER, {"Cache-Control": "no-store"})


def to_form(visit: HTTPConnection) -> Response:
    """The page that was asked for is opened afterwards, so that a tab finds its work again."""
    query = visit.scope["query_string"].decode("latin-1")
    wanted = {"next": f"{visit.scope['path']}?{query}".rstrip("?"), "lang": visit.query_params.get("lang")}
    kept = urlencode({key: value for key, value in wanted.items() if value and value != "/"})
    return redirect(f"{SIGN_IN}?{kept}".rstrip("?"))


async def sign_in(request: Request, hashes: dict[Role, Hashed], tries: WrongTries) -> Response:
    if request.method != "POST":
        return sign_in_page.form()
    try:
        role = await tries.check(request.client.host if request.client else "", await _password(request), hashes)
    except MustWait as wait:
        problem = counted(
            "Too many wrong passwords. Try again in {count} second.",
            "Too many wrong passwords. Try again in {count} seconds.",
            wait.seconds,
        )
        response: Response = sign_in_page.form(HTTPStatus.TOO_MANY_REQUESTS, problem)
        response.headers["Retry-After"] = str(wait.seconds)
        return response
    if role is None:
        return sign_in_page.form(HTTPStatus.FORBIDDEN, _("The password is wrong."))
    sessions.end(token_of(request))
    wanted = request.query_params.get("next", "")
    response = redirect(wanted if OWN_PAGE.fullmatch(wanted) else "/")
    _set_cookie(request, response, sessions.begin(role, hashes[role]), sessions.LIFETIME_SECONDS[role])
    return response


def sign_out(request: Request) -> Response:
    sessions.end(token_of(request))
    response = redirect(SIGN_IN)
    _set_cookie(request, response, "", 0)
    return response


async def _password(request: Request) -> str:
    """Empty for a form that is too large or cut off."""
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > LARGEST_FORM_BYTES:
                return ""
    except ClientDisconnect:
        return ""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0]


def _set_cookie(request: Request, response: Response, token: str, seconds: int) -> None:
    """The form's origin shows that there is TLS in front, even if the proxy does not say so."""
    is_secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
    response.set_cookie(_cookie_name(request), token, seconds, secure=is_secure, httponly=True, samesite="lax")


def _cookie_name(visit: HTTPConnection) -> str:
    """Browsers share cookies between ports, so two dashboards on one computer would sign each other's users out."""
    return f"pfsoas_{visit.scope['server'][1]}"
