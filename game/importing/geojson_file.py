"""Opens a GeoJSON file, and lists its features with their tags, however its writer nested them."""

import json
import math
import re
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from game.level.report import printable, quoted
from game.support.errors import InputError
from game.support.text import name_key, read_text

UNKNOWN_CRS = -1
_FURTHEST = 1e15  # in any unit; the areas of larger shapes could overflow
_DEEPEST = 8  # collections within collections
_LAYER_KEYS = "class", "layer", "layer_name", "type", "kind", "category", "feature_type"
_HSTORE = re.compile(r'"([^"]*)"=>"((?:[^"\\]|\\.)*)"')  # as GDAL keeps OpenStreetMap's other tags
_SIMPLE = "Point", "LineString", "Polygon"


@dataclass(frozen=True)
class Feature:
    label: str  # for messages
    parts: list[BaseGeometry]  # points, lines and polygons, in the file's coordinates
    tags: dict[str, str]  # with keys in lower case
    collection: str

    @cached_property
    def own_layers(self) -> list[str]:
        """OpenStreetMap's `layer` is a number, and no name."""
        values = (self.tags.get(key, "") for key in _LAYER_KEYS)
        return [value for value in values if value and not re.fullmatch(r"[-+\d.;]+", value)]

    @property
    def content(self) -> Hashable:
        """The same for a copy of it. Its collection counts, as that may give its class or its floor."""
        return tuple(part.wkb for part in self.parts), frozenset(self.tags.items()), self.collection

    @property
    def layers(self) -> list[str]:
        """All that --class and --floor may call it by."""
        return [*self.own_layers, self.collection, *(f"{key}:{value}" for key, value in self.tags.items())]


class GeoJsonFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.left_out: Counter[str] = Counter()
        documents = _documents(path)
        head = documents[0] if isinstance(documents[0], dict) else {}
        self.srid = _srid(head.get("crs"))
        self.credit = printable(head["copyright"])[:300] if isinstance(head.get("copyright"), str) else ""
        name = printable(head["name"]).strip() if isinstance(head.get("name"), str) else ""
        entries = [entry for document in documents for entry in self._entries(document, name or path.stem, 0)]
        found = (self._feature(number, *entry) for number, entry in enumerate(entries, start=1))
        self.features = [feature for feature in found if feature.parts]

    def _entries(self, document: object, collection: str, depth: int) -> Iterator[tuple[dict[str, Any], str]]:
        if isinstance(document, dict) and "features" in document and "spatialReference" not in document:
            document = document["features"]
        if isinstance(document, list) and depth < _DEEPEST:
            for member in document:
                yield from self._entries(member, collection, depth + 1)
        elif isinstance(document, dict) and "geometry" in document:
            yield document, collection
        elif (
            isinstance(document, dict)
            and "type" in document
            and document.keys() & {"coordinates", "geometries"}
        ):
            yield {"geometry": document}, collection
        elif depth:
            self.left_out["entries that are no feature"] += 1
        else:
            raise InputError(f"{self.path}: {_what_instead(document)}")

    def _feature(self, number: int, entry: dict[str, Any], collection: str) -> Feature:
        tags = _tags(entry.get("properties"))
        called = tags.get("name") or _text(entry.get("id"))
        label = f"feature {number:,}" + (f" ({quoted(called)})" if called else "")
        try:
            parts = list(_parts(entry.get("geometry"), 0))
        except (TypeError, ValueError, LookupError, OverflowError):
            raise InputError(
                f"{self.path}: {label}: its geometry is not a point, a line or a polygon made of numbers "
                "of a likely size. Mend it, or export the plan again."
            ) from None
        if not parts:
            self.left_out["features with no shape"] += 1
        return Feature(label, parts, tags, collection)


def _documents(path: Path) -> list[object]:
    """One; or one for each feature, in a sequence as osmium and GDAL write."""
    text, decoder = read_text(path).replace("\x1e", " "), json.JSONDecoder()
    documents, at, ink = [], 0, re.compile(r"\S")
    try:
        while start := ink.search(text, at):
            document, at = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}: line {error.lineno}, column {error.colno}: it is not JSON ({error.msg}). Export it "
            "again as GeoJSON."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{path}: it is nested too deep, or has an endless number. Export it again."
        ) from None
    if not documents:
        raise InputError(f"{path}: the file is empty. Export it again as GeoJSON.")
    return documents


def _what_instead(document: object) -> str:
    keys = document if isinstance(document, dict) else {}
    if "elements" in keys:
        return "it is OpenStreetMap's own JSON, not GeoJSON. In Overpass Turbo, choose Export and GeoJSON."
    if "tilewidth" in keys:
        return "it is a Tiled map already, and needs no importing."
    if "arcs" in keys or "spatialReference" in keys:
        return f"it is {'TopoJSON' if 'arcs' in keys else 'Esri JSON'}, not GeoJSON. Export it as GeoJSON."
    return 'it is not GeoJSON, as it has no "FeatureCollection" with a list of "features". Export it again.'


def _srid(crs: object) -> int | None:
    if not crs:
        return None
    stated = crs.get("properties") if isinstance(crs, dict) else crs
    name = _text(
        stated.get("name") or stated.get("code") or stated.get("href") if isinstance(stated, dict) else stated
    )
    if re.search("CRS:?84", name, re.IGNORECASE):
        return 4326
    if found := re.search(
        r"(?:^|(?:EPSG|ESRI)[:/](?:[\d.]*[:/])?)([1-9]\d{3,5})(?![\d.])", name, re.IGNORECASE
    ):
        return int(found[1])
    return UNKNOWN_CRS


def _parts(geometry: Any, depth: int) -> Iterator[BaseGeometry]:  # noqa: ANN401
    if not geometry:
        return
    kind = str(geometry["type"])
    if kind == "GeometryCollection" and depth < _DEEPEST:
        for member in geometry["geometries"]:
            yield from _parts(member, depth + 1)
        return
    simple = _SIMPLE.index(kind.removeprefix("Multi"))
    for coordinates in filter(
        None, geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]
    ):
        if simple == 0:
            yield Point(_position(coordinates))
        elif simple == 1:
            if len(set(line := [_position(point) for point in coordinates])) > 1:
                yield LineString(line)
        else:
            shell, *holes = ([_position(point) for point in ring] for ring in coordinates)
            if len(set(shell)) > 2:
                yield Polygon(shell, [shapely.LinearRing(hole) for hole in holes if len(set(hole)) > 2])


def _position(point: object) -> tuple[float, float]:
    """A height is dropped: floors come from the tags."""
    if not isinstance(point, list):
        raise TypeError
    x, y = float(point[0]), float(point[1])
    if not abs(x) + abs(y) < _FURTHEST:
        raise ValueError
    return x, y


def _tags(properties: object) -> dict[str, str]:
    if not isinstance(properties, dict):
        return {}
    flat = dict(properties)
    for key in "other_tags", "all_tags", "tags":
        if isinstance(nested := flat.pop(key, None), str):
            try:
                nested = json.loads(nested)
            except (ValueError, RecursionError):
                nested = dict(_HSTORE.findall(nested))
        if isinstance(nested, dict):
            flat |= nested
    # Older plans give the level by a relation that the feature is a member of.
    relations = flat.get("relations") or flat.get("@relations")
    if isinstance(relations, list) and not _text(flat.get("level")):
        owners = [
            r["reltags"] for r in relations if isinstance(r, dict) and isinstance(r.get("reltags"), dict)
        ]
        flat["level"] = [owner.get("level") for owner in owners if owner.get("type") == "level"]
    return {name_key(printable(key)): text for key, value in flat.items() if (text := _text(value))}


def _text(value: object) -> str:
    if isinstance(value, list):
        return ";".join(filter(None, (_text(one) for one in value if not isinstance(one, list))))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.12g}" if math.isfinite(value) else ""
    return printable(str(value)).strip()[:300] if isinstance(value, str | int) else ""
