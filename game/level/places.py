"""Turns features into the Level's records: named, cut to what can be walked on, and linked up."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from shapely import LineString, MultiPolygon, Point

from game.level import geometry
from game.level.classes import CLASSES
from game.level.features import Feature, describe
from game.level.flights import build_flights
from game.level.gatelines import build_gatelines
from game.level.lifts import build_lifts
from game.level.limits import MAX_PEOPLE
from game.level.model import Flight, Floor, GatelineEdge, Level, LiftArea, Place, PlatformEdge
from game.level.names import assign_names
from game.level.platforms import build_platforms
from game.level.report import Flaw, Report, quoted
from game.support.errors import suggest
from game.support.text import name_key

_BUILT_APART = Flight, GatelineEdge, LiftArea, PlatformEdge


def build_places(floor_of: dict[Feature, int], floors: Sequence[Floor], report: Report) -> dict[str, Any]:
    """The Level's fields for places ("exits", "doors" and so on), and its floors with the flights cut in."""
    # By object id, so that rearranging layers changes neither names nor results.
    features = sorted(
        (feature for feature in floor_of if feature.kind.record), key=lambda feature: feature.id
    )
    report.spend("places", len(features))
    names = assign_names(features, report)
    lifts, floors = build_lifts(floor_of, names, floors, report)
    gatelines, floors = build_gatelines(floor_of, names, floors, report)
    flights, floors, decks = build_flights(floor_of, names, floors, report)
    platforms = build_platforms(floor_of, names, floors, report)
    places: dict[str, list[Place]] = {
        kind.listed_in: [] for kind in CLASSES.values() if kind.record not in (None, *_BUILT_APART)
    }
    people = 0
    for feature in (feature for feature in features if feature.kind.record not in _BUILT_APART):
        kind, floor = feature.kind, floor_of[feature]
        label = describe(kind.name, names[feature], feature.where)
        values = dict(feature.values or {})
        for key in kind.points_to.keys() & values.keys():
            with report.checking(label):
                values[key] = _follow(key, values[key], kind.points_to[key], names, report)
        with report.checking(label):
            shape = _shape_fields(feature, floors[floor], report)
            if shape is None or feature.values is None or kind.record is None:
                continue
            if "density" in values:
                values["count"] = round(round(values.pop("density") * shape["area"].area, 4))
            if values.get("count") == 0:
                report.note(f"The {label} holds nobody.")
            people += values.get("count", 0)
            record = kind.record(name=names[feature], label=label, floor=floor, **shape, **values)
            places[kind.listed_in].append(record)
    if people > MAX_PEOPLE:
        report.problem(
            "the map",
            f"its crowds hold {people:,} people, over the limit of {MAX_PEOPLE:,}. Make them smaller.",
        )
    if not any(feature.kind.listed_in == "exits" for feature in features) and not (
        report.may_have_lost("exit") or report.may_have_lost("entrance")
    ):
        report.problem(
            "the map", 'it has no exit. Draw an area where people leave, and give it the class "exit".'
        )
    others = {name: tuple(records) for name, records in places.items()}
    own = {field.name: others.pop(field.name) for field in fields(Level) if field.name in others}
    return own | {
        "other_places": others,
        "floors": tuple(floors),
        "flights": flights,
        "flight_decks": decks,
        "lifts": lifts,
        "gatelines": gatelines,
        "platforms": platforms,
    }


def _shape_fields(feature: Feature, floor: Floor, report: Report) -> dict[str, Any] | None:
    shape = feature.geometry
    if "spot" in feature.kind.shapes and not isinstance(shape, Point):  # a patch of tiles
        shape = shape.envelope.centroid
    if isinstance(shape, Point):
        if spot := geometry.nearest_on_floor(shape, floor.walkable):
            return {"x": round(spot.x, 6), "y": round(spot.y, 6)}
    elif feature.kind.in_walls:
        if shape.dwithin(floor.walkable, geometry.MOUNTING_REACH):
            return {"area": shape}
    elif isinstance(shape, LineString):
        if (
            max(shape.intersection(area).length for area in (floor.walkable, floor.flight_area))
            > geometry.STRAIGHT
        ):
            start, end = ((round(x, 6), round(y, 6)) for x, y in shape.coords)
            return {"start": start, "end": end}
    else:
        area: MultiPolygon = geometry.clipped(shape, floor.walkable)
        if not area.is_empty and feature.kind.seals:
            area = geometry.clipped(geometry.reaching_walls(shape, floor.walkable), floor.walkable)
        if not area.is_empty:
            return {"area": area}
    if shape.difference(floor.walls).buffer(-geometry.STRAIGHT).is_empty and floor.walls.intersects(shape):
        raise Flaw("it lies wholly in a wall. Move it, or leave a gap in the wall for it.")
    if report.may_have_lost("walkable"):
        return None
    raise Flaw(
        "no part of it can be walked on. Move it so that it overlaps the walkable area, inside the map."
    )


def _follow(
    key: str, reference: str | int, class_name: str, names: dict[Feature, str], report: Report
) -> int:
    """The index, among the places of its class, of the one that a property names."""
    choices = [feature for feature in names if feature.kind.listed_in == CLASSES[class_name].listed_in]
    if isinstance(reference, int):
        found = [feature for feature in choices if feature.id == reference]
        wrong = f'"{key}" points at object {reference}, which is no {class_name}. Pick another object.'
    else:
        wanted = name_key(reference)
        found = [
            feature for feature in choices if wanted in (name_key(feature.name), name_key(names[feature]))
        ]
        wrong = f'"{key}" is {quoted(reference)}, but no {class_name} has that name.'
    if len(found) > 1:
        raise Flaw(f'"{key}" could mean {found[0].label} or {found[1].label}. Give each a name of its own.')
    if found:
        return choices.index(found[0])
    if report.may_have_lost(class_name):
        return 0  # the map is refused already
    if isinstance(reference, str):
        wrong += " " + suggest(reference[:80], [names[feature] for feature in choices[:200]])
    raise Flaw(wrong)
