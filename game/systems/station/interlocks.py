"""What the station does by itself while all of it is being told to leave.

Nobody is let in, and trains soon stop calling. An alarm also opens the gates and stops the lifts, until
it is silenced.
"""

from game.components.gates import Gates, set_mode
from game.components.people import Memory
from game.components.service import Gateline, Lift
from game.components.station import Alert, Broadcast, Ways
from game.engine.system import System
from game.engine.world import each, single
from game.level.numbering import Numbering


class Interlocks(System):
    def process(self) -> None:
        alert = single(Alert)
        everywhere = {broadcast.message for broadcast in each(Broadcast) if broadcast.zone is None}
        if not (alert.drill or everywhere & {"alarm", "evacuate"}):
            alert.evacuating_since = None
        elif alert.evacuating_since is None:
            alert.evacuating_since = self.clock.time
        if alert.interlocked != ("alarm" in everywhere):
            alert.interlocked = not alert.interlocked
            (_trip if alert.interlocked else _reset)()


def set_gates(gateline: Gateline, mode: str) -> None:
    gateline.mode, gateline.mode_before_alarm = mode, None
    first_way = single(Numbering).gate_ways[2 * gateline.index]
    worked = gateline.worked_mode
    for way, shut in enumerate(set_mode(single(Gates), gateline.index, gateline.place, worked), first_way):
        _announce(way, shut)


def run_lift(lift: Lift, running: bool) -> None:
    lift.running, lift.stopped_by_alarm = running, False
    for landing in lift.landings:
        _announce(single(Numbering).landing_ways[landing], not running)


def _announce(way: int, shut: bool) -> None:
    """Signs all over a station show the state of its gates and lifts, so everybody knows at once."""
    ways = single(Ways)
    ways.set(way, shut)
    single(Memory).news[:, way] = ways.changes[way]


def _trip() -> None:
    for gateline in each(Gateline):
        if gateline.place.opens_on_alarm:
            before = gateline.mode
            set_gates(gateline, "open")
            gateline.mode_before_alarm = before
    for lift in each(Lift):
        if lift.running and not lift.place.evacuation:
            run_lift(lift, False)
            lift.stopped_by_alarm = True


def _reset() -> None:
    for gateline in each(Gateline):
        if gateline.mode_before_alarm:
            set_gates(gateline, gateline.mode_before_alarm)
    for lift in each(Lift):
        if lift.stopped_by_alarm:
            run_lift(lift, True)
