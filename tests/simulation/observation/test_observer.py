"""What each role may know, with no display."""

import dataclasses
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scenes import ADULTS, hall, person, read, write
from stations import halt, two_floors

from game.air.contents import EXTINCTION, Air
from game.commands.hazards import StartFire
from game.components.people import Emotion, Health, Identity, Passage, Position, Posture, Traits
from game.components.service import Entrance
from game.components.station import Casualty, Clock, Fire, Happening, Tally
from game.engine.world import Mirror, each, single
from game.simulation.observation import sight
from game.simulation.observation.cells import shared_cells
from game.simulation.observation.observer import Observer, observe
from game.simulation.observation.roles import INSTRUCTOR, TRAINEE, Role
from game.simulation.snapshot import take_snapshot
from game.systems.outcomes.surveillance import first_to_see, watchers

SEEN, HIDDEN, POST = (6, 3), (14, 2), (37, 2)


def two_rooms():
    """A camera in the west room, a guard at the far end of the east one, and a door in the wall between."""
    sketch = hall(40, 10).box("wall", 10, 0, 10.2, 6).box("wall", 10, 8, 10.2, 10)
    sketch.box("door", 10, 6, 10.2, 8, "Door").spot("camera", 2, 7, "Camera", range=14)
    return person(person(sketch.spot("staff", *POST, "Guard"), *SEEN), *HIDDEN)


@pytest.fixture
def rooms(simulate):
    return simulate(two_rooms(), start="normal", **ADULTS)


def row_at(simulation, point):
    with simulation.world:
        return int(np.argmin(np.hypot(single(Position).x - point[0], single(Position).y - point[1])))


def id_at(simulation, point):
    with simulation.world:
        return int(single(Identity).id[row_at(simulation, point)])


def sees(simulation, observation, points, floor=0):
    x, y = np.array(points, float).T
    with simulation.world:
        return observation.cells[shared_cells().at(x, y, np.full(len(x), floor, np.int32))].tolist()


def plain(value):
    """Fails on anything but data, such as a component or a piece of the level."""
    if dataclasses.is_dataclass(value) and type(value).__dataclass_params__.frozen:
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, (tuple, list)):
        return [plain(part) for part in value]
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    if hasattr(value, "model_dump"):
        return value.model_dump()
    assert value is None or type(value) in (bool, int, float, str), value
    return value


def strike_down(simulation, point, posture):
    with simulation.world:
        row, health = row_at(simulation, point), single(Health)
        health.posture[row], health.level[row] = posture, 0 if posture == Posture.DEAD else 0.2


def test_a_disaster_out_of_sight_changes_nothing_that_a_trainee_is_given(rooms):
    rooms.step(20)
    victim = id_at(rooms, HIDDEN)
    before = {role: plain(observe(rooms.world, role, victim)) for role in (TRAINEE, INSTRUCTOR)}
    rooms.apply(StartFire(x=12, y=1.5), "inject")
    strike_down(rooms, HIDDEN, Posture.DEAD)
    with rooms.world:
        single(Emotion).fear[row_at(rooms, HIDDEN)] = 1
        single(Tally).log.append(Happening(1, "fire_spread", "Bins"))
        single(Tally).casualties[victim] = Casualty(victim, "dead", "heat", 99, *HIDDEN, "", None)
    assert plain(observe(rooms.world, TRAINEE, victim)) == before[TRAINEE]
    after = plain(observe(rooms.world, INSTRUCTOR, victim))
    assert {name for name in after if after[name] != before[INSTRUCTOR][name]} == {
        "fires", "counts", "events", "person",
    }  # fmt: skip
    assert before[TRAINEE]["person"] is None and sum(before[TRAINEE]["people"]) == 2


def test_a_camera_shows_neither_a_mind_nor_whether_someone_on_the_ground_is_alive(rooms):
    watched = id_at(rooms, SEEN)
    outside, inside = (observe(rooms.world, role, watched).person for role in (TRAINEE, INSTRUCTOR))
    assert (outside.mood, outside.mind, outside.condition) == ("calm", None, None)
    assert inside.mind.reasons == ["Has noticed nothing wrong"] and inside.condition.state == "well"
    told = []
    for posture in (Posture.FALLEN, Posture.COLLAPSED, Posture.DEAD):
        strike_down(rooms, SEEN, posture)
        told.append(plain(observe(rooms.world, TRAINEE, watched)))
    assert told[0] == told[1] == told[2] and told[0]["person"]["doing"] == "Is on the ground"


def test_a_fire_in_sight_tells_nothing_of_its_past_or_of_other_fires(rooms):
    rooms.apply(StartFire(x=10.7, y=1.5), "inject")  # just behind the wall
    rooms.apply(StartFire(x=4, y=8), "inject")
    with rooms.world:
        each(Fire)[0].radius = 2
    (fire,) = observe(rooms.world, TRAINEE).fires
    assert (fire.x, fire.incident, fire.power, fire.started_at) == (4, 0, None, None)
    assert [(f.incident, f.started_at) for f in observe(rooms.world, INSTRUCTOR).fires] == [(0, 0), (1, 0)]


@pytest.mark.parametrize("watched", [False, True])
def test_staff_who_collapse_stop_answering_and_are_found_only_by_a_camera(simulate, watched):
    sketch = two_rooms().spot("camera", 35, 5, "East") if watched else two_rooms()
    rooms = simulate(sketch, start="normal", **ADULTS)
    assert observe(rooms.world, TRAINEE).staff[0].doing == "at their post"
    strike_down(rooms, POST, Posture.COLLAPSED)
    rooms.step(20)
    observation, guard = observe(rooms.world, TRAINEE), row_at(rooms, POST)
    assert (observation.staff[0].absence, observation.staff[0].condition) == ("no answer", None)
    assert observation.people[guard] == watched and bool(observation.staff[0].floors) == watched
    truth = observe(rooms.world, INSTRUCTOR).staff[0]
    assert (truth.absence, truth.row) == ("collapsed", guard)


def test_a_role_is_data(rooms):
    rooms.step(20)
    at_one_camera = observe(rooms.world, Role("operator", "one camera", cameras=("Camera",), staff=()))
    with_the_guard = observe(rooms.world, Role("supervisor", "one guard", cameras=(), knows_health=True))
    assert sees(rooms, at_one_camera, [SEEN, POST]) == [True, False]
    assert sees(rooms, with_the_guard, [SEEN, POST]) == [False, True]
    assert "dead" in with_the_guard.counts and "leaving" not in with_the_guard.counts
    with rooms.world:  # staff say where they are
        assert at_one_camera.people[single(Traits).steward == 0].all()


def test_a_queue_outside_is_counted_everywhere_but_shown_only_in_sight(simulate):
    sketch = two_rooms().box("entrance", 0, 0, 1, 3, "West").box("entrance", 15, 0, 17, 1, "Hidden")
    rooms = simulate(sketch, start="normal", **ADULTS)
    with rooms.world:
        for entrance in each(Entrance):
            entrance.come += 7
        west = next(entrance.exit for entrance in each(Entrance) if entrance.place.name == "West")
    observation = observe(rooms.world, TRAINEE)
    assert observation.queues == {west: 7} and observation.counts["outside"] == 14


def test_the_number_inside_does_not_dip_at_a_death(rooms):
    with rooms.world:
        single(Health).level[row_at(rooms, HIDDEN)] = 0
    rooms.run(2.5)
    counted, true = (observe(rooms.world, role) for role in (TRAINEE, INSTRUCTOR))
    assert counted.occupancy[-1] == counted.counts["inside"] == true.occupancy[-1] + 1 == 3


def test_a_snapshot_is_observed_as_its_world_is(rooms):
    rooms.send("fire", x=4, y=8)
    rooms.step(40)
    mirror, watched = Mirror(take_snapshot(rooms).components), id_at(rooms, SEEN)
    for role in (TRAINEE, INSTRUCTOR):
        assert plain(observe(mirror, role, watched)) == plain(observe(rooms.world, role, watched))


def test_sight_agrees_with_the_engine(rooms):
    rooms.step(20)
    points = np.random.default_rng(1).uniform((0.3, 0.3, 0), (38, 9.7, 0), (400, 3))
    with rooms.world:
        truth = first_to_see(watchers()[1], points) >= 0
    shown = sees(rooms, observe(rooms.world, TRAINEE), points[:, :2])
    assert 0.4 < truth.mean() < 0.9 and (shown == truth).mean() > 0.96


def test_a_shut_door_and_smoke_blind_a_camera_until_they_are_gone(rooms):
    observer = Observer()

    def seen_in(extinction):
        with rooms.world:
            single(Air).burnt[1:], single(Air).ledger[0] = extinction / EXTINCTION, 1
            single(Clock).tick += 1
            return sees(rooms, observer.observe(TRAINEE), [(4, 7), (8, 7), (13, 7)])

    assert seen_in(0) == [True, True, True]
    assert seen_in(2) == [True, False, False]  # a lit thing shows for 4 m
    assert seen_in(0) == [True, True, True]
    rooms.send("close", target="Door")
    rooms.step(10)
    assert seen_in(0) == [True, True, False]


def test_sight_is_refreshed_every_dozen_frames_and_a_camera_in_clean_air_traced_once(rooms, monkeypatch):
    traced, observer, looks = [], Observer(), []
    monkeypatch.setattr(
        sight, "first_to_see", lambda *given: traced.append(given[0][0, 0]) or first_to_see(*given)
    )
    for _ in range(34):
        rooms.step()
        with rooms.world:
            looks.append(observer.observe(TRAINEE, hurried=True).cells)
    assert len({id(cells) for cells in looks}) == 3 and traced.count(2) == 1


def test_the_nearer_half_of_a_flight_is_seen_with_its_mouth(simulate):
    simulation = simulate(
        person(two_floors(), 20, 3, floor="Hall").spot("camera", 20, 8, "Camera", floor="Below")
    )
    observation = observe(simulation.world, TRAINEE)
    for floor in (0, 1):
        assert sees(simulation, observation, [(13.5, 8.5), (10.5, 8.5)], floor) == [True, False]


def test_observing_needs_nothing_that_draws():
    script = "import sys, game.simulation.observation.observer; "
    script += "print(sorted({'pygame', 'game.ui', 'game.systems.render'} & set(sys.modules)))"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[3], capture_output=True
    )
    assert result.stdout.split() == [b"[]"], result.stderr


def test_those_who_cannot_move_are_not_said_to_carry_on_through_an_alarm(simulate):
    simulation = simulate(hall(30, 20).box("crowd", 0, 0, 28, 20, count=40), start="normal")
    simulation.send("alarm")
    simulation.run(5)
    assert observe(simulation.world, INSTRUCTOR).lingering.startswith("40 hear the bell")
    write(simulation, Health, posture=[Posture.DEAD] * 8 + [Posture.COLLAPSED] * 7 + [Posture.UPRIGHT] * 25)
    assert observe(simulation.world, INSTRUCTOR).lingering.startswith("25 hear the bell")


@pytest.mark.parametrize(
    ("needs_staff", "words"), [(False, "Held up at Gates"), (True, "Going in through Gates")]
)
def test_nobody_is_said_to_be_held_at_gates_whose_hold_has_lapsed(simulate, needs_staff, words):
    simulation = simulate(halt(demand=60, gates={}), start="normal", controls_need_staff=needs_staff)
    simulation.send("gates", mode="hold")
    simulation.run(20)
    at_the_gates = simulation.people().id[read(simulation, Passage).lane >= 0]
    assert observe(simulation.world, INSTRUCTOR, at_the_gates[0]).person.doing.startswith(words)
