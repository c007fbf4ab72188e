import io
import json
import os
import stat

import pytest

from pfsoas.access import passwords
from pfsoas.access.passwords import Role
from pfsoas.cli import main
from pfsoas.errors import InputError


@pytest.fixture
def command(monkeypatch, capsys):
    def run(*flags, piped="", status=0):
        monkeypatch.setattr("sys.stdin", io.StringIO(piped))
        assert main(["password", *flags]) == status
        return "".join(capsys.readouterr())

    return run


def role_of(password):
    return passwords.role_of(password, passwords.read())


def test_both_passwords_are_stored_as_salted_hashes_that_only_the_owner_can_read(command, home):
    said = command("--stdin", piped="排产 planners 1\r\n") + command("--stdin", "--read-only", piped="shop floor\n")
    assert [*map(role_of, ("排产 planners １", "shop floor", "shop floor "))] == [Role.PLANNER, Role.SHOP_FLOOR, None]
    (file,) = home.iterdir()
    assert "shop floor" not in file.read_text() + said and json.loads(file.read_text())["version"] == 1
    assert os.name != "posix" or stat.S_IMODE(file.stat().st_mode) == 0o600
    before = passwords.read()
    assert "signed out" in command("--stdin", "--read-only", piped="shop floor")
    assert [before[role] == hashed for role, hashed in passwords.read().items()] == [True, False]


def test_removing_the_planners_password_removes_both(command):
    command("--stdin", piped="planners")
    command("--stdin", "--read-only", piped="shop floor")
    command("--remove", "--read-only")
    assert list(passwords.read()) == [Role.PLANNER]
    command("--stdin", "--read-only", piped="shop floor")
    assert "can change and delete everything" in command("--remove")
    assert passwords.read() == {} and "no such password" in command("--remove")


@pytest.mark.parametrize(
    ("flags", "piped", "reason"),
    [
        ("--stdin", "", "too short"),
        ("--stdin", "x" * 201, "too long"),
        ("--stdin", "a\ttab in it", "cannot be typed"),
        ("--stdin --read-only", "planners", "would be the same"),
        ("", "not a terminal", "--stdin"),
    ],
)
def test_a_refused_password_changes_nothing(command, flags, piped, reason):
    command("--stdin", piped="planners")
    before = passwords.read()
    assert reason in command(*flags.split(), piped=piped, status=2)
    assert passwords.read() == before


def test_the_read_only_password_needs_the_planners_one(command):
    assert "Set theirs first" in command("--stdin", "--read-only", piped="shop floor", status=2)


@pytest.mark.parametrize(("again", "status"), [("planners", 0), ("plannerz", 2)])
def test_a_terminal_is_asked_twice(monkeypatch, again, status):
    typed = iter(["planners", again])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("getpass.getpass", lambda _prompt: next(typed))
    assert main(["password"]) == status
    assert bool(passwords.read()) == (status == 0)


@pytest.mark.parametrize(
    "content",
    [b"", b"\xff", b"[]", b'{"version": 1, "passwords": {}}', b'{"version": 1, "passwords": {"planner": {}}}'],
)
def test_a_damaged_file_is_never_taken_for_no_password_and_a_new_password_replaces_it(command, content):
    passwords.path().write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        passwords.read()
    assert "is replaced" in command("--stdin", piped="planners")
    assert role_of("planners") is Role.PLANNER


def test_a_newer_file_is_left_alone(command):
    passwords.path().write_text('{"version": 2}')
    assert "newer release" in command("--stdin", piped="planners", status=2)
    assert passwords.path().read_text() == '{"version": 2}'
