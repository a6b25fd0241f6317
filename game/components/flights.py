"""Stairs, escalators and ramps as kernels take them, and which of them are closed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.components.people import NOWHERE, Flags, Ints, Position
from game.engine.jit import inline
from game.engine.registry import STATE, component
from game.engine.spatial.geometry import Doubles
from game.level.model import Flight, Level

_COSINE_OF_SLOPE = 0.866  # escalators rise at 30 degrees, and their speed is given along the slope
# Share of their level speed at which people walk a ramp, by its gradient; negative is downhill. From 0 to
# 20 % it is from Fruin, Pedestrian Planning and Design, p. 41. The rest is assumed: no change down to
# -20 %, and Fruin's speeds on stairs at 50 %.
_GRADIENTS = -0.5, -0.2, 0.05, 0.1, 0.2, 0.5
_RAMP_PACES = 0.56, 1.0, 1.0, 0.885, 0.75, 0.425


@component(STATE, changing=("belt",), shown=True)
class Flights(NamedTuple):
    x: Doubles  # m: the start
    y: Doubles
    way_x: Doubles  # unit vector towards the end
    way_y: Doubles
    length: Doubles  # m
    half_width: Doubles
    seam: Doubles  # m from each end, at which people change deck
    decks: Ints  # [flight]: the deck at its start, its own, the deck at its end
    rises: Flags
    belt: Doubles  # m/s over the ground towards the end; zero for stairs.
    ramp_pace: Doubles  # [flight, the end that is walked to]: share of level speed; zero on steps
    step_free: Flags
    floors: Ints  # [flight]: the two that its stairway joins
    halfway: Doubles  # m along, from which the second of them is the nearer
    landing_box: Doubles  # [flight]: left, top, right and bottom of the landing at its end, or NaN
    floor_count: int  # the decks from this one on lie between floors


@component(STATE, shown=True)
@dataclass
class Closure:
    """A stairway that is closed. A barrier at each end lets people off it, and nobody on."""

    stairway: int  # index into Level.stairways
    barriers: tuple[int, int]  # their slots, by end
    waiting: tuple[int, ...] = ()  # ids of those who lately had no other way
    cuts_off: bool = False  # and it has been logged


def belt_speed(flight: Flight, running: int) -> float:
    return running * (flight.speed or 0.0) * _COSINE_OF_SLOPE


def ramp_pace(flight: Flight, end: int) -> float:
    """The share of their level speed at which people walk a ramp towards one end; zero for steps."""
    if flight.gradient is None:
        return 0.0
    uphill = flight.gradient if flight.rises == bool(end) else -flight.gradient
    return float(np.interp(uphill, _GRADIENTS, _RAMP_PACES))


def flights_of(level: Level) -> Flights:
    flights = level.flights
    rows = [(*f.start, *f.way, f.length, f.width / 2, f.stub / 2) for f in flights]
    x, y, way_x, way_y, length, half_width, seam = np.array(rows, float).reshape(-1, 7).T.copy()
    boxes = [f.landings[1].footprint.buffer(0.1).bounds if f.landings[1] else (np.nan,) * 4 for f in flights]
    return Flights(
        x, y, way_x, way_y, length, half_width, seam,
        decks=np.array([(f.deck_at(0), f.deck, f.deck_at(1)) for f in flights], np.int32).reshape(-1, 3),
        rises=np.array([f.rises for f in flights], bool),
        belt=np.array([belt_speed(f, 1) for f in flights], float),
        ramp_pace=np.array([(ramp_pace(f, 0), ramp_pace(f, 1)) for f in flights], float).reshape(-1, 2),
        step_free=np.array([f.is_step_free for f in flights], bool),
        floors=np.array([(f.floor, f.to) for f in flights], np.int32).reshape(-1, 2),
        halfway=np.array([f.halfway for f in flights], float),
        landing_box=np.array(boxes, float).reshape(-1, 4),
        floor_count=len(level.floors),
    )  # fmt: skip


@inline
def is_on_steps(flights: Flights, position: Position, i: int) -> bool:
    """Of stairs or an escalator."""
    return bool(position.flight[i] != NOWHERE and flights.ramp_pace[position.flight[i], 0] == 0.0)


@inline
def is_on_a_stairway(flights: Flights, position: Position, i: int) -> bool:
    """On a flight, or on a landing between two."""
    return bool(position.flight[i] != NOWHERE or position.deck[i] >= flights.floor_count)


@inline
def along_and_across(flights: Flights, flight: int, x: float, y: float) -> tuple[float, float]:
    dx, dy = x - flights.x[flight], y - flights.y[flight]
    way_x, way_y = flights.way_x[flight], flights.way_y[flight]
    return dx * way_x + dy * way_y, dy * way_x - dx * way_y


def flights_under(flights: Flights, position: Position) -> Ints:
    """Each person's flight, or NOWHERE. A landing counts as part of the flight that ends on it."""
    under = position.flight.copy()
    rows = np.flatnonzero((position.deck >= flights.floor_count) & (under == NOWHERE))
    x, y, deck = position.x[rows], position.y[rows], position.deck[rows]
    for flight in np.flatnonzero(flights.decks[:, 2] >= flights.floor_count).tolist() if len(rows) else ():
        left, top, right, bottom = flights.landing_box[flight].tolist()
        within = (x > left) & (x < right) & (y > top) & (y < bottom)
        under[rows[within & (deck == flights.decks[flight, 2])]] = flight
    return under


def nearest_floors(flights: Flights, position: Position) -> Ints:
    """Each person's floor; on a stairway, the nearer of its two in height."""
    if not len(flights.x):
        return position.deck.copy()
    floors, under = position.deck.copy(), flights_under(flights, position)
    rows = np.flatnonzero(under != NOWHERE)
    on = under[rows]
    along = (position.x[rows] - flights.x[on]) * flights.way_x[on] + (
        position.y[rows] - flights.y[on]
    ) * flights.way_y[on]
    along = np.where(position.flight[rows] == NOWHERE, flights.length[on], along)
    floors[rows] = flights.floors[on, (along >= flights.halfway[on]).astype(np.intp)]
    return floors
