import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from studies.benches import SAMPLES, InProcess

from game.cli import main


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, which holds the samples."""
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def write(folder):
    """Writes a study of room.tmx, and gives its name."""

    def write(text):
        head = "" if "scenario =" in text else 'scenario = "room.tmx"\n'
        Path("study.toml").write_text(f"format = 1\n{head}{text}", "utf-8")
        return "study.toml"

    return write


@pytest.fixture
def wayout(folder, monkeypatch, capfd):
    """Runs the command, and its runs, in this process. `jobs` are those it did."""

    def wayout(*arguments, pool=None):
        pool = pool or InProcess()
        monkeypatch.setattr("game.studies.processes.Processes", lambda *_: pool)
        with pytest.raises(SystemExit) as caught:
            main(arguments)
        out, err = capfd.readouterr()
        return SimpleNamespace(status=caught.value.code, out=out, err=err, jobs=pool.done)

    return wayout
