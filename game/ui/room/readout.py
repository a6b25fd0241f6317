"""The head counts, and the series that are plotted. Call inside the world."""

from typing import NamedTuple

import numpy as np

from game.components.people import HURT_BELOW, Activity, Health, Intent, Posture
from game.components.records import Survey
from game.components.service import Entrance
from game.components.station import Tally
from game.engine.spatial.geometry import Doubles
from game.engine.world import each, single

FLOW_OVER = 30  # s over which the flow out is averaged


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


def known_counts(trainee: bool) -> dict[str, int]:
    """Counters at the doors cannot tell the living from the dead, nor what anyone intends."""
    counts = count_people()
    known = {"inside": counts.inside + counts.dead, "out": counts.out} if trainee else counts._asdict()
    entrances = each(Entrance)
    return known | ({"outside": sum(entrance.queue for entrance in entrances)} if entrances else {})


def occupancy(trainee: bool) -> Doubles:
    """People inside, for each second so far."""
    survey = single(Survey)
    inside = survey.series("inside")
    if trainee:
        deaths = sorted(c.time_s for c in single(Tally).casualties.values() if c.severity == "dead")
        inside += np.searchsorted(deaths, survey.series("time"), side="right")
    return inside


def exit_flow(exits: range) -> Doubles:
    """People a minute through these exits, for each second so far."""
    survey = single(Survey)
    out = sum((survey.series(f"exit {index}") for index in exits), np.zeros_like(survey.series("time")))
    seconds = np.arange(len(out))
    earlier = np.maximum(seconds - FLOW_OVER, 0)
    return np.asarray(60 * (out - out[earlier]) / np.maximum(seconds - earlier, 1))
