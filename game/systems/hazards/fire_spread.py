"""Fire spreads over fuel. Each patch that catches becomes a fire of its own. All figures are assumed."""

from typing import NamedTuple

import numpy as np
import shapely

from game.components.hazards import Hazards, hazards_of
from game.components.people import NOWHERE, Ints
from game.components.station import Fire, Fuel
from game.engine.jit import kernel
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Doubles, length
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import System
from game.engine.world import create, each, single
from game.level.geometry import nearest_on_floor
from game.level.model import Level
from game.models.parameters import Parameters
from game.systems.hazards.fire import GROWTH, SMALLEST_RADIUS, fire_hazards
from game.systems.hazards.radiation import radiation
from game.systems.outcomes.radio import note

_PATCH = 2.0  # m a side
_SMALLEST_PATCH = 0.2  # m²
_IGNITING_FLUX = 12.0  # kW/m²
_LICKING = 1.0  # m from a patch's middle at which flames reach it
_SMALLEST_IGNITER = 50.0  # kW
_HEATING_TIME = 20.0  # s of either, or of a neighbouring patch well alight, before it catches
_WELL_ALIGHT = 0.25  # share of its peak


@component(STATIC)
class Patches(NamedTuple):
    rows: Doubles  # where each burns (x, y, floor), its peak, its fuel's index, and its middle (x, y)


class FireSpread(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).fire_spread and bool(single(Level).fuel)

    @classmethod
    def own_components(cls) -> list[object]:
        patches, fuels = _cut_patches(single(Level)), len(single(Level).fuel)
        return [
            Patches(patches),
            Fuel(np.zeros(len(patches)), np.zeros(len(patches), bool), np.zeros(fuels, bool)),
        ]

    def process(self) -> None:
        fires, fuel, patches = each(Fire), single(Fuel), single(Patches).rows
        burning = {fire.patch: fire for fire in fires if fire.patch != NOWHERE}
        if not (fires or fuel.heated.any()):
            return
        lit_by, powers = np.zeros(len(patches), np.int32), np.array([fire.power for fire in fires], float)
        _find_heated(hazards_of(fire_hazards()), powers, single(Walls), patches, lit_by)
        for patch in set(np.flatnonzero(fuel.alight).tolist()) - burning.keys():
            fuel.alight[patch], fuel.heated[patch] = False, 0  # put out, so it must be heated anew
        for patch, fire in burning.items():
            if fire.power >= _WELL_ALIGHT * fire.peak:
                # Through the fuel itself, so round the corner of a kiosk too.
                beside = np.abs(patches[:, 5:7] - patches[patch, 5:7]).max(axis=1) < 1.5 * _PATCH
                lit_by[beside & (patches[:, 4] == patches[patch, 4])] = fire.incident
        fuel.heated[:] = np.where(lit_by > 0, fuel.heated + self.seconds, 0)
        for patch in np.flatnonzero((fuel.heated >= _HEATING_TIME) & ~fuel.alight).tolist():
            self._light(patch, int(lit_by[patch]))

    def _light(self, patch: int, incident: int) -> None:
        x, y, floor, peak, index = single(Patches).rows[patch, :5].tolist()
        now, fuel = self.clock.time, single(Fuel)
        if not fuel.caught[int(index)]:
            note("fire_spread", single(Level).fuel[int(index)].name)
        fuel.caught[int(index)] = fuel.alight[patch] = True
        create(
            Fire(x, y, int(floor), now, GROWTH["fast"], peak, incident, radius=SMALLEST_RADIUS, patch=patch)
        )


def _cut_patches(level: Level) -> Doubles:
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
def _find_heated(fires: Hazards, powers: Doubles, walls: Walls, patches: Doubles, lit_by: Ints) -> None:
    for patch in range(len(patches)):
        x, y, floor = patches[patch, 0], patches[patch, 1], int(patches[patch, 2])
        flux = 0.0
        for index in range(len(powers)):
            fire = fires.rows[index]
            flux += radiation(fire, walls, floor, x, y)
            licked = length(x - fire.x, y - fire.y) < fire.radius + _LICKING
            licked = licked and powers[index] > _SMALLEST_IGNITER and fire.floor == floor
            if flux >= _IGNITING_FLUX or (licked and in_sight(walls, floor, x, y, fire.x, fire.y)):
                lit_by[patch] = fire.bit
                break
