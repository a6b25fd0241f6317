"""A queue sends people to another door or flight that leads to the same exit."""

import pytest
from scenes import ADULTS, room_with_gap

from game.level.sketch import Sketch


def two_doors():
    sketch = (
        Sketch().box("walkable", 0, 0, 22, 14).box("exit", 21, 1, 22, 4).box("crowd", 2, 0, 9, 6, count=110)
    )
    sketch.box("wall", 10, 0, 10.2, 2).box("wall", 10, 2.8, 10.2, 10).box("wall", 10, 10.8, 10.2, 14)
    return sketch.line("counter", 10.1, 10, 10.1, 10.8, "other way")


def escalator_and_stairs():
    sketch = Sketch(floors={"low": 0, "high": 4}).box("crowd", 1, 0, 8, 7, floor="low", count=110)
    sketch.box("walkable", 0, 0, 10, 12, floor="low").box("walkable", 16, 0, 22, 12, floor="high")
    sketch.line("escalator", 10, 3, 16, 3, floor="low", to="high").line(
        "stairs", 10, 8, 16, 8, floor="low", to="high"
    )
    return sketch.box("exit", 21, 0, 22, 12, floor="high").line(
        "counter", 13, 7, 13, 9, "other way", floor="low"
    )


@pytest.mark.parametrize("plan", [two_doors, escalator_and_stairs])
@pytest.mark.parametrize("seed", [1, 2])
def test_a_queue_spills_over_to_the_other_way(simulate, plan, seed):
    blind, heeding = (simulate(plan(), seed, bypasses=on, **ADULTS).run() for on in (False, True))
    assert len(blind["counters"]["other way"]["times_s"]) < 5
    assert 20 < len(heeding["counters"]["other way"]["times_s"]) < 60
    assert heeding["evacuation_time_s"] < 0.9 * blind["evacuation_time_s"]


def test_with_no_other_way_the_queue_is_as_before(simulate):
    blind, heeding = (simulate(room_with_gap(1, 80), bypasses=on, **ADULTS).run() for on in (False, True))
    assert heeding["evacuation_time_s"] == pytest.approx(blind["evacuation_time_s"], rel=0.08)
