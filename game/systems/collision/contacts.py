"""What every law of contact shares: the implicit solve, and the guarantee against walls."""

import math
from typing import NamedTuple

import numpy as np

from game.components.people import Bytes
from game.engine.jit import called, inline
from game.engine.spatial.geometry import crossing, length, offset_from_edge, unit
from game.engine.spatial.walls import Walls, is_solid

TOP_SPEED = 10.0  # m/s: nobody runs faster, and it bounds how far a step must look for walls
SKIN = 0.04  # m: no centre comes closer to a wall, whatever the force

X, Y, VELOCITY_X, VELOCITY_Y = range(4)  # the columns of a motion buffer


class Resistance(NamedTuple):
    """The sums of the contacts on one person: force = (x, y) - [[xx, xy], [xy, yy]] · own velocity."""

    x: float
    y: float
    xx: float
    xy: float
    yy: float
    load: float  # N: the magnitudes of the body forces


@inline
def touch(
    sums: Resistance,
    body: float,
    damping: float,
    sliding: float,
    nx: float,
    ny: float,
    other_x: float,
    other_y: float,
) -> Resistance:
    """Add a contact with normal (nx, ny), to a body moving at (other_x, other_y).

    `body` is in N. `damping` and `sliding` are in kg/s, along the normal and across it.
    """
    xx = sliding * ny * ny + damping * nx * nx
    xy = (damping - sliding) * nx * ny
    yy = sliding * nx * nx + damping * ny * ny
    return Resistance(
        sums.x + body * nx + xx * other_x + xy * other_y,
        sums.y + body * ny + xy * other_x + yy * other_y,
        sums.xx + xx,
        sums.xy + xy,
        sums.yy + yy,
        sums.load + body,
    )


@inline
def balance(
    sums: Resistance, own: float, force_x: float, force_y: float, fastest: float
) -> tuple[float, float]:
    """The velocity at which the contacts, a force and a drag of `own` kg/s cancel, up to `fastest`."""
    force_x, force_y, xx, yy = force_x + sums.x, force_y + sums.y, own + sums.xx, own + sums.yy
    inverse = 1.0 / (xx * yy - sums.xy * sums.xy)
    vx, vy = (yy * force_x - sums.xy * force_y) * inverse, (xx * force_y - sums.xy * force_x) * inverse
    if vx * vx + vy * vy > fastest * fastest:
        vx, vy = unit(vx, vy)
        return fastest * vx, fastest * vy
    return vx, vy


@inline
def parting(own_id: int, other_id: int) -> tuple[float, float]:
    """Opposite directions for two people on the very same point."""
    angle, side = float(own_id + other_id), 1.0 if own_id > other_id else -1.0
    return side * math.cos(angle), side * math.sin(angle)


@called
def keep_out_of_walls(
    walls: Walls,
    first: int,
    last: int,
    permits: Bytes,
    i: int,
    x: float,
    y: float,
    vx: float,
    vy: float,
    step: float,
) -> tuple[float, float]:
    """A velocity whose step crosses no wall and ends outside their skin: the same, a slide, or none."""
    for _ in range(3):
        # Rounded as it will be stored, so that what is tested is what is kept.
        to_x, to_y = float(np.float32(x + vx * step)), float(np.float32(y + vy * step))
        clear = True
        for entry in range(first, last):
            segment = walls.listed[entry]
            to_dx, to_dy = offset_from_edge(walls.edges, segment, to_x, to_y)
            if length(to_dx, to_dy) > SKIN + TOP_SPEED * step or not is_solid(walls, segment, permits, i):
                continue
            dx, dy = offset_from_edge(walls.edges, segment, x, y)
            too_close = length(to_dx, to_dy) < min(SKIN, length(dx, dy))
            if too_close or crossing(walls.edges, segment, x, y, to_x, to_y) >= 0.0:
                nx, ny = unit(dx, dy)
                into = min(vx * nx + vy * ny, 0.0) - 0.01
                vx, vy = vx - into * nx, vy - into * ny
                clear = False
                break
        if clear:
            return vx, vy
    return 0.0, 0.0
