"""Groups of two to four keep together and decide together."""

import numpy as np
import pytest
from minds import ALONE, SEEDS, UNSWAYED, advance, know_of_fire, light, taken, two_exits
from scenes import ADULTS, hall, person, read, write

from game.components.people import Health, Intent


def spreads(people, group):
    """For each group, the diagonal of the box round it."""
    return np.array(
        [
            np.hypot(np.ptp(people.x[group == g]), np.ptp(people.y[group == g]))
            for g in np.unique(group[group >= 0])
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("share", [0, 0.3, 0.8])
def test_the_share_and_sizes(simulate, seed, share):
    people = simulate(hall(30, 20).box("crowd", 0, 0, 28, 20, count=600), seed, groups=share).people()
    assert np.mean(people.group >= 0) == pytest.approx(share, abs=0.02)
    assert set(np.bincount(people.group[people.group >= 0])) == ({2, 3, 4} if share else set())
    assert (spreads(people, people.group) < 8).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_together_among_kiosks_on_an_ordinary_day_and_then_when_leaving(simulate, seed):
    sketch = two_exits(26, 16).box("crowd", 2, 0, 24, 16, count=60)
    for x, y in np.ndindex(3, 2):
        sketch.box("wall", 4 + 7 * x, 3 + 6 * y, 8 + 7 * x, 6 + 6 * y)
    simulation = simulate(sketch, seed, start="normal", groups=0.9, alarm_noticing=0.3, milling=5, **ADULTS)
    people = advance(simulation, 70).people()
    assert np.mean(spreads(people, people.group) < 3) > 0.75
    simulation.send("alarm")
    group, decided, choice = people.group, np.full(60, -1.0), np.full(60, -1)
    while simulation.ended is None and simulation.time < 130:
        inside, intent = advance(simulation, simulation.time + 0.5).people().id, read(simulation, Intent)
        decided[inside], choice[inside] = intent.decided_at, intent.destination
    assert simulation.ended == "empty"
    parties = [group == g for g in np.unique(group[group >= 0])]
    assert np.mean([np.ptp(decided[party]) <= 1 for party in parties]) > 0.85
    assert np.mean([np.ptp(choice[party]) == 0 for party in parties]) > 0.9


@pytest.mark.parametrize("seed", SEEDS)
def test_a_companion_finds_the_way_round_a_kiosk(simulate, seed):
    sketch = hall(20, 12).box("wall", 8, 3, 11, 8)
    person(person(sketch, 12.5, 5.5, group="a"), 6.5, 5.5, group="a")
    simulation = simulate(sketch, seed, start="normal", **ALONE)
    write(simulation, Intent, until=[1000, 0])
    people = advance(simulation, 18).people()
    assert spreads(people, people.group)[0] < 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_quick_wait_for_the_slow(simulate, seed):
    def gap(**party):
        sketch = person(person(hall(30, 4), 1, 1, speed=1.4, **party), 1, 3, speed=0.6, **party)
        return np.ptp(advance(simulate(sketch, seed, **ALONE), 10).people().x)

    assert gap(group="a") < 3 < 7 < gap()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_companion_behind_a_wall_knows_nothing(simulate, seed):
    sketch = two_exits(16, 6).box("wall", 8, 0, 8.1, 6)
    person(person(sketch, 6, 3, group="a", speed=0.1), 10, 3, group="a", speed=0.1)
    simulation = simulate(sketch, seed, start="normal", milling=1, **UNSWAYED)
    light(simulation, 6, 0.5, power=300)
    assert advance(simulation, 6).people().leaving.tolist() == [True, False]
    assert know_of_fire(simulation).tolist() == [1, 0]


def test_a_companion_cut_off_from_the_leader_takes_another_exit(simulate):
    sketch = two_exits(16, 2).box("door", 6, 0, 6.2, 2, "door")
    person(person(sketch, 5, 1, group="a", speed=0.2), 7.5, 1, group="a", speed=1.5)
    simulation = simulate(sketch, familiar=1, **ALONE)
    advance(simulation, 0.1).send("close", target="door")
    assert taken(simulation.run(14), "east") == 1


@pytest.mark.parametrize("helpless", ["leader", "follower", "collapsed leader"])
def test_one_who_cannot_move_holds_nobody_for_good(simulate, helpless):
    speeds = {"leader": (0, 1.3), "follower": (1.3, 0), "collapsed leader": (1.3, 1.3)}[helpless]
    sketch = person(person(hall(10, 4), 1, 1, group="a", speed=speeds[0]), 1, 3, group="a", speed=speeds[1])
    simulation = advance(simulate(sketch, **ALONE), 2)
    if helpless == "collapsed leader":
        write(simulation, Health, level=[0.2, 1])
    summary = simulation.run(40)
    assert (summary["ended"], summary["people"]["out"]) == ("stuck", 1)
