"""The social force system alone, against Helbing's repulsion."""

import esper
import numpy as np
import pytest
import shapely
from scenes import hall, put, read, write
from systems.helbing import pairs, repulsion, wall_pairs

from game.components.people import Course, Radius, Steering, Traits
from game.engine.indexing import Indexing
from game.systems.social_force.steering import RANGES_FELT, REFERENCE_MASS, SocialForce

A, B = 2000.0, 0.08  # Helbing's
PILLAR = shapely.box(4, 4, 5, 5)


def forces(simulate, sketch, places, courses, **parameters):
    """The forces on walkers, as on a body of the reference mass; and their radii."""
    sketch.box("crowd", 10, 0, 19, 10, count=len(places))
    simulation = simulate(sketch, repulsion_range=B, **parameters)
    put(simulation, places)
    write(simulation, Course, x=courses[:, 0], y=courses[:, 1], speed=1.0)
    with simulation.world:
        esper.get_processor(Indexing).process()
        esper.get_processor(SocialForce).process()
    steering, mass = read(simulation, Steering), read(simulation, Traits).mass
    force = np.column_stack([steering.force_x, steering.force_y]) * REFERENCE_MASS / mass[:, None]
    return force, read(simulation, Radius).metres


@pytest.mark.parametrize("behind", [1.0, 0.3])
def test_repulsion_between_people(simulate, behind):
    random = np.random.default_rng(1)
    places, bearings = random.uniform(3, 7, (60, 2)), random.uniform(0, 2 * np.pi, 60)
    courses = np.column_stack([np.cos(bearings), np.sin(bearings)])
    force, radii = forces(
        simulate, hall(20, 10), places, courses, repulsion=A, weight_behind=behind, wheelchairs=0.2
    )
    overlap, normal = pairs(places, radii)
    weight = behind + (1 - behind) * (1 - (normal * courses[:, None]).sum(-1)) / 2  # Helbing et al. 2002
    weight *= overlap > -RANGES_FELT * B
    expected = (weight[..., None] * repulsion(overlap, normal, A, B)).sum(axis=1)
    assert np.abs(expected).max() > A
    np.testing.assert_allclose(force, expected, atol=0.5)


def test_repulsion_from_walls_counts_a_corner_once(simulate):
    ring = shapely.get_coordinates(PILLAR.buffer(0.25, quad_segs=4))[:-1]
    seams = [(4, 3.75), (5, 3.75), (5.25, 4), (5.25, 5), (5, 5.25), (4, 5.25), (3.75, 5), (3.75, 4)]
    places = np.vstack([ring, seams, [(0.2, 0.3), (0.1, 3), (3, 0.35)]])
    walls = [PILLAR, shapely.LineString([(0, 0), (20, 0)]), shapely.LineString([(0, 0), (0, 10)])]
    overlap, normal = wall_pairs(places, np.zeros(len(places)), walls)
    away = normal[np.arange(len(places)), overlap.argmax(axis=1)]
    sketch = hall(20, 10).add("wall", PILLAR)
    force, radii = forces(simulate, sketch, places, away, repulsion=0, wall_repulsion=A)
    overlap += radii[:, None]
    expected = (repulsion(overlap, normal, A, B) * (overlap > -RANGES_FELT * B)[..., None]).sum(axis=1)
    assert np.linalg.norm(expected, axis=1).min() > 50
    np.testing.assert_allclose(force, expected, atol=0.5)


def test_nothing_repels_through_a_partition(simulate):
    sketch = hall(20, 10).line("wall", 5, 2, 5, 8, thickness=0.05)
    places, courses = [(4.8, 5), (5.2, 5)], np.array([(0, 1), (0, 1)])
    force, _ = forces(simulate, sketch, places, courses, repulsion=A, wall_repulsion=0)
    assert not force.any()
