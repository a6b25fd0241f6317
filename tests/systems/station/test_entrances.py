import numpy as np
import pytest
from scenes import read
from stations import figures, halt

from game.components.people import Identity, Traits
from game.components.station import Parties
from game.engine.rows import Rows, index_rows, row_of, rows_for
from game.engine.world import single
from game.level.model import EntranceArea
from game.level.sketch import Sketch
from game.systems.station.arrivals import _add_poisson, demand_at


def passage(demand, **entrance):
    sketch = Sketch().box("walkable", 0, 0, 8, 4).box("exit", 7, 0, 8, 4, "Far")
    return sketch.box("entrance", 0, 0, 2, 4, "Street", demand=demand, **entrance)


def test_demand_runs_straight_between_its_figures_and_repeats():
    entrance = EntranceArea(name="", label="", floor=0, area=None, demand=(10, 70, 40), period=100)
    assert [demand_at(entrance, t) for t in (0, 50, 100, 200, 250, 300, 450)] == [10, 40, 70, 40, 25, 10, 55]


@pytest.mark.parametrize("mean", [0.02, 1.5, 29, 400])
def test_arrivals_have_the_mean_and_variance_of_a_poisson_count(mean):
    counts = np.zeros(50_000, np.int32)
    _add_poisson(3, 10, np.full(len(counts), float(mean)), counts)
    assert (counts.mean(), counts.var()) == pytest.approx((mean, mean), rel=0.1)


def test_people_come_at_the_demand_and_pass_through(simulate):
    simulation = simulate(passage(180), start="normal", until=100)
    summary = simulation.run()
    people = summary["people"]
    assert summary["ended"] == "time_limit"  # though it starts empty
    assert abs(people["total"] - 300) < 3 * 300**0.5
    assert people["total"] == people["out"] + people["inside"] == figures(simulation, "entrances")["entered"]
    assert summary["exits"] == {"Far": {"count": people["out"]}, "Street": {"count": 0}}
    assert people["inside"] < 40


@pytest.mark.parametrize("mode", ["closed", "exit_only"])
def test_a_shut_entrance_counts_its_queue_and_loses_nobody(simulate, mode):
    free, held = (simulate(passage(120), start="normal") for _ in range(2))
    held.send("entrance", mode=mode)
    free.run(20), held.run(20)
    came, outside = figures(free, "entrances")["entered"], figures(held, "entrances")
    assert (outside["entered"], outside["queue"]) == (0, came) and came > 20
    assert outside["waited_s"] == pytest.approx(came * 10, rel=0.3)
    held.send("entrance", mode="open")
    free.run(50), held.run(50)
    assert figures(held, "entrances")["entered"] == figures(free, "entrances")["entered"]


def test_an_entrance_that_is_blocked_from_within_keeps_a_counted_backlog(simulate):
    sketch = passage(600).box("door", 2.5, 0, 2.7, 4, "Shutter", open=False)
    sketch.line("platform", 3, 0, 7, 0, timetable=500)
    simulation = simulate(sketch, start="normal")
    simulation.run(30)
    people, outside = simulation.people(), figures(simulation, "entrances")
    apart = np.hypot(people.x - people.x[:, None], people.y - people.y[:, None]) + 9 * np.eye(len(people))
    assert (apart - people.radius - people.radius[:, None]).min() > -0.02
    assert outside["queue"] > 150 and abs(outside["queue"] + len(people) - 300) < 3 * 300**0.5


def test_a_meter_lets_in_its_rate(simulate):
    simulation = simulate(passage(300), start="normal")
    simulation.send("entrance", target="street", mode="meter", rate=45)
    simulation.run(60)
    assert figures(simulation, "entrances")["entered"] == pytest.approx(45, abs=2)


def test_a_surge_brings_about_its_people_and_then_the_run_ends(simulate):
    simulation = simulate(
        passage(0), start="normal", events=[dict(at=5, do="surge", target="Street", people=100, over=20)]
    )
    summary = simulation.run()
    assert summary["ended"] == "empty" and abs(summary["people"]["out"] - 100) < 30


def test_two_plans_meet_the_same_people(simulate):
    def traits(**order):
        simulation = simulate(halt(demand=120, alighting=30, timetable=3), start="normal")
        if order:
            simulation.send("entrance", **order)
        simulation.run(15)
        own = read(simulation, Traits)
        return dict(
            zip(
                simulation.people().id.tolist(),
                zip(own.walking_speed, own.mass, own.group, strict=True),
                strict=True,
            )
        )

    free, metered = traits(), traits(mode="meter", rate=30)
    assert 30 < len(metered) < len(free) and metered.items() <= free.items()


def test_nobody_comes_in_during_a_drill_or_an_alarm(simulate):
    drill = simulate(passage(120).box("crowd", 3, 0, 5, 4, count=5)).run()
    assert (drill["ended"], drill["people"]["total"]) == ("empty", 5)
    simulation = simulate(passage(120), start="normal")
    simulation.run(10)
    simulation.send("alarm")
    inside = simulation.summary()["people"]["total"]
    assert (simulation.run()["ended"], simulation.summary()["people"]["total"]) == ("empty", inside)


def test_what_is_kept_does_not_grow_with_those_who_have_passed(simulate):
    simulation = simulate(passage(300), start="normal", groups=0.8)
    total = simulation.run(121)["people"]["total"]
    with simulation.world:
        assert total > 500
        assert len(single(Identity).id.base) < 100 and len(single(Rows).ids) <= 256
        assert len(single(Parties).members) < 100


@pytest.mark.parametrize("seed", range(3))
def test_rows_are_found_by_any_ids(seed):
    ids = np.random.default_rng(seed).choice(2**31 - 1, 600, replace=False).astype(np.int32)
    table = rows_for(300)
    index_rows(ids[:300], table)
    assert [row_of(table, int(person)) for person in ids] == [*range(300), *[-1] * 300]
