"""One browser's socket. It is sent only the latest of its screen, and only as fast as it takes it."""

import asyncio
import contextlib
import json
import time
from abc import ABC, abstractmethod
from functools import partial
from typing import Any

from starlette.websockets import WebSocket, WebSocketDisconnect

from game.host.classroom import Classroom
from game.host.games import Game, Reply
from game.host.limits import Allowance
from game.host.parts import Parts, as_message, changes_between, encode
from game.host.seats import Seat
from game.host.web import parse_object
from game.support.errors import InputError

# Codes for closing. The client tries again after any but the last two.
FLOODING, UNKNOWN, REMOVED, REPLACED = 4429, 4401, 4403, 4409
_BYTES = 180_000, 400_000  # a second, which is 1.44 Mbit/s; and at once, for a first screen
_UNSEEN = 2  # screens on their way, beyond which a client is sent no more
_REST = 0.05  # s between screens
_MOST_REFUSALS = 60  # in a row for coming too fast, or replies waiting to be read
_LONGEST_KEY = 64


class Channel(ABC):
    seat: Seat | None = None

    def __init__(self, socket: WebSocket, classroom: Classroom, allowance: Allowance) -> None:
        self._socket, self.classroom, self._allowance = socket, classroom, allowance
        self.crowding = False
        self.floors: list[int] | None = None  # those that its map shows; None for all
        self._sent: Parts = {}
        self._replies: list[str] = []
        self._unseen = self._refused = 0
        self._stale, self._news = True, asyncio.Event()
        self._closing: asyncio.Future[int] = asyncio.get_running_loop().create_future()

    @abstractmethod
    def view(self) -> tuple[Game, str] | None:
        """The game and the role whose screen it is sent."""

    @abstractmethod
    def own_parts(self) -> Parts:
        """What it is told of the class."""

    @abstractmethod
    def obey(self, message: dict[str, Any], key: str, reply: Reply) -> bool:
        """Return whether it is done. If not, a game will reply."""

    def wake(self) -> None:
        self._stale = True
        self._news.set()

    def close(self, code: int) -> None:
        self.classroom.watchers.discard(self)
        if not self._closing.done():
            self._closing.set_result(code)

    async def serve(self) -> None:
        self.classroom.watchers.add(self)
        self.classroom.changed()
        tasks = [asyncio.create_task(work) for work in (self._listen(), self._speak())]
        try:
            ends: list[asyncio.Future[Any]] = [*tasks, self._closing]
            done, _ = await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            self.classroom.watchers.discard(self)
            self.classroom.changed()
        with contextlib.suppress(WebSocketDisconnect, RuntimeError, TimeoutError):
            for end in done:
                end.result()
            if self._closing.done():
                await asyncio.wait_for(self._socket.close(self._closing.result()), 2)

    def hear(self, text: str | bytes) -> None:
        if text == "seen" and self._unseen:
            self._unseen -= 1
            return self._news.set()
        key, allowed = _key_of(text), self._allowance.take()
        self._refused = 0 if allowed else self._refused + 1
        if max(self._refused, len(self._replies)) > _MOST_REFUSALS:
            return self.close(FLOODING)
        try:
            message = parse_object(text)
            if not key:
                raise InputError(f"A message needs a key of its own, of up to {_LONGEST_KEY} letters.")
            del message["key"]
            if not allowed:
                raise InputError("That is too much at once, and this was not done. Wait a moment.")
            if message == {"type": "ping"}:
                self._reply(key, True, "")
            elif self.obey(message, key, partial(self._reply, key)):
                self._reply(key, True, "")
                self.classroom.changed()
        except InputError as error:
            self._reply(key, False, str(error))
        except OSError as error:
            self._reply(key, False, f"The host cannot write to its disk: {error.strerror}.")

    def parts(self) -> Parts:
        parts, view, prepared = self.own_parts(), self.view(), self.classroom.prepared
        if view and prepared:
            screen = view[0].screens.get(view[1], {})
            parts |= {name: text for name, text in screen.items() if self._wants(name)}
            parts["station"] = prepared.station
        return parts

    def _wants(self, part: str) -> bool:
        kind, _, floor = part.partition("/")
        if kind not in ("people", "smoke", "unseen", "crowding"):
            return True
        return (self.crowding or kind != "crowding") and (self.floors is None or int(floor) in self.floors)

    def _reply(self, key: str, done: bool, words: str) -> None:
        self._replies.append(encode({"reply": key, "done": done, "text": words}))
        self._news.set()

    async def _listen(self) -> None:
        while (message := await self._socket.receive())["type"] == "websocket.receive":
            if not self._closing.done():
                self.hear(message.get("text") or message.get("bytes") or "")
            await asyncio.sleep(0)  # a burst from one client takes turns with the others

    async def _speak(self) -> None:
        budget, rested = Allowance(*_BYTES), 0.0
        while True:
            self._news.clear()
            while self._replies:
                await self._socket.send_text(self._replies.pop(0))
            wait = None
            if self._stale and self._unseen < _UNSEEN:
                wait = max(budget.seconds_until(0), rested - time.monotonic())
                if wait <= 0:
                    self._stale, before, self._sent = False, self._sent, self.parts()
                    if changes := changes_between(before, self._sent):
                        budget.spend(len(text := as_message(changes)))
                        self._unseen, rested = self._unseen + 1, time.monotonic() + _REST
                        await self._socket.send_text(text)
                    continue
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._news.wait()


def _key_of(text: str | bytes) -> str:
    """Even of a message that will be refused whole, or its browser would wait for the answer for ever."""
    with contextlib.suppress(ValueError, RecursionError, LookupError, TypeError):
        if isinstance(key := json.loads(text)["key"], str) and len(key) <= _LONGEST_KEY:
            return key
    return ""
