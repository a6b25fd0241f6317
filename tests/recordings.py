"""Games for the tests of recordings and debriefs, and a way to alter a recording and keep it well formed."""

import shutil
from pathlib import Path

from stations import halt

from game.commands.parsing import parse_command
from game.records.recording.recorder import Recorder
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation
from tools.fuzzing import recordings

TESTS = Path(__file__).parent
SAMPLE = TESTS / "records/recording/samples/format1.wayout"


def exercise(folder, **options):
    """The sample exercise, on a small station with gates, a member of staff and a train at 15 s."""
    sketch = halt(demand=60, gates={}, alighting=20, timetable=15, dwell=10).box("zone", 0, 2, 12, 12, "Hall")
    sketch.box("exit", 48, 10, 50, 12, "Back").box("staff", 15, 9, 15.2, 9.2, "Guard").save(
        folder / "halt.tmx"
    )
    shutil.copy(TESTS / "training/sample.toml", folder)
    return load_scenario(folder / "sample.toml", **options)


def play(simulation, until, script=(), after_each=()):
    """`script` has rows of a time, a source and a command's fields."""
    while simulation.time < until - 1e-6:
        for time, source, fields in script:
            if abs(time - simulation.time) < 1e-6:
                simulation.apply(parse_command(fields), source)
        simulation.step()
        for action in after_each:
            action()


def record(scenario, path, until, script=(), seed=1):
    """Return the summary."""
    with Simulation(scenario, seed, 1) as simulation, Recorder(path, simulation) as recorder:
        play(simulation, until, script, [recorder.sample])
        return simulation.summary()


def take_apart(path):
    """Rows of a chunk's kind, JSON object and bytes."""
    return recordings.take_apart(path.read_bytes())


def put_together(parts, path):
    path.write_bytes(recordings.put_together(parts))
    return path
