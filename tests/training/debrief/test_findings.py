"""Sentences are checked against runs whose figures are made up, and so known."""

from array import array
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scenes import scenario_of
from stations import halt

from game.commands.parsing import parse_command
from game.components.records import Journal, Message, Order
from game.components.station import Casualty
from game.records.recording.bookmarks import Bookmark
from game.scenario.exercise import Aim
from game.systems.outcomes.survey import empty_survey
from game.training.debrief import tables
from game.training.debrief.clearance import clearances
from game.training.debrief.coaching import key_points
from game.training.debrief.findings import find
from game.training.debrief.floor_maps import crowd_loads
from game.training.debrief.model import Run
from game.training.debrief.timeline import timeline
from game.training.points import whole
from game.training.score import Mark, Score


@pytest.fixture(scope="module")
def level():
    return scenario_of(
        halt(gates={})
        .box("zone", 20, 2, 50, 12, "Platform")
        .box("zone", 40, 2, 48, 12, "East end")
        .box("exit", 48, 10, 50, 12, "Back")
        .box("door", 47, 10, 47.2, 12, "Side door")
    ).level


@pytest.fixture
def run(level):
    def run(key="own", length=600, series=(), orders=(), casualties=(), inside=5, exits=(0, 0), **journal):
        """`series` has rows of a column, a first and a last second, and its value or values then."""
        survey = empty_survey(level)
        rows = np.zeros((length, len(survey.columns)), np.float32)
        rows[:, 0] = np.arange(length)
        for column, start, end, value in series:
            for name in {column, "in danger" if column.endswith("in danger") else column}:
                rows[start:end, survey.columns.index(name)] = value
        survey.rows = array("f", rows.flat)
        given = [
            Order(time, time + delay, "trainee", parse_command(fields)) for time, delay, fields in orders
        ]
        return Run(
            key=key, duration=length, ended=None, score=None, survey=survey,
            journal=Journal(given, **journal),
            casualties=casualties, exits=exits, boarded=0, inside=inside, last_out_at=None,
        )  # fmt: skip

    return run


def about(topic, level, *runs):
    (finding,) = (finding for finding in find(runs, level) if finding.topic == topic)
    return finding


def test_crowding_says_where_when_and_how_long(run, level):
    own = run(cue_at=95, series=[("zone 0 in danger", 190, 330, 30), ("zone 0 in danger", 200, 201, 84)])
    idle = run("nothing", series=[("zone 0 in danger", 100, 600, 60)])
    finding = about("Crowding: Platform", level, own, idle, run("reference"))
    assert finding.text == (
        "At least 10 people there stood at 4 people/m² or more from 03:10, 95 s after the first sign, "
        "until 05:30 "
        "(140 s). There were 84 at 03:20, and 71 person-minutes over the run."
    )
    assert finding.comparison == (
        "Doing nothing, the worst spell lasted 8 min 20 s up to the end, with up to 60 people (500 "
        "person-minutes "
        "over the run). Under the reference plan, nobody there did."
    )
    assert finding.tone == "better"


def test_nobody_is_said_only_of_nobody(run, level):
    own = run(cue_at=300, series=[("zone 0 in danger", 10, 20, 12), ("zone 0 in danger", 100, 140, 12)])
    finding = about(
        "Crowding: Platform", level, own, run("reference", series=[("zone 0 in danger", 5, 6, 1)])
    )
    assert "In the worst spell" in finding.text and "01:40, 3 min 20 s before the first sign" in finding.text
    assert "no more than 1 person there did" in finding.comparison and finding.tone == "neutral"


@pytest.mark.parametrize(("people", "tone"), [(45, "close"), (55, "close"), (30, "worse"), (80, "better")])
def test_a_small_difference_gets_no_verdict(run, level, people, tone):
    own, idle = (
        run(k, series=[("zone 0 in danger", 0, 100, n)]) for k, n in (("own", 50), ("nothing", people))
    )
    assert about("Crowding: Platform", level, own, idle).tone == tone


@pytest.mark.parametrize(("inner", "place"), [(45, "East end"), (20, "Platform")])
def test_the_smallest_zone_that_holds_the_crowding_names_it(run, level, inner, place):
    own = run(series=[("zone 1 in danger", 0, 100, inner), ("zone 0 in danger", 0, 100, 50)])
    assert [f.topic for f in find([own], level) if f.topic.startswith("Crowding")] == [f"Crowding: {place}"]


def test_harm_is_dated_from_the_first_hurt_and_counted_by_cause_and_place(run, level):
    hurt = tuple(
        Casualty(k, severity, cause, 400, 0, 0, level.floors[0].name, "Platform")
        for k, (severity, cause) in enumerate([("dead", "crush"), ("injured", "crush"), ("injured", "gas")])
    )
    runs = (
        run(casualties=hurt, cue_at=100, series=[("hurt", 130, 600, 1)]),
        run("nothing", casualties=hurt[2:]),
    )
    finding = about("Harm", level, *runs)
    assert finding.text.startswith(
        "3 people were hurt (1 dead, 2 injured). The first was hurt at 02:10, 30 s after"
    )
    assert "(2): crush, Platform" in finding.text and finding.tone == "worse"
    assert [(row.title, row.values) for row in tables.casualties(runs, level)] == [
        ("Crush: Platform", ("1 dead, 1 injured", "none")),
        ("Gas: Platform", ("1 injured", "1 injured")),
    ]


@pytest.mark.parametrize(("reopened", "shut"), [(50, False), (150, True)])
def test_exit_use_counts_from_the_call_and_owns_up_to_a_shut_exit(run, level, reopened, shut):
    street = [way_out.name for way_out in level.exits].index("Street")
    orders = [(10, 0, {"do": "close", "target": "back"}), (reopened, 0, {"do": "open", "target": "Back"})]
    exits = tuple(100 * (index == street) for index in range(2))
    own = run(evacuation_at=100, exits=exits, orders=orders, series=[(f"exit {street}", 50, 600, 30)])
    text = about("Exits", level, own).text
    assert text.startswith("Of the 70 ") and "Nobody used Back" in text and ("shut" in text) == shut


@pytest.mark.parametrize(
    ("length", "spells", "orders", "seconds", "verdict"),
    [
        (600, [(0, 340)], [], 240, "within"),
        (600, [(0, 341)], [], 241, "over"),
        (600, [(0, 600)], [], None, "over"),
        (600, [(0, 150), (400, 420)], [], 320, "over"),
        (300, [(0, 300)], [], None, "not known"),  # it ended with time still to go
        (600, [(0, 90)], [], None, "not known"),  # nobody was there
        (600, [(0, 600)], [(130, 0, {"do": "silence"})], None, "not known"),
    ],
)
def test_platform_clearance(run, level, length, spells, orders, seconds, verdict):
    own = run(
        length=length, evacuation_at=100, orders=orders, series=[("on platforms", *s, 9) for s in spells]
    )
    (found,) = clearances([own], level)
    assert (found.seconds, found.verdict) == (seconds, verdict)
    assert ("came onto them again" in found.text) == (len(spells) > 1)
    assert clearances([run()], level) == ()


def test_an_order_is_measured_from_when_it_took_effect(run, level):
    orders = [(100, 15, {"do": "entrance", "mode": "closed"}), (300, 0, {"do": "gates", "mode": "hold"})]
    orders += [(590, 45, {"do": "train", "order": "run_through"})]
    series = [("outside", 100, 600, np.arange(500)), ("in danger", 130, 140, 40)]
    idle = run("nothing", 200, [("outside", 0, 200, 2)])
    first, second, third, end = timeline([run(orders=orders, series=series, cue_at=80), idle], [], level)
    assert (first.since_cue, first.number, first.lines) == (
        "+20 s",
        1,
        ("All entrances: closed (from 01:55)",),
    )
    assert first.effects == (
        "From 01:55 to 02:55:",
        "Queue outside: 15 to 75 (doing nothing: 2)",
        "Most people at once at 4 people/m² or more: 0 to 40 (doing nothing: 0)",
    )
    assert "no clear change" in second.effects[0] and "doing nothing" not in second.effects[0]
    assert "too late" in third.lines[0] and "too soon" in third.effects[0] and end.kind == "end"


def topics(level, *runs):
    return [finding.topic for finding in find(runs, level)]


def test_places_are_named_and_orders_of_one_pause_are_all_first(run, level):
    barrier = {"do": "barrier", "x": 44, "y": 4, "to_x": 44, "to_y": 8}
    own = run(cue_at=5, orders=[(9, 0, {"do": "alarm"}), (9, 30, barrier), (10, 0, {"do": "silence"})])
    assert "(Alarm sounded everywhere; Barrier put up at East end)" in about("Response", level, own).text
    assert timeline([own], [], level)[0].lines[1] == "Barrier put up at East end (from 00:39)"
    assert parse_command({"do": "fire", "x": 19, "y": 6}).in_words(level).endswith("a spot near Platform")


def test_a_hold_that_was_never_lifted_is_told(run, level):
    hold, lift = (20, 0, {"do": "gates", "mode": "hold"}), {"do": "gates", "mode": "normal"}
    own = run(orders=[hold, (595, 15, lift)], series=[("outside", 0, 600, 70), ("held at gates", 0, 600, 5)])
    finding = about("Not reopened", level, own, run("reference"))
    assert "was still held (since 00:20). 75 people were waiting" in finding.text
    assert "no gate or entrance was barred" in finding.comparison
    by_name = lift | {"target": level.gatelines[0].name.upper()}
    assert "Not reopened" not in topics(level, run(orders=[hold, (400, 0, by_name)]))
    assert "Not reopened" not in topics(level, run(orders=[hold], fire_at=10))


@pytest.mark.parametrize(("target", "opens"), [("Side door", True), ("Back", False)])
def test_opening_what_an_incident_shut_is_told_where_the_order_is_obeyed(run, level, target, opens):
    own = run(orders=[(5, 0, {"do": "close", "target": target}), (48, 0, {"do": "open", "target": target})])
    assert "Reopened" not in topics(level, own)
    own.journal.orders[0] = replace(own.journal.orders[0], source="inject")
    assert ("Reopened" in topics(level, own)) == opens
    if opens:
        assert "out of use at 00:05, and ordered open at 00:48" in about("Reopened", level, own).text


def test_a_station_emptied_by_deaths_is_not_called_evacuated(run, level):
    dead = Casualty(1, "dead", "heat", 200.0, 1, 1, "", None)
    own = replace(run(fire_at=20, evacuation_at=25, inside=0, casualties=[dead]), last_out_at=60)
    assert "1 person died, and nobody was alive inside" in about("Evacuation", level, own).text


def test_nobody_hurt_is_not_passed_off_as_safe(run, level):
    own = run()
    assert about("Harm", level, own).text == "Nobody was hurt."
    own.survey.peak_density[0] = 11.4
    assert "3 falls. That does not make it safe" in about("Harm", level, replace(own, falls=3)).text


def test_a_fire_with_no_call_to_leave_says_when_the_last_got_out(run, level):
    idle = replace(run("nothing", fire_at=20, inside=0), last_out_at=346)
    assert "last person was out at 05:46" in about("Evacuation", level, run(fire_at=20), idle).comparison


def test_staff_who_leave_last_are_told_from_the_passengers(run, level):
    own = replace(run(evacuation_at=38, cleared_at=184, inside=0), last_out_at=229)
    assert "at 03:49 (staff; passengers by 03:04)." in about("Evacuation", level, own).text
    assert "staff" not in about("Evacuation", level, replace(own, last_out_at=183.5)).text


def test_the_load_map_leaves_out_bumps_on_open_floor(run):
    survey = run().survey
    survey.peak_load[:2], survey.peak_density[:2] = 2000, (1, 5)
    assert crowd_loads(survey)[:2].tolist() == [0, 2000]


def test_the_timeline_counts_the_radio_messages_that_it_has_no_room_for(run, level):
    messages = [Message(time, "Ann", f"Word {time}") for time in range(50)]
    *_, last, rest, _ = timeline([run(messages=messages)], [], level)
    assert (last.lines, rest.time_s) == (("Ann: Word 39",), 40)
    assert rest.lines[0].startswith("10 more radio messages")


def test_the_timeline_says_a_thing_once_and_hints_at_no_deaths(run, level):
    moments = timeline([replace(run(), ended="empty")], [Bookmark(10, "incident", "Cancelled")] * 2, level)
    assert [moment.lines for moment in moments] == [("Cancelled (2 times over)",), ("Everybody was out",)]


def test_short_of_full_marks_never_reads_as_full_marks():
    marks = (24.6, 25), (25, 25), (12.6, 15), (16.67, 16.67), (0, 0.4)
    assert [whole(*mark) for mark in marks] == ["24", "25", "13", "17", "0"]


@pytest.mark.parametrize(
    ("staff", "ending"), [(0, "10:00."), (2, "(2 of them staff)."), (5, "no passenger).")]
)
def test_staff_among_those_left_inside_are_told(run, level, staff, ending):
    own = replace(run(fire_at=10, evacuation_at=20), staff_inside=staff)
    assert about("Evacuation", level, own).text.endswith(ending)


def test_no_train_is_spoken_of_at_an_airport(run, level):
    own = run(series=[("carried on", 100, 600, 294)])
    airport = replace(level, platforms=tuple(replace(gate, vehicle="aircraft") for gate in level.platforms))
    assert "train" in about("Carried on", level, own).text
    assert "train" not in about("Carried on", airport, own).text


@pytest.mark.parametrize(
    ("measure", "zone", "column", "points", "text"),
    [
        ("crowding", None, "unseen in danger", 0, "Up to 600 people were packed"),  # and as many inside
        (
            "crowding",
            "East end",
            "in danger",
            100,
            "No more than a few people were ever packed dangerously tight in East end.",
        ),
        (
            "crowding",
            "East end",
            "zone 1 in danger",
            0,
            "Up to 300 people were packed dangerously tight in East end.",
        ),
        ("disruption", None, "inside", 0, "The cost in person-minutes was 1 needless call x 500."),
    ],
)
def test_a_key_point_tells_of_what_its_objective_measured(level, run, measure, zone, column, points, text):
    rating = "met" if points else "missed"
    mark = Mark("O", measure, 1, "person-minutes", 0, 9, points, 100, rating, "1 needless call x 500")
    played = replace(run(series=[(column, 10, 70, 300)]), score=Score(points, False, (mark,)))
    objective = SimpleNamespace(aim=Aim(title="O", measure=measure, limit=9, zone=zone))
    (point,) = key_points(played, level, SimpleNamespace(objectives=[objective]))
    assert point.text.startswith(text)
