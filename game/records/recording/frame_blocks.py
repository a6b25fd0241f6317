"""A block is about two seconds of frames. It can be unpacked without any other, so seeking is quick."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pydantic import Field

from game.air.contents import Air
from game.components.people import Identity, Ints, Steering
from game.components.station import Clock
from game.engine.spatial.geometry import Doubles
from game.engine.world import single
from game.level.limits import MAX_PEOPLE
from game.records.recording import smoke
from game.records.recording.arrays import Array, pack
from game.records.recording.chunks import REEL, Chunk, build_chunk
from game.records.recording.columns import DETAILS, HEADING, HEADING_STEP, MOTION, Column
from game.records.recording.faults import Count, DamageError, Record, Sizes
from game.records.recording.station import State, StoredState, capture_station

MOST_FRAMES = 32

_MOST_UNKNOWN = 32  # values a person in one column
_FREE_PEOPLE = 10_000  # beyond these, a block cannot truly hold more people than it has bytes


@dataclass(frozen=True)
class _Rows:
    """Copies of some people's columns."""

    sample: int
    ids: Ints
    values: list[Array]


@dataclass
class BlockBuilder:
    """A block in the making. The game's thread only copies; `build` can run on another."""

    ticks: list[int] = field(default_factory=list)
    detailed: list[int] = field(default_factory=list)  # the frames that have details
    motion: list[_Rows] = field(default_factory=list)
    details: list[_Rows] = field(default_factory=list)
    states: list[State] = field(default_factory=list)
    air: list[tuple[Doubles, Doubles, list[float]] | None] = field(default_factory=list)

    def add_frame(self, *, detailed: bool) -> None:
        """Of the current world. The first frame must be detailed."""
        ids, steering = single(Identity).id.copy(), single(Steering)
        if detailed:
            self.detailed.append(len(self.ticks))
            self.details.append(_Rows(len(self.air), ids, [_of(column).copy() for column in DETAILS]))
            air = single(Air)
            self.air.append(
                (air.burnt.copy(), air.heat.copy(), air.ledger.tolist()) if air.ledger[0] else None
            )
        elif (new := np.flatnonzero(~np.isin(ids, self.motion[-1].ids))).size:
            self.details.append(_Rows(len(self.air) - 1, ids[new], [_of(column)[new] for column in DETAILS]))
        values = [_of(column).copy() for column in MOTION]
        values.append(np.arctan2(steering.heading_y, steering.heading_x))
        self.motion.append(_Rows(len(self.ticks), ids, values))
        self.states.append(capture_station())
        self.ticks.append(single(Clock).tick)

    def build(self) -> bytes:
        roster = np.unique(np.concatenate([rows.ids for rows in self.motion]))
        present, motion = _tables(self.motion, roster)
        arrays = {"id": pack(roster), "present": pack(present), HEADING: pack(motion.pop(), HEADING_STEP)}
        for column, values in zip(
            (*MOTION, *DETAILS), motion + _tables(self.details, roster)[1], strict=True
        ):
            arrays[column.name] = pack(values, column.step or 1, column.differences)
        if smoky := self.air[-1]:
            clean = np.zeros_like(smoky[0])
            burnt, heat = (np.stack([air[part] if air else clean for air in self.air]) for part in (0, 1))
            arrays |= smoke.pack_contents(burnt, heat)
        changes = [
            {name: things for name, things in state.items() if things != before.get(name)}
            for before, state in zip([{}, *self.states], self.states, strict=False)
        ]
        fuel = [air[2] if air else [0, 0] for air in self.air]
        return build_chunk(REEL, plain({"detailed": self.detailed, "station": changes, "fuel": fuel}), arrays)


def plain(value: Any) -> Any:  # noqa: ANN401
    """As JSON can hold it: numbers to a millionth, and null for an infinite one."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else round(value, 6)
    return value


def _of(column: Column) -> Array:
    values: Array = getattr(single(column.kind), column.field)
    return values


def _tables(pieces: list[_Rows], roster: Ints) -> tuple[Array, list[Array]]:
    """Who is there, and each column, as [sample, person]. Those who are not there get any value."""
    source = np.full((pieces[-1].sample + 1, len(roster)), -1)
    start = 0
    for rows in pieces:
        source[rows.sample, np.searchsorted(roster, rows.ids)] = np.arange(start, start + len(rows.ids))
        start += len(rows.ids)
    columns = zip(*(rows.values for rows in pieces), strict=True)
    return source >= 0, [np.concatenate(parts).take(source, axis=0) for parts in columns]


class _Stored(Record):
    detailed: list[Count] = Field([0], min_length=1, max_length=MOST_FRAMES)
    station: list[dict[str, Any]] = Field([], max_length=MOST_FRAMES)
    fuel: list[tuple[float, float]] = Field([], max_length=MOST_FRAMES)


@dataclass(frozen=True, eq=False)
class Frame:
    ids: Ints  # rising
    motion: dict[str, Array]
    block: "FrameBlock"
    number: int  # in the block
    rows: Array  # in its roster


class FrameBlock:
    """Columns are unpacked when they are first wanted."""

    def __init__(self, chunk: Chunk, frames: int, sizes: Sizes) -> None:
        self._chunk, self._frames, self._sizes = chunk, frames, sizes
        self._stored = _Stored.read(chunk.fields, "a block of frames")
        self._arrays: dict[str, Array | None] = {}
        people = (chunk.shape("id") or (0,))[0]
        if people > min(MAX_PEOPLE, _FREE_PEOPLE + chunk.stored):
            raise DamageError(f"it claims {people:,} people in a frame, which is over the limit")
        ids = chunk.array("id", (people,))
        self._ids = np.zeros(0, np.int32) if ids is None else np.clip(ids, 0, 2**31 - 128).astype(np.int32)
        if (np.diff(self._ids) <= 0).any():
            raise DamageError("its people are out of order")
        self._states: list[State] = [{}]
        for changes in self._stored.station:
            lists = {name: things for name, things in changes.items() if isinstance(things, list)}
            self._states.append(self._states[-1] | StoredState.read({"kinds": lists}, "a frame").kinds)

    def frame(self, number: int) -> Frame:
        shape = self._frames, len(self._ids)
        present = self._array("present", shape)
        rows = np.arange(shape[1]) if present is None else np.flatnonzero(present[number])
        motion = self._columns(MOTION, self._frames, number, rows)
        if "x" not in motion or "y" not in motion:
            raise DamageError("a frame has no positions")
        if (heading := self._array(HEADING, shape)) is not None:
            motion[HEADING] = heading[number, rows].astype(np.float32)
        return Frame(self._ids[rows], motion, self, number, rows)

    def sample_of(self, number: int) -> int:
        """The details that hold in a frame."""
        return max(sum(first <= number for first in self._stored.detailed) - 1, 0)

    def details(self, frame: Frame) -> dict[str, Array]:
        return self._columns(DETAILS, len(self._stored.detailed), self.sample_of(frame.number), frame.rows)

    def station(self, number: int) -> State:
        return self._states[min(number + 1, len(self._states) - 1)]

    def air(self, sample: int, cells: int) -> tuple[Array, Array, tuple[float, float]]:
        """Smoke and heat as stored, and the fuel burnt and gone."""
        tables = (self._array(name, (len(self._stored.detailed), cells)) for name in smoke.NAMES)
        smokiness, heat = (np.zeros(cells) if table is None else table[sample] for table in tables)
        return smokiness, heat, self._stored.fuel[sample] if sample < len(self._stored.fuel) else (0.0, 0.0)

    def _columns(
        self, columns: tuple[Column, ...], samples: int, sample: int, rows: Array
    ) -> dict[str, Array]:
        found = {}
        for column in columns:
            shape = samples, len(self._ids), *column.shape(self._sizes)
            table = self._widened(column.name, shape) if column.width else self._array(column.name, shape)
            if table is not None:
                found[column.name] = column.within_bounds(table[sample].take(rows, axis=0), self._sizes)
        return found

    def _widened(self, name: str, shape: tuple[int, ...]) -> Array | None:
        """Another Wayout may know fewer or more causes of harm, for one. New ones come last."""
        if name not in self._arrays:
            width = (self._chunk.shape(name) or shape)[-1]
            if width > shape[-1] + _MOST_UNKNOWN:
                raise DamageError(f'the array "{name}" has the wrong size')
            table = self._chunk.array(name, (*shape[:-1], width))
            if table is not None and width != shape[-1]:
                table = np.pad(table[..., : shape[-1]], [(0, 0), (0, 0), (0, max(shape[-1] - width, 0))])
            self._arrays[name] = table
        return self._arrays[name]

    def _array(self, name: str, shape: tuple[int, ...]) -> Array | None:
        if name not in self._arrays:
            self._arrays[name] = self._chunk.array(name, shape)
        return self._arrays[name]
