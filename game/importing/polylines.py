"""The course of a DXF polyline, and the area that its pen covers."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.lldxf import const
from ezdxf.math import BSpline, Matrix44, Vec3, bulge_to_arc, closed_uniform_bspline
from shapely import MultiPolygon, Polygon

from game.level.geometry import polygons
from game.level.limits import TOTALS
from game.level.shapes import Points

_SAME = 1e-8  # of the drawing's unit: a vertex this near the last repeats it, and gives no direction
_STRAIGHT_BULGE = 1e-6  # its arc strays by half a millionth of the chord
_MITRE_LIMIT = 5  # half widths that a corner may jut out; a sharper one is cut off
_SPLINE_SIDES = 32  # to each side of a spline's frame: within 2 mm of a curve 20 m across


class Vertex(NamedTuple):
    """The widths and the bulge are those of the side that starts here."""

    point: Vec3
    start_width: float
    end_width: float
    bulge: float


@dataclass(frozen=True)
class _Side:
    """A side in short straight steps, with the pen's two edges."""

    middle: Points
    left: Points
    right: Points


class Course:
    def __init__(self, entity: LWPolyline | Polyline, to_drawing: Matrix44) -> None:
        if isinstance(entity, LWPolyline):
            vertices, closed = _light_vertices(entity), entity.closed
        else:
            vertices, closed = _heavy_vertices(entity), entity.is_closed
        pairs = itertools.pairwise([*vertices, *vertices[:closed]])
        self._sides = [(start, end.point) for start, end in pairs if start.point.distance(end.point) > _SAME]
        self._closed = bool(self._sides) and self._sides[0][0].point.distance(self._sides[-1][1]) <= _SAME
        if not (isinstance(entity, Polyline) and entity.is_3d_polyline):
            ocs = entity.ocs()
            to_drawing = Matrix44.ucs(Vec3(ocs.ux), Vec3(ocs.uy), Vec3(ocs.uz)) @ to_drawing
        self._matrix = np.array(list(to_drawing.rows()))

    def corners(self) -> Points:
        """Enough points, with their heights, to measure it and its pen by."""
        points = [np.empty((0, 3))]
        for start, end in self._sides:
            if start.start_width or start.end_width:
                side = _side(start, end, math.inf)
                points += side.left, side.right
            else:
                points.append(_steps(start, end, math.inf))
        return self._placed(np.vstack(points))

    def trace(self, error: float) -> tuple[list[Points], MultiPolygon]:
        """Seen from above: the runs that have no width to speak of, and what the others cover."""
        most, least = np.linalg.svd(self._matrix[:2, :2], compute_uv=False).tolist()
        fine = error / max(most, 1e-9)
        lines: list[Points] = []
        bands: list[list[_Side]] = []

        def is_wide(side: tuple[Vertex, Vec3]) -> bool:
            return bool(max(side[0].start_width, side[0].end_width) * least > 2 * error)

        for wide, run in itertools.groupby(self._sides, is_wide):
            if wide:
                bands.append([_side(*side, fine) for side in run])
            else:
                steps = [_steps(*side, fine) for side in run]
                lines.append(np.vstack([steps[0][:1], *(points[1:] for points in steps)]))
        pieces = [np.vstack([side.left, side.right[::-1]]) for band in bands for side in band]
        pieces += [_joint(*pair) for band in bands for pair in itertools.pairwise(band)]
        if self._closed and is_wide(self._sides[0]) and is_wide(self._sides[-1]):
            pieces.append(_joint(bands[-1][-1], bands[0][0]))
        areas = [polygons(shapely.make_valid(Polygon(self._placed(piece)[:, :2]))) for piece in pieces]
        # Rounding parts the pieces by a hair, which a hundredth of the error closes.
        grown = shapely.buffer(np.array(areas, object), error / 100, join_style="mitre")
        return [self._placed(line)[:, :2] for line in lines], polygons(shapely.union_all(grown))

    def _placed(self, points: Points) -> Points:
        return np.asarray(points @ self._matrix[:3, :3] + self._matrix[3, :3])


def is_mesh(entity: object) -> bool:
    return isinstance(entity, Polyline) and (entity.is_polygon_mesh or entity.is_poly_face_mesh)


def _light_vertices(entity: LWPolyline) -> list[Vertex]:
    width, height = abs(entity.dxf.const_width), entity.dxf.elevation
    return [
        Vertex(Vec3(x, y, height), width or abs(start), width or abs(end), bulge)
        for x, y, start, end, bulge in entity.get_points("xyseb")
    ]


def _heavy_vertices(entity: Polyline) -> list[Vertex]:
    drawn: list[Vertex] = []
    frame: list[Vertex] = []  # steers a spline, and is not drawn
    for vertex in entity.vertices:
        point = Vec3(vertex.dxf.location)
        if entity.is_3d_polyline:
            read = Vertex(point, 0.0, 0.0, 0.0)
        else:
            read = Vertex(
                point.replace(z=Vec3(entity.dxf.elevation).z or entity.vertices[0].dxf.location.z),
                abs(vertex.dxf.get("start_width", entity.dxf.default_start_width)),
                abs(vertex.dxf.get("end_width", entity.dxf.default_end_width)),
                vertex.dxf.bulge,
            )
        (frame if vertex.dxf.flags & const.VTX_SPLINE_FRAME_CONTROL_POINT else drawn).append(read)
    return drawn or _fitted(entity, frame)


def _fitted(entity: Polyline, frame: list[Vertex]) -> list[Vertex]:
    """The curve of a spline whose file holds the frame alone."""
    if len(frame) < 3:
        return frame
    order = min(3 if entity.dxf.smooth_type == const.POLYMESH_QUADRATIC_BSPLINE else 4, len(frame))
    controls = [vertex.point for vertex in frame]
    spline = (closed_uniform_bspline if entity.is_closed else BSpline)(controls, order)
    knots, count = spline.knots(), _SPLINE_SIDES * len(frame)
    points = spline.points(
        np.linspace(knots[order - 1], knots[-order], count + 1)[: count + (not entity.is_closed)]
    )
    widths = np.linspace(frame[0].start_width, frame[-1].end_width, count + 1).tolist()
    return [
        Vertex(point, widths[index], widths[min(index + 1, count)], 0.0) for index, point in enumerate(points)
    ]


def _steps(start: Vertex, end: Vec3, error: float) -> Points:
    if abs(start.bulge) < _STRAIGHT_BULGE or start.point.vec2.isclose(end.vec2, rel_tol=0):
        return np.array([start.point.xyz, end.xyz])
    centre, _, _, radius = bulge_to_arc(start.point, end, start.bulge)
    sweep = 4 * math.atan(start.bulge)
    outer = radius + max(start.start_width, start.end_width) / 2
    step = min(math.sqrt(8 * error / outer), math.pi / 8)  # radians; the chord then strays by `error`
    count = min(math.ceil(abs(sweep) / step), TOTALS["corners"])
    angles = (start.point.vec2 - centre).angle + np.linspace(0, sweep, count + 1)
    points = np.column_stack(
        [centre.x + radius * np.cos(angles), centre.y + radius * np.sin(angles), np.full(count + 1, end.z)]
    )
    points[[0, -1]] = start.point.xyz, end.xyz
    return points


def _side(start: Vertex, end: Vec3, error: float) -> _Side:
    middle = _steps(start, end, error)
    half_widths = np.linspace(start.start_width, start.end_width, len(middle)) / 2
    half_sweep = 2 * math.atan(start.bulge)
    headings = (end - start.point).angle + np.linspace(-half_sweep, half_sweep, len(middle))
    leftward = np.column_stack([-np.sin(headings), np.cos(headings), np.zeros(len(middle))])
    # An arc's inner edge stops at its centre, however wide the pen.
    radius = (end - start.point).magnitude / 2 / abs(math.sin(half_sweep)) if start.bulge else math.inf
    inner = np.minimum(half_widths, radius)
    left, right = (inner, half_widths) if start.bulge > 0 else (half_widths, inner)
    return _Side(middle, middle + leftward * left[:, None], middle - leftward * right[:, None])


def _joint(before: _Side, after: _Side) -> Points:
    """The wedge that two sides leave open on the outside of their corner."""
    corner = after.middle[0]
    turns_left = np.cross(corner - before.middle[-2], after.middle[1] - corner)[2] > 0
    first, second = (before.right, after.right) if turns_left else (before.left, after.left)
    onward, backward = first[-1] - first[-2], second[0] - second[1]
    wedge = [corner, first[-1], second[0], corner]
    if crossing := np.cross(onward, backward)[2]:
        gap = second[0] - first[-1]
        along, back = np.cross(gap, backward)[2] / crossing, np.cross(gap, onward)[2] / crossing
        tip = first[-1] + along * onward
        half_width = max(np.linalg.norm(first[-1] - corner), np.linalg.norm(second[0] - corner))
        if min(along, back) >= 0 and np.linalg.norm(tip - corner) <= _MITRE_LIMIT * half_width:
            wedge.insert(2, tip)
    return np.array(wedge)
