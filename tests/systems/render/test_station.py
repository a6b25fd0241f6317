"""The working station, in pixels and in words, driven by the engine's own orders."""

import itertools

import numpy as np
import pytest
from scenes import ADULTS, person, put, write
from stations import halt, two_floors

from game.components.people import Health, Posture
from game.components.service import Entrance, Lift, Platform
from game.components.station import Clock
from game.engine.world import each, single
from game.level.sketch import Sketch
from game.simulation.observation.roles import TRAINEE
from game.systems.render import palette, text, timetable
from game.systems.render.platforms import Platforms
from game.systems.render.tracks import track_of


@pytest.fixture
def station(simulate):
    def station(sketch, **options):
        return simulate(sketch, start="normal", **ADULTS, **options)

    return station


@pytest.fixture
def words(monkeypatch):
    """All that labels have said since it was last cleared."""
    said, tag = [], text.tag
    monkeypatch.setattr(text, "tag", lambda words, *rest: said.append(words) or tag(words, *rest))
    return said


def line(**platform):
    """With track to spare at both ends."""
    sketch = Sketch(margin=25).box("walkable", 25, 5, 55, 12).box("entrance", 25, 10, 27, 12, "Street")
    return sketch.line(
        "platform", 25, 5, 55, 5, "P1", **{"timetable": 15, "dwell": 5, "every": 30, **platform}
    )


def film(simulation, until):
    """The time, whether the engine has a train in, and the poses drawn, four times a second."""
    level, frames = simulation.scenario.level, []
    track = track_of(level.platforms[0], level)
    while simulation.time < until:
        simulation.step(5)
        with simulation.world:
            (platform,) = each(Platform)
            frames.append(
                (simulation.time, bool(platform.train), timetable.poses(platform, track, simulation.time))
            )
    return frames


def shifts(frames):
    return np.array([pose.shift for _, _, poses in frames for pose in poses])


def test_a_train_glides_in_stands_while_the_engine_has_it_and_goes_on(station):
    frames = film(station(line()), 34)
    path = shifts(frames)
    assert not frames[0][2] and not frames[-1][2]
    assert all([pose.shift for pose in poses] == [0] for _, standing, poses in frames if standing)
    assert all(pose.shift == 0 for _, _, poses in frames for pose in poses if pose.doors)
    assert path[0] > 50 and path[-1] < -50
    assert np.diff(path).min() > -4 and np.diff(path).max() <= 0


def test_a_late_train_keeps_the_engines_distance_from_the_next(station):
    simulation = station(line())
    simulation.step(320)
    simulation.send("train", order="delay", by=25)
    frames = film(simulation, 70)
    arrival = next(k for k in range(1, len(frames)) if frames[k][1] and not frames[k - 1][1])
    assert 0 < abs(frames[arrival - 3][2][0].shift) < 1
    assert max(len(poses) for _, _, poses in frames) == 1


def test_a_train_that_does_not_stop_runs_through_with_its_doors_shut(station):
    simulation = station(line())
    simulation.send("train", order="run_through")
    frames = film(simulation, 25)
    assert np.diff(shifts(frames)) == pytest.approx(-4)
    assert not any(pose.doors for _, _, poses in frames for pose in poses)


@pytest.mark.parametrize(("degrees", "mirrored"), [(0, False), (0, True), (117, False)])
def test_at_a_terminus_trains_come_and_go_by_the_open_end(station, degrees, mirrored):
    sketch = line().box("walkable", 15, 0, 22, 12).box("walkable", 15, 8, 26, 12)
    path = shifts(film(station(sketch.turned(degrees, mirrored=mirrored, margin=25)), 34))
    assert path.min() == 0 and path[0] > 20 and path[-1] > 20


@pytest.mark.parametrize("degrees", [0, 33, 90, 200])
def test_doors_open_at_their_places_beside_the_safety_line(station, camera, degrees):
    simulation = station(line(timetable=2).turned(degrees, margin=4))
    (place,), picture = simulation.scenario.level.platforms, camera(simulation, 24)
    simulation.step(80)
    picture.shoot()
    assert all(picture.at(*place.at(door, -0.3)) == palette.DOORWAY for door in place.door_places)
    assert picture.at(*place.at(place.door_places[0] + 1.5, -0.3)) != palette.DOORWAY
    assert picture.count(palette.SAFETY, *place.at(13, 0.75), 0.1)


def test_screen_doors_stand_in_place_of_the_safety_line(station, camera):
    picture = camera(station(line(screened=True)), 30).shoot()
    assert picture.count(palette.GLASS, 31, 5, 0.2) and picture.count(palette.SAFETY, 28, 5, 0.2)
    assert not picture.count(palette.SAFETY, 31, 5.75, 0.2)


def test_an_aircraft_stands_nose_in_with_the_bridge_on_its_left(station, camera):
    sketch = Sketch().box("walkable", 0, 50, 60, 56).box("entrance", 0, 50, 2, 56, "Street")
    simulation = station(sketch.line("platform", 27, 50, 33, 50, "Gate", vehicle="aircraft", timetable=30))
    picture = camera(simulation, 8)
    assert picture.shoot().at(30, 38) == palette.OUTSIDE
    simulation.step(640)
    assert min(picture.shoot().at(30, 38)) > 240
    # It faces south, so its left is the east.
    assert picture.count(palette.STEEL, 34, 40, 1) > 30 and not picture.count(palette.STEEL, 26, 40, 1)


@pytest.mark.parametrize(
    ("order", "said"),
    [
        ({"order": "stop"}, "P1 · due in 0:15"),
        ({"order": "delay", "by": 60}, "P1 · delayed, due in 1:15"),
        ({"order": "cancel"}, "P1 · cancelled, next in 0:45"),
        ({"order": "run_through"}, "P1 · not stopping"),
    ],
)
def test_the_board_tells_of_the_next_train(station, camera, words, order, said):
    simulation = station(line())
    simulation.send("train", **order)
    camera(simulation).shoot()
    assert said in words


def test_someone_on_the_track_is_drawn_there_and_the_train_waits_outside(station, camera, words):
    simulation = station(person(line(), 45, 7))
    put(simulation, [(45, 5.2)])
    write(simulation, Health, posture=Posture.FALLEN, down_until=90)
    with simulation.world:
        each(Platform)[0].on_track[0] = 0.0
    assert shifts(film(simulation, 20)).min() > 30
    picture = camera(simulation).shoot()
    assert {"Person on the track", "P1 · held: person on the track"} <= set(words)
    assert picture.count(palette.FALLEN, 45, 3.9, 0.4)


@pytest.mark.parametrize("degrees", [0, 50])
def test_each_state_of_a_gate_differs_in_shape_and_not_only_in_colour(station, camera, degrees):
    simulation = station(halt(length=10, gates={}).turned(degrees))
    (gates,), picture, shapes = simulation.scenario.level.gatelines, camera(simulation, 40), {}
    lane = next(lane for lane in gates.lanes[1:] if lane.way == 1)
    grid = [
        gates.at(lane.along + a, b) for a in np.linspace(-0.22, 0.22, 9) for b in np.linspace(-0.6, 0.6, 24)
    ]
    for mode in ("normal", "in", "out", "open", "hold"):
        simulation.send("gates", mode=mode)
        picture.shoot()
        shapes[mode] = np.array([np.mean(picture.at(*point)) > 150 for point in grid])
    assert (shapes.pop("normal") == shapes["in"]).all()
    for one, other in itertools.combinations(shapes.values(), 2):
        assert (one != other).mean() > 0.1
    for mode, way in (("in", 1), ("out", -1)):
        widths = (~shapes[mode]).reshape(9, 24)[:, :10].sum(axis=0)  # of one arrow, going inwards
        assert np.sign(widths[0] - widths[-1]) == way  # its tail is wider than its tip


@pytest.mark.parametrize("degrees", [0, 140])
def test_the_queue_is_counted_and_drawn_outside_the_entrance(station, camera, words, degrees):
    simulation = station(halt(length=10).turned(degrees))
    (place,), picture = simulation.scenario.level.platforms, camera(simulation)
    outside = place.at(-21.5, 5)
    assert not picture.shoot().count(palette.QUEUEING, *outside, 1)
    simulation.send("entrance", mode="meter", rate=30)
    with simulation.world:
        each(Entrance)[0].come = 1200
    assert picture.shoot().count(palette.QUEUEING, *outside, 1) > 30
    assert "Street: 30 a minute · 1,200 outside" in words
    for mode, said in (("exit_only", "exit only"), ("closed", "closed")):
        simulation.send("entrance", mode=mode)
        picture.shoot()
        assert f"Street: {said} · 1,200 outside" in words


def test_a_lift_shows_where_it_is_and_that_it_has_stopped(station, camera, words):
    simulation = station(person(two_floors(lift={}), 20, 5, floor="Hall"))
    below, above = camera(simulation, floor=0), camera(simulation, floor=1)
    assert below.shoot().at(13, 0.6) == palette.DOORWAY and above.shoot().at(13, 0.6) == palette.WALL
    with simulation.world:
        each(Lift)[0].phase, each(Lift)[0].bound_for = "moving", 1
    below.shoot()
    with simulation.world:
        each(Lift)[0].phase = "idle"
    simulation.send("lift", target="Lift", run="stop")
    below.shoot()
    assert [said[6:] for said in words if said.startswith("Lift")] == [
        "here",
        "at Below",
        "going up",
        "stopped",
    ]


def test_a_barrier_shows_while_it_stands(station, camera):
    simulation = station(halt(length=10))
    picture = camera(simulation).shoot()
    simulation.send("barrier", x=8, y=5, to_x=12, to_y=9)
    assert picture.shoot().count(palette.SHUT, 10, 7, 0.6) > 20
    simulation.send("clear_barrier")
    assert picture.shoot().count(palette.SHUT, 10, 7, 0.6) == 0


@pytest.mark.parametrize("seed", range(4))
def test_labels_never_overlap_and_thin_out_with_distance(station, camera, seed):
    sketch = halt(length=10, gates={})
    for number, (x, y) in enumerate(np.random.default_rng(seed).uniform((15, 4), (22, 10), (14, 2)).tolist()):
        sketch.spot("staff", x, y, f"Steward {number}")
    simulation, counts = station(sketch), []
    for scale in (5, 14, 40):
        rects = camera(simulation, scale).shoot().system.label_rects
        assert not any(one.colliderect(other) for one, other in itertools.combinations(rects, 2))
        counts.append(len(rects))
    assert 0 < counts[0] <= 2 < counts[1] < counts[2]


@pytest.mark.parametrize("options", [{}, {"overlay": "service", "role": TRAINEE}])
def test_the_picture_does_not_depend_on_what_was_drawn_before(station, camera, options):
    simulation = station(halt(length=10, demand=120, gates={}, timetable=14).spot("camera", 8, 7, "Camera"))
    used = camera(simulation, 26)
    simulation.send("fire", x=6, y=10, growth="ultrafast")
    simulation.run(12)
    with simulation.world:
        clock = single(Clock)
    clock.tick += 200
    used.shoot(**options)
    clock.tick -= 200
    assert (used.shoot(budget=1, **options).pixels == camera(simulation, 26).shoot(**options).pixels).all()


def test_an_extra_train_runs_in_though_nothing_foretold_it(station):
    simulation = station(line(timetable=500, dwell=20))
    platforms, shifts_drawn = Platforms(simulation.scenario.level), []
    for tick in range(70):
        if tick == 5:
            simulation.send("train", order="extra")
        with simulation.world:
            _, moving = platforms.arrange(0, simulation.time, live=True)
        shifts_drawn += [abs(pose.shift) for _, pose in moving]
        simulation.step()
    assert shifts_drawn[0] > 30 and shifts_drawn[-1] == 0 and not moving
    assert all(0 <= before - after < 6 for before, after in itertools.pairwise(shifts_drawn))
