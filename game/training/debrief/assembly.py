"""From a recording to its debrief."""

from collections.abc import Callable
from dataclasses import replace

from game.records.recording.reading import Recording
from game.records.recording.rerunning import live_incidents, not_reproduced
from game.support.text import clock_face
from game.training.debrief import comparisons as comparing
from game.training.debrief import pricing, tables, timeline, words
from game.training.debrief.clearance import clearances
from game.training.debrief.coaching import key_points, result_of
from game.training.debrief.findings import find
from game.training.debrief.model import LABELS, NOTHING, OWN, REFERENCE, Debrief, Run
from game.training.debrief.pricing import main_decisions
from game.training.debrief.runs import recorded_run
from game.training.debrief.workers import Diverged, Failed, Result
from game.training.points import ROUNDING, whole
from game.training.score import is_played_out

_ITSELF = {
    NOTHING: "No order was given, so this run is itself what doing nothing comes to.",
    REFERENCE: "The orders in this run are those of the reference plan.",
}


def build_debrief(
    recording: Recording,
    progress: Callable[[float], object] | None = None,
    comparisons: comparing.Comparisons | None = None,
    *,
    compare: bool = True,
) -> Debrief:
    """`progress` is given the share done, several times a second; to cancel, let it raise.

    `comparisons` that followed this game are used up. Without `compare`, nothing is simulated.
    """
    scenario, report = recording.scenario, progress or (lambda _: None)
    report(0.0)
    own = recorded_run(recording)
    cautions = [*recording.notes, *_on_its_end(recording, own)]
    runs = [own]
    if compare:
        try:
            results = comparing.compare(recording, own.ended is not None, report, comparisons)
        except OSError as error:
            results = {OWN: Failed(error.strerror or str(error))}
        runs = _side_by_side(recording, own, results, cautions)
    if any(run.key == REFERENCE for run in runs) and live_incidents(recording.history.journal.orders):
        cautions.append(
            "Incidents were added during the game. Every run here has them, but the reference plan was "
            "not written for them."
        )
    if itself := comparing.stands_for(recording):
        cautions.append(_ITSELF[itself])
    level, heading = scenario.level, scenario.exercise.heading if scenario.exercise else None
    exercise = scenario.exercise
    if exercise and not is_played_out(exercise, own.ended, own.duration):
        runs = [replace(run, score=None) for run in runs]
    lessons = [heading.lesson if heading else "", *(fired.lesson for fired in own.journal.injects)]
    made = f", played on {recording.made_at:%Y-%m-%d at %H:%M}" if recording.made_at else ""
    kind = "Exercise" if heading else "Free play"
    debrief = Debrief(
        title=heading.title if heading else scenario.name,
        subtitle=f"{kind}{made}. Length {clock_face(own.duration)}, seed {recording.seed}.",
        briefing=heading.briefing if heading else "",
        lesson="\n\n".join(filter(None, lessons)),
        result=result_of(runs[0], exercise, recording.history.attempt) if exercise else None,
        points=key_points(runs[0], level, exercise),
        cautions=tuple(cautions),
        runs=tuple(runs),
        findings=find(runs, level),
        figures=tables.figures(runs),
        timeline=timeline.timeline(runs, recording.bookmarks, level),
        reference_orders=next((timeline.orders_of(run, level) for run in runs if run.key == REFERENCE), ()),
        casualties=tables.casualties(runs, level),
        clearances=clearances(runs, level),
        method=tuple(_method(recording, runs)),
        level=level,
    )
    report(1.0)
    prices = main_decisions(recording, debrief)
    return replace(debrief, prices=prices, method=(*[pricing.METHOD] * bool(prices), *debrief.method))


def _on_its_end(recording: Recording, own: Run) -> list[str]:
    at, scenario = clock_face(own.duration), recording.scenario
    cautions = [] if recording.summary else [f"The recording breaks off at {at}. The game may have gone on."]
    if scenario.exercise and not is_played_out(scenario.exercise, own.ended, own.duration):
        cautions.append(
            f"This stops short of the exercise's end, at {clock_face(scenario.exercise.length)} or when "
            f"the station is empty. Every figure here is as it stood at {at}."
        )
    return cautions


def _side_by_side(
    recording: Recording, own: Run, results: dict[str, Result], cautions: list[str]
) -> list[Run]:
    again = results.get(OWN)
    for result in results.values():
        if isinstance(result, Diverged):
            cautions.append(
                f"There is no comparison, since it would not be of the same crowd. "
                f"{not_reproduced(recording, result.time)} The figures here are the recorded ones."
            )
            return [own]
    if isinstance(again, Failed):
        cautions.append(f"There is no comparison: the game could not be run again ({again.reason}).")
        return [own]
    if isinstance(again, Run):  # measured and scored by the same rules as the others
        if own.score and again.score and abs(own.score.total - again.score.total) > ROUNDING:
            cautions.append(
                f"It scored {whole(own.score.total, 100)} when it was played. Here every run is "
                "scored by the rules of this version of Wayout."
            )
        own = replace(again, ended=own.ended)
    runs = [own]
    for key in NOTHING, REFERENCE:
        if isinstance(found := results.get(key), Run):
            runs.append(found)
        elif isinstance(found, Failed):
            cautions.append(f'"{LABELS[key]}" is left out: it could not be run ({found.reason}).')
    return runs


def _method(recording: Recording, runs: list[Run]) -> list[str]:
    exercise, lines = recording.scenario.exercise, []
    if len(runs) > 1:
        added = bool(live_incidents(recording.history.journal.orders))
        lines += [
            "The other runs have the same seed, and so start with the same people. They have the same "
            "scripted incidents"
            + (", and those that were added during the game, at the same times." if added else "."),
            "One seed is one crowd, and another would give other figures. A difference of under "
            f"{words.MARGIN:.0%}, or of only a few people, is too close to call. That is a rule of "
            "thumb and no statistical test: do not put small differences, in scores either, down to the "
            "orders.",
        ]
        if exercise and any(i.command and (i.when or i.once or i.unless) for i in exercise.injects):
            lines.append(
                "Some incidents of this exercise wait for a condition or an order, so they may come at "
                "another time in each run, or not at all."
            )
        if len({round(run.duration) for run in runs}) > 1:
            lines.append(
                "A run ends early once the station is empty or nobody can move, so totals cover "
                "unequal times."
            )
    return [
        *lines,
        "The figures after an order are what followed it. Trains, incidents and other orders acted in "
        "the same time. A flow or a peak is set against that of the minute before.",
        "Density is counted within 1 m of each person, once a second. Load is the force on a body over its "
        "circumference. A person-minute is one person for one minute.",
        "These are the results of a model. Wayout is a training tool, and no certified fire-engineering one.",
    ]
