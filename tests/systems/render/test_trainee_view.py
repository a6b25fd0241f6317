"""The trainee's view, and the picture that is kept between frames."""

import dataclasses

import numpy as np
import pytest
from scenes import ADULTS, hall, person

from game.air.contents import EXTINCTION, Air
from game.components.station import Clock, Detector, Fire
from game.engine.world import create, each, single
from game.simulation.observation.roles import TRAINEE
from game.systems.render import palette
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
    picture.shoot(role=TRAINEE)
    assert has_somebody(picture, SEEN) and not has_somebody(picture, HIDDEN)
    assert picture.at(4, 2) == palette.FLOOR and max(picture.at(15, 2)) < 140
    assert picture.count(palette.STAFF, 37, 2, 0.5) and picture.count(palette.DOOR_OPEN, 10.1, 7, 0.3)


@pytest.mark.parametrize("overlay", [None, *OVERLAYS])
def test_nothing_gives_away_an_unseen_fire_but_a_detector(rooms, camera, overlay):
    picture = camera(rooms, 12)
    before = picture.shoot(overlay=overlay, role=TRAINEE).pixels
    with rooms.world:
        create(Fire(12, 1.5, 0, 0, 1, 900, 1, power=900, radius=1))
        cells = picture.system._readings.cells
        x, y = cells.places[:, 0], cells.places[:, 1]
        single(Air).burnt[(x > 10.2) & (x < 20) & (y < 4)] = 1 / EXTINCTION  # short of the guard's sight
        single(Air).ledger[0], single(Clock).tick = 1, 1
    assert (picture.shoot(overlay=overlay, role=TRAINEE).pixels == before).all()
    assert picture.shoot(overlay=overlay).count(palette.FLAMES[1], 12, 1.5, 1.5)
    with rooms.world:
        each(Detector)[0].tripped = True
        create(Fire(4, 3, 0, 0, 1, 900, 2, power=900, radius=1))
    picture.shoot(overlay=overlay, role=TRAINEE)
    assert picture.count(palette.SHUT, 18, 2, 0.8) and picture.count(palette.FLAMES[1], 4, 3, 1.5)


@pytest.mark.parametrize("pace", [3, 70, -400])
def test_a_panned_picture_has_no_gaps_and_settles_to_the_true_one(rooms, camera, pace):
    fill_with_smoke(rooms, 0.1)
    options = {"overlay": "service", "role": TRAINEE}
    panned, fresh = camera(rooms, 13), camera(rooms, 13)
    panned.shoot(**options)
    for frame in range(24):
        step = pace * (frame < 12) * (1 if frame < 7 else -1)
        panned.viewport = dataclasses.replace(panned.viewport, left=panned.viewport.left + step)
        assert panned.shoot(budget=1, **options).pixels.any(axis=2).all()
    fresh.viewport = panned.viewport
    assert np.abs(panned.pixels.astype(int) - fresh.shoot(**options).pixels).mean() < 0.3


@pytest.mark.parametrize("scale", [8, 30])
def test_with_no_time_to_spare_a_zoom_and_a_shut_door_still_settle_to_the_true_picture(rooms, camera, scale):
    fill_with_smoke(rooms, 0.1)
    options = {"overlay": "service", "role": TRAINEE}
    hurried, fresh = camera(rooms, 13), camera(rooms, 13)
    hurried.shoot(**options)
    rooms.send("close", target=rooms.scenario.level.doors[0].name)
    fresh.viewport = hurried.viewport = dataclasses.replace(hurried.viewport, scale=scale)
    for _ in range(130):
        assert hurried.shoot(budget=0, **options).pixels.any(axis=2).all()
    assert np.abs(hurried.pixels.astype(int) - fresh.shoot(**options).pixels).mean() < 0.3
