"""From a team's recording to its joint debrief, as one HTML file."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from game.commands.team import Say
from game.records.recording.reading import Recording, open_recording
from game.records.recording.scenarios import read_command
from game.scenario.exercise import INSTRUCTOR
from game.studies.publishing import templates
from game.support.text import clock_face
from game.team.debrief.knowledge import Tracer
from game.team.debrief.matters import find_matters
from game.team.debrief.verdicts import PROMPT, SLOW, verdict_on
from game.team.results import conditions_of, seat_facts
from game.team.team_log import Entry, entries_in
from game.team.traffic import spoken
from game.training.debrief import Debrief, build_debrief, with_prices, write_html

_MOST_MATTERS, _MOST_CROWDS = 25, 3


def write_debrief(
    recording_path: Path, path: Path, *, notes: bool = False, compare: bool = False, prices: bool = False
) -> None:
    """It takes seconds. To `compare` takes as long as a run, and `prices` take up to 36 runs.

    The instructor's notes and marks are in it only with `notes`.
    """
    recording = open_recording(recording_path)
    debrief = build_debrief(recording, compare=compare or prices)
    if prices and debrief.prices:
        *_, debrief = with_prices(recording, debrief, lambda _: None)
    write_with_team(recording, debrief, Path(path), notes=notes)


def write_with_team(recording: Recording, debrief: Debrief, path: Path, *, notes: bool) -> None:
    """The usual debrief, with the team's part in it if a team played."""
    if not (entries := entries_in(recording)):
        write_html(debrief, path)
        return
    tick_length, history = recording.tick_length, recording.history
    conditions = conditions_of(entries, tick_length)
    matters = find_matters(history, recording.scenario.exercise)
    later_crowds = [matter for matter in matters if matter.topic == "crowding"][_MOST_CROWDS:]
    shown = [matter for matter in matters if matter not in later_crowds][:_MOST_MATTERS]
    spreads = map(Tracer(recording, entries, matters).trace, shown)

    def of_kind(*kinds: str) -> list[Entry]:
        return [entry for entry in entries if entry.kind in kinds]

    def words_of(entry: Entry) -> str:
        command = read_command(entry.command, history.level, []) if entry.command else None
        if isinstance(command, Say):
            return f'As {command.sender}: "{command.text}"'
        return command.in_words(history.level) if command else spoken(entry)

    environment = templates(__package__)
    environment.filters.update(clock=clock_face, at=lambda entry: clock_face(entry.tick * tick_length))
    parts = environment.get_template("team.html").make_module(
        {
            "conditions": [] if debrief.result else conditions,
            "seats": list(seat_facts(entries, tick_length, recording.duration)),
            "spreads": [(spread, verdict_on(spread)) for spread in spreads],
            "left_out": len(matters) - len(shown),
            "prompt": PROMPT,
            "slow": SLOW,
            "reports": of_kind("report"),
            "decisions": of_kind("decision"),
            "notes": sorted(of_kind("note"), key=lambda entry: entry.tick) if notes else [],
            "calls": Counter((entry.role, entry.to) for entry in of_kind("radio", "report")).most_common(),
            "transcript": [(entry, words_of(entry)) for entry in of_kind("radio", "report", "order")],
            "instructor": INSTRUCTOR,
        }
    )
    result = debrief.result and replace(debrief.result, conditions=tuple(conditions))
    inserts = {name: str(getattr(parts, name)()) for name in ("style", "findings", "record")}
    write_html(replace(debrief, result=result), path, inserts)
