"""Writes a plan as a Tiled map that is easy to edit."""

from collections.abc import Iterator
from pathlib import Path

import shapely
from shapely import LineString, Polygon, affinity
from shapely.geometry.base import BaseGeometry

from game.importing.layers import LAYERS
from game.importing.plan import Plan
from game.importing.units import MARGIN
from game.level.geometry import STRAIGHT, polygons
from game.level.limits import TOTALS
from game.level.report import printable
from game.level.sketch import Sketch
from game.records.output import Draft
from game.support.errors import InputError

_SPECK = 1e-6  # m²


def write_map(plan: Plan, source: Path, destination: Path, thickness: float) -> None:
    origin_x, origin_y = plan.origin
    flip = -1 if plan.y_up else 1
    onto_page = [1, 0, 0, flip, -origin_x, -flip * origin_y]
    sketch = Sketch(layers=LAYERS, margin=MARGIN)
    sketch.properties = {
        "source_file": printable(source.name),
        "source_units": plan.measure.unit,
        "source_origin_x": float(origin_x),
        "source_origin_y": float(origin_y),
        "source_y_up": plan.y_up,
    }
    if plan.measure.scale != 1:
        sketch.properties["source_scale"] = plan.measure.scale
    if plan.measure.srid:
        sketch.properties["source_srid"] = plan.measure.srid
    if plan.measure.plane:
        sketch.properties["source_plane"] = plan.measure.plane
    shapes: list[BaseGeometry] = []
    for kind, areas in ("walkable", plan.ground), ("wall", plan.solids):
        for area in areas:
            (moved,) = polygons(affinity.affine_transform(area, onto_page).simplify(STRAIGHT)).geoms
            for piece in _without_holes(moved):
                shapes.append(piece)
                sketch.add(kind, piece)
    for line in plan.lines:
        wall = LineString(affinity.affine_transform(line, onto_page).simplify(STRAIGHT).coords)
        shapes.append(wall)
        sketch.add("wall", wall, thickness=thickness)
    if not shapes:
        raise InputError(f"{source}: nothing in it has a length or an area. Check the file, and --units.")
    for what, count in ("objects", len(shapes)), ("corners", shapely.get_num_coordinates(shapes).sum()):
        if count > TOTALS[what]:
            raise InputError(
                f"{source}: it makes {count:,} {what}, over a map's limit of {TOTALS[what]:,}. Simplify it, "
                "or import fewer layers."
            )
    with Draft(destination) as draft, draft.writing():
        sketch.save(draft.path)
        draft.publish()


def _without_holes(area: Polygon) -> Iterator[Polygon]:
    """Tiled's polygons have no holes, so one that has is cut through them. The reader joins the pieces."""
    holes = [hole for hole in map(Polygon, area.interiors) if hole.area > _SPECK]
    if not holes:
        if area.area > _SPECK:
            yield Polygon(area.exterior)
        return
    middles = sorted((hole.bounds[0] + hole.bounds[2]) / 2 for hole in holes)
    cut = middles[len(middles) // 2]
    left, top, right, bottom = area.bounds
    for side in left - 1, right + 1:
        for piece in polygons(area.intersection(shapely.box(side, top - 1, cut, bottom + 1))).geoms:
            yield from _without_holes(piece)
