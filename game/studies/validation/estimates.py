"""From one value a seed to a figure with its 95 % interval."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from game.engine.spatial.geometry import Doubles
from game.studies.analysis.statistics import Interval, estimate, share_interval


@dataclass(frozen=True)
class Figure:
    value: float  # NaN if it could not be taken
    interval: Interval | None = None  # of no width if all seeds agree; None with no value, or one seed
    extremes: Interval | None = None  # the lowest and highest run, where each run must be in range


def mean(runs: ArrayLike) -> Figure:
    """With Student's interval. One run without a value leaves no figure: to drop it would hide a jam."""
    values = np.asarray(runs, float)
    if not np.isfinite(values).all():
        return Figure(math.nan)
    found = estimate(values)
    return Figure(found.mean, (found.interval or (found.mean, found.mean)) if found.count > 1 else None)


def in_every_run(runs: ArrayLike) -> Figure:
    """The mean, for a range that no single run may leave."""
    return replace(mean(runs), extremes=(float(np.min(runs)), float(np.max(runs))))


def ratios(numerators: ArrayLike, denominators: ArrayLike) -> Doubles:
    """One value a seed, whose mean is the ratio of the means and whose spread gives that ratio's interval.

    This is the delta method. The mean of each seed's own ratio would be biased upwards.
    """
    above, below = np.asarray(numerators, float), np.asarray(denominators, float)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = above.mean() / below.mean()
        return np.asarray(ratio + (above - ratio * below) / below.mean())


def change(after: ArrayLike, before: ArrayLike) -> Figure:
    """Of the mean, in per cent, paired by seed."""
    return mean(100 * (ratios(after, before) - 1))


def share(outcomes: Sequence[bool]) -> Figure:
    """Of the seeds, in per cent, with Clopper and Pearson's interval."""
    low, high = share_interval(sum(outcomes), len(outcomes))
    return Figure(100 * sum(outcomes) / len(outcomes), (100 * low, 100 * high))


def pooled(
    statistic: Callable[[Doubles], float], runs: Sequence[Doubles], least: float = -math.inf
) -> Figure:
    """A statistic of all runs' samples together, never under `least`, with the jackknife's interval."""
    value = statistic(np.concatenate(runs))
    if len(runs) < 2:
        return Figure(value)
    without = np.array([statistic(np.concatenate([*runs[:k], *runs[k + 1 :]])) for k in range(len(runs))])
    low, high = estimate(value + (len(runs) - 1) * (without - without.mean())).interval or (value, value)
    return Figure(value, (max(low, least), high))
