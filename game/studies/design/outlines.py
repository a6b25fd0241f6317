"""Moves, turns and resizes one of Tiled's objects, in metres."""

from dataclasses import replace

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from game.level import shapes
from game.level.limits import MAX_REACH
from game.level.tiled.drawing import Figure
from game.support.errors import InputError

_AXES = (("x", "width", "left", "right"), ("y", "height", "top", "bottom"))
_FLAT = 1e-6  # m


def _place() -> float | None:
    return Field(None, ge=-MAX_REACH, le=MAX_REACH)


def _length() -> float | None:
    return Field(None, gt=0, le=MAX_REACH)


class Outline(BaseModel):
    """What can be set on an object of any class."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    present: bool = True
    x: float | None = _place()  # of its centre
    y: float | None = _place()
    shift_x: float | None = _place()
    shift_y: float | None = _place()
    width: float | None = _length()  # along its own axes, about its centre
    height: float | None = _length()
    size: float | None = _length()  # both
    left: float | None = _place()  # that edge alone
    right: float | None = _place()
    top: float | None = _place()
    bottom: float | None = _place()
    rotation: float | None = Field(None, ge=-360, le=360)  # degrees clockwise about its centre
    opening: float | None = _length()  # of the gap it stands in


def reshape(figure: Figure, frame: shapes.Matrix, outline: Outline, where: str) -> Figure:
    """`frame` leads from the figure's layer to metres."""
    given = outline.model_dump(exclude_none=True, exclude={"present", "opening"})
    if not given:
        return figure
    if "size" in given:
        if given.keys() & {"width", "height"}:
            raise InputError(f'{where}: "size" sets both "width" and "height". Give it or them.')
        given["width"] = given["height"] = given["size"]
    centre, extent = _centre(figure, frame), _extent(figure, frame)
    wanted = extent.copy()
    for axis, (middle, length, low, high) in enumerate(_AXES):
        if edges := sorted(given.keys() & {low, high}):
            if figure.rotation % 90 or "rotation" in given:
                raise InputError(f'{where} is turned, so it has no "{edges[0]}". Set x, y, width or height.')
            own = axis if figure.rotation % 180 == 0 else 1 - axis
            if clash := given.keys() & {middle, _AXES[own][1]}:
                raise InputError(f'{where}: "{edges[0]}" and "{min(clash)}" would undo each other. Give one.')
            first = given.get(low, centre[axis] - extent[own] / 2)
            last = given.get(high, centre[axis] + extent[own] / 2)
            if last - first < _FLAT:
                raise InputError(f'{where}: "{low}" would be {first:g} m and "{high}" {last:g} m. Part them.')
            centre[axis], wanted[own] = (first + last) / 2, last - first
        elif middle in given:
            centre[axis] = given[middle]
        wanted[axis] = given.get(length, wanted[axis])
        centre[axis] += given.get(f"shift_{middle}", 0.0)

    flat = extent < _FLAT
    if (stretched := flat & (wanted >= _FLAT)).any():
        raise InputError(
            f"{where} has no {_AXES[int(stretched.argmax())][1]} to change. Move it with x or y; a wall "
            'drawn as a line takes "thickness".'
        )
    along, across = np.where(flat, 1.0, wanted / np.where(flat, 1.0, extent)).tolist()
    figure = replace(
        figure,
        width=figure.width * along,
        height=figure.height * across,
        points=tuple((x * along, y * across) for x, y in figure.points),
        rotation=given.get("rotation", figure.rotation),
    )
    x, y = np.linalg.solve(frame[:2, :2], centre - _centre(figure, frame)).tolist()
    return replace(figure, x=figure.x + x, y=figure.y + y)


def _own_box(figure: Figure, frame: shapes.Matrix) -> shapes.Matrix:
    """From the unit square to the figure's bounds along its own axes."""
    if figure.shape not in ("polygon", "polyline", "point"):
        return shapes.figure_box(figure, frame)
    points = np.array(figure.points or [(0.0, 0.0)])
    corner = shapes.moved(*points.min(axis=0))
    return shapes.figure_frame(figure, frame) @ corner @ shapes.scaled(*np.ptp(points, axis=0))


def _centre(figure: Figure, frame: shapes.Matrix) -> shapes.Points:
    return (_own_box(figure, frame) @ (0.5, 0.5, 1.0))[:2]


def _extent(figure: Figure, frame: shapes.Matrix) -> shapes.Points:
    return np.array(np.hypot(*_own_box(figure, frame)[:2, :2]))
