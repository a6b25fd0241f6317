"""Exit choice against Lefkopoulos, Qi and Signer (2017)."""

import numpy as np
import pytest
from scenes import hall, person

from game.models import Parameters
from game.systems.decision.congestion import congestion_radii
from game.systems.decision.exit_choice import exit_utility


@pytest.mark.parametrize("excitement", [0.0, 0.2, 0.6, 1.0])
def test_utility_is_equation_6c(excitement):
    weight, alpha, beta = 0.05, 0.6, 1.5
    tuning = Parameters(
        excitement=excitement,
        distance_weight=weight,
        congestion_weight=alpha,
        congestion_exponent=beta,
        congestion_scale=0.01,
        judges_queue_ahead=False,
    )
    largest = 8.0
    for distance, radius, angle in np.random.default_rng(1).uniform(0, (40, largest, np.pi), (200, 3)):
        in_view = angle <= np.pi / 2 + (1 - excitement) * np.pi / 2
        nearness = np.exp(-weight * max(0, distance - radius) * excitement)
        expected = nearness * (1 - alpha * (radius / largest) ** beta) * in_view
        assert exit_utility(tuning, distance, radius, largest, np.cos(angle)) == pytest.approx(expected)
    assert exit_utility(tuning, 0.0, 0.0, 0.0, 1.0) == 1


@pytest.mark.parametrize("seed", range(5))
def test_congestion_radius_is_the_largest_dense_half_circle(seed):
    random, density = np.random.default_rng(seed), 0.75
    queues = [np.sort(np.abs(random.normal(0, spread, count))) for spread, count in ((2, 60), (6, 400))]
    chosen = np.repeat([0, 2], [len(queue) for queue in queues]).astype(np.int32)
    radii = congestion_radii(chosen, np.concatenate(queues).astype(np.float32), 3, density)

    def exact(distances):
        return distances[np.arange(1, len(distances) + 1) / (np.pi * distances**2 / 2) >= density].max()

    assert radii[1] == 0
    for radius, queue in zip(radii[::2], queues, strict=True):
        # Distances are rounded up to 0.25 m.
        assert exact(queue + 0.25) - 0.25 <= radius <= exact(queue) + 0.25


def test_the_nearer_exit_is_the_nearer_by_route(simulate):
    sketch = hall(20, 12).box("exit", 0, 0, 1, 1, "behind the wall").box("wall", 2, 0, 2.2, 11)
    assert simulate(person(sketch, 3, 0.5), familiar=1).run()["exits"]["out"]["count"] == 1
