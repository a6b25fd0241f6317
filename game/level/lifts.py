"""Puts a lift's car on each floor that it serves."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from game.level import geometry
from game.level.features import Feature, describe, of_record
from game.level.model import Floor, Landing, LiftArea
from game.level.report import Flaw, Report, quoted
from game.support.errors import suggest
from game.support.text import name_key

_NARROWEST = 1.0  # m; EN 81-70's smallest car for a wheelchair is 1.0 by 1.3 m
_FLOOR_PER_RIDER = 0.35  # m²: people fill a car to about 60 % of its rating; assumed
_STEP_OUT = 0.9  # m
_DOORWAY = 0.5  # m at least


def build_lifts(
    features: dict[Feature, int], names: dict[Feature, str], floors: Sequence[Floor], report: Report
) -> tuple[tuple[LiftArea, ...], list[Floor]]:
    lifts, floors = [], list(floors)
    for feature in of_record(features, LiftArea):
        label, values = describe("lift", names[feature], feature.where), dict(feature.values or {})
        with report.checking(label):
            if feature.values is None:
                continue
            served = _floors_served(values.pop("to", None), features[feature], floors)
            car = geometry.snapped(
                feature.geometry.difference(shapely.union_all([floors[index].walls for index in served]))
            )
            if len(car.geoms) != 1 or car.buffer(geometry.CRACK - _NARROWEST / 2).is_empty:
                raise Flaw(
                    f"its car must be {_NARROWEST:g} m wide each way, and clear of walls on every floor it "
                    "serves. Draw it larger, or move the walls."
                )
            for index in served:
                ground = geometry.joined([floors[index].walkable, car])
                floors[index] = replace(
                    floors[index], walkable=geometry.walkable_part(ground, floors[index].walls)
                )
            landings = tuple(Landing(index, _outside(car, floors[index])) for index in served)
            values.setdefault("capacity", max(int(car.area / _FLOOR_PER_RIDER), 1))
            lifts.append(
                LiftArea(
                    name=names[feature],
                    label=label,
                    floor=features[feature],
                    area=car,
                    landings=landings,
                    **values,
                )
            )
    return tuple(lifts), floors


def _floors_served(to: str | None, own: int, floors: Sequence[Floor]) -> list[int]:
    if len(floors) == 1:
        raise Flaw(
            'it leads nowhere: the map has one floor. Make each floor a group layer with an "elevation".'
        )
    if to is None:
        return list(range(len(floors)))
    others = {name_key(floor.name): index for index, floor in enumerate(floors) if index != own}
    wanted = [to] if name_key(to) in others else [word for word in re.split("[,;]", to) if word.strip()]
    for word in wanted or [to]:
        if name_key(word) not in others:
            choices = [floors[index].name for index in others.values()]
            raise Flaw(
                f'"to" has {quoted(word.strip())}, but no other floor has that name. '
                f"{suggest(word[:80], choices)}"
            )
    return sorted({own, *(others[name_key(word)] for word in wanted)})


def _outside(car: shapely.MultiPolygon, floor: Floor) -> tuple[float, float]:
    """The nearest spot a step from the car that a body reaches in a straight line from its middle."""
    middle, rim = car.centroid, car.buffer(_STEP_OUT).exterior
    spots = shapely.line_interpolate_point(rim, np.arange(0, rim.length, 0.05))
    room = floor.walkable.intersection(car.buffer(_STEP_OUT + _DOORWAY)).buffer(-_DOORWAY / 2)
    spots = spots[shapely.covers(room, shapely.shortest_line(middle, spots))]
    if not len(spots):
        raise Flaw(
            f"on {quoted(floor.name)} it opens onto a wall or onto nothing. Give it a landing there, or name "
            'the floors it serves in "to".'
        )
    x, y = spots[shapely.distance(middle, spots).argmin()].coords[0]
    return round(x, 6), round(y, 6)
