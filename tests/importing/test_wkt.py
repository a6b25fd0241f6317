import json
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from shapely import Point, affinity, box

HALL = "POLYGON ((0 0, 12 0, 12 3, 4 3, 4 8, 0 8, 0 0), (1.5 1, 2.5 1, 2.5 2, 1.5 2, 1.5 1))"


def write(text, name="plan.wkt", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


@pytest.mark.parametrize("seed", range(6))
def test_any_walkable_area_comes_back_within_a_centimetre(imported, alike, seed):
    random = np.random.default_rng(seed)
    rooms = [box(x, y, x + 14, y + 9) for x, y in random.uniform(0, 40, (5, 2))]
    pillars = [Point(spot).buffer(random.uniform(0.2, 2)) for spot in random.uniform(0, 50, (30, 2))]
    area = shapely.union_all(rooms).difference(shapely.union_all(pillars)).buffer(-0.1).buffer(0.1)
    area = affinity.translate(affinity.rotate(area, random.uniform(0, 90)), 356_000.25, -5_645_000.5)
    assert alike(imported(write(area.wkt)).walkable, area)


def test_islands_in_holes_stay_walkable(imported, alike):
    rings = [box(n, n, 20 - n, 20 - n).difference(box(n + 2, n + 2, 18 - n, 18 - n)) for n in (0, 4)]
    area = shapely.MultiPolygon([*rings, box(8, 8, 9, 9), box(11, 10, 12, 12)])
    assert alike(imported(write(area.wkt)).walkable, area)


def test_north_stays_at_the_top(imported):
    floor = imported(write(HALL)).on_page
    left, top, right, bottom = floor.bounds
    assert min(left, top) > 0
    assert floor.contains(Point(right - 1, bottom - 1))
    assert not floor.contains(Point(right - 1, top + 1))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HALL.lower().replace(", ", ",\r\n\t"), "utf-16"),
        (f'# Café\n"SRID=25832;{HALL}"\n', "utf-8-sig"),
        (f"GEOMETRYCOLLECTION (POINT (1 1), POLYGON EMPTY, GEOMETRYCOLLECTION ({HALL}))", "utf-8"),
        (f"{HALL}\nPOLYGON EMPTY\nPOLYGON Z ((5 0 1, 12 0 1, 12 3 1, 5 0 1));", "utf-8"),
    ],
)
def test_ways_of_writing_one_area(imported, alike, text, encoding):
    assert alike(imported(write(text, encoding=encoding)).walkable, shapely.from_wkt(HALL))


def test_obstacles_may_overlap_and_lines_are_walls(imported, alike):
    holes = box(1, 1, 3, 3), box(2, 2, 12, 4)
    area = shapely.Polygon(box(0, 0, 10, 8).exterior, [hole.exterior for hole in holes])
    result = imported(write(f"{area.wkt} LINESTRING (5 5, 5 8)"), "--thickness", "0,2")
    assert alike(result.walkable, box(0, 0, 10, 8) - holes[0] - holes[1] - box(4.9, 5, 5.1, 8))


def test_units(imported, wayout, alike):
    write(box(0, 0, 30_000, 8000).wkt)
    assert "--units mm for 30.0 x 8.0 m" in wayout("import", "plan.wkt", "-o", "map.tmx").err
    assert alike(imported("plan.wkt", "--units", "Millimetres").walkable, box(0, 0, 30, 8))


def test_a_jupedsim_file_gives_its_area(imported, alike):
    with closing(sqlite3.connect("run #1.sqlite")) as database, database:
        database.execute("CREATE TABLE geometry(hash INTEGER, wkt TEXT)")
        database.execute("INSERT INTO geometry VALUES(1, ?)", [f"GEOMETRYCOLLECTION ({HALL})"])
    assert alike(imported("run #1.sqlite").walkable, shapely.from_wkt(HALL))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("plan.wkt", "", "no polygon"),
        ("plan.wkt", f"{HALL}\n\nPOLYGON ((0 0, 9 0, 9 9))", "line 3"),
        ("plan.wkt", HALL[:-1], "line 1"),
        ("plan.wkt", HALL.replace(".", ","), "decimal points"),
        ("plan.wkt", "POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))", "crosses itself at (5 5)"),
        ("plan.wkt", "POLYGON ((0 0, 10 0, nan 5, 0 0))", "not a number"),
        ("plan.wkt", "POLYGON ((0 0, 10 0, 5 0, 0 0))", "nothing to walk on"),
        ("plan.wkt", "CURVEPOLYGON (CIRCULARSTRING (0 0, 8 0, 0 0))", "straight sides"),
        ("plan.wkt", box(6.95, 50.94, 6.952, 50.941).wkt, "longitude"),
        ("plan.wkt", "GEOMETRYCOLLECTION (" * 1000, "nested"),
        ("plan.sqlite", HALL, "JuPedSim"),
        ("plan.dwg", HALL, "as DXF"),
    ],
)
def test_bad_plans_are_refused_and_nothing_is_written(wayout, name, text, words):
    result = wayout("import", write(text, name), "-o", "map.tmx")
    assert result.status == 2
    assert name in result.err and words in result.err
    assert [path.name for path in Path().iterdir()] == [name]


def test_a_map_is_replaced_only_by_force_and_only_by_a_whole_one(wayout, monkeypatch):
    def fill_the_disk(_sketch, path):
        path.write_text("<map")
        raise OSError(28, "No space left on device")

    write(HALL), write("my work", "map.tmx")
    assert "--force" in wayout("import", "plan.wkt", "-o", "map.tmx").err
    monkeypatch.setattr("game.level.sketch.Sketch.save", fill_the_disk)
    assert "No space" in wayout("import", "plan.wkt", "-o", "map.tmx", "--force").err
    assert Path("map.tmx").read_text() == "my work"
    assert len(list(Path().iterdir())) == 2


def test_with_an_exit_and_a_crowd_it_runs_and_its_trajectories_import_the_same_way_up(
    wayout, imported, alike
):
    floor = imported(write(HALL)).on_page
    tree = ElementTree.parse("map.tmx")
    for number, (layer, x) in enumerate([("Exits", 14), ("Crowds", 9)], start=100):
        where = {"x": str(32 * x), "y": "256", "width": "32", "height": "96"}
        added = ElementTree.SubElement(tree.find(f"*[@name='{layer}']"), "object", id=str(number), **where)
    ElementTree.SubElement(ElementTree.SubElement(added, "properties"), "property", name="count", value="3")
    tree.write("map.tmx")
    result = wayout("run", "map.tmx", "--json", "--threads", "1", "--trajectories", "run.sqlite")
    assert json.loads(result.out)["people"]["out"] == 3
    assert alike(imported("run.sqlite").on_page, floor)


@pytest.mark.skipif(not shutil.which("tiled"), reason="needs Tiled")
def test_tiled_opens_it_and_saves_the_same_map(imported):
    from game.level import load_level

    floor = imported(write(HALL)).on_page
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(Path.cwd())}
    subprocess.run(
        ["tiled", "--export-map", "tmx", "with-exit.tmx", "saved.tmx"], env=environment, check=True
    )
    assert load_level(Path("saved.tmx")).floors[0].walkable.equals(floor)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (box(5, 1, 7, 2).wkt, "warning: Its polygons overlap by 2.00 square metres"),
        ("POLYGON ((20 0, 25 0, 25 5, 20 0), (30 0, 31 0, 31 1, 30 0))", "Left out: 1 hole outside"),
        ("POLYGON ((5 1, 7 1, 6 1, 5 1))", "Left out: 1 POLYGON of no area"),
        ("LINESTRING (5 1, 5 1)", "Left out: 1 LINESTRING of no length"),
        ("POLYGON Z ((20 0 0, 25 0 0, 25 5 4, 20 0 0))", "warning: It is drawn at heights from 0 to 4"),
        (box(12, 0, 1200, 800).wkt, "--units cm for 12.0 x 8.0 m"),
    ],
)
def test_what_is_lost_or_doubtful_is_told(imported, more, words):
    plain = imported(write(HALL)).out
    assert "note:" not in plain and "warning:" not in plain
    assert words in imported(write(f"{HALL}\n{more}")).out
