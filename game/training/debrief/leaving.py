"""Findings on the evacuation: how it ended, and which exits took it."""

from collections.abc import Sequence

import numpy as np

from game.level.model import Level
from game.support.text import clock_face
from game.training.debrief import words
from game.training.debrief.model import Finding, Run


def evacuation(runs: Sequence[Run]) -> Finding | None:
    def outcome(run: Run) -> str:
        told, chose = run.journal.evacuation_at, run.survey.latest("evacuees")
        deaths = [casualty.time_s for casualty in run.casualties if casualty.severity == "dead"]
        last = "survivor" if deaths else "person"
        # Those who were still inside when the last got out may have died since.
        emptied = not run.inside and run.last_out_at is not None and run.last_out_at > max(deaths, default=0)
        if told is None:
            left = f", though {words.people(chose)} chose to evacuate" if chose else ""
            if run.journal.fire_at is not None:
                left += (
                    f"; {_left_inside(run)}"
                    if not emptied or run.last_out_at is None
                    else f"; the last {last} was out at {clock_face(run.last_out_at)}"
                )
            return f"there was no call for the whole station to leave{left}"
        start = f"the whole station was told to leave at {words.when(told, run)}"
        if not emptied or run.last_out_at is None or run.last_out_at < told:
            return f"{start}; {_left_inside(run)}"
        taken = words.span(words.gap(told, run.last_out_at))
        cleared, staff = run.journal.cleared_at, ""
        if cleared and told <= cleared < run.last_out_at - 1:
            staff = f" (staff; passengers by {clock_face(cleared)})"
        return f"{start}; the last {last} was out {taken} later, at {clock_face(run.last_out_at)}{staff}"

    own = runs[0]
    if all(run.journal.evacuation_at is None and run.journal.fire_at is None for run in runs):
        return None
    text = words.sentence(outcome(own))
    if own.journal.fire_at is None and own.journal.evacuation_at:  # and so not a drill
        text += " There was no fire."
    return Finding("Evacuation", text, words.others(runs, outcome))


def _left_inside(run: Run) -> str:
    who = (
        "staff, and no passenger" if run.staff_inside == run.inside else f"{run.staff_inside:,} of them staff"
    )
    staff = f" ({who})" if run.staff_inside else ""
    dead = sum(casualty.severity == "dead" for casualty in run.casualties)
    inside = (
        f"{words.people(dead)} died, and {words.were(run.inside)} alive" if dead else words.were(run.inside)
    )
    return f"{inside} inside when the run ended at {clock_face(run.duration)}{staff}"


def exit_use(runs: Sequence[Run], level: Level) -> Finding | None:
    def since_told(run: Run) -> list[float]:
        told, survey = run.journal.evacuation_at, run.survey
        if told is None:
            return [0] * len(run.exits)
        before = survey.series("time") <= told
        return [
            count - survey.series(f"exit {k}")[before].max(initial=0) for k, count in enumerate(run.exits)
        ]

    def share(run: Run) -> str:
        counts = since_told(run)
        return f"it took {counts[busiest]:,.0f} of {sum(counts):,.0f} ({counts[busiest] / sum(counts):.0%})"

    counts = since_told(runs[0])
    if len(counts) < 2 or sum(counts) < words.A_FEW:
        return None
    busiest = int(np.argmax(counts))
    text = (
        f"Of the {sum(counts):,.0f} who left by an exit once the station had been told to, "
        f"{counts[busiest]:,.0f} "
        f"({counts[busiest] / sum(counts):.0%}) used {level.exits[busiest].name}."
    )
    shut = " (shut for some or all of that time)"
    unused = [
        way_out.name + shut * _was_shut(index, runs[0], level)
        for index, (way_out, count) in enumerate(zip(level.exits, counts, strict=True))
        if not count
    ]
    if unused:
        names = (
            words.listed(unused, "or") if len(unused) <= words.MOST_NAMED else f"{len(unused)} of the exits"
        )
        text += f" Nobody used {names}."
    return Finding("Exits", text, words.others([run for run in runs if sum(since_told(run))], share))


def _was_shut(index: int, run: Run, level: Level) -> bool:
    """Of an exit, at any time since the call to leave."""
    is_open, told = True, run.journal.evacuation_at or 0.0
    for order in sorted(run.journal.orders, key=lambda order: order.effective_s):
        if order.effective_s > run.duration or (not is_open and order.effective_s > told):
            break
        is_open = order.command.exits_set(level).get(index, is_open)
    return not is_open
