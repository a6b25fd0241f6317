"""Trains keep their timetables, open their doors and take people on. The margins of time are assumed."""

import math

import numpy as np

from game.components.people import (
    NOWHERE,
    Activity,
    Health,
    Intent,
    Ints,
    Journey,
    Position,
    Posture,
    Radius,
    Stage,
)
from game.components.platforms import Platforms, nearest_door
from game.components.service import Platform, Train
from game.components.station import Alert, Clock
from game.engine.calling import call
from game.engine.jit import kernel
from game.engine.spatial.edges import along_and_inwards
from game.engine.spatial.geometry import Doubles, length
from game.engine.system import System
from game.engine.world import each, single
from game.population.manifest import Call, Manifest
from game.systems.injury.track import line_is_clear
from game.systems.outcomes.counting import take_out
from game.systems.outcomes.radio import note
from game.systems.station.arrivals import is_in_service

SEPARATION = 20.0  # s from one train's leaving to the next one's arriving, at the least
_LONGEST_FOR_ALIGHTING, _LONGEST_FOR_BOARDING = 60.0, 15.0  # s that a train is kept past its time
_STILL_BOARDING = 2.5  # s since the last person got on
WORD_TO_THE_LINE = 60.0  # s from the order to evacuate until trains no longer stop
_HALF_A_DOOR, _STEP_ON = 0.7, 0.35  # m along the edge, and between it and a body


class Trains(System):
    @classmethod
    def is_needed(cls) -> bool:
        return is_in_service() and bool(each(Platform))

    def process(self) -> None:
        now, table = self.clock.time, single(Platforms)
        table.allowance[:] = (
            np.minimum(table.allowance, 1.0) + table.door_flow * self.period * self.parameters.tick
        )
        if table.boarding.any():
            self._board(now, table)
        for platform in each(Platform):
            if platform.train:
                _dwell(platform, platform.train, now, table)
            elif (platform.extra or now >= platform.due_at) and now >= platform.left_at + SEPARATION:
                self._run_in(platform, now, table)
            _post(platform, now, table)

    def _run_in(self, platform: Platform, now: float, table: Platforms) -> None:
        if not line_is_clear(platform, now):
            return
        place = platform.place
        moved_here = bool(platform.extra) and platform.kept_until is not None
        manifest, listed, due_at = single(Manifest), False, now
        if platform.extra:
            call = Call(None, platform.extra.pop(0), 0, place.capacity)
        else:
            call, listed = (
                _with_those_of_cancelled_trains(platform, manifest),
                manifest.has_trips_from(platform.index),
            )
            due_at, platform.missed = place.arrival(platform.number), 0
            next_in_timetable(platform)
        alighting = round(call.alighting)
        first = platform.listed if listed else manifest.first_unlisted_off(platform.index) + platform.serials
        platform.listed += alighting * listed
        if not stops(platform, now):
            if moved_here:
                _count_those_who_missed_it(platform)
            platform.ran_through += 1
            platform.carried_on += alighting
            platform.passed_at = platform.left_at = now
            return
        # A late train cuts a long call short, as far as the platform's own dwell.
        dwell = (
            None if call.departs is None else max(call.departs - now, min(call.departs - due_at, place.dwell))
        )
        departs_at = max(now + (dwell or place.dwell), moved_here * (platform.kept_until or 0.0))
        room = max(call.capacity - round(call.staying), 0)
        platform.train = Train(now, departs_at, room, moved_here=moved_here, dwell=dwell)
        platform.trains += 1
        doors = table.doors_of(platform.index)
        shares = np.linspace(0, alighting, len(place.door_places) + 1).round().astype(np.int32)
        table.next_serial[doors], table.last_serial[doors] = first + shares[:-1], first + shares[1:]
        platform.serials += alighting * (not listed)

    def _board(self, now: float, table: Platforms) -> None:
        first_in_line, nearest = (
            np.full(len(table.door_along), NOWHERE, np.int32),
            np.full(len(table.door_along), np.inf),
        )
        call(_find_boarders, nearest, first_in_line)
        for platform in each(Platform):
            if platform.train and table.boarding[platform.index]:
                doors = table.doors_of(platform.index)
                used = np.flatnonzero(first_in_line[doors] != NOWHERE)
                first_in_line[doors][used[platform.train.room :]] = NOWHERE
                count = min(len(used), platform.train.room)
                platform.train.room -= count
                platform.boarded += count
                platform.train.last_boarded_at = now if count else platform.train.last_boarded_at
        table.allowance[first_in_line != NOWHERE] -= 1
        if (first_in_line != NOWHERE).any():
            take_out(np.sort(first_in_line[first_in_line != NOWHERE]), now)


def _with_those_of_cancelled_trains(platform: Platform, manifest: Manifest) -> Call:
    """The next in the timetable, which brings them as far as they fit."""
    index, number = platform.index, platform.number
    calls = [manifest.call(index, earlier) for earlier in range(number - platform.missed, number + 1)]
    own, alighting, staying = calls[-1], sum(c.alighting for c in calls), sum(c.staying for c in calls)
    if manifest.has_trips_from(index):  # whoever does not fit takes a later train
        waiting = manifest.brought_by(index, number) - platform.listed
        return own._replace(alighting=min(waiting, max(own.capacity - own.staying, own.alighting)))
    fitting = min(own.capacity / max(alighting + staying, 1), 1) if own.capacity else 1
    return own._replace(alighting=alighting * fitting, staying=staying * fitting)


def stops(platform: Platform, now: float) -> bool:
    return platform.stopping and not _has_word_of_evacuation(now)


def _has_word_of_evacuation(now: float) -> bool:
    since = single(Alert).evacuating_since
    return since is not None and now >= since + WORD_TO_THE_LINE


def delay_train(platform: Platform, seconds: float) -> None:
    """One that is being moved there; or the one that stands there; or else the next."""
    now = single(Clock).time
    if platform.kept_until is not None and platform.extra:
        platform.kept_until += seconds
    elif platform.train:
        platform.train.departs_at = max(platform.train.departs_at, now) + seconds
    else:
        platform.due_at = max(platform.due_at, now) + seconds


def cancel_train(platform: Platform) -> None:
    if platform.due_at < math.inf:
        platform.missed, platform.cancelled = platform.missed + 1, platform.cancelled + 1
        next_in_timetable(platform)


def next_in_timetable(platform: Platform) -> None:
    platform.number += 1
    platform.due_at = platform.place.arrival(platform.number)


def _dwell(platform: Platform, train: Train, now: float, table: Platforms) -> None:
    doors, late = table.doors_of(platform.index), now - train.departs_at
    aboard = int((table.last_serial[doors] - table.next_serial[doors]).sum())
    if aboard and _has_word_of_evacuation(now):  # nobody more is let off into it
        platform.carried_on, aboard = platform.carried_on + aboard, 0
        table.next_serial[doors] = table.last_serial[doors]
    train.takes_people |= not platform.place.called or -late <= platform.place.called
    kept = (aboard and late < _LONGEST_FOR_ALIGHTING) or (
        now < train.last_boarded_at + _STILL_BOARDING and late < _LONGEST_FOR_BOARDING and train.room
    )
    if late < 0 or kept:
        return
    journey = single(Journey)
    waiting = (journey.platform == platform.index) & np.isin(
        journey.stage, (Stage.ON_PLATFORM, Stage.BOARDING)
    )
    platform.left_behind += int(np.count_nonzero(waiting & (single(Intent).activity != Activity.LEAVING)))
    if train.moved_here:
        _count_those_who_missed_it(platform)
    platform.carried_on += aboard
    if aboard:
        note("could_not_alight", platform.place.name)
    table.next_serial[doors] = table.last_serial[doors]
    table.queue[doors] = 0
    platform.train, platform.left_at = None, now


def _count_those_who_missed_it(platform: Platform) -> None:
    journey = single(Journey)
    platform.missed_it += int(np.count_nonzero(journey.moved & (journey.platform == platform.index)))
    journey.moved[journey.platform == platform.index], platform.kept_until = False, None


def _post(platform: Platform, now: float, table: Platforms) -> None:
    """What the boards say."""
    train, index = platform.train, platform.index
    due_at = max(now if platform.extra else platform.due_at, now)
    table.served[index] = train is not None or due_at < math.inf
    table.boarding[index] = train is not None and train.takes_people and train.room > 0
    if train and train.room > 0:
        table.departs_at[index] = train.departs_at
    else:
        table.departs_at[index] = _next_departure(platform, due_at) if stops(platform, now) else math.inf


def _next_departure(platform: Platform, due_at: float) -> float:
    is_timetabled = due_at < math.inf and not platform.extra
    given = single(Manifest).call(platform.index, platform.number).departs if is_timetabled else None
    return given if given and given > due_at else due_at + platform.place.dwell


@kernel
def _find_boarders(
    nearest: Doubles,
    first_in_line: Ints,
    platforms: Platforms,
    position: Position,
    radius: Radius,
    health: Health,
    intent: Intent,
    journey: Journey,
) -> None:
    for door in range(len(nearest)):
        platforms.queue[door] = 0
    for i in range(len(position.x)):
        platform = journey.platform[i]
        if journey.stage[i] != Stage.BOARDING or not platforms.boarding[platform]:
            continue
        platforms.queue[nearest_door(platforms, platform, journey.along[i])] += 1
        along, inwards = along_and_inwards(platforms.edges, platform, position.x[i], position.y[i])
        door = nearest_door(platforms, platform, along)
        aside, gap = along - platforms.door_along[door], inwards - radius.metres[i]
        at_the_door = (
            abs(aside) < _HALF_A_DOOR
            and gap < _STEP_ON
            and position.deck[i] == platforms.edges.floor[platform]
        )
        clear = (
            platforms.next_serial[door] == platforms.last_serial[door] and platforms.allowance[door] >= 1.0
        )
        willing = health.posture[i] == Posture.UPRIGHT and intent.activity[i] != Activity.LEAVING
        if at_the_door and inwards > 0.0 and clear and willing and length(aside, gap) < nearest[door]:
            first_in_line[door], nearest[door] = i, length(aside, gap)
