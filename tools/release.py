"""Checks a release: builds the last commit, then installs and uses it outside the checkout.

It needs git and the package index. Each install compiles the engine, so this is no part of CI.
"""

import argparse
import email
import itertools
import json
import os
import re
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
import tomllib
import zipfile
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

_PATIENCE = 1200  # s for one command
_PLAYED = 2.0  # simulated s that the game must reach
_STRAY = re.compile(r"(^|/)(\.(?!gitignore$)|__pycache__)|\.(pyc|nb[ic]|orig|log|tiled-session)$")
_FOLDER = "Gare de l'Est é"  # a space, a quote and an accent, as users' folders have
_STUDY = """
format = 1
scenario = "station/station.tmx"
repetitions = 3

[[factor]]
vary = "crowd_scale"
values = [0.1, 0.2]
"""


class CheckError(Exception):
    """The release is not fit."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


def call(*command: object, folder: Path, environment: dict[str, str] | None = None) -> str:
    words = list(map(str, command))
    done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, timeout=_PATIENCE)
    out, err = (stream.decode("utf-8", "replace") for stream in (done.stdout, done.stderr))
    require(done.returncode == 0 and "Traceback" not in err, f"{' '.join(words)}\n{out[-2000:]}{err[-4000:]}")
    return out


def build(scratch: Path) -> tuple[Path, Path]:
    """A clone and a wheel. The wheel is built from the sdist, and so vouches for that too."""
    clone, built = scratch / "clone", scratch / "built"
    call("git", "clone", "--quiet", ROOT, clone, folder=scratch)
    call(sys.executable, "-m", "build", "--outdir", built, clone, folder=scratch)
    (wheel,), (sdist,) = built.glob("*.whl"), built.glob("*.tar.gz")
    tracked = set(call("git", "ls-files", "-z", folder=clone).split("\0")) - {""}
    with tarfile.open(sdist) as archive:
        sources = {member.name.partition("/")[2] for member in archive if member.isfile()}
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
        about = {name.partition(".dist-info/")[2]: archive.read(name) for name in names if "-info/" in name}
    check_contents(tracked, {name for name in names if "-info/" not in name}, sources)
    metadata = email.message_from_bytes(about["METADATA"])
    for key in "Version", "Summary", "License-Expression", "Requires-Python", "Description-Content-Type":
        require(metadata[key], f"The wheel's metadata has no {key}.")
    licences = metadata.get_all("License-File") or []
    require(licences and all(f"licenses/{name}" in about for name in licences), "The wheel lacks a licence.")
    for file in wheel, sdist:
        print(f"ok  {file.name}, {file.stat().st_size / 1e6:.1f} MB", flush=True)
    return clone, wheel


def check_contents(tracked: set[str], wheel: set[str], sdist: set[str]) -> None:
    shipped = {name for name in tracked if name.startswith(("game/", "maps/", "assets/"))}
    due = {name if name.startswith("game/") else f"game/{name}" for name in shipped}
    require(not due - wheel, f"The wheel lacks {sorted(due - wheel)}.")
    require(not shipped - sdist, f"The sdist lacks {sorted(shipped - sdist)}.")
    stray = (wheel - due) | (sdist - tracked - {"PKG-INFO"}) | set(filter(_STRAY.search, wheel | sdist))
    require(not stray, f"These do not belong in a release: {sorted(stray)}.")


def oldest_allowed(project: Path) -> list[str]:
    listed = tomllib.loads(project.read_text("utf-8"))["project"]["dependencies"]
    return [requirement.replace(">=", "==") for requirement in listed]


class Install:
    """A new environment, used from a new folder by a user with a new home."""

    def __init__(self, interpreter: str, requirements: Sequence[str], place: Path) -> None:
        self.folder, home = place / _FOLDER, place / "home"
        self.folder.mkdir(parents=True)
        scripts = place / "environment" / ("Scripts" if os.name == "nt" else "bin")
        self._wayout, self._python, self._home = scripts / "wayout", scripts / "python", home
        theirs = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        call(interpreter, "-m", "venv", scripts.parent, folder=place, environment=theirs)
        call(
            self._python,
            "-m",
            "pip",
            "install",
            "--no-compile",
            *requirements,
            folder=place,
            environment=theirs,
        )
        self._environment = theirs | {
            "XDG_CONFIG_HOME": str(home / "config"),
            "XDG_CACHE_HOME": str(home / "cache"),
            "NUMBA_CACHE_DIR": str(home / "kernels"),
            "WAYOUT_RECORDINGS": str(home / "recordings"),
            "SDL_AUDIODRIVER": "dummy",
        }
        if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & theirs.keys():
            self._environment["SDL_VIDEODRIVER"] = "dummy"

    def wayout(self, *arguments: object) -> str:
        return call(self._wayout, *arguments, folder=self.folder, environment=self._environment)

    def lists(self) -> None:
        kinds = {item["kind"] for item in json.loads(self.wayout("list", "--json"))}
        require(kinds == {"level", "exercise", "study"}, f"It lists only {kinds}.")
        bare = subprocess.run([self._wayout, "run"], env=self._environment, capture_output=True)
        require(bare.returncode == 2, f"A missing argument gives status {bare.returncode}, not 2.")
        require("uninstalled" not in self.wayout("--version"), "It does not know its version.")

    def runs(self) -> None:
        files = "--record", "run.wayout", "--trajectories", "run.sqlite", "--screenshot", "run.png"
        summary = json.loads(self.wayout("run", "tutorial", "--until", 5, "--json", *files))
        require(summary["simulated_s"] == 5 and summary["people"]["total"], f"The run came to {summary}.")
        self._has("run.png", b"PNG")

    def debriefs(self) -> None:
        self.wayout("debrief", "run.wayout", "-o", "run.html")
        self._has("run.html", b"<svg")
        self._has("run.html", b"Under the reference plan")  # which another process ran

    def studies(self) -> None:
        self.wayout("new", "station")
        (self.folder / "study.toml").write_text(_STUDY, "utf-8")
        self.wayout("study", "study.toml", "--out", "results", "--threads", 1)
        self._has("results/report.html", b"<svg")
        rows = (self.folder / "results/runs.csv").read_text("utf-8")
        require(rows.count("empty") == 6, f"Not all six runs ended:\n{rows}")

    def plays(self) -> None:
        """The game's own recording shows that its clock ran."""
        from game.records.recording import glance_at

        def played() -> float:
            glances = filter(None, map(glance_at, self._home.glob("recordings/*.wayout")))
            return max((glance.duration for glance in glances), default=0.0)

        log, end = self.folder / "play.log", time.monotonic() + _PATIENCE / 4
        with log.open("wb") as output:
            game = subprocess.Popen(
                [self._wayout, "play", "metro"], cwd=self.folder, env=self._environment, stderr=output
            )
        try:
            while game.poll() is None and played() < _PLAYED and time.monotonic() < end:
                time.sleep(0.5)
            game.terminate()  # which the window takes as its close button, except on Windows
            ended_well = game.wait(60) in (0, 128 + signal.SIGINT) or os.name == "nt"
        finally:
            game.kill()
        said = log.read_text("utf-8", "replace")
        require(
            ended_well and played() >= _PLAYED and "Traceback" not in said,
            f"The game ended with status {game.returncode} after {played():g} s.\n{said}",
        )

    def _has(self, name: str, content: bytes) -> None:
        file = self.folder / name
        require(file.is_file() and content in file.read_bytes(), f"{name} is missing or has no {content!r}.")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="tools/dev.py release", description=__doc__)
    parser.add_argument("interpreters", nargs="+", metavar="PYTHON", help="as in python3.11 python3.13")
    parser.add_argument("--all", action="store_true", help="both sources under each, not one in turn")
    parser.add_argument(
        "--lowest", action="store_true", help="give the first the oldest dependencies allowed"
    )
    options = parser.parse_args(arguments)
    interpreters = [str(Path(name).absolute()) if os.sep in name else name for name in options.interpreters]
    try:
        with tempfile.TemporaryDirectory(prefix="wayout-release-") as scratch:
            clone, wheel = build(Path(scratch))
            sources = {"the wheel": str(wheel), "a git URL": f"git+{clone.as_uri()}"}
            every, in_turn = (
                itertools.product(interpreters, sources),
                zip(interpreters, itertools.cycle(sources)),
            )
            for number, (interpreter, source) in enumerate(every if options.all else in_turn):
                pins = oldest_allowed(clone / "pyproject.toml") if options.lowest and not number else []
                print(f"{interpreter}, from {source}{', oldest dependencies' * bool(pins)}", flush=True)
                install = Install(interpreter, [sources[source], *pins], Path(scratch, str(number)))
                for use in install.lists, install.runs, install.debriefs, install.studies, install.plays:
                    use()
                    print(f"ok  it {use.__name__}", flush=True)
    except (CheckError, OSError, subprocess.TimeoutExpired) as error:
        print(f"FAILED: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
