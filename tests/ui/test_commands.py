"""Every command, by mouse and by key, on a station that has one of everything."""

import re
from dataclasses import replace

import numpy as np
import pygame
import pytest
from stations import halt

from game.commands.alarms import language_bits
from game.commands.barriers import PutUpBarrier
from game.commands.table import COMMANDS
from game.components.people import Identity, Passage, Position
from game.components.records import Journal
from game.components.service import Barrier, Entrance
from game.components.station import Broadcast, Door
from game.engine.world import single
from game.level.sketch import Sketch
from game.live.shut_exits import ShutExits
from game.ui.kit.buttons import Button

ODD = "<b>&%{x}"
HALL, STREET, FOYER, GUARD = (f"{name} {ODD}" for name in ("Hall", "Street", "Foyer", "Guard"))
SPOT, OTHER = (9.0, 11.0), (9.0, 7.0)

# The buttons and places to click; the keys to press and places to point at; and what is then ordered.
WAYS = [
    (["Alarm", "Sound it everywhere"], "w 1", {"do": "alarm", "zone": None}),
    (["Alarm", "Sound it in one", "Foyer"], "w 2 1", {"do": "alarm", "zone": FOYER}),
    (["Silence one", "Foyer"], "4 1", {"do": "silence", "zone": FOYER}),
    (["Silence everything"], "3", {"do": "silence", "zone": None}),
    (
        ["Announce", "Where", "Foyer", "Leave by", "Street", "Languages", "Arabic", "Done", "Announce it"],
        "p 3 2 4 2 5 down down down down return escape 6",
        {"do": "announce", "zone": FOYER, "exit": STREET, "languages": ("english", "arab")},
    ),
    (["Please stay calm", "Announce it"], "2 6", {"do": "announce", "message": "calm", "exit": None}),
    (["Gates", "Hold"], "g 2", {"do": "gates", "mode": "hold", "target": "pygame-gui.OK"}),
    (["Entrances", "Rate", "20 a", "Meter"], "e 5 2 4", {"do": "entrance", "rate": 20, "target": STREET}),
    (["Doors", "Change", "Side door", "Open"], "d 1", {"do": "open", "target": "Side door"}),
    (["Shut"], "2", {"do": "close", "target": "Side door"}),
    (["Stairs", "Down", "Reverse"], "u u 3", {"do": "escalator", "run": "reverse"}),
    (["Close it"], "4", {"do": "close", "target": f"Down {ODD}"}),
    (["Open it again"], "4", {"do": "open", "target": f"Down {ODD}"}),
    (["Lifts", "Stop"], "k 2", {"do": "lift", "run": "stop"}),
    (["Trains", "Hold for", "120", "Hold the train"], "t 4 3 3", {"do": "train", "by": 120}),
    (["Run through"], "2", {"do": "train", "order": "run_through"}),
    (["Staff", "Hold a cordon", SPOT], ["s", SPOT, "4"], {"do": "staff", "task": "cordon", "floor": HALL}),
    (
        ["Direct", SPOT, "Choose from", "Street"],
        [SPOT, "3", "1", "1"],
        {"do": "staff", "task": "direct", "exit": STREET, "who": GUARD},
    ),
    (["Barriers", "Draw", SPOT, OTHER], ["b", "1", SPOT, "return", OTHER, "return"], {"do": "barrier"}),
    ([..., "Take them all"], [..., "3"], {"do": "clear_barrier", "x": None}),
    (["Staff", "Ask for a report"], "s 9", {"do": "report", "who": GUARD}),
    (["Response", "Call: police"], "y 1", {"do": "call", "service": "police"}),
    (["Radius", "3 m", "Tape off", SPOT], ["5", "1", SPOT, "4"], {"do": "cordon", "radius": 3}),
    ([..., "Lift all"], [..., "6"], {"do": "clear_cordon"}),
]  # fmt: skip
INCIDENTS = [
    (
        ["Incidents", "It grows", "Slowly", "Start a fire", SPOT],
        ["i", "2", "1", SPOT, "1"],
        {"do": "fire", "growth": "slow"},
    ),
    (["False alarm", "Smoke"], "3 1", {"do": "detector"}),
    (["Size of", "100 people", "Surge", "Street"], "5 1 4 1", {"do": "surge", "people": 100}),
    (["Cancel the next", "P1"], "6 1", {"do": "train", "order": "cancel"}),
    (["Extra train", "P1"], "7 1", {"do": "train", "order": "extra"}),
    (["A suspicious bag", SPOT], [SPOT, "f2"], {"do": "item", "suspicious": True}),
    (["Somebody collapses", SPOT], [SPOT, "f3"], {"do": "collapse", "floor": HALL}),
    (["A scare", SPOT], [SPOT, "f4"], {"do": "scare"}),
    (["A fall", "Stairs"], "f5 2", {"do": "fall", "target": "Stairs"}),
    (["Cut or restore the power"], "f6", {"do": "fail", "what": "power"}),
    (["Cut or restore the power"], "f6", {"do": "restore", "what": "power"}),
]  # fmt: skip


@pytest.fixture
def player(sit_down, station):
    return sit_down(station)


def carry_out(player):
    player.play_until(lambda: not player.read(Journal)[0].pending)


def test_the_table_holds_every_command():
    tested_apart = {"answer", "platform_change", "late_call"}
    assert {wanted["do"] for *_, wanted in WAYS + INCIDENTS} | tested_apart == set(COMMANDS)


@pytest.mark.parametrize("by_mouse", [True, False])
def test_every_command_is_given_acknowledged_and_logged(player, by_mouse):
    for number, (clicks, keys, wanted) in enumerate(WAYS + INCIDENTS, start=1):
        for step in clicks if by_mouse else keys.split() if isinstance(keys, str) else keys:
            if step is ...:
                carry_out(player)
            elif isinstance(step, str):
                (player.push if by_mouse else player.press)(step)
            else:
                (player.click if by_mouse else player.point_at)(*step)
        assert len(player.orders) == number, wanted
        order = player.orders[-1]
        assert wanted.items() <= order.command.model_dump().items()
        assert order.source == ("instructor" if number > len(WAYS) else "trainee")
        words = player.session.log.words_for(order.command)
        assert player.told(words) and words in player.shown("log") and " x " not in words


def test_a_train_is_moved_or_called_late_by_key(sit_down, tmp_path):
    sketch = halt(demand=20, called=40, timetable=300).line("platform", 50, 12, 20, 12, "P2", timetable=600)
    player = sit_down(sketch.save(tmp_path / "halt.tmx"))
    player.press("f10", "1", "f9", "1", "1")
    late, moved = (order.command for order in player.orders)
    assert (late.do, late.target, moved.do, moved.to) == ("late_call", "P1", "platform_change", "P2")


@pytest.mark.parametrize("by_mouse", [True, False])
def test_a_yes_to_a_question_gives_the_order(sit_down, exercise, by_mouse):
    question = '[[inject]]\nname = "q"\nsay = "Hold them?"\nproposes = { do = "gates", mode = "hold" }'
    player = sit_down(exercise(question))
    player.push("Begin")
    player.play_until(lambda: player.read(Journal)[0].questions)
    player.push("Yes") if by_mouse else player.press("y", mod=pygame.KMOD_CTRL)
    assert sorted(order.command.do for order in player.orders) == ["answer", "gates"]
    assert not player.read(Journal)[0].questions


def test_clicking_each_kind_of_thing_opens_its_page(player):
    places = {(1, 8): "entrances", (12, 8): "gates", (7, 15.1): "doors", (23, 11): "escalators"}
    for place, page in (places | {(17, 3): "lifts", (9, 4): "detectors", (4, 12): "staff"}).items():
        player.click(*place)
        assert player.session.page == page and player.shown("details").startswith(player.session.thing.name)
    player.click(30, 1.9, 0)
    assert "next in 01:00" in player.shown("details")


def test_an_order_counts_down_and_takes_effect_at_zero(player):
    player.press("e", "2")
    assert "in 15 s" in player.shown("log")
    player.simulation.run(9.5)
    assert "Exit only in 6 s" in player.shown("details")
    assert "in 6 s" in player.shown("log") and not player.read(Entrance)[0].exit_only
    player.simulation.run(15.1)
    assert "\nin " not in player.shown("log") and "Now exit only" in player.shown("details")


def test_a_metered_entrance_does_not_claim_to_let_people_in_during_an_evacuation(player):
    player.press("e", "4")
    player.simulation.run(15.1)
    assert "Now 40 a minute" in player.shown("details")
    player.press("a")
    player.simulation.run(17)
    assert "Now evacuating: nobody in" in player.shown("details")


def test_no_train_is_promised_in_a_drill(sit_down, station):
    player = sit_down(station, start="evacuate")
    player.press("t")
    assert "Now no trains in a drill" in player.shown("details")


def test_a_barrier_stands_where_it_was_dragged_and_the_map_stays_put(player):
    viewport = player.session.camera.viewport
    player.push("Barriers", "Draw")
    player.drag(player.pixel_of(*SPOT), player.pixel_of(*OTHER))
    carry_out(player)
    assert np.ravel(player.read(Barrier)[0].line) == pytest.approx([*SPOT, *OTHER], abs=0.05)
    assert player.session.camera.viewport == viewport
    player.click(9, 9)
    player.push("Take this one")
    carry_out(player)
    assert player.read(Barrier)[0].line is None


@pytest.mark.parametrize(
    "said", [{"exit": "Side", "explain": True}, {"message": "keep_away", "place": "Side"}]
)
def test_an_announcement_that_is_repeating_changes_language_and_nothing_else(player, said):
    player.simulation.send("announce", **said)
    player.frames()
    (before,) = player.read(Broadcast)
    player.press("l")
    assert player.read(Broadcast) == [replace(before, languages=language_bits(("all",)))]


def test_sending_people_to_a_shut_exit_is_warned_of_for_as_long_as_it_lasts(player):
    def banners():
        with player.world:
            return [words for words, _ in player.screen.banners()]

    player.push("Announce", "Leave by", "Side (shut)")
    assert "Side is shut off by Side door" in player.shown("details")
    player.push("Announce it")
    assert player.last_notice.tone == "warning" and len(banners()) == 1
    player.press("d", "1", "s")
    assert banners() == []
    player.point_at(*SPOT)
    player.press("3")
    player.click(7, 18.5)
    player.click(7, 18.5, button=3)
    assert banners() == [
        f"{who} sends people to Side, which is closed" for who in ("The announcement", f"Staff ({GUARD})")
    ]


def test_an_airport_speaks_of_flights(sit_down, tmp_path):
    sketch = (
        Sketch().box("walkable", 0, 40, 30, 48).box("exit", 0, 40, 1, 48).box("crowd", 4, 42, 8, 46, count=3)
    )
    for start in (8, 20):
        sketch.line("platform", start, 40, start + 6, 40, f"Gate {start}", vehicle="aircraft", timetable=60)
    player, words = sit_down(sketch.save(tmp_path / "apron.tmx")), ""
    for key in "qwpit2h":
        player.press(key)
        tips = [getattr(row, "tip", "") for panel in player.gui.panels for _, row in panel.placed()]
        words += player.shown() + " ".join(tips)
    assert "Suspend flights" in words and not re.findall(r"\w*train(?!ee)|platform", words.lower())


def test_a_door_on_another_floor_can_shut_an_exit_off(sit_down, tmp_path):
    sketch = Sketch(floors={"Low": 0, "High": 4}).box("walkable", 0, 0, 20, 8, floor="Low")
    sketch.box("door", 17, 0, 17.2, 8, "Lobby", floor="Low").box("exit", 0, 0, 1, 8, "Main", floor="Low")
    sketch.line("stairs", 20, 4, 26, 4, floor="Low", to="High", width=2.0)
    sketch.box("walkable", 26, 2, 30, 6, floor="High").box("exit", 29, 2, 30, 6, "Roof", floor="High")
    player = sit_down(sketch.box("crowd", 3, 3, 5, 5, floor="Low", count=1).save(tmp_path / "roof.tmx"))
    reasons = []
    for _ in range(2):
        with player.world:
            reasons.append([player.session.shut_exits.reason(index) for index in (0, 1)])
        player.simulation.send("close", target="Lobby")
    assert reasons == [[None, None], [None, "shut off by Lobby"]]


@pytest.mark.parametrize(
    ("barriers", "reasons"),
    [
        ({17: {}}, [None, "shut off by Barrier 1"]),
        ({17: {"towards": "west"}}, [None, "shut off by Barrier 1"]),
        ({17: {"towards": "east"}}, [None, None]),
        ({17: {"towards": "east", "rate": 20}}, [None, None]),
        ({17: {"towards": "west", "rate": 20}}, [None, None]),
        (
            {3: {"towards": "east"}, 15: {"towards": "east"}, 17: {"towards": "east"}},
            ["shut off by Barrier 1", None],
        ),
        ({15: {}, 17: {"towards": "east"}}, [None, "shut off by Barrier 1"]),
    ],
)
def test_only_a_barrier_that_people_cannot_pass_shuts_an_exit_off(simulate, barriers, reasons):
    sketch = Sketch().box("walkable", 0, 0, 20, 8).box("exit", 0, 0, 1, 8, "West")
    simulation = simulate(sketch.box("exit", 19, 0, 20, 8, "East").box("crowd", 8, 3, 9, 5, count=1))
    with simulation.world:
        for x, fields in barriers.items():
            PutUpBarrier(x=x, y=0, to_x=x, to_y=8, **fields).prepare(simulation.scenario.level)()
        exits = ShutExits(simulation.scenario.level)
        assert [exits.reason(index) for index in (0, 1)] == reasons


def test_opening_an_exit_behind_a_shut_door_opens_the_door_or_says_so(sit_down, tmp_path):
    sketch = Sketch().box("walkable", 0, 0, 20, 8).box("exit", 0, 0, 1, 8, "Main")
    sketch.box("door", 17, 0, 17.2, 8, "Fire door", open=False).box("exit", 19, 0, 20, 8, "Yard")
    player = sit_down(sketch.box("crowd", 3, 3, 5, 5, count=1).save(tmp_path / "yard.tmx"))
    player.push("Doors", "Yard", "Shut", "Open")
    assert player.told("Yard is still shut off by Fire door")
    player.push("Open Fire door")
    assert player.read(Door)[0].open


def test_a_line_of_the_log_leads_to_its_place(player):
    player.simulation.send("fire", x=33, y=12, floor="Below")
    player.click_pixel(player.where(lambda row: "go to the place" in getattr(row, "tip", "")).center)
    assert player.session.aimed_at == pytest.approx((33, 12, 0), abs=0.1)


def test_the_inspector_tells_of_the_journey_and_the_gate(player):
    def at_the_gate():
        return np.flatnonzero(player.read(Passage)[0].lane >= 0)

    player.press("g", "2")
    player.play_until(lambda: player.simulation.time > 10 and len(at_the_gate()))
    with player.world:
        row = at_the_gate()[0]
        place, person = (single(Position).x[row], single(Position).y[row]), single(Identity).id[row]
    player.click(*place)
    if player.session.thing:  # the gates win the first click
        player.click(*place)
    assert player.session.person == person
    assert f"On the way to the train at P1 {ODD}\nHeld up at pygame-gui.OK" in player.shown("details")


def test_a_tooltip_holds_a_name_as_it_was_typed(player):
    for name in (ODD, "pygame-gui.OK", "<a href='x'>&amp;"):
        player.gui.open(lambda name=name: [Button("Hover", print, tip=name)])
        player.post(
            pygame.MOUSEMOTION, pos=player.where(lambda row: getattr(row, "label", "") == "Hover").center
        )
        player.frames(2, 0.5)
        assert " ".join(player.gui.tooltip.lines) == name
        player.gui.close()


def test_a_pages_buttons_stay_put_as_one_steps_from_all_to_each(sit_down, tmp_path):
    sketch = Sketch(floors={"Below": -4.0, "Hall": 0.0})
    for floor in "Below", "Hall":
        sketch.box("walkable", 0, 0, 12, 6, floor=floor)
        sketch.box("entrance", 0, 0, 2, 6, f"{floor} street", floor=floor)
    player = sit_down(sketch.save(tmp_path / "two.tmx"))
    places = set()
    for floor in "several", "Below", "Hall":
        player.press("e")
        assert f"Floor {floor}\n" in player.shown()
        places.add(player.where(lambda row: getattr(row, "label", "").startswith("Meter")).topleft)
    assert len(places) == 1
