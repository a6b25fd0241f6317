"""A crowd can push someone off a platform. Every figure is assumed.

To the bodies an edge is a wall, so the force that it would have to bear is the push towards the track.
Whoever falls keeps their place at the brink, where they climb back.
"""

import numpy as np

from game.components.people import Cause, Health, Identity, Ints, Position, Posture, Radius, Traits
from game.components.platforms import Platforms
from game.components.service import Platform
from game.components.station import Tally
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel
from game.engine.spatial.edges import Edges, along_and_inwards, point_at
from game.engine.spatial.geometry import clamp
from game.engine.spatial.neighbours import Neighbours, density_around
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level
from game.models.parameters import Parameters
from game.systems.injury.harm import take_harm
from game.systems.outcomes.radio import note

_BRINK = 0.15  # m between a body and the edge
_CROWDED, _PACKED = 2.5, 4.5  # people/m² behind someone, at which jostling starts to be a risk, and fully is
_JOSTLED = 5e-4  # chance a second at the brink of a packed platform
_RESISTED, _IRRESISTIBLE = 300.0, 1000.0  # N towards the track
_PUSHED = 0.2  # chance a second under the second
_HARM = 0.35  # health lost in the fall
_CLIMBING_BACK = 90.0  # s
BRAKING = 12.0  # s before it arrives, within which a train cannot stop for someone who falls


class Track(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).falls and not all(platform.screened for platform in single(Level).platforms)

    def process(self) -> None:
        open_edges = [p.index for p in each(Platform) if p.train is None and not p.place.screened]
        clock, ids, tally = self.clock, single(Identity).id, single(Tally)
        fallen, edges = (
            np.empty((len(ids), 2), np.int32),
            (np.array(open_edges, np.int32), single(Platforms).edges),
        )
        count = call(_topple, self.seed, clock.tick, clock.time, self.seconds, *edges, ids, fallen)
        for person, index in fallen[:count].tolist():
            platform = each(Platform)[index]
            platform.on_track = {
                p: t
                for p, t in platform.on_track.items()
                if clock.time - t < _CLIMBING_BACK or platform.halted
            }
            platform.on_track[person] = clock.time
            tally.falls += 1
            note("on_the_track", platform.place.name)


def line_is_clear(platform: Platform, now: float) -> bool:
    """Whether a train that is due may come in. It is held for those on the track, unless it is too late."""
    ids, health = single(Identity).id, single(Health)
    down = np.isin(ids, list(platform.on_track)) & (health.posture != Posture.UPRIGHT)
    too_late = not platform.halted and all(now - since < BRAKING for since in platform.on_track.values())
    if down.any() and too_late and single(Parameters).injuries:
        health.harm[down, Cause.TRACK] += health.level[down]
        health.level[down] = 0
        note("struck_by_train", platform.place.name)
    platform.on_track = {person: platform.on_track[person] for person in ids[down].tolist()}
    platform.halted = bool(platform.on_track)
    return not platform.halted


@kernel
def _topple(
    seed: int,
    tick: int,
    now: float,
    seconds: float,
    open_edges: Ints,
    edges: Edges,
    ids: Ints,
    fallen: Ints,
    tuning: Parameters,
    neighbours: Neighbours,
    position: Position,
    radius: Radius,
    traits: Traits,
    health: Health,
) -> int:
    """Write the id and the platform of each who falls; return their number."""
    count = 0
    for edge in open_edges:
        for i in range(len(ids)):
            along, inwards = along_and_inwards(edges, edge, position.x[i], position.y[i])
            gap = inwards - radius.metres[i]
            if not (inwards > 0.0 and gap < _BRINK and 0.0 < along < edges.length[edge]):
                continue
            if position.deck[i] != edges.floor[edge] or health.posture[i] != Posture.UPRIGHT:
                continue
            behind_x, behind_y = point_at(edges, edge, along, 2.0)
            density = density_around(neighbours, position.deck[i], behind_x, behind_y)
            push = clamp((-gap * tuning.stiffness - _RESISTED) / (_IRRESISTIBLE - _RESISTED), 0.0, 1.0)
            risk = clamp((density - _CROWDED) / (_PACKED - _CROWDED), 0.0, 1.0) * (_JOSTLED + _PUSHED * push)
            if draw(seed, ids[i], tick, Purpose.TOPPLE) < tuning.edge_falls * risk * seconds:
                health.posture[i], health.down_until[i] = Posture.FALLEN, now + _CLIMBING_BACK
                take_harm(health, i, Cause.TRACK, _HARM * tuning.injuries)
                fallen[count, 0], fallen[count, 1] = ids[i], edge
                count += 1
    return count
