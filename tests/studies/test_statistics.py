import itertools
import math

import numpy as np
import pytest
from scipy import stats

from game.studies.analysis import statistics

# Student 1908: hours of sleep gained with two drugs. The answers are those that R prints for its `sleep`.
FIRST = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
SECOND = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]


def test_students_own_example():
    changes = statistics.differences(FIRST, SECOND)
    found = statistics.estimate(changes)
    assert (found.count, found.mean) == (10, pytest.approx(1.58))
    assert found.interval == pytest.approx((0.7001142, 2.4598858))
    assert statistics.paired_t(changes) == pytest.approx(0.002833, abs=1e-6)
    # Standard deviations of 1.789 and 2.002 give d = 0.8322; the exact correction for 18 degrees is 0.9577.
    assert statistics.hedges_g(FIRST, SECOND) == pytest.approx(0.8322 * 0.9577, abs=2e-4)
    assert statistics.wilcoxon(changes) == (2 / 2**9, 1.0)  # nine rose and one stayed
    p, correlation, u = statistics.mann_whitney(FIRST, SECOND)
    assert (p, correlation, u) == (pytest.approx(0.06933, abs=1e-5), pytest.approx(0.49), 25.5)


@pytest.mark.parametrize("seed", range(5))
def test_the_signed_rank_test_with_ties_against_counting_every_sign(seed):
    changes = np.random.default_rng(seed).integers(-2, 4, 11)
    moved = changes[changes != 0]
    ranks = np.array(
        [(np.sum(abs(moved) < size) + np.sum(abs(moved) <= size) + 1) / 2 for size in abs(moved)]
    )
    sums = np.array(list(itertools.product((-1, 1), repeat=len(moved)))) @ ranks
    expected = np.mean(abs(sums) >= abs(np.sign(moved) @ ranks))
    assert statistics.wilcoxon(changes.tolist())[0] == pytest.approx(expected)


def test_mann_whitney_of_samples_that_do_not_overlap():
    assert statistics.mann_whitney([5, 6, 7, 8], [1, 2, 3]) == (pytest.approx(2 / math.comb(7, 3)), -1, 0)


def test_no_spread_gives_no_interval_and_no_certainty():
    assert statistics.estimate([0, 0, 0]).interval is None
    assert statistics.estimate([4]).deviation is None
    assert statistics.paired_t([0, 0, 0]) == statistics.wilcoxon([0, 0])[0] == 1
    assert statistics.mann_whitney([1, 1], [1, 1])[0] == 1
    assert statistics.paired_t(statistics.differences([0.1, 0.2, 0.7], [0.3, 0.4, 0.9])) == 0.25
    assert statistics.hedges_g([1, 1], [2, 2]) is None
    assert statistics.relative_change([0, 0], [1, 2]) == (None, None)


def test_fiellers_interval_holds_the_ratios_that_a_t_test_accepts():
    before, after = np.array([20.0, 24, 19, 27, 22]), np.array([15.0, 20, 16, 19, 18])
    change, interval = statistics.relative_change(before, after)
    assert change == pytest.approx(100 * (88 / 112 - 1))
    for end in interval:
        assert stats.ttest_rel(after, (1 + end / 100) * before).pvalue == pytest.approx(0.05)
    assert statistics.relative_change(FIRST, SECOND)[1] is None  # the first mean could be nil


def test_holm():
    assert statistics.holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert statistics.holm([0.6, 0.7]) == [1, 1]


def test_shares():
    assert statistics.share_interval(0, 20) == pytest.approx((0, 1 - 0.025 ** (1 / 20)))
    assert statistics.sign_test(1, 9) == pytest.approx(22 / 1024)


@pytest.mark.parametrize(
    ("count", "percentile", "bound"),
    [
        (19, 19, None),
        (20, 19, None),
        (58, 56, None),
        (59, 57, 59),
        (92, 88, 92),
        (93, 89, 92),
        (124, 118, 122),
    ],
)
def test_percentiles_have_the_bounds_of_wilkss_table(count, percentile, bound):
    assert statistics.percentile_95(range(count, 0, -1)) == (percentile, bound)
    assert (bound is None) == (count < statistics.ENOUGH_FOR_A_TAIL)


def test_equation_22():
    # At a spread of 20 % and an error of 5 %: (1.96 x 4)².
    assert statistics.impact_repetitions(20, 100, 5) == pytest.approx(61.46, abs=0.01)
    # Student's t is 1.9990 for 63 runs, which then need 63.9; for 64 it is 1.9983.
    assert statistics.runs_for_precision([80, 100, 120], 5) == 64
    assert statistics.runs_for_precision([-1, 1], 5) == math.inf
    assert statistics.runs_for_precision([0, 0], 5) == 2
