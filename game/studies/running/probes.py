"""Figures that must be sampled while a run goes on. A new one is an entry here and one in `measures`."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from game.components.people import Health, Posture
from game.engine.world import single


@dataclass(frozen=True)
class Probe:
    read: Callable[[], float]  # called inside the simulation's world; it must change nothing
    reduce: Callable[[Sequence[float]], float]  # from the readings to the run's figure
    interval: float = 0.0  # s; 0 for every tick


def _greatest_load() -> float:
    health = single(Health)
    return float(health.load.max(initial=0.0, where=health.posture != Posture.DEAD))


PROBES = {
    "peak_load": Probe(_greatest_load, max),
    "sustained_load": Probe(_greatest_load, statistics.fmean),
}
