"""Fire spreads over fuel. Each patch that catches becomes a fire of its own. All figures are assumed."""

import functools

import esper
import numpy as np
import shapely

from game.components.people import Ints
from game.components.station import Clock, Fire, Happening, Tally
from game.engine.jit import kernel
from game.engine.spatial.geometry import Doubles, length
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import Context, System
from game.engine.world import each, single
from game.level.geometry import nearest_on_floor
from game.level.model import Level
from game.systems.hazards.fire import (
    FLOOR,
    GROWTH,
    INCIDENT,
    POWER,
    RADIUS,
    SMALLEST_RADIUS,
    X,
    Y,
    fire_table,
    radiation,
)

_PATCH = 2.0  # m a side
_SMALLEST_PATCH = 0.2  # m²
_IGNITING_FLUX = 12.0  # kW/m²
_LICKING = 1.0  # m from a patch's middle at which flames reach it
_SMALLEST_IGNITER = 50.0  # kW
_HEATING_TIME = 20.0  # s of either, or of a neighbouring patch well alight, before it catches
_WELL_ALIGHT = 0.25  # share of its peak


class FireSpread(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._heated = np.zeros(1)  # s, for each patch or for all
        self._alight: dict[int, Fire] = {}
        self._caught: set[int] = set()  # indexes into Level.fuel

    @functools.cached_property
    def _patches(self) -> Doubles:
        return _cut_patches(single(Level))

    def process(self) -> None:
        fires = fire_table()
        if not (self.parameters.fire_spread and len(fires) and len(patches := self._patches)):
            self._heated[:] = 0
            return
        lit_by = np.zeros(len(patches), np.int32)
        _find_heated(fires, single(Walls), np.ascontiguousarray(patches[:, :3]), lit_by)
        burning = {id(fire) for fire in each(Fire)}
        for patch, fire in list(self._alight.items()):
            if id(fire) not in burning:  # put out, so it must be heated anew
                del self._alight[patch]
                self._heated[patch] = 0
            elif fire.power >= _WELL_ALIGHT * fire.peak:
                # Through the fuel itself, so round the corner of a kiosk too.
                beside = np.abs(patches[:, 5:7] - patches[patch, 5:7]).max(axis=1) < 1.5 * _PATCH
                lit_by[beside & (patches[:, 4] == patches[patch, 4])] = fire.incident
        self._heated = np.where(lit_by > 0, self._heated + self.period * self.parameters.tick, 0)
        for patch in np.flatnonzero(self._heated >= _HEATING_TIME).tolist():
            if patch not in self._alight:
                self._light(patch, int(lit_by[patch]))

    def _light(self, patch: int, incident: int) -> None:
        x, y, floor, peak, fuel = self._patches[patch, :5].tolist()
        now = single(Clock).time
        if int(fuel) not in self._caught:
            self._caught.add(int(fuel))
            single(Tally).log.append(Happening(now, "fire_spread", single(Level).fuel[int(fuel)].name))
        self._alight[patch] = Fire(
            x, y, int(floor), now, GROWTH["fast"], peak, incident, radius=SMALLEST_RADIUS
        )
        esper.create_entity(self._alight[patch])


def _cut_patches(level: Level) -> Doubles:
    """Rows of: where it burns (x, y, floor), its peak, its fuel's index, and its middle (x, y)."""
    rows = []
    for index, fuel in enumerate(level.fuel):
        left, top, right, bottom = fuel.area.bounds
        xs = np.linspace(left, right, max(1, round((right - left) / _PATCH)) + 1)
        ys = np.linspace(top, bottom, max(1, round((bottom - top) / _PATCH)) + 1)
        boxes = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
        for patch in shapely.intersection(boxes, fuel.area):
            if patch.area > min(_SMALLEST_PATCH, fuel.area.area / 2):
                middle = patch.centroid
                if spot := nearest_on_floor(middle, level.floors[fuel.floor].walkable):
                    rows.append(
                        (spot.x, spot.y, fuel.floor, patch.area * fuel.power, index, middle.x, middle.y)
                    )
    return np.array(rows, float).reshape(-1, 7)


@kernel
def _find_heated(fires: Doubles, walls: Walls, patches: Doubles, lit_by: Ints) -> None:
    for patch in range(len(patches)):
        x, y, floor = patches[patch, 0], patches[patch, 1], int(patches[patch, 2])
        flux = 0.0
        for fire in range(len(fires)):
            flux += radiation(fires, fire, walls, floor, x, y)
            licked = length(x - fires[fire, X], y - fires[fire, Y]) < fires[fire, RADIUS] + _LICKING
            licked = licked and fires[fire, POWER] > _SMALLEST_IGNITER and fires[fire, FLOOR] == floor
            if flux >= _IGNITING_FLUX or (
                licked and in_sight(walls, floor, x, y, fires[fire, X], fires[fire, Y])
            ):
                lit_by[patch] = int(fires[fire, INCIDENT])
                break
