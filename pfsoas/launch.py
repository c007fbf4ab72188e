"""Starts the dashboard's server, by default for this computer only."""

from __future__ import annotations

import json
import os
import signal
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version
from ipaddress import IPv4Address
from typing import NoReturn

from pfsoas.access import passwords, sessions
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, _, message, phrase
from pfsoas.locations import APP_FOLDER
from pfsoas.solver.run import compiler_thread

LOOPBACK = "127.0.0.1"
OWN_NAMES = ("localhost", LOOPBACK)
EVERYWHERE = "0.0.0.0"
USUAL_PORTS = range(8501, 8601)
MAY_LOOK_UP = phrase("it may ask a web service for this computer's address")
REFUSED = 2  # the exit code


def serve_dashboard(host: str, port: int | None, open_browser: bool) -> NoReturn:
    """Streamlit runs in this process, so the solver compiles while the browser opens, and Ctrl-C reaches the server."""
    host = LOOPBACK if host in OWN_NAMES else host
    port, is_shared, has_password = _free_port(host, port), host != LOOPBACK, bool(passwords.read())
    name = socket.gethostname() if host == EVERYWHERE else host
    if is_shared:
        print(_warning_of_sharing(f"http://{name}:{port}", has_password), file=sys.stderr)
    script = str(APP_FOLDER / "dashboard.py")
    sys.argv = [script]  # Streamlit looks for its settings beside this file.
    run = _guarded_server(script, is_shared)
    _stop_address_lookups()
    compiler_thread.start()
    if open_browser and _has_screen():
        threading.Thread(target=_open_when_up, args=(host, port), daemon=True).start()
    # These win over the user's own Streamlit settings. Headless also means no e-mail prompt.
    settings = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": "",
        "server.headless": True,
        "server.fileWatcherType": "none",
        "server.allowedHosts": ["*"],  # The guard checks the name, since it depends on the password.
        "server.trustedUserHeaders": json.dumps({sessions.TOKEN_HEADER: sessions.TOKEN_KEY}),
        "browser.serverAddress": name,
        "browser.gatherUsageStats": False,
    }
    from pfsoas.ui.session.open_tabs import autosave_all  # The other commands do without Streamlit.

    def finish(*_signal: object) -> NoReturn:
        autosave_all()
        leave(0)

    for ending in (signal.SIGINT, signal.SIGTERM):  # The server takes them first, and passes them on once it is down.
        signal.signal(ending, finish)
    run(config=settings)
    finish()


def _guarded_server(script: str, is_shared: bool) -> Callable[..., None]:
    """Gives the function that runs it. If the guard is not in front, it ends before it has answered any request."""
    problem = message(
        "no_guard", "With Streamlit {version}, the dashboard cannot be guarded.", version=version("streamlit")
    )
    fault, is_guarded = Fault(problem, phrase("Install the version in constraints.txt.")), threading.Event()

    @asynccontextmanager
    async def only_if_guarded(_app: object) -> AsyncIterator[None]:
        if not is_guarded.is_set():
            print(fault, file=sys.stderr)
            leave(REFUSED)
        yield

    try:
        import streamlit as st
        from starlette.middleware import Middleware

        from pfsoas.access.guard import Guard

        return st.App(script, middleware=[Middleware(Guard, is_shared, is_guarded.set)], lifespan=only_if_guarded).run
    except (ImportError, AttributeError, TypeError) as error:
        raise InputError(fault) from error


def _warning_of_sharing(address: str, has_password: bool) -> str:
    if has_password:
        return _("Warning: {address} is not encrypted. docs/sharing.md says how to put TLS in front.", address=address)
    return _(
        "Warning: there is no login and no encryption. Anyone who can reach {address} can see, change and delete "
        "every scenario, with its orders and prices. Set a password with the command: pfsoas password",
        address=address,
    )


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


def _open_when_up(host: str, port: int) -> None:
    address = LOOPBACK if host == EVERYWHERE else host
    while not _is_listening(address, port):
        time.sleep(0.2)
    webbrowser.open(f"http://{address}:{port}")


def _is_listening(address: str, port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((address, port)) == 0
