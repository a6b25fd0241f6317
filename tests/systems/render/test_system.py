"""People and their states, in pixels. The tests set components directly, which the game never does."""

import itertools
from pathlib import Path

import numpy as np
import pygame
import pytest

from game.components.people import (
    Age,
    Burden,
    Emotion,
    Health,
    Identity,
    Intent,
    Passage,
    Position,
    Posture,
    Radius,
    Steering,
    Traits,
    Velocity,
)
from game.components.station import Clock, Door
from game.engine.world import each, single
from game.scenario.loading import load_scenario
from game.simulation.observation.observer import Observer
from game.simulation.observation.roles import INSTRUCTOR
from game.simulation.simulation import Simulation
from game.systems.render import palette
from game.systems.render.system import RenderSystem
from game.systems.render.viewport import Viewport

SPOT = (18.5, 12.0)  # far from everything else in the map


@pytest.fixture
def draw():
    """Inside a world whose first person stands alone at SPOT, facing east. Draws 120 pixels about a point."""
    scenario = load_scenario(Path(__file__).parents[2] / "ui" / "two_rooms.tmx", start="normal")
    system = RenderSystem(scenario.level)

    def pixels(scale, fraction=1.0, about=SPOT):
        surface = pygame.Surface((120, 120), depth=32)
        viewport = Viewport(scale, round(about[0] * scale) - 60, round(about[1] * scale) - 60, 120, 120)
        system.process(surface, viewport, Observer().observe(INSTRUCTOR), fraction)
        return pygame.surfarray.array3d(surface).astype(int)

    with Simulation(scenario) as simulation, simulation.world:
        position, steering = single(Position), single(Steering)
        position.x[0], position.y[0] = position.previous_x[0], position.previous_y[0] = SPOT
        steering.heading_x[0], steering.heading_y[0] = 1, 0
        single(Radius).metres[0], single(Traits).burden[0] = 0.25, Burden.NONE
        assert single(Identity).id[0] == 0  # who wears plain blue
        yield pixels


def where(pixels, colour, reach=60):
    """Offsets from the middle of the pixels near that colour."""
    offsets = np.argwhere(np.abs(pixels - colour).max(axis=2) < 30) - 59.5
    return offsets[np.abs(offsets).max(axis=1) < reach]


@pytest.mark.parametrize("scale", [3, 6, 12, 80])
@pytest.mark.parametrize(("fear", "band"), [(0, 0), (0.29, 0), (0.31, 1), (0.69, 1), (0.71, 2), (1, 2)])
def test_fear_sets_a_persons_colour_at_any_distance(draw, scale, fear, band):
    single(Emotion).fear[0] = fear
    pixels = draw(scale)
    found = [len(where(pixels, colour, reach=0.3 * scale + 1)) > 0 for _, _, colour in palette.FEAR_BANDS]
    assert found == [index == band for index in range(3)]


@pytest.mark.parametrize("scale", [6, 40])
@pytest.mark.parametrize("fraction", [0, 0.25, 1])
def test_people_are_drawn_between_their_last_two_positions(draw, scale, fraction):
    single(Position).previous_x[0] -= 1
    single(Emotion).fear[0] = 0.5
    centre = where(draw(scale, fraction), palette.FEAR_BANDS[1][2]).mean(axis=0)
    assert centre == pytest.approx(((fraction - 1) * scale, 0), abs=2)


@pytest.mark.parametrize("heading", [(1, 0), (0, 1), (-0.6, -0.8)])
def test_shoulders_lie_across_the_heading_and_luggage_trails(draw, heading):
    single(Steering).heading_x[0], single(Steering).heading_y[0] = heading
    body = where(draw(80), palette.FEAR_BANDS[0][2])
    along, across = np.ptp(body @ heading), np.ptp(body @ (-heading[1], heading[0]))
    assert across == pytest.approx(2 * 0.25 * 80, rel=0.25)
    assert across > 1.4 * along
    single(Traits).burden[0] = Burden.LUGGAGE
    assert where(draw(80), palette.EQUIPMENT).mean(axis=0) @ heading < -10


@pytest.mark.parametrize("scale", [3, 12, 80])
def test_each_kind_of_casualty_is_marked_even_from_afar(draw, scale):
    health, pictures = single(Health), []
    for health.level[0], health.posture[0] in (
        (1, Posture.UPRIGHT),
        (0.5, Posture.UPRIGHT),
        (1, Posture.FALLEN),
        (0, Posture.DEAD),
    ):
        pictures.append(draw(scale))
    for first, second in itertools.combinations(pictures, 2):
        assert (np.abs(first - second).max(axis=2) > 60).sum() > 30
    assert len(where(pictures[1], palette.HURT)) and len(where(pictures[2], palette.FALLEN))


def test_an_obstructed_door_is_told_from_a_shut_one(draw):
    (door,) = each(Door)
    door.open, door.obstructed = False, True
    assert len(where(draw(30, about=(14.5, 8)), palette.OBSTRUCTED)) > 1000


def differ(one, other):
    return (np.abs(one - other).max(axis=2) > 40).sum()


def test_a_walker_strides_by_the_clock_and_one_who_stands_does_not(draw):
    def film():
        return [draw(80) for single(Clock).tick in (100, 105, 110, 100)]

    single(Velocity).x[0] = single(Velocity).y[0] = 0
    assert all(differ(frame, draw(80)) == 0 for frame in film())
    single(Velocity).x[0] = 1.3
    first, *later, again = film()
    assert max(differ(first, frame) for frame in later) > 100
    assert differ(first, again) == 0


def test_people_differ_in_looks_but_the_calm_never_wear_the_colours_of_fear(draw):
    looks = set()
    for single(Identity).id[0] in range(1000, 1024):
        pixels = draw(80)
        looks.add(pixels.tobytes())
        assert not any(len(where(pixels, colour)) > 5 for _, _, colour in palette.FEAR_BANDS[1:])
    assert len(looks) > 12


def test_children_are_small_and_the_fallen_lie_at_full_length(draw):
    def length():
        return np.ptp(np.argwhere(np.abs(draw(50) - palette.FLOOR).max(axis=2) > 60), axis=0).max() / 50

    single(Radius).metres[0] = 0.175
    adult = length()
    single(Health).posture[0] = Posture.FALLEN
    assert 0.4 < adult < 0.6 and 1.3 < length() < 1.9
    single(Health).posture[0], single(Radius).metres[0], single(Traits).age[0] = 0, 0.135, Age.CHILD
    assert length() < 0.9 * adult


@pytest.mark.parametrize("scale", [4, 40])
def test_a_wheelchair_user_is_marked_while_stranded_and_while_carried(draw, scale):
    def marks():
        return [len(where(draw(scale), colour)) > 10 for colour in (palette.RESTRICTED, palette.HELPING)]

    single(Traits).burden[0], passage = Burden.WHEELCHAIR, single(Passage)
    assert marks() == [False, False]
    passage.stranded_at[0] = 0
    assert marks() == [True, False]
    passage.borne_from[0], single(Intent).carrying[1] = 0, 0
    assert marks() == [False, True]
