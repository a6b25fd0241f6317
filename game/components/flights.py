"""Stairs and escalators as kernels take them."""

from typing import NamedTuple

import numpy as np

from game.components.people import NOWHERE, Flags, Ints, Position
from game.engine.jit import inline
from game.engine.registry import STATE, component
from game.engine.spatial.geometry import Doubles
from game.level.model import Flight, Level

_COSINE_OF_SLOPE = 0.866  # escalators rise at 30 degrees, and their speed is given along the slope


@component(STATE, changing=("belt",), shown=True)
class Flights(NamedTuple):
    x: Doubles  # m: the start
    y: Doubles
    way_x: Doubles  # unit vector towards the end
    way_y: Doubles
    length: Doubles  # m
    half_width: Doubles
    seam: Doubles  # m from each end, at which people change deck
    decks: Ints  # [flight]: the floor at its start, its own deck, the floor at its end
    rises: Flags
    belt: Doubles  # m/s over the ground towards the end; zero for stairs.


def belt_speed(flight: Flight, running: int) -> float:
    return running * (flight.speed or 0.0) * _COSINE_OF_SLOPE


def flights_of(level: Level) -> Flights:
    rows = [(*f.start, *f.way, f.length, f.width / 2, f.stub / 2) for f in level.flights]
    x, y, way_x, way_y, length, half_width, seam = np.array(rows, float).reshape(-1, 7).T.copy()
    decks = np.array([(f.floor, f.deck, f.to) for f in level.flights], np.int32).reshape(-1, 3)
    rises = np.array([f.rises for f in level.flights], bool)
    belt = np.array([belt_speed(f, 1) for f in level.flights], float)
    return Flights(x, y, way_x, way_y, length, half_width, seam, decks, rises, belt)


@inline
def along_and_across(flights: Flights, flight: int, x: float, y: float) -> tuple[float, float]:
    dx, dy = x - flights.x[flight], y - flights.y[flight]
    way_x, way_y = flights.way_x[flight], flights.way_y[flight]
    return dx * way_x + dy * way_y, dy * way_x - dx * way_y


def nearest_floors(flights: Flights, position: Position) -> Ints:
    """Each person's floor; on a flight, that of its nearer end."""
    floors, rows = position.deck.copy(), np.flatnonzero(position.flight != NOWHERE)
    on = position.flight[rows]
    along = (position.x[rows] - flights.x[on]) * flights.way_x[on] + (
        position.y[rows] - flights.y[on]
    ) * flights.way_y[on]
    floors[rows] = flights.decks[on, np.where(along < flights.length[on] / 2, 0, 2)]
    return floors
