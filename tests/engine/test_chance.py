import numpy as np
import pytest
from scipy import stats

from game.engine.chance import Purpose, draw, draw_for_all

COUNT = 4000


def draws_along(key):
    """Draws in which one part of the key counts up."""
    fixed = {"seed": 1, "person": 7, "tick": 3, "purpose": 2, "attempt": 0}
    with np.errstate(over="ignore"):
        return np.array([draw(**{**fixed, key: value}) for value in range(COUNT)])


def assert_independent(one, other):
    table, _, _ = np.histogram2d(one, other, bins=8, range=[(0, 1), (0, 1)])
    assert stats.chisquare(table.ravel()).pvalue > 1e-4


@pytest.mark.parametrize("key", ["seed", "person", "tick"])
def test_draws_are_uniform_and_do_not_foretell_the_next(key):
    values = draws_along(key)
    assert values.min() >= 0 and values.max() < 1
    assert stats.kstest(values, "uniform").pvalue > 1e-3
    assert_independent(values[0::2], values[1::2])


def test_purposes_and_seeds_are_independent():
    streams = [
        draw_for_all(seed, np.arange(20_000), purpose) for seed in (0, 1, 2**63 - 1) for purpose in Purpose
    ]
    correlation = np.corrcoef(streams) - np.eye(len(streams))
    assert np.abs(correlation).max() < 5 / np.sqrt(20_000)
    assert len(np.unique(streams)) == np.size(streams)
    assert_independent(streams[0], streams[1])


def test_no_two_keys_share_a_draw():
    keys = [
        (s, p, t, u, a)
        for s in (1, 2)
        for p in (1, 2)
        for t in (0, 1, 2**31)
        for u in Purpose
        for a in (0, 1)
    ]
    with np.errstate(over="ignore"):
        assert len({draw(*key) for key in keys}) == len(keys)


def test_a_persons_draw_does_not_depend_on_the_size_of_the_crowd():
    assert (
        draw_for_all(5, np.arange(10), Purpose.AGE) == draw_for_all(5, np.arange(1000), Purpose.AGE)[:10]
    ).all()
