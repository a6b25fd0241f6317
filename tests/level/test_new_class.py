"""A plain class is declared once, and everything else learns of it from the table."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import pytest
from stations import halt

from game.checking.inspection import inspect_level
from game.cli.describe import describe_scenario
from game.components.command import TargetKind
from game.level import load_level
from game.level.classes import CLASSES, CameraSpot, PlaceClass
from game.level.model import Spot
from game.level.properties import Number, Reference
from game.level.report import Report
from game.level.tiled.reader import read_drawing
from game.scenario.loading import load_scenario
from game.studies.design.fingerprints import digest
from game.studies.design.objects import altered_level
from tools.make_tiled_project import project_text


@dataclass(frozen=True, kw_only=True)
class Hydrant(Spot):
    hose: float = 30.0
    zone: int | None = None


HYDRANT = PlaceClass(
    "hydrant",
    ("spot",),
    {"hose": Number(1, 60, "m"), "zone": Reference()},
    Hydrant,
    points_to={"zone": "zone"},
    colour="#ff0000",
)


@pytest.fixture
def draw(monkeypatch, tmp_path):
    monkeypatch.setitem(CLASSES, "hydrant", HYDRANT)

    def draw(hose=20):
        sketch = halt().box("zone", 0, 2, 12, 12, "Hall").box("camera", 4, 4, 5, 5, "Eye")
        sketch.box("hydrant", 6, 6, 8, 8, "Red", hose=hose, zone="Hall").box("hydrant", 9, 9, 10, 10)
        return sketch.save(tmp_path / "a.tmx")

    return draw


def test_it_is_built_named_listed_and_can_be_a_target(draw):
    scenario = load_scenario(draw())
    found = [(spot.name, spot.x, spot.hose, spot.zone) for spot in scenario.level.of(Hydrant)]
    assert found == [("Red", 7, 20, 0), ("hydrant 1", 9.5, 30, None)]
    assert [camera.name for camera in scenario.level.of(CameraSpot)] == ["Eye"]
    assert re.search(r"Cameras +Eye\n +Hydrants +Red, hydrant 1\n", describe_scenario(scenario))
    assert TargetKind("hydrant", ("hydrants",)).index("Hydrant 1", scenario.level) == 1


def test_its_properties_are_checked(draw):
    (error,) = inspect_level(str(draw(hose=99))).errors
    assert 'hydrant "Red"' in error and "hose" in error


def test_a_study_can_vary_it(draw):
    path = draw()
    varied = altered_level(read_drawing(Report(path)), {("red", "hose"): 45}, path)
    assert varied.of(Hydrant)[0].hose == 45
    assert digest(varied) != digest(load_level(path))


def test_tiled_offers_it(draw):
    offered = json.loads(project_text())["propertyTypes"][-1]
    assert (offered["name"], offered["color"]) == ("hydrant", "#ffff0000")
    assert offered["members"][0] == {"name": "hose", "type": "float", "value": 30}


def test_the_manual_gives_every_class():
    manual = (Path(__file__).parents[2] / "docs" / "maps.md").read_text("utf-8")
    rows = re.findall(r"^\| (`.*?) \|", manual.partition("\n## Classes\n")[2].partition("\n## ")[0], re.M)
    assert set(re.findall(r"`(\w+)`", " ".join(rows))) == set(CLASSES)
