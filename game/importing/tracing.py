"""What one DXF entity draws, seen from above, in the drawing's coordinates."""

from dataclasses import dataclass, field

import numpy as np
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.path import Path as Curve
from ezdxf.path import make_path
from shapely import MultiPolygon

from game.importing import hatches
from game.importing.dxf_file import Placed
from game.importing.polylines import Course, is_mesh
from game.level.shapes import Points

_STROKED = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
_FILLED = {"HATCH", "MPOLYGON", "SOLID", "TRACE"}


@dataclass(frozen=True)
class Marks:
    lines: list[Points] = field(default_factory=list)
    fill: MultiPolygon = field(default_factory=MultiPolygon)
    stroke: MultiPolygon = field(default_factory=MultiPolygon)  # of a pen that has a width


class Tracing:
    """Has `corners` at once; the marks wait for the unit, which says how closely to follow a curve."""

    def __init__(self, placed: Placed) -> None:
        self.placed = placed
        entity = self._entity = _closed(placed.entity) if isinstance(placed.entity, Spline) else placed.entity
        self._course: Course | None = None
        self._curves: list[Curve] = []
        if isinstance(entity, LWPolyline | Polyline):
            self._course = Course(entity, placed.matrix)
            self.corners = self._course.corners()
            return
        if isinstance(entity, DXFPolygon):
            whole = hatches.boundaries(entity)
        else:
            whole = [make_path(entity, segments=hatches.ARC_PIECES)]
        self._curves = [part.transform(placed.matrix) for c in whole for part in c.sub_paths() if len(part)]
        self.corners = np.array([p.xyz for curve in self._curves for p in curve.approximate(4)]).reshape(
            -1, 3
        )

    def marks(self, error: float) -> Marks:
        entity, matrix = self._entity, self.placed.matrix
        if self._course:
            lines, stroke = self._course.trace(error)
            return Marks(lines, stroke=stroke)
        if isinstance(entity, Spline):  # Bézier curves only come near a rational one
            points = entity.flattening(error / max(matrix.ux.magnitude, matrix.uy.magnitude, 1e-9))
            paths = [list(matrix.transform_vertices(points))]
        else:
            paths = [list(curve.flattening(error, segments=1)) for curve in self._curves]
        runs = [np.array([(point.x, point.y) for point in path]) for path in paths if len(path) > 1]
        if entity.dxftype() not in _FILLED:
            return Marks(runs)
        fill = hatches.filled(entity, runs, error)
        # One that stands upright, as a wall's face may, is a line from above.
        return Marks(fill=fill) if fill.area > error**2 else Marks(runs)


def is_linework(placed: Placed) -> bool:
    return placed.entity.dxftype() in _STROKED | _FILLED and not is_mesh(placed.entity)


def _closed(spline: Spline) -> Spline:
    """ezdxf leaves a closed spline open if the file gives only the points that it passes through."""
    if spline.closed and len(spline.fit_points) and not len(spline.control_points):
        points = [tuple(point) for point in spline.fit_points]
        if points[0] != points[-1]:
            spline = spline.copy()
            spline.fit_points = [*points, points[0]]
    return spline
