"""Alarms and announcements: what is sounding, and the detectors that start it."""

import numpy as np

from game.air.contents import EXTINCTION, Air, air_cell
from game.components.people import WHETHER_TO_GO, Instruction
from game.components.station import Alert, Broadcast, Clock, Detector, Tally
from game.engine.calling import call
from game.engine.jit import kernel
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import create, destroy, each, single
from game.systems.outcomes.radio import note

_CLEARED = 0.5  # share of its threshold below which a detector is ready to trip again; assumed


def start_broadcast(new: Broadcast) -> None:
    """It replaces those that it covers and contradicts. An alarm that is already sounding goes on."""
    alert, now, is_alarm = single(Alert), single(Clock).time, new.message == "alarm"
    for old in each(Broadcast):
        if _subject(old) == _subject(new) and new.zone in (None, old.zone):
            destroy(old)
    create(new)
    alert.has_sounded = True
    if not is_alarm:
        alert.announcement_at = now
    elif alert.alarm_at is None:
        alert.alarm_at, alert.decided_before = now, single(Tally).decisions
    if alert.first_cue_at is None and new.message in ("alarm", "evacuate"):
        alert.first_cue_at = now


def _subject(broadcast: Broadcast) -> object:
    if broadcast.message != "alarm" and Instruction[broadcast.message.upper()] & WHETHER_TO_GO:
        return WHETHER_TO_GO
    return broadcast.message, broadcast.place


def silence(zone: int | None) -> None:
    for old in each(Broadcast):
        if zone in (None, old.zone):
            destroy(old)
    if all(left.message != "alarm" for left in each(Broadcast)):
        single(Alert).alarm_at = None


class Detectors(System):
    @classmethod
    def is_needed(cls) -> bool:
        return bool(each(Detector))

    def process(self) -> None:
        detectors, threshold = each(Detector), self.parameters.detector_threshold
        places = np.array([(d.place.x, d.place.y, d.place.floor) for d in detectors], float).reshape(-1, 3)
        smoke = np.empty(len(detectors))
        call(_sample_smoke, places, smoke)
        for detector, extinction in zip(detectors, smoke.tolist(), strict=True):
            if detector.tripped:
                detector.tripped = extinction >= _CLEARED * threshold
            elif extinction >= threshold:
                trip(detector, sounds=self.parameters.detectors)


def trip(detector: Detector, *, sounds: bool, falsely: bool = False) -> None:
    detector.tripped, detector.falsely = True, falsely
    note("detector", detector.place.name)
    if sounds:
        start_broadcast(Broadcast("alarm", detector.place.zone))


@kernel
def _sample_smoke(
    places: Doubles,
    smoke: Doubles,
    air: Air,
    walls: Walls,
) -> None:
    for place in range(len(places)):
        cell = air_cell(air, walls, int(places[place, 2]), places[place, 0], places[place, 1])
        smoke[place] = EXTINCTION * air.burnt[cell]
