"""Whether the interval of a study that stops by itself holds the true mean as often as it says."""

import functools
import math
from types import SimpleNamespace

import numpy as np
import pytest
from studies.benches import findings_of

from game.studies.analysis import statistics
from game.studies.design.study import load_study
from game.studies.reporting import wording
from game.studies.running.campaign import seeds_wanted

TRIALS = 1000  # so a coverage is known to 0.7 points


def jamming(share):
    return lambda chance, count: chance.normal(100, 4, count) + 60 * (chance.random(count) < share)


@pytest.mark.parametrize(
    ("draw", "mean"),
    [
        (jamming(0.1), 106),
        (lambda chance, count: chance.normal(100, 15, count), 100),
        (lambda chance, count: 100 * chance.lognormal(0, 0.3, count), 100 * math.exp(0.3**2 / 2)),
    ],
    ids=["jams", "normal", "lognormal"],
)
def test_coverage(write, monkeypatch, draw, mean):
    monkeypatch.setattr(statistics, "_student", functools.cache(statistics._student))  # for speed
    (experiment,) = load_study(write("precision = 5")).experiments
    chance, covered = np.random.default_rng(1), 0
    for _ in range(TRIALS):
        times = draw(chance, experiment.design.max_repetitions).tolist()
        runs = [SimpleNamespace(variant=experiment.variants[0], counted=lambda _, t=t: t) for t in times]
        seeds = 0
        while (wanted := seeds_wanted(experiment, runs[:seeds])) > seeds:
            seeds = wanted
        low, high = statistics.estimate(times[:seeds]).interval
        covered += low <= mean <= high
    assert 0.93 <= covered / TRIALS <= 0.97


def test_the_skewness_of_one_far_run_in_ten():
    assert statistics.runs_for_skewness([0] * 9 + [1]) == pytest.approx(25 * 0.8**2 / 0.09)
    assert statistics.runs_for_skewness([0.1] * 7) == statistics.runs_for_skewness([1, 2, 3]) == 0


def test_warnings_where_the_interval_cannot_hold(write):
    def cautions(keys, times):
        (experiment,) = load_study(write(f"precision = 5\n{keys}")).experiments
        return wording.cautions(findings_of(experiment, times))

    (always,) = cautions("", [99, 101] * 50)
    assert "under 3 % of runs" in always
    assert "far to one side" in cautions("", [99, 101] * 98 + [160] * 4)[0]
    early, unseen = cautions("min_repetitions = 10", [99, 101] * 5)
    assert "A first round of 10 seeds" in early and "under 26 % of runs" in unseen
