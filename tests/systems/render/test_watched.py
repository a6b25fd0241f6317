"""The trainee's view, and the picture that is kept between frames."""

import dataclasses

import esper
import numpy as np
import pytest
from scenes import ADULTS, hall, person
from stations import two_floors

from game.air.contents import EXTINCTION, Air
from game.components.station import Clock, Detector, Fire
from game.engine.world import each, single
from game.systems.outcomes.surveillance import first_to_see, watchers
from game.systems.render import palette, sight
from game.systems.render.overlays import OVERLAYS

SEEN, HIDDEN = (6, 3), (10.45, 2)


@pytest.fixture
def rooms(simulate):
    """A camera in the west room, and a door in the thin wall between that and the east one."""
    sketch = hall(40, 10).box("wall", 10, 0, 10.2, 6).box("wall", 10, 8, 10.2, 10)
    sketch.box("door", 10, 6, 10.2, 8, "Door").spot("camera", 2, 7, "Camera", range=14)
    sketch.spot("detector", 18, 2, "Detector").spot("staff", 37, 2, "Guard")
    return simulate(person(person(sketch, *SEEN), *HIDDEN), start="normal", **ADULTS)


def fill_with_smoke(simulation, extinction):
    with simulation.world:
        single(Air).burnt[1:], single(Air).ledger[0] = extinction / EXTINCTION, 1
        single(Clock).tick += 1


def has_somebody(picture, point):
    return (picture.around(*point, 0.35) @ (-1, 0, 1) > 45).any()


def test_people_show_only_where_they_are_seen_and_the_rest_is_dimmed(rooms, camera):
    picture = camera(rooms).shoot()
    assert has_somebody(picture, SEEN) and has_somebody(picture, HIDDEN)
    picture.shoot(watched_only=True)
    assert has_somebody(picture, SEEN) and not has_somebody(picture, HIDDEN)
    assert picture.at(4, 2) == palette.FLOOR and max(picture.at(15, 2)) < 140
    assert picture.count(palette.STAFF, 37, 2, 0.5) and picture.count(palette.DOOR_OPEN, 10.1, 7, 0.3)


def test_sight_agrees_with_the_engine(rooms, camera):
    rooms.step(20)
    system = camera(rooms).shoot(watched_only=True).system
    points = np.random.default_rng(1).uniform((0.3, 0.3, 0), (38, 9.7, 0), (400, 3))
    with rooms.world:
        truth = first_to_see(watchers()[1], points) >= 0
        shown = np.array([system.is_seen(x, y, 0) for x, y, _ in points.tolist()])
    assert 0.4 < truth.mean() < 0.9 and (shown == truth).mean() > 0.96


def test_a_shut_door_and_smoke_blind_a_camera_until_they_are_gone(rooms, camera):
    picture = camera(rooms, 6)

    def sees():
        picture.shoot(watched_only=True)
        with rooms.world:
            return [picture.system.is_seen(x, 7, 0) for x in (4, 8, 13)]

    assert sees() == [True, True, True]
    fill_with_smoke(rooms, 2)  # through which a lit thing shows for 4 m
    assert sees() == [True, False, False]
    fill_with_smoke(rooms, 0)
    assert sees() == [True, True, True]
    rooms.send("close", target="Door")
    rooms.step(10)
    assert sees() == [True, True, False]


def test_a_camera_in_clean_air_is_traced_once(rooms, camera, monkeypatch):
    traced, picture = [], camera(rooms, 6)
    monkeypatch.setattr(
        sight, "first_to_see", lambda *given: traced.append(given[0][0, 0]) or first_to_see(*given)
    )
    for _ in range(4):
        rooms.step()
        picture.shoot(watched_only=True)
    assert traced.count(2) == 1


@pytest.mark.parametrize("overlay", [None, *OVERLAYS])
def test_nothing_gives_away_an_unseen_fire_but_a_detector(rooms, camera, overlay):
    picture = camera(rooms, 12)
    before = picture.shoot(overlay=overlay, watched_only=True).pixels
    with rooms.world:
        esper.create_entity(Fire(12, 1.5, 0, 0, 1, 900, 1, power=900, radius=1))
        cells = picture.system._readings.cells
        x, y = cells.places[:, 0], cells.places[:, 1]
        single(Air).burnt[(x > 10.2) & (x < 20) & (y < 4)] = 1 / EXTINCTION  # short of the guard's sight
        single(Air).ledger[0], single(Clock).tick = 1, 1
    assert (picture.shoot(overlay=overlay, watched_only=True).pixels == before).all()
    assert picture.shoot(overlay=overlay).count(palette.FLAMES[1], 12, 1.5, 1.5)
    with rooms.world:
        each(Detector)[0].tripped = True
        esper.create_entity(Fire(4, 3, 0, 0, 1, 900, 2, power=900, radius=1))
    picture.shoot(overlay=overlay, watched_only=True)
    assert picture.count(palette.SHUT, 18, 2, 0.8) and picture.count(palette.FLAMES[1], 4, 3, 1.5)


def test_the_nearer_half_of_a_flight_is_seen_with_its_mouth(simulate, camera):
    sketch = person(two_floors(), 20, 3, floor="Hall").spot("camera", 20, 8, "Camera", floor="Below")
    simulation = simulate(sketch)
    with simulation.world:
        system = camera(simulation).system
        assert [system.is_seen(x, 8.5, floor) for floor in (0, 1) for x in (13.5, 10.5)] == [True, False] * 2


@pytest.mark.parametrize("pace", [3, 70, -400])
def test_a_panned_picture_has_no_gaps_and_settles_to_the_true_one(rooms, camera, pace):
    fill_with_smoke(rooms, 0.1)
    options = {"overlay": "service", "watched_only": True}
    panned, fresh = camera(rooms, 13), camera(rooms, 13)
    panned.shoot(**options)
    for frame in range(24):
        step = pace * (frame < 12) * (1 if frame < 7 else -1)
        panned.view = dataclasses.replace(panned.view, left=panned.view.left + step)
        assert panned.shoot(budget=1, **options).pixels.any(axis=2).all()
    fresh.view = panned.view
    assert np.abs(panned.pixels.astype(int) - fresh.shoot(**options).pixels).mean() < 0.3


@pytest.mark.parametrize("scale", [8, 30])
def test_with_no_time_to_spare_a_zoom_and_a_shut_door_still_settle_to_the_true_picture(rooms, camera, scale):
    fill_with_smoke(rooms, 0.1)
    options = {"overlay": "service", "watched_only": True}
    hurried, fresh = camera(rooms, 13), camera(rooms, 13)
    hurried.shoot(**options)
    rooms.send("close", target=rooms.scenario.level.doors[0].name)
    fresh.view = hurried.view = dataclasses.replace(hurried.view, scale=scale)
    for _ in range(130):
        assert hurried.shoot(budget=0, **options).pixels.any(axis=2).all()
    assert np.abs(hurried.pixels.astype(int) - fresh.shoot(**options).pixels).mean() < 0.3
