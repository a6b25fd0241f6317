"""Turns the chosen layers of a DXF drawing into lines and filled areas, in metres."""

import copy
import functools
import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from ezdxf.entities.boundary_paths import AbstractEdge, ArcEdge, EdgePath
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.math import arc_angle_span_deg
from ezdxf.path import Path as Curve
from ezdxf.path import from_hatch, make_path
from shapely import LineString, MultiPolygon, Polygon

from game.importing.dxf_file import DxfFile, Placed, reading
from game.importing.linework import interpret
from game.importing.plan import Plan
from game.importing.units import METRES, settle_units
from game.level.geometry import polygons
from game.level.limits import TOTALS
from game.level.report import quoted
from game.level.shapes import Points
from game.support.errors import InputError, suggest
from game.support.tables import aligned
from game.support.text import name_key

_CHORD_ERROR = 0.002  # m
_ARC_PIECES = 16  # Bézier curves to a circle; the usual four stray by 3 cm at a radius of 100 m
_STROKED = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
_FILLED = {"HATCH", "MPOLYGON", "SOLID", "TRACE"}


def list_layers(path: Path) -> list[str]:
    file = DxfFile(path)
    # Names stay whole, as they are to be typed after --layers.
    return aligned(
        [(name, _tally(types) + " (hidden)" * file.is_hidden(name)) for name, types in file.layers().items()]
    )


def read_dxf(path: Path, units: str | None, layers: Sequence[str], *, hollow: bool) -> Plan:
    file = DxfFile(path)
    chosen = _choose(file, layers)
    with reading(path):
        drawn = [(placed, curves) for placed in chosen if (curves := _curves(placed))]
        corners = np.array([(p.x, p.y) for _, curves in drawn for c in curves for p in c.approximate(4)])
    notes = _notes(file, chosen, [placed for placed, _ in drawn])
    if not drawn:
        raise InputError(
            f"{path}: there are no lines or hatches on {'those' if layers else 'the visible'} layers of its "
            f"model space. {' '.join([*notes, 'See --list-layers.'])}"
        )
    if not (np.abs(corners) < 1e15).all():
        raise InputError(f"{path}: a coordinate is not a number, or is far too large. Export the plan again.")
    width, height = np.ptp(corners, axis=0).tolist()
    unit = settle_units(path, width, height, units, file.units)

    lines: list[LineString] = []
    fills: list[MultiPolygon] = []
    count = 0
    for placed, curves in drawn:
        with reading(path):
            runs = [run * METRES[unit] for run in _flatten(placed, curves, _CHORD_ERROR / METRES[unit])]
        if (count := count + sum(map(len, runs))) > TOTALS["corners"]:
            raise InputError(f"{path}: it has over {TOTALS['corners']:,} corners. Choose fewer --layers.")
        if placed.entity.dxftype() in _FILLED:
            fills.append(_filled(runs))
        elif (pen := _pen_width(placed) * METRES[unit]) > 2 * _CHORD_ERROR:
            strokes = shapely.MultiLineString([LineString(run) for run in runs])
            fills.append(polygons(strokes.buffer(pen / 2, cap_style="flat", join_style="mitre")))
        else:
            lines += map(LineString, runs)
    plan = interpret(unit, lines, fills, hollow=hollow)
    if not (plan.ground or plan.solids or plan.lines):
        raise InputError(f"{path}: nothing on those layers has a length or an area. See --list-layers.")
    left, low, right, high = (side / METRES[unit] for side in plan.bounds)
    settle_units(path, right - left, high - low, unit, None)  # splines and wide pens reach beyond `corners`
    plan.notes[:0] = notes
    return plan


def _choose(file: DxfFile, options: Sequence[str]) -> list[Placed]:
    if not options:
        return [placed for placed in file.placed if not placed.hidden]
    names = {name_key(name): name for name in file.layers()}
    wanted = [
        name.strip()
        for option in options
        for name in ([option] if name_key(option) in names else option.split(","))
        if name.strip()
    ]
    if unknown := [name for name in wanted if name_key(name) not in names]:
        raise InputError(
            *(
                f"{file.path}: nothing is on a layer {quoted(name)}. {suggest(name, names.values())}"
                for name in unknown
            )
        )
    layers = {names[name_key(name)] for name in wanted}
    return [p for p in file.placed if p.layer in layers and (not p.hidden or file.is_hidden(p.layer))]


def _notes(file: DxfFile, chosen: list[Placed], drawn: list[Placed]) -> list[str]:
    used = sorted({placed.layer for placed in drawn})
    notes = [f"Layers taken: {', '.join(used)}."] if used else []
    if others := sorted(file.layers().keys() - {placed.layer for placed in chosen}):
        notes.append(f"Layers left out: {', '.join(others)}.")
    if unread := Counter(p.entity.dxftype() for p in chosen) - Counter(p.entity.dxftype() for p in drawn):
        notes.append(
            f"Left out: {_tally(unread)}. If walls are among these, explode them in your CAD program."
        )
    if file.missing_blocks:
        names = ", ".join(sorted(file.missing_blocks))
        notes.append(f"Left out, as they are not in this file: the blocks {names}. Bind external references.")
    return notes


def _tally(types: Counter[str]) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in types.most_common())


def _curves(placed: Placed) -> list[Curve]:
    """In the drawing's coordinates. Empty for what is not linework."""
    entity = placed.entity
    is_mesh = isinstance(entity, Polyline) and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if is_mesh or entity.dxftype() not in _STROKED | _FILLED:
        return []
    if isinstance(entity, DXFPolygon):
        whole = list(from_hatch(_with_short_arcs(entity)))
    else:
        whole = [make_path(entity, segments=_ARC_PIECES)]
    return [part.transform(placed.matrix) for curve in whole for part in curve.sub_paths() if len(part)]


def _with_short_arcs(hatch: DXFPolygon) -> DXFPolygon:
    """ezdxf has no setting for how closely it follows the arcs of a hatch."""
    hatch = hatch.copy()
    hatch.paths.polyline_to_edge_paths(just_with_bulge=True)
    for boundary in hatch.paths:
        if isinstance(boundary, EdgePath):
            boundary.edges = [piece for edge in boundary.edges for piece in _pieces(edge)]
    return hatch


def _pieces(edge: AbstractEdge) -> list[AbstractEdge]:
    if not isinstance(edge, ArcEdge):
        return [edge]
    span = arc_angle_span_deg(edge.start_angle, edge.end_angle)
    angles = np.linspace(0, span, 2 + int(span * _ARC_PIECES / 360)) + edge.start_angle
    pieces: list[AbstractEdge] = []
    for start, end in itertools.pairwise(angles.tolist()):
        piece = copy.copy(edge)
        piece.start_angle, piece.end_angle = start, end
        pieces.append(piece)
    return pieces if edge.ccw else pieces[::-1]


def _flatten(placed: Placed, curves: list[Curve], error: float) -> list[Points]:
    if isinstance(placed.entity, Spline):  # Bézier curves only come near a rational one
        points = placed.entity.flattening(error / max(*_stretch(placed), 1e-9))
        runs = [list(placed.matrix.transform_vertices(points))]
    else:
        runs = [list(curve.flattening(error, segments=1)) for curve in curves]
    return [np.array([(point.x, point.y) for point in run]) for run in runs if len(run) > 1]


def _stretch(placed: Placed) -> tuple[float, float]:
    return placed.matrix.ux.magnitude, placed.matrix.uy.magnitude


def _pen_width(placed: Placed) -> float:
    """Of a polyline drawn at one width, as walls often are. One that tapers is taken as a line."""
    entity, widths = placed.entity, {0.0}
    if isinstance(entity, LWPolyline):
        sides = [(start, end) for start, end in entity.get_points("se")][: None if entity.closed else -1]
        widths = {entity.dxf.const_width} if entity.dxf.const_width else {w for side in sides for w in side}
    elif isinstance(entity, Polyline):
        widths = {
            vertex.dxf.get(key, entity.dxf.get(f"default_{key}", 0.0))
            for vertex in entity.vertices[: None if entity.is_closed else -1]
            for key in ("start_width", "end_width")
        }
    width = float(widths.pop()) * min(_stretch(placed)) if len(widths) == 1 else 0.0
    return width if width < 1e15 else 0.0


def _filled(rings: list[Points]) -> MultiPolygon:
    """What lies inside an odd number of rings."""
    areas = [polygons(shapely.make_valid(Polygon(ring))) for ring in rings if len(ring) > 3]
    return functools.reduce(lambda a, b: polygons(a.symmetric_difference(b)), areas, MultiPolygon())
