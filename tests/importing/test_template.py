import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from game.cli.new import PROJECT, TEMPLATE
from game.importing.layers import LAYERS
from game.level import load_level
from game.level.classes import CLASSES
from game.level.properties import Value
from game.level.sketch import Sketch
from tools.make_tiled_project import project_text

TYPES = json.loads(PROJECT.read_text("utf-8"))["propertyTypes"]


def as_saved(member):
    text = member["value"] if member["type"] == "string" else json.dumps(member["value"])
    return Value(member["name"], member["type"], text)


def test_the_project_is_up_to_date():
    assert PROJECT.read_text("utf-8") == project_text(), "Run tools/make_tiled_project.py."
    offered = {entry["name"]: {member["name"] for member in entry["members"]} for entry in TYPES}
    assert offered == {name: set(entry.properties) for name, entry in CLASSES.items()}


@pytest.mark.parametrize(
    "entry", [e for e in TYPES if any(as_saved(m).is_set for m in e["members"])], ids=lambda e: e["name"]
)
def test_a_default_that_tiled_shows_is_what_the_reader_assumes(entry, tmp_path):
    """Members that are not set need no test: the reader passes over them."""

    needs = {
        "crowd": {"count": 1},
        "gateline": {"inside": "east"},
        "platform": {"timetable": 10},
    }.get(entry["name"], {})
    kinds = CLASSES[entry["name"]].properties

    def level(**properties):
        sketch = Sketch(floors={"low": 0, "high": 4}).box("exit", 19, 2, 20, 10, floor="low")
        sketch.box("walkable", 0, 2, 20, 10, floor="low").box("walkable", 0, 2, 20, 10, floor="high")
        draw = sketch.line if {"line", "polyline"} & set(CLASSES[entry["name"]].shapes) else sketch.box
        corners = {"gateline": (4, 2, 4, 10), "platform": (4, 2, 12, 2)}.get(entry["name"], (4, 3, 8, 6))
        draw(entry["name"], *corners, floor="low", **needs, **properties)
        return load_level(sketch.save(tmp_path / "map.tmx"))

    def another(name, value):
        if isinstance(value, str):
            return next(word for word in kinds[name].words if word != value)
        return not value if isinstance(value, bool) else value * 2 or 1

    shown = {member["name"]: member["value"] for member in entry["members"] if as_saved(member).is_set}
    assert level(**shown) == level()
    for name, value in shown.items():
        assert level(**{name: another(name, value)}) != level()


def test_every_member_saved_at_its_default_changes_nothing(tmp_path):
    tree = ElementTree.parse(TEMPLATE)
    for layer in tree.iter("objectgroup"):
        kind = layer.find("properties/property").get("value")
        for member in next(entry for entry in TYPES if entry["name"] == kind)["members"]:
            value = as_saved(member)
            attributes = {"name": value.name, "type": value.type, "value": value.text}
            ElementTree.SubElement(layer.find("properties"), "property", attributes)
    tree.write(tmp_path / "map.tmx")
    assert replace(load_level(tmp_path / "map.tmx"), path=TEMPLATE, notes=()) == load_level(TEMPLATE)


def test_the_template_has_the_layers_of_an_imported_map():
    layers = ElementTree.parse(TEMPLATE).iter("objectgroup")
    found = [
        (each.find("properties/property").get("value"), each.get("name"), each.get("color"))
        for each in layers
    ]
    assert found == [(layer.kind, layer.name, layer.colour) for layer in LAYERS]


def test_a_new_station_is_a_working_drill(wayout):
    assert wayout("new", "my/station").status == 0
    assert Path("my/station/wayout.tiled-project").read_bytes() == PROJECT.read_bytes()
    assert wayout("check", "my/station/station.tmx").out.startswith("station.tmx: no problems found")
    summary = json.loads(wayout("run", "my/station/station.tmx", "--json", "--threads", "1").out)
    assert (summary["ended"], summary["people"]["out"]) == ("empty", 40)


def test_new_keeps_what_is_there(wayout):
    Path("station.tmx").write_text("my work")
    assert "Kept" in wayout("new", ".").out
    assert Path("station.tmx").read_text() == "my work"
    assert Path("wayout.tiled-project").exists()
    assert wayout("new", "station.tmx").status == 2
