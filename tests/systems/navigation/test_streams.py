"""Streams that meet keep moving. Each test is one run, so bounds are wide; `wayout validate` has means."""

import numpy as np
import pytest
from scenes import ADULTS, UNHARMED, crossings, hall, steady_flow, watch

from game.level.sketch import Sketch
from game.studies.validation.rooms import corridor, two_floors, two_rooms
from game.studies.validation.streams import crossing, in_a_wrong_arm, passage
from game.studies.validation.tracks import follow


@pytest.mark.parametrize("seed", [1, 2])
def test_a_door_serves_two_crowds_at_once(simulate, seed):
    film = watch(simulate(two_rooms(40, 40), seed, **ADULTS))
    assert film.summary["ended"] == "empty"
    assert steady_flow(crossings(film.summary)) > 0.55 * 2.25  # of the one-way flow
    beyond = (film.x > 10.1) != (film.x[0] > 10.1)
    first = beyond.argmax(axis=0).argsort()[:40]
    assert 10 <= (first < 40).sum() <= 30


@pytest.mark.parametrize("keep_right", [1, -1])
def test_stairs_have_a_lane_each_way(simulate, keep_right):
    tracks = follow(simulate(two_floors(30, 30), keep_right=keep_right, **ADULTS))
    to_the_right = keep_right * np.where(np.abs(tracks.x - 15) < 2, tracks.y - 4, np.nan)
    assert (np.nanmean(to_the_right[:, :30], axis=0) > 0).mean() > 0.9
    assert (np.nanmean(to_the_right[:, 30:], axis=0) < 0).mean() > 0.9


def test_a_stream_does_not_snake_down_a_straight_corridor(simulate):
    simulation = simulate(corridor(50, 4, 300), **ADULTS)
    simulation.run(12)
    x, y = simulation.people().x, simulation.people().y
    assert max(abs(y[(x > left) & (x < left + 5)].mean() - 2) for left in range(20, 45, 5)) < 0.5


def test_a_bend_carries_an_ordinary_day_both_ways(simulate):
    times = np.array(crossings(simulate(passage(0.9, bent=True), start="normal").run(100)))
    assert (times > 40).sum() / 60 / 3.6 > 0.75


def test_a_stream_is_not_swept_away_by_one_that_crosses_it(simulate):
    tracks = follow(simulate(crossing(120), **ADULTS), 0.5)
    assert in_a_wrong_arm(tracks) < 24 and not tracks.inside[-1].any()


def test_newcomers_leave_half_of_an_entrance_to_those_who_go_out(simulate):
    sketch = Sketch().box("walkable", 0, 0, 24, 3).line("counter", 12, 0, 12, 3, "gap")
    for name, x in ("west", 0), ("east", 22):
        sketch.box("entrance", x, 0, x + 2, 3, name, demand=80, through=1.0)
    summary = simulate(sketch, start="normal").run(120)
    assert sum(entrance["queue"] for entrance in summary["entrances"].values()) < 5
    assert sum(way_out["count"] for way_out in summary["exits"].values()) > 0.8 * 160 * 95 / 60


@pytest.mark.parametrize(
    ("each", "least", "most"), [(40, 80, 80), pytest.param(550, 0, 55, marks=pytest.mark.long)]
)
def test_an_alley_clears_of_dozens_who_push_and_locks_with_over_a_thousand(simulate, each, least, most):
    sketch = (
        hall(64, 20)
        .box("exit", 0, 0, 1, 20, "west")
        .box("wall", 20, 0, 44, 8.4)
        .box("wall", 20, 11.6, 44, 20)
    )
    sketch.box("crowd", 2, 0, 20, 20, count=each, exit="out").box(
        "crowd", 44, 0, 62, 20, count=each, exit="west"
    )
    assert least <= simulate(sketch, urgency=1, **ADULTS, **UNHARMED).run(60)["people"]["out"] <= most


def beside_escalators(layout):
    """Two streams in a passage 3 m wide. The escalator that goes up is on the left of the other."""
    sketch = Sketch(floors={"low": 0, "high": 4}).box("walkable", 26, 0, 34, 9, floor="high")
    sketch.line("escalator", 20, 4.3, 26, 4.3, floor="low", to="high")
    sketch.line("escalator", 26, 5.7, 20, 5.7, floor="high", to="low")
    if layout == "leads to them":
        top, far_floor = 3.5, "high"
        sketch.box("walkable", 4, 3.5, 20, 6.5, floor="low")
    else:
        top, far_floor = 0, "low"
        sketch.box("walkable", 4, 0, 34, 3, floor="low").box("walkable", 17, 3, 20, 6.5, floor="low")
    for name, x, floor in ("west", 4, "low"), ("east", 32, far_floor):
        sketch.box("entrance", x, top, x + 2, top + 3, name, floor=floor, demand=55, through=1.0)
    return sketch


@pytest.mark.parametrize("layout", [pytest.param("leads to them", marks=pytest.mark.long), "runs past them"])
def test_escalators_on_the_unusual_sides_do_not_lock_a_passage(simulate, layout):
    """Measured against the same plan where people keep left, and so have no need to cross."""
    crossing_over, not_crossing = (
        simulate(beside_escalators(layout), start="normal", keep_right=hand, **ADULTS).run(120)["people"][
            "out"
        ]
        for hand in (1, -1)
    )
    assert not_crossing > 120 and crossing_over > 0.8 * not_crossing
