import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pedpy
import pytest
from PIL import Image

import game
from game.cli import headless
from game.level.sketch import Sketch
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation

ROOT = Path(game.__file__).parent.parent


def test_the_json_is_the_summary_of_the_same_run_in_python(wayout):
    result = wayout(
        *("run", "format1.toml", "--json", "--seed", "5", "--until", "8.05", "--threads", "1"),
        *("--model", "station", "--set", "familiar=1", "--set", "contagion=false", "--trajectories", "t.txt"),
    )
    scenario = load_scenario("format1.toml", until=8.05, parameters={"familiar": 1, "contagion": False})
    with Simulation(scenario, seed=5) as simulation:
        assert json.loads(result.out) == simulation.run()
    assert result.status == 0


def test_the_readable_summary(wayout):
    result = wayout("run", "room.tmx")
    assert "20: 20 out, 0 inside, 0 dead" in result.out
    assert 'Exit "East"' in result.out


@pytest.mark.parametrize("name", ["t.txt", "t.sqlite"])
def test_pedpy_finds_the_crossing_times_of_our_counter(wayout, name):
    summary = json.loads(wayout("run", "room.tmx", "--json", "--trajectories", name).out)
    read = pedpy.load_trajectory if name == "t.txt" else pedpy.load_trajectory_from_jupedsim_sqlite
    trajectories = read(trajectory_file=Path(name))
    line = pedpy.MeasurementLine([(10.2, 3), (10.2, 5)])
    _, crossings = pedpy.compute_n_t(traj_data=trajectories, measurement_line=line)

    ours = np.sort(summary["counters"]["gap"]["times_s"])
    assert len(ours) == 20
    # PedPy gives the first frame past the line, so it is up to a frame later.
    assert np.sort(crossings.frame) / 10 - ours == pytest.approx(0.05, abs=0.061)
    assert trajectories.data.frame.min() == 0
    assert trajectories.data.frame.max() / 10 == pytest.approx(summary["evacuation_time_s"], abs=0.11)
    if name == "t.sqlite":
        area = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=Path(name))
        assert area.area == pytest.approx(16 * 8 - 0.4 * 6)
        assert pedpy.is_trajectory_valid(traj_data=trajectories, walkable_area=area)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.tmx"], "absent.tmx: there is no such file"),
        (["room"], 'Did you mean "room.tmx"?'),
        (["room.tmx", "--set", "fals=true"], 'Did you mean "falls"?'),
        (["room.tmx", "--set", "falls"], "KEY=VALUE"),
        (["room.tmx", "--set", "familiar=2"], "at most 1"),
        (["room.tmx", "--model", "nonesuch"], "station"),
        (["room.tmx", "--until", "nan"], '"until" cannot be nan'),
        (["room.tmx", "--until", "-1"], "at least 0"),
        (["room.tmx", "--threads", "0"], "--threads"),
        (["room.tmx", "--seed", "x"], "--seed"),
        (["room.tmx", "--trajectories", "t.csv"], ".txt or .sqlite"),
        (["room.tmx", "--trajectories", "absent/t.txt"], "there is no folder"),
        (["room.tmx", "--trajectories", "t.txt", "--screenshot", "s.jpg"], ".png"),
        (["[bold]\x1b[2J"], "[bold]\\x1b[2J"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(wayout, monkeypatch, arguments, message):
    monkeypatch.setattr(Simulation, "step", lambda *_: pytest.fail("the run started"))
    before = set(Path().iterdir())
    result = wayout("run", "--json", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert set(Path().iterdir()) == before


@pytest.fixture
def press_ctrl_c(monkeypatch):
    """Presses Ctrl-C some number of times, in the tick that starts at one second."""

    def arrange(times):
        step = Simulation.step

        def interrupted_step(simulation):
            for _ in range(times if simulation.time == pytest.approx(1) else 0):
                signal.raise_signal(signal.SIGINT)
            step(simulation)

        monkeypatch.setattr(Simulation, "step", interrupted_step)

    return arrange


def test_ctrl_c_keeps_the_run_so_far_and_the_earlier_file(wayout, press_ctrl_c):
    Path("t.sqlite").write_text("earlier")
    press_ctrl_c(1)
    result = wayout("run", "room.tmx", "--json", "--trajectories", "t.sqlite")
    summary = json.loads(result.out)
    assert (result.status, summary["ended"], summary["simulated_s"]) == (130, "interrupted", 1.05)
    assert Path("t.sqlite").read_text() == "earlier"
    assert "t.interrupted.sqlite" in result.err
    kept = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=Path("t.interrupted.sqlite"))
    assert len(kept.data) == 20 * 11


def test_a_second_ctrl_c_stops_at_once_and_leaves_nothing(wayout, press_ctrl_c):
    before = set(Path().iterdir())
    press_ctrl_c(2)
    assert wayout("run", "room.tmx", "--trajectories", "t.txt").status == 130
    assert set(Path().iterdir()) == before


def test_a_floor_that_nobody_stood_on_is_named(wayout):
    sketch = Sketch(floors={"Street": 0.0, "Attic": 4.0})
    sketch.box("walkable", 0, 0, 8, 4, floor="Street").box("walkable", 0, 0, 8, 4, floor="Attic")
    sketch.box("exit", 7, 0, 8, 4, floor="Street").box("crowd", 0, 0, 3, 4, floor="Street", count=3)
    done = wayout("run", str(sketch.save(Path("house.tmx"))), "--trajectories", "t.txt", "--json")
    assert done.status == 0 and done.err.count("Nobody stood") == 1 and '"Attic"' in done.err


def test_a_cold_start_says_that_it_is_compiling(wayout, monkeypatch):
    monkeypatch.setattr("game.simulation.warmup.is_compiled", lambda: False)
    assert "Compiling" in wayout("run", "room.tmx", "--until", "0").err


def test_the_progress_bar_is_drawn_only_on_a_terminal(wayout, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    assert "of 20 out" not in wayout("run", "room.tmx", "--until", "1").err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    result = wayout("run", "room.tmx", "--until", "1", "--json")
    assert "of 20 out" in result.err
    assert json.loads(result.out)["ended"] == "time_limit"


def test_on_an_ordinary_day_the_progress_bar_follows_the_clock(wayout):
    scenario = load_scenario("room.tmx", start="normal", until=10, parameters={"crowd_scale": 0})
    with Simulation(scenario, threads=1) as simulation:
        simulation.step(20)
        assert headless._progress(simulation)[0] == pytest.approx(0.1)


def test_a_real_process_with_no_display_prints_only_json_and_saves_a_picture(wayout):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "PYGAME_HIDE_SUPPORT_PROMPT")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    result = subprocess.run(
        [sys.executable, "-m", "game", "run", "format1.toml", "--json", "--screenshot", "last.png"],
        env=environment | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
    )
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout)["people"]["total"] == 20
    with Image.open("last.png") as picture:
        assert len(np.unique(np.asarray(picture.convert("L")))) > 10


def test_a_long_name_is_shortened_in_print_and_whole_in_json(wayout):
    name = "Gate " + "x" * 300
    text = Path("room.tmx").read_text("utf-8")
    (old,) = json.loads(wayout("run", "room.tmx", "--until", "0.1", "--json").out)["exits"]
    Path("room.tmx").write_text(text.replace(f'name="{old}"', f'name="{name}"'), "utf-8")
    for printed in wayout("run", "room.tmx", "--until", "0.1").out, wayout("check", "room.tmx").out:
        assert "Gate xxx" in printed and max(map(len, printed.splitlines())) < 120
    assert list(json.loads(wayout("run", "room.tmx", "--until", "0.1", "--json").out)["exits"]) == [name]
