"""Each operation on vectors, compiled, against its own body in NumPy."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from game.engine.jit import IS_PLAIN, vectors
from game.engine.jit.vectors import WIDTH

pytestmark = pytest.mark.skipif(IS_PLAIN, reason="plain kernels have no real vectors")


def exercise(numbers, kinds, rows, count, found, out):
    j, real = vectors.batch(rows, 0, count, 3)
    x, y = vectors.take(numbers, j), vectors.load(numbers, 5)
    odd = (vectors.take(kinds, j) == 200) | (j > 30)
    chosen = real & ~odd & ((x <= y) ^ (y > 1))
    mixed = vectors.where(chosen, 2.0 * x - y / 3.0, -abs(y))
    mixed += (
        vectors.root(vectors.greater(x, 0.0)) + vectors.whole(vectors.lesser(y, x)) + vectors.spread(0.25)
    )
    out[0], out[1], out[2] = vectors.total(mixed), vectors.least(mixed), vectors.how_many(odd)
    out[3] = vectors.total(vectors.decay(-abs(x)))
    return vectors.keep(j, chosen, found, 2)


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


def test_compiled_vectors_do_what_their_bodies_say():
    compare()


def test_and_so_they_do_on_a_processor_with_no_wide_vectors():
    plain = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    program = f"import runpy; runpy.run_path({__file__!r})['compare']()"
    subprocess.run([sys.executable, "-c", program], env=plain, check=True)


def test_decay_is_exp():
    exponents = np.linspace(-4, 0, 100, dtype=np.float32)
    assert vectors.decay(exponents) == pytest.approx(np.exp(exponents), rel=2e-5)
