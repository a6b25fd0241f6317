"""Cuts stairs and escalators into the floors they join.

A flight lies on a deck of its own, so flights may be stacked. Each floor keeps a stub of it, and people
change deck in the middle of the stub, where the two are alike.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import shapely

from game.level import geometry
from game.level.features import Feature, describe, ends_of, of_record
from game.level.model import Flight, Floor
from game.level.report import Flaw, Report, quoted
from game.support.errors import suggest
from game.support.text import name_key

_SHORTEST = 1.0  # m
_APRON = 0.3  # m by which a flight may stop short of the floor it serves
_SEEN_BEFORE = 1.5  # m before each end that a deck must have to itself


def build_flights(
    features: dict[Feature, int], names: dict[Feature, str], floors: Sequence[Floor], report: Report
) -> tuple[tuple[Flight, ...], list[Floor], tuple[Floor, ...]]:
    """The flights, the floors with them cut in, and the further decks they lie on."""
    flights: list[Flight] = []
    for feature in of_record(features, Flight):
        label = describe(feature.kind.name, names[feature], feature.where)
        with report.checking(label):
            if feature.values is not None:
                flight = _read(feature, names[feature], label, features[feature], floors)
                flights.append(replace(flight, deck=_free_deck(flight, flights, len(floors))))
    if not flights:
        return (), list(floors), ()

    cut = [_cut_in(floor, index, flights) for index, floor in enumerate(floors)]
    for flight in flights:
        with report.checking(flight.label):
            _check_ends(flight, flights, cut)
    decks = []
    for deck in range(len(floors), max(flight.deck for flight in flights) + 1):
        own = [flight for flight in flights if flight.deck == deck]
        treads = geometry.polygons(shapely.union_all([flight.treads(0, flight.length) for flight in own]))
        ceiling = min(floors[flight.floor].ceiling for flight in own)
        decks.append(
            Floor(name="", elevation=0.0, walkable=treads, walls=shapely.MultiPolygon(), ceiling=ceiling)
        )
    return tuple(flights), cut, tuple(decks)


def _read(feature: Feature, name: str, label: str, floor: int, floors: Sequence[Floor]) -> Flight:
    values = dict(feature.values or {})
    others = [other.name for index, other in enumerate(floors) if index != floor]
    if not others:
        raise Flaw(
            'it leads nowhere: the map has one floor. Make each floor a group layer with an "elevation".'
        )
    if "to" not in values:
        raise Flaw(f'it has no "to". Add the name of the floor it leads to. {suggest("", others)}')
    wanted = values.pop("to")
    to = next(
        (i for i, other in enumerate(floors) if name_key(other.name) == name_key(wanted) and i != floor), None
    )
    if to is None:
        raise Flaw(
            f'"to" is {quoted(wanted)}, but no other floor has that name. {suggest(wanted[:80], others)}'
        )
    start, end = ends_of(feature)
    is_escalator = feature.kind.name == "escalator"
    defaults: dict[str, Any] = {"width": 1.0, "speed": 0.5} if is_escalator else {"width": 2.0}
    rises = floors[to].elevation > floors[floor].elevation
    flight = Flight(
        name=name, label=label, floor=floor, to=to, start=start, end=end, rises=rises, **defaults | values
    )
    if flight.length < _SHORTEST:
        raise Flaw(f"it is {flight.length:.2f} m long. Draw it along its run, {_SHORTEST:g} m long at least.")
    return flight


def _free_deck(flight: Flight, earlier: Sequence[Flight], first: int) -> int:
    def room(one: Flight) -> shapely.Polygon:
        return one.treads(-_SEEN_BEFORE, one.length + _SEEN_BEFORE)

    taken = {other.deck for other in earlier if room(other).intersects(room(flight))}
    return min(set(range(first, first + len(earlier) + 1)) - taken)


def _cut_in(floor: Floor, index: int, flights: Sequence[Flight]) -> Floor:
    ends = [(flight, end) for flight in flights for end in (0, 1) if flight.floor_at(end) == index]
    if not ends:
        return floor
    solid = shapely.union_all([flight.footprint for flight, _ in ends])
    aprons = shapely.union_all([flight.at_end(end, -_APRON, 0) for flight, end in ends]).difference(
        floor.walls
    )
    # A little longer than the footprint, so that rounding leaves no hairline across the mouth.
    stubs = [flight.at_end(end, -geometry.CRACK, flight.stub) for flight, end in ends]
    walkable = shapely.union_all([floor.walkable.union(aprons).difference(solid), *stubs])
    clean = geometry.polygons(geometry.snapped(walkable).simplify(geometry.GRID * 10))
    return replace(floor, walkable=clean, flight_area=geometry.polygons(solid))


def _check_ends(flight: Flight, flights: Sequence[Flight], floors: Sequence[Floor]) -> None:
    for end in (0, 1):
        floor, stub = floors[flight.floor_at(end)], flight.at_end(end, 0, flight.stub)
        x, y = flight.end if end else flight.start
        where = f"its end on {quoted(floor.name)}, at x {x:.1f}, y {y:.1f} m,"
        landing = floor.walkable.intersection(flight.at_end(end, -_APRON - 0.2, flight.stub))
        joined = next((part for part in shapely.get_parts(landing) if part.intersects(stub.centroid)), stub)
        if joined.intersection(flight.at_end(end, -_APRON - 0.2, -_APRON)).area < 0.05:
            raise Flaw(
                f"{where} opens onto a wall or onto nothing. Give it a landing, or draw it the other way."
            )
        for other in flights:
            for its in (0, 1):
                same_floor = other is not flight and other.floor_at(its) == flight.floor_at(end)
                if same_floor and other.at_end(its, 0, other.stub).intersects(stub):
                    raise Flaw(f"{where} overlaps an end of {other.label}. Move them apart.")
