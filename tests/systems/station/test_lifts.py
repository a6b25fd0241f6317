import pytest
from scenes import person, read
from stations import figures, two_floors

from game.components.people import Burden, Traits
from game.level.sketch import Sketch

ONE_CHAIR = {"wheelchairs": 1, "luggage": 0, "children": 0}


def chair_below(**station):
    return person(two_floors(**station), 19, 4, floor="Below")


def test_a_lift_takes_its_capacity_at_its_speed(simulate):
    sketch = two_floors(stairs=False, lift={"evacuation": True, "capacity": 4, "speed": 0.5})
    simulation = simulate(sketch.box("crowd", 10, 3, 16, 6, count=8, floor="Below"))
    simulation.run(20)  # less than the ride of 6 m at 0.5 m/s and 8 s of doors
    assert (simulation.people().floor == 0).all()
    simulation.run(60)
    assert figures(simulation, "lifts")["carried"] == 4
    assert simulation.run()["ended"] == "empty" and 3 * 20 + 15 < simulation.time < 3 * 20 + 60


def test_wheelchairs_take_the_lift_and_others_the_stairs(simulate):
    sketch = two_floors(lift={"evacuation": True}).box("crowd", 17, 1, 23, 7, count=10, floor="Below")
    simulation = simulate(sketch, wheelchairs=0.3, seed=2)
    chairs = (read(simulation, Traits).burden == Burden.WHEELCHAIR).sum()
    assert simulation.run()["ended"] == "empty" and figures(simulation, "lifts")["carried"] == chairs > 0


def test_a_lift_serves_three_floors(simulate):
    sketch = Sketch(floors={"A": 0, "B": 3, "C": 6}).box("exit", 0, 0, 1, 6, floor="B")
    for floor in "ABC":
        sketch.box("walkable", 0, 0, 10, 6, floor=floor)
    sketch.box("lift", 8, 0, 10, 2, floor="A", evacuation=True)
    summary = simulate(person(person(sketch, 5, 4, floor="A"), 5, 4, floor="C")).run()
    assert (summary["ended"], summary["lifts"]["lift 1"]["carried"]) == ("empty", 2)


def test_a_stopped_lift_strands_people_until_it_is_started(simulate):
    simulation = simulate(chair_below(stairs=False, lift={}))
    assert simulation.run()["ended"] == "stuck"
    simulation.send("lift", target="Lift", run="start")
    assert simulation.run()["ended"] == "empty"


def test_no_wheelchair_starts_where_only_stairs_lead(simulate):
    assert read(simulate(chair_below(), **ONE_CHAIR), Traits).burden != Burden.WHEELCHAIR


def test_a_wheelchair_user_alone_cannot_take_the_stairs(simulate):
    simulation = simulate(chair_below(lift={}), **ONE_CHAIR)
    simulation.run(50)
    assert (simulation.people().floor, simulation.people().on_flight) == (0, False)


@pytest.mark.parametrize("helpers", ["staff", "passengers"])
def test_a_wheelchair_user_is_carried_up_slowly(simulate, helpers):
    sketch = chair_below(lift={})
    if helpers == "staff":
        sketch.spot("staff", 5, 5, "Host", floor="Hall")
    else:
        sketch.box("crowd", 20, 1, 23, 6, count=8, radius=0.17, delay=8, floor="Below")
    simulation, on_the_stairs = simulate(sketch, **ONE_CHAIR), 0
    while simulation.ended is None:
        simulation.step(20)
        on_the_stairs += bool(simulation.people().on_flight[simulation.people().id == 0].any())
    assert simulation.ended == "empty" and on_the_stairs == pytest.approx(8 / 0.3, rel=0.2)
    assert any(entry["what"] == "called_to_wheelchair" for entry in simulation.summary()["log"]) == (
        helpers == "staff"
    )
