import numpy as np
import pytest
from scenes import ADULTS

from game.components.people import Intent, Journey, Position
from game.engine.world import single
from game.level.sketch import Sketch


@pytest.mark.parametrize("seed", [1, 2])
def test_those_who_board_let_out_someone_whom_they_have_hemmed_in(simulate, seed):
    sketch = Sketch().box("walkable", 0, 2, 20, 10).box("exit", 0, 2, 1, 4, "Out")
    sketch.box("entrance", 6, 9, 12, 10, "Street", demand=110)
    sketch.line("platform", 4, 2, 20, 2, "P1", timetable=1, every=900, dwell=300, doors=1, alighting=1)
    simulation, x = simulate(sketch, seed, start="normal", **ADULTS), np.inf
    way_out = [way.name for way in simulation.scenario.level.exits].index("Out")
    simulation.run(3)
    while x > 10 and simulation.time < 60:
        simulation.step(5)
        with simulation.world:
            position, journey = single(Position), single(Journey)
            (row,) = np.flatnonzero(journey.came_from == 0)
            if simulation.time < 30:  # they stay at the door while a huddle gathers
                position.x[row], position.y[row] = 12.4, 2.2
                journey.exit[row] = single(Intent).destination[row] = way_out
            x = position.x[row]
    assert x <= 10 and simulation.summary()["platforms"]["P1"]["boarded"] > 25
