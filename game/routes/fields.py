"""Solved routes. A *field* holds each waypoint's cost to one destination, and its next link."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from game.components.people import Bytes, Flags, Floats, Ints
from game.engine.jit import inline
from game.engine.jit.addresses import array_at
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Doubles, Grid
from game.engine.tables import Table, as_index, table_of
from game.routes.graph import Graph

NO_ROUTE = 0  # the slot of a field that leads nowhere
# In place of a waypoint or a link: there is none; this is the destination; and, from here down, the edges
# of the destination's outline, when it is in plain sight.
NO_WAY, THERE, FIRST_EDGE = -1, -2, -3
ANY_SILL = -2


class Rules(NamedTuple):
    """Whose routes a field holds, and where to. The first four are the addresses of the Field's arrays."""

    cost: np.uint64
    link: np.uint64
    outline: np.uint64
    shut: np.uint64
    waypoints: int
    edges: int
    ways: int
    serial: int  # no other field has had it
    width: float  # m of passage that their bodies need
    wheeled: bool
    hazards: int  # those that they know of, as in Memory.hazards
    on_an_errand: bool  # and so keeps away from exits
    to_a_zone: bool  # nobody goes through the gates just for a shop or a board
    floor: int  # of the destination
    in_by: int  # the exit whose sill they may come in over; NOWHERE; or ANY_SILL
    goes_outside: bool


class Field(NamedTuple):
    """It is never written to once it is solved, so worlds can share it."""

    cost: Doubles  # [waypoint]
    link: Ints  # [waypoint]
    outline: Doubles  # [edge]: x0, y0, x1, y1 of the part of the destination that a body can reach
    shut: Bytes  # [way]: as they believe
    rules: Rules  # without the addresses
    hidden: Flags  # [fixed waypoint]: no straight leg joins it to the destination, whatever is believed


class Slots(np.ndarray[Any, np.dtype[Any]]):
    """The Rules of each field, for kernels."""

    fields: tuple[Field, ...]

    def __new__(cls, fields: Sequence[Field]) -> Self:
        rows = ((*(part.ctypes.data for part in field[:4]), *field.rules[4:]) for field in fields)
        slots = table_of(Rules, rows).view(cls)
        slots.fields = tuple(fields)
        return slots

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return Slots, (self.fields,)


class Dangers(NamedTuple):
    """Hazards and smoke as routes know them."""

    hazards: Table  # of Hazard
    grid: Grid
    air_cell: Ints  # [cell of the grid]
    smoke_cost: Floats  # [air cell]: extra metres a metre; empty while the air is clear
    smoky: Doubles  # left, top, right and bottom of all the smoke


def dangers_of(hazards: Table, grid: Grid, air_cell: Ints, smoke_cost: Floats) -> Dangers:
    smoky = np.array([np.inf, np.inf, -np.inf, -np.inf])
    if smoke_cost.any():
        _, rows, columns = np.nonzero(
            (smoke_cost > 0)[air_cell].reshape(grid.floors, grid.rows, grid.columns)
        )
        # With a cell to spare all round, since a leg along a wall samples the air beside it.
        cells = np.array([columns.min() - 1, rows.min() - 1, columns.max() + 2, rows.max() + 2])
        smoky = cells * grid.cell + (grid.left, grid.top) * 2
    return Dangers(hazards, grid, air_cell, smoke_cost, smoky)


@component(STATIC)
class Routes(NamedTuple):
    graph: Graph
    dangers: Dangers
    field: Ints  # [outlook, girth, destination]: a slot
    slots: Slots


@inline
def cost_at(rules: Rules, waypoint: int) -> float:
    return float(array_at(rules.cost, rules.waypoints, np.float64)[waypoint])


@inline
def link_at(rules: Rules, waypoint: int) -> int:
    return as_index(array_at(rules.link, rules.waypoints, np.int32)[waypoint])


@inline
def edge_at(rules: Rules, edge: int) -> tuple[float, float, float, float]:
    outline = array_at(rules.outline, 4 * rules.edges, np.float64)
    return outline[4 * edge], outline[4 * edge + 1], outline[4 * edge + 2], outline[4 * edge + 3]


@inline
def is_believed_shut(rules: Rules, way: int) -> bool:
    return bool(array_at(rules.shut, rules.ways, np.uint8)[way])
