"""Sound and damaged messages and requests, sent from every kind of seat to a host on loopback.

Each must be answered. One that is refused must be told why and change nothing, and one that is done be kept.
"""

import contextlib
import copy
import http.client
import json
import re
import time
from collections import Counter
from pathlib import Path
from random import Random
from typing import Any
from urllib.parse import quote, urlencode

from websockets.exceptions import ConnectionClosed

from game.authoring.document import open_document
from game.authoring.forms import forms_for
from game.commands.forms import form_of
from game.commands.team import Walk
from game.gradebook.book import Gradebook
from game.host.addresses import LOOPBACK
from game.host.saved import unfinished_classes
from game.host.state import Host
from game.level import load_level
from game.support.errors import InputError
from game.team.team_log import FILE
from tools.class_client import Client, Data, join
from tools.fuzzing import class_forms, damage
from tools.fuzzing.class_host import EARLIER, quick_host

SENT = 100  # messages and requests to each host
tally = Counter[tuple[str, str, bool]]()  # in this process: by seat, kind, and whether it was done

_VALUES = [*damage.VALUES, None, "\ud800", "9" * 5000, "\u202e", "=1+1", "$role", "Instructor"]
_CONSOLES_OWN = {"console", "games", "injects"}
_TRAINEES_OWN = ("ping", "show", "act", "role", "leave")
_IN_A_STAGE = 20  # messages
_METHODS = ("GET", "POST", "PUT", "DELETE")
_PATIENCE = 120.0  # s
_LONGEST_REFUSAL = 1500  # letters


def hear_messages(path: Path, chance: Random) -> None:
    try:
        samples = json.loads(path.read_bytes())
        kinds = {kind: [{**one} for one in samples[kind]] for kind in ("messages", "actions", "requests")}
        assert all(kinds.values())
    except (ValueError, RecursionError, LookupError, TypeError, AssertionError):
        raise InputError(f"{path}: it holds no messages to send.") from None
    faults: list[BaseException] = []
    with quick_host(path.parent, faults) as host, contextlib.ExitStack() as stack:
        room = _Room(host, kinds, chance, stack)
        for number in range(SENT):
            try:
                if number % _IN_A_STAGE == 0:
                    room.move_on()
                room.send_one(f"key {number}")
                room.settle()
            finally:
                if faults:
                    faults[0].add_note(f"After {room.last[:3000]}")
                    raise faults[0]
        room.end()
    if faults:
        raise faults[0]


def list_classes(path: Path, _chance: Random) -> None:
    """A host must start, whatever is left of an earlier class."""
    (folder := path.parent / "games" / "earlier").mkdir(parents=True)
    (folder / path.name).write_bytes(path.read_bytes())
    for saved in unfinished_classes(path.parent).values():
        json.dumps([saved.title, saved.games[0].started_at.isoformat(), saved.games[0].last_status])


class _Room:
    """The console, a trainee in each of a few roles, and one with none."""

    def __init__(
        self, host: Host, samples: dict[str, list[Data]], chance: Random, stack: contextlib.ExitStack
    ) -> None:
        self._host, self._class, self._samples, self._chance = host, host.classroom, samples, chance
        self._exercises, self.last = host.folder.with_name("exercises"), ""
        level = load_level(self._exercises / "halt.tmx")
        self._document, self._forms = open_document(self._exercises / "own.toml"), forms_for(level, {})
        self._orders = [*self._forms["commands"], *filter(None, [form_of(Walk, level)])]
        self._console = console = stack.enter_context(Client(host.instructor_url))
        self._roles = [role["name"] for role in console.until(lambda p: p["exercise"])["exercise"]["roles"]]
        each = chance.random() < 0.15
        self._trainees: dict[str, Client] = {}
        for role in chance.sample([*self._roles, None], 2 if each else 4):
            client = stack.enter_context(Client(host.join_url, join(host.join_url, f"Trainee {role}")))
            self._trainees[seat := client.until(lambda p: p["you"])["you"]["id"]] = client
            console.do("assign", seat=seat, role=role)
        console.do("set_up", mode="each" if each else "team", seed=chance.randrange(1000))

    def move_on(self) -> None:
        """To the lobby, a debrief, or mostly a game in play, wherever the messages have left it."""
        stage, room = self._chance.choice(["lobby", "ended", *["playing"] * 4]), self._class
        if stage == "lobby" or room.has_ended:
            self.end()
            self._console.do("lobby")
            self.settle()
        if stage != "lobby" and self._console.ask("start")["done"]:
            self.settle()
        if stage == "ended":
            self.end()

    def send_one(self, key: str) -> None:
        chance, how = self._chance, self._chance.random()
        if how < (0.15 if self._class.games else 0.65):
            self._send(self._sample("messages"), key, trainee=chance.random() < 0.4)
        elif how < 0.65:
            command = class_forms.command(chance.choice(self._orders), self._forms, chance)
            action = self._sample("actions") if how < 0.35 else {"act": "order", "command": command}
            self._send({"type": "act", "game": "$game", "action": action}, key, chance.random() < 0.65)
        elif how < 0.9:
            self._request(self._sample("requests"))
        else:
            section, document = chance.choice(self._forms["sections"]), copy.deepcopy(self._document)
            for group in section["groups"]:
                if section["key"]:
                    table = document[section["key"]][-1]
                else:
                    table = document[group["table"]] if group["table"] else document
                table |= class_forms.filled(group["fields"], self._forms, chance)
            body = {"name": "own", "document": document, "known": None}
            self._request({"POST": "/console/api/exercises/keep_draft", "body": body})

    def settle(self) -> None:
        """Wait for whatever is loading or ending."""
        deadline, classroom = time.monotonic() + _PATIENCE, self._class
        assert self._console.ask("ping")["done"]
        while any(one and one.busy for one in (classroom.exercise, *classroom.games)):
            assert time.monotonic() < deadline, f"the class is stuck after {self.last}"
            time.sleep(0.01)
        assert not classroom.problem and not any(game.failure for game in classroom.games), self.last

    def end(self) -> None:
        """Whatever was said, a game's debrief can be written."""
        if any(game.is_live for game in self._class.games):
            self._console.do("end")
            self._console.until(lambda parts: all(game["state"] != "playing" for game in parts["games"]))
            self.settle()
        assert all(game.debriefs for game in self._class.games)

    def _send(self, message: Data, key: str, trainee: bool) -> None:
        seats = [seat for seat in self._class.seats if seat.id in self._trainees]
        seat = self._chance.choice(seats) if trainee and seats else None
        client, game = self._trainees[seat.id] if seat else self._console, seat and self._class.game_of(seat)
        who = (self._class.role_of(seat) or "no role") if seat else "console"
        inner = message["action"] if isinstance(message.get("action"), dict) else {}
        command = inner["command"] if isinstance(inner.get("command"), dict) else {}
        kind = str(command.get("do") or inner.get("act") or message.get("type"))
        message = self._damaged(message, {"$game": game.id} if game else {})
        text = json.dumps(message | {"key": key}).encode()
        if is_garbled := self._chance.random() < 0.03:
            text = damage.raw(text, self._chance)
        if len(text) > 16_000:  # the socket itself would be closed
            return
        self.last, before = f"{who}: {text!r}", self._state()
        client.replies.clear()
        client.socket.send(text)
        deadline = time.monotonic() + _PATIENCE
        while not (reply := next((r for k, r in client.replies.items() if k == key or is_garbled), None)):
            assert time.monotonic() < deadline, f"it was not answered: {self.last}"
            assert "" not in client.replies, f"its answer has no key: {self.last}"
            if seat and seat not in self._class.seats:  # whose socket may be closed before they are answered
                assert is_garbled or message.get("type") == "leave", self.last
                return
            with contextlib.suppress(TimeoutError, ConnectionClosed):
                client.hear(0.05)
        tally[who, kind, reply["done"]] += 1
        if not reply["done"]:
            self._check_refusal([reply["text"]], before)
        elif not is_garbled:
            assert not seat or message["type"] in _TRAINEES_OWN, f"a trainee ruled the class: {self.last}"
            assert message["type"] != "act" or self._state()[-1] == before[-1] + 1, f"lost: {self.last}"
            if message["type"] == "end":
                self._console.until(
                    lambda p: not p["games"] or any(g["state"] == "ended" for g in p["games"])
                )
        assert not (seat and _CONSOLES_OWN & client.parts.keys()), "a trainee was sent the console's parts"

    def _request(self, request: Data) -> None:
        method = next((method for method in _METHODS if isinstance(request.get(method), str)), "GET")
        route, has_key = str(request.pop(method, "")), self._chance.random() < 0.9
        request = self._damaged(request, {})
        query = request["query"] if isinstance(request.get("query"), dict) else {}
        path = re.sub(r"\{(\w+)\}", lambda name: str(request.get(name[1])), route)
        path = quote(f"/{path.removeprefix('/')}", errors="surrogatepass")
        path += "?" + urlencode(query, errors="surrogatepass")
        body = json.dumps(request["body"]).encode() if "body" in request else b""
        body = damage.raw(body, self._chance) if self._chance.random() < 0.03 else body
        if len(path) + len(body) > 16_000:
            return
        self.last, before = f"{method} {path} {body!r}", self._state()
        with contextlib.closing(http.client.HTTPConnection(LOOPBACK, self._host.port, _PATIENCE)) as line:
            cookie = {"cookie": f"wayout-{self._host.port}={self._host.key}"} if has_key else {}
            line.request(method, path, body, cookie)
            answer = line.getresponse()
            text = answer.read()
        tally["console" if has_key else "stranger", f"{method} {route}", answer.status < 400] += 1
        assert answer.status < 500, self.last
        assert has_key or answer.status == 403 or not path.startswith("/console/"), self.last
        if answer.status >= 400:
            listed = "json" in answer.headers["content-type"]
            self._check_refusal(json.loads(text)["problems"] if listed else [text.decode()], before)
        elif method == "POST" and route.endswith("trial"):  # which would run for minutes
            self._request({"DELETE": route})

    def _check_refusal(self, problems: list[str], before: tuple[Any, ...]) -> None:
        for problem in problems or [""]:
            assert 5 < len(problem) <= _LONGEST_REFUSAL, f"its refusal is {problem[:300]!r}: {self.last}"
        assert self._state() == before, f"it was refused, but changed something: {self.last}"

    def _state(self) -> tuple[Any, ...]:
        """The last is how many acts the games' logs hold."""
        room, logs = self._class, self._host.folder.glob(f"games/*/*/{FILE}")
        return (
            (room.running, room.speed, room.seed, room.mode, room.exercise, room.seats.code, len(room.games)),
            [(seat.name, seat.role) for seat in room.seats],
            {path.name: path.read_bytes() for path in self._exercises.glob("*.toml")},
            [one for one in Gradebook(self._host.folder).attempts() if one.game == EARLIER],
            sum(log.read_bytes().count(b'"key":') for log in logs),
        )

    def _sample(self, kind: str) -> Data:
        return copy.deepcopy(self._chance.choice(self._samples[kind]))

    def _damaged(self, message: Data, own: Data) -> Data:
        """Its words that start with $ stand for things of this class."""
        chance, games = self._chance, self._class.games
        game = chance.choice(games) if games else None
        meant = {
            "$game": game.id if game else EARLIER,
            "$debrief": game and game.debrief_key,
            "$seat": chance.choice(list(self._trainees)),
            "$role": chance.choice(self._roles),
            "$picture": next(iter(self._class.prepared.pictures if self._class.prepared else ()), ""),
            "$code": self._class.seats.code,
            "$document": self._document,
        } | own

        def named(some: Data) -> Data:
            text = re.sub(r'"(\$\w+)"', lambda word: json.dumps(meant.get(word[1])), json.dumps(some))
            return dict(json.loads(text))

        message = named(message)
        for _ in range(chance.choice([0, 0, 0, 1, 1, 2])):
            damage.change(message, chance, _VALUES, ["type", "do", "role", "x", "when", "event"])
        return named(message)
