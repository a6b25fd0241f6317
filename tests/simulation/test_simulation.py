import gc
import os
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import esper
import numpy as np
import pytest
from scenes import hall, person, room_with_gap, scenario_of, watch

from game.components.people import Position
from game.engine.world import single
from game.level.sketch import Sketch
from game.simulation.simulation import Simulation
from game.support.errors import InputError

EVENTS = (
    {"at": 0, "do": "fire", "x": 10, "y": 10, "growth": "ultrafast"},
    {"at": 0.5, "do": "alarm"},
    {"at": 1, "do": "close", "target": "door"},
    {"at": 2, "do": "announce"},
    {"at": 3, "do": "close", "target": "west"},
    {"at": 4, "do": "open", "target": "door"},
)


def incident(people, size):
    """An ordinary day with a zone, a door and a gate, and then everything at once."""
    middle = size / 2
    sketch = Sketch().box("walkable", 0, 0, size, size).box("crowd", 1, 0, size - 1, size, count=people)
    sketch.box("exit", 0, 8, 1, 12, "west").box("exit", size - 1, 8, size, 12, "east", main=True)
    sketch.box("wall", middle, 2, middle + 0.2, size - 2).box("zone", 2, 2, 6, 6)
    sketch.box("door", middle, 0, middle + 0.2, 2, "door").line("counter", 2, 0, 2, size)
    sketch.box("door", middle, size - 2, middle + 0.2, size, "gate", max_flow=0.5)
    return scenario_of(sketch, start="normal", events=EVENTS, alarm_noticing=0.5)


def hash_after(scenario, seconds, seed=1, threads=1):
    with Simulation(scenario, seed, threads) as simulation:
        return simulation.run(seconds)["state_hash"]


@pytest.fixture(scope="module")
def small():
    return incident(200, 16)


def test_the_thread_count_changes_nothing():
    scenario, summaries = incident(4700, 50), []
    for threads in (1, 2, 3):
        earlier = set(threading.enumerate())
        with Simulation(scenario, threads=threads) as simulation:
            summaries.append(simulation.run(6))
            started = set(threading.enumerate()) - earlier
            assert any("wayout-worker" in thread.name for thread in started) == (threads > 1)
    assert summaries[0]["people"]["out"] > 0
    assert summaries[0] == summaries[1] == summaries[2]


def test_another_process_gives_the_same_run(small):
    script = "import simulation.test_simulation as t; print(t.hash_after(t.incident(200, 16), 10))"
    tests = Path(__file__).parents[1]
    for hash_seed in ("1", "2"):
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed, "PYTHONPATH": str(tests)}
        output = subprocess.check_output([sys.executable, "-c", script], cwd=tests.parent, env=environment)
        assert output.split()[-1].decode() == hash_after(small, 10)


def test_the_hash_tells_runs_apart(small):
    assert len({hash_after(small, 1), hash_after(small, 1.05), hash_after(small, 1, seed=2)}) == 3


def test_two_simulations_do_not_disturb_each_other(small):
    other = scenario_of(room_with_gap(1, 50))
    alone = [hash_after(small, 6), hash_after(other, 6)]
    with Simulation(small) as first, Simulation(other) as second:
        for _ in range(120):
            first.step()
            second.people()
            second.step()
        assert [first.summary()["state_hash"], second.summary()["state_hash"]] == alone
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(hash_after, [small, other], [6, 6])) == alone


def test_a_command_does_what_the_same_event_does(simulate):
    sketch = room_with_gap(1, 30).box("door", 8, 3.5, 8.2, 4.5, "door")
    by_event = simulate(sketch, events=[{"at": 2, "do": "close", "target": "door"}])
    by_command = simulate(sketch)
    by_command.run(2)
    by_command.send("close", target=" DOOR")
    assert by_command.run(6) == by_event.run(6)


def test_the_callers_own_esper_world_is_left_alone(small):
    world, entity = esper.current_world, esper.create_entity("theirs")
    hash_after(small, 0.5)
    assert esper.current_world == world
    assert esper.get_component(str) == [(entity, "theirs")]
    esper.delete_entity(entity, immediate=True)


@pytest.mark.parametrize("closed", [True, False])
def test_a_closed_or_dropped_simulation_frees_its_world(small, closed):
    hash_after(small, 0)
    worlds, simulation = set(esper.list_worlds()), Simulation(small)
    simulation.run(3)
    with simulation.world:
        column = weakref.ref(single(Position).x)
    if closed:
        simulation.close()
        simulation.close()
        with pytest.raises(RuntimeError, match="closed"):
            simulation.step()
    else:
        del simulation
        gc.collect()
        hash_after(small, 0)  # a dropped world is freed at the next use of any
    assert set(esper.list_worlds()) <= worlds
    assert column() is None


def test_people_are_copies(simulate):
    simulation = simulate(room_with_gap(1, 5))
    before = simulation.summary()
    simulation.people().x[:] = 0
    assert simulation.summary() == before


@pytest.mark.parametrize("seed", range(3))
def test_the_guarantees_hold_under_random_commands(small, seed):
    random = np.random.default_rng(seed)
    with Simulation(small, seed) as simulation:
        for second in range(2, 30, 2):
            watch(simulation, second)
            target = str(random.choice(["door", "gate", "west", "east"]))
            simulation.send(str(random.choice(["open", "close"])), target=target)
        for target in ("door", "gate", "west", "east"):
            simulation.send("open", target=target)
        watch(simulation, 45)
        assert simulation.summary()["people"]["out"] > 0


def test_a_level_with_nobody_in_it(simulate):
    simulation = simulate(
        hall(5, 5).box("door", 2, 0, 2.2, 5, max_flow=1.0), events=[{"at": 0, "do": "alarm"}]
    )
    assert simulation.ended == "empty"
    simulation.step(45)
    assert len(simulation.people()) == simulation.summary()["people"]["total"] == 0


def test_floors_do_not_affect_each_other(simulate):
    def building(busy):
        sketch = Sketch(floors={"lower": 0.0, "upper": 4.0})
        for floor in sketch.floors:
            sketch.box("walkable", 0, 0, 14, 6, floor=floor)
        sketch.box("exit", 13, 0, 14, 6, "quiet", floor="upper").box(
            "exit", 0, 0, 1, 6, "busy", floor="lower"
        )
        person(sketch, 0.5, 3, floor="upper", speed=1.0)
        if busy:
            sketch.box("crowd", 1, 0, 14, 6, count=150, floor="lower").box("wall", 4, 2, 5, 4, floor="lower")
            sketch.box("door", 8, 0, 8.2, 6, open=False, floor="lower")
            sketch.line("counter", 12, 0, 12, 6, "below", floor="lower")
        return sketch

    fire = {"at": 0, "do": "fire", "x": 6, "y": 3, "floor": "lower"}
    alone = watch(simulate(building(False), wheelchairs=0))
    simulation = simulate(building(True), events=[fire], wheelchairs=0)
    above = watch(simulation, 5)
    assert simulation.people().fear[0] == 0 < simulation.people().fear.max()
    np.testing.assert_array_equal(above.x[:, 0], alone.x[: len(above.x), 0])
    assert simulation.run(20)["exits"]["quiet"]["count"] == 1


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"do": "close", "target": "otu"}, ['"close" event at 3 s', 'Did you mean "out"']),
        ({"do": "fire", "x": 8.1, "y": 1}, ["x 8.1, y 1 m", "in a wall", "Choose a spot"]),
        ({"do": "fire", "x": -5, "y": 1e30}, ["off the floor"]),
        ({"do": "fire", "x": 1, "y": 1, "floor": "attic"}, ['No floor is named "attic"']),
    ],
)
def test_a_bad_event_is_refused_at_the_start_and_as_a_command(simulate, event, words):
    with pytest.raises(InputError) as caught:
        simulate(room_with_gap(1, 5), events=[{"at": 3, **event}])
    assert all(word in str(caught.value) for word in ["scene.toml", *words])
    simulation = simulate(room_with_gap(1, 5))
    before = simulation.summary()
    with pytest.raises(InputError, match=words[-1]):
        simulation.send(event["do"], **{key: value for key, value in event.items() if key != "do"})
    assert simulation.summary() == before


def test_an_exit_that_no_centre_can_enter_is_refused(simulate):
    sketch = person(Sketch().box("walkable", 0, 0, 5, 5), 1, 1).box("exit", 4.9, 2, 5, 3, "sliver")
    with pytest.raises(InputError, match=r'scene.tmx: nobody can step into exit "sliver".*Draw it deeper'):
        simulate(sketch)


@pytest.mark.parametrize("option", [{"seed": -1}, {"seed": 1.5}, {"seed": True}, {"threads": 0}])
def test_bad_options_are_refused(small, option):
    with pytest.raises(InputError, match=f"{next(iter(option))} is .* whole number"):
        Simulation(small, **option)
