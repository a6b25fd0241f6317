"""Scores the current world against an exercise's objectives, and shows the working."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from game.commands.checks import ZONE
from game.components.records import CriticalError, Journal, Survey
from game.components.service import Platform
from game.components.station import Clock, Tally
from game.engine.spatial.geometry import Doubles
from game.engine.world import each, single
from game.level.model import Level
from game.scenario.exercise import Exercise, Objective
from game.support.text import clock_face
from game.systems.outcomes.survey import DANGEROUS_DENSITY, INTERVAL, SAFE_QUEUE, passengers_inside
from game.training import points
from game.training.conditions import fired_at, orders_meeting
from game.training.conduct import errors_at_the_end

# All assumed.
HARM = {"injured": 1, "collapsed": 3, "dead": 10}  # points
MINUTES_LOST = {"evacuees": 15, "carried on": 10}  # by each
_A_NEEDLESS_CALL = 500  # person-minutes, for an emergency service
WITH_A_DEATH = 40.0  # the highest score, whatever else went well
_PARTLY_MET = 0.5  # share of its marks
_SLACK = 1e-6  # s

UNITS = {
    "harm": "points of harm",
    "crowding": "person-minutes",
    "time_to_act": "s",
    "time_to_effect": "s",
    "disruption": "person-minutes",
    "smoke": "person-minutes",
    "evacuation_time": "s",
    "platform_clearance": "s",
    "missed_train": "people",
}


@dataclass(frozen=True)
class Mark:
    title: str
    measure: str
    value: float | None  # None for a time that never came
    unit: str
    target: float
    limit: float
    points: float
    out_of: float
    rating: str  # "met", "partly met" or "missed"
    working: str  # how the value came about


@dataclass(frozen=True)
class Score:
    total: float  # 0 to 100
    capped: bool  # by a death
    marks: tuple[Mark, ...]
    pass_mark: float = 0.0
    errors: tuple[CriticalError, ...] = ()
    passed: bool | None = None  # None if it was not played to its end, when the marks are only those so far


def score(exercise: Exercise, ended: str | None = None) -> Score:
    """`ended` is as in a summary. With none it needs only what the window is shown."""
    objectives = [o for o in exercise.objectives if o.aim.cue is None or fired_at(o.aim.cue) is not None]
    weights = sum(objective.aim.weight for objective in objectives) or 1.0
    marks = tuple(_mark(objective, 100 * objective.aim.weight / weights) for objective in objectives)
    total = round(sum(mark.points for mark in marks), 2)
    capped = total > WITH_A_DEATH and any(c.severity == "dead" for c in single(Tally).casualties.values())
    errors, pass_mark = tuple(single(Journal).errors), exercise.heading.pass_mark
    so_far = Score(WITH_A_DEATH if capped else total, capped, marks, pass_mark, errors)
    if not is_played_out(exercise, ended, single(Clock).time):
        return so_far
    errors += tuple(errors_at_the_end(exercise))
    return replace(so_far, errors=errors, passed=not errors and so_far.total >= pass_mark)


def is_played_out(exercise: Exercise, ended: str | None, time: float) -> bool:
    return ended == "empty" or (ended is not None and time >= exercise.length - _SLACK)


def _mark(objective: Objective, out_of: float) -> Mark:
    aim = objective.aim
    value, working = _measure(objective)
    share = 0.0 if value is None else min(max((aim.limit - value) / (aim.limit - aim.target), 0.0), 1.0)
    return Mark(
        title=aim.title,
        measure=aim.measure,
        value=None if value is None else round(value, 1),
        unit=UNITS[aim.measure],
        target=aim.target,
        limit=aim.limit,
        points=round(share * out_of, 2),
        out_of=round(out_of, 2),
        rating="met" if share == 1 else "partly met" if share >= _PARTLY_MET else "missed",
        working=working,
    )


def _measure(objective: Objective) -> tuple[float | None, str]:
    aim, survey = objective.aim, single(Survey)
    match aim.measure:
        case "harm":
            return _harm()
        case "crowding":
            people = people_crowded(survey, single(Level), aim.zone)
            where = f" in {aim.zone}" if aim.zone else ""
            if not aim.zone and survey.series("unseen in danger").any():
                where = f", or behind the first {SAFE_QUEUE} in a queue outside"
            return _exposure(people, f"at {DANGEROUS_DENSITY:g} people/m² or more{where}")
        case "smoke":
            return _exposure(survey.series("in smoke"), "in smoke that cuts sight to under 10 m")
        case "time_to_act":
            return _time_to_act(objective)
        case "time_to_effect":
            return _time_to_effect(objective)
        case "disruption":
            return _disruption(survey)
        case "evacuation_time":
            return _evacuation_time(aim.cue)
        case "missed_train":
            missed = sum(platform.missed_it for platform in each(Platform))
            return missed, f"{points.people(missed)} missed a train whose platform was changed"
        case "platform_clearance":
            return _clearance_time(survey)


def people_crowded(survey: Survey, level: Level, zone: str | None) -> Doubles:
    """For each second. With no zone, those at the back of a long queue outside count too."""
    if zone:
        return survey.series(f"zone {ZONE.index(zone, level)} in danger")
    return survey.series("in danger") + survey.series("unseen in danger")


def _harm() -> tuple[float, str]:
    counts = Counter(casualty.severity for casualty in single(Tally).casualties.values())
    parts = [f"{counts[severity]} {severity} x {each}" for severity, each in HARM.items() if counts[severity]]
    total = sum(HARM[severity] * count for severity, count in counts.items())
    return total, " + ".join(parts) or "nobody hurt"


def _exposure(people: Doubles, to_what: str) -> tuple[float, str]:
    return _minutes(people), f"time {to_what}; {points.people(people.max(initial=0))} at the worst"


def _minutes(people: Doubles) -> float:
    return float(people.sum()) * INTERVAL / 60


def _time_to_act(objective: Objective) -> tuple[float | None, str]:
    cue, clock = _cue_of(objective)
    if cue is None:
        return 0.0, "no sign of trouble reached the control room"
    if guess := _guess(objective):
        return None, guess
    # An expected order that answered an earlier cue is in good time for this one.
    given = [order for order in orders_meeting(objective.expects) if objective.expects or order.time_s >= cue]
    if not given:
        return None, f"{clock}; no such order was given"
    # Asking for a report never changes anything, so it counts only where it is expected by name.
    idle = [
        order for order in single(Journal).idle if not (objective.expects and order.command.do == "report")
    ]
    acted = next(iter(Counter(given) - Counter(idle)), None)
    remark = "" if acted == given[0] else f"; the order at {clock_face(given[0].time_s)} changed nothing"
    if acted is None:
        return None, clock + remark
    return max(acted.time_s - cue, 0.0), f"{clock}, order at {clock_face(acted.time_s)}{remark}"


def _time_to_effect(objective: Objective) -> tuple[float | None, str]:
    (cue, clock), done = _cue_of(objective), fired_at(objective.aim.done or "")
    if cue is None:
        return 0.0, "no sign of trouble reached the control room"
    if guess := _guess(objective):
        return None, guess
    if done is None:
        return None, f"{clock}; it was never done"
    return max(done - cue, 0.0), f"{clock}, done at {clock_face(done)}"


def _cue_of(objective: Objective) -> tuple[float | None, str]:
    name = objective.aim.cue
    cue = single(Journal).cue_at if name is None else fired_at(name)
    return cue, f"{'first sign' if name is None else 'its cue came'} at {clock_face(cue or 0.0)}"


def _guess(objective: Objective) -> str | None:
    """In words, if an order that it expects was given before any sign of trouble."""
    sign = single(Journal).cue_at
    sign = fired_at(objective.aim.cue or "") if sign is None else sign
    orders = orders_meeting(objective.expects) if objective.expects else []
    if sign is not None and orders and orders[0].time_s < sign - _SLACK:
        return f"ordered at {clock_face(orders[0].time_s)}, before any sign of trouble, which earns nothing"
    return None


def _disruption(survey: Survey) -> tuple[float, str]:
    """Once there is a real fire, nothing that clears the station is needless."""
    fire_at = single(Journal).fire_at
    before = survey.series("time") < (np.inf if fire_at is None else fire_at)
    waits = {"from queues outside": "outside", "from held gates": "held at gates"}
    parts = {
        f"{_minutes(survey.series(key)[before]):,.0f} {words}": _minutes(survey.series(key)[before])
        for words, key in waits.items()
    }
    for key, minutes in MINUTES_LOST.items():
        people = float(survey.series(key)[before].max(initial=0))
        who = key.removesuffix("s") if people == 1 else key
        parts[f"{people:,.0f} {who} x {minutes} min"] = people * minutes
    calls = sum(happening.what == "needless_call" for happening in single(Tally).log)
    parts[f"{calls} needless {'call' if calls == 1 else 'calls'} x {_A_NEEDLESS_CALL}"] = (
        calls * _A_NEEDLESS_CALL
    )
    working = " + ".join(words for words, minutes in parts.items() if minutes >= 0.5) or "none"
    return sum(parts.values()), working + ("" if fire_at is None else ", until the fire began")


def _evacuation_time(cue: str | None) -> tuple[float | None, str]:
    journal, tally = single(Journal), single(Tally)
    starts = {"first sign": journal.cue_at, "fire": journal.fire_at, "call to leave": journal.evacuation_at}
    starts = starts if cue is None else {"its cue came": fired_at(cue)}
    what, start = next(((what, time) for what, time in starts.items() if time is not None), ("", None))
    last = tally.last_out_at if journal.cleared_at is None else journal.cleared_at
    if inside := passengers_inside():  # staff leave last, by design
        return None, f"passengers still inside at {clock_face(single(Clock).time)}: {inside:,}"
    if dead := sum(casualty.severity == "dead" for casualty in tally.casualties.values()):
        return None, f"{points.people(dead)} died inside"
    if start is None:
        return None, "there was no sign of trouble, fire or call to leave to time it from"
    if last is None:
        return None, "nobody got out"
    return max(last - start, 0.0), f"{what} at {clock_face(start)}, last passenger out at {clock_face(last)}"


def _clearance_time(survey: Survey) -> tuple[float | None, str]:
    journal = single(Journal)
    if journal.evacuation_at is None:
        return None, "there was no call for the whole station to leave"
    if (cleared := platform_clearance(survey, journal)) is None:
        return None, "the platforms were not cleared"
    return cleared, "from the order to evacuate until the platforms were empty"


def platform_clearance(survey: Survey, journal: Journal) -> float | None:
    """Seconds from the order to evacuate until the platforms were empty for good; None if they were not."""
    people, times = survey.series("on platforms"), survey.series("time")
    if journal.evacuation_at is None or not len(people) or people[-1] > 0:
        return None
    occupied = times[people > 0]
    return max(float(occupied[-1]) + INTERVAL - journal.evacuation_at, 0.0) if len(occupied) else 0.0
