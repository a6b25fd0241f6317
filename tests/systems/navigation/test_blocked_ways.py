"""Faults with doors, exits and endings that users of other simulators report.

Crowds that do not fit are in population/test_placement.py.
"""

import numpy as np
import pytest
from scenes import ADULTS, crossings, hall, person, put, room_with_gap, watch

from game.level.sketch import Sketch


def two_exits():
    sketch = Sketch().box("walkable", 0, 0, 24, 10)
    return sketch.box("exit", 0, 4.5, 1, 5.5, "west").box("exit", 23, 4.5, 24, 5.5, "east")


@pytest.mark.parametrize("seed", [1, 2])
def test_the_only_door_shuts_on_somebody_and_opens_again(simulate, seed):
    events = [{"at": 5, "do": "close", "target": "door"}, {"at": 30, "do": "open", "target": "door"}]
    simulation = simulate(
        room_with_gap(1, 60, depth=0.5).box("door", 8, 3.5, 8.5, 4.5, "door"), seed, events=events
    )
    film = watch(simulation)
    assert (np.abs(film.x[film.time == 5] - 8.25) < 0.4).any()
    times = crossings(film.summary)
    assert not ((times > 8) & (times < 30)).any()
    assert np.nanmax(film.speed) < 2
    assert film.summary["people"] == {"total": 60, "out": 60, "inside": 0, "dead": 0, "injured": 0}


@pytest.mark.parametrize("target", ["west", "door"])
@pytest.mark.parametrize("familiar", [0, 1])
def test_a_queue_diverts_when_its_exit_closes(simulate, target, familiar):
    sketch = (
        two_exits().box("wall", 0, 0, 2, 4.5).box("wall", 0, 5.5, 2, 10).box("door", 1.8, 4.5, 2, 5.5, "door")
    )
    simulation = simulate(sketch.box("crowd", 2, 1, 7, 9, count=80), familiar=familiar)
    before = simulation.run(8)["exits"]["west"]["count"]
    simulation.send("close", target=target)
    summary = watch(simulation, 90).summary
    assert summary["ended"] == "empty"
    assert 0 < before <= summary["exits"]["west"]["count"] <= before + 4


@pytest.mark.parametrize("count", [1, 30])
def test_nobody_dithers_between_two_equal_exits(simulate, count):
    simulation = simulate(
        two_exits().box("crowd", 11, 0, 13, 10, count=count, speed=1.2), familiar=1, **ADULTS
    )
    if count == 1:
        put(simulation, [(12, 5)])
    film = watch(simulation)
    assert film.summary["ended"] == "empty"
    walked = np.nansum(np.abs(np.diff(film.x, axis=0)), axis=0)
    assert walked.max() < 12 + 2


def test_one_who_cannot_move_ends_the_run_stuck(simulate):
    summary = simulate(person(room_with_gap(1, 10), 7, 4, speed=0.0)).run()
    assert summary["ended"] == "stuck"
    assert summary["evacuation_time_s"] is None
    assert (summary["people"]["out"], summary["people"]["inside"]) == (10, 1)


def test_those_shut_in_are_stuck_only_once_no_event_is_to_come(simulate):
    sketch = room_with_gap(1, 10).box("door", 8, 3.5, 8.2, 4.5, "door", open=False)
    assert simulate(sketch).run()["ended"] == "stuck"
    assert simulate(sketch, events=[{"at": 40, "do": "open", "target": "door"}]).run()["ended"] == "empty"


def test_the_collapsed_stay_down(simulate):
    fire = {"at": 0, "do": "fire", "x": 3, "y": 3, "growth": "ultrafast"}
    simulation = simulate(person(hall(12, 6), 3.5, 3, speed=0.0), events=[fire])
    postures = []
    for _ in range(150):
        simulation.step(10)
        postures.append(simulation.people().posture[0])
    assert postures == sorted(postures)
    assert set(postures) == {0, 2, 3}
    assert simulation.summary()["people"] == {"total": 1, "out": 0, "inside": 0, "dead": 1, "injured": 0}
