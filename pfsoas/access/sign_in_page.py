"""The only page that is shown before signing in. It loads nothing else, and needs no script."""

from __future__ import annotations

from html import escape

from starlette.responses import HTMLResponse

from pfsoas.language import Text, _
from pfsoas.language.catalogues import LANGUAGE

HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
}
STYLE = """
:root {color-scheme: light dark; --text: #1C2530; --page: #FFFFFF; --box: #F3F6FA; --red: #B3261E}
@media (prefers-color-scheme: dark) {:root {--text: #E6EBF1; --page: #12171E; --box: #1D2530; --red: #FF8A80}}
body {font: 16px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page); margin: 0}
main {max-width: 20rem; margin: 20vh auto 0; padding: 0 1rem}
input, button {font: inherit; box-sizing: border-box; width: 100%; padding: .55rem .75rem; border-radius: .5rem}
input {margin: .25rem 0 1rem; border: 1px solid #868E99; color: inherit; background: var(--box)}
button {border: 0; color: #FFFFFF; background: #1F66B0; cursor: pointer}
[role=alert] {color: var(--red)}
"""


def form(status: int = 200, problem: Text = "") -> HTMLResponse:
    """It is sent to its own address, which says where to go afterwards."""
    fields = (
        f'<label for="password">{escape(_("Password"))}</label>'
        '<input id="password" name="password" type="password" autocomplete="current-password" required autofocus>'
        f"<button>{escape(_('Sign in'))}</button>"
    )
    return _page(status, f'<form method="post">{fields}</form>', problem)


def refusal(status: int, problem: Text) -> HTMLResponse:
    return _page(status, "", problem)


def _page(status: int, content: str, problem: Text) -> HTMLResponse:
    alert = f'<p role="alert">{escape(str(problem))}</p>' if problem else ""
    page = (
        f'<!doctype html><html lang="{escape(LANGUAGE.get())}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>pfsoas</title><style>{STYLE}</style><main><h1>pfsoas</h1>{content}{alert}</main></html>"
    )
    return HTMLResponse(page, status, HEADERS)
