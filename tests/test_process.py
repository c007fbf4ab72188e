"""The command as a process: whom its server answers, and what Ctrl-C does."""

import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import pytest

from pfsoas import launch
from pfsoas.cli import main
from pfsoas.locations import APP_FOLDER, SAMPLE_FOLDER

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these tests send POSIX signals")

PATIENCE = 240  # seconds. Every search here is given ten hours, so an end within this time is the signal's doing.
SAMPLE = SAMPLE_FOLDER / "heat_treatment"
# No process of these tests can reach past this computer, and one that tries says so.
PRELUDE = """
import sys, threading, time

def stay_here(event, arguments):
    host = {"socket.connect": lambda: arguments[1][0], "socket.getaddrinfo": lambda: arguments[0]}.get(event)
    if host and not str(host()).startswith("127."):
        print("REACHED OUT to", host(), flush=True)
        raise OSError("refused by the test")

def say_when(text, is_due):
    def watch():
        while not is_due():
            time.sleep(0.05)
        sys.stdout.write(text + "\\n")
    threading.Thread(target=watch, daemon=True).start()

def is_in(thread_name, file_name):
    stacks = sys._current_frames()
    frames = [stacks.get(thread.ident) for thread in threading.enumerate() if thread.name.startswith(thread_name)]
    while frames := [frame for frame in frames if frame]:
        if any(frame.f_code.co_filename.endswith(file_name) for frame in frames):
            return True
        frames = [frame.f_back for frame in frames]

sys.addaudithook(stay_here)
say_when("COMPILING", lambda: is_in("pfsoas-compile", "subprocess.py"))
say_when("SEARCHING", lambda: is_in("ThreadPoolExecutor", "annealer.py"))
"""
COMMAND = "from pfsoas.cli import main; sys.exit(main(sys.argv[1:]))"
STREAMLIT = "import runpy; runpy.run_module('streamlit', run_name='__main__')"
LONG_RUN = f"""
import pfsoas
from pfsoas.solver.options import Options
from pfsoas.ui.session.background_run import BackgroundRun
BackgroundRun(pfsoas.read_case({str(SAMPLE)!r}), Options(seconds=36_000))
"""
INTERRUPT_WHILE_WRITING = """
import signal

def interrupt(event, paths):
    if event == "os.rename" and str(paths[0]).endswith(".part"):
        print("SIGNALLED")
        signal.raise_signal(signal.SIGINT)

sys.addaudithook(interrupt)
"""
OTHER_STREAMLIT = """
import os, webbrowser
from streamlit import net_util
os.environ["DISPLAY"] = "unused"
webbrowser.open = lambda address: sys.stdout.write(f"OPENED {address}\\n")
"""
RUN_PY = "import run; run.install, run.PYTHON = lambda extra: None, sys.executable; sys.exit(run.main(sys.argv[1:]))"


class Process:
    def __init__(self, popen, log):
        self.popen, self.log = popen, log

    @property
    def said(self):
        return self.log.read_text()

    def says(self, text):
        give_up = time.monotonic() + PATIENCE
        while text not in self.said:
            assert self.popen.poll() is None and time.monotonic() < give_up, self.said
            time.sleep(0.05)
        return self

    def ctrl_c(self):
        os.killpg(self.popen.pid, signal.SIGINT)  # A terminal signals the whole group.
        return self.popen.wait(PATIENCE)


@contextmanager
def running(folder, script, *arguments, **environment):
    command = [sys.executable, "-u", "-c", PRELUDE + script, *map(str, arguments)]
    with (folder / "log").open("w") as log:
        popen = subprocess.Popen(
            command, cwd=APP_FOLDER, env=os.environ | environment, stdout=log, stderr=log, start_new_session=True
        )
    process = Process(popen, folder / "log")
    try:
        yield process
    finally:
        popen.kill()
        popen.wait()
    assert "Traceback" not in process.said and "REACHED OUT" not in process.said, process.said


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def answers(address, port, host, origin=None):
    """Whether the page, and whether a session, is given to a request with these headers."""
    session = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    session |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Origin": f"http://{origin or host}:{port}"}
    statuses = []
    for path, headers in (("/", {}), ("/_stcore/stream", session)):
        with closing(http.client.HTTPConnection(address, port, timeout=PATIENCE)) as connection:
            connection.request("GET", path, headers={"Host": f"{host}:{port}", **headers})
            statuses.append(connection.getresponse().status)
    return statuses[0] == 200, statuses[1] == 101


def test_by_default_the_server_answers_only_to_its_own_names(tmp_path):
    port = free_port()
    with running(tmp_path, COMMAND, "dashboard", "--no-browser", "--port", port) as server:
        server.says(f"http://127.0.0.1:{port}")
        assert answers("127.0.0.1", port, "localhost") == answers("127.0.0.1", port, "127.0.0.1") == (True, True)
        assert answers("127.0.0.1", port, "plant.invalid") == (False, False)
        assert answers("127.0.0.1", port, "localhost", origin="plant.invalid") == (True, False)
        assert "Warning" not in server.said


@pytest.mark.parametrize("change", ["", "del net_util.get_external_ip"], ids=["as installed", "lookup renamed"])
def test_a_lookup_that_can_no_longer_be_stopped_is_named_and_the_dashboard_still_opens(tmp_path, change):
    port = free_port()
    with running(tmp_path, f"{OTHER_STREAMLIT}{change}\n{COMMAND}", "dashboard", "--port", port) as server:
        server.says(f"OPENED http://127.0.0.1:{port}")
        assert answers("127.0.0.1", port, "localhost") == (True, True)
        assert (str(launch.MAY_LOOK_UP) in server.said) == bool(change)


@pytest.mark.parametrize(
    "change",
    ["del st.App", "st.App = lambda script, middleware, App=st.App, **more: App(script, **more)"],
    ids=["no such class", "middleware ignored"],
)
def test_without_its_guard_the_server_does_not_start(tmp_path, change):
    script = f"import streamlit as st\n{change}\n{COMMAND}"
    with running(tmp_path, script, "dashboard", "--no-browser", "--port", free_port()) as server:
        assert server.popen.wait(PATIENCE) == 2
        assert "the dashboard cannot be guarded" in server.said


def test_with_a_damaged_password_file_the_server_does_not_start(home, capsys):
    (home / "passwords.json").write_text("{}")
    assert main(["dashboard", "--no-browser"]) == 2
    assert "passwords.json: The password file is damaged." in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a second loopback address to stand in for a network")
def test_with_the_flag_it_answers_to_any_name_and_says_that_there_is_no_login(tmp_path):
    port = free_port()
    with running(tmp_path, COMMAND, "dashboard", "--no-browser", "--port", port, "--host", "127.0.0.2") as server:
        server.says("there is no login").says("URL: ")
        assert answers("127.0.0.2", port, "plant.invalid") == (True, True)


@pytest.mark.parametrize("host", ["", "plant", "127.0.0.256"])
def test_a_host_that_is_no_address_is_refused(capsys, host):
    assert main(["dashboard", "--host", host]) == 2
    assert "not an address of this computer" in capsys.readouterr().err


@pytest.mark.parametrize("phase", ["COMPILING", "SEARCHING"])
def test_ctrl_c_ends_a_solve_and_nothing_is_written(tmp_path, phase):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} if phase == "COMPILING" else {}
    with running(tmp_path, COMMAND, "solve", SAMPLE, "--out", tmp_path / "plan", "--seconds", 36_000, **cache) as solve:
        assert solve.says(phase).ctrl_c() == 130
        assert "Interrupted." in solve.said and ("SEARCHING" in solve.said) == (phase == "SEARCHING")
    assert not (tmp_path / "plan").exists()


def test_ctrl_c_while_the_files_are_moved_in_lets_all_of_them_arrive(tmp_path):
    out = tmp_path / "plan"
    with running(
        tmp_path, INTERRUPT_WHILE_WRITING + COMMAND, "solve", SAMPLE, "--out", out, "--iterations", 1
    ) as solve:
        assert solve.popen.wait(PATIENCE) == 0 and "SIGNALLED" in solve.said
    assert sorted(path.name for path in out.iterdir()) == ["decisions.csv", "schedule.csv", "summary.json"]
    assert json.loads((out / "summary.json").read_text("utf-8"))["accepted"]


@pytest.mark.parametrize("launcher", ["pfsoas", "streamlit"])
def test_ctrl_c_ends_the_server_in_mid_search(tmp_path, launcher):
    port = free_port()
    script, *arguments = {
        "pfsoas": (COMMAND, "dashboard", "--no-browser", "--port", port),
        "streamlit": (STREAMLIT, "run", "dashboard.py", f"--server.port={port}", "--server.headless=true"),
    }[launcher]
    with running(tmp_path, LONG_RUN + script, *arguments) as server:
        server.says("URL: ").says("SEARCHING")
        assert answers("127.0.0.1", port, "localhost") == (True, True)
        assert not answers("127.0.0.1", port, "plant.invalid")[1]
        assert server.ctrl_c() == 0


def test_ctrl_c_under_run_py_ends_the_server_while_it_compiles(tmp_path):
    port = free_port()
    with running(tmp_path, RUN_PY, "--no-browser", "--port", port, NUMBA_CACHE_DIR=str(tmp_path / "cache")) as server:
        server.says("URL: ")
        assert answers("127.0.0.1", port, "localhost") == (True, True)
        assert server.ctrl_c() == 0
    with socket.socket() as probe:
        assert probe.connect_ex(("127.0.0.1", port))
