"""How soon the platforms were empty, against NFPA 130's four minutes."""

from collections.abc import Sequence

from game.commands.alarms import Silence
from game.level.model import Level
from game.support.text import clock_face
from game.systems.outcomes.survey import INTERVAL
from game.training.debrief import words
from game.training.debrief.model import Clearance, Run
from game.training.score import platform_clearance

LIMIT = 240.0  # s


def clearances(runs: Sequence[Run], level: Level) -> tuple[Clearance, ...]:
    has_trains = any(platform.vehicle == "train" for platform in level.platforms)
    if not has_trains or all(run.journal.evacuation_at is None for run in runs):
        return ()
    return tuple(Clearance(run.label, *_judge(run)) for run in runs)


def _judge(run: Run) -> tuple[float | None, str, str]:
    told, times, people = (
        run.journal.evacuation_at,
        run.survey.series("time"),
        run.survey.series("on platforms"),
    )
    if told is None:
        return None, "not known", "There was no call for the whole station to leave."
    times, people = times[times >= told], people[times >= told]
    if not people.any():
        return (
            None,
            "not known",
            f"Nobody was on the platforms from {clock_face(told)}, so this did not test them.",
        )
    start = f"Told to leave at {clock_face(told)}, with {words.people(people[0])} on the platforms."
    seconds = platform_clearance(run.survey, run.journal)
    if seconds is None and not run.inside:  # the last of them went within the run's last second
        seconds = float(times[-1]) + INTERVAL - told
    late = people[times >= told + LIMIT]
    emptied = times[(people == 0) & (people.cumsum() > 0)]
    story = start
    if len(emptied) and people[times > emptied[0]].any():
        story += (
            f" They were first empty after {words.span(emptied[0] - told)}, but people came onto them again."
        )
    called_off = [
        order.time_s
        for order in run.journal.orders
        if order.time_s >= told and isinstance(order.command, Silence) and order.command.zone is None
    ]
    if called_off and called_off[0] < told + min(LIMIT, LIMIT if seconds is None else seconds):
        return (
            None,
            "not known",
            f"{story} Alarms and announcements were silenced at {clock_face(called_off[0])}.",
        )
    if len(late) and late[0]:
        story += f" After four minutes, {words.were(late[0])} still there."
    if seconds is not None:
        if any(casualty.severity == "dead" for casualty in run.casualties):
            story += " The dead are not counted."
        return (
            seconds,
            "within" if seconds <= LIMIT else "over",
            f"{story} Clear after {words.span(seconds)}.",
        )
    story += f" When the run ended, {words.span(run.duration - told)} after, {words.were(people[-1])} there."
    return None, "over" if late.any() else "not known", story
