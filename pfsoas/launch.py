"""Starts the dashboard's server, by default for this computer only."""

from __future__ import annotations

import http.client
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from contextlib import closing, suppress
from importlib.metadata import version
from ipaddress import IPv4Address
from typing import NoReturn

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, _, message, phrase
from pfsoas.locations import APP_FOLDER
from pfsoas.solver.run import compiler_thread

LOOPBACK = "127.0.0.1"
OWN_NAMES = ("localhost", LOOPBACK)
EVERYWHERE = "0.0.0.0"
USUAL_PORTS = range(8501, 8601)
MAY_LOOK_UP = phrase("it may ask a web service for this computer's address")
ANSWERS_ANY_NAME = phrase("requests for pages and downloads under another host's name may not be refused")


def serve_dashboard(host: str, port: int | None, open_browser: bool) -> NoReturn:
    """Streamlit runs in this process, so the solver compiles while the browser opens, and Ctrl-C reaches the server."""
    host = LOOPBACK if host in OWN_NAMES else host
    port, is_shared = _free_port(host, port), host != LOOPBACK
    name = socket.gethostname() if host == EVERYWHERE else host
    if is_shared:
        warning = _(
            "Warning: there is no login and no encryption. Anyone who can reach http://{name}:{port} can see, change "
            "and delete every scenario, with its orders and prices.",
            name=name,
            port=port,
        )
        print(warning, file=sys.stderr)
    _stop_address_lookups()
    if not is_shared:
        _refuse_other_names()
    compiler_thread.start()
    threading.Thread(target=_when_up, args=(host, port, open_browser), daemon=True).start()
    # As flags these win over the user's own Streamlit settings. Headless also means no e-mail prompt.
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": "true",
        "server.fileWatcherType": "none",
        "browser.serverAddress": name,
        "browser.gatherUsageStats": "false",
    }
    flags = [f"--{key}={value}" for key, value in settings.items()]
    flags += [f"--server.allowedHosts={each}" for each in (["*"] if is_shared else OWN_NAMES)]
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "dashboard.py"), *flags]
    try:
        runpy.run_module("streamlit", run_name="__main__")
    except SystemExit as ending:
        if ending.code:
            raise
    from pfsoas.ui.session.open_tabs import autosave_all  # The other commands do without Streamlit.

    autosave_all()
    leave(0)


def leave(status: int) -> NoReturn:
    """End the process at once. Python's orderly exit can crash, or wait, while another thread compiles."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, RuntimeError):  # A closed pipe, or a write that a signal interrupted.
            stream.flush()
    os._exit(status)


def _stop_address_lookups() -> None:
    """Streamlit would ask a web service for this computer's address whenever another site sends a request.

    It has no setting for that, so its private functions are replaced.
    """
    try:
        from streamlit import net_util

        for lookup in ("get_external_ip", "get_internal_ip"):
            getattr(net_util, lookup)  # Setting a name that Streamlit no longer uses would stop nothing.
            setattr(net_util, lookup, lambda *_args, **_kwargs: None)
    except (ImportError, AttributeError):
        _warn_of_streamlit(MAY_LOOK_UP)


def _refuse_other_names() -> None:
    """Streamlit's own check of the Host header covers sessions, but not pages and downloads.

    This adds one through a private function. `_when_up` tries it out, and warns if it did not take hold.
    """
    with suppress(ImportError, AttributeError):
        from starlette.middleware import Middleware
        from starlette.middleware.trustedhost import TrustedHostMiddleware
        from streamlit.web.server.starlette import starlette_app

        usual = starlette_app.create_streamlit_middleware
        check = Middleware(TrustedHostMiddleware, allowed_hosts=OWN_NAMES)
        starlette_app.create_streamlit_middleware = lambda *args, **kwargs: [check, *usual(*args, **kwargs)]


def _warn_of_streamlit(risk: Message) -> None:
    warning = _(
        "Warning: with Streamlit {version}, {risk}. Install the version in constraints.txt.",
        version=version("streamlit"),
        risk=risk,
    )
    sys.stderr.write(warning + "\n")


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 2**16:
        problem = message("not_a_port", "{port} is not a port.", port=wanted)
        raise InputError(Fault(problem, phrase("Give --port a number from 1024 to 65535.")))
    if not _can_bind(host, 0):
        remedy = phrase("Give --host one of its IPv4 addresses, or {all} for all of them.", all=EVERYWHERE)
        raise InputError(
            Fault(message("unknown_host", "'{host}' is not an address of this computer.", host=host), remedy)
        )
    for port in USUAL_PORTS if wanted is None else [wanted]:
        if _can_bind(host, port):
            return port
    problem = message("port_in_use", "Port {port} is in use or not allowed.", port=wanted or USUAL_PORTS[0])
    raise InputError(Fault(problem, phrase("Choose another with --port.")))


def _can_bind(host: str, port: int) -> bool:
    with socket.socket() as probe:
        if os.name == "posix":  # Or a server stopped a moment ago would still seem to hold its port.
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((str(IPv4Address(host)), port))
        except (OSError, ValueError):
            return False
    return True


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser over the server's terminal."""
    return sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _when_up(host: str, port: int, open_browser: bool) -> None:
    address = LOOPBACK if host == EVERYWHERE else host
    while not _is_listening(address, port):
        time.sleep(0.2)
    if host == LOOPBACK and not _refuses_another_name(port):
        _warn_of_streamlit(ANSWERS_ANY_NAME)
    if open_browser and _has_screen():
        webbrowser.open(f"http://{address}:{port}")


def _is_listening(address: str, port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((address, port)) == 0


def _refuses_another_name(port: int) -> bool:
    """Sends our own server a request with a foreign Host header. No answer, as during shutdown, counts as refusal."""
    with closing(http.client.HTTPConnection(LOOPBACK, port)) as connection:
        try:
            connection.request("HEAD", "/", headers={"Host": "another.invalid"})
            return connection.getresponse().status in (http.HTTPStatus.BAD_REQUEST, http.HTTPStatus.FORBIDDEN)
        except (OSError, http.client.HTTPException):
            return True
