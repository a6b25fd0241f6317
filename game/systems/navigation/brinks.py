"""Keeps those who walk along a platform behind its safety line.

A route may hug the line, and a stream spreads about its route and keeps to one side of another. So some
would walk on the brink, and into the huddle at every door of a train.
"""

from typing import NamedTuple

from game.components.people import Course, Steering
from game.engine.jit import inline
from game.engine.registry import STATIC, component
from game.engine.spatial.edges import Edges, along_and_inwards, edges_of, point_at
from game.engine.spatial.geometry import clamp
from game.level.model import Level
from game.level.platforms import SAFETY_LINE

# All assumed.
_HEEDED_WITHIN = SAFETY_LINE + 0.3  # m of the edge
_EDGING = 0.5  # m/s sideways, for someone on the line or over it
_NO_ROOM = 3.0  # people/m², at which a crowd takes the whole width


@component(STATIC)
class Brinks(NamedTuple):
    edges: Edges  # of the platforms that have no screens


def brinks_of(level: Level) -> Brinks:
    return Brinks(edges_of([edge for edge in level.platforms if not edge.screened]))


@inline
def keep_off_the_brink(
    brinks: Brinks, deck: int, x: float, y: float, course: Course, i: int, steering: Steering
) -> None:
    """Overrules their place in the stream. Those who walk straight to or from a train are not turned."""
    edges, way_x, way_y = brinks.edges, course.route_x[i], course.route_y[i]
    for edge in range(len(edges.floor) if steering.density[i] < _NO_ROOM else 0):
        if edges.floor[edge] != deck:
            continue
        along, inwards = along_and_inwards(edges, edge, x, y)
        if 0.0 < along < edges.length[edge] and 0.0 < inwards < _HEEDED_WITHIN:
            in_x, in_y = point_at(edges, edge, along, inwards + 1.0)
            to_the_right = (in_y - y) * way_x - (in_x - x) * way_y
            need = clamp((_HEEDED_WITHIN - inwards) / (_HEEDED_WITHIN - SAFETY_LINE), 0.0, 1.0)
            steering.edging[i] = _EDGING * need * min(_NO_ROOM - steering.density[i], 1.0) * to_the_right
            if (way_x * steering.side_y[i] - way_y * steering.side_x[i]) * to_the_right < 0.0:
                steering.side_x[i] = steering.side_y[i] = 0.0  # nobody makes room on the side of the track
            return
