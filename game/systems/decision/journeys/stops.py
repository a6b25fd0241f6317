"""Shops, desks and departure boards. All figures are assumed."""

from typing import NamedTuple

import numpy as np

from game.components.people import NOWHERE, Flags, Intent, Ints, Journey, Memory, Position, Radius, Traits
from game.engine.chance import Purpose, draw
from game.engine.jit import called, inline
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Doubles, length
from game.engine.spatial.neighbours import density_around
from game.engine.spatial.outlines import Outlines, covers, distance_to_area
from game.level.model import Level
from game.routes.query import Route
from game.support.text import name_key
from game.systems.decision.errands import is_a_clear_walk
from game.systems.decision.journeys.moves import Scene, route_to, stand, walk_to

_PURPOSES = 63  # bits of Journey.visited; any more purposes share them
_FURTHEST_SPOT = 35.0  # m
_ATTEMPTS, _COMPARED = 16, 3  # at finding a spot; and how many of those found
_WORTH_A_METRE = 0.008  # people/m² that a spot must be emptier by, for each metre further


@component(STATIC)
class Stops(NamedTuple):
    """A row for each zone."""

    outlines: Outlines
    area: Doubles  # m²
    board: Flags
    purpose: Ints
    lowest: Doubles  # a passenger visits it if their draw for its purpose lies between these
    highest: Doubles
    compulsory: Flags  # everybody has its purpose, as with a check-in
    stay: Doubles  # s
    departing: Flags  # whom it serves
    arriving: Flags


def stops_of(level: Level, outlines: Outlines) -> Stops:
    zones, numbers = level.zones, dict[object, int]()
    kinds = [name_key(zone.purpose) if zone.purpose else index for index, zone in enumerate(zones)]
    purpose = np.array(
        [
            numbers.setdefault(k, len(numbers)) if z.is_a_stop else 0
            for k, z in zip(kinds, zones, strict=True)
        ],
        np.int32,
    )
    visitors = np.array([zone.visitors for zone in zones], float)
    totals = np.bincount(purpose, visitors)[purpose] if zones else visitors
    shares = visitors / np.maximum(totals, 1)
    highest = np.array(
        [shares[: k + 1][purpose[: k + 1] == purpose[k]].sum() for k in range(len(zones))], float
    )
    return Stops(
        outlines,
        area=np.array([zone.area.area for zone in zones], float),
        board=np.array([zone.board for zone in zones], bool),
        purpose=purpose,
        lowest=highest - shares,
        highest=highest,
        compulsory=totals > 0.999,
        stay=np.array([zone.stay for zone in zones], float),
        departing=np.array([zone.serves != "arriving" for zone in zones], bool),
        arriving=np.array([zone.serves != "departing" for zone in zones], bool),
    )


@inline
def purpose_bit(stops: Stops, zone: int) -> int:
    return 1 << int(stops.purpose[zone] % _PURPOSES)


@inline
def _is_easy(route: Route) -> bool:
    return not (route.barred or route.needs_carrying)


@called
def next_stop(
    scene: Scene,
    stops: Stops,
    position: Position,
    traits: Traits,
    memory: Memory,
    journey: Journey,
    i: int,
    hurried: bool,
) -> int:
    """The nearest that they still want, on this side of the gates."""
    best, nearest = NOWHERE, np.inf
    for zone in range(len(stops.area)):
        serves = (
            stops.departing[zone]
            if journey.departs[i]
            else stops.arriving[zone] and journey.came_from[i] != NOWHERE
        )
        pending = stops.highest[zone] > stops.lowest[zone] and not journey.visited[i] & purpose_bit(
            stops, zone
        )
        if serves and pending and (stops.compulsory[zone] or not hurried):
            wish = draw(scene.seed, journey.party[i], stops.purpose[zone], Purpose.VISIT)
            if stops.lowest[zone] <= wish < stops.highest[zone]:
                route = route_to(scene, position, traits, memory, i, scene.first_zone + zone)
                if _is_easy(route) and route.metres < nearest:
                    best, nearest = zone, route.metres
    return best


@called
def choose_board(
    scene: Scene, stops: Stops, position: Position, traits: Traits, memory: Memory, journey: Journey, i: int
) -> int:
    """The one they stand at, or else one on this side of the gates, drawn by area."""
    best, soonest = NOWHERE, np.inf
    for zone in range(len(stops.area)):
        if not stops.board[zone]:
            continue
        route = route_to(scene, position, traits, memory, i, scene.first_zone + zone)
        if _is_easy(route):
            time = -np.log1p(-draw(scene.seed, journey.party[i], zone, Purpose.VISIT, 1)) / stops.area[zone]
            time = time if route.metres > 0.0 else -1.0
            best, soonest = (zone, time) if time < soonest else (best, soonest)
    return best


@inline
def is_in(stops: Stops, zone: int, position: Position, i: int) -> bool:
    same_floor = stops.outlines.deck[zone] == position.deck[i]
    return bool(same_floor and covers(stops.outlines, zone, position.x[i], position.y[i]))


@called
def find_a_spot(
    scene: Scene,
    stops: Stops,
    position: Position,
    radius: Radius,
    journey: Journey,
    intent: Intent,
    i: int,
    luck: int,
    worst: float,
) -> None:
    """Walk to a roomy spot in their stop, if there is one with a density under `worst`; else stay."""
    zone, box = journey.stop[i], stops.outlines.boxes
    x, y, deck = float(position.x[i]), float(position.y[i]), position.deck[i]
    left, right = max(box[zone, 0], x - _FURTHEST_SPOT), min(box[zone, 2], x + _FURTHEST_SPOT)
    top, bottom = max(box[zone, 1], y - _FURTHEST_SPOT), min(box[zone, 3], y + _FURTHEST_SPOT)
    stand(intent, i)
    compared = 0
    for attempt in range(_ATTEMPTS):
        # Drawn by party, then a step aside, so that companions end up together.
        at_x = left + (right - left) * draw(scene.seed, journey.party[i], luck, Purpose.SPOT, 2 * attempt)
        at_y = top + (bottom - top) * draw(scene.seed, journey.party[i], luck, Purpose.SPOT, 2 * attempt + 1)
        at_x, at_y = at_x + 0.7 * (x % 1.0 - 0.5), at_y + 0.7 * (y % 1.0 - 0.5)
        if compared == _COMPARED or distance_to_area(stops.outlines, zone, at_x, at_y) > 0.0:
            continue
        cost = density_around(scene.neighbours, deck, at_x, at_y) + _WORTH_A_METRE * length(
            at_x - x, at_y - y
        )
        if cost >= worst:
            compared += 1
        elif is_a_clear_walk(scene.routes, scene.walls, deck, x, y, at_x, at_y, radius.metres[i]):
            compared, worst = compared + 1, cost
            walk_to(intent, i, at_x, at_y)
