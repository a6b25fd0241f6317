import numpy as np
import pytest
from minds import ALONE, logged
from scenes import scenario_of

from game import InputError
from game.components.people import Journey
from game.engine.world import single
from game.level.sketch import Sketch
from game.simulation.observation.observer import Observer
from game.simulation.observation.roles import TRAINEE
from game.systems.station import arrivals

FRONT, SIDE = "Front", "Side"


def station(*, side=False, street=20, **front):
    """A street runs up from the west to a hall 10 m long, whose far end is the way on."""
    sketch = Sketch().box("street", 0, 0, street, 8, "Lane").box("walkable", street, 0, street + 10, 8)
    sketch.box("wall", street, 0, street + 1, 1).box("entrance", street, 1, street + 1, 3, FRONT, **front)
    sketch.box("wall", street, 3, street + 1, 5.5 if side else 8)
    if side:
        sketch.box("entrance", street, 5.5, street + 1, 8, SIDE, share=0)
    return sketch.box("exit", street + 9, 0, street + 10, 8, "On", main=True)


def day(simulate, sketch, **parameters):
    return simulate(sketch, start="normal", **ALONE | parameters)


def door(summary, name=FRONT):
    return summary["entrances"][name]


def assert_all_counted(simulation):
    summary, people = simulation.summary(), simulation.people()
    counts = summary["people"]
    assert counts["total"] == counts["out"] + counts["inside"] + counts["dead"]
    assert summary["in_the_street"] == people.outside.sum() == len(people) - counts["inside"]
    return summary


def test_people_walk_up_the_street_and_are_counted_when_they_come_in(simulate):
    simulation = day(simulate, station())
    simulation.send("surge", target=FRONT, people=30, over=2)
    simulation.run(3)
    summary, people = assert_all_counted(simulation), simulation.people()
    assert summary["people"]["total"] == 0 and people.outside.all() and people.x.max() < 8
    come = summary["in_the_street"]
    assert door(summary)["queue"] < 3  # they are walking
    summary = simulation.run()
    assert summary["ended"] == "empty" and door(summary)["queue"] == 0
    assert (
        15 < come == door(summary)["entered"] == summary["exits"]["On"]["count"] == summary["people"]["total"]
    )


def test_those_who_leave_are_out_at_the_door_and_have_to_get_through_the_queue(simulate):
    def last_seen(queue):
        sketch = (
            station()
            .box("crowd", 24, 0, 28, 8, count=10, arriving=True, exit=FRONT)
            .box("zone", 24, 0, 28, 8, "Hall")
        )
        simulation = day(simulate, sketch, milling=0, alarm_noticing=1, patience=1e9)
        simulation.send("entrance", mode="exit_only")
        simulation.send("surge", target=FRONT, people=queue, over=10)
        simulation.run(30)
        simulation.send("alarm", zone="Hall")
        while (simulation.people().id < 10).any():
            simulation.step(20)
        summary = assert_all_counted(simulation)
        assert summary["exits"][FRONT]["count"] == 10 and door(summary)["entered"] == 0
        return simulation.time

    assert last_seen(150) > last_seen(1) + 5


@pytest.mark.parametrize(("order", "entered"), [({}, [7, 15, 22]), ({"batch": 15}, [0, 0, 15])])
def test_a_meter_lets_its_rate_in_singly_or_by_batches_and_opening_lets_the_surge_in(
    simulate, order, entered
):
    simulation = day(simulate, station())
    simulation.send("entrance", mode="closed")
    simulation.send("surge", target=FRONT, people=90, over=5)
    simulation.run(25)
    simulation.send("entrance", mode="meter", rate=30, **order)
    assert [door(simulation.run(25 + s))["entered"] for s in (14.5, 29.5, 44.5)] == pytest.approx(
        entered, abs=1
    )
    simulation.send("entrance", mode="open")
    assert door(simulation.run(85))["entered"] > entered[-1] + 25
    assert_all_counted(simulation)


def test_at_a_shut_door_people_go_round_slowly_by_themselves_and_at_once_if_told(simulate):
    def round_by(seconds, told):
        simulation = day(simulate, station(side=True), familiar=1)
        simulation.send("entrance", target=FRONT, mode="exit_only")
        simulation.send("surge", target=FRONT, people=60, over=5)
        if told:
            simulation.send("announce", message="use_entrance", exit=SIDE)
        summary = simulation.run(seconds)
        assert door(summary)["entered"] == 0
        return door(summary, SIDE)["entered"]

    assert 3 < round_by(60, told=False) < 0.7 * round_by(60, told=True)


def test_the_patient_give_up_sooner_than_the_eager(simulate):
    gave_up = []
    for eagerness in 0.1, 0.9:
        simulation = day(simulate, station(), patience=20)
        simulation.send("entrance", mode="closed")
        simulation.send("surge", target=FRONT, people=60, over=5, eagerness=eagerness)
        gave_up.append(door(simulation.run(90))["gave_up"])
    assert gave_up[0] > max(3 * gave_up[1], 10)


def test_a_long_queue_costs_only_the_bodies_that_are_near(simulate, monkeypatch):
    monkeypatch.setattr(arrivals, "_MOST_IN_A_STREET", 150)
    simulation = day(simulate, station(street=200))
    simulation.send("entrance", mode="closed")
    simulation.send("surge", target=FRONT, people=10_000, over=5)
    summary, people = simulation.run(20), simulation.people()
    assert door(summary)["queue"] > 9500 and len(people) == 150 and people.x.min() > 148


def test_a_surge_keeps_its_eagerness_however_long_it_waits_unseen(simulate):
    simulation = day(simulate, station(eagerness=0.3))
    simulation.send("surge", target=FRONT, people=200, over=1, eagerness=0.9)
    simulation.run(10)
    assert np.mean(simulation.people().eagerness) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("staffed", [False, True])
def test_metering_needs_staff_where_the_scenario_says_so(simulate, staffed):
    simulation = day(simulate, station().spot("staff", 23 if staffed else 28.5, 5), controls_need_staff=True)
    simulation.send("entrance", mode="meter", rate=6)
    simulation.send("surge", target=FRONT, people=40, over=5)
    assert (door(simulation.run(40))["entered"] <= 4) == staffed
    assert ("unattended" in logged(simulation)) != staffed


def test_an_eager_crowd_breaks_through_one_member_of_staff(simulate):
    simulation = day(simulate, station(street=30).spot("staff", 33, 5), controls_need_staff=True, lean=1.5)
    simulation.send("entrance", mode="exit_only")
    simulation.send("surge", target=FRONT, people=700, over=30, eagerness=1)
    assert door(simulation.run(75))["entered"] > 20 and logged(simulation)[0] == "gave_way"


def test_a_drill_ends_at_the_door(simulate):
    simulation = simulate(station().box("crowd", 21, 0, 24, 8, count=10, exit=FRONT))
    summary = simulation.run()
    assert summary["ended"] == "empty" and summary["evacuation_time_s"] < 15


@pytest.mark.parametrize(
    ("sketch", "words"),
    [
        (
            station().box("street", 20, 8, 25, 12, "Yard"),
            r'"Yard".*open to the station.*Draw an entrance or a wall',
        ),
        (station().box("street", 0, 10, 5, 12, "Yard"), r'"Yard".*leads to no entrance'),
        (station().box("zone", 22, 0, 25, 5, "lane"), "same name"),
        (
            Sketch().box("street", 0, 0, 1.5, 2).box("walkable", 1.5, 0, 9, 2).box("entrance", 1.5, 0, 3, 2),
            "no room to walk up",
        ),
    ],
)
def test_a_street_that_cannot_work_is_refused(sketch, words):
    with pytest.raises(InputError, match=words):
        scenario_of(sketch)


def test_those_who_walk_freely_up_a_street_are_seen_by_its_camera_and_are_no_queue(simulate):
    simulation = day(simulate, station(demand=60).spot("camera", 10, 4, "Outside"))
    summary, outside = simulation.run(14), simulation.people().outside
    assert outside.sum() > 8 and door(summary)["queue"] <= 2
    with simulation.world:
        assert Observer().observe(TRAINEE).people[single(Journey).outside].all()


@pytest.mark.parametrize("groups", [0, 0.8])
def test_nobody_waits_outside_a_quiet_open_entrance(simulate, groups):
    simulation = day(simulate, station(street=30), groups=groups)
    simulation.send("surge", target=FRONT, people=40, over=120)
    front = door(simulation.run())
    assert front["entered"] > 25 and front["waited_s"] < 0.4 * front["entered"]


def test_even_a_few_at_a_shut_entrance_are_a_queue(simulate):
    simulation = day(simulate, station(street=10), patience=1e9)
    simulation.send("entrance", mode="exit_only")
    simulation.send("surge", target=FRONT, people=3, over=5)
    summary = simulation.run(40)
    assert door(summary)["queue"] == summary["in_the_street"] > 0
    assert door(simulation.run(70))["waited_s"] - door(summary)["waited_s"] == 30 * summary["in_the_street"]
