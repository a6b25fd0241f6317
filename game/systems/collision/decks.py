"""Moves people between floors and the decks of flights, and says how a flight changes their course."""

from typing import TYPE_CHECKING

import numpy as np

from game.components.flights import Flights, along_and_across
from game.components.people import NOWHERE, Ints, Position
from game.components.station import Shapes
from game.engine.crowd import crowd_size
from game.engine.jit import inline, kernel
from game.engine.spatial.neighbours import Neighbours, gather_around
from game.engine.spatial.outlines import Outlines
from game.engine.system import System
from game.engine.world import single

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_SEEN_BEFORE, _SEEN_BEYOND = 1.25, 2.5  # m before a flight's end, and past its seam, seen from the other deck
_MEAN_WALKING_SPEED = 1.2  # m/s of our adults, to whom Fruin's stair speeds apply


class Decks(System):
    def process(self) -> None:
        found = np.empty(crowd_size(), np.int32)
        _change_decks(single(Flights), single(Shapes).flights, single(Neighbours), found, single(Position))


@kernel
def _change_decks(
    flights: Flights, shapes: Outlines, neighbours: Neighbours, found: Ints, position: Position
) -> None:
    """`shapes` has three for each flight, one on each of its decks."""
    for i in range(len(found) if len(flights.x) else 0):
        position.flight[i] = position.also_on[i] = NOWHERE
    for shape in range(len(shapes.floor)):
        flight = shape // 3
        start, own, end = flights.decks[flight, 0], flights.decks[flight, 1], flights.decks[flight, 2]
        for k in range(gather_around(neighbours, shapes, shape, _SEEN_BEFORE + 0.5, found)):
            i = found[k]
            along, across = along_and_across(flights, flight, position.x[i], position.y[i])
            from_start = along < 0.5 * flights.length[flight]
            inside = along if from_start else flights.length[flight] - along
            floor, seam = start if from_start else end, flights.seam[flight]
            if position.floor[i] == own:
                belongs = inside > -0.5
            else:
                belongs = position.floor[i] == floor and -_SEEN_BEFORE < inside < 2.0 * seam
            if not belongs or abs(across) > flights.half_width[flight]:
                continue
            if inside >= 0.0:
                position.flight[i] = flight
            if inside > seam:
                position.floor[i], position.also_on[i] = (
                    own,
                    floor if inside < seam + _SEEN_BEYOND else NOWHERE,
                )
            elif inside >= 0.0 or position.also_on[i] == NOWHERE:
                position.floor[i], position.also_on[i] = floor, own


@inline
def on_a_flight(
    tuning: "Parameters",
    flights: Flights,
    flight: int,
    x: float,
    y: float,
    way_x: float,
    way_y: float,
    speed: float,
) -> tuple[float, float, float]:
    """Someone's speed, what their time gap is multiplied by, and the belt's speed if it carries them."""
    belt, onward = flights.belt[flight], way_x * flights.way_x[flight] + way_y * flights.way_y[flight]
    if belt == 0.0:
        climbing = (onward > 0.0) == flights.rises[flight]
        stair_speed = tuning.stair_speed_up if climbing else tuning.stair_speed_down
        return speed * stair_speed / _MEAN_WALKING_SPEED, tuning.stair_caution, 0.0
    along, _ = along_and_across(flights, flight, x, y)
    boarded = along if belt > 0.0 else flights.length[flight] - along
    if boarded < flights.seam[flight]:
        return min(speed, 1.5 * abs(belt)), tuning.escalator_caution, 0.0
    return abs(belt), 1.0, belt
