"""Full disks, closed pipes, signals and a plain ASCII locale."""

import errno
import importlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from stations import two_floors

import game
from game.cli import interrupts
from game.records import output
from game.records.recording.reading import open_recording
from game.records.trajectory_formats import TextFile
from game.simulation.simulation import Simulation

ALL_FILES = "run", "room.tmx", "--json", "--until", "2", "--trajectories", "t.txt", "--record", "r.wayout"


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def hidden_files():
    return list(Path().glob(".wayout-*"))


@pytest.mark.parametrize("step", ["write", "finish"])
def test_one_file_that_cannot_be_written_costs_neither_the_run_nor_the_others(wayout, monkeypatch, step):
    for name in "t.txt", "r.wayout":
        Path(name).write_text("earlier")
    monkeypatch.setattr(TextFile, step, failing(errno.ENOSPC))
    result = wayout(*ALL_FILES)
    assert result.status == 2 and result.err.count("t.txt: cannot write it") == 1
    assert open_recording("r.wayout").summary == json.loads(result.out)
    assert json.loads(result.out)["simulated_s"] == 2
    assert Path("t.txt").read_text() == "earlier" and not hidden_files()


def test_files_that_may_not_replace_the_old_ones_are_kept_beside_them(wayout, monkeypatch):
    for name in "t.txt", "r.wayout":
        Path(name).write_text("earlier")
    monkeypatch.setattr(output, "_replace", failing(errno.EACCES))  # as Windows does while they are open
    result = wayout(*ALL_FILES)
    assert result.status == 2 and "t.new.txt" in result.err and "r.interrupted.wayout" in result.err
    assert open_recording("r.interrupted.wayout").duration == 2
    assert Path("t.new.txt").read_text().count("\n") == 2 + 20 * 21
    assert Path("t.txt").read_text() == Path("r.wayout").read_text() == "earlier" and not hidden_files()


@pytest.mark.parametrize(("number", "status"), [(errno.EPIPE, 0), (errno.ENOSPC, 2)])
def test_standard_output_that_fails(wayout, monkeypatch, number, status):
    class Broken:
        write, flush, fileno = (failing(number),) * 3

    monkeypatch.setattr(sys, "stdout", Broken())
    result = wayout(*ALL_FILES)
    assert result.status == status and open_recording("r.wayout").duration == 2
    assert (
        ('"state_hash"' in result.err) == ("standard output cannot be written" in result.err) == bool(status)
    )


@pytest.mark.parametrize("name", [name for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)])
def test_a_request_to_end_saves_the_run_even_if_it_comes_twice(wayout, monkeypatch, request, name):
    # Under nohup the tests inherit an ignored signal, and Wayout rightly leaves it so.
    inherited = signal.signal(getattr(signal, name), signal.SIG_DFL)
    request.addfinalizer(lambda: signal.signal(getattr(signal, name), inherited))
    step = Simulation.step

    def interrupted(simulation):
        for _ in range(2):
            signal.raise_signal(getattr(signal, name))
        step(simulation)

    monkeypatch.setattr(Simulation, "step", interrupted)
    assert wayout(*ALL_FILES).status == 130
    assert open_recording("r.wayout").duration == 0.05 and Path("t.txt").exists()


def test_a_request_to_end_before_the_run_leaves_nothing(wayout, monkeypatch):
    before = set(Path().iterdir())
    monkeypatch.setattr(Simulation, "__init__", lambda *_: signal.raise_signal(signal.SIGTERM))
    result = wayout(*ALL_FILES)
    assert (result.status, result.err, set(Path().iterdir())) == (130, "Interrupted.\n", before)


def test_an_interrupt_waits_for_an_import_to_end(monkeypatch, tmp_path):
    (tmp_path / "slow.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\nwhole = True")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(KeyboardInterrupt), interrupts.immediate():
        importlib.import_module("slow")
        for _ in range(1000):
            time.sleep(0.01)
    assert sys.modules.pop("slow").whole


def test_names_that_the_locale_cannot_spell(wayout):
    sketch = two_floors()
    text = sketch.save(Path("plain.tmx")).read_text("utf-8").replace("Below", "Hlavní 駅")
    Path("gare é.tmx").write_text(text, "utf-8")
    Path("é.toml").write_text('map = "gare é.tmx"\nuntil = 0.1', "utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = subprocess.run(
        [sys.executable, "-m", "game", "run", "é.toml", "--trajectories", "é.txt", "--record", "é.wayout"],
        env=os.environ | ascii_only | {"PYTHONPATH": str(Path(game.__file__).parent.parent)},
        capture_output=True,
    )
    assert result.returncode == 0, result.stderr
    assert rb"Wrote \xe9.wayout" in result.stderr
    assert Path("é-Hlavní 駅.txt").exists()
    assert open_recording("é.wayout").scenario.name == "é.toml"
