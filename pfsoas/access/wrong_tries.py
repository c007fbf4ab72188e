"""Slows down the guessing of passwords."""

from __future__ import annotations

import asyncio
import math
import time

from pfsoas.access import passwords
from pfsoas.access.passwords import Hashed, Role

FREE_TRIES = 3
LONGEST_WAIT_SECONDS, REMEMBERED_SECONDS = 60, 900
PAUSE_SECONDS = 0.5


class MustWait(Exception):
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


class WrongTries:
    """After a few wrong passwords an address must wait, twice as long each time.

    Passwords are checked one at a time, with a pause after a wrong one, so more connections or addresses gain little.
    A right password does not clear the count. If it did, the read-only one would buy tries at the planners' one.
    """

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._by_address: dict[str, tuple[int, float]] = {}  # how many, and when the last one was

    async def check(self, address: str, password: str, hashes: dict[Role, Hashed]) -> Role | None:
        """Raises MustWait without looking at the password."""
        self._refuse_if_early(address)
        async with self._turn:
            self._refuse_if_early(address)  # Tries that were sent at once have all passed the first check.
            role = await asyncio.to_thread(passwords.role_of, password, hashes)
            if role is None:
                self._count(address)
                await asyncio.sleep(PAUSE_SECONDS)
            return role

    def _refuse_if_early(self, address: str) -> None:
        count, last = self._by_address.get(address, (0, 0.0))
        if count > FREE_TRIES:
            wait = min(LONGEST_WAIT_SECONDS, 2 ** (count - FREE_TRIES + 1))
            if (left := last + wait - time.monotonic()) > 0:
                raise MustWait(math.ceil(left))

    def _count(self, address: str) -> None:
        now = time.monotonic()
        recent = {each: tries for each, tries in self._by_address.items() if now - tries[1] < REMEMBERED_SECONDS}
        self._by_address = recent | {address: (recent.get(address, (0, now))[0] + 1, now)}
