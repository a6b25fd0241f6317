"""What a team's game came to, as plain data for a class's records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from game.scenario.exercise import INSTRUCTOR
from game.simulation.simulation import Simulation
from game.support.text import clock_face, name_key
from game.team.spells import in_words, spells_of
from game.team.team_log import Entry
from game.training.points import times


def result_of(simulation: Simulation, entries: Sequence[Entry]) -> dict[str, Any]:
    tick_length, kinds = simulation.scenario.parameters.tick, Counter(entry.kind for entry in entries)
    return {
        "summary": simulation.summary(),
        "counts": {"pauses": kinds["pause"], "goings_back": kinds["back"], "resumes": kinds["resume"]}
        | {"interventions": sum(entry.kind == "order" and entry.role == INSTRUCTOR for entry in entries)},
        "seats": list(seat_facts(entries, tick_length, simulation.time)),
        "notes": list(notes_of(entries, tick_length)),
    }


def conditions_of(entries: Sequence[Entry], tick_length: float) -> list[str]:
    """Whole sentences on how it was played."""
    kinds = Counter(entry.kind for entry in entries)
    verbs = Counter(
        entry.command.get("do") for entry in entries if entry.command and entry.role == INSTRUCTOR
    )
    sentences = [f"It was paused or slowed {times(kinds['pause'])}."] * bool(kinds["pause"])
    sentences += [
        f"It was taken back from {clock_face(entry.tick * tick_length)} "
        f"to {clock_face(entry.back_to * tick_length)}."
        for entry in entries
        if entry.kind == "back"
    ]
    sentences += [f"It was resumed {times(kinds['resume'])} after the host had stopped."] * bool(
        kinds["resume"]
    )
    steered = verbs.pop("inject", 0)
    sentences += [f"The instructor fired, held or skipped injects {times(steered)}."] * bool(steered)
    sentences += [f"The instructor added an incident or a message {times(verbs.total())}."] * bool(verbs)
    return sentences or ["It was played straight through, with nothing added by the instructor."]


def seat_facts(entries: Sequence[Entry], tick_length: float, now: float) -> Iterator[dict[str, Any]]:
    """For each trainee, in the order in which they sat down."""
    for trainee, spells in spells_of(entries).items():
        seconds: dict[str, float] = {}
        for spell in spells:
            until = now if spell.until is None else spell.until * tick_length
            seconds[spell.role] = round(seconds.get(spell.role, 0) + until - spell.since * tick_length, 6)
        own = [e for e in entries if name_key(e.author) == name_key(trainee) and e.role != INSTRUCTOR]
        yield {
            "trainee": trainee,
            "roles": seconds,  # for which each was held
            "held": in_words(spells, tick_length),
            "last_role": spells[-1].role if spells[-1].until is None else None,
            "orders": sum(entry.command is not None and entry.command.get("do") != "walk" for entry in own),
            "radio": sum(entry.kind == "radio" for entry in own),
            "passed_on": sum(entry.passed_on is not None for entry in own),
            "decisions": sum(entry.kind == "decision" for entry in own),
            "reports": [
                {
                    "time_s": round(entry.tick * tick_length, 6),
                    "right": sum(line.right is True for line in entry.marked),
                    "out_of": sum(line.right is not None for line in entry.marked),
                }
                for entry in own
                if entry.kind == "report"
            ],
        }


def notes_of(entries: Sequence[Entry], tick_length: float) -> Iterator[dict[str, Any]]:
    """One about a role is about the `trainees` who held it when it was written."""
    seats = dict[str, list[str]]()
    for entry in entries:
        if entry.kind == "seats":
            seats = entry.seats
        elif entry.kind == "note":
            yield {
                "time_s": round(entry.tick * tick_length, 6),
                "mark": entry.mark,
                "text": entry.text,
                "role": entry.to,
                "trainees": seats.get(entry.to or "", []),
                "undone": entry.undone,
            }
