"""Moves people between floors and the decks of flights."""

import numpy as np

from game.components.flights import Flights, along_and_across
from game.components.people import NOWHERE, Ints, Position
from game.components.station import Shapes
from game.engine.calling import call
from game.engine.crowd import crowd_size
from game.engine.jit import kernel
from game.engine.spatial.neighbours import Neighbours, gather_around
from game.engine.spatial.outlines import Outlines
from game.engine.system import System
from game.engine.world import single
from game.level.model import Level

_SEEN_BEFORE, _SEEN_BEYOND = 1.25, 2.5  # m before a flight's end, and past its seam, seen from the other deck


class Decks(System):
    @classmethod
    def is_needed(cls) -> bool:
        return bool(single(Level).flights)

    def process(self) -> None:
        call(_change_decks, single(Shapes).flights, np.empty(crowd_size(), np.int32))


@kernel
def _change_decks(
    shapes: Outlines,
    found: Ints,
    flights: Flights,
    neighbours: Neighbours,
    position: Position,
) -> None:
    """`shapes` has three for each flight, one on each of its decks."""
    for i in range(len(found)):
        position.flight[i] = position.also_on[i] = NOWHERE
    for shape in range(len(shapes.deck)):
        flight = shape // 3
        start, own, end = flights.decks[flight, 0], flights.decks[flight, 1], flights.decks[flight, 2]
        for k in range(gather_around(neighbours, shapes, shape, _SEEN_BEFORE + 0.5, found)):
            i = found[k]
            along, across = along_and_across(flights, flight, position.x[i], position.y[i])
            from_start = along < 0.5 * flights.length[flight]
            inside = along if from_start else flights.length[flight] - along
            floor, seam = start if from_start else end, flights.seam[flight]
            if position.deck[i] == own:
                belongs = inside > -0.5
            else:
                belongs = position.deck[i] == floor and -_SEEN_BEFORE < inside < 2.0 * seam
            if not belongs or abs(across) > flights.half_width[flight]:
                continue
            if inside >= 0.0:
                position.flight[i] = flight
            if inside > seam:
                position.deck[i], position.also_on[i] = (
                    own,
                    floor if inside < seam + _SEEN_BEYOND else NOWHERE,
                )
            elif inside >= 0.0 or position.also_on[i] == NOWHERE:
                position.deck[i], position.also_on[i] = floor, own
