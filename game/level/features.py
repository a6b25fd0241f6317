"""Finds the things in a layer that have a class, with their shapes in metres and their properties."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString, MultiPolygon, Point, Polygon

from game.level import shapes
from game.level.classes import CLASSES, WALL_THICKNESS, PlaceClass, find_class, read_values
from game.level.geometry import polygons
from game.level.inheritance import Inheritance
from game.level.patches import patches
from game.level.properties import Properties, near_miss
from game.level.report import Flaw, Report, position, printable, quoted
from game.level.shapes import Matrix
from game.level.tiled.drawing import Figure, Header, Layer, Tile
from game.support.plurals import counted
from game.support.text import name_key

Meaning = tuple[int, PlaceClass, dict[str, Any] | None]  # a label for cells, their class and their values

WALL = CLASSES["wall"]
_SHAPE_ADVICE = {
    "area": "a rectangle, ellipse, polygon or patch of tiles",
    "polyline": "a polyline",
    "line": "a polyline of two points",
    "path": "of more where it turns",
}


@dataclass(frozen=True, eq=False)
class Feature:
    kind: PlaceClass
    geometry: MultiPolygon | LineString | Point
    values: dict[str, Any] | None  # None if a property is wrong; the shape is still worth checking
    where: str  # 'object 12, at x 3.0, y 4.5 m'
    name: str = ""
    id: int = 0  # Tiled's, for an object

    @property
    def label(self) -> str:
        return describe(self.kind.name, self.name, self.where)


def describe(class_name: str, name: str, where: str) -> str:
    return f"{class_name} {quoted(name)} ({where})" if name else f"{class_name} ({where})"


def of_record(features: Iterable[Feature], record: type) -> list[Feature]:
    """Those that become one kind of record, by object id."""
    return sorted((feature for feature in features if feature.kind.record is record), key=lambda f: f.id)


def points_of(feature: Feature) -> list[tuple[float, float]]:
    return [(round(x, 6), round(y, 6)) for x, y in shapely.get_coordinates(feature.geometry).tolist()]


def ends_of(feature: Feature) -> tuple[tuple[float, float], tuple[float, float]]:
    start, end = points_of(feature)
    return start, end


def find_features(
    layer: Layer, header: Header, report: Report, inheritance: Inheritance | None = None
) -> list[Feature]:
    finder = _Finder(layer, header, report, inheritance or Inheritance())
    for figure in layer.figures:
        finder.add_figure(figure)
    finder.add_tiles()
    found = finder.found
    if found and not all(owner.visible for owner in layer.lineage):
        report.note(f"The {layer.label} is hidden in Tiled, but what is on it still counts.")
    if not found and (layer.figures or layer.tiles) and (meant := near_miss(name_key(layer.name), CLASSES)):
        report.note(f'The {layer.label} is only decoration. If it is meant as "{meant}", give it that class.')
    return found


class _Finder:
    def __init__(self, layer: Layer, header: Header, report: Report, inheritance: Inheritance) -> None:
        self._layer, self._header, self._report = layer, header, report
        self._inheritance = inheritance
        self._frame = shapes.layer_frame(layer, header)
        self._inherited = [(owner.label, owner.properties) for owner in layer.lineage]
        classes = [find_class(layer_class(owner), owner.label, report) for owner in layer.lineage]
        self._own_class = classes[0]
        self._layer_class = next(filter(None, classes), None)
        self.found: list[Feature] = []

    def add_figure(self, figure: Figure) -> None:
        tile = figure.tile
        if not (figure.class_name or tile or self._layer_class):
            return
        points = shapes.outline(figure, self._frame)
        name = printable(figure.name).strip()
        where = f"object {figure.id}, {position(*(points.min(axis=0) + points.max(axis=0)) / 2)}"
        kind = find_class(figure.class_name, describe("object", name, where), self._report)
        if tile and not kind:
            kind = find_class(tile.class_name, tile.label, self._report)
        kind = self._if_in_earnest(kind, figure.properties, describe("ramp", name, where))
        if figure.shape != "text":  # a caption on a layer of walls is still a caption
            kind = kind or self._if_in_earnest(
                self._layer_class, figure.properties, describe("ramp", name, where)
            )
        before = len(self.found)
        if tile and (solid := self._solid_part(tile, kind, shapes.figure_box(figure, self._frame))):
            self._add_solid(solid, where)
            kind = None if kind is WALL else kind
        if kind:
            label = describe(kind.name, name, where)
            with self._report.checking(label, loses=kind.name):
                _check_shape(kind, figure.shape, len(points))
                values = self._values(kind, figure.properties, label, figure.shape)
                geometry = self._geometry(kind, figure, points, values)
                self.found.append(Feature(kind, geometry, values, where, name, figure.id))
        if len(self.found) > before and not figure.visible:
            self._report.note(f"The {self.found[-1].label} is hidden in Tiled, but still counts.")

    def add_tiles(self) -> None:
        layer, header = self._layer, self._header
        if layer.cells is None or not layer.tiles:
            return
        meanings: dict[object, Meaning] = {}  # by class and values
        labels = np.full(len(layer.tiles) + 1, -1, np.int32)  # the last is for empty cells
        for index, tile in enumerate(layer.tiles):
            own = find_class(tile.class_name, tile.label, self._report)
            kind = self._if_in_earnest(own, tile.properties, tile.label)
            kind = kind or self._if_in_earnest(self._layer_class, tile.properties, tile.label)
            solid = self._solid_part(tile, kind, shapes.scaled(*header.scale) @ shapes.cell_box(tile, header))
            cell = shapely.box(0, 0, header.metres_per_tile, header.metres_per_tile)
            if solid and not (kind is WALL and solid.symmetric_difference(cell).area < 1e-9):
                self._stamp(solid, np.argwhere(layer.cells == index)[:, ::-1])
                kind = None if kind is WALL else kind
            if kind is None:
                continue
            label = f"{kind.name} ({tile.label}, in {layer.label})"
            with self._report.checking(label, loses=kind.name):
                _check_shape(kind, "tile", 4)
                values = self._values(kind, tile.properties, label, "tile")
                key = kind.name, None if values is None else tuple(sorted(values.items()))
                labels[index] = meanings.setdefault(key, (len(meanings), kind, values))[0]
            if not shapes.fills_its_cell(tile, header):
                self._report.note(
                    f"The {tile.label} is not drawn just on its cell, but only the cell counts."
                )
        if meanings:
            self._add_patches(list(patches(labels[layer.cells], self._report)), list(meanings.values()))

    def _add_patches(self, found: list[tuple[int, Polygon]], meanings: list[Meaning]) -> None:
        to_metres = self._frame @ shapes.scaled(self._header.tile_width, self._header.tile_height)
        features = []
        for label, patch in sorted(found, key=lambda pair: (pair[1].bounds[1], pair[1].bounds[0])):
            _, kind, values = meanings[label]
            area = shapely.transform(patch, lambda points: shapes.apply(to_metres, points))
            where = f"tiles in {self._layer.label}, {position(*area.point_on_surface().coords[0])}"
            with self._report.checking(describe(kind.name, "", where), loses=kind.name):
                shapes.check_reach(np.array(area.bounds))
                features.append(Feature(kind, MultiPolygon([area]), values, where))
        # Tiles have no names, so a layer that is one place lends its own.
        if len(features) == 1 and features[0].kind is self._own_class:
            features = [replace(features[0], name=printable(self._layer.name).strip())]
        self.found += features

    def _if_in_earnest(self, kind: PlaceClass | None, own: Properties, label: str) -> PlaceClass | None:
        """Maps from before there were ramps may use that class for decoration, and must still load."""
        given = [own, *(properties for _, properties in self._inherited)]
        if kind is not CLASSES["ramp"] or any(key in one for one in given for key in ("to", "rise")):
            return kind
        self._report.note(
            f'The {label} has no "to" or "rise", so it is only decoration. To make it a ramp, draw it '
            "as a polyline, and give it one of those."
        )
        return None

    def _values(self, kind: PlaceClass, own: Properties, label: str, shape: str) -> dict[str, Any] | None:
        values = read_values(kind, own, self._inherited, label, self._report)
        if values and (kind is not WALL or shape == "polyline"):  # no other wall has a use for a thickness
            self._inheritance.record(label, values, own, self._layer)
        return values

    def _geometry(
        self, kind: PlaceClass, figure: Figure, points: shapes.Points, values: dict[str, Any] | None
    ) -> MultiPolygon | LineString | Point:
        self._report.spend("corners", len(points))
        shapes.check_reach(points)
        if "spot" in kind.shapes:
            return Point((points.min(axis=0) + points.max(axis=0)) / 2)
        if figure.shape != "polyline":
            return shapes.area_within(points)
        line = shapes.line_through(points)
        if "line" in kind.shapes:
            return line
        return shapes.thickened(line, (values or {}).get("thickness", WALL_THICKNESS))

    def _solid_part(self, tile: Tile, kind: PlaceClass | None, box: Matrix) -> MultiPolygon | None:
        """The tile's collision shapes that are walls: by their own class, or else by the tile's `kind`."""
        parts = []
        for collider in tile.colliders:
            label = f"collision shape {collider.id} of {tile.label}"
            own = find_class(collider.class_name, label, self._report)
            with self._report.checking(label):
                if own and own is not WALL:
                    raise Flaw(
                        f'a collision shape can only be a wall. Give "{own.name}" to the tile instead.'
                    )
                if (own or kind) is WALL and collider.shape not in ("point", "text"):
                    points = shapes.outline(collider, shapes.tile_frame(tile, box))
                    inherited = tile.properties if kind is WALL else {}
                    values = self._values(WALL, inherited | collider.properties, label, collider.shape)
                    parts.append(self._geometry(WALL, collider, points, values))
        return polygons(shapely.union_all(parts)) if parts else None

    def _stamp(self, solid: MultiPolygon, cells: NDArray[np.intp]) -> None:
        """A copy of `solid` in each cell, given as column and row."""
        points = shapely.get_coordinates(solid)
        self._report.spend("corners", len(points) * len(cells))
        size = self._header.tile_width, self._header.tile_height
        origins = shapes.apply(self._frame, cells.astype(float) * size)
        copies = shapely.set_coordinates(
            np.full(len(cells), solid), (origins[:, None] + points).reshape(-1, 2)
        )
        self._add_solid(
            polygons(shapely.union_all(copies)), f"tiles in {self._layer.label}, {position(*origins[0])}"
        )

    def _add_solid(self, solid: MultiPolygon, where: str) -> None:
        with self._report.checking(describe("wall", "", where)):
            shapes.check_reach(np.array(solid.bounds))
            self.found.append(Feature(WALL, solid, {}, where))


def layer_class(layer: Layer) -> str:
    """Layers have no class before Tiled 1.9, so a property named "class" serves too."""
    return layer.class_name or (layer.properties["class"].text if "class" in layer.properties else "")


def _check_shape(kind: PlaceClass, shape: str, points: int) -> None:
    if "spot" in kind.shapes:
        return
    if shape == "polyline":
        fits = "polyline" in kind.shapes or ("line" if points == 2 else "path") in kind.shapes
        shape = f"polyline of {counted(points, 'point')}"
    else:
        fits = "area" in kind.shapes and shape not in ("point", "text")
    if not fits:
        advice = ", or ".join(_SHAPE_ADVICE[allowed] for allowed in kind.shapes)
        raise Flaw(f"the class {kind.name} cannot have this shape ({shape}). Draw it as {advice}.")
