"""Reads walkable areas as well-known text, from a text file or a JuPedSim trajectory file."""

import contextlib
import math
import re
import sqlite3
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from game.importing.plan import Plan
from game.importing.units import METRES, settle_units
from game.level.geometry import polygons
from game.level.report import quoted
from game.support.errors import InputError
from game.support.text import read_text

_DEEPEST = 32  # brackets; the parser recurses
_SRID = re.compile(r"SRID\s*=\s*(\d+)\s*;", re.IGNORECASE)
_DEGREES = "4326"  # the SRID of longitude and latitude
_EXAMPLE = "POLYGON ((0 0, 10 0, 10 5.5, 0 5.5, 0 0))"


def read_wkt(path: Path, units: str | None) -> Plan:
    return _plan(path, read_text(path), units)


def read_trajectory_file(path: Path, units: str | None) -> Plan:
    try:
        address = f"{path.resolve().as_uri()}?mode=ro"
        with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
            tables = {
                name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type='table'")
            }
            own, areas = [], []
            if "metadata" in tables:
                own = database.execute("SELECT value FROM metadata WHERE key='floor_wkt'").fetchall()
            if "geometry" in tables:
                areas = database.execute("SELECT wkt FROM geometry ORDER BY rowid LIMIT 2").fetchall()
    except (sqlite3.Error, UnicodeDecodeError) as error:  # the second when its own message is damaged
        raise InputError(f"{path}: cannot read it ({error}). Name a JuPedSim trajectory file.") from None
    if not (own or areas):
        raise InputError(f"{path}: it holds no walkable area. Name a JuPedSim trajectory file.")
    plan = _plan(path, str((own or areas)[0][0]), units)
    plan.y_up = not own  # Wayout's own trajectories are in a map's coordinates already
    if len(areas) > 1:
        plan.notes.append("The walkable area changes during that run. The map is of the first.")
    return plan


def _plan(path: Path, text: str, units: str | None) -> Plan:
    parts = [part for geometry in _geometries(path, text) for part in _simple_parts(geometry)]
    areas = [part for part in parts if isinstance(part, Polygon)]
    lines = [part for part in parts if isinstance(part, LineString)]
    if not areas:
        raise InputError(f"{path}: it holds no polygon. Give the walkable area, as in {_EXAMPLE}.")
    corners = shapely.get_coordinates([*areas, *lines])
    if not (np.abs(corners) < 1e15).all():
        raise InputError(f"{path}: a coordinate is not a number, or is far too large. Export the plan again.")
    width, height = np.ptp(corners, axis=0).tolist()
    unit = settle_units(path, width, height, units, "m")

    whole = shapely.union_all([_enclosed(path, area) for area in areas])
    walkable = polygons(shapely.transform(whole, lambda points: points * METRES[unit]))
    ground = polygons(shapely.union_all([Polygon(part.exterior) for part in walkable.geoms]))
    plan = Plan(unit, list(ground.geoms), list(polygons(ground.difference(walkable)).geoms))
    if not plan.ground:
        raise InputError(f"{path}: its holes leave nothing to walk on. Put the outer ring first.")
    plan.lines = [LineString(shapely.get_coordinates(line) * METRES[unit]) for line in lines]
    if points := len(parts) - len(areas) - len(lines):
        plan.notes.append(f"Left out: {points} POINT.")
    return plan


def _geometries(path: Path, text: str) -> Iterator[BaseGeometry]:
    if _DEGREES in _SRID.findall(text):
        raise InputError(f"{path}: it is in longitude and latitude. Project it to metres first.")
    text = re.sub(r"(?m)^[ \t]*#.*", "", _SRID.sub("", text))
    for start, stop in _statements(path, text):
        # A cell copied from a spreadsheet or a database comes in quotes.
        statement = " ".join(text[start:stop].split()).strip("\"',; ")
        try:
            if statement:
                with np.errstate(all="ignore"):
                    yield shapely.force_2d(shapely.from_wkt(statement))
        except (ShapelyError, NotImplementedError, ValueError) as error:
            line = text.count("\n", 0, stop - len(text[start:stop].lstrip())) + 1
            raise InputError(
                f"{path}: line {line}: cannot read {quoted(statement)} as WKT ({str(error).strip()[:160]}). "
                f"Write closed rings of straight sides, with decimal points, as in {_EXAMPLE}."
            ) from None


def _statements(path: Path, text: str) -> Iterator[tuple[int, int]]:
    """Where each geometry starts and stops: a file may hold several, one after another."""
    start = depth = 0
    for bracket in re.finditer(r"[()]|\bEMPTY\b", text, re.IGNORECASE):
        depth += {"(": 1, ")": -1}.get(bracket[0], 0)
        if depth > _DEEPEST:
            raise InputError(
                f"{path}: its brackets are nested over {_DEEPEST} deep. Flatten its collections."
            )
        if depth == 0:
            yield start, bracket.end()
            start = bracket.end()
    yield start, len(text)


def _simple_parts(geometry: BaseGeometry) -> Iterator[BaseGeometry]:
    if isinstance(geometry, BaseMultipartGeometry):
        for part in geometry.geoms:
            yield from _simple_parts(part)
    elif not geometry.is_empty:
        yield geometry


def _enclosed(path: Path, polygon: Polygon) -> BaseGeometry:
    """Holes may overlap each other or the edge, as obstacles do. A ring that crosses itself has no inside."""
    if polygon.is_valid:
        return polygon
    filled = []
    for ring in polygon.exterior, *polygon.interiors:
        filled.append(polygons(shapely.make_valid(Polygon(ring))))
        if not math.isclose(filled[-1].area, Polygon(ring).area, rel_tol=1e-6):
            where = shapely.is_valid_reason(Polygon(ring)).partition("[")[2].rstrip("]")
            raise InputError(f"{path}: a ring crosses itself at ({where}). Put its corners in order.")
    return filled[0].difference(shapely.union_all(filled[1:]))
