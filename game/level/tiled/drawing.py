"""What a Tiled map holds, as plain data. Lengths are Tiled's pixels."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from game.level.artwork import Sprite
from game.level.properties import Properties
from game.level.report import quoted


@dataclass(frozen=True)
class Header:
    columns: int
    rows: int
    tile_width: int
    tile_height: int
    infinite: bool
    metres_per_tile: float
    ceiling: float  # m
    description: str = ""
    population: tuple[tuple[str, float], ...] = ()

    @property
    def scale(self) -> tuple[float, float]:
        """Metres a pixel, along x and y."""
        return self.metres_per_tile / self.tile_width, self.metres_per_tile / self.tile_height


@dataclass(frozen=True, eq=False, kw_only=True)
class Tile:
    """A tile of a tileset, flipped one way."""

    label: str
    class_name: str
    properties: Properties
    width: float
    height: float
    sprite: Sprite | None  # None when it has no picture, or the picture is missing
    flip_x: bool
    flip_y: bool
    flip_diagonal: bool
    offset: tuple[float, float]
    alignment: str  # which point of a tile object its x and y give
    fills_cell: bool
    keeps_aspect: bool
    colliders: tuple["Figure", ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Figure:
    """One of Tiled's objects."""

    id: int
    name: str
    class_name: str
    properties: Properties  # its own, over its template's, over its tile's
    shape: str  # rectangle, ellipse, capsule, polygon, polyline, point, text or tile
    x: float
    y: float
    width: float
    height: float
    rotation: float  # degrees clockwise about x, y
    visible: bool
    opacity: float
    points: tuple[tuple[float, float], ...] = ()  # from x, y
    tile: Tile | None = None
    lettering: dict[str, str] = field(default_factory=dict)  # a text object's "text", and its style


@dataclass(frozen=True, eq=False, kw_only=True)
class Layer:
    """Its x and y include the offsets of the groups it is in; visibility and opacity are its own."""

    name: str
    kind: str  # Tiled's tag: group, layer, objectgroup or imagelayer
    group: "Layer | None"
    class_name: str
    properties: Properties
    x: float
    y: float
    visible: bool
    opacity: float
    figures: tuple[Figure, ...] = ()
    sorted_by_y: bool = False
    cells: NDArray[np.int32] | None = None  # [row, column]: index into tiles, or -1 for none
    tiles: tuple[Tile, ...] = ()
    image: Sprite | None = None
    image_size: tuple[float, float] = (0.0, 0.0)

    @property
    def label(self) -> str:
        return f"layer {quoted(self.name)}"

    @property
    def lineage(self) -> list["Layer"]:
        """This layer, then the groups around it, outwards."""
        return [self, *self.group.lineage] if self.group else [self]


@dataclass(frozen=True)
class Drawing:
    header: Header
    layers: tuple[Layer, ...]  # bottom first; a group comes before what it holds
