"""IMPACT's rules for people who have no bodies, apart from the engine. docs/papers.md uses it to find out
why the `impact2017` model empties its room sooner than the paper, and whether the paper's rows for
familiarity had contagion.

python -m tools.impact_without_bodies
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.population.cultures import ENGLISH_SHARES
from game.studies.analysis.statistics import estimate

Doubles = NDArray[np.float64]

PEOPLE, SIDE, SIGHT = 800, 20.0, 5.0  # -; m; m
EXITS = np.array([[10.0, 20.0], [10.0, 0.0], [0.0, 10.0], [20.0, 10.0]])  # the main one first
FIRES = [(x, y) for x in (3.3, 10.0, 16.7) for y in (3.3, 10.0, 16.7)]
COMPLIANCE, EXIT_FLOW = 0.91, 6  # the crowd's mean; people/s
AT_THE_EXIT = 1.5  # m
HELD_PACE = 0.4  # m/s: the mean speed of the model's crowd in its first minute

CASES: dict[str, dict[str, Any]] = {
    "as published": {},
    "without contagion": {"contagion": False},
    "wanderers turn back at walls": {"turn_back": True},
    "leavers are held up": {"held": True},
    "both": {"turn_back": True, "held": True},
    "none know the exits": {"knowing": 0},
    "all know the exits": {"knowing": 1},
    "none know the exits, without contagion": {"knowing": 0, "contagion": False},
    "all know the exits, without contagion": {"knowing": 1, "contagion": False},
}


def logistic(x: Doubles) -> Doubles:
    rising = 1 / (1 + np.exp(-2 * (x - 0.14)))
    return np.asarray((rising - 1 / (1 + math.exp(0.28))) * (1 + math.exp(-0.28)), float)


def means_in_sight(places: Doubles, states: Doubles) -> Doubles:
    x, y = places.astype(np.float32).T
    near = ((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 < SIGHT**2).astype(np.float32)
    return np.asarray(states.astype(np.float32) @ near / near.sum(axis=0), float)


def evacuation_time(
    seed: int, *, contagion: bool = True, turn_back: bool = False, held: bool = False, knowing: float = 0.5
) -> int:
    """In seconds, which are the steps. `knowing` is the share who know every exit."""
    chance = np.random.default_rng(seed)
    places, heading = chance.uniform(0, SIDE, (PEOPLE, 2)), chance.uniform(0, math.tau, PEOPLE)
    pace, familiar = chance.uniform(0.9, 1.45, PEOPLE), chance.random(PEOPLE) < knowing
    english = chance.choice(ENGLISH_SHARES, PEOPLE)
    belief, fear, stay, leave = np.zeros((4, PEOPLE))
    saw, heard, told, leaving, out = np.zeros((5, PEOPLE), bool)
    now = 0
    while not out.all():
        saw |= np.hypot(*(places - FIRES[seed % len(FIRES)]).T) < SIGHT
        heard |= (now >= 180 and now % 60 == 0) & (chance.random(PEOPLE) < 0.5)
        told |= (now >= 200 and now % 60 == 20) & (chance.random(PEOPLE) < english)
        others = np.zeros((2, PEOPLE))
        if contagion:
            others[:, ~out] = means_in_sight(places[~out], np.array([belief, fear])[:, ~out])
        fear = np.maximum(0.95 * fear, logistic(others[1] + leave - 0.5 * stay - 0.3 * told))
        belief += 0.9 * (np.max([saw, 0.5 * heard, 0.95 * belief, (fear + others[0]) / 2], axis=0) - belief)
        motive = np.max([belief, fear, told], axis=0)
        stay += 0.9 * (COMPLIANCE * (1 - motive) - stay)
        leave += 0.9 * (COMPLIANCE * motive - leave)
        leaving |= leave >= stay - 1e-6

        heading += chance.uniform(-math.pi / 4, math.pi / 4, PEOPLE)
        wandered = places + (0.9 * stay * pace)[:, None] * np.column_stack([np.cos(heading), np.sin(heading)])
        free = ((wandered > 0) & (wandered < SIDE)).all(axis=1)
        heading += math.pi * (turn_back & ~free)  # in the program they stand until they chance to face away
        chosen = np.linalg.norm(places[:, None] - EXITS, axis=2).argmin(axis=1) * (familiar | told)
        way = EXITS[chosen] - places
        distance = np.hypot(*way.T) + 1e-9
        speed = HELD_PACE if held else 2.7 * np.maximum(leave, COMPLIANCE / 2) * pace
        places[leaving] += (way * np.minimum(speed / distance, 1)[:, None])[leaving]
        places[free & ~leaving] = wandered[free & ~leaving]
        for way_out in range(len(EXITS)):
            waiting = ~out & leaving & (chosen == way_out) & (distance < AT_THE_EXIT)
            out[np.flatnonzero(waiting)[:EXIT_FLOW]] = True
        now += 1
    return now


def main() -> None:
    for name, settings in CASES.items():
        found = estimate([evacuation_time(seed, **settings) for seed in range(3 * len(FIRES))])
        low, high = found.interval or (found.mean, found.mean)
        print(f"{name}: {found.mean:.0f} s ({low:.0f} to {high:.0f})")


if __name__ == "__main__":
    main()
