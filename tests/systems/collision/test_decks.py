"""Stairs and escalators: people are on them, and queues, forces and smoke run from floor to floor."""

import numpy as np
import pedpy
import pytest
import shapely
from scenes import ADULTS, UNHARMED, scenario_of

from game import InputError
from game.air.cells import AirCells
from game.air.contents import Air
from game.components.people import Position
from game.engine.world import single
from game.level.sketch import Sketch
from game.records.trajectories import TrajectoryWriter


def two_floors(kind="stairs", *, rise=-4, width=2.0, people=30, **flight):
    sketch = Sketch(floors={"start": 0, "end": rise})
    sketch.box("walkable", 0, 0, 8, 8, floor="start").box("walkable", 14, 0, 22, 8, floor="end")
    sketch.line(kind, 8, 4, 14, 4, "flight", floor="start", width=width, **{"to": "end", **flight})
    sketch.box("exit", 21, 0, 22, 8, "out", floor="end")
    return sketch.box("crowd", 0, 0, 7, 8, floor="start", count=people)


def overlaps(people):
    apart = np.hypot(people.x[:, None] - people.x, people.y[:, None] - people.y)
    np.fill_diagonal(apart, np.inf)
    return (people.radius[:, None] + people.radius - apart).max(initial=0)


@pytest.mark.parametrize("kind", ["stairs", "escalator"])
@pytest.mark.parametrize("angle", [0, 33, 135])
def test_people_walk_the_whole_flight_and_stay_on_their_deck(simulate, kind, angle):
    simulation = simulate(two_floors(kind, width=1.2).turned(angle), until=120, urgency=0.6, **UNHARMED)
    decks, riders = simulation.scenario.level.decks, set()
    while simulation.ended is None:
        simulation.step()
        people = simulation.people()
        riders |= set(people.id[people.on_flight].tolist())
        assert overlaps(people) < 0.06  # also across the seams
        with simulation.world:
            at = single(Position)
            assert np.hypot(at.x - at.previous_x, at.y - at.previous_y).max(initial=0) < 0.2
            for index, deck in enumerate(decks):
                assert shapely.contains_xy(
                    deck.walkable, at.x[at.deck == index], at.y[at.deck == index]
                ).all()
    assert simulation.ended == "empty"
    assert len(riders) == 30


def shut_landing(kind):
    """The far floor is a pen of 2 x 2 m behind a shut door."""
    sketch = two_floors(kind, width=1.2, people=110).box("wall", 14, 0, 16, 3, floor="end")
    return sketch.box("wall", 14, 5, 16, 8, floor="end").box(
        "door", 16, 0, 16.2, 8, "gate", floor="end", open=False
    )


def test_a_queue_backs_up_the_stairs_and_drains(simulate):
    simulation = simulate(
        shut_landing("stairs"), events=[{"at": 70, "do": "open", "target": "gate"}], **ADULTS
    )
    simulation.run(69)
    people = simulation.people()
    assert people.on_flight.sum() > 20
    assert (people.x < 8).sum() > 30
    assert np.hypot(people.velocity_x, people.velocity_y).mean() < 0.05
    assert simulation.run()["people"] == {"total": 110, "out": 110, "inside": 0, "dead": 0, "injured": 0}


def test_a_running_escalator_keeps_feeding_a_full_landing(simulate):
    def load_on_the_landing(*events):
        simulation = simulate(
            shut_landing("escalator"), events=[*events, {"at": 99, "do": "alarm"}], **ADULTS, **UNHARMED
        )
        simulation.run(80)
        people = simulation.people()
        return people.load[people.x > 14].mean()

    stopped = load_on_the_landing({"at": 20, "do": "escalator", "target": "flight", "run": "stop"})
    assert stopped < 500 < 1500 < load_on_the_landing()


def test_an_escalator_carries_people_at_its_speed(simulate):
    simulation = simulate(two_floors("escalator", width=1, people=1, speed=0.75), **ADULTS)
    while simulation.people().x[0] < 11:
        simulation.step()
    assert simulation.people().velocity_x[0] == pytest.approx(0.75 * np.cos(np.radians(30)), rel=0.01)


@pytest.mark.parametrize("release", ["stop", "forward"])
def test_nobody_goes_against_an_escalator_until_it_changes(simulate, release):
    simulation = simulate(two_floors("escalator", width=1, people=8), **ADULTS)
    simulation.send("escalator", target="flight", run="reverse")
    assert simulation.run()["ended"] == "stuck"
    assert simulation.people().x.max() < 10
    simulation.send("escalator", target="Flight", run=release)
    assert simulation.run()["ended"] == "empty"


def test_people_take_the_escalator_that_runs_their_way(simulate):
    sketch = two_floors("escalator", width=1, people=12).line(
        "counter", 11, 3.5, 11, 4.5, "down", floor="start"
    )
    sketch.line("escalator", 14, 5, 8, 5, "back", floor="end", to="start", width=1)
    summary = simulate(sketch, **ADULTS).run()
    assert summary["ended"] == "empty"
    assert len(summary["counters"]["down"]["times_s"]) == 12


def test_stacked_flights_do_not_meet(simulate):
    sketch = Sketch(floors={"0": 0, "1": 3, "2": 6}).box("exit", 15, 0, 16, 6, "out", floor="0")
    for floor in range(3):
        sketch.box("walkable", 0, 0, 16, 6, floor=str(floor))
        if floor:  # flush with the north wall
            sketch.line("stairs", 5, 1, 11, 1, floor=str(floor), to=str(floor - 1), width=2)
            sketch.box("crowd", 0, 0, 4, 6, floor=str(floor), count=20)
    simulation = simulate(sketch, until=150)
    assert len(simulation.scenario.level.decks) == 5
    assert simulation.run()["ended"] == "empty"


def test_a_flight_is_entered_only_at_its_ends(simulate):
    sketch = Sketch(floors={"top": 3, "bottom": 0}).line("stairs", 4, 3, 10, 3, floor="top", to="bottom")
    sketch.box("walkable", 0, 0, 14, 6, floor="top").box("walkable", 0, 0, 14, 6, floor="bottom")
    sketch.box("exit", 13, 0, 14, 6, floor="bottom").box("crowd", 11, 0, 13, 6, floor="top", count=8)
    summary = simulate(sketch.line("counter", 4.1, 2.1, 4.1, 3.9, "mouth", floor="top"), **ADULTS).run()
    assert summary["ended"] == "empty"
    assert len(summary["counters"]["mouth"]["times_s"]) == 8


def test_wheelchair_users_start_only_where_they_need_no_flight(simulate):
    sketch = two_floors(people=20).box("crowd", 16, 0, 21, 8, floor="end", count=10)
    people = simulate(sketch, wheelchairs=1, luggage=0, children=0).people()
    assert ((people.radius > 0.3) == (people.x > 14)).all()


def test_smoke_climbs_a_flight_and_keeps_its_mass(simulate):
    def share_on_the_other_floor(rise):
        simulation = simulate(
            two_floors(rise=rise, people=0).box("crowd", 19, 0, 21, 1, floor="end", count=1, speed=0)
        )
        simulation.send("close", target="out")
        simulation.send("fire", x=4, y=4, floor="start", growth="ultrafast")
        simulation.step(1200)
        with simulation.world:
            air, cells = single(Air), single(AirCells)
            mass = air.burnt * cells.volume
            assert mass.sum() == pytest.approx(air.ledger[0], rel=1e-9)
            nodes = air.of_node.reshape(air.grid.floors, -1)[int(rise > 0)]
            return mass[np.unique(nodes)].sum() / mass.sum()

    assert share_on_the_other_floor(4) > 10 * share_on_the_other_floor(-4) > 0


def test_trajectories_hand_people_over_in_mid_flight(simulate, tmp_path):
    simulation = simulate(two_floors(people=6), **ADULTS)
    with TrajectoryWriter(tmp_path / "run.sqlite", simulation.scenario.level) as trajectories:
        while simulation.ended is None:
            trajectories.write(simulation.people())
            simulation.step(2)
        lower, upper = trajectories.publish()
    for path, (left, right) in ((upper, (0, 11)), (lower, (11, 22))):
        data = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path)
        area = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path)
        assert pedpy.is_trajectory_valid(traj_data=data, walkable_area=area)
        assert data.data.x.between(left, right).all()
        assert data.data.id.nunique() == 6


@pytest.mark.parametrize(
    ("sketch", "message"),
    [
        (two_floors(to="ned"), r'stairs "flight".*no other floor has that name. Did you mean "end"'),
        (two_floors(to="start"), "no other floor has that name"),
        (
            two_floors().box("wall", 14, 0, 15, 8, floor="end"),
            r'on "end", at x 14.0, y 4.0 m, opens onto a wall',
        ),
        (two_floors().line("stairs", 8, 5, 14, 5, floor="start", to="end"), "overlaps an end of"),
        (two_floors().line("stairs", 2, 1, 2.5, 1, floor="start", to="end"), "0.50 m long"),
        (two_floors().line("stairs", 2, 1, 6, 1, floor="start"), 'it has no "to"'),
        (two_floors("stairs", widht=2), 'Did you mean "width"'),
    ],
)
def test_a_flight_that_cannot_work_is_refused(sketch, message):
    with pytest.raises(InputError, match=message):
        scenario_of(sketch)
