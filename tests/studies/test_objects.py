from pathlib import Path

import pytest
import shapely
from scenes import room_with_gap
from studies.benches import SAMPLES, edit

from game import InputError
from game.level import load_level
from game.level.report import Report
from game.level.sketch import Sketch
from game.level.tiled.reader import read_drawing
from game.studies.design.objects import altered_level

ROOM = SAMPLES / "room.tmx"


def alter(path, name, **values):
    path = Path(path)
    return altered_level(
        read_drawing(Report(path)), {(name, key): value for key, value in values.items()}, path
    )


def assert_alike(changed, drawn):
    """A millimetre is allowed along each edge."""
    for ours, theirs in zip(changed.floors, drawn.floors, strict=True):
        assert ours.walkable.symmetric_difference(theirs.walkable).area < 0.005
        assert ours.walkable.length == pytest.approx(theirs.walkable.length, abs=0.01)  # no hairlines
    for ours, theirs in zip(changed.doors + changed.exits, drawn.doors + drawn.exits, strict=True):
        assert ours.area.symmetric_difference(theirs.area).area < 0.005
    for ours, theirs in zip(changed.counters, drawn.counters, strict=True):
        assert (*ours.start, *ours.end) == pytest.approx((*theirs.start, *theirs.end), abs=0.002)


def between_walls(width):
    return room_with_gap(width).box("door", 8, 4 - width / 2, 8.2, 4 + width / 2, "door")


def between_lines(width):
    sketch = Sketch().box("exit", 9, 0, 10, 8).box("door", 4.9, 4 - width / 2, 5.1, 4 + width / 2, "door")
    return sketch.line("wall", 5, 0, 5, 4 - width / 2).line("wall", 5, 4 + width / 2, 5, 8)


def between_rooms(width):
    sketch = Sketch().box("walkable", 0, 0, 5, 8).box("walkable", 5.5, 0, 10, 8).box("exit", 9, 0, 10, 8)
    gap = (5, 4 - width / 2, 5.5, 4 + width / 2)
    return sketch.box("walkable", *gap).box("door", *gap, "door")


def in_a_corner(width):
    sketch = Sketch().box("walkable", 0, 0, 10, 8).box("exit", 9, 0, 10, 8).box("wall", 5, width, 5.2, 8)
    return sketch.box("door", 5, 0, 5.2, width, "door")


def an_exit_in_the_outer_wall(width):
    gap = (5, 4 - width / 2, 6, 4 + width / 2)
    return Sketch().box("walkable", 0, 0, 5, 8).box("walkable", *gap).box("exit", *gap, "door")


def in_a_passage(width):
    top, bottom = 4 - width / 2, 4 + width / 2
    sketch = Sketch().box("walkable", 0, 0, 5, 8).box("walkable", 5, top, 12, bottom)
    return sketch.box("door", 6, top, 6.2, bottom, "door").box("exit", 11, top, 12, bottom)


def upstairs(width):
    sketch = Sketch(metres_per_tile=0.5, floors={"low": 0, "high": 4})
    for floor, half, name in ("low", 0.5, "other"), ("high", width / 2, "door"):
        sketch.box("exit", 9, 0, 10, 8, floor=floor).box(
            "door", 5, 4 - half, 5.2, 4 + half, name, floor=floor
        )
        sketch.box("wall", 5, 0, 5.2, 4 - half, floor=floor).box("wall", 5, 4 + half, 5.2, 8, floor=floor)
    return sketch


@pytest.mark.parametrize("width", [0.7, 2.3])
@pytest.mark.parametrize(
    "draw",
    [between_walls, between_lines, between_rooms, in_a_corner, an_exit_in_the_outer_wall, upstairs]
    + [
        pytest.param(lambda w, a=angle: between_walls(w).turned(a), id=f"turned {angle}")
        for angle in (31, 90, 200)
    ],
)
def test_a_doors_width_gives_the_map_that_one_would_draw(tmp_path, draw, width):
    changed = alter(draw(1.0).save(tmp_path / "first.tmx"), "door", width=width)
    assert_alike(changed, load_level(draw(width).save(tmp_path / "second.tmx")))


def test_a_door_in_a_wall_of_tiles(tmp_path):
    cells = ",".join("1" if column == 2 and row != 2 else "0" for row in range(5) for column in range(6))
    (tmp_path / "tiles.tmx").write_text(
        f"""<map orientation="orthogonal" width="6" height="5" tilewidth="10" tileheight="10">
        <tileset firstgid="1" name="t" tilewidth="10" tileheight="10" tilecount="1" columns="1">
        <tile id="0" type="wall"/></tileset>
        <layer name="walls" width="6" height="5"><data encoding="csv">{cells}</data></layer>
        <objectgroup name="things"><object id="1" type="exit" x="50" y="0" width="10" height="50"/>
        <object id="2" name="door" type="door" x="20" y="20" width="10" height="10"/></objectgroup></map>"""
    )
    drawn = Sketch().box("exit", 5, 0, 6, 5).box("door", 2, 1.3, 3, 3.7)
    drawn.box("wall", 2, 0, 3, 1.3).box("wall", 2, 3.7, 3, 5)
    assert_alike(
        alter(tmp_path / "tiles.tmx", "door", width=2.4), load_level(drawn.save(tmp_path / "drawn.tmx"))
    )


def test_moving_the_walls_by_their_edges_comes_to_the_same():
    changes = {("north wall", "bottom"): 1.2, ("south wall", "top"): 2.8, ("gap", "height"): 1.6}
    changes |= {("café door", "top"): 1.2, ("#4", "bottom"): 2.8}
    assert_alike(altered_level(read_drawing(Report(ROOM)), changes, ROOM), alter(ROOM, "gap", opening=1.6))


@pytest.mark.parametrize(
    ("sketch", "width", "words"),
    [
        (between_walls(1), 9, "cannot be made 9 m"),
        (between_walls(1).box("wall", 0, 2.8, 8, 3), 4, "another space or wall"),
        (room_with_gap(1).box("door", 3, 3, 3.2, 4, "door"), 2, "does not span a gap"),
        (
            Sketch().box("exit", 9, 0, 10, 2).box("door", 5, 0, 5.2, 2, "door"),
            3,
            "no plain, straight passage",
        ),
        (in_a_passage(1).box("wall", 9, 3.5, 9.2, 3.7), 2, "no plain, straight passage"),
        (in_a_passage(1).box("walkable", 8, 0, 9, 3.2), 2, "another space"),
        (between_walls(1).box("zone", 0, 0, 1, 1, "door"), 2, 'by its id, as "#'),
    ],
)
def test_a_width_that_cannot_be_given_is_refused(tmp_path, sketch, width, words):
    with pytest.raises(InputError, match=words):
        alter(sketch.save(tmp_path / "map.tmx"), "door", width=width)


def test_a_door_across_a_passage_is_narrowed_by_piers_and_widened_with_the_passage(tmp_path):
    wider = alter(in_a_passage(1).save(tmp_path / "first.tmx"), "door", width=2.5)
    assert_alike(wider, load_level(in_a_passage(2.5).save(tmp_path / "second.tmx")))
    path = Sketch().box("exit", 9, 0, 10, 2).box("door", 5, 0, 5.2, 2, "door").save(tmp_path / "map.tmx")
    assert alter(path, "door", width=1.2).doors[0].area.bounds == pytest.approx((5, 0.4, 5.2, 1.6))


@pytest.mark.parametrize(
    ("values", "bounds"),
    [
        ({"x": 1, "y": 3}, (0.8, 2.8, 1.2, 3.2)),
        ({"shift_x": -1, "size": 0.6}, (1.1, 0.1, 1.7, 0.7)),
        ({"left": 1, "height": 0.2}, (1, 0.3, 2.6, 0.5)),
        ({"width": 1, "rotation": 90, "y": 1}, (2.2, 0.5, 2.6, 1.5)),
    ],
)
def test_a_column_from_a_template_on_a_shifted_layer(folder, values, bounds):
    edit("room.tmx", 'name="Room"', 'name="Room" offsetx="5"')
    edit("room.tmx", 'x="22"', 'x="17"')
    walls = shapely.get_parts(alter("room.tmx", "column", **values).floors[0].walls)
    assert min(walls, key=lambda wall: wall.bounds[0]).bounds == pytest.approx(bounds, abs=1e-3)


def test_custom_properties():
    assert alter(ROOM, "café door", max_flow="0,5", open=False).doors[0].max_flow == 0.5
    assert alter(ROOM, "guests", density=2).crowds[0].count == 16  # in place of its count
    assert alter(ROOM, "guests", exit="east").crowds[0].exit == 0
    assert alter(ROOM, "café door", present=False).doors == ()
