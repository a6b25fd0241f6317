"""Who takes in an alarm or an announcement."""

import numpy as np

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
from game.components.station import Alert, Broadcast, Shapes, Turns
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel
from game.engine.spatial.outlines import Outlines, covers
from game.engine.system import System
from game.engine.world import each, single
from game.models.parameters import Parameters
from game.population.cultures import ENGLISH_BIT, ENGLISH_SHARES

_IGNORED_FOR = 30.0  # s, after which an alarm gets harder to ignore in step with time; assumed
_MESSAGES = ("alarm", "evacuate", "calm")
_ALARM, _EVACUATE, _CALM = range(3)
_MESSAGE, _ZONE, _EXIT, _LANGUAGES = range(4)  # the columns of a table of broadcasts
_SILENCE = np.empty((0, 4), np.int32)


class Hearing(System):
    def process(self) -> None:
        if not single(Alert).has_sounded:
            return
        table = [
            (
                _MESSAGES.index(b.message),
                NOWHERE if b.zone is None else b.zone,
                NOWHERE if b.exit is None else b.exit,
                b.languages,
            )
            for b in each(Broadcast)
        ]
        alert, insistence = single(Alert), 1.0
        if alert.alarm_at is not None and self.parameters.alarm_insists:
            insistence = max(1.0, (self.clock.time - alert.alarm_at) / _IGNORED_FOR)
        occasions = self._occasion(alert.alarm_at), self._occasion(alert.announcement_at)
        broadcasts = np.array(table, np.int32) if table else _SILENCE
        rows, zones, ids = single(Turns).thinking, single(Shapes).zones, single(Identity).id
        call(_listen, rows, self.seed, *occasions, insistence, broadcasts, zones, ids)

    def _occasion(self, since: float | None) -> int:
        """The tick that a chance is drawn by: this one, or the first of the broadcast's minute."""
        tick = self.clock.tick
        if since is None or not self.parameters.notices_by_the_minute:
            return tick
        return tick - (tick - round(since / self.parameters.tick)) % self.parameters.ticks_in(60.0)


@kernel
def _listen(
    rows: Ints,
    seed: int,
    alarm_tick: int,
    speech_tick: int,
    insistence: float,
    broadcasts: Ints,
    zones: Outlines,
    ids: Ints,
    tuning: Parameters,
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
                zones.deck[zone] == position.deck[i] and covers(zones, zone, position.x[i], position.y[i])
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
