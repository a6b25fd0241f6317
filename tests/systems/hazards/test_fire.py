"""Growth, and spread over fuel."""

import pytest
from minds import AIR, advance, every, light, only
from scenes import hall

from game.components.station import Fire
from game.engine.world import destroy, each


@pytest.fixture
def empty(simulate):
    return lambda sketch, **options: only(
        simulate(sketch, **{"start": "normal", "smoke": False, **options}), *AIR
    )


def lit(simulation):
    return [entry["name"] for entry in simulation.summary()["log"]]


@pytest.mark.parametrize(
    ("growth", "seconds"), [("slow", 600), ("medium", 300), ("fast", 150), ("ultrafast", 75)]
)
def test_each_class_reaches_1055_kw_in_its_time(empty, growth, seconds):
    simulation = advance(empty(hall(10, 10)), 7)
    fire = light(simulation, 5, 5, growth=growth)
    advance(simulation, 7 + seconds / 5)
    assert fire.power == pytest.approx(1055 / 25, rel=0.03)
    advance(simulation, 7 + seconds)
    assert fire.power == pytest.approx(1055, rel=0.01)


def test_growth_stops_at_the_peak(empty):
    simulation = empty(hall(10, 10), fire_peak=100)
    fire = light(simulation, 5, 5)
    advance(simulation, 60)
    assert fire.power == 100


def test_a_fire_in_a_sealed_room_starves(empty):
    simulation = empty(hall(5, 4), smoke=True)
    simulation.send("close", target="out")
    fire = light(simulation, 2, 2, power=3000)
    advance(simulation, 120)
    assert fire.power < 100


def furnished():
    sketch = hall(30, 10).box("fuel", 4, 4, 12, 6, "bench").box("fuel", 24, 4, 26, 6, "far")
    return sketch.box("wall", 0, 6.1, 14, 6.2).box("fuel", 4, 6.3, 6, 7, "behind the wall")


def test_fire_spreads_along_fuel_and_not_through_walls_or_over_bare_floor(empty):
    simulation = empty(furnished(), fire_peak=1000)
    light(simulation, 4, 5, power=1000)
    advance(simulation, 500)
    assert lit(simulation) == ["bench"]
    patches = every(simulation, Fire)[1:]
    assert [fire.x for fire in patches] == pytest.approx([5, 7, 9, 11])
    assert [fire.peak for fire in patches] == pytest.approx([4 * 500] * 4)
    assert patches[-1].started_at > patches[0].started_at + 60


def test_the_switch(empty):
    simulation = empty(furnished(), fire_spread=False)
    light(simulation, 4, 5, power=1000)
    assert len(every(advance(simulation, 60), Fire)) == 1


def test_fuel_that_was_put_out_can_catch_again(empty):
    simulation = empty(hall(10, 10).box("fuel", 4, 4, 6, 6, "bench"))
    light(simulation, 4, 5, power=1000)
    with advance(simulation, 25).world:
        destroy(each(Fire)[-1])
    assert len(every(advance(simulation, 35), Fire)) == 1
    assert len(every(advance(simulation, 50), Fire)) == 2
