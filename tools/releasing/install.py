"""A fresh install of Wayout, and each thing that a user would do with it."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import shapely

from tools.releasing.browser import hold_a_class
from tools.releasing.calling import PATIENCE, CheckError, call, require

_PLAYED = 2.0  # simulated s that the game must reach
_FOLDER = "Gare de l'Est é"  # a space, a quote and an accent, as users' folders have
_STUDY = """
format = 1
scenario = "station/station.tmx"
repetitions = 3

[[factor]]
vary = "crowd_scale"
values = [0.1, 0.2]
"""
_TRIPS = 12
_MORNING = """
map = "metro"
clock = "07:30"
trips = "trips.csv"
trains = "trains.csv"
until = 40
"""
_THAI = "ทางออก"  # "exit": lettering it takes packages that Latin names do not
_PLAN = {
    "type": "FeatureCollection",
    "features": [
        {"type": "Feature", "properties": properties, "geometry": shapely.box(*box).__geo_interface__}
        for properties, box in [
            ({"class": "floor"}, (0, 0, 20, 10)),
            ({"class": "exit", "name": _THAI}, (19, 4, 20, 6)),
            ({"class": "crowd", "count": 5}, (1, 1, 5, 5)),
        ]
    ],
}
# On the equator, where World Mercator is true to scale. Without pyproj that projection is refused.
_DRAW = """
import distributed, ezdxf
drawing = ezdxf.new(units=ezdxf.units.M)
drawing.modelspace().add_lwpolyline([(0, 0), (20, 0), (20, 10), (0, 10)], close=True)
drawing.saveas("plan.dxf")
"""


class Install:
    """A new environment, used from a new folder by a user with a new home. `wheel` gives the extras."""

    def __init__(self, interpreter: str, requirements: Sequence[str], wheel: Path, place: Path) -> None:
        self.folder, home = place / _FOLDER, place / "home"
        self.folder.mkdir(parents=True)
        scripts = place / "environment" / ("Scripts" if os.name == "nt" else "bin")
        self._wayout, self._python, self._home = scripts / "wayout", scripts / "python", home
        theirs = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "WAYOUT"))}
        self._wheel, self._theirs = wheel, theirs
        call(interpreter, "-m", "venv", scripts.parent, folder=place, environment=theirs)
        self._install(*requirements)
        self._environment = theirs | {
            "XDG_CONFIG_HOME": str(home / "config"),
            "XDG_DATA_HOME": str(home / "data"),
            "XDG_CACHE_HOME": str(home / "cache"),
            "NUMBA_CACHE_DIR": str(home / "kernels"),
            "WAYOUT_RECORDINGS": str(home / "recordings"),
            "WAYOUT_CLASSES": str(home / "classes"),
            "WAYOUT_EXERCISES": str(home / "exercises"),
            "SDL_AUDIODRIVER": "dummy",
        }
        if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & theirs.keys():
            self._environment["SDL_VIDEODRIVER"] = "dummy"

    def uses(self) -> list[Callable[[], None]]:
        """In order: some read what an earlier one wrote, and all but the last must work with no extra."""
        windowless = [self.lists, self.runs, self.debriefs, self.reports, self.imports, self.studies]
        return [*windowless, self.validates, self.plays, self.hosts, self.takes_extras]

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

    def reports(self) -> None:
        self._write("morning.toml", _MORNING)
        self._write(
            "trips.csv", f"from,to,start,end,people\nHigh Street,Platform 1,07:30,07:30:10,{_TRIPS}\n"
        )
        self._write("trains.csv", "platform,arrives\nPlatform 1,07:31\n")
        self.wayout("run", "morning.toml", "--report", "morning.html", "--journeys", "journeys.csv")
        self._has("morning.html", b"<svg")
        journeys = (self.folder / "journeys.csv").read_text("utf-8").count("High Street,Platform 1")
        require(journeys == _TRIPS, f"{journeys} of {_TRIPS} trips were made.")

    def imports(self) -> None:
        self._write("plan.geojson", json.dumps(_PLAN))
        self.wayout("import", "plan.geojson", "--units", "m", "-o", "plan.tmx")
        said = self.wayout("check", "plan.tmx")
        require(_THAI in said, f"The imported map lacks its exit:\n{said}")
        self.wayout("run", "plan.tmx", "--until", 1, "--screenshot", "plan.png")
        self._has("plan.png", b"PNG")

    def studies(self) -> None:
        self.wayout("new", "station")
        self._write("study.toml", _STUDY)
        self.wayout("study", "study.toml", "--out", "results", "--threads", 1)
        self._has("results/report.html", b"<svg")
        rows = (self.folder / "results/runs.csv").read_text("utf-8")
        require(rows.count("empty") == 6, f"Not all six runs ended:\n{rows}")

    def validates(self) -> None:
        self.wayout("validate", "--case", "rimea-1", "--out", "validation", "--threads", 1)
        self._has("validation/report.html", b"rimea-1")

    def plays(self) -> None:
        """The game's own recording shows that its clock ran."""
        from game.records.recording import glance_at

        def played() -> float:
            glances = filter(None, map(glance_at, self._home.glob("recordings/*.wayout")))
            return max((glance.duration for glance in glances), default=0.0)

        log, end = self.folder / "play.log", time.monotonic() + PATIENCE / 4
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

    def hosts(self) -> None:
        command = [str(self._wayout), "host", "tutorial", "--port", "0", "--json"]
        with (log := self.folder / "host.log").open("wb") as output:
            host = subprocess.Popen(
                command, cwd=self.folder, env=self._environment, stdout=subprocess.PIPE, stderr=output
            )
        try:
            assert host.stdout
            require(links := host.stdout.readline(), "The host gave no links.")
            hold_a_class(**json.loads(links))
            host.terminate()
            require(host.wait(60) == 0 or os.name == "nt", f"The host ended with status {host.returncode}.")
            require(b"Traceback" not in log.read_bytes(), "The host raised an error.")
        except CheckError as error:
            raise CheckError(f"{error}\n{log.read_text('utf-8', 'replace')}") from None
        finally:
            host.kill()

    def takes_extras(self) -> None:
        self._install(f"{self._wheel}[cad,cluster,geo,tuned,video]")
        self.wayout("replay", "run.wayout", "--video", "run.mp4", "--speed", 10, "--size", "320x240")
        self._has("run.mp4", b"ftyp")
        call(self._python, "-c", _DRAW, folder=self.folder, environment=self._environment)
        said = self.wayout("import", "plan.dxf", "--srid", 3395, "-o", "drawn.tmx")
        require("20.0 x 10.0 m" in said, f"The drawing has the wrong size:\n{said}")

    def _install(self, *requirements: str) -> None:
        pip = self._python, "-m", "pip", "install", "--no-compile"
        call(*pip, *requirements, folder=self.folder, environment=self._theirs)

    def _write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, "utf-8")

    def _has(self, name: str, content: bytes) -> None:
        file = self.folder / name
        require(file.is_file() and content in file.read_bytes(), f"{name} is missing or has no {content!r}.")
