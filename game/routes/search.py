"""Solves fields: Dijkstra's search of the graph, backwards from a destination."""

from collections.abc import Iterable

import numpy as np

from game.components.people import Flags, Ints
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles
from game.routes.costs import (
    BLOCKED,
    LIFT_TOLL,
    cost_of_being_at,
    crossing_cost,
    flight_cost,
    hazard_cost,
    smoke_cost,
)
from game.routes.fields import NO_WAY, Dangers, Field, Slots, is_believed_shut
from game.routes.graph import Graph, leg_between
from game.routes.ground import Role
from game.routes.legs import last_leg
from game.routes.lines import Kind

_UNSEEN, _SETTLED = -1, -2  # in place of a waypoint's place in the heap


def solve(graph: Graph, dangers: Dangers, fields: Iterable[Field]) -> None:
    """Fill in their costs, links and what is hidden.

    Neighbours that differ only in their destination share much work.
    """
    size, ends = len(graph.waypoints), graph.links["end"]
    incoming = np.argsort(ends, kind="stable").astype(np.int32)
    first = np.zeros(size + 1, np.int32)
    np.cumsum(np.bincount(ends, minlength=size), out=first[1:])
    starts = np.ascontiguousarray(graph.links["start"][incoming])
    cost, heap, place = np.empty(len(ends)), *np.empty((2, size), np.int32)
    weighed: dict[tuple[int, float], Doubles] = {}
    setting, has_sills = None, (graph.lines.rows["kind"] == Kind.SILL).any()
    for field in fields:
        rules, slots = field.rules, Slots([field])
        if (known := (rules.hazards, rules.width)) not in weighed:
            _weigh_dangers(graph, dangers, slots, incoming, weighed.setdefault(known, np.empty(len(ends))))
        walker = rules.wheeled, rules.on_an_errand, rules.to_a_zone
        sills = (rules.in_by, rules.goes_outside) if has_sills else ()
        if setting != (setting := (known, field.shut.tobytes(), walker, sills)):
            _weigh_links(graph, slots, incoming, weighed[known], cost)
        _find_last_legs(graph, dangers, slots, field.cost, field.link, field.hidden)
        _search(first, incoming, starts, cost, heap, place, field.cost, field.link)


@kernel
def _weigh_dangers(graph: Graph, dangers: Dangers, slots: Slots, incoming: Ints, danger: Doubles) -> None:
    rules = slots[0]
    for k in range(len(incoming)):
        link, danger[k] = graph.links[incoming[k]], 0.0
        start = graph.waypoints[link.start]
        if rules.hazards and (start.role != Role.ENTRY or link.start < graph.first_landing):
            deck = graph.runs[link.start // 4].deck if start.role == Role.ENTRY else start.deck
            x0, y0, x1, y1 = leg_between(start, graph.waypoints[link.end])
            danger[k] = smoke_cost(dangers, rules, deck, x0, y0, x1, y1)
            danger[k] += hazard_cost(graph.lines, dangers, rules, deck, x0, y0, x1, y1)
            if start.role == Role.ARRIVAL:
                danger[k] += cost_of_being_at(graph.lines, dangers, rules, deck, x0, y0)


@kernel
def _weigh_links(graph: Graph, slots: Slots, incoming: Ints, danger: Doubles, cost: Doubles) -> None:
    rules = slots[0]
    for k in range(len(incoming)):
        link = graph.links[incoming[k]]
        if max(link.start, link.end) >= rules.waypoints:
            cost[k] = np.inf
        elif graph.waypoints[link.start].role != Role.ENTRY:
            cost[k] = link.metres + danger[k]
            for crossing in range(link.first, link.last):
                cost[k] += crossing_cost(graph.lines, rules, graph.crossings[crossing], rules.width)
        elif link.start < graph.first_landing:
            run = graph.runs[link.start // 4]
            fits = 2.0 * run.half_width >= rules.width
            cost[k] = flight_cost(run, rules, link.end // 2 % 2, run.metres) + danger[k] if fits else np.inf
        else:
            way = graph.first_landing_way + (link.start - graph.first_landing) // 2
            cost[k] = LIFT_TOLL + BLOCKED * is_believed_shut(rules, way)


@kernel
def _find_last_legs(
    graph: Graph, dangers: Dangers, slots: Slots, cost: Doubles, link: Ints, hidden: Flags
) -> None:
    rules = slots[0]
    for waypoint in range(rules.waypoints):
        own, is_fixed = graph.waypoints[waypoint], waypoint < graph.fixed
        if own.role == Role.ENTRY or (is_fixed and hidden[waypoint]):
            continue
        x, y = 0.5 * (own.x0 + own.x1), 0.5 * (own.y0 + own.y1)
        link[waypoint], cost[waypoint], _ = last_leg(graph.lines, dangers, rules, own.deck, x, y, rules.width)
        if is_fixed:
            hidden[waypoint] = link[waypoint] == NO_WAY
        if own.role == Role.ARRIVAL:
            cost[waypoint] += cost_of_being_at(graph.lines, dangers, rules, own.deck, x, y)


@inline
def _rise(heap: Ints, place: Ints, cost: Doubles, waypoint: int, at: int) -> None:
    while at > 0 and cost[heap[(at - 1) >> 1]] > cost[waypoint]:
        heap[at] = heap[(at - 1) >> 1]
        place[heap[at]], at = at, (at - 1) >> 1
    heap[at], place[waypoint] = waypoint, at


@inline
def _sink(heap: Ints, place: Ints, cost: Doubles, size: int) -> None:
    """Fill the top with the entry at `size`, which was the last."""
    waypoint, at = heap[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and cost[heap[child + 1]] < cost[heap[child]]
        if cost[heap[child]] >= cost[waypoint]:
            break
        heap[at] = heap[child]
        place[heap[at]], at = at, child
    heap[at], place[waypoint] = waypoint, at


@kernel
def _search(
    first: Ints,
    incoming: Ints,
    starts: Ints,
    link_cost: Doubles,
    heap: Ints,
    place: Ints,
    cost: Doubles,
    link: Ints,
) -> None:
    """On from the last legs."""
    size = 0
    for waypoint in range(len(cost)):
        place[waypoint] = _UNSEEN
        if cost[waypoint] < np.inf:
            _rise(heap, place, cost, waypoint, size)
            size += 1
    while size > 0:
        nearest, size = heap[0], size - 1
        _sink(heap, place, cost, size)
        place[nearest] = _SETTLED
        for k in range(first[nearest], first[nearest + 1]):
            other, by_it = starts[k], cost[nearest] + link_cost[k]
            if by_it < np.inf and by_it < cost[other] - 1e-9:
                cost[other], link[other], is_new = by_it, incoming[k], place[other] == _UNSEEN
                _rise(heap, place, cost, other, size if is_new else place[other])
                size += is_new
