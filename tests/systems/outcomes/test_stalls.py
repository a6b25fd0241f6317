import numpy as np
import pytest
from reports import with_a_door
from scenes import ADULTS, UNHARMED, hall, person, put, room_with_gap, write
from stations import halt, two_floors

from game.components.people import Intent, Traits, Velocity
from game.level.sketch import Sketch


def test_people_behind_a_door_that_stays_shut_have_stalled(simulate):
    sketch = with_a_door(hall(30, 4), 20, 2, "Shutter").box("crowd", 1, 0, 5, 4, count=12)
    events = [{"at": 5, "do": "close", "target": "Shutter"}, {"at": 500, "do": "open", "target": "Shutter"}]
    simulation = simulate(sketch, events=events)
    assert not simulation.run(20)["stalls"]
    stall = simulation.run(130)["stalls"][0]
    assert (stall["kind"], stall["way_shut"]) == ("stalled", True) and stall["until_s"] >= 125
    assert "Shutter" in stall["where"] and 5 <= stall["from_s"] <= 25 and stall["people"] > 3


def test_a_run_that_ends_stuck_says_so_however_soon(simulate):
    sketch = hall(12, 3).box("door", 8, 0, 8.2, 3, "Door").box("crowd", 4, 0, 7, 3, count=4)
    summary = simulate(sketch, events=[{"at": 0, "do": "close", "target": "Door"}]).run()
    assert summary["ended"] == "stuck" and summary["simulated_s"] < 60
    assert sum(stall["people"] for stall in summary["stalls"]) >= 3


def test_someone_who_gets_nowhere_on_an_open_way_has_stalled(simulate):
    simulation = simulate(person(hall(20, 3), 5, 1.5), **ADULTS)
    while simulation.time < 80:
        simulation.step(4)
        put(simulation, [(5, 1.5)])
        write(simulation, Velocity, x=[0], y=[0])
    (stall,) = simulation.summary()["stalls"]
    assert (stall["kind"], stall["people"], stall["way_shut"]) == ("stalled", 1, False)
    assert (stall["x"], stall["y"]) == pytest.approx((5, 1.5), abs=0.3)


@pytest.mark.parametrize(("leg", "noticed_by"), [(6, 130), (25, 370)])
def test_someone_who_is_sent_to_and_fro_goes_round_in_circles(simulate, leg, noticed_by):
    simulation = simulate(person(hall(120, 3).box("exit", 0, 0, 1, 3, "West"), 60, 1.5), **ADULTS)
    simulation.run(1)
    for turn in range(noticed_by // leg):
        write(simulation, Traits, only_exit=[turn % 2])
        write(simulation, Intent, destination=[turn % 2])
        simulation.step(20 * leg)
    (stall,) = simulation.summary()["stalls"]
    assert (stall["kind"], stall["people"]) == ("circling", 1)


def test_the_back_of_a_long_queue_has_not_stalled(simulate):
    sketch = room_with_gap(0.8, 110, size=6).box("door", 6, 2.6, 6.2, 3.4, "Slow", max_flow=0.15)
    simulation = simulate(sketch, **ADULTS, **UNHARMED)
    simulation.run(30)
    before = simulation.people()
    summary, after = simulation.run(110), simulation.people()
    _, now, then = np.intersect1d(after.id, before.id, return_indices=True)
    assert (np.hypot(after.x[now] - before.x[then], after.y[now] - before.y[then]) < 1).sum() > 10
    assert summary["people"]["out"] > 10 and not summary["stalls"]


def test_waiting_for_a_train_and_shopping_are_no_stall(simulate):
    sketch = halt(demand=15, length=20, timetable=170).box(
        "zone", 6, 8, 12, 12, "Shop", visitors=0.6, stay=120.0
    )
    summary = simulate(sketch, start="normal").run(200)
    assert summary["platforms"]["P1"]["boarded"] > 10 and not summary["stalls"]


def test_nor_is_waiting_for_a_lift(simulate):
    sketch = two_floors(stairs=False, lift={"evacuation": True, "capacity": 3})
    summary = simulate(sketch.box("crowd", 8, 3, 18, 8, floor="Below", count=12), **ADULTS).run()
    assert summary["ended"] == "empty" and summary["simulated_s"] > 100 and not summary["stalls"]


def test_nobody_paces_behind_a_block_on_a_platform(simulate):
    """Their place along the platform is beside the block, whose far side hides the edge from them."""
    sketch = halt(demand=40, length=40, timetable=900, depth=3).box("wall", 30, 5, 48, 8)
    summary = simulate(sketch.box("wall", 19, 2, 19.3, 8.5), start="normal").run(190)
    assert summary["people"]["inside"] > 80 and not summary["stalls"]


def test_a_winding_way_onto_a_platform_is_no_circle(simulate):
    """Once there they have further to go than before, which must not cancel the ground that they gained."""
    sketch = Sketch().box("walkable", 0, 2, 120, 5).box("walkable", 56, 5, 63, 13.4)
    for leg, y in enumerate(np.arange(5, 13, 1.4)):
        sketch.box("wall", 56 + 1.2 * (leg % 2), y, 61.8 + 1.2 * (leg % 2), y + 0.1)
    sketch.box("entrance", 62, 12.2, 63, 13.4, "Street", demand=20)
    sketch.line("platform", 0, 2, 120, 2, "P1", timetable=900)
    simulation = simulate(sketch, start="normal", **ADULTS)
    assert not simulation.run(130)["stalls"] and (simulation.people().y < 5).sum() > 15
