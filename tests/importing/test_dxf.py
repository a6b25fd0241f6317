import sys
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.math import rational_bspline_from_arc
from ezdxf.xclip import XClip
from shapely import Point, Polygon, affinity, box

ROOM = box(0, 0, 30, 20)


def outline(space, polygon, **attributes):
    return space.add_lwpolyline(polygon.exterior.coords[:-1], close=True, dxfattribs=attributes)


def disc(x, y, radius):
    return Point(x, y).buffer(radius, quad_segs=256)


@pytest.fixture
def drawing():
    return ezdxf.new(units=6)


def saved(drawing, **options):
    drawing.saveas("plan.dxf", **options)
    return "plan.dxf"


def test_every_kind_of_outline_in_a_room_is_solid(drawing, imported, alike):
    space = drawing.modelspace()
    outline(space, ROOM)
    space.add_circle((3, 3), 0.5)
    space.add_circle((-3, 8), 0.5, dxfattribs={"extrusion": (0, 0, -1)})  # as mirroring leaves it
    space.add_ellipse((8, 3), major_axis=(2, 0), ratio=0.5)
    space.add_lwpolyline([(12, 3, 1), (16, 3, 0)], format="xyb", close=True)
    space.add_arc((20, 3), 2, 0, 180), space.add_line((18, 3), (22.003, 3))
    space.add_spline().apply_construction_tool(rational_bspline_from_arc((9, 12), 4))
    space.add_polyline2d([(24, 8), (28, 8), (28, 12)], close=True)
    space.add_solid([(2, 16), (3, 16), (2, 18), (3, 18)])
    space.add_lwpolyline([(16, 16), (26, 16)], dxfattribs={"const_width": 0.3})
    space.add_text("Hall")
    solids = [
        *(disc(3, 3, 0.5), disc(3, 8, 0.5), affinity.scale(disc(8, 3, 2), 1, 0.5), disc(9, 12, 4)),
        *(disc(14, 3, 2) & box(0, 0, 30, 3), disc(20, 3, 2) & box(0, 3, 30, 9)),
        *(Polygon([(24, 8), (28, 8), (28, 12)]), box(2, 16, 3, 18), box(16, 15.85, 26, 16.15)),
    ]
    result = imported(saved(drawing))
    assert alike(result.walkable, ROOM - shapely.union_all(solids))
    assert "9 solid, 0 drawn as lines" in result.out and "Left out: 1 TEXT" in result.out


@pytest.mark.parametrize("kind", ["bulge", "circle", "hatch", "clockwise hatch"])
def test_a_wide_curve_keeps_to_a_centimetre(drawing, imported, alike, kind):
    space, halves = drawing.modelspace(), [(-150, 0, 1), (150, 0, 1)]
    if kind == "bulge":
        space.add_lwpolyline(halves, format="xyb", close=True)
    elif kind == "circle":
        space.add_circle((0, 0), 150)
    else:
        space.add_hatch().paths.add_polyline_path(
            [(x, y, 1 if kind == "hatch" else -1) for x, y, _ in halves]
        )
    assert alike(imported(saved(drawing)).walkable, disc(0, 0, 150))


def test_a_double_outer_wall_and_a_hatch_with_a_hole(drawing, imported, alike):
    space = drawing.modelspace()
    outline(space, ROOM), outline(space, box(-0.3, -0.3, 30.3, 20.3))
    hatch = space.add_hatch()
    for ring in box(0, 0, 9, 9), box(2, 2, 7, 7):
        hatch.paths.add_polyline_path(ring.exterior.coords)
    assert alike(imported(saved(drawing)).walkable, ROOM - (box(0, 0, 9, 9) - box(2, 2, 7, 7)))


def test_walls_with_doorways_stand_on_an_open_page(drawing, imported, alike):
    walls = ROOM.buffer(0.3, join_style="mitre") - ROOM - box(-1, 9, 31, 11)
    space = drawing.modelspace()
    for part in walls.geoms:
        for side in zip(part.exterior.coords, part.exterior.coords[1:], strict=False):
            space.add_line(*side)
    outline(space, box(10, 5, 18, 12))
    result = imported(saved(drawing))
    assert alike(result.walls, walls | box(10, 5, 18, 12))
    assert result.walkable.covers(shapely.LineString([(-2, 10), (5, 10)]))


def test_rooms_are_not_filled_in(drawing, imported):
    space = drawing.modelspace()
    for area in ROOM, box(0, 0, 5, 5), box(10, 10, 16, 16), box(12, 12, 13, 13), box(20, 2, 24, 6):
        outline(space, area)
    floor = imported(saved(drawing)).walkable
    assert shapely.contains_xy(floor, [2, 11, 12.5, 22], [2, 11, 12.5, 4]).tolist() == [1, 1, 0, 0]
    assert len(floor.geoms) == 3
    assert len(imported("plan.dxf", "--hollow").walkable.geoms) == 5


def test_blocks_are_placed_turned_stretched_and_repeated(drawing, imported, alike):
    drawing.blocks.new("pillar", base_point=(1, 1)).add_circle((1, 1), 0.5)
    drawing.blocks.new("bay").add_blockref("pillar", (2, 0), {"xscale": 2})
    space = drawing.modelspace()
    outline(space, ROOM, layer="Walls")
    space.add_blockref("bay", (5, 5), {"rotation": 90, "layer": "Walls"})
    space.add_blockref("bay", (15, 5), {"xscale": -1, "layer": "Walls"}).grid((2, 1), (6, 0))
    space.add_blockref("bay", (20, 15), {"layer": "Art"})
    pillars = [affinity.scale(disc(5, 7, 0.5), 1, 2)]
    pillars += [affinity.scale(disc(13, y, 0.5), 2, 1) for y in (5, 11)]
    assert alike(imported(saved(drawing), "--layers", "walls").walkable, ROOM - shapely.union_all(pillars))


def test_layers_are_listed_and_chosen(drawing, wayout, imported, alike):
    drawing.layers.add("Möbel").off()
    outline(drawing.modelspace(), ROOM, layer="Wände")
    outline(drawing.modelspace(), box(1, 1, 2, 2), layer="MÖBEL")
    listing = wayout("import", saved(drawing), "--list-layers").out
    assert listing == "Möbel  1 LWPOLYLINE (hidden)\nWände  1 LWPOLYLINE\n"
    assert alike(imported("plan.dxf").walkable, ROOM)
    assert alike(imported("plan.dxf", "--layers", "wände, möbel").walkable, ROOM - box(1, 1, 2, 2))
    assert 'Did you mean "Wände"?' in wayout("import", "plan.dxf", "--layers", "Wand", "-o", "new.tmx").err


@pytest.mark.parametrize(
    ("code", "metres", "form"), [(4, 0.001, "asc"), (1, 0.0254, "bin"), (2, 0.3048, "asc")]
)
def test_the_drawings_own_units_count(drawing, imported, alike, code, metres, form):
    drawing.units = code
    outline(drawing.modelspace(), box(0, 0, 30 / metres, 20 / metres))
    assert alike(imported(saved(drawing, fmt=form)).walkable, ROOM)


@pytest.mark.parametrize("code", [0, 6, None])
def test_unknown_or_unlikely_units_are_asked_for(drawing, wayout, imported, alike, code):
    drawing.units = code or 0
    outline(drawing.modelspace(), box(0, 0, 30_000, 20_000))
    text = Path(saved(drawing)).read_text("utf-8")
    if code is None:  # no header at all
        entities = text.split("\nENTITIES")[1].split("ENDSEC")[0]
        Path("plan.dxf").write_text(f"0\nSECTION\n2\nENTITIES{entities}ENDSEC\n0\nEOF\n", "utf-8")
    result = wayout("import", "plan.dxf", "-o", "map.tmx")
    assert result.status == 2 and "--units mm for 30.0 x 20.0 m" in result.err
    assert ("does not say" in result.err) == (not code)
    assert alike(imported("plan.dxf", "--units", "mm").walkable, ROOM)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_a_text_editor(drawing, imported, alike, encoding):
    outline(drawing.modelspace(), ROOM)
    text = Path(saved(drawing)).read_text("utf-8").replace("\n", "  \n")
    Path("plan.dxf").write_text(text, encoding, newline="\r\n")
    assert alike(imported("plan.dxf").walkable, ROOM)


def test_bad_drawings_are_refused(drawing, wayout, monkeypatch):
    def refusal():
        result = wayout("import", "plan.dxf", "-o", "map.tmx")
        assert result.status == 2 and "plan.dxf" in result.err and not Path("map.tmx").exists()
        return result.err

    saved(drawing)
    assert "no lines" in refusal()
    outline(drawing.modelspace(), ROOM)
    Path("plan.dxf").write_text(Path(saved(drawing)).read_text("utf-8").split("AcDbPolyline")[0], "utf-8")
    assert "cannot read it as DXF" in refusal()
    drawing.blocks.new("loop").add_blockref("loop", (0, 0))
    insert = drawing.modelspace().add_blockref("loop", (0, 0))
    saved(drawing)
    assert "contains itself" in refusal()
    insert.grid((30_000, 30_000), (1, 1))
    saved(drawing)
    assert "over 500,000 entities" in refusal()
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    assert "-m pip install ezdxf" in refusal()


@pytest.mark.parametrize(("width", "bulge"), [(9000, 0), (1e12, 0.6)])
def test_a_pen_that_reaches_beyond_the_limits_is_refused(drawing, wayout, width, bulge):
    drawing.modelspace().add_lwpolyline([(0, 0, width, width, bulge), (30, 0)], format="xyseb")
    result = wayout("import", saved(drawing), "-o", "map.tmx")
    assert result.status == 2 and "over the limit" in result.err and not Path("map.tmx").exists()


@pytest.fixture
def room(drawing):
    outline(drawing.modelspace(), ROOM)
    return drawing.modelspace()


def solid_in_room(result):
    return ROOM - result.walkable


FRAME = [(5, 5), (15, 19), (25, 5)]
PARABOLA = [(15 + x, 12 - 0.07 * x * x) for x in np.linspace(-10, 10, 201).tolist()]


@pytest.mark.parametrize("kind", ["2d", "3d", "frame alone"])
def test_a_splined_polyline_is_its_curve_without_its_frame(drawing, room, imported, alike, kind):
    line = (room.add_polyline3d if kind == "3d" else room.add_polyline2d)([])
    line.dxf.flags, line.dxf.smooth_type = line.dxf.flags | 4, 5
    line.append_vertices(FRAME, {"flags": 16})
    line.append_vertices(PARABOLA * (kind != "frame alone"), {"flags": 8})
    result = imported(saved(drawing))
    assert "0 solid, 1 drawn as lines" in result.out
    assert alike(result.walls, shapely.LineString(PARABOLA).buffer(0.01), 0.015)


def test_a_closed_spline_closes(drawing, room, imported):
    line = room.add_polyline2d([], close=True, dxfattribs={"smooth_type": 5})
    line.append_vertices(box(2, 2, 8, 8).exterior.coords[:-1], {"flags": 16})
    assert solid_in_room(imported(saved(drawing))).area == pytest.approx(30, abs=0.1)  # 5/6 of the frame
    room.add_spline([(15, 5), (20, 5), (20, 10), (15, 10)]).closed = True
    assert "2 solid, 0 drawn as lines" in imported(saved(drawing)).out


TWO_WIDTHS = [(5, 5, 1, 1, 0), (15, 5, 0.5, 0.5, 0), (15, 15, 0, 0, 0)]
ARCH = (disc(15, 5, 5.5) - disc(15, 5, 4.5)) & box(0, 5, 30, 20)


@pytest.mark.parametrize("heavy", [False, True])
@pytest.mark.parametrize(
    ("vertices", "closed", "covered"),
    [
        (TWO_WIDTHS, False, box(5, 4.5, 15.25, 5.5) | box(14.75, 5, 15.25, 15)),
        ([(5, 5, 2, 1, 0), (15, 5, 0, 0, 0)], False, Polygon([(5, 4), (15, 4.5), (15, 5.5), (5, 6)])),
        (
            [(5, 5, 1, 1, 0), (9, 5, 0, 0, 0), (15, 5, 0, 0, 0)],
            False,
            box(5, 4.5, 9, 5.5) | box(9, 4.99, 15, 5.01),
        ),
        ([(20, 5, 1, 1, 1), (10, 5, 0, 0, 0)], False, ARCH),
        ([(10, 5, 1, 1, -1), (20, 5, 1, 1, 0), (20, 2, 0, 0, 0)], False, ARCH | box(19.5, 2, 20.5, 5)),
        ([(9, 9, 2, 2, 1), (11, 9, 2, 2, 1)], True, disc(10, 9, 2)),  # a round column, as DONUT draws it
        (
            [(x, y, 3, 3, 0) for x, y in [(4, 4), (26, 4), (26, 16), (4, 16), (4 + 1e-12, 4 - 1e-12)]],
            True,
            box(2.5, 2.5, 27.5, 17.5) - box(5.5, 5.5, 24.5, 14.5),
        ),
    ],
)
def test_each_side_of_a_polyline_has_its_width(
    drawing, room, imported, alike, heavy, vertices, closed, covered
):
    (room.add_polyline2d if heavy else room.add_lwpolyline)(vertices, format="xyseb", close=closed)
    assert alike(solid_in_room(imported(saved(drawing))), covered)


def test_an_arc_tapers(drawing, room, imported):
    room.add_lwpolyline([(20, 5, 2, 0.4, 1), (10, 5)], format="xyseb")
    solid = solid_in_room(imported(saved(drawing)))
    assert solid.area == pytest.approx(5 * np.pi * 1.2, rel=0.002)
    assert (solid & shapely.LineString([(15, 5), (15, 15)])).length == pytest.approx(1.2, abs=0.01)


def test_default_widths_in_a_stretched_and_mirrored_block(drawing, room, imported, alike):
    widths = {"default_start_width": 0.5, "default_end_width": 0.5, "extrusion": (0, 0, -1)}
    drawing.blocks.new("wall").add_polyline2d([(0, 0), (4, 0), (4, 4)], dxfattribs=widths)
    room.add_blockref("wall", (20, 5), {"xscale": 3, "yscale": 2})
    assert alike(solid_in_room(imported(saved(drawing))), box(7.25, 4.5, 20, 5.5) | box(7.25, 5, 8.75, 13))


def test_what_stands_upright_is_a_line(drawing, room, imported, alike):
    upright = {"extrusion": (0, -1, 0)}
    room.add_lwpolyline([(5, 1), (15, 1)], dxfattribs={**upright, "elevation": -5, "const_width": 2})
    hatch = room.add_hatch(dxfattribs={**upright, "elevation": (0, 0, -9)})
    hatch.paths.add_polyline_path(box(5, 0, 15, 3).exterior.coords)
    result = imported(saved(drawing))
    assert alike(result.walls, box(5, 4.99, 15, 5.01) | box(5, 8.99, 15, 9.01))
    assert "warning: It is drawn at heights from 0 to 3" in result.out


@pytest.mark.parametrize("mirror", [1, -1])
def test_an_mpolygon_lies_at_its_offset(drawing, room, imported, alike, mirror):
    column = room.add_mpolygon(dxfattribs={"offset_vector": (15 * mirror, 10), "extrusion": (0, 0, mirror)})
    column.paths.add_polyline_path(box(-1, -1, 1, 1).exterior.coords)
    assert alike(solid_in_room(imported(saved(drawing))), box(14, 9, 16, 11))


@pytest.mark.parametrize(("style", "area"), [(0, 81 - 49 + 9), (1, 81 - 49), (2, 81)])
def test_a_hatchs_islands_follow_its_style(drawing, room, imported, style, area):
    hatch = room.add_hatch()
    hatch.dxf.hatch_style = style
    for inset in 3, 0, 1:
        hatch.paths.add_polyline_path(box(2 + inset, 2 + inset, 11 - inset, 11 - inset).exterior.coords)
    hatch.paths.add_polyline_path(box(2.2, 2.2, 8, 2.8).exterior.coords, flags=8)  # round a label
    assert solid_in_room(imported(saved(drawing), "--hollow")).area == pytest.approx(area, abs=0.01)


@pytest.mark.parametrize(("units", "measurement", "says"), [(1, 1, "metric"), (4, 0, "imperial")])
def test_a_header_that_disagrees_with_itself_is_warned_of(drawing, imported, units, measurement, says):
    drawing.header["$INSUNITS"], drawing.header["$MEASUREMENT"] = units, measurement
    outline(drawing.modelspace(), box(0, 0, 30_000, 20_000))
    assert f"$MEASUREMENT says {says}" in imported(saved(drawing)).out
    told = imported("plan.dxf", "--units", "mm").out
    assert "warning" not in told and ("overrides the file's own unit" in told) == (units == 1)


@pytest.mark.parametrize(("side", "words"), [(300, "unusually large"), (4, "unusually small"), (30, "")])
def test_an_unusual_size_is_warned_of(drawing, imported, side, words):
    outline(drawing.modelspace(), box(0, 0, side, side))
    told = imported(saved(drawing)).out
    assert words in told and ("warning" in told) == bool(words)


@pytest.mark.parametrize("scale", ["100", "1:100", " 1 / 100", "2:200,0"])
def test_a_paper_scale_counts_for_lengths_and_widths(drawing, wayout, imported, alike, scale):
    drawing.units = 4
    outline(drawing.modelspace(), box(0, 0, 600, 300))
    drawing.modelspace().add_lwpolyline([(100, 100), (200, 100)], dxfattribs={"const_width": 3})
    assert "--scale 1:100" in wayout("import", saved(drawing), "-o", "new.tmx").err
    result = imported("plan.dxf", "--scale", scale)
    assert alike(result.walkable, box(0, 0, 60, 30) - box(10, 9.85, 20, 10.15))
    assert "60.0 x 30.0 m, read in mm at 1:100" in result.out


@pytest.mark.parametrize("scale", ["0", "1:0", "0:1", "-5", "1:1.000", "1,250", "1:2:3", "big", ""])
def test_a_bad_or_ambiguous_scale_is_refused(drawing, room, wayout, scale):
    result = wayout("import", saved(drawing), "--scale", scale, "-o", "map.tmx")
    assert result.status == 2 and f'--scale "{scale}"' in result.err


def test_whatever_is_dropped_moved_or_guessed_is_told(drawing, room, imported):
    drawing.layers.add("Old").freeze()
    drawing.blocks.new("kiosk").add_circle((0, 0), 1, {"layer": "Walls"})
    room.add_blockref("kiosk", (5, 5), {"layer": "Old"})
    XClip(room.add_blockref("kiosk", (10, 5))).set_block_clipping_path([(0, 0), (2, 2)])
    room.add_line((1, 1), (9, 1), {"invisible": 1})
    room.add_polyface().append_face([(1, 1, 0), (2, 1, 0), (2, 2, 0)])
    room.add_line((20, 5), (25, 5)), room.add_line((25.004, 5), (25, 9)), room.add_line((3, 15), (3.01, 15))
    drawing.paperspace().add_line((0, 0), (9, 9))
    told = imported(saved(drawing)).out
    for words in (
        "on a frozen layer: 1 CIRCLE, 1 LINE.",
        "warning: The blocks kiosk are clipped",
        "Left out: 1 POLYLINE mesh",
        "paper space: 1 LINE",
        "moved to meet another: 1, by up to 4 mm",
        "under 2 cm long: 1",
        "though not filled: 1. The largest has 3.1",
        "top left corner is at x -3, y 23 m",
    ):
        assert words in told
