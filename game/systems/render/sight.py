"""Which cells the control room can see, through its cameras and its staff."""

import numpy as np
from numpy.typing import NDArray

from game.air.cells import SOLID
from game.air.contents import LIT, Air
from game.components.people import Flags
from game.engine.spatial.walls import Walls
from game.engine.world import single
from game.level.model import Level
from game.systems.outcomes.surveillance import first_to_see, watchers
from game.systems.render import measures
from game.systems.render.cells import Cells
from game.systems.render.steps import Steps

_Watcher = tuple[float, ...]  # x, y, floor, range
_Found = NDArray[np.intp]
_BEFORE_A_FLIGHT = 0.3  # m


class Sight:
    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._doors = b""
        self._clear: dict[_Watcher, tuple[_Found, _Found]] = {}  # the cells in range; those seen in clean air
        # Whoever sees the mouth of a flight sees its nearer half.
        self._mouth = np.arange(cells.count)
        for index, flight in enumerate(single(Level).flights):
            own = np.flatnonzero(cells.flight == index)
            way = np.array(flight.way)
            x, y = np.array([flight.start - _BEFORE_A_FLIGHT * way, flight.end + _BEFORE_A_FLIGHT * way]).T
            mouths = cells.at(x, y, np.array([flight.floor, flight.to], np.int32))
            further = (cells.places[own, :2] - flight.start) @ way > flight.length / 2
            self._mouth[own] = mouths[further.astype(int)]

    def look(self) -> Steps[Flags]:
        """Return a flag for each cell. It yields after each watcher, so that frames can share the work."""
        if (doors := single(Walls).door_state.tobytes()) != self._doors:
            self._doors, self._clear = doors, {}
        places, seen, known = self._cells.places, np.zeros(self._cells.count, bool), {}
        smoke = measures.extinction() if single(Air).ledger[0] else None
        for watcher in map(tuple, watchers()[1].tolist()):
            table, clear = np.array([watcher]), self._clear.get(watcher)
            near, found = clear or (self._in_range(watcher), None)
            # Smoke hides nothing until the thickest of it would do so over the whole range.
            smoky = smoke is not None and smoke[near].max(initial=0) * watcher[3] >= LIT
            if found is None or smoky:
                tried = near if found is None else found
                found = tried[first_to_see(table, places[tried]) >= 0]
                yield None
            if clear or not smoky:
                known[watcher] = clear or (near, found)
            seen[found] = True
        self._clear = known
        seen[SOLID] = False
        return seen | seen[self._mouth]

    def _in_range(self, watcher: _Watcher) -> _Found:
        x, y, deck, reach = watcher
        places = self._cells.places
        near = np.flatnonzero((np.abs(places[:, 0] - x) <= reach) & (places[:, 2] == deck))
        return np.asarray(near[np.hypot(places[near, 0] - x, places[near, 1] - y) <= reach])
