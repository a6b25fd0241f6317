"""What known fires, smoke and cordons add to the cost of a route. All figures are assumed."""

from dataclasses import dataclass

import numpy as np

from game.components.people import ANY_FIRE, CORDONS, Floats, Ints
from game.engine.jit import kernel
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_centre,
    cell_count,
    cell_number,
    column_at,
    length,
    row_at,
)
from game.engine.spatial.walls import Walls, in_sight
from game.routes.marching import BLOCKED

_FLAME_BERTH = 0.5  # m beyond the flames in which no route runs
_FIRE_BERTH, _FIRE_BERTH_PER_RADIUS = 4.0, 7.0  # m beyond them in which routes are dearer
_FIRE_COST = 20.0  # extra metres per metre, at the flames


@dataclass(frozen=True, eq=False)
class Hazards:
    """A copy of the dangers at one moment, which another thread may read."""

    fires: Doubles  # rows of x, y, floor, radius, incident bit
    cordons: Doubles  # rows of x, y, floor, radius
    smoke_cost: Floats  # [air cell]: extra metres per metre
    air_cell: Ints  # [node]

    def cost(self, grid: Grid, walls: Walls, known: int) -> Floats:
        """Extra metres per metre at each node, for someone whose Memory.hazards is `known`."""
        cost = self.smoke_cost[self.air_cell] if known & ANY_FIRE else np.zeros(cell_count(grid), np.float32)
        for x, y, floor, radius, incident in self.fires.tolist():
            if known & int(incident):
                berth = _FIRE_BERTH + _FIRE_BERTH_PER_RADIUS * radius
                _mark(grid, walls, int(floor), x, y, radius + _FLAME_BERTH, berth, cost)
        for x, y, floor, radius in self.cordons.tolist() if known & CORDONS else ():
            _mark(grid, walls, int(floor), x, y, radius, 0.0, cost)
        return cost


@kernel
def _mark(
    grid: Grid, walls: Walls, floor: int, x: float, y: float, radius: float, berth: float, cost: Floats
) -> None:
    reach = radius + berth
    for row in range(row_at(grid, y - reach), row_at(grid, y + reach) + 1):
        for column in range(column_at(grid, x - reach), column_at(grid, x + reach) + 1):
            node_x, node_y = cell_centre(grid, row, column)
            beyond = length(node_x - x, node_y - y) - radius
            if beyond < berth and in_sight(walls, floor, x, y, node_x, node_y):
                extra = (
                    2.0 * BLOCKED / grid.cell if beyond < 0.0 else _FIRE_COST * (1.0 - beyond / berth) ** 2
                )
                node = cell_number(grid, floor, row, column)
                cost[node] = max(cost[node], extra)
