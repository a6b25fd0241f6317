"""Intervals, percentiles, tests and effect sizes of plain numbers. Confidence is 95 % throughout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

ALPHA = 0.05
ENOUGH_FOR_A_TAIL = 59  # runs: the fewest whose largest bounds the 95th percentile (Wilks 1941)
_RUNS_PER_SKEWNESS_SQUARED = 25  # Cochran's rule of thumb
_DECIMALS = 9  # differences are rounded, so that those that are equal tie

Interval = tuple[float, float]


@dataclass(frozen=True)
class Estimate:
    count: int
    mean: float
    deviation: float | None  # None for one value
    interval: Interval | None  # Student's; None if the values show no spread, which does not prove it is nil


def estimate(values: ArrayLike) -> Estimate:
    sample = np.asarray(values, float)
    count, mean = len(sample), float(sample.mean())
    if np.ptp(sample) == 0:
        return Estimate(count, float(sample[0]), 0.0 if count > 1 else None, None)
    deviation = float(sample.std(ddof=1))
    half = _student(count) * deviation / math.sqrt(count)
    return Estimate(count, mean, deviation, (mean - half, mean + half))


def median(values: Sequence[float]) -> float:
    """A value may be infinite, for a wait that never ended."""
    ordered = sorted(values)
    return (ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def percentile_95(values: Sequence[float]) -> tuple[float, float | None]:
    """By nearest rank, and a distribution-free upper bound on it if there are values enough."""
    ordered, count = sorted(values), len(values)
    bound = int(stats.binom.ppf(1 - ALPHA, count, 0.95))
    return ordered[-(-95 * count // 100) - 1], ordered[bound] if bound < count else None


def share_interval(hits: int, count: int) -> Interval:
    """Clopper and Pearson's."""
    low, high = stats.binomtest(hits, count).proportion_ci(1 - ALPHA, "exact")
    return float(low), float(high)


def impact_repetitions(deviation: float, mean: float, percent: float) -> float:
    """Eq. 22 of van der Wal et al. 2017: n >= (100 Z s / (r mean))²."""
    if deviation == 0:
        return 0.0
    return (
        float((100 * stats.norm.ppf(1 - ALPHA / 2) * deviation / (percent * mean)) ** 2) if mean else math.inf
    )


def runs_for_precision(values: Sequence[float], percent: float) -> float:
    """Eq. 22, and the two or three more with which Student's interval, the one reported, is as narrow."""
    found = estimate(values)
    least = impact_repetitions(found.deviation or 0.0, found.mean, percent)
    if least > 1e6:
        return least
    count, normal = max(math.ceil(least), 2), float(stats.norm.ppf(1 - ALPHA / 2))
    while count < least * (_student(count) / normal) ** 2:
        count += 1
    return count


def runs_for_skewness(values: Sequence[float]) -> float:
    """How many it takes for their mean to be near enough normal, as Student's interval assumes.

    A sample that has too few of its rare, far values shows both a low mean and a small spread. So the
    interval looks narrowest just when it is wrong, and only the skewness gives that away.
    """
    deviations = np.subtract(values, np.mean(values)).round(_DECIMALS)
    if np.ptp(deviations) == 0:
        return 0.0
    return float(_RUNS_PER_SKEWNESS_SQUARED * np.mean(deviations**3) ** 2 / np.mean(deviations**2) ** 3)


def share_unseen(count: int) -> float:
    """The largest share of all runs that so many may well miss altogether."""
    return float(1 - ALPHA ** (1 / count))


def differences(before: ArrayLike, after: ArrayLike) -> list[float]:
    return [float(value) for value in np.subtract(after, before, dtype=float).round(_DECIMALS)]


def relative_change(before: ArrayLike, after: ArrayLike) -> tuple[float | None, Interval | None]:
    """Of the means of paired values, in per cent, with Fieller's interval where that is bounded."""
    first, second = np.asarray(before, float), np.asarray(after, float)
    base, other = float(first.mean()), float(second.mean())
    if base <= 0:
        return None, None
    change = 100 * (other / base - 1)
    if len(first) < 2 or np.ptp(differences(first, second)) == 0:
        return change, None
    spread = np.cov(first, second) / len(first) * _student(len(first)) ** 2
    a, b, c = base**2 - spread[0, 0], base * other - spread[0, 1], other**2 - spread[1, 1]
    if a <= 0:
        return change, None
    root = math.sqrt(max(b * b - a * c, 0.0))
    return change, (float(100 * ((b - root) / a - 1)), float(100 * ((b + root) / a - 1)))


def hedges_g(before: ArrayLike, after: ArrayLike) -> float | None:
    """The difference in units of the spread between runs, so that pairing does not inflate it."""
    first, second = estimate(before), estimate(after)
    if first.deviation is None or second.deviation is None or not (first.deviation or second.deviation):
        return None
    freedom = first.count + second.count - 2
    pooled = ((first.count - 1) * first.deviation**2 + (second.count - 1) * second.deviation**2) / freedom
    return (1 - 3 / (4 * freedom - 1)) * (second.mean - first.mean) / math.sqrt(pooled)


def paired_t(changes: Sequence[float]) -> float:
    """The two-sided p, as from every test here."""
    if np.ptp(changes) == 0:  # t would be infinite, and p nil from as few as two pairs
        return sign_test(sum(change > 0 for change in changes), sum(change < 0 for change in changes))
    return float(stats.ttest_1samp(changes, 0.0).pvalue)


def wilcoxon(changes: Sequence[float]) -> tuple[float, float]:
    """The signed-rank test's p, and the rank-biserial correlation. Pairs that are equal are dropped.

    SciPy's normal approximation for ties is poor for the few small counts that injuries give, so the
    distribution is counted out for as many pairs as that is quick.
    """
    moved = np.array([change for change in changes if change])
    if not len(moved):
        return 1.0, 0.0
    ranks = np.rint(2 * stats.rankdata(np.abs(moved))).astype(int)  # doubled, as ties share halves
    rises, total = int(ranks[moved > 0].sum()), int(ranks.sum())
    if len(moved) > 200:
        return float(stats.wilcoxon(moved).pvalue), 2 * rises / total - 1
    chances = np.zeros(total + 1)
    chances[0] = 1.0
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    return min(1.0, 2 * float(chances[: min(rises, total - rises) + 1].sum())), 2 * rises / total - 1


def mann_whitney(before: Sequence[float], after: Sequence[float]) -> tuple[float, float, float]:
    """For samples taken as independent: p, the rank-biserial correlation, and the smaller U."""
    pairs = len(before) * len(after)
    if np.ptp([*before, *after]) == 0:
        return 1.0, 0.0, pairs / 2
    found = stats.mannwhitneyu(after, before)
    higher = float(found.statistic)
    return float(found.pvalue), 2 * higher / pairs - 1, min(higher, pairs - higher)


def sign_test(rises: int, falls: int) -> float:
    """Also McNemar's exact test, given the two kinds of pair that disagree."""
    return float(stats.binomtest(rises, rises + falls).pvalue) if rises + falls else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjusted so that the chance of any false finding among them stays under the threshold."""
    adjusted, highest = [1.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        highest = adjusted[index] = min(1.0, max(highest, (len(p_values) - rank) * p_values[index]))
    return adjusted


def _student(count: int) -> float:
    return float(stats.t.ppf(1 - ALPHA / 2, count - 1))
