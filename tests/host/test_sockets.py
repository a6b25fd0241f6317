"""One team game, played through its sockets as a browser would, and as none would."""

import base64
import contextlib
import json
import os
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from classes import (
    GATES,
    HOLD,
    PLATFORM,
    SECRET,
    empty_the_class,
    radio,
    sit_down,
    times_heard,
    write_exercise,
)
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from game import team
from game.authoring.library import exercises_folder
from game.gradebook.book import Gradebook
from game.host import channel, classroom
from game.host.limits import LONGEST_MESSAGE
from game.host.map_crowd import PERSON
from tools.class_client import PATIENCE, Client


@pytest.fixture(scope="module")
def playing(host):
    with contextlib.ExitStack() as stack:
        patch = stack.enter_context(pytest.MonkeyPatch.context())
        patch.setattr("game.host.seats._MESSAGES", (1000, 1000))  # tests are quicker than people
        console = stack.enter_context(Client(host.instructor_url))
        console.do("choose", exercise=str(write_exercise(exercises_folder())))
        roles = {"controller": "Controller", "gates": GATES, "platform": PLATFORM}
        seats = {name: sit_down(stack, host.join_url, name, role) for name, role in roles.items()}
        assert not seats["gates"].ask("role", role="Observer")["done"]  # who sees everything
        console.do("start")
        for client in (console, *seats.values()):
            client.until(lambda parts: parts["frame"]["time"] > 1)
        console.do("pause")
        yield SimpleNamespace(console=console, **seats)
        empty_the_class(console)


@pytest.fixture
def latecomer(host, playing):
    with contextlib.ExitStack() as stack:
        client = sit_down(stack, host.join_url, "late")
        seat = client.until(lambda parts: parts["you"])["you"]["id"]
        yield client
        playing.console.ask("remove", seat=seat)


def closing_code(client):
    with pytest.raises(ConnectionClosed) as closed:
        client.until(lambda _: False)
    return closed.value.rcvd and closed.value.rcvd.code


def eastings(parts):
    people = np.frombuffer(base64.b64decode(parts["people/0"]["people"]), PERSON)
    left, _, right, _ = parts["station"]["bounds"]
    return left + people["x"] / 65535 * (right - left)


def test_the_host_and_the_game_agree_on_the_names_of_roles():
    assert (classroom.CONTROLLER, classroom.INSTRUCTOR) == (team.CONTROLLER, team.INSTRUCTOR)


def test_a_supervisor_is_sent_nothing_of_what_is_out_of_sight(playing):
    console, gates, platform = playing.console, playing.gates, playing.platform
    fire = {"act": "order", "command": {"do": "fire", "x": 72, "y": 5}}
    assert (reply := console.act(fire))["done"], reply
    assert console.act({"act": "note", "text": "A private note"})["done"]
    assert platform.act(radio("For the controller alone", "Controller"))["done"]
    console.do("start")
    seen = platform.until(lambda parts: parts["frame"]["fires"])["frame"]
    console.do("pause")
    times_heard(gates, "")
    assert seen["fires"][0]["power"] is None
    assert np.count_nonzero(eastings(console.until(lambda parts: parts["frame"]["fires"])) > 60) >= 12
    assert gates.parts["frame"]["fires"] == [] and 0 < eastings(gates.parts).max() < 50
    everything = json.dumps(gates.parts)
    for hidden in SECRET, "A private note", "For the controller alone", console.parts["console"]["code"]:
        assert hidden in json.dumps(console.until(lambda parts, h=hidden: h in json.dumps(parts)))
        assert hidden not in everything
    assert not {"injects", "games", "console"} & gates.parts.keys()


def test_an_order_is_only_for_the_role_that_may_give_it(playing):
    assert not playing.platform.act(HOLD)["done"]
    assert not playing.gates.act({"act": "order", "command": {"do": "fire", "x": 5, "y": 5}})["done"]
    assert not playing.gates.act({"act": "inject", "number": 1, "action": "fire"})["done"]
    game = playing.platform.parts["you"]["game"]["id"]
    assert not playing.platform.ask("act", game=game, action=HOLD, role=GATES)["done"]
    assert playing.gates.act(HOLD)["done"]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("start", {}),
        ("watch", {"game": None}),
        ("end", {}),
        ("go_back", {"time_s": 0}),
        ("role", {"role": GATES}),
    ],
)
def test_a_trainee_cannot_do_what_the_console_does(playing, kind, fields):
    assert not playing.controller.ask(kind, **fields)["done"]


def test_a_socket_needs_a_seat_or_the_key_and_a_page_of_this_host(host, playing):
    with Client(host.join_url, "a-guess") as guesser:
        assert closing_code(guesser) == channel.UNKNOWN
    address = f"ws://127.0.0.1:{host.port}"
    for path, origin in ("/console/api/socket", None), ("/socket", "http://elsewhere.example"):
        with pytest.raises(InvalidStatus, match="403"):
            connect(address + path, origin=origin, subprotocols=["wayout", playing.gates.token], proxy=None)


def test_someone_who_comes_late_sees_nothing_until_given_a_role_and_is_cut_off_when_removed(
    playing, latecomer
):
    assert latecomer.parts.keys() == {"room", "exercise", "you"}
    assert not latecomer.act(radio("Hello"))["done"]
    playing.console.do("assign", seat=latecomer.parts["you"]["id"], role=GATES)
    assert latecomer.until(lambda parts: parts["desk"])["desk"]["role"]["name"] == GATES
    playing.console.do("remove", seat=latecomer.parts["you"]["id"])
    assert closing_code(latecomer) == channel.REMOVED


def test_what_was_sent_as_the_connection_fell_is_done_once(host, playing):
    before = playing.controller
    before.send("act", "k1", game=before.parts["you"]["game"]["id"], action=radio("Said once"))
    playing.controller = after = Client(host.join_url, before.token)
    assert after.until(lambda parts: parts["desk"])["you"]["role"] == "Controller"
    assert closing_code(before) == channel.REPLACED
    assert after.act(radio("Said once"), "k1")["done"]
    assert playing.gates.act(radio("Another seat's key is its own"), "k1")["done"]
    assert (times_heard(after, "Said once"), times_heard(after, "Another seat's key is its own")) == (1, 1)


@pytest.mark.parametrize(
    "text", ["", "[]", "{", '{"type":"ping"}', '{"key":7}', "[" * 9000, b"\xff", "seen "]
)
def test_nonsense_gets_a_refusal_and_the_seat_goes_on(playing, text):
    gates = playing.gates
    gates.socket.send(text)
    gates.until(lambda _: "" in gates.replies)
    assert not gates.replies.pop("")["done"] and gates.ask("ping")["done"]


@pytest.mark.parametrize("text", ["Half an emoji: \ud83d", float("nan"), [[[[[[[[[[[[[]]]]]]]]]]]]]])
def test_a_message_that_cannot_be_read_is_refused_under_its_own_key(playing, text):
    """Or its browser would hold it as unanswered, and its form would stay locked."""
    gates = playing.gates
    key = gates.send("act", game=gates.parts["you"]["game"]["id"], action=radio(text))
    gates.until(lambda _: gates.replies.keys() & {key, ""})
    assert "JSON" in gates.replies.pop(key)["text"]


def test_an_oversized_message_closes_its_own_socket(latecomer):
    latecomer.socket.send("x" * (LONGEST_MESSAGE + 1))
    assert closing_code(latecomer) == 1009


def test_a_flood_is_refused_and_then_cut_off(host, playing, latecomer):
    allowance = next(seat for seat in host.classroom.seats if seat.name == "late").allowance
    allowance.__init__(1e-9, 3)
    replies = [latecomer.ask("ping") for _ in range(5)]
    assert [reply["done"] for reply in replies] == [True] * 3 + [False] * 2 and "too much" in replies[-1][
        "text"
    ]
    with contextlib.suppress(ConnectionClosed):
        for _ in range(100):
            latecomer.send("ping")
    assert closing_code(latecomer) == channel.FLOODING
    assert playing.gates.ask("ping")["done"]


def test_a_stalled_client_has_nothing_pile_up_and_then_gets_the_latest(playing, latecomer):
    playing.console.do("assign", seat=latecomer.parts["you"]["id"], role=GATES)
    latecomer.until(lambda parts: parts["desk"])
    for number in range(6):
        times_heard(playing.gates, "")
        assert playing.gates.act(radio(f"Call {number}"))["done"]
    times_heard(playing.gates, "")
    latecomer.send("ping", "behind the screens")
    waiting = 0
    while "behind the screens" not in latecomer.socket.recv(PATIENCE):
        waiting += 1
    assert waiting == 2
    latecomer.socket.send("seen")
    latecomer.socket.send("seen")
    assert "Call 5" in latecomer.hear(PATIENCE)


def test_a_game_whose_process_dies_is_reported_and_resumed(host, playing):
    console, gates = playing.console, playing.gates
    assert gates.act(radio("Before the crash"), "k2")["done"]
    (worker,) = (
        one for one in psutil.Process(os.getpid()).children() if one.pid == host.classroom.games[0].child.pid
    )
    worker.kill()
    assert (
        "ended unexpectedly"
        in console.until(lambda parts: parts["games"][0]["failure"])["games"][0]["failure"]
    )
    gates.until(lambda parts: parts["you"]["game"]["state"] == "stopped")
    console.do("revive")
    gates.until(lambda parts: parts["you"]["game"]["state"] == "playing")
    assert gates.act(radio("Before the crash"), "k2")["done"]
    assert times_heard(gates, "Before the crash") == 1
    kept = [one for one in Gradebook(host.folder).attempts() if one.trainee == "gates"]
    assert [(one.role, one.verdict) for one in kept] == [(GATES, "Incomplete")]
