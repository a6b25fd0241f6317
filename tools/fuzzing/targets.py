"""Each kind of file: the samples to damage, and all that Wayout does with a file that it accepts."""

import contextlib
import csv
import functools
import io
import json
import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random
from unittest import mock

import numpy as np
import pygame

from game.checking.inspection import inspect_level
from game.cli.describe import describe_scenario, describe_summary
from game.cli.import_plan import import_plan
from game.commands.table import COMMANDS
from game.demand.clock import time_of_day
from game.demand.trips import read_trips
from game.level import load_level
from game.level.model import Level
from game.live.log import Log
from game.live.things import Things
from game.models import Parameters
from game.records.recording import glance_at
from game.records.recording.playback import Playback
from game.records.recording.reading import open_recording
from game.records.recording.recorder import Recorder
from game.records.recording.rerunning import take_over
from game.records.trajectories import TrajectoryWriter
from game.scenario import exercise
from game.scenario.draws import Draw
from game.scenario.file import ScenarioFile
from game.scenario.loading import load_scenario
from game.scenario.model import Scenario
from game.simulation.observation.observer import observe
from game.simulation.observation.roles import INSTRUCTOR
from game.simulation.simulation import Simulation
from game.studies.design import file as study_file
from game.studies.design.reference import read_reference
from game.studies.design.rehearsal import rehearse
from game.studies.design.study import load_study
from game.support.errors import InputError
from game.systems.render.overlays import OVERLAYS
from game.systems.render.system import RenderSystem
from game.systems.render.viewport import Viewport
from game.team import TeamGame, write_debrief
from game.team.replay import add_team
from game.training.debrief import build_debrief, write_html
from game.training.plans import with_plan
from game.ui.shell.settings import SettingsFile
from tools.fuzzing import class_messages, damage, recordings, stores

TESTS = Path(__file__).resolve().parents[2] / "tests"

_SMALL = 5000.0, 500  # m² and people: a sound level that is larger is only read, as running it is slow
_SECONDS = 2.5  # simulated


@dataclass(frozen=True)
class Target:
    folder: str  # in the tests
    files: tuple[tuple[str, str], ...]  # the one to damage, and the one to open
    damage: damage.Damage
    use: Callable[[Path, Random], None]

    def prepare(self, folder: Path, chance: Random) -> Path:
        """Fill `folder`, and return the file to open."""
        shutil.copytree(TESTS / self.folder, folder)
        victim, opened = chance.choice(self.files)
        data = (folder / victim).read_bytes()
        for _ in range(chance.choice([1, 1, 2, 3])):
            data = (damage.raw if chance.random() < 0.05 else self.damage)(data, chance)
        (folder / victim).write_bytes(damage.swollen(data, chance) if chance.random() < 0.01 else data)
        if victim.endswith(".tsj"):  # the sample links to the XML twins
            (folder / opened).write_bytes((folder / opened).read_bytes().replace(b".tsx", b".tsj"))
        return folder / opened


def _is_small(scenario: Scenario) -> bool:
    left, top, right, bottom = scenario.level.bounds
    people = sum(crowd.count for crowd in scenario.level.crowds) * scenario.parameters.crowd_scale
    return (right - left) * (bottom - top) <= _SMALL[0] and people <= _SMALL[1]


def _draw(source: Simulation | Playback, chance: Random) -> None:
    level = source.scenario.level
    viewport = Viewport(chance.choice([3, 12]), 0, 0, 320, 200, chance.randrange(len(level.floors)))
    with source.world:
        RenderSystem(level).process(
            pygame.Surface((320, 200), depth=32),
            viewport,
            observe(source.world, INSTRUCTOR),
            overlay=chance.choice([None, *OVERLAYS]),
        )


def _play(path: Path, chance: Random) -> None:
    scenario = load_scenario(path, start=chance.choice([None, "normal"]))
    describe_scenario(scenario)
    if not _is_small(scenario):
        return
    if chance.random() < 0.5 and (errors := inspect_level(str(path)).errors):
        raise InputError(*errors)
    if scenario.exercise and scenario.exercise.plan:
        scenario = with_plan(scenario, "reference")
    with (
        Simulation(scenario, threads=1) as simulation,
        Recorder(path.with_name("run.wayout"), simulation) as recorder,
        TrajectoryWriter(path.with_name("run.sqlite"), scenario.level) as writer,
    ):
        for _ in range(min(scenario.parameters.ticks_in(_SECONDS), 100)):
            simulation.step()
            recorder.sample()
        writer.write(people := simulation.people())
        writer.publish()
        summary = simulation.summary()
        _draw(simulation, chance)
    assert np.isfinite([people.x, people.y]).all(), "somebody's position is not a number"
    json.dumps(summary, allow_nan=False)
    describe_summary(scenario, summary | {"ended": "interrupted"})
    assert recorder.problem is None, recorder.problem
    try:
        assert not (notes := open_recording(recorder.path).notes), notes
    except InputError as error:
        raise AssertionError(f"its own recording is refused: {error}") from None


def _read_or_play(path: Path, chance: Random) -> None:
    """Most damage to these maps is the reader's affair, and reading is ten times quicker."""
    if chance.random() < 0.25:
        _play(path, chance)
    level = load_level(path)
    areas = [area for floor in level.floors for area in (floor.walkable, floor.walls)]
    assert all(area.is_valid for area in areas), "a floor is no valid shape"
    assert level.exits and all(way.area.is_valid and way.area.area > 0 for way in level.exits), "a bad exit"


def _follow_a_plan(path: Path, chance: Random) -> None:
    """The damaged file gives only the orders."""
    scenario = with_plan(load_scenario(TESTS / "formats" / "samples" / path.name), str(path))
    with Simulation(scenario, chance.randrange(9), threads=1) as simulation:
        simulation.run(2 * _SECONDS)


def _count_trips(path: Path, _chance: Random) -> None:
    """No row may go missing unless a note says so."""
    notes: list[str] = []
    trips = read_trips(path, _junction(), None, time_of_day("07:35"), notes)
    written = re.findall(r"(?im)^[^\w\n]*(west|platform)\b(?!.*;-?0?;)", path.read_text("utf-8", "replace"))
    is_told = any("left out" in note for note in notes)
    assert is_told or len(trips.rows) >= len(written), "a row was lost"
    assert np.isfinite(trips.rows["people"]).all() and (trips.rows["end"] >= trips.rows["start"]).all()


@functools.cache
def _junction() -> Level:
    return load_scenario(TESTS / "formats" / "samples" / "listed.toml").level


def _read_curve(path: Path, _chance: Random) -> None:
    curve = read_reference(path)
    assert np.isfinite(curve).all() and (np.diff(curve) >= 0).all(), "people are out of order"


def _watch(path: Path, chance: Random) -> None:
    glance_at(path)
    recording = open_recording(path)
    if not _is_small(recording.scenario):
        return
    with Playback(recording) as playback:
        for time in np.linspace(0, recording.duration, 8):
            playback.seek(time)
        playback.seek(chance.uniform(0, recording.duration))
        _draw(playback, chance)
    debrief = build_debrief(recording, compare=False)
    if chance.random() < 0.03:  # its plots take a second
        write_html(debrief, path.with_name("report.html"))
    if chance.random() < 0.2:
        take_over(recording, min(1.0, 20 * recording.tick_length), threads=1).close()


def _study(path: Path, _chance: Random) -> None:
    study = load_study(path)
    variants = [variant for experiment in study.experiments for variant in experiment.variants]
    if len(variants) <= 20 and all(_is_small(variant.scenario) for variant in variants):
        rehearse(study)


def _settle(path: Path, _chance: Random) -> None:
    settings = SettingsFile(path)
    settings.change(sound=True)
    assert settings.values.sound


def _import(path: Path, chance: Random) -> None:
    drawn = path.with_name("imported.tmx")
    with contextlib.redirect_stdout(io.StringIO()):
        import_plan([path], drawn, units=chance.choice([None, "m"]))
    try:
        load_level(drawn)
    except InputError as error:
        assert all("exit" in problem for problem in error.problems), f"the map is unsound: {error}"


def _draft(path: Path, _chance: Random) -> None:
    """Whatever the reader then refuses in the map, the import must have said."""
    drawn, said = path.with_name("imported.tmx"), io.StringIO()
    classes, floors = _DXF_RULES if path.suffix == ".dxf" else ([], [])
    with contextlib.redirect_stdout(said):
        import_plan([path], drawn, classes=classes, floors=floors)
    try:
        load_level(drawn)
    except InputError as error:
        for problem in error.problems:
            told = "no way out" if "it has no exit" in problem else problem.partition(".tmx: ")[2]
            assert told in said.getvalue(), f"the map is unsound: {problem}"


def _timetable(path: Path, chance: Random) -> None:
    feed, trains = path.parent, path.with_name("trains.csv")
    if chance.random() < 0.5:
        feed = Path(shutil.make_archive(str(path.parent / "feed"), "zip", path.parent))
        if chance.random() < 0.3:
            feed.write_bytes(damage.raw(feed.read_bytes(), chance))
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            import_plan([feed], trains, stops=["Central"], date="2025-03-03")
    except InputError as error:
        assert all(str(feed) in problem for problem in error.problems), f"it names no feed: {error}"
        raise InputError(f"{path}: refused") from None
    with trains.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    times = [[int(part) for part in row["arrives"].split(":")] for row in rows]
    assert rows and times == sorted(times), "the trains are out of order"
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values()), "a formula"


def _debrief_a_team(path: Path, chance: Random) -> None:
    recording = open_recording(path)
    add_team(recording, Log(recording.scenario.level, Things(recording.scenario.level)))
    with mock.patch("game.team.debrief.page.write_html"):  # its plots take a second
        write_debrief(path, path.with_name("report.html"), notes=True)


def _resume(path: Path, chance: Random) -> None:
    with TeamGame.resume(path.parent) as game:
        for role in game.roles():
            json.dumps([game.view(role["name"]), game.log(role["name"]), game.result()])


def _alone(*names: str) -> tuple[tuple[str, str], ...]:
    return tuple((name, name) for name in names)


def _keys(*models: type) -> list[str]:
    return sorted({key for model in models for key in model.model_fields})  # type: ignore[attr-defined]


_TABLES = (
    exercise.Heading,
    exercise.Aim,
    exercise.Condition,
    exercise.Timing,
    exercise.Prompt,
    exercise.TeamRole,
    exercise.Terms,
    Draw,
)
_SCENARIO = damage.toml(_keys(ScenarioFile, *COMMANDS.values(), *_TABLES))
_STUDY = damage.toml(_keys(study_file.StudyTable, study_file.FactorTable, study_file.LevelTable))


def _parameters(data: bytes, chance: Random) -> bytes:
    """Each at an end of its range."""
    name, field = chance.choice(list(Parameters.model_fields.items()))
    ends = [getattr(limit, end) for limit in field.metadata for end in ("ge", "le") if hasattr(limit, end)]
    line = f"{name} = {json.dumps(chance.choice(ends or [not field.default]))}"
    return data.replace(b"[parameters]", f"[parameters]\n{line}".encode())


_LINKED = tuple(
    (f"parts/{name}", "format1.tmx") for name in ("tiles.tsx", "props.tsx", "kiosk.tx", "queue.tx")
)
_LINKED_JSON = tuple((f"parts/{name}", "format1.tmj") for name in ("tiles.tsj", "props.tsj"))

_FEED = "stops", "routes", "trips", "stop_times", "calendar", "calendar_dates", "frequencies"
_DXF_RULES = (
    ["*-Walls=wall", "*-Exits=exit", "*-Doors=door", "*-People=crowd", "*-Stairs=stairs"],
    ["L0-*=0", "L1-*=1"],
)

TARGETS = {
    "tmx": Target(
        "level/samples", _alone("format1.tmx", "embedded.tmx", "infinite.tmx"), damage.xml, _read_or_play
    ),
    "tmj": Target(
        "level/samples", _alone("format1.tmj", "infinite.tmj"), damage.json_document, _read_or_play
    ),
    "tsx-tx": Target("level/samples", _LINKED, damage.xml, _read_or_play),
    "tsj": Target("level/samples", _LINKED_JSON, damage.json_document, _read_or_play),
    "station": Target("formats/samples", _alone("station.tmx"), damage.xml, _play),
    "stairways": Target("formats/samples", _alone("stairways.tmx"), damage.xml, _read_or_play),
    "street": Target("formats/samples", _alone("forecourt.tmx"), damage.xml, _read_or_play),
    "scenario": Target("scenario/samples", _alone("format1.toml"), _SCENARIO, _play),
    "exercise": Target("formats/samples", _alone("station.toml"), _SCENARIO, _play),
    "draws": Target("formats/samples", _alone("assessed.toml"), _SCENARIO, _play),
    "plan": Target("formats/samples", _alone("assessed.toml"), _SCENARIO, _follow_a_plan),
    "forms": Target("formats/samples", _alone("assessed.toml"), _SCENARIO, stores.fill_in_forms),
    "parameters": Target("formats/samples", _alone("station.toml"), _parameters, _play),
    "demand": Target(
        "formats/samples", (("trips.csv", "listed.toml"), ("trains.csv", "listed.toml")), damage.table, _play
    ),
    "study": Target("studies/samples", _alone("format1.toml"), _STUDY, _study),
    "sheet": Target("formats/samples", _alone("counts.csv"), damage.table, _count_trips),
    "curve": Target("studies/samples", _alone("measured.csv"), damage.table, _read_curve),
    "study-store": Target("formats/samples", _alone("runs.sqlite"), damage.database, stores.resume_a_study),
    "class-records": Target(
        "formats/samples", _alone("records.sqlite"), damage.database, stores.read_records
    ),
    "editor-tmx": Target("level/samples", _alone("format1.tmx", "infinite.tmx"), damage.xml, stores.edit),
    "editor-tmj": Target("level/samples", _alone("format1.tmj"), damage.json_document, stores.edit),
    "unsaved": Target("formats/samples", _alone("unsaved.json"), damage.unsaved, stores.recover),
    "settings": Target("ui", _alone("settings-format1.json"), damage.json_document, _settle),
    "wkt": Target("importing/samples", _alone("plan.wkt"), damage.text, _import),
    "dxf": Target("importing/samples", _alone("plan.dxf"), damage.text, _import),
    "sqlite": Target("importing/samples", _alone("plan.sqlite"), damage.raw, _import),
    "dxf-classes": Target("importing/samples", _alone("floors.dxf"), damage.text, _draft),
    "geojson": Target(
        "importing/samples", _alone("station.geojson", "layers.geojson"), damage.geojson, _draft
    ),
    "gtfs": Target(
        "importing/samples/feed", _alone(*(f"{name}.txt" for name in _FEED)), damage.table, _timetable
    ),
    "team-recording": Target(
        "formats/samples/team", _alone("game-2.wayout"), recordings.spoil, _debrief_a_team
    ),
    "team-log": Target("formats/samples/team", _alone("team.jsonl"), damage.text, _resume),
    "roles": Target("formats/samples/team", _alone("exercise.toml"), _SCENARIO, _play),
    "messages": Target(
        "host/samples", _alone("messages.json"), damage.json_document, class_messages.hear_messages
    ),
    "class": Target(
        "formats/samples", _alone("class.json"), damage.json_document, class_messages.list_classes
    ),
    "recording": Target("formats/samples", _alone("station.wayout"), recordings.spoil, _watch),
    "recording-parts": Target(
        "formats/samples",
        _alone("listed.wayout", "stairways.wayout", "assessed.wayout"),
        recordings.spoil,
        _watch,
    ),
}
