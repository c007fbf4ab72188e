"""A real server and a real Chromium. Without Chromium these tests skip, or fail if PFSOAS_REQUIRE_BROWSER is set.

Loading and compiling Streamlit's and Plotly's scripts costs more than most tests do. So each test has a new tab, but
shares the browser, its cache and its process with the tests before it. Add scripts, routes and listeners to the page,
since those of its context would outlive the test.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from pfsoas.locations import APP_FOLDER
from tests.browser.planner import PATIENCE, Planner

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM_FLAGS = (
    "--disable-background-networking",
    # Nothing else can be reached. Blocking requests by a route would switch the cache off.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
    "--process-per-site",
    # No page lives long enough to repay optimised code or frequent garbage collection.
    "--js-flags=--no-maglev --no-turbofan --no-flush-bytecode --min-semi-space-size=64",
)
used_ports = []
idle_contexts = {}  # by browser and locale


def unavailable(reason):
    if os.environ.get("PFSOAS_REQUIRE_BROWSER"):
        pytest.fail(f"{reason}, and PFSOAS_REQUIRE_BROWSER is set.")
    pytest.skip(f"{reason}, so the browser tests are left out.")


@pytest.fixture(scope="package")
def chromium():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is not installed")
    if not (program := next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)):
        unavailable("Chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        yield browser
        browser.close()


def free_port():
    """One that was used before if possible, since the browser's cache goes by the address."""
    for port in used_ports:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    with socket.create_server(("127.0.0.1", 0)) as probe:
        used_ports.append(probe.getsockname()[1])
    return used_ports[-1]


@contextmanager
def serving(folder, port=0, guarded=False):
    """Serving from the same folder again is a restart. With `guarded`, our own command starts the server."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", APP_FOLDER / "dashboard.py"]
    log = folder / "server.log"
    with log.open("w") as output:
        flags = [f"--server.port={port}", "--server.headless=true"]
        if guarded:
            command, flags = [sys.executable, "-m", "pfsoas", "dashboard"], [f"--port={port}", "--no-browser"]
        home = os.environ | {"PFSOAS_HOME": str(folder / "home")}
        process = subprocess.Popen([*command, *flags], cwd=folder, env=home, stdout=output, stderr=subprocess.STDOUT)
    try:
        give_up = time.monotonic() + PATIENCE
        while not is_listening(port):
            assert process.poll() is None and time.monotonic() < give_up, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/"
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text(), log.read_text()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def new_context(chromium, address, locale):
    # A zone that no test's plant is in shows up any time that passes through the browser's own.
    context = chromium.new_context(
        viewport={"width": 1366, "height": 768}, locale=locale, timezone_id="America/Denver", reduced_motion="reduce"
    )
    context.new_page().goto(f"{address}_stcore/health")  # This tab stays open, and so does the process of all tabs.
    return context


@contextmanager
def visiting(chromium, address, locale="en-US"):
    """A new tab, with no cookies or stored settings. A request to any other address fails the test."""
    idle = idle_contexts.setdefault((chromium, locale), [])
    context = idle.pop() if idle else new_context(chromium, address, locale)
    requests = []

    def note(request):
        requests.append(request.url)

    context.on("request", note)
    try:
        page = context.new_page()
        stored = {"origin": address.rstrip("/"), "storageTypes": "local_storage"}
        context.new_cdp_session(page).send("Storage.clearDataForOrigin", stored)
        yield Planner(page, address)
    finally:
        for page in context.pages[1:]:
            page.close()
        context.remove_listener("request", note)
        context.clear_cookies()
        context.clear_permissions()
        idle.append(context)
    outside = [url for url in requests if not url.removeprefix("blob:").startswith(address)]
    assert outside == [], f"The page reached out to {outside}"


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as address:
        yield address


@pytest.fixture
def planner(chromium, server):
    with visiting(chromium, server) as planner:
        yield planner.visit()


@pytest.fixture
def chinese_planner(chromium, server):
    """In a browser that is set to Chinese."""
    with visiting(chromium, server, "zh-CN") as planner:
        yield planner.visit()


@pytest.fixture
def first_visitor(chromium, tmp_path):
    """On a server that nobody has opened yet."""
    with serving(tmp_path) as address, visiting(chromium, address) as planner:
        yield planner
