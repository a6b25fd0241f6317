"""How far the crowd at each exit reaches, which is what Lefkopoulos, Qi and Signer (2017) weigh it by."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from game.components.people import (
    NOWHERE,
    Activity,
    Floats,
    Health,
    Intent,
    Ints,
    Position,
    Posture,
    Progress,
    Velocity,
)
from game.components.station import Congestion, Exit
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Doubles
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level

_RING = 0.25  # m: congestion radii are found to this precision
_RINGS = 400


@component(STATIC)
class ExitMiddles(NamedTuple):
    points: Doubles  # [exit]: x, y


class ExitCongestion(System):
    @classmethod
    def own_components(cls) -> list[object]:
        middles = shapely.get_coordinates([way_out.area.centroid for way_out in single(Level).exits])
        return [ExitMiddles(middles), Congestion(np.zeros(len(middles)))]

    def process(self) -> None:
        exits, intent, distance = each(Exit), single(Intent), single(Progress).metres
        bound = (intent.activity == Activity.LEAVING.value) & (intent.destination != NOWHERE)
        if not np.count_nonzero(bound):  # as on an ordinary day
            single(Congestion).radii.fill(0)
            return
        bound &= (distance < _RING * _RINGS) & (single(Health).posture < Posture.COLLAPSED.value)
        bound &= ~single(Progress).barred
        velocity = single(Velocity)
        bound &= velocity.x**2 + velocity.y**2 < self.parameters.congestion_speed**2
        chosen, density = intent.destination[bound], self.parameters.congestion_density
        if self.parameters.congestion_unbroken:
            position, middles = single(Position), single(ExitMiddles).points[chosen]
            apart = np.hypot(position.x[bound] - middles[:, 0], position.y[bound] - middles[:, 1])
            radii = np.array([unbroken_radius(apart[chosen == k], density) for k in range(len(exits))])
        else:
            radii = congestion_radii(chosen, distance[bound], len(exits), density)
        single(Congestion).radii[:] = radii


def unbroken_radius(distances: Doubles, density: float) -> float:
    """The paper's Algorithm 1, with the pi that its program has: outwards, until the crowd is too thin."""
    radii = np.sort(distances)
    dense = np.arange(1, len(radii) + 1) >= density * math.pi * radii**2 / 2
    return float(radii[np.logical_and.accumulate(dense)].max(initial=0.0))


def congestion_radii(chosen: Ints, distance: Floats, exits: int, density: float) -> Doubles:
    """The largest half circle round each exit that reaches a person and holds at least `density`.

    This is the definition in the paper's text. Its algorithm gives zero for an exit at the end of a passage.
    """
    ring = (distance / _RING).astype(np.intp)
    people = np.bincount(chosen * _RINGS + ring, minlength=exits * _RINGS).reshape(exits, _RINGS)
    radius = _RING * np.arange(1, _RINGS + 1)
    congested = (people > 0) & (people.cumsum(axis=1) >= density * math.pi * radius**2 / 2)
    radii: Doubles = (congested * radius).max(axis=1)
    return radii
