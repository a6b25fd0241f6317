"""Lifts are called, loaded and ridden. All times are assumed.

The car is solid to all who have no permit. Riders stand in it for the length of the ride, and then are
on the other floor.
"""

import numpy as np
import shapely

from game.components.people import (
    NOWHERE,
    Burden,
    Health,
    Passage,
    Permit,
    Position,
    Posture,
    Radius,
    Traits,
)
from game.components.service import Lift
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level
from game.level.numbering import Numbering

_DOORS = 8.0  # s for them to shut and open again
_SHORTEST_LOADING, _LONGEST_LOADING = 3.0, 15.0  # s
_LONGEST_UNLOADING = 20.0  # s
_CHAIR = 4  # places that a wheelchair takes
RIDING, LEAVING = int(Permit.APPROACHING), int(Permit.PASSING)


class LiftControl(System):
    """Before people are indexed, since it moves them between floors."""

    @classmethod
    def is_needed(cls) -> bool:
        return bool(each(Lift))

    @property
    def _first_solid(self) -> int:
        return single(Numbering).landing_solids.start

    def process(self) -> None:
        now = self.clock.time
        for lift in each(Lift):
            permits = single(Passage).permits[:, self._first_solid + lift.at]
            if lift.phase == "idle" and (now > lift.since + _LONGEST_UNLOADING or LEAVING not in permits):
                self._answer(lift, now)
            elif lift.phase == "loading":
                if now < lift.since + _LONGEST_LOADING / 2:
                    self._let_in(lift)
                self._shut_doors(lift, now)
            elif lift.phase == "moving" and now >= lift.since + _ride_time(lift):
                self._arrive(lift, now)

    def _answer(self, lift: Lift, now: float) -> None:
        if self._let_in(lift):
            lift.phase, lift.since = "loading", now
        elif lift.running:
            waiting_at = single(Passage).landing[single(Health).posture == Posture.UPRIGHT]
            if calls := [landing for landing in _in_turn(lift) if landing in waiting_at]:
                lift.phase, lift.since, lift.bound_for = "moving", now, calls[0]

    def _let_in(self, lift: Lift) -> bool:
        """The nearest, as far as there is room. Return whether it has any riders."""
        passage, position = single(Passage), single(Position)
        permits = passage.permits[:, self._first_solid + lift.at]
        calling = (permits == Permit.NONE) & (single(Health).posture == Posture.UPRIGHT)
        here = np.flatnonzero((passage.landing == lift.at) & (calling | (permits == RIDING)))
        if len(here) and lift.running:
            x, y = lift.place.area.centroid.coords[0]
            here = here[np.lexsort((np.hypot(position.x[here] - x, position.y[here] - y), calling[here]))]
            places = np.where(single(Traits).burden[here] == Burden.WHEELCHAIR, _CHAIR, 1).cumsum()
            permits[here[: max(np.count_nonzero(places <= lift.place.capacity), 1)]] = RIDING
        return RIDING in permits

    def _shut_doors(self, lift: Lift, now: float) -> None:
        passage, position = single(Passage), single(Position)
        permits = passage.permits[:, self._first_solid + lift.at]
        riders = np.flatnonzero(permits == RIDING)
        spots = shapely.points(position.x[riders], position.y[riders])
        inside = shapely.contains(lift.place.area, spots)
        inside &= shapely.distance(lift.place.area.boundary, spots) > single(Radius).metres[riders] - 0.03
        if now < lift.since + (_SHORTEST_LOADING if inside.all() else _LONGEST_LOADING):
            return
        permits[riders[~inside]] = LEAVING
        wanted = [landing for landing in _in_turn(lift) if landing in passage.lift_to[riders[inside]]]
        lift.phase, lift.since, lift.bound_for = (
            ("moving", now, wanted[0]) if wanted else ("idle", now, lift.at)
        )

    def _arrive(self, lift: Lift, now: float) -> None:
        passage, position = single(Passage), single(Position)
        riders = np.flatnonzero(passage.permits[:, self._first_solid + lift.at] == RIDING)
        passage.permits[riders, self._first_solid + lift.at] = Permit.NONE
        lift.at, lift.phase, lift.since = lift.bound_for, "idle", now
        position.deck[riders] = lift.place.landings[lift.at - lift.landings.start].floor
        there = (passage.lift_to[riders] == lift.at) | (not lift.running)
        passage.permits[riders, self._first_solid + lift.at] = np.where(there, LEAVING, RIDING)
        passage.landing[riders], passage.lift_to[riders[there]] = lift.at, NOWHERE
        lift.carried += int(there.sum())


def _in_turn(lift: Lift) -> list[int]:
    """Its other landings: upwards from where it is, then from the bottom."""
    return [*range(lift.at + 1, lift.landings.stop), *range(lift.landings.start, lift.at)]


def _ride_time(lift: Lift) -> float:
    floors, stops = single(Level).floors, lift.place.landings
    here, there = (
        floors[stops[landing - lift.landings.start].floor] for landing in (lift.at, lift.bound_for)
    )
    return _DOORS + abs(there.elevation - here.elevation) / lift.place.speed
