import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from game.engine.jit import called, inline, scratch
from game.engine.jit.vectors import ROOM, first, keep, load, take


@called
def in_a_helper(rows, at):
    return rows[at]


@inline
def on_the_stack(at):
    found = scratch(20, np.int32)
    found[at] = 7
    return found[at]


def reach(way, rows, at):
    if way == 0:
        return rows[at]
    if way == 1:
        return in_a_helper(rows, at)
    if way == 2:
        return on_the_stack(at)
    if way == 3:
        return take(rows, at)
    if way == 4:
        return load(rows, at)
    return keep(load(rows, 0), first(1), rows, at)


def check():
    from game.engine.jit.plain import compile_kernel

    compiled, rows = compile_kernel(reach), np.arange(20, dtype=np.int32)
    last = len(rows) - ROOM
    for way, inside, expected, outside in [
        (0, 19, 19, [20]),
        (1, 19, 19, [20]),
        (2, 19, 7, [20]),
        (3, 19, 19, [20, -1]),
        (4, last, last, [last + 1, -1]),
        (5, last, last + 1, [last + 1, -1]),
    ]:
        assert compiled(way, rows, inside) == expected
        for at in outside:
            with pytest.raises(IndexError):
                compiled(way, rows, at)


def test_every_way_to_reach_out_of_bounds_is_caught():
    program = f"import runpy; runpy.run_path({__file__!r})['check']()"
    plain = os.environ | {"WAYOUT_KERNELS": "plain"}
    subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[3], env=plain, check=True)
