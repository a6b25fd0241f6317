"""The exact shapes of exits, doors and counters, for kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.components.people import Ints
from game.engine.jit import called, inline
from game.engine.jit.vectors import Mask, Vector, how_many
from game.engine.spatial.geometry import Doubles, crossing, length, offset_from_edge, ring_edges
from game.level.model import Area, CounterLine


class Outlines(NamedTuple):
    edges: Doubles  # [edge]: x0, y0, x1, y1
    first: Ints  # shape k has the edges first[k] to first[k + 1]
    boxes: Doubles  # [shape]: left, top, right, bottom
    deck: Ints


def outlines_of(places: Sequence[Area | CounterLine]) -> Outlines:
    shapes = [
        np.vstack(ring_edges(place.area)) if isinstance(place, Area) else np.array([place.start + place.end])
        for place in places
    ]
    corners = [edges.reshape(-1, 2) for edges in shapes]
    return Outlines(
        edges=np.vstack([np.empty((0, 4)), *shapes]),
        first=np.cumsum([0, *map(len, shapes)], dtype=np.int32),
        boxes=np.array([[*points.min(axis=0), *points.max(axis=0)] for points in corners], float).reshape(
            -1, 4
        ),
        deck=np.array([place.floor for place in places], np.int32),
    )


@called
def covers(outlines: Outlines, shape: int, x: float, y: float) -> bool:
    box, edges, inside = outlines.boxes, outlines.edges, False
    if box[shape, 0] <= x <= box[shape, 2] and box[shape, 1] <= y <= box[shape, 3]:
        for edge in range(max(outlines.first[shape], 0), outlines.first[shape + 1]):
            ay, by = edges[edge, 1], edges[edge, 3]
            if (ay > y) != (by > y):
                inside ^= x < edges[edge, 0] + (y - ay) * (edges[edge, 2] - edges[edge, 0]) / (by - ay)
    return inside


@inline
def covered(outlines: Outlines, shape: int, x: Vector, y: Vector, asked: Mask) -> Mask:
    """`covers`, for those of sixteen points that are `asked` about."""
    box, edges = outlines.boxes, outlines.edges
    asked = asked & (x >= box[shape, 0]) & (x <= box[shape, 2]) & (y >= box[shape, 1]) & (y <= box[shape, 3])
    inside: Mask = asked & ~asked
    for edge in range(outlines.first[shape], outlines.first[shape + 1] if how_many(asked) else 0):
        ax, ay, bx, by = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        if ay != by:
            inside ^= ((y < ay) ^ (y < by)) & (x < ax + (y - ay) * ((bx - ax) / (by - ay)))
    inside &= asked
    return inside


@called
def offset_from_area(outlines: Outlines, shape: int, x: float, y: float) -> tuple[float, float]:
    """The vector to a point from the nearest point of an area; zero inside it."""
    if covers(outlines, shape, x, y):
        return 0.0, 0.0
    edges = outlines.edges
    nearest, nearest_x, nearest_y = np.inf, 0.0, 0.0
    for edge in range(outlines.first[shape], outlines.first[shape + 1]):
        dx, dy = offset_from_edge(edges, edge, x, y)
        if dx * dx + dy * dy < nearest:
            nearest, nearest_x, nearest_y = dx * dx + dy * dy, dx, dy
    return nearest_x, nearest_y


@inline
def distance_to_area(outlines: Outlines, shape: int, x: float, y: float) -> float:
    dx, dy = offset_from_area(outlines, shape, x, y)
    return length(dx, dy)


@called
def first_crossing(outlines: Outlines, shape: int, x0: float, y0: float, x1: float, y1: float) -> float:
    """How far along a step, from 0 to 1, it first meets an outline; -1 if it does not."""
    earliest = -1.0
    for edge in range(outlines.first[shape], outlines.first[shape + 1]):
        along = crossing(outlines.edges, edge, x0, y0, x1, y1)
        if along >= 0.0 and (earliest < 0.0 or along < earliest):
            earliest = along
    return earliest
