"""A websocket stays open for hours, so the right to use it is checked at every message, and each second."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send

POLICY_VIOLATION = 1008
CHECK_SECONDS = 1.0


class GuardedSocket:
    def __init__(self, receive: Receive, send: Send, is_allowed: Callable[[], bool]) -> None:
        self._receive, self._send, self._is_allowed = receive, send, is_allowed
        self._is_closed = False

    async def serve(self, app: ASGIApp, scope: Scope) -> None:
        if await self._stays_open():
            watch = asyncio.create_task(self._watch())
            try:
                await app(scope, self._checked_receive, self._checked_send)
            finally:
                watch.cancel()

    async def _watch(self) -> None:
        while await self._stays_open():
            await asyncio.sleep(CHECK_SECONDS)

    async def _checked_receive(self) -> Message:
        received = await self._receive()
        if received["type"] == "websocket.receive" and not await self._stays_open():
            return {"type": "websocket.disconnect", "code": POLICY_VIOLATION}
        return received

    async def _checked_send(self, sent: Message) -> None:
        if await self._stays_open():
            await self._send(sent)

    async def _stays_open(self) -> bool:
        """Closes the socket once it is no longer allowed."""
        if not self._is_closed and not self._is_allowed():
            self._is_closed = True
            with suppress(OSError, RuntimeError):  # The browser has closed it already.
                await self._send({"type": "websocket.close", "code": POLICY_VIOLATION})
        return not self._is_closed
