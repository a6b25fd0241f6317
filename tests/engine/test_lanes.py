"""Each operation on lanes, compiled, against its own body in NumPy."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from game.engine.jit import IS_PLAIN
from game.engine.jit import vectors as lanes
from game.engine.jit.vectors import WIDTH

pytestmark = pytest.mark.skipif(IS_PLAIN, reason="plain kernels have no real vectors")


def exercise(numbers, kinds, rows, count, found, out):
    j, real = lanes.batch(rows, 0, count, 3)
    x, y = lanes.take(numbers, j), lanes.load(numbers, 5)
    odd = (lanes.take(kinds, j) == 200) | (j > 30)
    chosen = real & ~odd & ((x <= y) ^ (y > 1))
    mixed = lanes.where(chosen, 2.0 * x - y / 3.0, -abs(y))
    mixed += lanes.root(lanes.greater(x, 0.0)) + lanes.whole(lanes.lesser(y, x)) + lanes.spread(0.25)
    out[0], out[1], out[2] = lanes.total(mixed), lanes.least(mixed), lanes.how_many(odd)
    out[3] = lanes.total(lanes.decay(-abs(x)))
    return lanes.keep(j, chosen, found, 2)


def compare():
    compiled = numba.njit(exercise)
    for seed in range(200):
        generator = np.random.default_rng(seed)
        numbers = generator.uniform(-4, 4, 41).astype(np.float32)
        kinds = generator.choice(np.array([0, 1, 200, 255], np.uint8), 41)
        given = numbers, kinds, generator.integers(0, 41, WIDTH, np.int32), seed % (WIDTH + 3)
        (found, out), (expected_found, expected) = [
            (np.zeros(2 + WIDTH, np.int32), np.zeros(4)) for _ in "ab"
        ]
        count = compiled(*given, found, out)
        assert count == exercise(*given, expected_found, expected)
        assert found[:count].tolist() == expected_found[:count].tolist()
        assert out == pytest.approx(expected, abs=1e-4)


def test_compiled_lanes_do_what_their_bodies_say():
    compare()


def test_and_so_they_do_on_a_processor_with_no_wide_vectors():
    plain = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    program = f"import runpy; runpy.run_path({__file__!r})['compare']()"
    subprocess.run([sys.executable, "-c", program], env=plain, check=True)


def test_decay_is_exp():
    exponents = np.linspace(-4, 0, 100, dtype=np.float32)
    assert lanes.decay(exponents) == pytest.approx(np.exp(exponents), rel=2e-5)
