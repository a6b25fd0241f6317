"""Notices when those still inside are getting nowhere, and whether anything can still befall them."""

import math

import numpy as np

from game.air.contents import WHIFF, Air
from game.components.incidents import Cordon
from game.components.people import (
    CORE,
    NOWHERE,
    Activity,
    Emotion,
    Flags,
    Health,
    Intent,
    Journey,
    Memory,
    Position,
    Posture,
    Progress,
    Stage,
    Steering,
    Traits,
    Velocity,
)
from game.components.platforms import Platforms
from game.components.records import Journal
from game.components.station import Alert, Clock, Exit, Fire, Standstill, Steward, Tally, Ways
from game.engine.calling import call
from game.engine.jit import kernel
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import each, single
from game.models.parameters import Parameters
from game.routes.fields import Routes
from game.routes.query import route_for
from game.systems.social_force.pressing import CONTENT, FRONT_IN_SIGHT
from game.systems.station.arrivals import is_in_service, more_are_due

_SETTLING_TIME = 10.0  # s in which nothing changes, for people who have no way out
_GRIDLOCK_TIME = 180.0  # s in which nothing changes, for people who have one
_ENOUGH_TO_CRUSH, _WALKING = 100, 0.2  # people; m/s
_NO_HARM = 1e-9  # health: a sum changes by less when rows are sorted
_PROGRESS = 1.0  # m that the crowd's routes must shorten by, in sum, to count as a change


def people_to_come() -> bool:
    """Whether anyone may yet come in, by an entrance or off a train."""
    alert, platforms = single(Alert), single(Platforms)
    if not is_in_service():
        return False
    if (platforms.next_serial < platforms.last_serial).any():
        return True
    return alert.evacuating_since is None and more_are_due()


def stays_open() -> bool:
    """Whether an empty station waits to be reopened, as it does in an exercise unless there was a fire."""
    return single(Alert).may_reopen and single(Journal).fire_at is None


def is_settled() -> bool:
    """Whether those inside are stuck, and more time would neither free nor harm them."""
    return single(Standstill).stuck and not harm_may_come()


def harm_may_come() -> bool:
    """Whether there is a fire or smoke, a crowd that presses, or somebody has lately been harmed."""
    parameters, now = single(Parameters), single(Clock).time
    if now < single(Standstill).harmed_at + _GRIDLOCK_TIME or _a_crush_may_build():
        return True
    # A fire with neither smoke nor spread does no more than it has done, once it has had its peak a while.
    fires_may_worsen = any(
        parameters.smoke
        or parameters.fire_spread
        or now < fire.started_at + math.sqrt(fire.peak / fire.growth) + _SETTLING_TIME
        for fire in each(Fire)
    )
    return fires_may_worsen or bool(single(Air).burnt.max() > WHIFF)


def _a_crush_may_build() -> bool:
    emotion, velocity = single(Emotion), single(Velocity)
    keen = ((emotion.eagerness > CONTENT) | (emotion.urgency > 0)) & (
        single(Health).posture == Posture.UPRIGHT
    )
    coming_on = (single(Steering).depth > FRONT_IN_SIGHT) | (np.hypot(velocity.x, velocity.y) > _WALKING)
    return single(Parameters).injuries and int(np.count_nonzero(keen & coming_on)) >= _ENOUGH_TO_CRUSH


class Ending(System):
    def process(self) -> None:
        now, standstill, health, intent = self.clock.time, single(Standstill), single(Health), single(Intent)
        conscious, on_duty = (
            health.posture < Posture.COLLAPSED.value,
            intent.activity == Activity.ON_DUTY.value,
        )
        able = conscious & ~on_duty & (single(Journey).stage != Stage.GOING_AWAY.value)
        on_the_way = conscious & ~single(Progress).barred
        remaining = float(single(Progress).metres[on_the_way].sum(dtype=float))
        leaving = intent.activity[able] == Activity.LEAVING.value
        situation = (
            single(Tally).out,
            int(np.count_nonzero(leaving)),
            int(np.count_nonzero(on_the_way)),
            *(steward.walking and now < steward.ordered_at + _SETTLING_TIME for steward in each(Steward)),
            int(health.severity.sum()),
            *(way_out.open for way_out in each(Exit)),
        )
        harm = single(Tally).falls, float(health.harm.sum(dtype=float))
        if harm[0] > standstill.harm[0] or harm[1] > standstill.harm[1] + _NO_HARM:
            standstill.harmed_at = now
        standstill.harm = harm
        if situation != standstill.situation or remaining < standstill.shortest - _PROGRESS:
            standstill.since, standstill.situation, standstill.shortest = now, situation, remaining
        waited = now - standstill.since
        standstill.stuck = (
            waited >= _SETTLING_TIME
            and bool(leaving.all())
            # Staff leave of their own accord once the passengers have.
            and bool(able.any() or not on_duty[conscious].any())
            and not people_to_come()
            and (waited >= _GRIDLOCK_TIME or not (_staff_are_busy() or self._anyone_has_a_way_out()))
        )

    def _anyone_has_a_way_out(self) -> bool:
        traits, intent = single(Traits), single(Intent)
        able = (single(Health).posture < Posture.COLLAPSED) & (traits.walking_speed > 0)
        able &= intent.activity == Activity.LEAVING
        is_open = np.array([way_out.open for way_out in each(Exit)])
        bound = able & (intent.destination != NOWHERE)
        if (is_open[intent.destination[bound]] & ~single(Progress).barred[bound]).any():
            return True
        if (single(Memory).hazards[able] & CORE).any() and each(Cordon):
            return True  # they will yet go through its tape
        ways = single(Ways)
        if (~ways.shut_now() & (single(Memory).news[able] != ways.changes)).any():
            return True  # something has been opened that they have yet to find
        return bool((able & ~without_a_way_out(able)).any())


def _staff_are_busy() -> bool:
    return any(s.whereabouts and (s.arrived_at is None or s.task == "extinguish") for s in each(Steward))


def without_a_way_out(among: Flags) -> Flags:
    """Those of them who know of no unbarred route to an open exit."""
    trapped = among.copy()
    call(_clear_those_with_a_route, trapped, np.array([way_out.open for way_out in each(Exit)]))
    return trapped


@kernel
def _clear_those_with_a_route(
    trapped: Flags,
    is_open: Flags,
    memory: Memory,
    routes: Routes,
    walls: Walls,
    position: Position,
    traits: Traits,
) -> None:
    for i in range(len(trapped)):
        for way_out in range(len(is_open)):
            if trapped[i] and is_open[way_out] and traits.only_exit[i] in (NOWHERE, way_out):
                trapped[i] = route_for(routes, walls, position, memory, traits, i, way_out).barred
