"""The air in a recording: one point for each of its cells, and then their contents on a scale of ratios."""

import numpy as np

from game.air.cells import SOLID
from game.air.contents import EXTINCTION, Air
from game.engine.spatial.geometry import Doubles, cell_count, node_places
from game.records.recording.arrays import Array, Packed, pack
from game.records.recording.chunks import Chunk
from game.records.recording.faults import DamageError

# What is stored is log2(1 + value / faintest), in steps of about 4 %.
_FAINTEST_SMOKE, _FAINTEST_HEAT = 0.01, 1.0  # 1/m; °C
_STEP, _HIGHEST = 1 / 16, 24.0
_FURTHEST = 1.5  # m from a stored point to the cell that takes its contents
_APART = 1000.0  # m between decks, when looking for the nearest point

NAMES = "air_smoke", "air_heat"


def pack_points(air: Air) -> dict[str, Packed]:
    deck, x, y = _points(air).T
    return {"deck": pack(deck), "x": pack(x, 0.005), "y": pack(y, 0.005)}


def pack_contents(burnt: Doubles, heat: Doubles) -> dict[str, Packed]:
    """Each is [sample, cell]."""
    ratios = burnt[:, 1:] * (EXTINCTION / _FAINTEST_SMOKE), heat[:, 1:] / _FAINTEST_HEAT
    return {
        name: pack(np.log2(1 + np.maximum(ratio, 0, dtype=np.float32)), _STEP)
        for name, ratio in zip(NAMES, ratios, strict=True)
    }


class StoredAir:
    """Lays stored contents onto the cells of this Wayout, which may cut the air differently."""

    def __init__(self, chunk: Chunk, air: Air) -> None:
        self.count = (chunk.shape("x") or (0,))[0]
        if self.count > cell_count(air.grid):
            raise DamageError("it has more air than its map")
        columns = [chunk.array(name, (self.count,)) for name in ("deck", "x", "y")]
        stored = np.column_stack([np.zeros(self.count) if c is None else c for c in columns])
        own = _points(air)
        if stored.shape == own.shape and np.allclose(stored, own, rtol=0, atol=0.01):
            nearest = np.arange(self.count)
        else:
            from scipy.spatial import cKDTree

            scale = (_APART, 1, 1)
            nearest = cKDTree(stored * scale).query(own * scale, distance_upper_bound=_FURTHEST)[1]
        self._source = np.concatenate([[self.count], nearest])  # `count` stands for clean air

    def show(self, air: Air, smoke: Array, heat: Array) -> None:
        def values(stored: Array) -> Doubles:
            return np.asarray(np.append(np.exp2(np.clip(stored, 0, _HIGHEST)) - 1, 0)[self._source])

        air.burnt[:] = values(smoke) * (_FAINTEST_SMOKE / EXTINCTION)
        air.heat[:] = values(heat) * _FAINTEST_HEAT


def _points(air: Air) -> Doubles:
    """Rows of deck, x and y: the first node of each cell but the solid one."""
    first = np.full(len(air.burnt), len(air.of_node))
    np.minimum.at(first, air.of_node, np.arange(len(air.of_node)))
    return np.column_stack(node_places(air.grid, np.delete(first, SOLID))).astype(float)
