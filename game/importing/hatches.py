"""The boundaries of a DXF hatch or MPOLYGON, and the area that they fill."""

import copy
import functools
import itertools

import numpy as np
import shapely
from ezdxf.entities.boundary_paths import AbstractEdge, ArcEdge, EdgePath
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.mpolygon import MPolygon
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.lldxf import const
from ezdxf.math import Matrix44, Vec3, arc_angle_span_deg
from ezdxf.path import Path as Curve
from ezdxf.path import from_hatch
from shapely import MultiPolygon, Polygon

from game.level.geometry import polygons
from game.level.shapes import Points

ARC_PIECES = 16  # Bézier curves to a circle; the usual four stray by 3 cm at a radius of 100 m


def boundaries(hatch: DXFPolygon) -> list[Curve]:
    """In the coordinates of its block."""
    hatch = hatch.copy()
    # The gap that a hatch leaves round a label is no part of the building.
    hatch.paths.paths = [b for b in hatch.paths if not b.path_type_flags & const.BOUNDARY_PATH_TEXTBOX]
    hatch.paths.polyline_to_edge_paths(just_with_bulge=True)
    for boundary in hatch.paths:
        if isinstance(boundary, EdgePath):
            boundary.edges = [piece for edge in boundary.edges for piece in _short_arcs(edge)]
    offset = Vec3(hatch.dxf.offset_vector).replace(z=0) if isinstance(hatch, MPolygon) else Vec3()
    shift = Matrix44.translate(*hatch.ocs().to_wcs(offset))
    return [curve.transform(shift) for curve in from_hatch(hatch)]


def filled(entity: object, rings: list[Points], error: float) -> MultiPolygon:
    """Nesting is measured, as programs do not agree on the flags that should give it."""
    areas = [polygons(shapely.make_valid(Polygon(ring))) for ring in rings if len(ring) > 2]
    style = entity.dxf.hatch_style if isinstance(entity, Hatch) else const.HATCH_STYLE_NESTED
    if style == const.HATCH_STYLE_IGNORE:
        return polygons(shapely.union_all(areas))
    if style == const.HATCH_STYLE_OUTERMOST and len(areas) > 2:
        outer, inner = shapely.STRtree(areas).query(shapely.buffer(areas, 2 * error), "covers")
        depths = np.bincount(inner[outer != inner], minlength=len(areas))
        areas = list(itertools.compress(areas, depths < 2))
    return functools.reduce(lambda a, b: polygons(a.symmetric_difference(b)), areas, MultiPolygon())


def _short_arcs(edge: AbstractEdge) -> list[AbstractEdge]:
    """ezdxf has no setting for how closely it follows the arcs of a hatch."""
    if not isinstance(edge, ArcEdge):
        return [edge]
    span = arc_angle_span_deg(edge.start_angle, edge.end_angle)
    angles = np.linspace(0, span, 2 + int(span * ARC_PIECES / 360)) + edge.start_angle
    pieces: list[AbstractEdge] = []
    for start, end in itertools.pairwise(angles.tolist()):
        piece = copy.copy(edge)
        piece.start_angle, piece.end_angle = start, end
        pieces.append(piece)
    return pieces if edge.ccw else pieces[::-1]
