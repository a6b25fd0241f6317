"""The spatial indexes against brute force and shapely. Helpers run as plain Python here."""

import numpy as np
import pytest
import shapely
from routes.layouts import random_layout
from scenes import hall, scenario_of

from game.components.people import Position, Posture
from game.engine.jit.vectors import ROOM
from game.engine.spatial.geometry import turned, veered
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, empty_neighbours, gather, list_people
from game.engine.spatial.outlines import distance_to_area, outlines_of
from game.engine.spatial.walls import (
    FAR_REACH,
    REACH,
    DoorState,
    build_walls,
    clearance,
    entries_near,
    facing,
    in_sight,
    open_floor,
)
from game.systems.outcomes.survey import _count_in_zones


@pytest.fixture(scope="module", params=range(3))
def plan(request):
    level = scenario_of(random_layout(request.param, people=0)).level
    floor = level.floors[0].walkable
    points = np.random.default_rng(request.param).uniform(level.bounds[:2], level.bounds[2:], (500, 2))
    shapely.prepare(floor)
    return level, build_walls(level), floor, points[shapely.contains_xy(floor, *points.T)].astype(np.float32)


def sees(floor, starts, ends):
    return shapely.contains(floor, shapely.linestrings(np.stack(np.broadcast_arrays(starts, ends), axis=1)))


def test_line_of_sight(plan):
    _, walls, floor, points = plan
    by_x = points[np.argsort(points[:, 0] // 3 * 100 + points[:, 1])].astype(float)
    starts, ends = np.vstack([points[:-1], by_x[:-1]]), np.vstack([points[1:], by_x[1:]])
    expected = sees(floor, starts, ends)
    assert 0.1 < expected.mean() < 0.9
    assert [in_sight(walls, 0, *a, *b) for a, b in zip(starts, ends, strict=True)] == expected.tolist()


def test_clearance(plan):
    _, walls, floor, points = plan
    expected = np.minimum(shapely.distance(floor.boundary, shapely.points(points)), REACH)
    assert [clearance(walls, 0, *point, REACH) for point in points] == pytest.approx(expected, abs=1e-5)


def test_the_nearest_wall_faces_a_point_exactly_once(plan):
    _, walls, floor, points = plan
    for point, nearest in zip(points, shapely.distance(floor.boundary, shapely.points(points)), strict=True):
        listed = walls.listed[slice(*entries_near(walls, 0, *point, REACH))]
        distances = np.array([facing(walls, segment, *point)[0] for segment in listed])
        assert nearest > REACH or np.sum(distances < nearest + 1e-9) == 1


@pytest.mark.parametrize("reach", [0.6, 1.5, 3.0, 7.0, 12.0])
def test_neighbours_are_those_in_reach_and_in_sight(plan, reach):
    level, walls, floor, points = plan
    x, y = np.ascontiguousarray(points.T)
    position = Position(x, y, x, y, np.zeros(len(x), np.int32), *np.full((2, len(x)), -1, np.int32))
    neighbours, found = empty_neighbours(level, len(x)), np.empty(MOST_NEIGHBOURS, np.int32)
    list_people(False, position, neighbours)
    for i in range(15):
        near = np.flatnonzero(np.linalg.norm(points - points[i], axis=1) < reach)
        expected = set(near[sees(floor, points[i], points[near])]) - {i}
        assert sorted(found[: gather(neighbours, walls, position, i, reach, found)]) == sorted(expected)


def test_distance_to_an_area_with_holes(plan):
    level, _, floor, _ = plan
    area = shapely.MultiPolygon(shapely.get_parts(floor.intersection(floor.centroid.buffer(3))))
    outlines = outlines_of([type(level.exits[0])(name="", label="", floor=0, area=area)])
    points = np.random.default_rng(0).uniform(area.bounds[:2], area.bounds[2:], (40, 2))
    expected = shapely.distance(area, shapely.points(points))
    assert [distance_to_area(outlines, 0, *point) for point in points] == pytest.approx(expected, abs=1e-9)


def test_only_a_shut_door_blocks_sight():
    walls = build_walls(scenario_of(hall(10, 2).box("door", 5, 0, 5.1, 2)).level)
    for state in DoorState:
        walls.door_state[0] = state
        assert in_sight(walls, 0, 1, 1, 8, 1.5) == (state != DoorState.SHUT)


def test_sight_does_not_slip_through_a_corner():
    walls = build_walls(scenario_of(hall(10, 10).box("wall", 4, 4, 6, 6)).level)
    assert not in_sight(walls, 0, 2, 2, 8, 8)


def test_people_are_counted_in_a_zone_with_holes(plan):
    level, _, floor, points = plan
    area = shapely.MultiPolygon(shapely.get_parts(floor.intersection(floor.centroid.buffer(4))))
    zones = outlines_of([type(level.exits[0])(name="", label="", floor=deck, area=area) for deck in (0, 1)])
    x, y = np.ascontiguousarray(points.T)
    position = Position(x, y, x, y, np.zeros(len(x), np.int32), *np.full((2, len(x)), -1, np.int32))
    rows = np.arange(len(x) + ROOM, dtype=np.int32)
    posture, density = (rows[: len(x)] % 4).astype(np.uint8), (rows[: len(x)] % 7).astype(np.float32)
    counts = np.zeros((2, 2))
    _count_in_zones(rows, zones, posture, density, counts, position)
    inside = shapely.contains_xy(area, x, y) & (posture != Posture.DEAD)
    assert inside.any()
    assert counts.tolist() == [[inside.sum(), (inside & (density >= 4)).sum()], [0, 0]]


def test_open_floor_is_never_overstated(plan):
    _, walls, floor, points = plan
    room = np.array([open_floor(walls, 0, *point) for point in points])
    nearest = shapely.distance(floor.boundary, shapely.points(points))
    assert (room <= nearest + 1e-6).all()
    assert (room > np.minimum(nearest, FAR_REACH) - 3).all()


def test_veering_is_turning():
    for angle in np.linspace(-np.pi / 2, np.pi / 2, 31):
        assert veered(0.6, 0.8, angle) == pytest.approx(turned(0.6, 0.8, angle), abs=3e-5)
