"""The work that fields share, and the routes that are not traced, change no answer."""

import numpy as np
import pytest
from minds import UNSWAYED
from scenes import put, read

from game.components.people import Intent, Progress
from game.engine.world import single
from game.level.sketch import Sketch
from game.routes.fields import Routes
from game.routes.network import FieldKey, Outlook, RouteNetwork
from game.systems.navigation.routing import RoutePlanning


def two_streets():
    """They are joined only through the station, which has a pillar and a door."""
    sketch = Sketch().box("street", 0, 0, 10, 8, "West Road").box("street", 30, 0, 40, 8, "East Road")
    sketch.box("walkable", 10, 0, 30, 8).box("wall", 14, 1, 15, 7).box("wall", 20, 0, 20.2, 3)
    sketch.box("door", 20, 3, 20.2, 8, "Middle").box("crowd", 16, 1, 19, 7, count=5)
    for name, x in ("West", 10), ("East", 29):
        sketch.box("wall", x, 0, x + 1, 3).box("entrance", x, 3, x + 1, 5, name).box("wall", x, 5, x + 1, 8)
    return sketch


def test_a_field_is_the_same_whatever_was_solved_before_it(simulate):
    simulation = simulate(two_streets(), start="normal")
    simulation.send("fire", x=24, y=6)
    simulation.run(3)
    with simulation.world:
        network, routes, solved = single(RouteNetwork), single(Routes), single(RoutePlanning).fields
        (fire,) = routes.dangers.hazards["bit"].tolist()
        keys = [
            FieldKey(Outlook(bytes([shut] * network.ways), hazards), girth, place)
            for shut in (0, 1)
            for hazards in (0, fire)
            for girth in range(len(network.widths))
            for place in (*range(network.exits), *network.errands)
        ]
        alone = [network.solve(routes.graph, routes.dangers, [key], 0)[0] for key in keys]
        together = network.solve(routes.graph, routes.dangers, keys, 0, solved)
    assert any(field.hidden.any() for field in solved.values())
    for one, other in zip(alone, together, strict=True):
        np.testing.assert_array_equal(one.cost, other.cost)
        np.testing.assert_array_equal(one.link, other.link)


@pytest.mark.parametrize("seed", range(3))
def test_people_who_know_every_exit_take_the_nearest_by_foot(simulate, seed):
    def choices(*exits):
        sketch = Sketch().box("walkable", 0, 0, 90, 40).box("crowd", 4, 4, 86, 36, count=60)
        for x, y in np.random.default_rng(seed).uniform((10, 3), (80, 12), (6, 2)):
            sketch.box("wall", x, y, x + 0.2, y + 25)
        for k in exits:
            sketch.box("exit", 29 * k, 39 * (k % 2), 29 * k + 2, 39 * (k % 2) + 1, f"Exit {k}")
        simulation = simulate(sketch, exit_preference=0, **UNSWAYED)
        put(simulation, places)
        simulation.step()
        return read(simulation, Intent).destination, read(simulation, Progress).metres

    places = np.column_stack([np.linspace(1, 89, 60), np.tile([2.0, 38.0], 30)])
    walks = np.array([choices(k)[1] for k in range(4)])
    chosen = choices(*range(4))[0]
    assert len(set(chosen)) == 4
    np.testing.assert_allclose(walks[chosen, np.arange(60)], walks.min(axis=0), rtol=0.05)
