import shutil

import pytest
from exercises import tables
from teams import COMMANDER, FAR_END, GATES, PLATFORM, TEAM, act, line_with, order, play, read, who_read

from game.commands.parsing import parse_command
from game.records.recording.reading import open_recording
from game.records.recording.rerunning import live_incidents, take_over
from game.simulation.simulation import Simulation
from game.support.errors import InputError
from game.team import CONTROLLER, INSTRUCTOR, TeamGame
from game.team.team_log import entries_in

INJECTS = tables(
    "inject",
    'name = "early"; at = 2; say = "Early"',
    'after = "early"; wait = 1; say = "Follows"',
    'at = 100; say = "Late"; do = "surge"; target = "Street"; people = 20; over = 10',
    'at = 2; say = "Unwanted"',
    'name = "marker"; at = 90',
)


def state(game):
    return game.time, game.simulation.summary()["state_hash"], game.injects()


def logs(game):
    return {
        role: sorted((x["time_s"], x["from"], x["author"], x["text"]) for x in game.log(role))
        for role in TEAM
    }


def busy(game):
    """Some of everything, on and between the ticks at which blocks end."""
    act(game, INSTRUCTOR, "a", act="inject", number=1, action="hold")
    play(game, 2)
    order(game, PLATFORM, "b", do="walk", who="Dispatcher", x=100, y=8)
    play(game, 3.35)
    act(game, INSTRUCTOR, "c", act="inject", number=3, action="fire")
    order(game, GATES, "d", do="entrance", mode="meter", rate=30)
    play(game, 12)
    act(game, GATES, "e", act="radio", text="Twelve")
    order(game, GATES, "f", do="gates", mode="hold")
    play(game, 13.15)
    act(game, INSTRUCTOR, "g", act="say", sender="Police", text="Hello")
    order(game, INSTRUCTOR, "h", do="collapse", **FAR_END)


def as_if_killed(game, folder):
    """A copy of its files as they are, with the last write to each cut short."""
    game._course.recorder._waiting.put(lambda: b"")
    while not game._course.recorder._waiting.empty():
        pass
    shutil.copytree(game.recording_path.parent, folder, ignore=shutil.ignore_patterns(".*"))
    with (folder / "team.jsonl").open("ab") as file:
        file.write(b'{"kind":"radio","ti')
    recording = folder / game.recording_path.name
    recording.write_bytes(recording.read_bytes()[:-7])
    return folder


def test_the_instructor_fires_holds_and_skips_injects(start):
    game = start(INJECTS)
    for number, action in (1, "hold"), (3, "fire"), (4, "skip"):
        act(game, INSTRUCTOR, act="inject", number=number, action=action)
    play(game, 5)
    assert [(i["number"], i["state"]) for i in game.injects()] == [
        (1, "held"), (2, "waiting"), (3, "fired"), (4, "skipped"),
    ]  # fmt: skip
    for number in 3, 5, 99:
        with pytest.raises(InputError, match="not one that you can fire"):
            act(game, INSTRUCTOR, act="inject", number=number, action="fire")
    act(game, INSTRUCTOR, act="inject", number=1, action="release")
    play(game, 7)
    assert [(x["time_s"], x["text"]) for x in game.log(CONTROLLER)] == [
        (0, "Late"),
        (5, "Early"),
        (6, "Follows"),
    ]


def test_a_message_is_passed_on_word_for_word_and_an_empty_seats_goes_to_the_controller(start):
    game = start(tables("inject", 'sender = "Police"; say = "Coaches <b>"'), {**TEAM, PLATFORM: []})
    play(game, 1)
    act(game, COMMANDER, act="radio", to=GATES, pass_on=line_with(game, COMMANDER, "Coaches")["id"])
    assert who_read(game, "Coaches") >= {COMMANDER, GATES} and read(game, CONTROLLER) == []
    act(game, GATES, act="radio", to=PLATFORM, pass_on=line_with(game, GATES, "Coaches")["id"])
    act(game, GATES, act="radio", phrase="crush", place="hall")
    assert read(game, CONTROLLER) == ["From Police: Coaches <b>", "Dangerous crowding at Hall."]
    assert [line["id"] for line in game.log(CONTROLLER, since=1)] == [1]


def test_bad_actions_are_refused_in_words_and_leave_no_trace(start):
    game = start()
    for action, words in [
        ({}, '"act" cannot be'),
        ({"act": "radio"}, "Type a message"),
        ({"act": "radio", "text": " \n\0"}, "Type a message"),
        ({"act": "radio", "text": "x" * 501}, "at most 500"),
        ({"act": "radio", "text": ["x"]}, '"text" cannot be'),
        ({"act": "radio", "text": "x", "to": "Cook"}, "no role called"),
        ({"act": "radio", "phrase": "fire"}, "Say where"),
        ({"act": "radio", "pass_on": 0}, "not a message that you can pass on"),
        ({"act": "decision", "text": "Close", "reason": ""}, "what you decided and why"),
        ({"act": "report", "type": "fire", "place": "Mars"}, "No place is named"),
        ({"act": "report", "type": "fire", "hazards": ["lava"]}, '"hazards" cannot be'),
        ({"act": "order", "command": 3}, '"command" cannot be'),
        ({"act": "order", "command": {"do": "walk", "who": "Gate lead", "x": 18.5, "y": 5}}, "in a wall"),
    ]:
        with pytest.raises(InputError, match=words):
            game.act(GATES, "G", action, "same key")
    assert game.log(INSTRUCTOR) == []
    assert game.act(GATES, "G\ud800", {"act": "radio", "text": "a\x1b\tb"}, "same key")["text"] == "a b"


def test_a_killed_game_resumes_where_it_was_with_no_order_lost_or_doubled(start, tmp_path):
    game = start(INJECTS)
    busy(game)
    with TeamGame.resume(as_if_killed(game, tmp_path / "killed")) as resumed:
        assert (state(resumed), logs(resumed), resumed.taken) == (state(game), logs(game), TEAM)
        assert order(resumed, GATES, "f", do="gates", mode="open")["repeated"]
        for each in game, resumed:
            play(each, 20)
        assert (state(resumed), logs(resumed)) == (state(game), logs(game))
        with pytest.raises(InputError, match="another Wayout is writing"):
            TeamGame.resume(tmp_path / "killed")
    assert [path.name for path in (tmp_path / "killed").glob("*.wayout")] == ["game-2.wayout"]
    recording = open_recording(resumed.recording_path)
    assert [entry.key for entry in entries_in(recording) if entry.key] == list("abcdefgh")
    with take_over(recording, 20) as again:
        assert again.summary()["state_hash"] == state(game)[1]
    assert "walk" not in {given.command.do for given in live_incidents(recording.history.journal.orders)}


@pytest.mark.parametrize("moment", [0, 12, 12.55])
def test_going_back_undoes_the_world_and_the_logs_but_not_the_notes(start, tmp_path, moment):
    game, straight = start(INJECTS), start(INJECTS)
    busy(game)
    act(game, INSTRUCTOR, act="note", text="Too slow", about=GATES)
    play(game, 15)
    revision, first = game.revision, game.recording_path
    game.go_back(moment)

    step, straight.step = straight.step, lambda: step() if straight.time < moment else 1 / 0
    straight_act = straight.act
    straight.act = lambda *asked: straight_act(*asked) if straight.time < moment else 1 / 0
    with pytest.raises(ZeroDivisionError):
        busy(straight)
    assert (state(game), logs(game)) == (state(straight), logs(straight)) and game.revision != revision
    assert game.taken == TEAM and "Too slow" in read(game, INSTRUCTOR)
    assert act(game, GATES, "e", act="radio", text="Twelve")["repeated"]  # a late retry brings nothing back
    assert open_recording(first).duration == 15

    order(game, CONTROLLER, do="close", target="Inner door")
    with TeamGame.resume(as_if_killed(game, tmp_path / "killed")) as resumed:
        assert (state(resumed), logs(resumed)) == (state(game), logs(game))
        assert resumed.result()["counts"]["goings_back"] == 1


def test_going_back_from_the_debrief_is_not_taken_for_a_host_that_stopped(start, tmp_path):
    game = start()
    play(game, 2)
    game.finish()
    with TeamGame.resume(game.recording_path.parent) as reopened:
        reopened.go_back(1)
        assert reopened.result()["counts"] == {
            "pauses": 0,
            "goings_back": 1,
            "resumes": 0,
            "interventions": 0,
        }
    with TeamGame.resume(game.recording_path.parent) as resumed:
        assert resumed.result()["counts"]["resumes"] == 1


def test_a_folder_that_holds_no_game_or_a_damaged_one_is_refused(start, tmp_path):
    game = start()
    folder = game.recording_path.parent
    game.close()
    with pytest.raises(InputError, match="holds a game already"):
        TeamGame.start(game.simulation.scenario, 1, folder)
    with pytest.raises(InputError, match="cannot be opened"):
        TeamGame.resume(tmp_path)
    heading, *lines = (folder / "team.jsonl").read_text().splitlines(keepends=True)
    for text, words in (
        (['{"format":2}\n', *lines], "Upgrade"),
        ([heading, "?\n", *lines], "line 2 is damaged"),
    ):
        (folder / "team.jsonl").write_text("".join(text))
        with pytest.raises(InputError, match=words):
            TeamGame.resume(folder)
        assert (folder / "team.jsonl").read_text() == "".join(text)


def test_the_result_gives_each_trainees_part(start):
    game = start(INJECTS)
    busy(game)
    act(game, INSTRUCTOR, act="note", about=GATES, mark="good")
    game.set_taken({CONTROLLER: ["G"], GATES: ["C"]})
    result = game.result()
    seats = {seat["trainee"]: seat for seat in result["seats"]}
    assert (list(seats["G"]["roles"]), seats["G"]["orders"], seats["G"]["radio"]) == (
        [GATES, CONTROLLER],
        2,
        1,
    )
    assert [note["trainees"] for note in result["notes"] if note["role"]] == [["G"]]
    assert seats["P"]["orders"] == 0
    assert (result["summary"]["passed"], result["counts"]["interventions"]) == (None, 4)


def test_a_team_that_gives_a_single_players_orders_gets_their_run(start):
    game = start(INJECTS + tables("role", 'name = "Steward"; stands = "Rover"'))
    with Simulation(game.simulation.scenario, 1, threads=1) as alone:
        for time, role, command in [
            (1, GATES, {"do": "gates", "mode": "hold"}),
            (2.05, CONTROLLER, {"do": "staff", "who": "Rover", "task": "calm", "target": "Hall"}),
            (4, COMMANDER, {"do": "alarm"}),
        ]:
            play(game, time)
            order(game, role, **command)
            act(game, role, act="report", type="none")
            alone.run(time)
            alone.apply(parse_command(command), "trainee")
        play(game, 15)
        assert game.result()["summary"] == alone.run(15)
