"""Attempts as a page to print, and as a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from game.gradebook.results import AttemptRecord, ObjectiveResult
from game.studies.publishing import templates
from game.support.scripts import directed
from game.support.spreadsheets import BYTE_ORDER_MARK, cell
from game.support.text import capitalised, clock_face, name_key
from game.training.points import unit_after, whole

CSV_FORMAT = 1
_COLUMNS = (
    "trainee", "exercise", "attempt", "started", "level", "seed", "role", "team", "team_mates", "result",
    "score", "pass_mark", "critical_errors", "critical_errors_in_words", "objectives_met", "objectives",
    "objectives_in_words", "played_s", "pauses", "went_back", "resumed", "steered", "good_marks",
    "poor_marks", "instructor_notes", "comment", "assessor", "signed_off", "game", "recording", "format",
)  # fmt: skip


def printable_record(attempts: Sequence[AttemptRecord]) -> str:
    """One HTML file that needs nothing else. Each trainee starts a new sheet."""
    environment = templates(__package__)
    environment.filters.update(clock=clock_face, whole=whole, when=when_in_words, measured=measured_in_words)
    return environment.get_template("record.html").render(
        trainees=[list(own) for _, own in groupby(_by_trainee(attempts), lambda one: one.trainee_id)],
        directed=directed,
        printed=datetime.now(),
    )


def attempts_csv(attempts: Sequence[AttemptRecord]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS)
    writer.writeheader()
    writer.writerows({key: cell(value) for key, value in _row(one).items()} for one in _by_trainee(attempts))
    return BYTE_ORDER_MARK + text.getvalue()


def when_in_words(moment: datetime) -> str:
    """By the clock of the place where it happened."""
    return f"{moment.day} {moment:%b %Y, %H:%M}"


def measured_in_words(objective: ObjectiveResult) -> str:
    if objective.value is None:
        return f"{capitalised(objective.working)}."
    figure = f"{objective.value:,.10g}"
    return f"{figure} {unit_after(figure, objective.unit)}: {objective.working}."


def _by_trainee(attempts: Sequence[AttemptRecord]) -> list[AttemptRecord]:
    return sorted(attempts, key=lambda attempt: name_key(attempt.trainee))


def _row(attempt: AttemptRecord) -> dict[str, object]:
    outcome, signed = attempt.outcome, attempt.sign_off
    objectives, marks = outcome.objectives, [remark.mark for remark in attempt.remarks]
    assessment = {
        "attempt": attempt.number,
        "score": outcome.score,
        "pass_mark": outcome.pass_mark,
        "critical_errors": len(outcome.critical_errors),
        "critical_errors_in_words": " | ".join(
            f"{clock_face(error.time_s)} {error.text}" for error in outcome.critical_errors
        ),
        "objectives_met": sum(one.rating == "met" for one in objectives) if objectives else None,
        "objectives": len(objectives) or None,
        "objectives_in_words": " | ".join(
            f"{one.title}: {one.rating}, {one.points:g} of {one.out_of:g}" for one in objectives
        ),
    }
    return (assessment if attempt.assessed else {}) | {
        "trainee": attempt.trainee,
        "exercise": attempt.exercise,
        "started": f"{attempt.started_at:%Y-%m-%d %H:%M}",
        "level": attempt.level,
        "seed": str(attempt.seed),
        "role": attempt.role,
        "team": attempt.team,
        "team_mates": attempt.team_in_words(),
        "result": attempt.verdict.lower(),
        "played_s": outcome.simulated_s or None,
        **attempt.conditions.model_dump(),
        "good_marks": marks.count("good"),
        "poor_marks": marks.count("poor"),
        "instructor_notes": " | ".join(
            f"{clock_face(one.time_s)} {f'({one.mark}) ' * bool(one.mark)}{one.text}"
            for one in attempt.remarks
        ),
        "comment": attempt.comment,
        "assessor": signed and signed.assessor,
        "signed_off": signed and f"{signed.at:%Y-%m-%d %H:%M}",
        "game": attempt.game,
        "recording": attempt.recording,
        "format": CSV_FORMAT,
    }
