"""What the air holds, and what that means for eyes and lungs."""

from typing import NamedTuple

import numpy as np

from game.air.cells import SOLID, AirCells
from game.components.people import Ints
from game.engine.jit import called, inline
from game.engine.registry import STATE, component
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_at,
    cell_centre,
    cell_number,
    column_at,
    length,
    row_at,
)
from game.engine.spatial.walls import Walls, in_sight

ROOM_TEMPERATURE = 20.0  # °C
ENERGY_OF_FUEL = 20_000.0  # kJ/kg; typical of mixed contents, unverified

# What each kg/m³ of burnt fuel brings. The yields of soot (0.10) and CO (0.05) are the FDS+Evac guide's.
EXTINCTION = 8700 * 0.10  # 1/m
CO = 0.05 / 1.165 * 1e6  # ppm
CO2 = 1.6 / 1.84 * 100  # %; a yield of 1.6 is assumed
O2_USED = ENERGY_OF_FUEL / 13_100 / 1.33 * 100  # %, at 13.1 MJ for each kg of oxygen

# Extinction times distance, at which a thing can no longer be made out (Jin's rule).
UNLIT, LIT = 3.0, 8.0

WHIFF = 1e-7  # kg/m³ of burnt fuel: less is neither smelt nor harmful; assumed
_SEARCH = 2  # nodes to look around for the air of a point in a nook


@component(STATE, changing=("burnt", "heat", "ledger"), shown=True)
class Air(NamedTuple):
    grid: Grid
    of_node: Ints
    burnt: Doubles  # [cell]: kg/m³ of fuel that has become smoke and gas
    heat: Doubles  # [cell]: °C above the room's
    ledger: Doubles  # kg of fuel: burnt in all, and gone out through the exits


def clean_air(cells: AirCells) -> Air:
    return Air(
        cells.grid, cells.of_node, np.zeros(len(cells.volume)), np.zeros(len(cells.volume)), np.zeros(2)
    )


@called
def air_cell(air: Air, walls: Walls, deck: int, x: float, y: float) -> int:
    """The cell of a point on the floor, whose nearest node may be in a wall or beyond a thin one."""
    grid = air.grid
    own_row, own_column = row_at(grid, y), column_at(grid, x)
    cell, nearest = SOLID, np.inf
    for ring in range(_SEARCH + 1):
        for row in range(max(own_row - ring, 0), min(own_row + ring + 1, grid.rows)):
            for column in range(max(own_column - ring, 0), min(own_column + ring + 1, grid.columns)):
                beside = air.of_node[cell_number(grid, deck, row, column)]
                node_x, node_y = cell_centre(grid, row, column)
                apart = length(node_x - x, node_y - y)
                if beside != SOLID and apart < nearest and in_sight(walls, deck, x, y, node_x, node_y):
                    cell, nearest = beside, apart
        if cell != SOLID:
            break
    return int(cell)


@called
def can_see(
    air: Air, walls: Walls, haze: float, limit: float, deck: int, x0: float, y0: float, x1: float, y1: float
) -> bool:
    """Whether no wall or smoke hides a thing. `haze` is the extinction everywhere; `limit` LIT or UNLIT."""
    distance = length(x1 - x0, y1 - y0)
    extinction = haze
    if air.ledger[0] > 0.0:
        samples = int(distance) + 1
        for sample in range(samples):
            along = (sample + 0.5) / samples
            node = cell_at(air.grid, deck, x0 + along * (x1 - x0), y0 + along * (y1 - y0))
            extinction += EXTINCTION * air.burnt[air.of_node[node]] / samples
    return extinction * distance < limit and in_sight(walls, deck, x0, y0, x1, y1)


@inline
def speed_in_smoke(extinction: float) -> float:
    """The share of their speed that people keep (Frantzich and Nilsson 2003)."""
    return max(0.1, 1.0 - 0.057 * extinction / 0.706)
