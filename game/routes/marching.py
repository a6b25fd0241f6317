"""Fast marching (Sethian 1996), second order where the lattice allows."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.components.people import Bytes, Floats, Ints
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles, Grid, unit
from game.routes.lattice import BARRED_BACK, BARRED_ONWARDS, EAST, SOUTH

# m added to a route for a shut door or flames. Such a route is taken only where there is no other,
# so people who are shut in go to the door and wait there.
BLOCKED = 1e5
DIRECTION_SCALE = 127.0
NO_TWIN = -1

_UNSEEN, _SETTLED = -1, -2  # in place of a node's slot in the heap


class Seeds(NamedTuple):
    """The nodes in and around a destination, where the exact answer is known."""

    node: NDArray[np.int64]
    distance: Doubles
    direction: NDArray[np.int8]  # [seed]: x, y


class Twins(NamedTuple):
    """For each node, the one on another deck from which it can be reached. Empty on a level of one deck."""

    node: Ints  # or NO_TWIN
    toll: Floats  # m that the step costs


class _Heap(NamedTuple):
    node: Ints  # [place]
    arrival: Doubles  # [place]: a copy, since looking it up by node would miss the cache at every step
    slot: Ints  # [node]: its place


def solve(
    grid: Grid,
    links: Bytes,
    slant: Bytes,
    twins: Twins,
    cost: Floats,
    seeds: Seeds,
    distance: Floats,
    direction: NDArray[np.int8],
) -> None:
    """Write each node's route length (infinite where there is no route) and the way to go."""
    nodes = len(links)
    arrival = np.full(nodes, np.inf)
    arrival[seeds.node] = seeds.distance
    heap = _Heap(np.empty(nodes, np.int32), np.empty(nodes), np.full(nodes, _UNSEEN, np.int32))
    _march(grid, links, slant, twins, cost, seeds.node, arrival, heap)
    _point_downhill(grid, links, slant, arrival, direction)
    distance[:] = arrival
    direction[seeds.node] = seeds.direction


@inline
def _toll(links: Bytes, node: int, step: int, link: int) -> float:
    """What it costs, beyond the walk, to go from a node to the one `step` away."""
    owner = min(node, node + step)
    if owner < 0 or not links[owner] & link:
        return np.inf
    return BLOCKED if links[owner] & (link << (BARRED_ONWARDS if step > 0 else BARRED_BACK)) else 0.0


@inline
def _upwind(
    links: Bytes, arrival: Doubles, slot: Ints, node: int, stride: int, link: int
) -> tuple[float, float]:
    """Along one axis, the slope at a node is weight * (its arrival - base) / spacing."""
    nearest, base, weight = np.inf, np.inf, 1.0
    for step in (-stride, stride):
        toll = _toll(links, node, step, link)
        if toll < np.inf and slot[node + step] == _SETTLED and arrival[node + step] + toll < nearest:
            nearest = base = arrival[node + step] + toll
            weight = 1.0
            if toll == 0.0 and nearest > 0.0 and _toll(links, node + step, step, link) == 0.0:
                fall = nearest - arrival[node + 2 * step]
                # A steep fall is a jump in cost, across which the second-order formula overshoots.
                if slot[node + 2 * step] == _SETTLED and 0.0 <= fall < 1.0:
                    base, weight = nearest + fall / 3.0, 1.5
    return base, weight


@inline
def _arrival_at(grid: Grid, links: Bytes, cost: Floats, arrival: Doubles, slot: Ints, node: int) -> float:
    low, low_weight = _upwind(links, arrival, slot, node, 1, EAST)
    high, high_weight = _upwind(links, arrival, slot, node, grid.columns, SOUTH)
    if high < low:
        low, low_weight, high, high_weight = high, high_weight, low, low_weight
    walk = grid.cell * cost[node]
    lag = high - low
    if lag >= walk / low_weight:
        return float(low + walk / low_weight)
    a, b = low_weight * low_weight, high_weight * high_weight
    return float(low + (b * lag + math.sqrt((a + b) * walk * walk - a * b * lag * lag)) / (a + b))


@inline
def _along_a_wall(
    grid: Grid,
    links: Bytes,
    slant: Bytes,
    cost: Floats,
    arrival: Doubles,
    slot: Ints,
    node: int,
    other: int,
    link: int,
) -> float:
    """The arrival at `other`, whose neighbour upwind lies in a slanting wall, from the slope at `node`.

    Left to the staircase that the lattice makes of such a wall, a front would lag along it, and routes
    would bend towards the middle of every slanting corridor.
    """
    across, stride = (SOUTH, grid.columns) if link == EAST else (EAST, 1)
    walk, angle, estimate = grid.cell * cost[other], math.radians(slant[other]), np.inf
    least = walk * (math.cos(angle) if link == EAST else math.sin(angle))  # no front comes out of the wall
    for step in (-stride, stride):
        missing = _toll(links, other, step, across) == np.inf
        if missing and _toll(links, node, step, across) == 0.0 and slot[node + step] == _SETTLED:
            fall = min(max(arrival[node] - arrival[node + step], 0.0), walk)
            estimate = min(estimate, arrival[node] + max(math.sqrt(walk * walk - fall * fall), least))
        elif (
            missing
            and slant[node] == slant[other]
            and _toll(links, node, step, across) == np.inf
            and least > 0.7 * walk
        ):
            estimate = min(estimate, arrival[node] + least)  # both lie on one long step of the staircase
    return estimate


@inline
def _put(heap: _Heap, place: int, node: int, arrival: float) -> None:
    at = np.uint64(place)
    heap.node[at], heap.arrival[at], heap.slot[np.uint64(node)] = node, arrival, place


@inline
def _sink(heap: _Heap, size: int) -> None:
    """Fill the top with the entry at `size`, which was the last."""
    node, arrival, place = heap.node[size], heap.arrival[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += heap.arrival[np.uint64(min(child + 1, size - 1))] < heap.arrival[np.uint64(child)]
        if heap.arrival[np.uint64(child)] >= arrival:
            break
        _put(heap, place, heap.node[np.uint64(child)], heap.arrival[np.uint64(child)])
        place = child
    _put(heap, place, node, arrival)


@inline
def _offer(heap: _Heap, arrival: Doubles, node: int, estimate: float, size: int) -> int:
    """Keep an estimate if it is the best so far; return the heap's size."""
    if estimate < arrival[node]:
        arrival[node] = estimate
        place = size if heap.slot[node] == _UNSEEN else int(heap.slot[node])
        size += place == size
        while place > 0 and heap.arrival[np.uint64((place - 1) >> 1)] > estimate:
            parent = (place - 1) >> 1
            _put(heap, place, heap.node[np.uint64(parent)], heap.arrival[np.uint64(parent)])
            place = parent
        _put(heap, place, node, estimate)
    return size


@kernel
def _march(
    grid: Grid,
    links: Bytes,
    slant: Bytes,
    twins: Twins,
    cost: Floats,
    seeds: NDArray[np.int64],
    arrival: Doubles,
    heap: _Heap,
) -> None:
    slot = heap.slot
    for seed in range(len(seeds)):
        slot[seeds[seed]] = _SETTLED
    size = seeds_done = 0
    while seeds_done < len(seeds) or size > 0:
        if seeds_done < len(seeds):
            node = seeds[seeds_done]
            seeds_done += 1
        else:
            node = heap.node[0]
            size -= 1
            _sink(heap, size)
            slot[node] = _SETTLED
        twin = twins.node[node] if len(twins.node) > 0 else NO_TWIN
        if twin != NO_TWIN and slot[twin] != _SETTLED:
            size = _offer(heap, arrival, twin, arrival[node] + twins.toll[node], size)
        for side in range(4):
            link, stride = (EAST, 1) if side < 2 else (SOUTH, grid.columns)
            step = stride if side & 1 else -stride
            other = node + step
            if _toll(links, node, step, link) == np.inf or slot[other] == _SETTLED:
                continue
            estimate = _arrival_at(grid, links, cost, arrival, slot, other)
            if slant[other] and _toll(links, node, step, link) == 0.0:
                estimate = min(
                    estimate, _along_a_wall(grid, links, slant, cost, arrival, slot, node, other, link)
                )
            size = _offer(heap, arrival, other, estimate, size)


@inline
def _fall_towards(links: Bytes, arrival: Doubles, node: int, step: int, link: int) -> float:
    """How much shorter the route is from the next node; NaN where no route goes that way."""
    toll = _toll(links, node, step, link)
    if toll == np.inf:
        return np.nan
    fall = arrival[node] - arrival[node + step] - toll
    return float(fall) if toll == 0.0 or fall > 0.0 else np.nan


@inline
def _downhill(links: Bytes, arrival: Doubles, node: int, stride: int, link: int, slanting: bool) -> float:
    forward = _fall_towards(links, arrival, node, stride, link)
    backward = _fall_towards(links, arrival, node, -stride, link)
    # A central difference is the more exact, but not on a ridge, by a wall or at a jump in cost.
    if abs(forward + backward) < 0.2 and not (forward > 0.0 and backward > 0.0):
        return 0.5 * (forward - backward)
    if slanting and math.isnan(forward) != math.isnan(backward):
        slope = -backward if math.isnan(forward) else forward
        if abs(slope) < 1.0:
            return slope
    if forward > 0.0 and not backward > forward:
        return forward
    return -backward if backward > 0.0 else 0.0


@kernel
def _point_downhill(
    grid: Grid, links: Bytes, slant: Bytes, arrival: Doubles, direction: NDArray[np.int8]
) -> None:
    for node in range(len(links)):
        x = y = 0.0
        if arrival[node] < np.inf:
            x, y = unit(
                _downhill(links, arrival, node, 1, EAST, slant[node] > 0),
                _downhill(links, arrival, node, grid.columns, SOUTH, slant[node] > 0),
            )
        direction[node, 0], direction[node, 1] = round(x * DIRECTION_SCALE), round(y * DIRECTION_SCALE)
