"""Sessions and waits, by a clock that the tests set."""

import asyncio
from types import SimpleNamespace

import pytest

from pfsoas.access import passwords, sessions, wrong_tries
from pfsoas.access.passwords import Hashed, Role

HASHES = {role: Hashed(role.encode(), b"") for role in Role}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0, time=lambda: clock.now, monotonic=lambda: clock.now)
    monkeypatch.setattr(sessions, "time", clock)
    monkeypatch.setattr(wrong_tries, "time", clock)
    monkeypatch.setattr(wrong_tries, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(passwords, "role_of", lambda password, _hashes: {"right": Role.SHOP_FLOOR}.get(password))
    return clock


@pytest.mark.parametrize(("role", "hours"), [(Role.PLANNER, 12), (Role.SHOP_FLOOR, 720)])
def test_a_session_expires(clock, role, hours):
    token = sessions.begin(role, HASHES[role])
    clock.now = hours * 3600 - 1
    assert sessions.role_of(token, HASHES) is role
    clock.now += 1
    assert sessions.role_of(token, HASHES) is None


def outcome(tries, password, address="one"):
    try:
        return asyncio.run(tries.check(address, password, HASHES))
    except wrong_tries.MustWait as wait:
        return wait.seconds


def test_the_wait_doubles_up_to_a_minute_and_a_right_password_does_not_clear_it(clock):
    tries, waits = wrong_tries.WrongTries(), []
    assert [outcome(tries, "wrong") for _ in range(3)] == [None] * 3
    for _ in range(6):
        assert (outcome(tries, "right"), outcome(tries, "wrong")) == (Role.SHOP_FLOOR, None)
        waits.append(outcome(tries, "right"))
        assert outcome(tries, "right", "another") is Role.SHOP_FLOOR
        clock.now += waits[-1]
    assert waits == [4, 8, 16, 32, 60, 60]
    clock.now += 900
    assert (outcome(tries, "wrong"), outcome(tries, "right")) == (None, Role.SHOP_FLOOR)


def test_tries_that_are_sent_at_once_gain_nothing(clock):
    async def at_once():
        tries = wrong_tries.WrongTries()
        sent = [tries.check("one", password, HASHES) for password in ["wrong"] * 49 + ["right"]]
        return await asyncio.gather(*sent, return_exceptions=True)

    outcomes = asyncio.run(at_once())
    assert outcomes[:4] == [None] * 4 and all(isinstance(each, wrong_tries.MustWait) for each in outcomes[4:])
