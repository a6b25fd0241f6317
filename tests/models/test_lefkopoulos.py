"""Lefkopoulos, Qi and Signer's model. test_force_laws.py holds its forces against their equations."""

import math

import numpy as np
import pytest
from models.rooms import start
from scenes import crossings, hall, person, room_with_gap, steady_flow

from game.components.people import Intent
from game.engine.world import single
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation
from game.systems.decision.exit_choice import unbroken_radius

MODEL = "lefkopoulos2017"


@pytest.mark.parametrize(
    ("distances", "radius"),
    [
        ([], 0),
        ([0.93, 1, 1, 1], 0),  # one person fills a half circle of 0.92 m at 0.75 /m²
        ([0.9], 0.9),
        ([1.3, 0.5, 1.59], 1.59),  # two fill 1.30 m, and three 1.60 m
        ([0.5, 1.31, 1.32, 1.33], 0.5),  # it stops at the first gap
    ],
)
def test_algorithm_1(distances, radius):
    assert unbroken_radius(np.array(distances, float), 0.75) == radius


@pytest.mark.parametrize("panic", [0, 0.5])
def test_panic_slows_the_start_but_not_the_pace(panic):
    """Where the herd moves as one, eq. 2 stretches the relaxation time by 1 / (1 - p)."""
    with start(MODEL, person(hall(40, 6), 3, 3), panic_level=panic) as simulation:
        speeds = []
        for until in 1, 10:
            simulation.run(until)
            speeds.append(simulation.people().velocity_x[0])
    assert speeds[0] == pytest.approx(1.5 * (1 - math.exp(-(1 - panic) / 0.5)), abs=0.08)
    assert speeds[1] == pytest.approx(1.5, abs=0.01)


def test_repulsion_from_ahead_alone_chokes_a_door():
    def flow(**parameters):
        with start(
            MODEL, room_with_gap(2.1, 150, size=12), desired_speed=2.22, panic_level=0, **parameters
        ) as run:
            return steady_flow(crossings(run.run()))

    assert flow() > 1.4 * flow(repulsion=200, wall_repulsion=200, repelled_ahead_only=True)


def test_the_calm_turn_to_the_far_exit_as_the_first_reach_the_near_one():
    def bound_for_the_far_exit(excitement):
        scenario = load_scenario(f"{MODEL}-excitement", parameters={"excitement": excitement})
        with Simulation(scenario, threads=1) as simulation:
            simulation.run(until=9)
            with simulation.world:
                return np.count_nonzero(single(Intent).destination == 1)

    assert bound_for_the_far_exit(0.2) > 20 > bound_for_the_far_exit(0.8)
