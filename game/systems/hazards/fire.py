"""Fires grow with the square of time, up to a peak, and radiate."""

import math

import esper
import numpy as np

from game.components.people import FIRE_BITS, Memory
from game.components.records import Journal
from game.components.station import Alert, Clock, Fire
from game.engine.jit import inline
from game.engine.spatial.geometry import Doubles, length
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import System
from game.engine.world import each, single
from game.models.parameters import Parameters

GROWTH = {"slow": 0.00293, "medium": 0.01172, "fast": 0.0469, "ultrafast": 0.1876}  # kW/s², the usual classes
SMALLEST_RADIUS = 0.25  # m: whatever first caught light; assumed
_POWER_PER_AREA = 500.0  # kW/m² of burning floor; assumed
_RADIATED = 0.3  # share of a fire's power
_FAINT = 0.25  # kW/m²: less than sunshine
_BREATH_TIME = 5.0  # s in which a fire follows the oxygen it has; assumed

X, Y, FLOOR, RADIUS, POWER, INCIDENT = range(6)  # the columns of fire_table()


class FireGrowth(System):
    def process(self) -> None:
        now, seconds = single(Clock).time, self.period * self.parameters.tick
        for fire in each(Fire):
            fire.vigour += (fire.breath - fire.vigour) * seconds / _BREATH_TIME
            unhindered = min(fire.growth * (now - fire.started_at) ** 2, fire.peak)
            fire.power = unhindered * fire.vigour
            fire.radius = max(SMALLEST_RADIUS, math.sqrt(unhindered / _POWER_PER_AREA / math.pi))


def start_fire(x: float, y: float, floor: int, growth: str) -> None:
    alert, now, peak = single(Alert), single(Clock).time, single(Parameters).fire_peak
    burning = {fire.incident for fire in each(Fire)}
    bits = [1 << (alert.incidents + later) % FIRE_BITS for later in range(FIRE_BITS)]
    incident = next((bit for bit in bits if bit not in burning), bits[0])
    if incident not in burning:
        single(Memory).hazards[:] &= ~np.uint8(incident)  # what was known of an earlier fire
    alert.incidents += 1
    if single(Journal).fire_at is None:
        single(Journal).fire_at = now
    esper.create_entity(Fire(x, y, floor, now, GROWTH[growth], peak, incident, radius=SMALLEST_RADIUS))
    if alert.first_cue_at is None:
        alert.first_cue_at = now


def burning_incidents() -> int:
    """The fires there are, as bits of Memory.hazards."""
    bits = 0
    for fire in each(Fire):
        bits |= fire.incident
    return bits


def fire_table() -> Doubles:
    """The fires as kernels take them."""
    rows = [(fire.x, fire.y, fire.floor, fire.radius, fire.power, fire.incident) for fire in each(Fire)]
    return np.array(rows, float).reshape(-1, 6)


@inline
def radiation(fires: Doubles, fire: int, walls: Walls, floor: int, x: float, y: float) -> float:
    """In kW/m², from a point source."""
    distance = length(x - fires[fire, X], y - fires[fire, Y])
    flux = _RADIATED * fires[fire, POWER] / (4.0 * math.pi * max(distance, fires[fire, RADIUS]) ** 2)
    if distance < fires[fire, RADIUS]:
        flux *= 4.0  # flames on all sides
    matters = fires[fire, FLOOR] == floor and flux > _FAINT
    return float(flux) if matters and in_sight(walls, floor, x, y, fires[fire, X], fires[fire, Y]) else 0.0
