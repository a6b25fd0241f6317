"""Puts each item on a floor, and lays the ground and the walls of each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry

from game.importing.drafting import doorways, flights
from game.importing.drafting.layout import Layout, Site, lines_of
from game.importing.items import OUTLINE, PATH, ROOM, STAIRWELL, TRACK, Floors, Item
from game.importing.linework import interpret
from game.importing.remarks import Remarks
from game.importing.units import MARGIN
from game.level.geometry import polygons

_PATH_WIDTH = 2.0  # m; assumed, as are the next two
PLATFORM_WIDTH = 3.0  # m
_COLUMN = 0.5  # m across
_SEAM = 0.1  # m: areas that were traced one by one miss each other by less
_SAME_DOOR = 1.5  # m
_SPACES = "walkable", ROOM, STAIRWELL, "platform", PATH


def on_floors(items: Sequence[Item], floors: Floors, remarks: Remarks) -> list[Item]:
    """Flights, lifts, tracks and outlines that name no floor are left for what they touch to decide."""
    names = list(dict.fromkeys(name for item in items for name in item.floors))
    if not names:
        return [replace(item, floors=("",)) for item in items]
    is_tagged = any(item.inferred for item in items)
    ground = floors.numbered(0) if is_tagged else min(names, key=lambda name: abs(floors.elevation(name)))
    placed = []
    for item in items:
        if item.floors or item.kind in (*flights.KINDS, "lift", TRACK, OUTLINE):
            placed.append(item)
        elif item.kind in doorways.KINDS:
            there = [f for other in items if _is_at(item, other) for f in other.floors or (ground,)]
            floor = min(there, key=lambda name: abs(floors.elevation(name)), default=ground)
            remarks.assumed.add(
                "A door or an entrance with no floor is on the one nearest the ground that reaches it."
            )
            placed.append(replace(item, floors=(floor,)))
        elif item.kind in ("wall", "walkable") and not item.inferred:
            remarks.assumed.add("Walls and floors that are given no floor are on every one.")
            placed.append(replace(item, floors=tuple(names)))
        else:
            remarks.assumed.add(f"What is given no floor is on {ground}.", item.shape, ground, item.name)
            placed.append(replace(item, floors=(ground,)))
    return placed


def _is_at(door: Item, other: Item) -> bool:
    if other.kind not in (*_SPACES, *flights.KINDS):
        return False
    edge = other.shape.boundary if other.kind == ROOM and isinstance(other.shape, Polygon) else other.shape
    return bool(edge.dwithin(door.shape, doorways.AT_THE_WALL))


def lay_out(site: Site) -> None:
    for layout in site.layouts.values():
        rooms = [item for item in site.on(layout.name, ROOM, STAIRWELL) if _area(item)]
        _add_walls(site, layout)
        areas = _open_areas(site, layout, rooms)
        layout.add_ground(*areas, *map(_area, rooms))
        _add_paths(site, layout, rooms)
        _add_rooms(site, layout, rooms, areas)
        if any(item.inferred for item in site.on(layout.name, *_SPACES)):
            free = layout.free_near(layout.ground, 1.0) if layout.ground else layout.ground
            closed = free.buffer(_SEAM / 2, join_style="mitre").buffer(-_SEAM / 2, join_style="mitre")
            layout.add_ground(closed)
            site.remarks.assumed.add(
                f"Areas that touch, or come within {_SEAM * 100:g} cm, have no wall between them."
            )


def _area(item: Item) -> BaseGeometry:
    if isinstance(item.shape, LineString) and item.shape.is_closed and len(item.shape.coords) > 3:
        return polygons(shapely.make_valid(Polygon(item.shape)))
    return item.shape if isinstance(item.shape, Polygon) else MultiPolygon()


def _add_walls(site: Site, layout: Layout) -> None:
    for item in site.on(layout.name, "wall"):
        shape, thickness = item.shape, item.properties.get("thickness", item.width)
        if isinstance(shape, Point):
            layout.solids.append((shape.buffer((item.width or _COLUMN) / 2, quad_segs=2), item.name))
            if not item.width:
                site.remarks.assumed.add(f"A column that is only a point is {_COLUMN:g} m across.")
        elif isinstance(shape, LineString) and thickness:
            layout.solids.append(
                (shape.buffer(float(thickness) / 2, cap_style="flat", join_style="mitre"), item.name)
            )
        elif (
            isinstance(shape, LineString) and item.inferred and shape.is_ring and _is_slender(Polygon(shape))
        ):
            layout.solids.append((Polygon(shape), item.name))
        elif isinstance(shape, LineString):
            layout.lines += lines_of(shape)
        else:
            layout.solids.append((shape, item.name))


def _is_slender(area: Polygon) -> bool:
    return area.buffer(-0.5).is_empty


def _open_areas(site: Site, layout: Layout, rooms: Sequence[Item]) -> list[BaseGeometry]:
    floor, areas = layout.name, []
    for item in site.on(floor, "walkable", "platform"):
        if area := _area(item):
            areas.append(area)
        elif item.kind == "platform" and item.inferred and isinstance(item.shape, LineString):
            areas.append(item.shape.buffer((item.width or PLATFORM_WIDTH) / 2, cap_style="flat"))
            if not item.width:
                sentence = f"A platform that is only a line is {PLATFORM_WIDTH:g} m wide."
                site.remarks.assumed.add(sentence, item.shape, floor, item.name)
        elif item.kind == "walkable" and isinstance(item.shape, LineString):
            site.items.append(replace(item, kind=PATH, floors=(floor,)))
    if any(map(_area, site.on(floor, "walkable"))):
        return areas
    inside = [*(room.shape for room in rooms), *(wall.shape for wall in site.on(floor, "wall"))]
    outlines = [_area(item) for item in site.on(floor, OUTLINE)] or [
        _area(item)
        for item in site.items
        if item.kind == OUTLINE and not item.floors and any(item.shape.contains(s.centroid) for s in inside)
    ]
    if outlines:
        sentence = (
            "Where a floor has no corridors or areas, all within the building's outline can be walked on."
        )
        site.remarks.assumed.add(sentence, outlines[0], floor)
    elif not rooms and any(not wall.inferred for wall in site.on(floor, "wall")):
        fills = [polygons(solid) for solid, _ in layout.solids]
        if not (outlines := list(interpret(layout.lines, fills, [], [], hollow=False).ground)):
            drawn = shapely.total_bounds([item.shape for item in site.items if floor in item.floors])
            outlines = [shapely.box(*(drawn + np.array([-1, -1, 1, 1]) * MARGIN).tolist())]
            sentence = f"The walls have no closed outer edge, so the floor reaches {MARGIN} m beyond them."
            site.remarks.assumed.add(sentence, outlines[0], floor)
    return [*areas, *outlines]


def _add_paths(site: Site, layout: Layout, rooms: Sequence[Item]) -> None:
    """A path adds floor only where no area is mapped, and shows where a room can be entered."""
    mapped, strips = layout.ground.buffer(_SEAM), []
    doors = [door.shape for door in site.on(layout.name, *doorways.KINDS)]
    for path in site.on(layout.name, PATH):
        for stretch in lines_of(path.shape.difference(mapped)):
            half = (path.width or _PATH_WIDTH) / 2
            strips.append(stretch.buffer(half, cap_style="square", join_style="mitre", mitre_limit=2))
            if not path.width:
                sentence = f"A path with no width, where no area is mapped, is {_PATH_WIDTH:g} m wide."
                site.remarks.assumed.add(sentence, stretch, layout.name)
        for room in rooms:
            if room.is_open or not path.shape.intersects(_area(room).buffer(-_SEAM)):
                continue
            for crossing in shapely.get_parts(path.shape.intersection(_area(room).boundary)):
                if (
                    isinstance(crossing, Point)
                    and not crossing.is_empty
                    and not any(crossing.dwithin(d, _SAME_DOOR) for d in doors)
                ):
                    doors.append(crossing)
                    site.items.append(
                        Item("door", crossing, (layout.name,), inferred=True, width=path.width, is_open=True)
                    )
                    site.remarks.assumed.add(
                        "A room has a doorway where a path enters it.", crossing, layout.name
                    )
    layout.add_ground(*strips)
    if layout.ground.area > 2 * mapped.area:
        sentence = "Most of this floor is mapped only as paths. Draw its true outline before you trust a run."
        site.remarks.to_draw.add(sentence, layout.ground, layout.name)


def _add_rooms(site: Site, layout: Layout, rooms: Sequence[Item], areas: Sequence[BaseGeometry]) -> None:
    floor, remarks = layout.name, site.remarks
    doors = shapely.STRtree([door.shape for door in site.on(floor, *doorways.KINDS)])
    ways_up = shapely.STRtree([item.shape.centroid for item in site.on(floor, *flights.KINDS)])
    crowds = shapely.STRtree([item.shape.centroid for item in site.on(floor, "crowd")])
    outlines, shut, entered = [], [], list(areas)
    for room in rooms:
        area = _area(room)
        if room.kind == STAIRWELL and room.is_open:
            entered.append(area)
        elif len(doors.query(area.boundary, "dwithin", doorways.AT_THE_WALL)) or len(
            crowds.query(area, "contains")
        ):
            entered.append(area)
            outlines.append(area.boundary)
        elif room.is_open or room.kind == STAIRWELL or len(ways_up.query(area, "contains")):
            entered.append(area)
            remarks.assumed.add("Halls and stairwells with no door have no walls.", area, floor, room.name)
        else:
            shut.append(room)
    if shut and not entered and not site.on(floor, PATH):
        outlines += [_area(room).boundary for room in shut]
        remarks.to_draw.add(
            "This floor has only rooms, with no doors. Draw its corridors and doorways.", layout.ground, floor
        )
        shut = []
    others = shapely.STRtree(entered)
    for room in shut:
        area = _area(room)
        within = [entered[i] for i in others.query(area, "intersects") if entered[i].area < area.area]
        solid = area.difference(shapely.union_all(within))
        layout.solids.append((solid, room.name))
        remarks.assumed.add("Rooms and shops with no door are solid.", solid, floor, room.name)
    if outlines:  # neighbours share a wall, which is drawn once
        layout.lines += lines_of(
            shapely.line_merge(shapely.MultiLineString(lines_of(shapely.union_all(outlines))))
        )
