"""Smoke goes round walls and through open doors, and nowhere else."""

import numpy as np
import pytest
import shapely
from minds import AIR, advance, every, light, logged, only, the, two_exits
from scenes import hall

from game.air.cells import SOLID, AirCells
from game.air.contents import Air
from game.components.station import Alert, Broadcast
from game.engine.spatial.geometry import node_places
from game.level.sketch import Sketch

PER_KG = 870  # 1/m of extinction for each kg/m³ of fuel: 8,700 m²/kg of soot, at a yield of 0.1


@pytest.fixture
def empty(simulate):
    return lambda sketch, **options: only(simulate(sketch, start="normal", **options), *AIR)


def smoke_in(simulation, area):
    """The extinction at each node of the floor that lies in an area."""
    air = the(simulation, Air)
    _, x, y = node_places(air.grid, np.arange(len(air.of_node)))
    return PER_KG * air.burnt[air.of_node[shapely.contains_xy(area, x, y) & (air.of_node != SOLID)]]


def zone(simulation, index):
    return simulation.scenario.level.zones[index].area


def two_rooms():
    """A 5 cm partition with a 1 m door in it."""
    sketch = two_exits(12, 6).box("wall", 6, 0, 6.05, 2.5).box("wall", 6, 3.5, 6.05, 6)
    return sketch.box("door", 6, 2.5, 6.05, 3.5, "door").box("zone", 0, 0, 6, 6).box("zone", 6.05, 0, 12, 6)


@pytest.mark.parametrize("degrees", [0, 7, 30, 45, 61, 90, 133])
def test_a_thin_partition_and_a_shut_door_hold_smoke_at_any_angle(empty, degrees):
    simulation = empty(two_rooms().turned(degrees, margin=1.09))
    simulation.send("close", target="door")
    advance(simulation, 0.1)
    near, far = zone(simulation, 0), zone(simulation, 1)
    # Fires hard against the partition, whose nearest node may lie beyond it.
    edge = near.buffer(-0.01).exterior.intersection(far.buffer(0.07))
    for share in np.linspace(0.05, 0.95, 7):
        spot = edge.interpolate(share, normalized=True)
        light(simulation, spot.x, spot.y, power=100)
    advance(simulation, 20)
    assert the(simulation, Air).ledger[0] == pytest.approx(7 * 100 * 19.9 / 20_000, rel=0.02)
    assert smoke_in(simulation, near).min() > 0.5 and smoke_in(simulation, far).max() == 0
    simulation.send("open", target="door")
    assert smoke_in(advance(simulation, 40), far).min() > 0.05


def test_smoke_takes_the_way_round_a_wall(empty):
    simulation = empty(hall(12, 12).box("wall", 4, 0, 4.1, 10))
    light(simulation, 3, 1, power=1000)
    advance(simulation, 30)
    behind, round_the_end = (smoke_in(simulation, shapely.box(4.2, y, 5, y + 1)).mean() for y in (0.5, 10))
    assert 0 < behind < 0.3 * round_the_end


@pytest.mark.parametrize("seed", range(4))
def test_mass_is_kept_and_never_negative(empty, seed):
    random, sketch = np.random.default_rng(seed), two_exits(16, 10)
    for x, y, dx, dy in random.uniform((3, 1, -2, -4), (13, 9, 2, 4), (12, 4)):
        sketch.line("wall", x, y, x + dx, y + dy, thickness=0.05)
    simulation = empty(sketch)
    light(simulation, 0.8, 5, power=20_000)
    air, volume = the(simulation, Air), the(simulation, AirCells).volume
    assert volume[1:].sum() == pytest.approx(4 * simulation.scenario.level.floors[0].walkable.area, rel=0.03)
    for second in range(1, 31):
        advance(simulation, second)
        assert air.burnt.min() >= 0 and air.heat.min() >= 0 and air.burnt[SOLID] == 0
        assert air.burnt @ volume + air.ledger[1] == pytest.approx(air.ledger[0], rel=1e-9)
    assert 0 < air.ledger[1] < air.ledger[0]


def test_only_open_exits_vent_and_a_high_ceiling_thins_smoke(empty):
    def mean_smoke(ceiling):
        sketch = hall(10, 10)
        sketch.properties["ceiling"] = ceiling
        simulation = empty(sketch)
        simulation.send("close", target="out")
        light(simulation, 5, 5, power=500)
        return smoke_in(advance(simulation, 20), shapely.box(0, 0, 10, 10)).mean()

    for ceiling in (3.0, 9.0):
        assert mean_smoke(ceiling) == pytest.approx(PER_KG * 500 * 20 / 20_000 / (100 * ceiling), rel=0.01)


def test_the_front_moves_about_as_fast_as_alperts_ceiling_jet(empty):
    simulation = empty(Sketch().box("walkable", 0, 0, 70, 70).box("exit", 0, 0, 1, 1))
    light(simulation, 35.5, 35.5, power=1000)
    air = the(simulation, Air)
    _, x, y = node_places(air.grid, np.arange(len(air.of_node)))
    radius, times = np.hypot(x - 35.5, y - 35.5), np.arange(1, 81)
    fronts = []  # where the most sensitive detector would trip, and where the default one would
    for time in times:
        smoke = PER_KG * the(advance(simulation, time), Air).burnt[air.of_node]
        fronts.append([radius[smoke > threshold].max() for threshold in (0.03, 0.1)])
    for distance, alpert in ((5, 1.02), (10, 0.57), (20, 0.32)):
        faint, plain = (
            0.4 * distance / np.ptp(np.interp([0.8 * distance, 1.2 * distance], front, times))
            for front in np.transpose(fronts)
        )
        assert 0.65 * alpert < plain < alpert < faint


def test_the_switch(empty):
    simulation = empty(hall(10, 10), smoke=False)
    light(simulation, 5, 5, power=500)
    assert not the(advance(simulation, 5), Air).burnt.any()


def with_detectors():
    return two_rooms().spot("detector", 2, 2, "near", zone="zone 1").spot("detector", 10, 2, "far")


def test_detectors_trip_as_smoke_reaches_them_and_sound_their_zone(empty):
    simulation = empty(with_detectors())
    light(simulation, 3, 3)
    while not logged(simulation):
        assert the(simulation, Alert).alarm_at is None and simulation.time < 60
        simulation.step(20)
    assert smoke_in(simulation, shapely.Point(2, 2).buffer(0.3)).max() == pytest.approx(0.12, abs=0.05)
    assert [(sound.message, sound.zone) for sound in every(simulation, Broadcast)] == [("alarm", 0)]
    assert [entry["name"] for entry in advance(simulation, 120).summary()["log"]] == ["near", "far"]
    assert [sound.zone for sound in every(simulation, Broadcast)] == [None]


def test_detectors_that_are_switched_off_only_report(empty):
    simulation = empty(with_detectors(), detectors=False)
    light(simulation, 3, 3, power=1000)
    assert "detector" in logged(advance(simulation, 10)) and not every(simulation, Broadcast)


def test_a_detector_trips_again_once_its_air_has_cleared(empty):
    simulation = empty(with_detectors(), smoke=False)
    air = the(simulation, Air)
    for time, smoke, sounding in ((1, 1, True), (2, 1, False), (3, 0, False), (4, 1, True)):
        air.burnt[1:] = smoke / PER_KG
        assert bool(every(advance(simulation, time), Broadcast)) == sounding
        simulation.send("silence")
