"""The floors of a draft while it is being made."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString, MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry

from game.importing.items import Floors, Item
from game.importing.plan import Place, Storey
from game.importing.remarks import Remarks
from game.level.geometry import CRACK, polygons

Vector = NDArray[np.float64]


@dataclass
class Layout:
    name: str
    elevation: float
    ground: MultiPolygon = field(default_factory=MultiPolygon)
    solids: list[tuple[BaseGeometry, str]] = field(default_factory=list)  # with their names
    lines: list[LineString] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)

    def add_ground(self, *areas: BaseGeometry) -> None:
        self.ground = polygons(shapely.union_all([self.ground, *areas]))

    def free_near(self, shape: BaseGeometry, reach: float) -> MultiPolygon:
        """The ground that is not solid."""
        window = shape.envelope.buffer(reach, quad_segs=1, cap_style="square", join_style="mitre")
        return polygons(
            self.ground.intersection(window).difference(shapely.union_all(self.solids_in(window)))
        )

    def is_free(self, x_y: Vector) -> bool:
        return self.ground.intersects(spot := Point(x_y)) and not self.solids_in(spot)

    def solids_in(self, window: BaseGeometry) -> list[BaseGeometry]:
        return _meeting([solid for solid, _ in self.solids], window)

    def walls_in(self, window: BaseGeometry) -> list[BaseGeometry]:
        return [*self.solids_in(window), *_meeting(self.lines, window)]

    def clear(self, area: Polygon, along: Vector | None = None) -> None:
        """Takes the walls out of an area. With `along`, lines that run across that direction stay."""
        cut = set(map(id, self.walls_in(area)))
        self.solids = [(s.difference(area) if id(s) in cut else s, name) for s, name in self.solids]
        kept = []
        for line in self.lines:
            if id(line) not in cut:
                kept.append(line)
                continue
            sides = [
                side if along is not None and abs(direction(side) @ along) < 0.7 else side.difference(area)
                for side in segments(line)
            ]
            kept += lines_of(shapely.line_merge(shapely.MultiLineString(lines_of(*sides))))
        self.lines = kept

    def storey(self) -> Storey:
        parts = [(part, name) for solid, name in self.solids for part in polygons(solid).geoms]
        return Storey(
            self.name,
            self.elevation,
            list(self.ground.geoms),
            [part for part, name in parts if not name],
            [line for line in self.lines if line.envelope.length > 4 * CRACK],
            [*(Place("wall", part, name) for part, name in parts if name), *self.places],
        )


class Site:
    def __init__(self, items: Sequence[Item], floors: Floors, remarks: Remarks) -> None:
        self.items, self.floors, self.remarks = list(items), floors, remarks
        heights = {
            name: floors.elevation(name) if name else 0.0 for name in {f for i in items for f in i.floors}
        }
        self.layouts = {n: Layout(n, heights[n]) for n in sorted(heights, key=lambda n: (heights[n], n))}

    def on(self, floor: str, *kinds: str) -> list[Item]:
        return [item for item in self.items if item.kind in kinds and floor in item.floors]

    def floors_in_use(self) -> list[Layout]:
        return [layout for layout in self.layouts.values() if not layout.ground.is_empty]

    def upwards(self, names: Sequence[str]) -> list[str]:
        return [name for name in self.layouts if name in names]


def _meeting(shapes: Sequence[BaseGeometry], window: BaseGeometry) -> list[BaseGeometry]:
    shapely.prepare(window)
    return [
        shapes[index]
        for index in np.flatnonzero(shapely.intersects(window, np.array(shapes, object))).tolist()
    ]


def lines_of(*shapes: BaseGeometry) -> list[LineString]:
    parts = shapely.get_parts(shapely.get_parts(np.array(shapes, object)))
    return [LineString(part.coords) for part in parts if isinstance(part, LineString) and part.length > 0]


def segments(line: LineString) -> list[LineString]:
    points = shapely.get_coordinates(line)
    return lines_of(*np.asarray(shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))))


def xy(point: BaseGeometry) -> Vector:
    return np.asarray(shapely.get_coordinates(point)[0], float)


def direction(line: LineString) -> Vector:
    """From its start to its end, of unit length."""
    start, end = shapely.get_coordinates(line)[[0, -1]]
    return np.asarray((end - start) / max(float(np.hypot(*(end - start))), 1e-12))


def left_of(way: Vector) -> Vector:
    return np.array([-way[1], way[0]])


def strip(middle: Vector, way: Vector, near: float, far: float, width: float) -> Polygon:
    """Between two distances from a point, in a direction."""
    side = left_of(way) * width / 2
    return Polygon(
        [
            middle + way * near - side,
            middle + way * far - side,
            middle + way * far + side,
            middle + way * near + side,
        ]
    )


def axis_of(shape: BaseGeometry) -> tuple[LineString, float]:
    """The long middle line of the smallest rectangle round it, and that rectangle's width."""
    middle = xy(shape.centroid)  # GEOS loses the rectangle far from the origin, as on a map grid
    corners = (
        shapely.get_coordinates(shapely.oriented_envelope(shapely.transform(shape, lambda p: p - middle)))
        + middle
    )
    if len(corners) < 5:
        return LineString(corners[[0, -1]]), 0.0
    if np.hypot(*(corners[1] - corners[0])) > np.hypot(*(corners[2] - corners[1])):
        corners = corners[1:]
    return LineString([corners[:2].mean(axis=0), corners[2:4].mean(axis=0)]), float(
        np.hypot(*(corners[1] - corners[0]))
    )
