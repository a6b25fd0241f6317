"""Alarms and announcements: what is sounding, the detectors that start it, and who takes it in."""

from typing import TYPE_CHECKING

import esper
import numpy as np

from game.air.contents import EXTINCTION, Air, air_cell
from game.components.people import (
    NOWHERE,
    ExitKnowledge,
    Identity,
    Ints,
    Memory,
    Perception,
    Position,
    Traits,
)
from game.components.station import Alert, Broadcast, Clock, Detector, Happening, Shapes, Tally, Turns
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.outlines import Outlines, covers
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import each, single
from game.population.cultures import ENGLISH_BIT, ENGLISH_SHARES

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_IGNORED_FOR = 30.0  # s, after which an alarm gets harder to ignore in step with time; assumed
_MESSAGES = ("alarm", "evacuate", "calm")
_ALARM, _EVACUATE, _CALM = range(3)
_MESSAGE, _ZONE, _EXIT, _LANGUAGES = range(4)  # the columns of a table of broadcasts
_CLEARED = 0.5  # share of its threshold below which a detector is ready to trip again; assumed


def start_broadcast(new: Broadcast) -> None:
    """An announcement replaces those it covers; an alarm that is already sounding goes on."""
    alert, now, is_alarm = single(Alert), single(Clock).time, new.message == "alarm"
    for entity, old in list(esper.get_component(Broadcast)):
        if (old.message == "alarm") == is_alarm and new.zone in (None, old.zone):
            esper.delete_entity(entity, immediate=True)
    esper.create_entity(new)
    if not is_alarm:
        alert.announcement_at = now
    elif alert.alarm_at is None:
        alert.alarm_at = now
    if alert.first_cue_at is None and new.message != "calm":
        alert.first_cue_at = now


def silence(zone: int | None) -> None:
    for entity, old in list(esper.get_component(Broadcast)):
        if zone in (None, old.zone):
            esper.delete_entity(entity, immediate=True)
    if all(left.message != "alarm" for left in each(Broadcast)):
        single(Alert).alarm_at = None


class Detectors(System):
    def process(self) -> None:
        detectors, threshold = each(Detector), self.parameters.detector_threshold
        places = np.array([(d.place.x, d.place.y, d.place.floor) for d in detectors], float).reshape(-1, 3)
        smoke = np.empty(len(detectors))
        _sample_smoke(single(Air), single(Walls), places, smoke)
        for detector, extinction in zip(detectors, smoke.tolist(), strict=True):
            if detector.tripped:
                detector.tripped = extinction >= _CLEARED * threshold
            elif extinction >= threshold:
                trip(detector, sounds=self.parameters.detectors)


def trip(detector: Detector, *, sounds: bool) -> None:
    detector.tripped = True
    single(Tally).log.append(Happening(single(Clock).time, "detector", detector.place.name))
    if sounds:
        start_broadcast(Broadcast("alarm", detector.place.zone))


@kernel
def _sample_smoke(air: Air, walls: Walls, places: Doubles, smoke: Doubles) -> None:
    for place in range(len(places)):
        cell = air_cell(air, walls, int(places[place, 2]), places[place, 0], places[place, 1])
        smoke[place] = EXTINCTION * air.burnt[cell]


class Hearing(System):
    def process(self) -> None:
        table = [
            (
                _MESSAGES.index(b.message),
                NOWHERE if b.zone is None else b.zone,
                NOWHERE if b.exit is None else b.exit,
                b.languages,
            )
            for b in each(Broadcast)
        ]
        alert, clock = single(Alert), single(Clock)
        insistence = 1.0
        if alert.alarm_at is not None and self.parameters.alarm_insists:
            insistence = max(1.0, (clock.time - alert.alarm_at) / _IGNORED_FOR)
        _listen(
            single(Turns).thinking, self.tuning, self.seed, self._occasion(alert.alarm_at),
            self._occasion(alert.announcement_at), insistence,
            np.array(table, np.int32).reshape(-1, 4), single(Shapes).zones, single(Identity).id,
            single(Position), single(Traits), single(Memory), single(Perception),
        )  # fmt: skip

    def _occasion(self, since: float | None) -> int:
        """The tick that a chance is drawn by: this one, or the first of the broadcast's minute."""
        tick = single(Clock).tick
        if since is None or not self.parameters.notices_by_the_minute:
            return tick
        return tick - (tick - round(since / self.parameters.tick)) % self.parameters.ticks_in(60.0)


@kernel
def _listen(
    rows: Ints,
    tuning: "Parameters",
    seed: int,
    alarm_tick: int,
    speech_tick: int,
    insistence: float,
    broadcasts: Ints,
    zones: Outlines,
    ids: Ints,
    position: Position,
    traits: Traits,
    memory: Memory,
    perception: Perception,
) -> None:
    for i in rows:
        alarm, latest = False, NOWHERE  # of several announcements in a place, the latest is the one made
        for broadcast in range(len(broadcasts)):
            zone = broadcasts[broadcast, _ZONE]
            if zone == NOWHERE or (
                zones.floor[zone] == position.floor[i] and covers(zones, zone, position.x[i], position.y[i])
            ):
                if broadcasts[broadcast, _MESSAGE] == _ALARM:
                    alarm = True
                else:
                    latest = broadcast
        notices = draw(seed, ids[i], alarm_tick, Purpose.NOTICE_ALARM) < tuning.alarm_noticing * insistence
        perception.heard_alarm[i] = alarm and (perception.heard_alarm[i] or notices)

        english = traits.speaks_english[i]
        if tuning.notices_by_the_minute:
            grasp = draw(seed, ids[i], speech_tick, Purpose.ENGLISH, 1) < ENGLISH_SHARES[traits.cluster[i]]
            english = grasp or perception.reassured[i]
        spoken = 1 << traits.cluster[i] | ENGLISH_BIT * english
        if latest == NOWHERE or (tuning.language_barriers and not broadcasts[latest, _LANGUAGES] & spoken):
            perception.reassured[i] = False
        elif draw(seed, ids[i], speech_tick, Purpose.NOTICE_ANNOUNCEMENT) < tuning.announcement_noticing:
            perception.reassured[i] = True
            perception.told_to_leave[i] = broadcasts[latest, _MESSAGE] == _EVACUATE
            named = broadcasts[latest, _EXIT]
            if named != NOWHERE:
                memory.advised_exit[i], memory.exits[i, named] = named, ExitKnowledge.TRUSTED
