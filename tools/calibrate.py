"""Fits the walking parameters of the `station` model to the measured crowds of `wayout validate`.

    python3 tools/dev.py calibrate [--rounds 3] [--set KEY=VALUE ...]

Each round tries random settings round the current one, fits a linear model of every check to them, and
steps to its least-squares optimum. Regression averages out the runs' noise, which finite differences
would amplify. It uses other seeds than `wayout validate`, and prints values for game/models/parameters.py.
"""

import argparse
import math
import multiprocessing
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import lsq_linear

from game.models import Parameters
from game.simulation.warmup import warm_up
from game.studies.validation import corridors, doors
from game.studies.validation.case import Check
from game.studies.validation.trial import Trial

# Each parameter with the size of a trial step, and the range in which it still means what it says.
FITTED = {
    "time_gap": (0.05, 0.8, 1.3),
    "standing_gap": (0.02, 0.0, 0.15),
    "lane_margin": (0.025, 0.0, 0.3),
    "merging_lane_margin": (0.03, 0.0, 0.25),
    "merging_time_gap": (0.07, 0.4, 1.0),
    "anticipation": (0.08, 0.0, 0.75),
    "pace_keeping": (0.12, 0.0, 1.0),
    "repulsion": (20.0, 20.0, 150.0),
}
CASES = {"doors", "narrow-doors", "passages", "wide-doors", "corridor", "single-file"}
_FIRST_SEED, _LAST_LOOK_SEED = 1000, 900  # clear of each other, and of those of `wayout validate`
_SEEDS_APART = 10  # between settings; more than any of them uses
_TRIAL_EFFORT = 0.1  # share of a case's seeds spent on each setting
_CAUTION = 0.25  # weight of a step of one trial size, against a check at the edge of its range


def run_checks(values: dict[str, float], first_seed: int, effort: float) -> list[Check]:
    with tempfile.TemporaryDirectory() as folder:
        checks: list[Check] = []
        for case in (*doors.CASES, *corridors.CASES):
            if case.name in CASES:
                seeds = range(first_seed, first_seed + math.ceil(effort * case.seeds))
                checks += case.run(Trial(Path(folder), values, seeds)).checks
        return checks


def misfit(checks: list[Check]) -> NDArray[np.float64]:
    """0 in the middle of each range, and -1 and 1 at its edges."""
    return np.array(
        [
            (2 * check.value - check.lowest - check.highest) / (check.highest - check.lowest)
            for check in checks
        ]
    )


def best_step(
    offsets: NDArray[np.float64], misfits: NDArray[np.float64], bounds: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The step, in trial sizes, that a linear fit of `misfits` to `offsets` says is best."""
    usable = np.isfinite(misfits).all(axis=1)
    design = np.column_stack([np.ones(usable.sum()), offsets[usable]])
    fit = np.linalg.lstsq(design, misfits[usable])[0]
    here, slopes = fit[0], fit[1:].T
    step, caution = np.zeros(offsets.shape[1]), _CAUTION * np.eye(offsets.shape[1])
    weights = np.ones(len(here))
    for _ in range(20):
        # Checks near their edge count for more: all must pass, so the worst one matters most.
        weights = 0.7 * weights + 0.3 * (0.3 + 2 * np.abs(here + slopes @ step))
        system = np.vstack([weights[:, None] * slopes, caution])
        step = lsq_linear(system, np.concatenate([-weights * here, np.zeros(len(step))]), tuple(bounds)).x
    return step


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--trials", type=int, default=20, help="settings tried in a round")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="a starting value")
    arguments = parser.parse_args()
    given = {key: float(value) for key, value in (pair.split("=") for pair in arguments.set)}
    start = Parameters.model_validate(given)
    current = np.array([getattr(start, name) for name in FITTED])
    size, lowest, highest = np.array(list(FITTED.values())).T

    def named(values: NDArray[np.float64]) -> dict[str, float]:
        return given | dict(zip(FITTED, np.round(values, 3).tolist(), strict=True))

    warm_up()
    generator = np.random.default_rng(0)
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        for number in range(arguments.rounds):
            signs = generator.choice([-1.0, 1.0], (arguments.trials // 2, len(FITTED)))
            tried = np.clip(current + size * np.vstack([signs, -signs]), lowest, highest)
            seeds = _FIRST_SEED + _SEEDS_APART * (number * len(tried) + np.arange(len(tried)))
            found = pool.map(run_checks, map(named, tried), seeds.tolist(), [_TRIAL_EFFORT] * len(tried))
            bounds = np.clip((np.array([lowest, highest]) - current) / size, -2.5, 2.5)
            current += size * best_step(
                (tried - current) / size, np.array([misfit(checks) for checks in found]), bounds
            )
            print(f"round {number + 1}: {named(current)}", flush=True)

    for check in run_checks(named(current), _LAST_LOOK_SEED, 1.0):
        verdict = "ok  " if check.passed else "MISS"
        low, high = check.figure.interval or (math.nan, math.nan)
        ours = f"{check.value:.2f} (95 %: {low:.2f} to {high:.2f})"
        print(f"{verdict} {check.what}: {ours}, accepted {check.lowest:.2f} to {check.highest:.2f}")


if __name__ == "__main__":
    main()
