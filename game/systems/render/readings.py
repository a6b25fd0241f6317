"""Keeps the overlay and the smoke up to date, wherever the observation has them in sight."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from game.components.people import Flags
from game.components.station import Clock
from game.engine.spatial.geometry import Doubles
from game.engine.world import single
from game.simulation.observation.cells import extinction, shared_cells
from game.simulation.observation.observer import Observation
from game.simulation.observation.refreshing import Refresher
from game.support.stepwise import Steps
from game.systems.render import measures
from game.systems.render.overlays import Overlay


@dataclass(frozen=True, eq=False)
class Reading:
    """Values for each cell, at one moment."""

    time: float  # s
    overlay: Overlay | None
    grades: Doubles | None
    smoke: Doubles | None  # 1/m
    seen: Flags | None  # None when all is shown

    @property
    def blank(self) -> bool:
        return self.overlay is None and self.smoke is None and self.seen is None


class Readings:
    """Make it and use it inside the world."""

    def __init__(self) -> None:
        self.cells = shared_cells()
        self._refresher: Refresher[Reading] = Refresher()

    def current(
        self, overlay: Overlay | None, observation: Observation, hurried: bool
    ) -> tuple[Reading, bool]:
        """Also whether it breaks with the one before. When `hurried`, it may be some frames old."""
        read, subject = partial(self._read, overlay, observation.cells), (overlay, observation.role)
        return self._refresher.current(read, subject, hurried, source=observation.cells)

    def _read(self, overlay: Overlay | None, seen: Flags | None) -> Steps[Reading]:
        began = single(Clock).time
        if overlay and overlay.spreads:
            yield from self.cells.follow_doors()
        grades = overlay.grades(self.cells) if overlay else None
        smoke = extinction() if measures.has_smoke() else None
        if seen is not None:
            grades = None if grades is None else np.where(seen, grades, np.nan)
            smoke = None if smoke is None else smoke * seen
        return Reading(began, overlay, grades, smoke, seen)
