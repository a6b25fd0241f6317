"""IMPACT's rules, through whole runs of its model."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scenes import hall, person, read, scenario_of, write

from game.components.people import Activity, Emotion, Intent, Traits, Velocity
from game.engine.world import single
from game.level.sketch import Sketch
from game.models import MODELS
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation
from game.studies.design.study import load_study

ALARM, ANNOUNCEMENT = {"at": 0, "do": "alarm"}, {"at": 0, "do": "announce"}
SURE = {"alarm_noticing": 1, "language_barriers": False, "fixed_compliance": 0.89, "groups": 0}


def fire(x):
    return {"at": 0, "do": "fire", "x": x, "y": 3}


def start(sketch, *events, **parameters):
    scenario = scenario_of(sketch, start="normal", events=events, **(dict(MODELS["impact2017"]) | parameters))
    return Simulation(replace(scenario, model="impact2017"), threads=1)


def standing():
    return person(hall(20, 6), 3, 3, speed=0)


@pytest.mark.parametrize(
    ("cue", "contagion", "belief", "fear"),
    [
        (fire(7.5), False, 1, 0.680),
        (fire(8.5), False, 0, 0),  # over 5 m away
        (ANNOUNCEMENT, False, 0.246, 0.492),
        (ALARM, False, 0.5, 0.194),
        (ALARM, True, 0.929, 0.929),
    ],
)
def test_where_belief_and_fear_settle(cue, contagion, belief, fear):
    with start(standing(), cue, contagion=contagion, **SURE) as simulation:
        simulation.step(20 * 20)
        people = simulation.people()
    assert (people.belief[0], people.fear[0]) == pytest.approx((belief, fear), abs=0.001)
    assert people.leaving[0] == (belief > 0)


def test_an_alarm_starts_someone_alone_at_the_fifth_update():
    with start(standing(), ALARM, **SURE) as simulation:
        simulation.run(until=6)
        assert 4 <= read(simulation, Intent).decided_at[0] < 5


def test_whoever_has_seen_the_fire_runs_on_when_it_is_out_of_sight():
    with start(person(hall(60, 6), 5, 3, speed=1), fire(1), contagion=False, **SURE) as simulation:
        simulation.run(until=15)
        people = simulation.people()
    assert people.x[0] > 30
    assert people.velocity_x[0] == pytest.approx(3 * 0.9 * 0.89, abs=0.01)


def test_whoever_is_set_leaving_with_no_cue_of_their_own_still_gets_out():
    with start(person(hall(10, 6), 3, 3), **SURE) as simulation:
        simulation.step()
        write(simulation, Emotion, readiness=[1.0])  # as a companion does
        assert simulation.run(until=20)["ended"] == "empty"


def test_half_of_those_left_notice_the_alarm_each_minute():
    crowd = hall(30, 20).box("crowd", 1, 1, 25, 19, count=200, speed=0)
    with start(crowd, ALARM, contagion=False, groups=0) as simulation:
        shares = []
        for until in 3, 58, 63:
            simulation.step(round(20 * (until - simulation.time)))
            shares.append(np.mean(read(simulation, Emotion).belief > 0))
    assert shares[0] == shares[1] == pytest.approx(0.5, abs=0.1)
    assert shares[2] == pytest.approx(0.75, abs=0.09)


@pytest.mark.parametrize(
    ("familiar", "cue", "way_out"), [(0, ALARM, "main"), (1, ALARM, "near"), (0, ANNOUNCEMENT, "near")]
)
def test_strangers_leave_by_the_main_exit_unless_they_are_told(familiar, cue, way_out):
    sketch = Sketch().box("walkable", 0, 0, 20, 6).box("exit", 0, 0, 1, 2, "near")
    sketch = person(sketch.box("exit", 19, 0, 20, 6, "main", main=True), 4, 3)
    with start(sketch, cue, familiar=familiar, waiting_scale=100, **SURE) as simulation:
        assert simulation.run()["exits"][way_out]["count"] == 1


def test_only_those_who_would_run_over_3_m_a_second_in_a_dense_crowd_fall():
    def falls(count, speed):
        crowd = hall(12, 2).box("crowd", 0, 0, 4, 2, count=count, speed=speed)
        with start(crowd, ANNOUNCEMENT, fall_rate=1, **SURE) as simulation:
            return simulation.run(until=3)["falls"]

    assert falls(40, 1.4) > 0
    assert falls(40, 1.1) == falls(6, 1.4) == 0


def test_the_room_is_that_of_table_3():
    with Simulation(load_scenario("impact2017-square"), threads=1) as simulation:
        simulation.step()
        traits, level = read(simulation, Traits), simulation.scenario.level
        assert simulation.people().leaving.mean() < 0.1  # it is no drill
    assert len(traits.age) == 800
    assert np.bincount(traits.age) / 800 == pytest.approx([0.15, 0.7, 0.15], abs=0.04)
    assert np.mean(traits.group >= 0) == pytest.approx(0.5, abs=0.05)
    assert [door.max_flow for door in level.doors] == [6] * 4


def test_every_fire_of_the_study_is_3_m_from_the_exits():
    for experiment in load_study("impact2017").experiments:
        assert experiment.design.claim
        for scenario in (each for variant in experiment.variants for each in variant.scenarios):
            (start_fire,) = (event.command for event in scenario.events if event.command.do == "fire")
            spot = shapely.Point(start_fire.x, start_fire.y)
            assert min(door.area.distance(spot) for door in scenario.level.doors) >= 3


def test_whoever_has_set_off_goes_on_with_no_cue_of_their_own():
    with start(person(hall(20, 6), 3, 3, speed=1), contagion=False, **SURE) as simulation:
        with simulation.world:
            single(Intent).activity[:] = Activity.LEAVING  # as when a companion leaves
        simulation.run(until=5)
        assert np.hypot(*read(simulation, Velocity))[0] == pytest.approx(3 * 0.9 * 0.89 / 2, rel=0.02)
