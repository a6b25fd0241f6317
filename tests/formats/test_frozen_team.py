"""What format 1 of a team's log wrote must be read for good. The samples are never edited or made again."""

import shutil
from pathlib import Path

from game.records.recording.reading import open_recording
from game.scenario.loading import load_scenario
from game.team.debrief.knowledge import Tracer
from game.team.debrief.matters import find_matters
from game.team.results import conditions_of, notes_of, seat_facts
from game.team.team_log import LogFile, entries_in, standing

SAMPLES = Path(__file__).parent / "samples" / "team"


def test_the_log_in_the_folder_and_the_one_in_the_recording_mean_what_they_meant(tmp_path):
    file = LogFile(shutil.copytree(SAMPLES, tmp_path / "team"), new=False)
    file.close()
    recording = open_recording(SAMPLES / "game-2.wayout")
    entries = entries_in(recording)
    assert entries == standing(file.entries) and recording.notes == ()
    assert [entry.key for entry in entries if entry.key] == [f"k{n}" for n in (*range(1, 11), 12)]
    assert "It was taken back from 00:05 to 00:03." in conditions_of(entries, recording.tick_length)
    commander = next(
        seat
        for seat in seat_facts(entries, recording.tick_length, recording.duration)
        if seat["trainee"] == "I"
    )
    assert (commander["orders"], commander["passed_on"], commander["decisions"]) == (0, 1, 1)
    assert commander["reports"] == [{"time_s": 2, "right": 6, "out_of": 6}]
    marks = [note for note in notes_of(entries, recording.tick_length) if "I" in note["trainees"]]
    assert [(mark["mark"], mark["undone"]) for mark in marks] == [("poor", True)]


def test_the_roles_the_orders_and_the_recipients_mean_what_they_meant():
    recording = open_recording(SAMPLES / "game-2.wayout")
    exercise, history = recording.scenario.exercise, recording.history
    assert exercise.roles == load_scenario(SAMPLES / "exercise.toml").exercise.roles
    assert [(order.source, order.command.do) for order in history.journal.orders] == [
        ("walk", "walk"), ("instructor", "item"), ("trainee", "entrance"), ("instructor", "inject"),
        ("instructor", "say"),
    ]  # fmt: skip
    matters = find_matters(history, exercise)
    coaches = next(matter for matter in matters if "Coaches" in matter.title)
    spread = Tracer(recording, entries_in(recording), matters).trace(coaches)
    told = {knower.role: first.time_s for knower in spread.knowers if (first := knower.first("told"))}
    assert told == {"Incident commander": 1, "Door steward": 2}
