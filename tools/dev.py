#!/usr/bin/env python3
"""Run Wayout from a checkout, in an environment that this script makes and keeps up to date in .venv.

    python3 tools/dev.py play            open the game
    python3 tools/dev.py test [ARGS]     run the tests; ARGS go to pytest
    python3 tools/dev.py lint            check style, formatting, types and the direction of imports
    python3 tools/dev.py compare         check the tuned kernels against the plain, bounds-checked ones
    python3 tools/dev.py bench [ARGS]    run a benchmark; ARGS go to tools/bench.py
    python3 tools/dev.py calibrate       fit the walking parameters; options go to tools/calibrate.py
    python3 tools/dev.py fuzz [ARGS]     give damaged files to every reader; ARGS go to tools/fuzz.py
    python3 tools/dev.py release [ARGS]  install Wayout afresh and use it; ARGS go to tools/release.py
    python3 tools/dev.py ARGS            anything else goes to the wayout command

It needs only the standard library.
"""

# Older Pythons must get as far as the message about their version: use no newer syntax here.
from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent.parent
_GROUPS = {"test": "dev", "lint": "dev", "fuzz": "dev", "release": "dev", "bench": "bench"}


class SetupError(Exception):
    """The environment could not be made."""


class Environment:
    """A virtual environment, with a record of the groups of packages that are installed in it."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self._record = self.folder / "wayout-installed"
        self._lock = self.folder / "wayout-lock"
        self._unfinished = self.folder / "wayout-unfinished"

    def provide(self, group: str) -> None:
        """Install what `group` ("play", "dev" or "bench") needs, unless it is there already."""
        self.folder.mkdir(exist_ok=True)
        # Two runs at once would wipe each other's install. SQLite is the standard library's one lock
        # that works on every system and ends with its process.
        with contextlib.closing(sqlite3.connect(self._lock, timeout=3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            self._provide(group)

    def _provide(self, group: str) -> None:
        # A killed pip can leave a package that looks installed and is not, so start again.
        if self._unfinished.exists() or not self.python.exists():
            self._create()
        # The folder counts too: the install points at this checkout, which may have been moved or copied.
        project = hashlib.sha256((self.root / "pyproject.toml").read_bytes() + bytes(self.root)).hexdigest()
        record = self._record.read_text("ascii").split() if self._record.exists() else []
        installed = set(record[1:]) if record[:1] == [project] else set()
        if group in installed:
            return

        tell(f"Installing packages into {self.folder}. The first time, this takes a minute or two.")
        self._unfinished.touch()
        succeeded = all(self._pip_install(arguments) for arguments in self._installs(group))
        if succeeded:
            self._record.write_text(" ".join([project, *sorted(installed | {"play", group})]), "ascii")
        self._unfinished.unlink()  # a pip that failed has rolled back; what worked before still does
        if not succeeded:
            raise SetupError("pip could not install the packages. Mend what it says above and try again.")

    def _installs(self, group: str) -> list[list[str]]:
        if group == "bench":
            import tomllib

            project = tomllib.loads((self.root / "pyproject.toml").read_text("utf-8"))["project"]
            # JuPedSim asks for 2 GB of Qt and VTK that only its viewer uses.
            return [
                ["-e", ".[tuned]", "deprecated"],
                ["--no-deps", *project["optional-dependencies"]["bench"]],
            ]
        return [["-e", ".[tuned,dev]" if group == "dev" else ".[tuned]"]]

    def _create(self) -> None:
        tell(f"Making an environment in {self.folder}.")
        self._unfinished.touch()
        for entry in set(self.folder.iterdir()) - {
            self._unfinished,
            *self.folder.glob(f"{self._lock.name}*"),
        }:
            if entry.is_dir() and not entry.is_symlink():
                shutil.rmtree(entry)
            else:
                entry.unlink()
        # Run from inside .venv, sys.executable has just been deleted.
        base = getattr(sys, "_base_executable", sys.executable)
        if not self._run([base, "-m", "venv", str(self.folder)]):
            raise SetupError(
                "Python could not make an environment. On Debian or Ubuntu, install python3-venv."
            )
        self._unfinished.unlink()

    def _pip_install(self, arguments: list[str]) -> bool:
        quiet = ["--quiet", "--disable-pip-version-check", "--no-warn-conflicts"]
        return self._run([str(self.python), "-m", "pip", "install", *quiet, *arguments])

    def _run(self, command: list[str]) -> bool:
        # Standard output is kept for the command's own result, such as JSON.
        status = subprocess.call(command, cwd=self.root, stdin=subprocess.DEVNULL, stdout=sys.stderr)
        if status < 0:
            raise SetupError("The install was killed. Run this again to start it afresh.")
        return status == 0


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def hand_over(command: list[str]) -> int:
    """Become `command`, so that its signals and exit status are the caller's to see."""
    if os.name == "posix":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # the console sends Ctrl-C to the child as well
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        tell(
            f"Wayout needs Python {OLDEST_PYTHON[0]}.{OLDEST_PYTHON[1]} or newer, and this is "
            f"{sys.version_info[0]}.{sys.version_info[1]}. Install a newer one and run this script with it."
        )
        return 2

    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    environment = Environment(ROOT)
    try:
        environment.provide(_GROUPS.get(task, "play"))
    except (SetupError, OSError) as error:
        tell(f"error: {error}")
        return 1
    except KeyboardInterrupt:
        tell("Interrupted. Run this again to start the install afresh.")
        return 130

    python = str(environment.python)
    if task == "lint":
        checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["tools.layers"])
        return int(any([subprocess.call([python, "-m", *check], cwd=ROOT) for check in checks]))
    if task == "test":
        os.chdir(ROOT)
        if rest:
            return hand_over([python, "-m", "pytest", *rest])
        # Compiled first, or every process would do it.
        subprocess.call([python, "-c", "from game.simulation.warmup import warm_up; warm_up()"])
        return hand_over(
            [python, "-m", "pytest", "--numprocesses", "auto", "--maxprocesses", "8", "--dist", "worksteal"]
        )
    if task in ("bench", "calibrate", "compare", "fuzz", "release"):
        return hand_over([python, "-P", "-m", f"tools.{task}", *rest])
    if task in ("-h", "--help"):
        print(__doc__, flush=True)
    # -P: a file called game.py or numpy.py in the caller's folder must not be imported.
    return hand_over([python, "-P", "-m", "game", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
