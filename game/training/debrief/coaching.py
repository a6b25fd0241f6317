"""The result, and the three things that mattered most, in words for gateline staff."""

import statistics

import numpy as np

from game.engine.spatial.geometry import Doubles
from game.level.model import Level
from game.scenario.exercise import Exercise
from game.support.text import clock_face, name_key
from game.training.attempt import Attempt
from game.training.debrief import words
from game.training.debrief.model import Point, Result, Run
from game.training.points import score_shown
from game.training.score import Mark, people_crowded

_TOLD = 3
_WORTH_TELLING = 2.0  # points lost


def result_of(run: Run, exercise: Exercise, attempt: Attempt | None) -> Result:
    score = run.score
    if score is None:
        verdict = "Incomplete"
        reason = f"It was ended at {clock_face(run.duration)} of {clock_face(exercise.length)}"
        reason += ", so it has no score."
    elif score.passed is None:
        verdict, reason = "Scored", "The version of Wayout that it was played with had no pass mark."
    else:
        verdict, count = "Passed" if score.passed else "Failed", len(score.errors)
        reason = (
            f"{score_shown(score.total, score.pass_mark)} of 100, and the pass mark is {score.pass_mark:g}."
        )
        if count:
            errors = "a critical error" if count == 1 else f"{count} critical errors"
            reason = (
                f"There {'was' if count == 1 else 'were'} {errors}, which no score makes up for. {reason}"
            )
    conditions = attempt.in_words() if attempt else ["How it was played was not recorded."]
    return Result(verdict, reason, attempt.trainee if attempt else "", tuple(conditions))


def key_points(run: Run, level: Level, exercise: Exercise | None) -> tuple[Point, ...]:
    """Any harm and every critical error; then what cost the most marks; then what went best."""
    errors = run.score.errors if run.score else run.journal.errors
    found = [Point("Critical error", error.text, "worse") for error in errors]
    marks = run.score.marks if run.score else ()
    lost = sorted(
        (m for m in marks if m.out_of - m.points >= _WORTH_TELLING), key=lambda m: m.points - m.out_of
    )
    met = sorted((m for m in marks if m.rating == "met"), key=lambda m: (m.unit != "s", -m.out_of))
    harm = [mark for mark in lost if mark.measure == "harm"]

    def told(some: list[Mark], tone: str) -> list[Point]:
        return [Point(mark.title, _plainly(mark, run, level, exercise), tone) for mark in some]

    found = (
        told(harm, "worse") + found + told([m for m in lost if m not in harm], "worse") + told(met, "better")
    )
    return tuple(found[: max(_TOLD, len(harm) + len(errors))])


def _plainly(mark: Mark, run: Run, level: Level, exercise: Exercise | None) -> str:
    match mark.measure:
        case "harm" if run.casualties:
            place = statistics.mode(casualty.place or casualty.floor for casualty in run.casualties)
            most = "mostly " * (len({casualty.place for casualty in run.casualties}) > 1)
            return words.sentence(
                f"{words.were(len(run.casualties))} hurt" + f", {most}at {place}" * bool(place)
            )
        case "harm":
            return "Nobody was hurt."
        case "crowding":
            zone = _zone_of(mark, run, exercise)
            where = f" in {zone}" if zone else _worst_zone(run, level)
            people = people_crowded(run.survey, level, zone)
            return _for_a_time(run, people, f"packed dangerously tight{where}")
        case "smoke":
            return _for_a_time(run, run.survey.series("in smoke"), "in thick smoke")
        case "disruption":
            return _disruption(mark, run)
    if mark.value is None or mark.unit != "s":
        return words.sentence(mark.working)
    return f"It took {words.span(mark.value)}. The aim is {words.span(mark.target)} or less."


def _zone_of(mark: Mark, run: Run, exercise: Exercise | None) -> str | None:
    """Of its objective. Another branch's may have the same title."""
    fired = {name_key(one.name or "") for one in run.journal.injects} | {""}
    aims = (objective.aim for objective in (exercise.objectives if exercise else ()))
    return next((a.zone for a in aims if a.title == mark.title and name_key(a.cue or "") in fired), None)


def _for_a_time(run: Run, people: Doubles, state: str) -> str:
    if people.max(initial=0) < words.A_FEW:
        return f"No more than a few people were ever {state.partition(', worst at')[0]}."
    times = run.survey.series("time")[people >= words.A_FEW]
    return (
        f"Up to {words.were(people.max())} {state}. That began at {clock_face(times[0])}, and went on for "
        f"{words.span(len(times))} in all."
    )


def _worst_zone(run: Run, level: Level) -> str:
    """The smallest that had about as much of it as any."""
    totals = np.array([run.survey.series(f"zone {k} in danger").sum() for k in range(len(level.zones))])
    if totals.max(initial=0) < run.survey.series("in danger").sum() / 3 or not totals.any():
        return ""
    worst = [zone for zone, total in zip(level.zones, totals, strict=True) if total >= 0.7 * totals.max()]
    return f", worst at {min(worst, key=lambda zone: zone.area.area).name}"


def _disruption(mark: Mark, run: Run) -> str:
    fire_at = run.journal.fire_at
    counted = run.survey.series("time") < (np.inf if fire_at is None else fire_at)
    parts = [
        f"{'up to ' * at_once}{words.were(most)} {state}"
        for column, at_once, state in (
            ("evacuees", False, "made to give up their journeys"),
            ("carried on", False, "carried past their stop"),
            ("outside", True, "kept waiting outside"),
            ("held at gates", True, "held at the gates"),
        )
        if (most := run.survey.series(column)[counted].max(initial=0)) >= 3 * words.A_FEW
    ]
    if parts:
        return words.sentence(words.listed(parts))
    if mark.rating == "met":
        return "Hardly anybody was held up without cause."
    return f"The cost in person-minutes was {mark.working}."
