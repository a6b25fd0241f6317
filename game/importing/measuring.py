"""Chooses how a plan's coordinates become metres, from what the file and the user say."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from game.importing.projections import measure_projected
from game.importing.units import Measure, Stated, measure_drawn
from game.level.shapes import Points
from game.support.errors import InputError

_FAR_OUT = 100e3  # m from the origin, where only a map grid puts a building
_ONE_FLOOR = 0.5  # m of height; less is a kerb or a step


@dataclass(frozen=True)
class Given:
    """The user's options."""

    units: str | None = None
    scale: float = 1.0  # real lengths over drawn ones
    srid: int | None = None


def measure_plan(path: Path, corners: Points, given: Given, stated: Stated) -> Measure:
    """`corners` are x, y and z in the source's coordinates. A z that the source lacks is NaN."""
    flat, heights = corners[:, :2], corners[np.isfinite(corners[:, 2]), 2]
    if not (np.abs(flat) < 1e15).all():
        raise InputError(f"{path}: a coordinate is not a number, or is far too large. Export the plan again.")
    if srid := given.srid or stated.srid:
        if given.scale != 1:
            raise InputError(f"{path}: it is in SRID {srid}, which fixes its size. Leave out --scale.")
        measure = measure_projected(path, srid, flat, given.units)
        if stated.srid not in (None, srid):
            measure.notes.append(f"--srid overrides the file's own, which is {stated.srid}.")
    else:
        width, height = np.ptp(flat, axis=0).tolist()
        measure = measure_drawn(path, width, height, given.units, given.scale, stated)
        if np.abs(flat).max() * measure.metres_each > _FAR_OUT:
            measure.warnings.append(
                "Its coordinates look like a map grid's, and are taken to be true to scale. Those of Web "
                "Mercator are not. Name the grid with --srid, as in --srid 3857."
            )
    # Beside angles or a stretched grid, heights are in metres or feet.
    if len(heights) and np.ptp(heights) * (1 if measure.plane else measure.metres_each) > _ONE_FLOOR:
        measure.warnings.append(
            f"It is drawn at heights from {heights.min():g} to {heights.max():g}, all flattened into one "
            "floor. If it holds several floors, import one at a time."
        )
    return measure
