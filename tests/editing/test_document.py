"""Saving, and the ways in which work could be lost."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from redrawing import drawn, moved, named

from game.editing import edits, settings
from game.editing.document import Document
from game.editing.recovery import leftovers, recovery_folder
from game.level import load_level
from game.scenario.loading import load_scenario
from game.support.bundled import ASSETS, MAPS, NEW_ROOM
from game.support.errors import InputError

FORMATS = Path(__file__).parents[1] / "formats" / "samples"
SCENARIO = """# Ours
map = 'room.tmx'  # the hall
start = "evacuate"

[parameters]
familiar = 0.3  # from the survey

[[event]]
at = 5
do = "announce"
"""


def move(document, name, by):
    document.do("move", moved(document.now.plan, name, by))


def set_parameter(document, name, value):
    document.do("set", scenario=settings.with_setting(document.now.scenario, name, value, "parameters"))


def rewrite(path, old, new):
    """As another program would."""
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def scenario(room):
    room.with_suffix(".toml").write_text(SCENARIO, "utf-8")
    return room.with_suffix(".toml")


@pytest.mark.parametrize("level", [None, "concourse", "schmidt2013-room"])
def test_a_bundled_level_is_never_written(edit, level, tmp_path):
    document = edit(level)
    own, original = document.map_path, document.map_path.read_bytes()
    document.do("add", drawn(document.now.plan, "column", (8, 8))[0])
    (tmp_path / "link").symlink_to(own.parent)
    (tmp_path / "linked.tmx").symlink_to(own)
    assert document.needs_a_name
    for path in own, own.with_stem("new"), tmp_path / "link" / own.name, tmp_path / "linked.tmx":
        with pytest.raises(InputError, match="never changed"):
            document.save_as(path)
    with pytest.raises(InputError, match="never changed"):
        document.save()
    document.save_as(tmp_path / "mine.tmx")
    assert own.read_bytes() == original and not (document.is_changed or document.needs_a_name)
    level = load_scenario(document.scenario_path or document.map_path).level
    assert level.path.name == "mine.tmx" and not level.notes
    assert ASSETS.name not in (tmp_path / "mine.tmx").read_text("utf-8")  # it has its own tiles


@pytest.mark.parametrize("name", ["format1.tmx", "format1.tmj", "embedded.tmx"])
def test_saving_elsewhere_changes_the_links_and_nothing_else(edit, samples, tmp_path, name):
    original = (samples / name).read_text("utf-8")
    (folder := tmp_path / "a" / "b").mkdir(parents=True)
    document = edit(samples / name)
    for path, way in (folder / name, "../../samples/"), (tmp_path / name, "samples/"):
        document.save_as(path)
        assert path.read_text("utf-8").replace(f'"{way}parts', '"parts') == original.replace("s\\/", "s/")
        old, new = load_level(samples / name).floors[0], load_level(path).floors[0]
        assert new.walkable.equals(old.walkable) and len(new.artwork) == len(old.artwork)


def test_a_scenario_saved_elsewhere_still_finds_its_trips_and_trains(edit, tmp_path):
    source = shutil.copytree(FORMATS, tmp_path / "source") / "listed.toml"
    document = edit(source)
    document.save_as(tmp_path / "copy.tmx")
    original = load_scenario(source)
    for path in tmp_path / "copy.toml", document.copy_to(tmp_path / "x" / "y", document.now):
        copy = load_scenario(path)
        assert (copy.clock, copy.trips.rows.tolist()) == (original.clock, original.trips.rows.tolist())
        assert copy.trains.rows.tobytes() == original.trains.rows.tobytes()


def test_a_parameter_changes_one_line_of_its_scenario(edit, room, scenario):
    document = edit(room)
    set_parameter(document, "familiar", 0.6)
    set_parameter(document, "falls", False)
    document.save()
    expected = SCENARIO.replace("0.3  # from the survey", "0.6  # from the survey\nfalls = false")
    assert scenario.read_text("utf-8") == expected and room.read_bytes() == NEW_ROOM.read_bytes()


def test_a_bare_map_gets_a_scenario_that_replaces_no_other(edit, room):
    room.with_suffix(".toml").write_text("map = 'metro'")
    document = edit(room)
    set_parameter(document, "urgency", 0.5)
    document.save()
    assert room.with_suffix(".toml").read_text() == "map = 'metro'"
    found = load_scenario(edit(room).scenario_path)
    assert (found.parameters.urgency, found.start) == (0.5, "evacuate")


@pytest.mark.parametrize(
    "table", ["parameters = { familiar = 0.3 }", "parameters.familiar = 0.3", "[Parameters]\nFamiliar = 0.3"]
)
def test_parameters_can_be_changed_however_they_are_written(table):
    text = settings.with_setting(f'map = "a#b"\n{table}', "urgency", 1, "parameters")
    text = settings.with_setting(text, "model", "helbing2000")
    assert settings.stated_parameters(text) == {"familiar": 0.3, "urgency": 1}
    assert (settings.read_settings(text)["map"], settings.model_of(text)) == ("a#b", "helbing2000")


def test_a_change_on_disk_is_joined_with_ours(edit, room, scenario):
    document = edit(scenario)
    move(document, "Crowd 1", (1, 0))
    document.do("add", drawn(document.now.plan, "column", (20, 10))[0])
    set_parameter(document, "urgency", 0.5)
    rewrite(room, 'value="100"', 'value="70"')
    rewrite(
        room,
        '<object id="4"',
        '<object id="7" type="wall" x="96" y="96" width="32" height="32"/><object id="4"',
    )
    rewrite(scenario, "at = 5", "at = 9")
    assert "joined" in document.save()[0]
    saved = load_scenario(scenario)
    assert (saved.level.crowds[0].count, saved.level.crowds[0].area.bounds[0]) == (70, 6)
    assert (saved.parameters.urgency, saved.events[0].at) == (0.5, 9)
    assert saved.level.floors[0].walkable.area == pytest.approx(333.44 - 1 - 0.28, abs=0.02)
    assert len(list(room.parent.iterdir())) == 2


def test_where_both_changed_one_thing_both_versions_are_kept(edit, room):
    document = edit(room)
    move(document, "Crowd 1", (1, 0))
    rewrite(room, 'x="160"', 'x="128"')
    theirs, news = room.read_bytes(), document.look_at_disk()
    assert news.is_a_clash and 'crowd "Crowd 1"' in news.words
    assert document.save() == ["What room.tmx held is kept as room.other.tmx."]
    assert room.with_stem("room.other").read_bytes() == theirs
    assert load_level(room).crowds[0].area.bounds[0] == 6


def test_undoing_a_change_on_disk_loses_neither_it_nor_the_next(edit, scenario):
    document = edit(scenario)
    rewrite(scenario, "at = 5", "at = 9")
    document.look_at_disk()
    document.undo()
    rewrite(scenario, "0.3", "0.4")
    document.save()
    saved = load_scenario(scenario)
    assert (saved.events[0].at, saved.parameters.familiar) == (9, 0.4)


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_text("<map")])
def test_a_file_that_is_removed_or_broken_can_be_saved_again(edit, room, damage):
    document = edit(room)
    damage(room)
    existed = room.exists()
    assert "safe" in document.look_at_disk().words and document.is_changed
    document.save()
    assert room.read_bytes() == NEW_ROOM.read_bytes() and room.with_stem("room.other").exists() == existed


def test_a_save_that_fails_keeps_the_work(edit, room):
    document = edit(room)
    move(document, "Crowd 1", (1, 0))
    with pytest.raises(InputError, match="no folder"):
        document.save_as(room.parent / "missing" / "room.tmx")
    document.close()
    assert document.is_changed and len(leftovers()) == 1


def test_work_outlives_a_killed_editor_and_a_change_on_disk_meanwhile(edit, room, home):
    script = f"""
import pathlib, platformdirs, sys
platformdirs.user_data_path = lambda *_, **__: pathlib.Path({str(home / "data")!r})
from game.editing import document, edits
opened = document.Document.open({str(room)!r})
opened.do("rename", edits.rename(opened.now.plan, ("4", 0), "Street"))
print(flush=True)
sys.stdin.read()
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=MAPS.parent
    ) as editor:
        assert editor.stdout.readline() and leftovers() == []  # it is still open
        editor.kill()
    rewrite(room, 'value="100"', 'value="70"')
    (left,) = leftovers()
    document = edit(Document.recover(left))
    document.save()
    level = load_level(room)
    assert (level.exits[0].name, level.crowds[0].count) == ("Street", 70)
    document.close()
    assert list(recovery_folder().iterdir()) == []


def test_damaged_and_newer_work_is_left_alone(edit, room):
    document = edit(room)
    document.do("delete", edits.remove(document.now.plan, named(document.now.plan, "Exit 1")))
    document.close()
    (file,) = recovery_folder().glob("*/unsaved.json")
    for text in json.dumps(json.loads(file.read_bytes()) | {"format": 2}), "{":
        file.write_text(text)
        assert leftovers() == [] and file.read_text() == text


@pytest.mark.parametrize("version", ["on_disk", "edited"])
@pytest.mark.parametrize("part", ["map", "settings"])
def test_work_with_a_damaged_text_is_refused_and_kept(edit, version, part):
    work = json.loads((FORMATS / "unsaved.json").read_bytes())
    work[version][part] += "<["
    (folder := recovery_folder() / "left").mkdir(parents=True)
    (folder / "unsaved.json").write_text(json.dumps(work))
    with pytest.raises(InputError, match="left: the unsaved work there is damaged"):
        Document.recover(*leftovers())
    assert len(leftovers()) == 1


def test_unsaved_work_of_format_1_opens_whole(edit, tmp_path, monkeypatch):
    """Its files have gone meanwhile, too."""
    monkeypatch.chdir(tmp_path)
    (recovery_folder() / "left").mkdir(parents=True)
    shutil.copy(FORMATS / "unsaved.json", recovery_folder() / "left")
    (left,) = leftovers()
    edit(Document.recover(left)).save()
    saved = load_scenario(tmp_path / "room.toml")
    assert (saved.level.doors[0].area.bounds[1], saved.parameters.urgency) == pytest.approx((11.4, 0.5))
