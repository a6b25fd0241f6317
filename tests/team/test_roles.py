import json
import math
import random
from itertools import pairwise

import numpy as np
import pytest
from exercises import tables
from teams import (
    COMMANDER,
    FAR_END,
    GATES,
    IN_THE_HALL,
    NOWHERE_SEEN,
    ON_CAMERA,
    PLATFORM,
    TEAM,
    act,
    load,
    order,
    play,
    read,
    who_read,
)  # fmt: skip

from game.commands.parsing import parse_command
from game.commands.table import COMMANDS, RECORDED
from game.components.people import Emotion, Health, Identity, Position
from game.engine.world import single
from game.scenario.exercise import Timing
from game.scenario.loading import load_scenario
from game.simulation.observation.observer import observe
from game.simulation.observation.roles import TRAINEE
from game.studies.design.fingerprints import digest, fingerprint
from game.support.errors import InputError
from game.team import CONTROLLER, INSTRUCTOR, roles_of
from game.team.roster import Roster

ORDERS = [
    ({"do": "gates", "mode": "hold"}, {GATES}),
    ({"do": "entrance", "target": "street", "mode": "exit_only"}, {GATES}),
    ({"do": "close", "target": "Street"}, {GATES}),
    ({"do": "close", "target": "Inner door"}, {CONTROLLER}),
    ({"do": "train", "order": "run_through"}, {PLATFORM}),
    ({"do": "staff", "who": "Doorman", "task": "calm"}, {GATES}),
    ({"do": "staff", "who": "Rover", "task": "calm"}, {CONTROLLER}),
    ({"do": "report", "who": "Dispatcher"}, {PLATFORM}),
    ({"do": "walk", "who": "Dispatcher", **FAR_END}, {PLATFORM}),
    ({"do": "walk", "who": "Doorman", **IN_THE_HALL}, set()),
    ({"do": "walk", "who": "Rover", **IN_THE_HALL}, set()),
    ({"do": "clear_barrier"}, {GATES, PLATFORM}),
    ({"do": "announce", "message": "calm"}, {CONTROLLER}),
    ({"do": "silence"}, {CONTROLLER, COMMANDER}),
    ({"do": "alarm"}, {COMMANDER}),
    ({"do": "call", "service": "police"}, {COMMANDER}),
    ({"do": "train", "order": "cancel"}, set()),
    ({"do": "fire", **FAR_END}, set()),
    ({"do": "say", "sender": "Police", "text": "Go"}, set()),
    ({"do": "inject", "number": 1, "action": "skip"}, set()),
]


def is_allowed(game, role, command):
    try:
        order(game, role, **command)
    except InputError:
        return False
    return True


def test_each_role_gives_only_its_own_orders(start):
    game = start()
    for command, givers in ORDERS:
        assert {role for role in TEAM if is_allowed(game, role, command)} == givers, command
    assert game.overview()["orders"] == sum(len(givers) for c, givers in ORDERS if c["do"] != "walk")


def test_roles_that_nobody_takes_fall_to_the_controller(start):
    game = start(taken={PLATFORM: ["P"], GATES: []})
    assert game.desk(CONTROLLER)["role"]["also"] == [GATES, COMMANDER]
    for command, givers in ORDERS:
        expected = bool(givers - {PLATFORM}) and command["do"] != "walk"
        assert is_allowed(game, CONTROLLER, command) == expected, command
    with pytest.raises(InputError, match="Nobody has taken"):
        order(game, GATES, do="gates", mode="hold")


def test_a_huge_name_in_an_order_is_not_read_back(start):
    with pytest.raises(InputError, match="1,000 letters at most") as refusal:
        order(start(), CONTROLLER, do="close", target="9" * 5000)
    assert len(str(refusal.value)) < 200


def test_a_controller_alone_knows_what_a_single_player_does(start):
    game = start(tables("inject", 'say = "Hello"; sender = "Police"; recipient = "platform supervisor"'), {})
    order(game, INSTRUCTOR, do="item", **FAR_END)
    play(game, 3)
    own, single_players = game.observation(CONTROLLER), observe(game.simulation.world, TRAINEE)
    assert np.array_equal(own.cells, single_players.cells) and own.equipment is None
    assert own.events == single_players.events and len(own.events.messages) == 2
    assert (own.staff, own.counts, own.items) == (
        single_players.staff,
        single_players.counts,
        single_players.items,
    )


def test_only_the_instructor_has_the_console_and_an_observer_has_nothing(start):
    game = start(tables("inject", 'at = 50; say = "Late"'))
    console = [
        {"act": "inject", "number": 1, "action": "fire"},
        {"act": "say", "sender": "Police", "text": "Go"},
        {"act": "note", "text": "Well done"},
    ]
    for role in TEAM:
        for action in console + [{"act": "radio", "text": "Hello"}] * (role == "Observer"):
            with pytest.raises(InputError, match=r"instructor|observer"):
                act(game, role, **action)
    assert read(game, INSTRUCTOR) == []


def test_reports_reach_whoever_the_sender_answers_to(start):
    game = start(
        tables(
            "inject",
            'sender = "Police"; say = "From the police"',
            'sender = "Line controller"; say = "From the line"',
            'sender = "Doorman"; say = "From the door"',
            'sender = "Police"; say = "For the platform"; recipient = "Platform supervisor"',
            'say = "For everybody"; recipient = "all"',
            'name = "q"; sender = "Rover"; say = "Hold?"; proposes = { do = "gates", mode = "hold" }',
        )
    )
    for spot in FAR_END, {"x": 40, "y": 5}:
        order(game, INSTRUCTOR, do="item", **spot)
    play(game, 3)
    assert [who_read(game, words) for words in ("the police", "the line", "the door", "For the pl")] == [
        {COMMANDER}, {CONTROLLER}, {GATES}, {PLATFORM},
    ]  # fmt: skip
    assert who_read(game, "everybody") == set(TEAM) - {"Observer"}
    assert (who_read(game, "bag: Far end"), who_read(game, "bag: Whole")) == ({PLATFORM}, {CONTROLLER})
    assert [role for role in TEAM if game.view(role)["questions"]] == [GATES]
    answer = {"do": "answer", "reply": "yes", "question": "q"}
    assert [role for role in TEAM if is_allowed(game, role, answer)] == [GATES]
    assert who_read(game, "held, so that") == {GATES}


def test_a_supervisor_walks_at_a_walking_pace_and_the_view_goes_along(start):
    game = start()
    order(game, INSTRUCTOR, do="item", **NOWHERE_SEEN)
    order(game, PLATFORM, do="walk", who="Dispatcher", x=90, y=5)
    track = []
    for second in range(1, 30):
        play(game, second)
        track.append((game.view(PLATFORM)["you"]["at"], bool(game.observation(PLATFORM).items)))
    steps = [math.dist(a[0], b[0]) for a, b in pairwise(track)]
    assert 0.8 < max(steps) < 2.2 and math.dist(track[-1][0], (90, 5)) < 1.5
    assert all(seen == (at[0] < 100) for at, seen in track if abs(at[0] - 100) > 1.5)
    assert game.overview()["orders"] == 0  # a walk is no decision, and starts no clock


def test_a_supervisor_sees_over_the_gates_but_not_through_a_wall(start):
    game = start()
    for x, y in (14, 11), (22, 4):
        order(game, INSTRUCTOR, do="item", x=x, y=y)
    assert [item.x for item in game.observation(GATES).items] == [14]


def all_that_it_is_given(game, role):
    seen = game.observation(role)
    with game.simulation.world:
        ids, position = single(Identity).id[seen.people], single(Position)
        people = sorted(zip(ids.tolist(), position.x[seen.people].tolist(), strict=True))
    known = seen.fires, seen.items, seen.scares, seen.staff, seen.events, seen.queues, seen.counts
    plain = json.dumps([game.desk(role), game.view(role), game.log(role)], allow_nan=False)
    return plain, people, known, seen.equipment, seen.cells.tolist()


# What can be done, by whom, and who may notice at once.
DEEDS = [
    (INSTRUCTOR, {"do": "fire", **NOWHERE_SEEN}, set()),
    (INSTRUCTOR, {"do": "scare", **IN_THE_HALL}, set()),
    (INSTRUCTOR, {"do": "surge", "target": "Street", "people": 500}, set()),
    (INSTRUCTOR, {"do": "item", "suspicious": True, **IN_THE_HALL}, {GATES}),
    (INSTRUCTOR, {"do": "fire", **ON_CAMERA}, {CONTROLLER}),
    (INSTRUCTOR, {"do": "fire", **FAR_END}, {PLATFORM}),
    (INSTRUCTOR, {"do": "close", "target": "Street"}, {GATES}),
    (INSTRUCTOR, {"act": "note", "text": "Slow", "about": GATES, "mark": "poor"}, set()),
    (INSTRUCTOR, {"act": "inject", "number": 1, "action": "hold"}, set()),
    (INSTRUCTOR, {"act": "say", "sender": "Police", "text": "Psst", "cue": True}, {COMMANDER}),
    (GATES, {"do": "gates", "mode": "open"}, {GATES}),
    (GATES, {"do": "staff", "who": "Doorman", "task": "calm"}, {GATES}),
    (PLATFORM, {"do": "walk", "who": "Dispatcher", **ON_CAMERA}, {PLATFORM}),
    (PLATFORM, {"do": "train", "order": "run_through"}, {PLATFORM}),
    (GATES, {"do": "barrier", "x": 6, "y": 4, "to_x": 6, "to_y": 6}, {GATES}),
    (INSTRUCTOR, {"do": "barrier", "x": 114, "y": 7, "to_x": 114, "to_y": 9}, {PLATFORM}),
    (PLATFORM, {"act": "radio", "to": COMMANDER, "text": "Between us"}, {PLATFORM, COMMANDER}),
    (PLATFORM, {"act": "radio", "to": INSTRUCTOR, "text": "Line control?"}, {PLATFORM}),
    (GATES, {"act": "report", "to": CONTROLLER, "type": "none"}, {GATES, CONTROLLER}),
    (COMMANDER, {"act": "decision", "text": "Wait", "reason": "Too soon"}, {COMMANDER}),
    (COMMANDER, {"do": "cordon", "radius": 5, **NOWHERE_SEEN}, {COMMANDER}),
    (CONTROLLER, {"do": "announce", "message": "calm", "zone": "Hall"}, {CONTROLLER, COMMANDER, GATES}),
]
LAST_DEEDS = [
    (INSTRUCTOR, {"do": "fail", "what": "loudspeakers"}, {CONTROLLER}),
    (CONTROLLER, {"do": "announce"}, {CONTROLLER}),
]


@pytest.mark.parametrize("seed", range(2))
def test_what_a_role_cannot_know_changes_nothing_that_it_is_given(start, seed):
    game, roles = start(tables("inject", 'at = 50; say = "Late"')), sorted(set(TEAM) - {"Observer"})
    play(game, 2 + 3 * seed)
    before = {role: all_that_it_is_given(game, role) for role in roles}
    for doer, deed, noticing in random.Random(seed).sample(DEEDS, len(DEEDS)) + LAST_DEEDS:
        with game.simulation.world:  # which no role can see, even in those whom it sees
            single(Health).level[:] -= 0.001
            single(Emotion).desire_to_leave[:] += 0.001
        act(game, doer, **deed) if "act" in deed else order(game, doer, **deed)
        after = {role: all_that_it_is_given(game, role) for role in roles}
        assert {role for role in roles if after[role] != before[role]} == noticing, deed
        before = after


def test_only_those_who_heard_know_that_a_bag_in_sight_is_suspicious(start):
    game = start('[[role]]\nname = "Operator"\ncameras = ["Middle"]', {**TEAM, "Operator": ["X"]})
    order(game, INSTRUCTOR, do="item", suspicious=True, x=47, y=9)
    order(game, CONTROLLER, do="staff", who="Rover", task="check", x=47, y=9)
    play(game, 36)
    assert [[item.suspicious for item in game.observation(r).items] for r in (CONTROLLER, "Operator")] == [
        [True], [False],
    ]  # fmt: skip


def test_an_exercises_own_role_takes_what_it_names_from_the_others(start):
    own = 'name = "Door steward"; stands = "Doorman"; places = ["Street"]; briefing = "Smile."'
    game = start(
        tables("role", own, 'name = "Announcer"; orders = ["announce"]'), {**TEAM, "Door steward": ["D"]}
    )
    entrance, announce = {"do": "entrance", "mode": "closed"}, {"do": "announce"}
    assert [r for r in (*TEAM, "Door steward") if is_allowed(game, r, entrance)] == ["Door steward"]
    assert [r for r in TEAM if "Smile." in json.dumps(game.desk(r))] == []
    assert game.desk("door steward")["role"]["briefing"] == "Smile." and is_allowed(
        game, CONTROLLER, announce
    )
    game.set_taken({"Announcer": ["A"]})
    assert [r for r in (CONTROLLER, "Announcer") if is_allowed(game, r, announce)] == ["Announcer"]
    assert game.desk(CONTROLLER)["role"]["briefing"] == "Smile."


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (tables("role", 'name = "Controller"'), "no role can be named"),
        (tables("role", 'name = "A"; stands = "Doormen"'), 'Did you mean "Doorman"'),
        (tables("role", 'name = "A"; kind = "gateline supervisor"'), 'needs "stands"'),
        (tables("role", 'name = "A"; orders = ["fire"]'), '"orders" cannot be "fire"'),
        (tables("role", 'name = "A"', 'name = "a"'), "two roles are named"),
        (
            tables("role", 'name = "A"; stands = "Rover"', 'name = "B"; stands = "rover"'),
            "own member of staff",
        ),
        (tables("inject", 'say = "Hi"; recipient = "Comander"'), "no such role"),
        (tables("inject", 'do = "alarm"; recipient = "all"'), '"recipient" goes with "say"'),
    ],
)
def test_a_slip_in_a_role_is_named(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        load(tmp_path, text)


def test_roles_and_recipients_do_not_make_a_stored_study_look_changed(tmp_path):
    plain = tables("draw", 'name = "t"; between = [1, 2]') + tables("inject", 'say = "Hello"')
    without = fingerprint(load(tmp_path, plain))
    assert fingerprint(load(tmp_path, plain + tables("role", 'name = "A"'))) == without
    assert digest(Timing(recipient="all")) == digest(Timing()) == "107b3fb2da82e9eb2c3f8302"


def filled_in(form, command):
    for field in form["fields"]:
        goes = all(command.get(key) in values for key, values in field["only_with"].items())
        if field["required"] and goes and field["key"] not in command:
            spot = {"point": {"x": 6, "y": 5}, "line": {"x": 6, "y": 4, "to_x": 6, "to_y": 6}}.get(
                field["kind"]
            )
            value = field["choices"][0]["value"] if field["choices"] else (field["min"] or 0) + 10
            command = command | (spot or {field["key"]: value})
    return command


def test_every_form_and_button_that_a_role_is_offered_is_accepted(start):
    game, offered = start(), set()
    for role in (*TEAM, INSTRUCTOR):
        desk = game.desk(role)
        forms = {form["do"]: form for form in desk["orders"]}
        buttons = [button["command"] for thing in desk["things"] for button in thing["orders"]]
        for command in [*({"do": verb} for verb in forms), *buttons]:
            if command["do"] not in ("platform_change", "late_call"):  # which need another kind of station
                order(game, role, **filled_in(forms[command["do"]], command))
        offered |= forms.keys()
    assert set(RECORDED) - offered == {"answer", "say", "inject", "escalator", "lift", "detector", "fall"}


def test_every_command_says_who_gives_it_and_how_it_is_asked_for():
    for verb, kind in RECORDED.items():
        assert kind.title and {*kind.asks, *filter(None, [kind.subject])} <= set(kind.model_fields), verb
        assert bool(kind.given_by) == bool(kind.page), verb
        for key, asked in kind.asks.items():
            allowed = kind.model_json_schema()["properties"][key].get("enum", asked.choices)
            assert not asked.choices or set(asked.choices) == set(allowed), verb
    with pytest.raises(InputError, match='"do" cannot be "walk"'):
        parse_command({"do": "walk"})


@pytest.mark.parametrize("name", ["match-day", "kiosk-fire", "platform-change", "airport-evacuation"])
def test_a_bundled_exercises_plan_is_shared_among_a_full_team(name):
    scenario = load_scenario(name)
    roster = Roster(scenario)
    roles = [roster.role(role, roster.posts) for role in roster.posts]
    commands = [step.command for step in scenario.exercise.plan if step.command.do != "answer"]
    givers = [[role.name for role in roles if roster.may_give(role, command)] for command in commands]
    assert all(givers) and len({first for first, *_ in givers}) >= 2
    assert sum(role["can_walk"] for role in roles_of(scenario)) >= 2 and set(COMMANDS) < set(RECORDED)
