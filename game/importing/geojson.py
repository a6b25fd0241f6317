"""Reads GeoJSON into a plan: OpenStreetMap's indoor tagging, or plain layers from a GIS."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from game.importing import osm
from game.importing.drafting import draft
from game.importing.geojson_file import UNKNOWN_CRS, Feature, GeoJsonFile
from game.importing.items import OUTLINE, PATH, ROOM, TRACK, Item
from game.importing.measuring import Given, measure_plan
from game.importing.plan import Plan
from game.importing.remarks import Remarks
from game.importing.rules import ELEVATION, IGNORE, LABEL, Rules, keys_of, kind_named, typed
from game.importing.units import Measure, Stated
from game.level.classes import CLASSES
from game.level.geometry import polygons
from game.level.limits import TOTALS
from game.level.properties import Value as Written
from game.level.report import Flaw, quoted
from game.support.errors import InputError, suggest
from game.support.tables import aligned
from game.support.text import name_key

_FLOOR_KEYS = "level", "floor", "storey", "story", "floor_name", "level_name", "floor_no", "etage", "ordinal"
_SPACES = "walkable", ROOM, "platform", "wall"
_TELLING_TAGS = "indoor", "highway", "railway", "barrier", "amenity", "building"
_LONGITUDE_AND_LATITUDE = 4326
_FEW = 30  # values, of a property that may tell layers apart
_NEAR = 50.0  # m from the rooms and platforms, beyond which streets, tracks and doors are another building's


def list_layers(paths: Sequence[Path]) -> list[str]:
    features = [feature for path in paths for feature in GeoJsonFile(path).features]
    shapes: dict[str, Counter[str]] = {}
    values: dict[str, Counter[str]] = {}
    is_osm = any(osm.is_tagged(feature.tags) for feature in features)
    for feature in features:
        shapes.setdefault(_layer(feature, is_osm), Counter()).update(part.geom_type for part in feature.parts)
        for key, value in feature.tags.items():
            values.setdefault(key, Counter())[value] += 1
    lines = aligned([(layer, _tally(shapes[layer])) for layer in sorted(shapes, key=name_key)])
    shared = {key: own for key, own in values.items() if len(own) <= _FEW and own.total() > len(own)}
    if is_osm:
        shared = {key: own for key, own in shared.items() if key == "level"}
    if shared:
        lines += ["", "These can be named as layers too, in the form PROPERTY:VALUE."]
        lines += aligned([(key, ", ".join(sorted(own))) for key, own in sorted(shared.items())])
    return lines


def read_geojson(paths: Sequence[Path], given: Given, rules: Rules, floor_property: str | None) -> Plan:
    files, path = [GeoJsonFile(path) for path in paths], paths[0]
    every = [(file.path, feature) for file in files for feature in file.features]
    # Exports that were joined hold some features twice, and each would become two flights or two doors.
    features = list({feature.content: (source, feature) for source, feature in every}.values())
    if not features:
        raise InputError(f"{path}: it holds no points, lines or polygons. Export the plan again.")
    if rules:
        rules.check_layers(path, list(dict.fromkeys(name for _, one in features for name in one.layers)))
    reader = _Reader(path, [feature for _, feature in features], rules, floor_property)
    items = [item for source, feature in features for item in reader.items_of(source, feature)]
    core = [item for item in items if item.kind in _SPACES] or [i for i in items if i.kind in (PATH, OUTLINE)]
    if not core:
        raise InputError(
            f"{path}: nothing in it is known to be a floor, a room or a wall. See --list-layers, and say "
            "what the layers are, as in --class Halls=walkable."
        )
    if shapely.get_num_coordinates([item.shape for item in items]).sum() > TOTALS["corners"]:
        raise InputError(f"{path}: it has over {TOTALS['corners']:,} corners. Export just the station.")
    measure = _measure(files, shapely.get_coordinates([item.shape for item in core]), given)
    around = shapely.box(*shapely.total_bounds([item.shape for item in core]).tolist())
    around = around.buffer(_NEAR / measure.metres_each, join_style="mitre")
    near = [item for item in items if not item.inferred or around.intersects(item.shape)]
    moved = [
        replace(item, shape=part, properties=dict(item.properties))
        for item in near
        for part in _in_metres(
            item.shape.intersection(around)
            if item.kind in (TRACK, PATH) and not around.covers(item.shape)
            else item.shape,
            measure,
        )
    ]
    plan = draft(path, measure, moved, rules.floors, reader.remarks)
    left_out = sum(
        (file.left_out for file in files),
        Counter(
            {
                "features far from the rooms and platforms": len(items) - len(near),
                "exact copies of other features": len(every) - len(features),
            }
        ),
    )
    plan.notes += [*reader.notes(), *(f"Left out: {count:,} {what}." for what, count in left_out.items())]
    plan.credit = next((file.credit for file in files if file.credit), osm.CREDIT if reader.is_osm else "")
    return plan


class _Reader:
    def __init__(
        self, path: Path, features: Sequence[Feature], rules: Rules, floor_property: str | None
    ) -> None:
        self._rules, self.remarks = rules, Remarks()
        self.is_osm = any(osm.is_tagged(feature.tags) for feature in features)
        self._taken: dict[str, str] = {}
        self._unknown: Counter[str] = Counter()
        keys = {key for feature in features for key in feature.tags}
        if floor_property is not None and name_key(floor_property) not in keys:
            hint = suggest(floor_property, sorted(keys)[:100])
            raise InputError(f"{path}: no feature has the property {quoted(floor_property)}. {hint}")
        usual = ("level",) if self.is_osm else _FLOOR_KEYS
        self._floor_keys = usual if floor_property is None else (name_key(floor_property),)
        self._is_bare = not (self.is_osm or any(self._named_kind(one) for one in features)) and not any(
            rule.word in ("walkable", ROOM) for rule in rules.classes
        )

    def items_of(self, path: Path, feature: Feature) -> Iterator[Item]:
        rule, floors = self._rules.class_of(feature.layers) if self._rules else None, self._floors(feature)
        layer = _layer(feature, self.is_osm)
        for part in feature.parts:
            if not rule and self.is_osm:
                found = list(osm.items_of(feature.tags, part, floors, self._rules.floors, self.remarks))
                self._unknown[layer] += not found and part.geom_type != "Point"
                yield from found
            elif kind := rule.word if rule else self._guess(feature, part):
                if kind not in (IGNORE, LABEL):
                    own = {key: feature.tags[key] for key in keys_of(kind) if key in feature.tags}
                    try:
                        values = typed(kind, own)
                    except Flaw as flaw:
                        raise InputError(f"{path}: {feature.label}: {flaw}") from None
                    if rule and kind in CLASSES and rule.settings.keys() & set(CLASSES[kind].one_of):
                        values = {
                            key: value for key, value in values.items() if key not in CLASSES[kind].one_of
                        }
                    yield Item.classed(kind, part, floors, values | (rule.settings if rule else {}))
            else:
                self._unknown[layer] += 1

    def notes(self) -> Iterator[str]:
        if self._taken:
            pairs = ", ".join(f"{layer} as {kind}" for layer, kind in list(self._taken.items())[:_FEW])
            self.remarks.assumed.add(f"These layers are taken by their names: {pairs}. --class changes that.")
        if unknown := +self._unknown:
            yield f"Left out, as they have no class: {_tally(unknown, 8)}. --class gives them one."

    def _named_kind(self, feature: Feature) -> tuple[str, str] | None:
        return next(
            (
                (name, kind)
                for name in (*feature.own_layers, feature.collection)
                if (kind := kind_named(name))
            ),
            None,
        )

    def _guess(self, feature: Feature, part: BaseGeometry) -> str | None:
        if named := self._named_kind(feature):
            return self._taken.setdefault(*named)
        if self._is_bare and isinstance(part, Polygon | LineString):
            self.remarks.assumed.add(
                "The file does not say what its shapes are, so polygons are floor and lines are walls. "
                "--class changes that."
            )
            return "walkable" if isinstance(part, Polygon) else "wall"
        return None

    def _floors(self, feature: Feature) -> tuple[str, ...]:
        floors = self._rules.floors
        written = next((feature.tags[key] for key in self._floor_keys if key in feature.tags), "")
        names = (self._rules.floors_of(feature.layers) if self._rules else ()) or floors.listed(written)
        if len(names) == 1 and "elevation" in feature.tags and not self.is_osm:
            with contextlib.suppress(Flaw):
                floors.stated.setdefault(
                    names[0], ELEVATION.read(Written("", "string", feature.tags["elevation"]))
                )
        return names


def _measure(files: Sequence[GeoJsonFile], corners: np.ndarray, given: Given) -> Measure:
    path, srids = files[0].path, {file.srid for file in files}
    if len({srid or _LONGITUDE_AND_LATITUDE for srid in srids}) > 1 and not given.srid:
        raise InputError(f"{path}: the files are in different map projections. Export them all in one.")
    srid = max(srids, key=lambda code: code or 0)
    if srid in (None, UNKNOWN_CRS, _LONGITUDE_AND_LATITUDE) and not given.srid:
        # A GIS writes longitude and latitude as the projection of a plan that has none.
        if given.units:
            srid = None
        elif srid == UNKNOWN_CRS or not (
            (np.abs(corners) <= (360, 90)).all() and np.ptp(corners, axis=0).min() < 1
        ):
            raise InputError(
                f"{path}: its coordinates, such as {corners[0, 0]:.10g}, {corners[0, 1]:.10g}, are not the "
                "longitude and latitude of a building, and it names no projection by a code. Give the code, "
                "as in --srid 25832, or --units m for a plan that is true to scale."
            )
        else:
            srid = _LONGITUDE_AND_LATITUDE
    with_heights = np.column_stack([corners, np.full(len(corners), np.nan)])
    return measure_plan(path, with_heights, given, Stated(srid=None if srid == UNKNOWN_CRS else srid))


def _in_metres(shape: BaseGeometry, measure: Measure) -> list[BaseGeometry]:
    moved = shapely.transform(shape, measure.to_metres) if not shape.is_empty else shape
    if isinstance(moved, Polygon):
        return list(polygons(shapely.make_valid(moved, method="structure")).geoms)
    return [part for part in shapely.get_parts(moved) if not part.is_empty]


def _layer(feature: Feature, is_osm: bool) -> str:
    if is_osm:
        return next(
            (f"{key}:{feature.tags[key]}" for key in _TELLING_TAGS if key in feature.tags), feature.collection
        )
    return next(iter(feature.own_layers), feature.collection)


def _tally(counts: Counter[str], most: int | None = None) -> str:
    listed = ", ".join(f"{count:,} {what}" for what, count in counts.most_common(most))
    return listed + " and more" * (len(counts) > (most or len(counts)))
