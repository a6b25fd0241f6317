"""What known hazards and smoke add to the cost of a route."""

from dataclasses import dataclass

import numpy as np

from game.components.hazards import Hazard, Hazards
from game.components.people import ANY_FIRE, Floats, Ints
from game.engine.jit import kernel
from game.engine.spatial.geometry import (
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


@dataclass(frozen=True, eq=False)
class HazardCosts:
    """As they were at one moment, so that another thread may read them."""

    hazards: Hazards
    smoke_cost: Floats  # [air cell]: extra metres per metre
    air_cell: Ints  # [node]

    def cost(self, grid: Grid, walls: Walls, known: int) -> Floats:
        """Extra metres per metre at each node, for someone whose Memory.hazards is `known`."""
        cost = self.smoke_cost[self.air_cell] if known & ANY_FIRE else np.zeros(cell_count(grid), np.float32)
        for row in map(Hazard._make, self.hazards.rows.tolist()):
            if known & row.bit and row.alters_routes:
                _mark(
                    grid,
                    walls,
                    row.floor,
                    row.x,
                    row.y,
                    row.barred_radius,
                    row.shunned_beyond,
                    row.shunning,
                    cost,
                )
        return cost


@kernel
def _mark(
    grid: Grid,
    walls: Walls,
    deck: int,
    x: float,
    y: float,
    radius: float,
    berth: float,
    shunning: float,
    cost: Floats,
) -> None:
    reach = radius + berth
    for row in range(row_at(grid, y - reach), row_at(grid, y + reach) + 1):
        for column in range(column_at(grid, x - reach), column_at(grid, x + reach) + 1):
            node_x, node_y = cell_centre(grid, row, column)
            beyond = length(node_x - x, node_y - y) - radius
            if beyond < berth and in_sight(walls, deck, x, y, node_x, node_y):
                extra = 2.0 * BLOCKED / grid.cell if beyond < 0.0 else shunning * (1.0 - beyond / berth) ** 2
                node = cell_number(grid, deck, row, column)
                cost[node] = max(cost[node], extra)
