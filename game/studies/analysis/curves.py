"""How alike two evacuation curves are, by the measures with which van der Wal et al. (2017) test IMPACT.

A curve is the times at which the first, the second, ... person was out.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Curve = NDArray[np.float64]

# Their section 3.1 quotes these from Galea, Deere and Filippidis (2012). IMPACT itself misses those on ERD
# and the secant cosine (their Table 2).
MOST_ERD = 0.45
EPC_RANGE = 0.6, 1.4
LEAST_SECANT_COSINE = 0.6
MOST_TIME_DIFFERENCE = 40.0  # %
SECANT_SHARE = 0.03  # of the people, over whom a slope is taken; the paper gives none


@dataclass(frozen=True)
class Likeness:
    people: int  # compared: as many as both curves have
    erd: float  # Euclidean relative difference: 0 for the same curve
    epc: float  # Euclidean projection coefficient: what the times must be multiplied by to fit best
    secant_cosine: float  # 1 for the same shape
    time_difference: float  # %, of the last person compared

    @property
    def is_acceptable(self) -> bool:
        return (
            self.erd <= MOST_ERD
            and EPC_RANGE[0] <= self.epc <= EPC_RANGE[1]
            and self.secant_cosine >= LEAST_SECANT_COSINE
            and abs(self.time_difference) < MOST_TIME_DIFFERENCE
        )


def likeness(reference: ArrayLike, curve: ArrayLike) -> Likeness | None:
    """None unless both take some time from their first person to their last."""
    expected, found = np.asarray(reference, float), np.asarray(curve, float)
    people = min(len(expected), len(found))
    expected, found = expected[:people], found[:people]
    if not people or expected[-1] <= expected[0] or found[-1] <= found[0]:
        return None
    span = max(round(SECANT_SHARE * people), 1)
    expected_rise, found_rise = (times[span:] - times[:-span] for times in (expected, found))
    norm = np.linalg.norm
    return Likeness(
        people,
        erd=float(norm(expected - found) / norm(expected)),
        epc=float(expected @ found / (found @ found)),
        secant_cosine=float(expected_rise @ found_rise / (norm(expected_rise) * norm(found_rise))),
        time_difference=float(100 * (found[-1] / expected[-1] - 1)),
    )
