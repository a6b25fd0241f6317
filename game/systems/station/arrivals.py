"""People come to the entrances, queue outside while they may not enter, and step in or off their trains."""

import math

import numpy as np

from game.components.people import Ints
from game.components.platforms import Platforms
from game.components.service import Entrance, Platform
from game.components.station import Alert, Clock, Exit
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel
from game.engine.spatial.geometry import Doubles
from game.engine.system import Context, System
from game.engine.world import each, single
from game.level.model import EntranceArea, Level
from game.population.newcomers import Newcomers
from game.population.parties import drop_parties_gone

_STEPPING_IN = 2.0  # people a second and m² of an entrance, at the most: more could not clear it
_TIDYING_INTERVAL = 60.0  # s
_NEARLY_NORMAL = 30.0  # the mean above which a Poisson count is drawn as a normal one


class Arrivals(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._entrances, self._platforms, self._exits = each(Entrance), each(Platform), each(Exit)
        self._seconds = self.period * self.parameters.tick
        self._drawn = np.zeros(len(self._entrances), np.int32)

    def process(self) -> None:
        if single(Alert).drill or not single(Level).has_service:
            return
        clock, platforms, newcomers = single(Clock), single(Platforms), single(Newcomers)
        expected = np.array([self._expected(entrance, clock.time) for entrance in self._entrances], float)
        _add_poisson(self.seed, clock.tick, expected, self._drawn)
        for entrance, come in zip(
            self._entrances, newcomers.whole_parties(self._drawn).tolist(), strict=True
        ):
            entrance.come = come

        alighting = (platforms.next_serial < platforms.last_serial) & (platforms.allowance >= 1)
        admitted = newcomers.admit(
            np.concatenate(
                [[entrance.entered for entrance in self._entrances], platforms.next_serial]
            ).astype(np.int32),
            np.concatenate([[self._may_enter(entrance) for entrance in self._entrances], alighting]).astype(
                np.int32
            ),
        )
        entered, alighted = np.split(admitted, [len(self._entrances)])
        for entrance, count in zip(self._entrances, entered.tolist(), strict=True):
            entrance.entered += count
            entrance.allowance -= count if entrance.meter is not None else 0
            entrance.longest_queue = max(entrance.longest_queue, entrance.queue)
            entrance.waited += entrance.queue * self._seconds
        platforms.next_serial[:] += alighted
        platforms.allowance[:] -= alighted
        for platform in self._platforms if alighted.any() else ():
            platform.alighted += int(alighted[platforms.doors_of(platform.index)].sum())
        if clock.tick % self.parameters.ticks_in(_TIDYING_INTERVAL) == 0:
            drop_parties_gone()

    def _expected(self, entrance: Entrance, now: float) -> float:
        """People, until the next run."""
        entrance.surges = [surge for surge in entrance.surges if surge.until > now]
        surging = sum(surge.rate * min(self._seconds, surge.until - now) for surge in entrance.surges)
        return self.parameters.demand_scale * demand_at(entrance.place, now) / 60 * self._seconds + surging

    def _may_enter(self, entrance: Entrance) -> int:
        if (
            entrance.exit_only
            or not self._exits[entrance.exit].open
            or single(Alert).evacuating_since is not None
        ):
            return 0
        most = math.ceil(_STEPPING_IN * self._seconds * entrance.place.area.area)
        if entrance.meter is not None:
            let_by = entrance.meter / 60 * self._seconds
            entrance.allowance = min(entrance.allowance, 1.0) + let_by
            most = min(most, int(entrance.allowance + 1e-9))
        return min(entrance.queue, most)


def demand_at(entrance: EntranceArea, time: float) -> float:
    """People a minute: straight lines between the map's figures, and from the last back to the first."""
    if not entrance.demand:
        return 0.0
    step, share = divmod(time / entrance.period, 1)
    before, after = (entrance.demand[(int(step) + later) % len(entrance.demand)] for later in (0, 1))
    return before + share * (after - before)


@kernel
def _add_poisson(seed: int, tick: int, means: Doubles, counts: Ints) -> None:
    for source in range(len(means)):
        mean, chance = means[source], draw(seed, source, tick, Purpose.ARRIVAL)
        if mean > _NEARLY_NORMAL:
            turn = 2.0 * math.pi * draw(seed, source, tick, Purpose.ARRIVAL, 1)
            counts[source] += max(
                round(mean + math.sqrt(-2.0 * mean * math.log1p(-chance)) * math.cos(turn)), 0
            )
            continue
        count, term = 0, math.exp(-mean)
        while chance >= term and term > 0.0:
            count, chance = count + 1, chance - term
            term *= mean / count
        counts[source] += count
