"""Arrays of numbers as bytes that compress well: whole steps, differences, then one plane for each byte."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from game.records.recording.faults import Count, Record

Array = NDArray[Any]

_MOST_STEPS = 2**30


class Layout(Record):
    shape: tuple[Count, ...] = Field(min_length=1, max_length=3)
    step: float = Field(1.0, gt=0, le=1e6)
    differences: int = Field(0, ge=0, le=2)
    planes: int = Field(ge=0, le=4)
    fill: int = Field(0, ge=-(2**31), lt=2**31)  # every value, if there are no planes
    start: Count = 0

    @property
    def length(self) -> int:
        return math.prod(self.shape) * self.planes


@dataclass(frozen=True)
class Packed:
    layout: dict[str, object]  # without "start"
    planes: list[bytes]


def pack(values: Array, step: float = 1.0, differences: int = 1) -> Packed:
    """Differences are taken along the first axis."""
    if values.dtype.kind == "f":
        steps = np.rint(values * (1 / step))
        values = np.fmax(np.fmin(steps, _MOST_STEPS), -_MOST_STEPS)
    codes = values.astype("<i4")
    layout: dict[str, object] = {"shape": codes.shape} | ({} if step == 1 else {"step": step})
    if not codes.size or codes.min() == codes.max():
        return Packed(layout | {"planes": 0, "fill": int(codes.flat[0]) if codes.size else 0}, [])
    for order in range(differences):
        codes[order + 1 :] -= codes[order:-1].copy()
    zigzag = ((codes << 1) ^ (codes >> 31)).view("<u4").ravel()
    count = (int(zigzag.max()).bit_length() + 7) // 8
    planes = [zigzag.view(np.uint8)[plane::4].tobytes() for plane in range(count)]
    return Packed(layout | {"planes": count, "differences": differences}, planes)


def unpack(layout: Layout, data: memoryview) -> Array:
    """Whole numbers, or float32 where there is a step. It may be read-only."""
    if not layout.planes:
        fill = np.int32(layout.fill) if layout.step == 1 else np.float32(layout.fill * layout.step)
        return np.broadcast_to(fill, layout.shape)
    planes = np.frombuffer(data, np.uint8, layout.length, layout.start).reshape(layout.planes, -1)
    zigzag = planes[0].astype(np.uint32)
    for plane in range(1, layout.planes):
        zigzag |= planes[plane].astype(np.uint32) << 8 * plane
    codes = ((zigzag >> 1).view(np.int32) ^ -(zigzag & 1).view(np.int32)).reshape(layout.shape)
    for order in reversed(range(layout.differences)):
        if codes.ndim == 1 or len(codes) > codes[:1].size:
            np.cumsum(codes[order:], axis=0, out=codes[order:])
        else:  # several times faster, across a few long rows
            for row in range(order + 1, len(codes)):
                codes[row] += codes[row - 1]
    return np.asarray(codes if layout.step == 1 else np.multiply(codes, layout.step, dtype=np.float32))
