"""What tells whether a run will come out the same again: the engine, the machine, and hashes on the way."""

import functools
import hashlib
import platform

import numba
import numpy as np
import shapely
from llvmlite import binding  # type: ignore[import-untyped]

from game.components.people import Emotion, Health, Identity, Position, Velocity
from game.components.station import Tally
from game.engine.jit import MODE, source_digest
from game.engine.world import single

_CODE = source_digest("game.simulation.simulation") + source_digest(
    "game.level.build"
)  # the files may change later


@functools.cache
def engine_digest() -> str:
    """Equal digests give equal runs. It is a digest so that it says nothing about the machine."""
    parts = (
        _CODE, MODE, numba.__version__, np.__version__, shapely.__version__, shapely.geos_version_string,
        platform.python_version(), platform.system(), platform.machine(), binding.get_host_cpu_name(),
    )  # fmt: skip
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def crowd_hash() -> str:
    """Of the current world. Unlike the summary's hash, it stays the same when a component gains a field."""
    ids, position, velocity, tally = single(Identity).id, single(Position), single(Velocity), single(Tally)
    order = np.argsort(ids)
    digest = hashlib.sha256(np.array([tally.total, tally.out], "<i4").tobytes())
    for whole in ids, position.deck:
        digest.update(whole[order].astype("<i4", copy=False).tobytes())
    for real in position.x, position.y, velocity.x, velocity.y, single(Emotion).fear, single(Health).level:
        digest.update(real[order].astype("<f4", copy=False).tobytes())
    return digest.hexdigest()[:16]
