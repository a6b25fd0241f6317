import numpy as np
import pytest
from scenes import crossings, hall, person, room_with_gap, watch

from game.level.sketch import Sketch


def test_crossing_times_are_interpolated_within_a_tick(simulate):
    sketch, marks = person(hall(12, 4), 1, 2, speed=1.3), [5.0, 5.013, 5.04, 8.0]
    for mark in marks:
        sketch.line("counter", mark, 0, mark, 4, f"at {mark}")
    film = watch(simulate(sketch))
    times = [crossings(film.summary, f"at {mark}")[0] for mark in marks]
    assert times == pytest.approx(np.interp(marks, film.x[:-1, 0], film.time[:-1]), abs=1e-3)


def test_only_the_first_crossing_counts(simulate):
    sketch = hall(10, 6).box("wall", 5, 0, 5.2, 4).line("counter", 0, 2, 10, 2, "gap")
    sketch.box("wall", 8, 1.5, 8.2, 6).line("counter", 0, 5.8, 2, 5.8, "aside")
    film = watch(simulate(person(sketch, 1, 0.5)))
    south = film.y[:-1, 0] > 2
    assert np.count_nonzero(np.diff(south)) == 2
    assert crossings(film.summary) == pytest.approx([film.time[south.argmax()]], abs=0.05)
    assert len(crossings(film.summary, "aside")) == 0


def test_a_crowd_is_counted_once_and_in_order(simulate):
    sketch = room_with_gap(2, 100).line("counter", 11.2, 0, 11.2, 8, "at the exit")
    summary = simulate(sketch.turned(30), urgency=1, falls=False).run()
    for counter in ("gap", "at the exit"):
        times = crossings(summary, counter)
        assert len(times) == 100
        assert (np.diff(times) >= 0).all()
    assert summary["evacuation_time_s"] == pytest.approx(times[-1], abs=0.051)


@pytest.mark.parametrize("angle", [0, 30])
@pytest.mark.parametrize("speed", [0.3, 10.0])
def test_nobody_jumps_a_thin_exit(simulate, speed, angle):
    sketch = Sketch().box("walkable", 0, 0, 12, 4).box("exit", 6, 0, 6.02, 4)
    sketch.box("crowd", 0, 0, 4, 4, count=10, speed=speed).line("counter", 6.6, 0, 6.6, 4, "gap")
    summary = watch(simulate(sketch.turned(angle))).summary
    assert summary["people"]["out"] == 10
    assert len(crossings(summary)) == 0


def test_overlapping_exits_take_a_person_once(simulate):
    sketch = hall(6, 4).box("exit", 5, 0, 6, 4, "twin").box("crowd", 0, 0, 4, 4, count=10)
    assert watch(simulate(sketch)).summary["people"]["out"] == 10


def test_an_exit_takes_nobody_through_a_partition(simulate):
    sketch = Sketch().box("walkable", 0, 0, 6, 8).box("exit", 3.02, 0, 4, 2).box("wall", 3, 0, 3.02, 7)
    summary = simulate(person(sketch, 2.8, 1, speed=1.0)).run()
    assert summary["evacuation_time_s"] > 11


def test_a_closed_exit_takes_nobody_until_it_opens(simulate):
    events = [{"at": 0, "do": "close", "target": "out"}, {"at": 15, "do": "open", "target": "out"}]
    simulation = simulate(hall(6, 4).box("crowd", 0, 0, 4, 4, count=10), events=events)
    assert simulation.run(15)["people"]["out"] == 0
    assert simulation.run(30)["people"]["out"] == 10


def test_a_crowd_with_its_own_exit_walks_over_any_other(simulate):
    sketch = hall(12, 4).box("exit", 5, 1, 6, 3, "other").box("crowd", 0, 0, 3, 4, count=10, exit="out")
    assert simulate(sketch).run()["exits"] == {"out": {"count": 10}, "other": {"count": 0}}
