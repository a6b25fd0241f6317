"""A floor plan on its way to a map. Lengths are metres, along the source's axes unless it is reprojected."""

import math
from dataclasses import dataclass, field

import shapely
from shapely import LineString, Polygon

from game.importing.units import MARGIN, Measure

Bounds = tuple[float, float, float, float]


@dataclass
class Plan:
    measure: Measure
    ground: list[Polygon] = field(default_factory=list)  # without holes; none if the plan has no closed edge
    solids: list[Polygon] = field(default_factory=list)
    lines: list[LineString] = field(default_factory=list)  # walls that the source gives no thickness
    y_up: bool = True
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # the map may well not be the building

    @property
    def bounds(self) -> Bounds:
        left, low, right, high = shapely.total_bounds([*self.ground, *self.solids, *self.lines]).tolist()
        return left, low, right, high

    @property
    def origin(self) -> tuple[int, int]:
        """Of the map: its top left corner. Whole metres, so that Tiled's grid is the source's."""
        left, low, _, high = self.bounds
        return math.floor(left) - MARGIN, math.ceil(high) + MARGIN if self.y_up else math.floor(low) - MARGIN
