"""A validation case, and what it finds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from game.studies.validation.estimates import Figure
from game.studies.validation.seeds import seeds_for
from game.studies.validation.trial import Trial


class Basis(StrEnum):
    """What a pass is worth. wording.py says what each means."""

    FITTED = "fitted"
    PREDICTED = "predicted"
    SET_VALUE = "set value"
    EXPECTED = "expected"


@dataclass(frozen=True)
class Check:
    """One figure of ours and the range it must lie in. One that could not be taken is NaN, and fails.

    A limit that the figure cannot cross, such as 100 for a share, is left infinite.
    """

    what: str
    figure: Figure
    lowest: float
    highest: float
    unit: str = ""
    measured: float | None = None  # the published figure, where there is one

    @property
    def value(self) -> float:
        return self.figure.value

    @property
    def passed(self) -> bool:
        return all(
            self.lowest <= each <= self.highest for each in (self.value, *(self.figure.extremes or ()))
        )

    @property
    def marginal(self) -> bool:
        """Whether the interval crosses a limit, so that other seeds could give the other verdict."""
        if self.figure.interval is None:
            return False
        low, high = self.figure.interval
        if self.passed:
            return low < self.lowest or high > self.highest
        return not self.lowest <= self.value <= self.highest and low <= self.highest and high >= self.lowest


def near(what: str, figure: Figure, measured: float, tolerance: float, unit: str = "") -> Check:
    """`tolerance` is a share of the measured figure."""
    return Check(what, figure, measured * (1 - tolerance), measured * (1 + tolerance), unit, measured)


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[float]
    y: Sequence[float]
    kind: Literal["ours", "measured"] = "ours"
    lowest: Sequence[float] | None = None  # the accepted range round a measured series
    highest: Sequence[float] | None = None


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    series: Sequence[Series]


@dataclass(frozen=True)
class Finding:
    checks: Sequence[Check]
    plot: Plot | None = None

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)

    @property
    def marginal(self) -> bool:
        """A pass with any marginal check, or a failure whose misses are all marginal."""
        if self.passed:
            return any(check.marginal for check in self.checks)
        return bool(self.checks) and all(check.marginal for check in self.checks if not check.passed)


@dataclass(frozen=True)
class Case:
    name: str  # as typed on the command line
    title: str
    source: str
    set_up: str
    run: Callable[[Trial], Finding]
    basis: Basis
    people: int  # in its fullest room
    quick: bool = False  # part of the subset that CI runs
    fewest_seeds: int = 0  # where a requirement names a number, or the usual rule gives too few to judge by

    @property
    def seeds(self) -> int:
        return max(seeds_for(self.people, averages=self.basis is not Basis.SET_VALUE), self.fewest_seeds)
