import numpy as np
import pytest
from scenes import room_with_gap, scenario_of

from game import Scenario
from tools.comparing.differences import find_faults
from tools.comparing.runs import run


def walk():
    """100 ticks of 50 people, of whom one falls."""
    speeds = np.random.default_rng(1).uniform(0.5, 1.5, (100, 50)).astype(np.float32)
    return [{"speed": row, "posture": np.uint8([tick > 60] + [0] * 49)} for tick, row in enumerate(speeds)]


@pytest.mark.parametrize(("factor", "agrees"), [(1 + 1e-5, True), (1.01, False), (np.nan, False)])
def test_a_rounding_passes_and_a_bias_does_not(factor, agrees):
    other = [readings | {"speed": readings["speed"] * factor} for readings in walk()]
    assert (not find_faults(walk(), other)) == agrees


def test_one_outlier_passes_only_in_a_column_that_often_changes():
    other = walk()
    other[10]["speed"][3] = other[10]["posture"][3] = 9
    assert find_faults(walk(), other) == ["posture differs in 1 values, where 0 may"]


def test_a_missing_person_is_a_fault():
    other = walk()
    other[10]["speed"] = other[10]["speed"][1:]
    assert find_faults(walk(), other) == ["the runs part at tick 10, where speed differs in size"]


def test_a_run_follows_its_lead_and_so_finds_a_small_change_of_law():
    def scenario(**parameters):
        front = object.__new__(Scenario)
        front._content = scenario_of(room_with_gap(1.0, 60, size=5.0), milling=0, **parameters)
        return front

    lead = run(scenario(), 4.0)
    assert find_faults(lead, run(scenario(), 4.0, lead)) == []
    stronger = 1.02 * scenario().parameters["repulsion"]
    follower = run(scenario(repulsion=stronger), 4.0, lead)
    assert any(fault.startswith("Steering.force_x") for fault in find_faults(lead, follower))
    assert follower[-2]["Position.x"] == pytest.approx(lead[-2]["Position.x"], abs=1e-3)
