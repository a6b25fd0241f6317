"""Lines with an inner side, such as gatelines and platform edges, as kernels take them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.components.people import Ints
from game.engine.jit import inline
from game.engine.spatial.geometry import Doubles
from game.level.model import Edge


class Edges(NamedTuple):
    x: Doubles  # m: the start
    y: Doubles
    way_x: Doubles  # unit vector towards the end
    way_y: Doubles
    normal_x: Doubles  # unit vector to the inner side
    normal_y: Doubles
    length: Doubles  # m
    floor: Ints


def edges_of(edges: Sequence[Edge]) -> Edges:
    rows = np.array([(*edge.start, *edge.way, *edge.normal, edge.length) for edge in edges], float)
    x, y, way_x, way_y, normal_x, normal_y, length = rows.reshape(-1, 7).T.copy()
    return Edges(x, y, way_x, way_y, normal_x, normal_y, length, np.array([e.floor for e in edges], np.int32))


@inline
def along_and_inwards(edges: Edges, edge: int, x: float, y: float) -> tuple[float, float]:
    dx, dy = x - edges.x[edge], y - edges.y[edge]
    return dx * edges.way_x[edge] + dy * edges.way_y[edge], dx * edges.normal_x[edge] + dy * edges.normal_y[
        edge
    ]


@inline
def point_at(edges: Edges, edge: int, along: float, inwards: float) -> tuple[float, float]:
    return (
        edges.x[edge] + along * edges.way_x[edge] + inwards * edges.normal_x[edge],
        edges.y[edge] + along * edges.way_y[edge] + inwards * edges.normal_y[edge],
    )
