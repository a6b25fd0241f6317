"""The clock and the counts, as words and numbers. Call inside the simulation's world."""

from typing import NamedTuple

import numpy as np

from game.components.people import HURT_BELOW, Activity, Health, Intent, Posture
from game.components.station import Tally
from game.engine.world import single


class Counts(NamedTuple):
    """`inside`, `out`, `injured` and `dead` are the summary's, which costs too much to make every frame."""

    inside: int
    leaving: int
    out: int
    down: int
    injured: int
    dead: int


def count_people() -> Counts:
    health, tally = single(Health), single(Tally)
    alive = health.posture != Posture.DEAD
    return Counts(
        inside=int(np.count_nonzero(alive)),
        leaving=int(np.count_nonzero(alive & (single(Intent).activity == Activity.LEAVING))),
        out=tally.out,
        down=int(np.count_nonzero(alive & (health.posture != Posture.UPRIGHT))),
        injured=int(np.count_nonzero(alive & (health.level < HURT_BELOW))) + tally.injured_out,
        dead=int(np.count_nonzero(~alive)),
    )
