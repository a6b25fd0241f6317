"""Sets out the gates along a gateline, and stands their cabinets on the floor."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from game.level import geometry
from game.level.classes import COMPASS
from game.level.features import Feature, describe, ends_of, of_record
from game.level.model import CABINET, GATE_DEPTH, Edge, Floor, GatelineEdge, Lane
from game.level.report import Flaw, Report
from game.support.plurals import counted

_GATE, _WIDE_GATE = 0.6, 0.9  # m clear; the second takes a wheelchair
_FENCE = 0.2  # m thick
_REACHES_WALL = 0.3  # m by which the line may stop short of a wall
_ROOM_BEFORE = 0.6  # m that must be free at both ends of a gate
_LEAST_COSINE = 0.3  # between the inner side and the point of the compass that names it


def build_gatelines(
    features: dict[Feature, int], names: dict[Feature, str], floors: Sequence[Floor], report: Report
) -> tuple[tuple[GatelineEdge, ...], list[Floor]]:
    gatelines, floors = [], list(floors)
    for feature in of_record(features, GatelineEdge):
        label, index = describe("gateline", names[feature], feature.where), features[feature]
        with report.checking(label):
            if feature.values is not None:
                gateline = _read(feature, names[feature], label, index, floors[index])
                gatelines.append(gateline)
                walkable = geometry.walkable_part(floors[index].walkable, gateline.cabinets)
                floors[index] = replace(floors[index], walkable=walkable)
    return tuple(gatelines), floors


def _read(feature: Feature, name: str, label: str, index: int, floor: Floor) -> GatelineEdge:
    values = dict(feature.values or {})
    start, end = ends_of(feature)
    normal = _inner_side(start, end, values.pop("inside", None))
    edge = Edge(name=name, label=label, floor=index, start=start, end=end, normal=normal)
    lanes = _lanes(
        edge, values.pop("gates", None), values.pop("inward", None), values.get("direction", "both")
    )

    def passage(lane: Lane, beyond: float) -> shapely.Polygon:
        reach = GATE_DEPTH / 2 + beyond
        return edge.strip(lane.along - lane.width / 2, lane.along + lane.width / 2, -reach, reach)

    for number, lane in enumerate(lanes, start=1):
        if passage(lane, _ROOM_BEFORE).difference(floor.walkable).area > 0.02:
            x, y = edge.at(lane.along, 0)
            raise Flaw(
                f"its gate {number}, at x {x:.1f}, y {y:.1f} m, runs into a wall or off the floor. Draw "
                f"the line from wall to wall, with {GATE_DEPTH / 2 + _ROOM_BEFORE:g} m free on both sides."
            )
    first, last = lanes[0].along - lanes[0].width / 2, lanes[-1].along + lanes[-1].width / 2
    block = edge.strip(first - CABINET, last + CABINET, -GATE_DEPTH / 2, GATE_DEPTH / 2)
    fence = edge.strip(-_REACHES_WALL, edge.length + _REACHES_WALL, -_FENCE / 2, _FENCE / 2)
    solid = block.union(fence).difference(shapely.union_all([passage(lane, 0.1) for lane in lanes]))
    cabinets = geometry.snapped(solid)
    return GatelineEdge(**vars(edge), lanes=lanes, cabinets=cabinets, **values)


def _inner_side(
    start: tuple[float, float], end: tuple[float, float], inside: str | None
) -> tuple[float, float]:
    length = math.dist(start, end)
    x, y = (start[1] - end[1]) / length, (end[0] - start[0]) / length
    cosines = {word: x * east + y * south for word, (east, south) in COMPASS.items()}
    sides = " or ".join(f'"{word}"' for word, cosine in cosines.items() if abs(cosine) >= _LEAST_COSINE)
    if inside is None:
        raise Flaw(f'it has no "inside". Add the side that the platforms are on: {sides} (north is up).')
    if abs(cosines[inside]) < _LEAST_COSINE:
        raise Flaw(f'"inside" is "{inside}", but the line itself runs that way. Make it {sides}.')
    return (x, y) if cosines[inside] > 0 else (-x, -y)


def _lanes(edge: Edge, gates: int | None, inward: int | None, direction: str) -> tuple[Lane, ...]:
    """Each direction has a wide gate, at an outer end. Those who go in keep to their right."""

    def widths(count: int) -> list[float]:
        wide = (0, count - 1) if direction == "both" else (0,)
        return [_WIDE_GATE if gate in wide else _GATE for gate in range(count)]

    def span(count: int) -> float:
        return sum(widths(count)) + (count + 1) * CABINET

    most = int(edge.length / (_GATE + CABINET))
    while most and span(most) > edge.length + geometry.CRACK:
        most -= 1
    count = gates or max(most, 1)
    if count > most:
        raise Flaw(
            f"it is {edge.length:.1f} m long, which has room for {counted(most, 'gate')}; {count} would take "
            f"{span(count):.2f} m. Draw it longer{', or ask for fewer gates' * bool(most)}."
        )
    if inward is not None and (direction != "both" or not 0 < inward < count):
        raise Flaw(
            f'"inward" is {inward} of {counted(count, "gate")}. It is for a line whose "direction" is '
            '"both", and must leave a gate for each way. Change it, or remove it.'
        )
    entering = {"in": count, "out": 0}.get(direction, inward or count // 2)
    ways = [0] if count == 1 and direction == "both" else [1] * entering + [-1] * (count - entering)
    if edge.way[0] * -edge.normal[1] + edge.way[1] * edge.normal[0] > 0:  # the end is on their right
        ways.reverse()
    lanes, along = [], (edge.length - span(count)) / 2
    for width, way in zip(widths(count), ways, strict=True):
        lanes.append(Lane(round(along + CABINET + width / 2, 6), width, way))
        along += CABINET + width
    return tuple(lanes)
