"""Gives the gap that an object stands in another width, by cutting its walls back or building them out.

A door is only an area between walls, so its width is theirs to give, whether they are objects, tiles or
the edge of the walkable area.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from game.level import shapes
from game.level.build import build_level
from game.level.classes import WALL_THICKNESS
from game.level.floors import find_storeys, floor_of
from game.level.geometry import polygons
from game.level.model import Flight, Level
from game.level.report import Report
from game.level.tiled.drawing import Drawing, Figure, Header, Layer
from game.studies.design.drawn import Drawn, features_of, traced
from game.studies.design.gaps import FIT, SKIN, Gap, Span, find_gap, span
from game.support.errors import InputError

_TOLERANCE = 0.005  # m
_BESIDE = 0.5  # m from a gap within which what spans it belongs to it
_BY_HAND = 'Move the walls themselves in a [[factor.level]], or draw each layout and vary "map".'
_BLANK = Figure(
    id=0, name="", class_name="", properties={}, shape="polygon", x=0, y=0, width=0, height=0,
    rotation=0, visible=True, opacity=1,
)  # fmt: skip


def set_opening(drawing: Drawing, level: Level, drawn: Drawn, width: float) -> tuple[Drawing, Level]:
    """`level` is the one built from `drawing`. The new gap is measured before it is returned."""
    header, storeys = drawing.header, find_storeys(drawing, Report(level.path))
    floor = floor_of(drawn.layer, storeys) or 0
    walkable = level.floors[floor].walkable
    gap = find_gap(drawn.feature.geometry, walkable)
    if gap is None:
        raise InputError(
            f"{drawn.label} does not span a gap between two walls, so it has no width. {_BY_HAND}"
        )
    if abs(gap.width - width) < 1e-6:
        return drawing, level
    cannot = f"{drawn.label} is {gap.width:.2f} m wide and cannot be made {width:g} m"
    widens = width > gap.width
    if widens and not any(gap.depths):
        gap = replace(gap, depths=gap.linings)  # a door is no wider than its passage, so all of that grows
        if not any(gap.depths) or not all(_is_clear(gap, depth, walkable) for depth in gap.depths if depth):
            raise InputError(f"{cannot}: it stands in no wall, and in no plain, straight passage. {_BY_HAND}")
    posts, strips = _strips(gap, width)
    if widens and not all(_is_plain_wall(gap, *strip, walkable) for strip in strips):
        raise InputError(f"{cannot}: that would break into another space or wall. {_BY_HAND}")
    # Each reaches a little into what is already so, or rounding could leave a hairline between them.
    overlaps = [(old - np.sign(new - old) * SKIN / 2, new) for (old, new), _ in strips]
    change = shapely.union_all([gap.box(across, s[1]) for across, s in zip(overlaps, strips, strict=True)])

    layers, added, has_ground = [], [] if widens else _pieces(change, "wall", header), False
    for layer in drawing.layers:
        if floor_of(layer, storeys) == floor:
            has_ground |= any(feature.kind.name == "walkable" for feature in features_of(layer, header))
            figures = (_stretched(figure, layer, drawn, gap, posts) for figure in layer.figures)
            layer = replace(layer, figures=tuple(figures)) if layer.figures else layer
            if widens:
                layer, remains = _cut(layer, header, change)
                added += _pieces(remains, "wall", header)
        layers.append(layer)
    if widens and has_ground:
        added += _pieces(change, "walkable", header)
    patch = Layer(
        name=drawn.figure.name, kind="objectgroup", group=storeys[floor].group, class_name="", properties={},
        x=0, y=0, visible=True, opacity=1, figures=tuple(added),
    )  # fmt: skip
    drawing = replace(drawing, layers=(*layers, patch))

    level = build_level(drawing, Report(level.path))
    made = span(level.floors[floor].walkable, gap.frame @ shapes.moved(sum(posts) / 2, 0), 0)
    if made is None or abs(made[1] - made[0] - width) > _TOLERANCE:
        raise InputError(f"{cannot}: its wall is not long enough. {_BY_HAND}")
    return drawing, level


def _strips(gap: Gap, width: float) -> tuple[Span, list[tuple[Span, Span]]]:
    """The new posts, and for each that moves, its old and new u and its depth. In a corner only one does."""
    depths = gap.depths
    if not any(depths):
        middle, half = sum(gap.own_depth) / 2, max(gap.own_depth[1] - gap.own_depth[0], WALL_THICKNESS) / 2
        depths = ((middle - half, middle + half),) * 2
    step = (width - gap.width) / sum(depth is not None for depth in depths)
    posts = gap.posts[0] - step * bool(depths[0]), gap.posts[1] + step * bool(depths[1])
    return posts, [((gap.posts[i], posts[i]), depth) for i, depth in enumerate(depths) if depth]


def _is_clear(gap: Gap, depth: Span, walkable: BaseGeometry) -> bool:
    return walkable.covers(gap.box(gap.posts, depth).buffer(-SKIN))


def _is_plain_wall(gap: Gap, across: Span, depth: Span, walkable: BaseGeometry) -> bool:
    """Whether each face is all floor or all solid along the cut, which then joins no other room."""
    behind = across[1] + np.sign(across[1] - across[0]) * SKIN
    if walkable.intersects(gap.box((across[0], behind), depth).buffer(-SKIN / 4)):
        return False
    for face in (depth[0] - SKIN, depth[0] - SKIN / 2), (depth[1] + SKIN / 2, depth[1] + SKIN):
        strip = gap.box(across, face)
        solid = strip.difference(walkable).area / (SKIN / 2)  # m along the face
        if _TOLERANCE < solid < abs(across[1] - across[0]) - _TOLERANCE:
            return False
    return True


def _stretched(figure: Figure, layer: Layer, drawn: Drawn, gap: Gap, posts: Span) -> Figure:
    """A door that kept its size would leak, and a counter would miss people."""
    points = gap.local(shapes.outline(figure, frame := shapes.layer_frame(layer, drawn.header)))
    (left, front), (right, back) = points.min(axis=0), points.max(axis=0)
    depth = [end for ends in (gap.own_depth, *filter(None, gap.depths)) for end in ends]
    spans_it = left <= gap.posts[0] + FIT and right >= gap.posts[1] - FIT
    if not (spans_it and front <= max(depth) + _BESIDE and back >= min(depth) - _BESIDE):
        return figure
    features = features_of(layer, drawn.header, figure)
    if len(features) != 1 or not features[0].kind.record:
        return figure
    kind = features[0].kind
    fits_it = left >= gap.posts[0] - _BESIDE and right <= gap.posts[1] + _BESIDE
    is_passed = kind.target or ("line" in kind.shapes and kind.record is not Flight)
    if not (figure is drawn.figure or kind.seals or kind.name == "counter" or (is_passed and fits_it)):
        return figure
    share = np.clip((points[:, 0] - max(left, gap.posts[0])), 0, None)
    share = np.minimum(share / (min(right, gap.posts[1]) - max(left, gap.posts[0])), 1)
    points[:, 0] += (1 - share) * (posts[0] - gap.posts[0]) + share * (posts[1] - gap.posts[1])
    return traced(figure, shapes.apply(gap.frame, points), frame, kind.name)


def _cut(layer: Layer, header: Header, cut: BaseGeometry) -> tuple[Layer, BaseGeometry]:
    """The layer without the walls that the cut meets, and what is left of those."""
    frame = shapes.layer_frame(layer, header)
    if layer.cells is None:
        walls = [_walls(layer, header, figure) for figure in layer.figures]
        hit = [wall.intersects(cut) for wall in walls]
        if not any(hit):
            return layer, shapely.Polygon()
        kept = tuple(figure for figure, gone in zip(layer.figures, hit, strict=True) if not gone)
        removed = shapely.union_all([wall for wall, gone in zip(walls, hit, strict=True) if gone])
        return replace(layer, figures=kept), removed.difference(cut)

    before = _walls(layer, header)
    if (met := before.intersection(cut)).area < 1e-9:
        return layer, shapely.Polygon()
    to_metres = frame @ shapes.scaled(header.tile_width, header.tile_height)
    corners = shapes.apply(np.linalg.inv(to_metres).astype(float), shapely.get_coordinates(met))
    first, last = np.maximum(corners.min(axis=0), 0).astype(int), np.ceil(corners.max(axis=0)).astype(int)
    cells = layer.cells.copy()
    for row in range(first[1], min(last[1], cells.shape[0])):
        for column in range(first[0], min(last[0], cells.shape[1])):
            cell = shapely.Polygon(shapes.apply(to_metres @ shapes.moved(column, row), shapes.UNIT_SQUARE))
            if cell.intersection(met).area > 1e-9:
                cells[row, column] = -1
    layer = replace(layer, cells=cells)
    return layer, before.difference(_walls(layer, header)).difference(cut)


def _walls(layer: Layer, header: Header, figure: Figure | None = None) -> BaseGeometry:
    features = features_of(layer, header, figure)
    return shapely.union_all([feature.geometry for feature in features if feature.kind.name == "wall"])


def _pieces(area: BaseGeometry, class_name: str, header: Header) -> list[Figure]:
    """Tiled's polygons have no holes, so an area with holes becomes triangles."""
    figures = []
    for part in polygons(area).geoms:
        pieces: Sequence[BaseGeometry] = [part]
        if part.interiors:
            pieces = list(shapely.constrained_delaunay_triangles(part).geoms)
        figures += [
            traced(_BLANK, shapely.get_coordinates(piece)[:-1], shapes.scaled(*header.scale), class_name)
            for piece in pieces
            if piece.area > 1e-7
        ]
    return figures
