"""The published kernels against each paper's equations."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from models import laws
from models.rooms import places_of, process, start, velocities_of
from scenes import hall, person, put, read, watch, write

from game.components.people import Course, Health, Identity, Progress, Radius, Steering, Traits, Velocity
from game.components.station import Turns
from game.engine import world
from game.engine.indexing import Indexing
from game.engine.world import single
from game.models import ants
from game.systems.collision.published import PublishedCollision
from game.systems.social_force.published import PublishedForces, PublishedSensing

STEP = 0.001
EXACT = {"tick": STEP, "substeps": 1, "drive_noise": 0}
WALLS = [shapely.LineString([(0, 0), (30, 0)]), shapely.LineString([(0, 0), (0, 12)])]
COUNT = 26
ROOM = hall(30, 12).box("crowd", 10, 0, 25, 12, count=COUNT)


def huddle(lightest=50, heaviest=90):
    """Twenty pressed into a corner, and six further off, each with a way and a velocity of their own."""
    random = np.random.default_rng(5)
    packed = 0.26 + 0.54 * np.indices((5, 4)).reshape(2, -1).T + random.uniform(-0.02, 0.02, (20, 2))
    places = np.vstack([packed, [(3.4, 1), (1, 3.1), (5, 5), (8, 2), (3, 9), (9, 9)]])
    angle = random.uniform(0, 2 * np.pi, COUNT)
    return laws.Scene(
        places=places.astype("f4").astype(float),
        radii=random.uniform(0.25, 0.3, COUNT),
        mass=random.uniform(lightest, heaviest, (COUNT, 1)),
        velocity=random.normal(0, 0.5, (COUNT, 2)),
        way=np.column_stack([np.cos(angle), np.sin(angle)]),
        to_exit=random.uniform(0.3, 3, COUNT),
        walls=WALLS,
    )


def lay_out(simulation, scene):
    put(simulation, scene.places)
    write(simulation, Radius, metres=scene.radii)
    write(simulation, Traits, mass=scene.mass[:, 0])
    write(simulation, Velocity, x=scene.velocity[:, 0], y=scene.velocity[:, 1])
    write(simulation, Steering, heading_x=scene.way[:, 0], heading_y=scene.way[:, 1])
    speed = simulation.scenario.parameters.desired_speed
    write(simulation, Course, x=scene.way[:, 0], y=scene.way[:, 1], speed=speed)
    write(simulation, Progress, metres=scene.to_exit, barred=False)


def push(simulation, steps=1):
    """The forces alone, with everybody's senses fresh. Returns the velocities."""
    for _ in range(steps):
        process(simulation, Indexing)
        with simulation.world:
            world.replace(single(Turns)._replace(looking=np.arange(COUNT, dtype=np.int32)))
        process(simulation, PublishedSensing, PublishedForces, PublishedCollision)
    return velocities_of(simulation)


def one_step(model, scene, **options):
    """The velocity after it, and the acceleration. A step is implicit in a person's own velocity."""
    with start(model, ROOM, **EXACT, **options) as simulation:
        simulation.step()
        lay_out(simulation, scene)
        velocity = push(simulation)
        return velocity, (velocity - scene.velocity) / STEP, read(simulation, Health).load


def as_ants(scene):
    """In millimetres and grams."""
    walls = [shapely.transform(wall, lambda points: 2 * points) for wall in scene.walls]
    return replace(
        scene, places=2 * scene.places, radii=2 * scene.radii, velocity=2 * scene.velocity,
        to_exit=2 * scene.to_exit, mass=scene.mass * 4.8e-4 / 70, walls=walls,
    )  # fmt: skip


@pytest.mark.parametrize("model", ["helbing2000", "schmidt2013"])
def test_helbings_forces_and_pressure(model):
    scene = huddle()
    velocity, acceleration, load = one_step(model, scene, desired_speed=3)
    # Repulsion under 2 N is left out.
    np.testing.assert_allclose(acceleration, laws.helbing(scene, velocity, 3), atol=0.08)
    squeezed = sum(np.maximum(overlap, 0).sum(axis=1) for overlap, _, _ in scene.contacts(velocity))
    assert (squeezed > 0).sum() > 10
    np.testing.assert_allclose(load, 1.2e5 * squeezed / (2 * np.pi * scene.radii), atol=0.1)


def test_lefkopouloss_forces_as_printed():
    scene = huddle()
    printed = {"repelled_ahead_only": True, "repulsion": 200, "wall_repulsion": 200}
    velocity, acceleration, _ = one_step("lefkopoulos2017", scene, desired_speed=1.5, **printed)
    np.testing.assert_allclose(acceleration, laws.lefkopoulos(scene, velocity, 1.5), atol=0.01)


@pytest.mark.parametrize("wall_shear", [0, 1])
def test_enlarged_ants_obey_shiwakotis_equations_in_his_own_units(wall_shear):
    scene = huddle()
    velocity, acceleration, _ = one_step("shiwakoti2011", scene, wall_shear=wall_shear, **ants.enlarged())
    expected = laws.shiwakoti(as_ants(scene), 2 * velocity, wall_shear=wall_shear)
    np.testing.assert_allclose(2 * acceleration, expected, rtol=1e-4, atol=0.02)


def test_speckenss_ants_flee_the_danger_and_ignore_an_exit_out_of_sight():
    scene = huddle()
    velocity, acceleration, _ = one_step("speckens2013", scene, fire=(3, 2.5), exit_sight=2)
    expected = laws.speckens(as_ants(scene), 2 * velocity, danger=(6, 5), sight=4)
    np.testing.assert_allclose(2 * acceleration, expected, rtol=1e-4, atol=0.02)


def test_the_same_ants_at_two_scales_move_alike():
    scene, moved = huddle(), []
    for metres, kilograms in (0.5, 70), (0.75, 105):
        size = metres / 0.5
        scaled = replace(
            scene, places=size * scene.places, radii=size * scene.radii, velocity=size * scene.velocity,
            mass=scene.mass * kilograms / 70,
        )  # fmt: skip
        constants = ants.enlarged(metres, kilograms)
        with start("shiwakoti2011", ROOM, tick=0.01, substeps=10, drive_noise=0, **constants) as simulation:
            lay_out(simulation, scaled)
            push(simulation, steps=30)
            moved.append((places_of(simulation) - scaled.places) / metres)
    assert np.linalg.norm(moved[0], axis=1).mean() > 0.5  # mm
    np.testing.assert_allclose(*moved, atol=0.01)


def lone_walker(model, seconds, **parameters):
    with start(model, person(hall(60, 12), 2, 6), **parameters) as simulation:
        film = watch(simulation, seconds)
    set_off = np.flatnonzero(film.speed[:, 0])[0] - 1
    return film.time[set_off:] - film.time[set_off], film.speed[set_off:, 0]


def test_with_drag_the_speed_relaxes_in_half_a_second():
    time, speed = lone_walker("helbing2000", 3, desired_speed=5)
    np.testing.assert_allclose(speed, 5 * (1 - np.exp(-time / 0.5)), atol=0.02)


def test_without_drag_the_speed_rises_evenly_to_its_cap():
    time, speed = lone_walker("speckens2013", 2, drive_noise=0)
    np.testing.assert_allclose(speed, np.minimum(4.5 * time / 0.2, 4.5), atol=0.01)


@pytest.mark.parametrize(("model", "drag"), [("schmidt2013", 1), ("speckens2013", 0)])
def test_the_drive_is_multiplied_by_an_even_draw_from_0_to_2(model, drag):
    spread = hall(60, 60)
    for x, y in 5 + 3 * np.indices((15, 15)).reshape(2, -1).T:
        person(spread, x, y)
    with start(model, spread, desired_speed=4, zone_attraction=0) as simulation:
        watch(simulation, 1)
        write(simulation, Velocity, x=1.0, y=0.0)
        process(simulation, Indexing, PublishedForces)
        steering, mass = read(simulation, Steering), read(simulation, Traits).mass
        drive = mass * (steering.desired_x - drag) / simulation.scenario.parameters.relaxation_time
    factor = np.sort(1 + steering.force_x / drive)
    np.testing.assert_allclose(factor, np.linspace(0, 2, len(factor)), atol=0.2)


def test_attraction_is_not_lopsided_in_a_large_crowd():
    square = hall(70, 60).box("crowd", 0, 0, 60, 60, count=5000)
    with start("shiwakoti2011", square) as simulation:
        middle = np.linalg.norm(places_of(simulation) - 30, axis=1).argsort()[:20]
        write(simulation, Steering, heading_x=1.0, heading_y=0.0)
        process(simulation, Indexing)
        with simulation.world:
            world.replace(
                single(Turns)._replace(
                    looking=np.flatnonzero(np.isin(single(Identity).id, middle)).astype(np.int32)
                )
            )
        process(simulation, PublishedSensing)
        steering = read(simulation, Steering)
    assert abs(steering.pull_y[middle].mean()) < 0.05 * steering.pull_x[middle].mean()
