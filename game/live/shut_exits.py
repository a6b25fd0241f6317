"""Which exits are of no use just now, and who is sending people to them. Call inside the world."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from game.commands.staff import SendStaff
from game.commands.words import staff_in_words
from game.components.records import Journal
from game.components.service import Barrier
from game.components.station import Broadcast, Door, Exit, Steward
from game.engine.world import each, single
from game.level.model import Area, Level, Point
from game.support.text import name_key
from game.systems.station.barriers import free_standing

_OVERLAP = 0.05  # m by which a door is widened, so that rounding leaves no sliver of floor beside it


class _Block(NamedTuple):
    place: Area
    towards: Point | None = None  # unit vector: the way that people may still pass it


class ShutExits:
    def __init__(self, level: Level) -> None:
        self._level = level
        self._blocking: list[_Block] = []
        self._behind: dict[int, Area] = {}

    def reason(self, index: int) -> str | None:
        """What completes "The exit is ...", or None if people can use it."""
        if not each(Exit)[index].open:
            return "closed"
        obstacle = self.obstacle(index)
        return f"shut off by {obstacle.name}" if obstacle else None

    def obstacle(self, index: int) -> Area | None:
        """The door or barrier that shuts an exit off. A filter does not, as it lets everybody by in time."""
        blocking = [_Block(door.place) for door in each(Door) if not door.open]
        free = {barrier.index for barrier in free_standing()}  # the others close a stairway, at both ends
        blocking += [
            _Block(barrier.place, barrier.towards if barrier.index in free else None)
            for barrier in each(Barrier)
            if barrier.place and barrier.bars_routes
        ]
        if blocking != self._blocking:
            self._blocking = blocking
            self._behind = self._cut_off()
        return self._behind.get(index)

    def still_shut(self, name: str) -> str | None:
        """A warning, if what has just been opened is an exit that people still cannot reach."""
        for index, way_out in enumerate(self._level.exits):
            if name_key(way_out.name) == name_key(name) and (obstacle := self.obstacle(index)):
                return f"{way_out.name} is still shut off by {obstacle.name}"
        return None

    def warnings(self) -> list[str]:
        level = self._level
        names = [name_key(way_out.name) for way_out in level.exits]
        sent = [("The announcement", made.exit) for made in each(Broadcast)]
        sent += [
            (staff_in_words(s.place.name), s.exit)
            for s in each(Steward)
            if s.task == "direct" and s.whereabouts
        ]
        sent += [
            (staff_in_words(order.command.who), names.index(name_key(order.command.exit)))
            for order in single(Journal).pending
            if isinstance(order.command, SendStaff) and order.command.exit
        ]
        return [
            f"{who} sends people to {level.exits[index].name}, which is {reason}"
            for who, index in dict.fromkeys(sent)
            if index is not None and (reason := self.reason(index))
        ]

    def _cut_off(self) -> dict[int, Area]:
        """Each exit that is parted from most of what it served, with a door or barrier that parts it."""
        if not self._blocking:
            return {}
        found, parted = {}, _Regions(self._level, self._blocking)
        for index, way_out in enumerate(self._level.exits):
            own = parted.round(way_out)
            if sum(part.area for _, part in own) < self._served[index] / 2:
                for place in (b.place for b in self._blocking if not parted.lets_through(b, way_out)):
                    near = [
                        part for floor, part in own or [(way_out.floor, way_out.area)] if floor == place.floor
                    ]
                    if any(part.dwithin(place.area, 2 * _OVERLAP) for part in near):
                        found[index] = place
        return found

    @cached_property
    def _served(self) -> list[float]:
        """m² from which each exit can be reached when nothing is shut."""
        regions = _Regions(self._level, ())
        return [sum(part.area for _, part in regions.round(way_out)) for way_out in self._level.exits]


class _Regions:
    """The pieces of floor that shut doors and barriers leave, and which of them lead to which."""

    def __init__(self, level: Level, blocking: Sequence[_Block]) -> None:
        self._parts: list[tuple[int, BaseGeometry]] = []
        for index, floor in enumerate(level.floors):
            solid = shapely.union_all(
                [place.area.buffer(_OVERLAP) for place, _ in blocking if place.floor == index]
            )
            self._parts += [(index, part) for part in shapely.get_parts(floor.walkable.difference(solid))]
        self._groups = list(range(len(self._parts)))
        for stairway in level.stairways:
            ends = [(stairway.flight_at(end), end) for end in (0, 1)]
            mouths = [(flight.floor_at(end), flight.at_end(end, -_OVERLAP, _OVERLAP)) for flight, end in ends]
            joined = {group for mouth in mouths for group in self._groups_at(*mouth)}
            self._groups = [min(joined) if group in joined else group for group in self._groups]
        self._one_ways = [(self._beside(b, -1), self._beside(b, 1)) for b in blocking if b.towards]

    def round(self, place: Area) -> list[tuple[int, BaseGeometry]]:
        """Each piece that it can be walked to from, with its floor."""
        groups = self._leading_to(place)
        return [part for part, group in zip(self._parts, self._groups, strict=True) if group in groups]

    def lets_through(self, block: _Block, to: Area) -> bool:
        return bool(block.towards) and self._beside(block, -1) | self._beside(block, 1) <= self._leading_to(
            to
        )

    def _leading_to(self, place: Area) -> set[int]:
        groups = self._groups_at(place.floor, place.area)
        for _ in self._one_ways:  # as many rounds as the longest row of them
            groups = groups.union(*(behind for behind, ahead in self._one_ways if ahead & groups))
        return groups

    def _beside(self, block: _Block, side: int) -> set[int]:
        x, y = (2 * _OVERLAP * side * along for along in block.towards or (0, 0))
        return self._groups_at(block.place.floor, translate(block.place.area, x, y))

    def _groups_at(self, floor: int, shape: BaseGeometry) -> set[int]:
        pairs = zip(self._parts, self._groups, strict=True)
        return {group for (on, part), group in pairs if on == floor and part.intersects(shape)}
