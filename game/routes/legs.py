"""The first leg of a route from any point: which waypoint, or which edge of the destination, to make for."""

import numpy as np

from game.components.people import NOWHERE
from game.engine.jit import called, inline, scratch
from game.engine.spatial.geometry import cell_at, clamp, length, unit
from game.engine.tables import as_index
from game.routes.costs import BLOCKED, crossing_cost, flight_cost, hazard_cost, smoke_cost
from game.routes.fields import (
    FIRST_EDGE,
    NO_WAY,
    THERE,
    Dangers,
    Routes,
    Rules,
    cost_at,
    edge_at,
    link_at,
)
from game.routes.graph import Graph, Run, nearest_on
from game.routes.ground import Role
from game.routes.lines import BY_A_WALL, MOST_CROSSINGS, Lines, cross

_AS_GOOD = 0.5  # m: hazards and smoke are only sampled, and must not make anyone go back to a waypoint
_REACHED = 0.7  # m from a waypoint, within which one goes on from it
_WEDGED_WITHIN = 0.5  # m


@called
def leg_cost(
    lines: Lines, dangers: Dangers, rules: Rules, deck: int, x0: float, y0: float, x1: float, y1: float,
    limit: float, squeezed_to: float,
) -> float:  # fmt: skip
    """Infinite through a wall, or if not under `limit`. At its start a body needs only `squeezed_to`."""
    cost = length(x1 - x0, y1 - y0)
    if cost >= limit:
        return np.inf
    found, found_at = scratch(MOST_CROSSINGS, np.int32), scratch(MOST_CROSSINGS, np.float32)
    count = cross(lines, deck, x0, y0, x1, y1, found, found_at)
    if count == BY_A_WALL:
        return np.inf
    if rules.hazards:
        cost += smoke_cost(dangers, rules, deck, x0, y0, x1, y1)
        cost += hazard_cost(lines, dangers, rules, deck, x0, y0, x1, y1) if cost < limit else 0.0
    for k in range(count):
        cost += crossing_cost(
            lines, rules, found[k], squeezed_to if found_at[k] < _WEDGED_WITHIN else rules.width
        )
    return cost if cost < limit else np.inf


@inline
def _nearest_on_edge(rules: Rules, edge: int, x: float, y: float) -> tuple[float, float]:
    x0, y0, x1, y1 = edge_at(rules, edge)
    dx, dy = x1 - x0, y1 - y0
    along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy), 0.0, 1.0)
    return x0 + along * dx, y0 + along * dy


@inline
def aim_of(graph: Graph, rules: Rules, waypoint: int, x: float, y: float) -> tuple[float, float]:
    if waypoint >= 0:
        return nearest_on(graph.waypoints[waypoint], x, y)
    return _nearest_on_edge(rules, FIRST_EDGE - waypoint, x, y) if waypoint <= FIRST_EDGE else (x, y)


@inline
def heading_for(graph: Graph, rules: Rules, waypoint: int, x: float, y: float) -> tuple[float, float, float]:
    """The direction of a waypoint, and the metres to it. The last step before a flight leads on into it."""
    aim_x, aim_y = aim_of(graph, rules, waypoint, x, y)
    dx, dy = aim_x - x, aim_y - y
    metres = length(dx, dy)
    if metres < _REACHED and 0 <= waypoint < graph.first_landing:
        run = graph.runs[waypoint // 4]
        if abs(_along_and_across(run, x, y)[1]) < run.half_width:
            onward = (_REACHED - metres) * (1.0 if waypoint % 4 == 0 or waypoint % 4 == 3 else -1.0)
            dx, dy = dx + onward * run.way_x, dy + onward * run.way_y
    way_x, way_y = unit(dx, dy)
    return way_x, way_y, metres


@inline
def cost_beyond(rules: Rules, waypoint: int) -> float:
    return float(cost_at(rules, waypoint)) if waypoint >= 0 else np.inf if waypoint == NO_WAY else 0.0


@inline
def waypoint_after(graph: Graph, rules: Rules, waypoint: int) -> int:
    link = link_at(rules, waypoint)
    return as_index(graph.links[link].end) if link >= 0 else link


@inline
def is_there(rules: Rules, deck: int, x: float, y: float) -> bool:
    inside = False
    for edge in range(rules.edges if deck == rules.floor else 0):
        x0, y0, x1, y1 = edge_at(rules, edge)
        if (y0 > y) != (y1 > y):
            inside ^= x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
    return inside


@inline
def nearest_edge(rules: Rules, x: float, y: float) -> tuple[int, float]:
    """Of the destination, and the metres to it as the crow flies."""
    nearest, shortest = 0, np.inf
    for edge in range(rules.edges):
        at_x, at_y = _nearest_on_edge(rules, edge, x, y)
        apart = length(at_x - x, at_y - y)
        if apart < shortest:
            nearest, shortest = edge, apart
    return nearest, shortest


@called
def last_leg(
    lines: Lines, dangers: Dangers, rules: Rules, deck: int, x: float, y: float, squeezed_to: float
) -> tuple[int, float, bool]:
    """Straight to the destination: its edge, the cost, and whether no route could be cheaper."""
    if deck != rules.floor or rules.edges == 0:
        return NO_WAY, np.inf, False
    if is_there(rules, deck, x, y):
        return THERE, 0.0, True
    nearest, shortest = nearest_edge(rules, x, y)
    near_x, near_y = _nearest_on_edge(rules, nearest, x, y)
    least = leg_cost(lines, dangers, rules, deck, x, y, near_x, near_y, np.inf, squeezed_to)
    if least < shortest + 1e-6:
        return FIRST_EDGE - nearest, least, True
    for edge in range(rules.edges):
        x0, y0, x1, y1 = edge_at(rules, edge)
        faces_them = (x1 - x0) * (y - y0) < (y1 - y0) * (x - x0)
        at_x, at_y = _nearest_on_edge(rules, edge, x, y)
        if faces_them and length(at_x - near_x, at_y - near_y) > 0.1:
            cost = leg_cost(lines, dangers, rules, deck, x, y, at_x, at_y, least, squeezed_to)
            nearest, least = (edge, cost) if cost < least else (nearest, least)
    return FIRST_EDGE - nearest if least < np.inf else NO_WAY, least, False


@called
def cost_by(
    routes: Routes, field: int, waypoint: int, deck: int, x: float, y: float, limit: float, squeezed_to: float
) -> float:
    """Of the whole route by a waypoint on this floor; infinite if out of sight or not under `limit`."""
    rules = routes.slots[field]
    beyond, (aim_x, aim_y) = cost_beyond(rules, waypoint), aim_of(routes.graph, rules, waypoint, x, y)
    if not beyond < limit:
        return np.inf
    lines = routes.graph.lines
    return beyond + leg_cost(
        lines, routes.dangers, rules, deck, x, y, aim_x, aim_y, limit - beyond, squeezed_to
    )


@inline
def count_in_view(graph: Graph, rules: Rules, cell: int) -> int:
    """The waypoints that may be seen from a cell: its own, then all round the hazards."""
    return int(graph.first_seen[cell + 1] - graph.first_seen[cell] + rules.waypoints - graph.fixed)


@inline
def in_view(graph: Graph, cell: int, k: int) -> int:
    entry, stop = graph.first_seen[cell] + k, graph.first_seen[cell + 1]
    return as_index(graph.seen[entry]) if entry < stop else graph.fixed + entry - stop


@inline
def least_cost_by(graph: Graph, rules: Rules, waypoint: int, deck: int, x: float, y: float) -> float:
    place = graph.waypoints[waypoint]
    aim_x, aim_y = nearest_on(place, x, y)
    return float(cost_at(rules, waypoint) + length(aim_x - x, aim_y - y)) if place.deck == deck else np.inf


@called
def _best_in_view(
    routes: Routes, field: int, cell: int, deck: int, x: float, y: float, best: int, least: float,
    squeezed_to: float, thorough: bool,
) -> tuple[int, float]:  # fmt: skip
    graph, rules, likeliest, bound = routes.graph, routes.slots[field], NO_WAY, least
    for k in range(count_in_view(graph, rules, cell)):
        cost = least_cost_by(graph, rules, in_view(graph, cell, k), deck, x, y)
        if cost < bound:
            likeliest, bound = in_view(graph, cell, k), cost
    if likeliest == NO_WAY:
        return best, least
    cost = cost_by(routes, field, likeliest, deck, x, y, least, squeezed_to)
    if cost < least:
        best, least = likeliest, cost
    if least > bound + 1e-6 and (thorough or least > 1.25 * bound + 5.0):
        for k in range(count_in_view(graph, rules, cell)):
            other = in_view(graph, cell, k)
            if other != likeliest and least_cost_by(graph, rules, other, deck, x, y) < least:
                cost = cost_by(routes, field, other, deck, x, y, least, squeezed_to)
                best, least = (other, cost) if cost < least else (best, least)
    return best, least


@called
def cut_corners(
    routes: Routes, field: int, waypoint: int, cost: float, deck: int, x: float, y: float
) -> tuple[int, float]:
    """On to the furthest waypoint of the same route that is in plain sight."""
    graph, rules = routes.graph, routes.slots[field]
    while waypoint >= 0 and graph.waypoints[waypoint].role == Role.TURN:
        after, place = waypoint_after(graph, rules, waypoint), graph.waypoints[waypoint]
        if after == THERE:
            break
        spare = 0.5 * BLOCKED if length(place.x0 - x, place.y0 - y) < _REACHED else _AS_GOOD
        onward = cost_by(routes, field, after, deck, x, y, cost + spare, rules.width)
        if onward == np.inf:
            break
        waypoint, cost = after, onward
    return waypoint, cost


@inline
def _along_and_across(run: Run, x: float, y: float) -> tuple[float, float]:
    return (x - run.x) * run.way_x + (y - run.y) * run.way_y, (y - run.y) * run.way_x - (
        x - run.x
    ) * run.way_y


@inline
def flight_at(graph: Graph, deck: int, x: float, y: float) -> int:
    for flight in range(len(graph.runs)):
        run = graph.runs[flight]
        along, across = _along_and_across(run, x, y)
        if abs(across) <= run.half_width and (
            (deck == run.deck and -0.5 < along < run.metres + 0.5)
            or (deck == run.floor and 0.0 <= along <= run.stub)
            or (deck == run.to and 0.0 <= run.metres - along <= run.stub)
        ):
            return flight
    return NOWHERE


@inline
def arrival_at(flight: int, end: int) -> int:
    return 4 * flight + 2 * end + 1


@inline
def cost_by_end(graph: Graph, rules: Rules, flight: int, end: int, x: float, y: float) -> float:
    run = graph.runs[flight]
    along = clamp(_along_and_across(run, x, y)[0], 0.0, run.metres)
    metres = run.metres - along if end else along
    return flight_cost(run, rules, end, metres) + cost_beyond(rules, arrival_at(flight, end))


@called
def first_leg(
    routes: Routes, field: int, flight: int, deck: int, x: float, y: float, room: float, thorough: bool
) -> tuple[int, float]:
    """The waypoint to make for, and the cost of the route. Unless `thorough`, it may be a little too much.

    `room` is the width of the widest body that fits here, for someone who has got in where no route runs.
    """
    graph, rules = routes.graph, routes.slots[field]
    if rules.edges == 0:
        return NO_WAY, np.inf
    best, least, settled = last_leg(graph.lines, routes.dangers, rules, deck, x, y, rules.width)
    if settled:
        return best, least
    if flight != NOWHERE:
        for end in range(2):
            cost = cost_by_end(graph, rules, flight, end, x, y)
            if cost < least:
                best, least = arrival_at(flight, end), cost
        return best, least
    grid = graph.lines.grid
    best, least = _best_in_view(
        routes, field, cell_at(grid, deck, x, y), deck, x, y, best, least, rules.width, thorough
    )
    if best == NO_WAY:
        squeezed_to = min(room, rules.width)
        best, least, _ = last_leg(graph.lines, routes.dangers, rules, deck, x, y, squeezed_to)
        for k in range(9):
            cell = cell_at(grid, deck, x + (k % 3 - 1) * grid.cell, y + (k // 3 - 1) * grid.cell)
            best, least = _best_in_view(routes, field, cell, deck, x, y, best, least, squeezed_to, True)
    return cut_corners(routes, field, best, least, deck, x, y) if thorough else (best, least)
