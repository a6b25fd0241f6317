"""Helbing's injuries, Speckens's health, and bodies as obstacles."""

import numpy as np
import pytest
from models.rooms import places_of, process, start
from scenes import hall, person, put, read, write

from game.components.people import Health, Posture, Radius, Traits, Velocity
from game.engine.indexing import Indexing
from game.systems.collision.published import PublishedCollision
from game.systems.injury.casualties import Casualties
from game.systems.injury.falls import Falls

# Eqs. 15-17, worked from the thesis: health of 10, the load as a share of the limit, and health afterwards.
HEALTH = [
    (10, 0.39, 10),
    (10, 0.42, 9.84375),
    (10, 0.5, 9.6875),
    (10, 0.6, 9.375),
    (10, 0.7, 8.75),
    (10, 0.8, 7.5),
    (10, 0.9, 5),
    (10, 0.97, 0),
    (10, 3.0, 0),
    (8.7, 0.7, 8.7 * 0.7),  # the same load again
    (7, 0.8, 7 * 0.6),
    (7, 0.7, 7),  # less than what did the harm
    (4, 0.9, 2),
]


def loaded(model, loads, health=1.0):
    with start(model, hall(20, 10).box("crowd", 0, 0, 15, 10, count=len(loads))) as simulation:
        write(simulation, Health, load=loads, level=health)
        process(simulation, Indexing, Falls, Casualties)
        return read(simulation, Health)


def test_speckenss_health_by_table():
    before, share, after = np.transpose(HEALTH)
    health = loaded("speckens2013", 60_000 * share, before / 10)
    np.testing.assert_allclose(10 * health.level, after, atol=1e-4)
    assert list(health.posture) == [Posture.UPRIGHT if left else Posture.DEAD for left in after]


def test_helbings_people_go_down_at_once_over_his_limit():
    health = loaded("helbing2000", [1700, 15_900, 16_100, 1e5])
    assert list(health.posture) == [Posture.UPRIGHT] * 2 + [Posture.COLLAPSED] * 2
    assert list(health.level[:2]) == [1, 1]


def test_speckenss_load_is_that_of_the_net_force():
    row = hall(20, 10).box("crowd", 0, 0, 15, 10, count=3, radius=0.25)
    with start("speckens2013", row, tick=0.001, substeps=1, damping=0) as simulation:
        put(simulation, [(5, 5), (5.49, 5), (5.98, 5)])
        process(simulation, Indexing, PublishedCollision)
        load = read(simulation, Health).load
    one_side = 8 * 70 / 4.8e-4 * 0.01 / (2 * np.pi * 0.25)
    np.testing.assert_allclose(load, [one_side, 0, one_side], atol=0.001 * one_side)


def test_the_mean_ant_just_bears_running_into_a_wall():
    with start("speckens2013", person(hall(20, 10), 5, 5), drive_noise=0) as simulation:
        put(simulation, [(0.28, 5)])
        write(simulation, Radius, metres=0.275)
        write(simulation, Traits, mass=70)
        write(simulation, Velocity, x=-4.5)
        process(simulation, Indexing, PublishedCollision)
        harmless = 0.4 * simulation.scenario.parameters.lethal_load
        assert 0.8 * harmless < read(simulation, Health).load[0] < harmless


@pytest.mark.parametrize(
    ("model", "posture", "parameters", "passes"),
    [
        ("helbing2000", Posture.COLLAPSED, {}, False),
        ("helbing2000", Posture.COLLAPSED, {"bodies_block": False}, True),
        ("speckens2013", Posture.DEAD, {}, True),
        ("speckens2013", Posture.DEAD, {"dead_size": 1}, False),
    ],
)
def test_a_body_in_a_passage(model, posture, parameters, passes):
    passage = person(person(hall(8, 1), 1, 0.5, radius=0.25), 4, 0.5, radius=0.3)
    with start(model, passage, injuries=False, **parameters) as simulation:
        put(simulation, [(1, 0.5), (4, 0.7)])
        write(simulation, Health, posture=[Posture.UPRIGHT, posture])
        for _ in range(160):
            simulation.step()
        assert simulation.summary()["people"]["out"] == passes
        np.testing.assert_allclose(places_of(simulation)[-1], (4, 0.7), atol=1e-6)
