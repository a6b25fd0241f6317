"""What the verification cases share: their people, times to get out, and comparing those."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from game.engine.spatial.geometry import Doubles
from game.studies.validation.case import Check
from game.studies.validation.estimates import change, mean

# The published tests are of adults. With everybody, a child at 0.5 m/s would set the time to get out.
ADULTS = {"children": 0, "elderly": 0, "luggage": 0, "wheelchairs": 0}


def evacuation_times(summaries: Iterable[dict[str, Any]]) -> Doubles:
    """Of each run; NaN if anybody failed to get out."""
    return np.array(
        [
            run["evacuation_time_s"] if run["people"]["out"] == run["people"]["total"] else math.nan
            for run in summaries
        ]
    )


def longer(what: str, times: ArrayLike, references: ArrayLike, margin: float = 2.0) -> Check:
    """The mean time must exceed the reference by `margin` per cent, so that a tie does not pass."""
    return Check(what, change(times, references), margin, math.inf, "%")


def never(what: str, counts: ArrayLike) -> Check:
    """One count a run, all of which must be 0."""
    return Check(what, mean(counts), 0, 0)
