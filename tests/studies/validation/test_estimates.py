import math

import numpy as np
import pytest

from game.studies.validation.case import Check, Finding
from game.studies.validation.estimates import Figure, change, in_every_run, mean, pooled, share


def test_known_intervals():
    assert mean([1, 2, 3, 4]).interval == pytest.approx((0.446, 4.554), abs=1e-3)
    assert share([True] * 40).interval == pytest.approx((91.19, 100), abs=0.01)
    assert mean([3, 3]) == Figure(3, (3, 3))
    assert mean([3]) == Figure(3, None)


def test_the_jackknife_of_a_mean_is_students_interval():
    runs = np.random.default_rng(0).normal(size=(5, 20))
    assert pooled(np.mean, list(runs)).interval == pytest.approx(mean(runs.mean(axis=1)).interval)


def test_a_change_is_that_of_the_means_and_its_interval_covers_the_truth():
    assert change([30, 30], [10, 30]).value == pytest.approx(50)
    generator, covered = np.random.default_rng(0), []
    for _ in range(1000):
        crowd = generator.normal(100, 10, 4)
        low, high = change(
            1.2 * crowd + generator.normal(0, 5, 4), crowd + generator.normal(0, 5, 4)
        ).interval
        covered.append(low <= 20 <= high)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.02)


@pytest.mark.parametrize("figure", [mean([1, math.nan]), in_every_run([1, math.inf]), change([1, 1], [0, 0])])
def test_a_run_without_a_value_fails_the_check(figure):
    check = Check("", figure, -math.inf, math.inf)
    assert (check.passed, check.marginal, figure.interval) == (False, False, None)


@pytest.mark.parametrize(
    ("figure", "passed", "marginal"),
    [
        (Figure(5, (4, 6)), True, False),
        (Figure(4.5, (3.9, 5.1)), True, True),
        (Figure(5.5, (4.9, 6.1)), True, True),
        (Figure(3.9, (3.7, 4.1)), False, True),
        (Figure(6.5, (6.1, 6.9)), False, False),
        (in_every_run([5] * 9 + [6.1]), False, False),
    ],
)
def test_a_check_is_marginal_when_its_interval_crosses_a_limit(figure, passed, marginal):
    check = Check("", figure, 4, 6)
    assert (check.passed, check.marginal) == (passed, marginal)


def test_a_clear_miss_makes_a_case_a_clear_failure():
    clear, close, near_miss, miss = (Check("", Figure(x, (x - 1, x + 1)), 0, 9) for x in (5, 0.5, -0.5, -5))
    findings = [clear], [clear, close], [clear, near_miss], [close, near_miss, miss], []
    assert [Finding(checks).marginal for checks in findings] == [False, True, True, False, False]
