"""People come to the entrances, and step off their trains.

They appear at the far end of an entrance's street. Where it has none, they queue unseen for their turn.
"""

import math
from typing import NamedTuple

import numpy as np

from game.components.people import Ints
from game.components.platforms import Platforms
from game.components.service import Entrance, Platform
from game.components.station import Alert
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel
from game.engine.spatial.geometry import Doubles
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import EntranceArea, Level
from game.models.parameters import Parameters
from game.population.manifest import Manifest
from game.population.newcomers import Newcomers
from game.population.parties import drop_parties_gone
from game.systems.station.meters import may_enter

_STEPPING_IN = 2.0  # people a second and m² of an entrance, at the most: more could not clear it
_MOST_IN_A_STREET = 4000  # people; the rest are only counted
_NOTICEABLE = 0.02  # change of eagerness
_TIDYING_INTERVAL = 60.0  # s
_NEARLY_NORMAL = 30.0  # the mean above which a Poisson count is drawn as a normal one


class _Turn(NamedTuple):
    serial: int
    waiting: int
    listed: bool


class Arrivals(System):
    @classmethod
    def is_needed(cls) -> bool:
        return is_in_service()

    def process(self) -> None:
        clock, platforms, newcomers, entrances = (
            self.clock,
            single(Platforms),
            single(Newcomers),
            each(Entrance),
        )
        expected = np.array([self._expected(entrance, clock.time) for entrance in entrances], float)
        drawn = np.array([entrance.drawn for entrance in entrances], np.int32)
        _add_poisson(self.seed, clock.tick, expected, drawn)
        manifest, wholes = single(Manifest), newcomers.whole_parties(drawn).tolist()
        for entrance, count, whole in zip(entrances, drawn.tolist(), wholes, strict=True):
            entrance.drawn, entrance.listed_come = count, manifest.come_by(entrance.index, clock.time)
            entrance.come = whole + entrance.listed_come
        turns = [_next_in_turn(entrance, manifest) for entrance in entrances]

        alighting = (platforms.next_serial < platforms.last_serial) & (platforms.allowance >= 1)
        streets = {doorway.exit: doorway.far_end.area for doorway in single(Level).doorways}
        admitted = newcomers.admit(
            np.concatenate([[turn.serial for turn in turns], platforms.next_serial]).astype(np.int32),
            np.concatenate(
                [
                    [
                        min(self._may_appear(entrance, streets.get(entrance.exit)), turn.waiting)
                        for entrance, turn in zip(entrances, turns, strict=True)
                    ],
                    alighting,
                ]
            ).astype(np.int32),
            [_eagerness_of_the_next(entrance) for entrance in entrances],
        )
        entered, alighted = np.split(admitted, [len(entrances)])
        for entrance, turn, count in zip(entrances, turns, entered.tolist(), strict=True):
            entrance.appeared += count
            entrance.listed_appeared += count * turn.listed
            if entrance.exit in streets:
                entrance.walking += count
            else:
                entrance.entered, entrance.allowance = (
                    entrance.entered + count,
                    max(entrance.allowance - count, 0),
                )
            entrance.longest_queue = max(entrance.longest_queue, entrance.queue)
            entrance.waited += entrance.queue * self.seconds
        platforms.next_serial[:] += alighted
        platforms.allowance[:] -= alighted
        for platform in each(Platform) if alighted.any() else ():
            platform.alighted += int(alighted[platforms.doors_of(platform.index)].sum())
        if clock.tick % self.parameters.ticks_in(_TIDYING_INTERVAL) == 0:
            drop_parties_gone()

    def _expected(self, entrance: Entrance, now: float) -> float:
        """People, until the next run."""
        entrance.surges = [surge for surge in entrance.surges if surge.until > now]
        usual = self.parameters.eagerness if entrance.place.eagerness is None else entrance.place.eagerness
        people = self.parameters.demand_scale * demand_at(entrance.place, now) / 60 * self.seconds
        eagerness = people * usual
        for surge in entrance.surges:
            more = surge.rate * min(self.seconds, surge.until - now)
            people, eagerness = (
                people + more,
                eagerness + more * (usual if surge.eagerness is None else surge.eagerness),
            )
        eagerness = eagerness / people if entrance.surges and people else usual
        if not entrance.eagerness or abs(eagerness - entrance.eagerness[-1][1]) > _NOTICEABLE * bool(
            entrance.surges
        ):
            entrance.eagerness.append((entrance.come, eagerness))
        return people

    def _may_appear(self, entrance: Entrance, far_end: float | None) -> int:
        """`far_end` is the m² at the end of its street, if it has one."""
        unseen = entrance.come - entrance.appeared
        most = min(unseen, math.ceil(_STEPPING_IN * self.seconds * (far_end or entrance.place.area.area)))
        if far_end is None:
            return min(most, may_enter(entrance, self.seconds))
        if single(Alert).evacuating_since is not None:  # they see it from afar, and keep away
            return 0
        return min(most, max(_MOST_IN_A_STREET - (entrance.queue + entrance.walking - unseen), 0))


def _next_in_turn(entrance: Entrance, manifest: Manifest) -> _Turn:
    """The listed and the others, as of a surge, are numbered apart. The longer of the two queues moves."""
    listed = entrance.listed_come - entrance.listed_appeared
    others = entrance.come - entrance.appeared - listed
    if listed >= others:
        return _Turn(entrance.listed_appeared, listed, listed=True)
    serial = manifest.first_unlisted[entrance.index] + entrance.appeared - entrance.listed_appeared
    return _Turn(int(serial), others, listed=False)


def _eagerness_of_the_next(entrance: Entrance) -> float:
    while len(entrance.eagerness) > 1 and entrance.eagerness[1][0] <= entrance.appeared:
        del entrance.eagerness[0]
    return entrance.eagerness[0][1]


def is_in_service() -> bool:
    """Whether people come and go by entrances and trains, as they do not in a drill."""
    return single(Level).has_service and not single(Alert).drill


def more_are_due() -> bool:
    """Whether anybody waits to come in, or has yet to come by an entrance or a train."""
    manifest, busy = single(Manifest), single(Parameters).demand_scale > 0
    return any(
        e.queue
        or e.walking
        or e.surges
        or (busy and any(e.place.demand))
        or e.listed_come < manifest.listed[e.index]
        for e in each(Entrance)
    ) or any(
        any(p.extra) or (p.due_at < math.inf and manifest.brings_anybody(p.index, p.number - p.missed))
        for p in each(Platform)
    )


def usual_demand(entrance: Entrance, now: float) -> float:
    """People a minute, without surges."""
    listed = entrance.listed_come - single(Manifest).come_by(entrance.index, now - 60)
    return listed + single(Parameters).demand_scale * demand_at(entrance.place, now)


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
