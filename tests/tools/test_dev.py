import os
import subprocess
import sys
import threading
import venv
from pathlib import Path

import pytest

from tools import dev


class Installer:
    """Stands in for venv and pip, which would take minutes."""

    def __init__(self, environment):
        self.environment = environment
        self.calls = []
        self.outcome = 0

    def __call__(self, command, **_):
        if "venv" in command:
            self.calls.append("venv")
            self.environment.python.parent.mkdir()
            self.environment.python.touch()
            return 0
        self.calls.append(command[-1])
        if self.outcome is KeyboardInterrupt:
            raise KeyboardInterrupt
        return self.outcome

    def provide(self, group):
        self.calls.clear()
        self.environment.provide(group)
        return self.calls


@pytest.fixture
def installer(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text('[project.optional-dependencies]\nbench = ["jupedsim"]\n')
    installer = Installer(dev.Environment(tmp_path))
    monkeypatch.setattr(subprocess, "call", installer)
    return installer


def test_each_group_is_installed_once_and_only_when_needed(installer):
    assert installer.provide("play") == ["venv", ".[tuned]"]
    assert installer.provide("dev") == [".[tuned,dev]"]
    assert installer.provide("bench") == ["deprecated", "jupedsim"]
    assert [installer.provide(group) for group in ("play", "dev", "bench")] == [[], [], []]


def test_a_changed_project_is_installed_again(installer, tmp_path):
    installer.provide("dev")
    (tmp_path / "pyproject.toml").write_text("# changed")
    assert installer.provide("play") == [".[tuned]"]
    assert installer.provide("dev") == [".[tuned,dev]"]


@pytest.mark.parametrize(("outcome", "error"), [(KeyboardInterrupt, KeyboardInterrupt), (-9, dev.SetupError)])
def test_an_interrupted_install_starts_afresh(installer, outcome, error):
    installer.provide("play")
    installer.outcome = outcome
    with pytest.raises(error):
        installer.provide("dev")
    installer.outcome = 0
    assert installer.provide("play") == ["venv", ".[tuned]"]


def test_a_failed_install_is_tried_again_and_spares_what_worked(installer):
    installer.provide("play")
    installer.outcome = 1
    with pytest.raises(dev.SetupError):
        installer.provide("dev")
    installer.outcome = 0
    assert installer.provide("play") == []
    assert installer.provide("dev") == [".[tuned,dev]"]


def test_an_old_python_is_told_so(monkeypatch, capsys):
    monkeypatch.setattr(sys, "version_info", (3, 9, 0))
    assert dev.main(["play"]) == 2
    assert "needs Python 3.11 or newer, and this is 3.9" in capsys.readouterr().err


def test_the_callers_folder_arguments_output_and_status_pass_through(tmp_path, monkeypatch):
    checkout, elsewhere = tmp_path.resolve() / "check out", tmp_path.resolve() / "elsewhere"
    for name, text in {
        checkout / "pyproject.toml": "",
        checkout / "tools/dev.py": Path(dev.__file__).read_text("utf-8"),
        checkout / "game/__main__.py": "import os, sys; print(os.getcwd(), sys.argv[1:]); sys.exit(7)",
        elsewhere / "game.py": "print('the wrong game')",
    }.items():
        name.parent.mkdir(parents=True, exist_ok=True)
        name.write_text(text, "utf-8")
    (checkout / "game/__init__.py").touch()
    venv.create(checkout / ".venv", symlinks=os.name == "posix")
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "call", lambda *_, **__: 0)
        dev.Environment(checkout).provide("play")

    result = subprocess.run(
        [sys.executable, checkout / "tools/dev.py", "run", "a b.tmx"],
        cwd=elsewhere,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stdout) == (7, f"{elsewhere} ['run', 'a b.tmx']\n")


def test_a_second_run_waits_for_the_first_install(installer, monkeypatch):
    second = threading.Thread(target=dev.Environment(installer.environment.root).provide, args=("play",))

    def install_while_another_starts(command, **options):
        if "pip" in command and second.ident is None:
            second.start()
            second.join(0.3)
        return installer(command, **options)

    monkeypatch.setattr(subprocess, "call", install_while_another_starts)
    installer.provide("play")
    second.join()
    assert installer.calls == ["venv", ".[tuned]"]
