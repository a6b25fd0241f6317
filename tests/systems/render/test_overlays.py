"""The overlays' values against known answers. People are set out on lattices."""

import numpy as np
import pytest
import shapely
from scenes import ADULTS, hall, put, write
from stations import halt, two_floors

from game.air.contents import EXTINCTION, Air
from game.components.people import Emotion, Health, Position, Velocity
from game.engine.world import single
from game.simulation.observation.cells import Cells
from game.systems.render import measures, palette
from game.systems.render.overlays import OVERLAYS


def lattice(left, top, right, bottom, pitch):
    x, y = np.meshgrid(np.arange(left + pitch / 2, right, pitch), np.arange(top + pitch / 2, bottom, pitch))
    return np.column_stack([x.ravel(), y.ravel()])


@pytest.fixture
def staged(simulate):
    def staged(sketch, points, room=(2.5, 2.5, 11, 9.5), floor=None, **options):
        sketch.box("crowd", *room, count=len(points), radius=0.12, **({"floor": floor} if floor else {}))
        simulation = simulate(sketch, **ADULTS, **options)
        put(simulation, points)
        return simulation

    return staged


def value(simulation, measure, *points, floor=0):
    with simulation.world:
        cells, (x, y) = Cells(), np.transpose(points).astype(float)
        return measure(cells)[cells.at(x, y, np.full(len(x), floor, np.int32))]


def letters(simulation, *points, floor=0):
    return "".join(
        "ABCDEF"[int(g)] for g in value(simulation, OVERLAYS["service"].grades, *points, floor=floor)
    )


@pytest.mark.parametrize("degrees", [0, 17, 45])
def test_the_cells_add_up_to_the_floor_and_its_stairs(simulate, degrees):
    sketch = two_floors().add("wall", shapely.Point(20, 4).buffer(1.3), floor="Hall")
    simulation = simulate(sketch.box("crowd", 2, 2, 4, 4, floor="Hall", count=1).turned(degrees))
    stairs, well = 8 * 2.36, 8 * 2.4
    with simulation.world:
        cells = Cells()
        assert cells.area[cells.flight == 0].sum() == pytest.approx(stairs, rel=0.02)
        assert cells.area.sum() == pytest.approx(2 * (240 - well) + stairs - np.pi * 1.3**2, rel=0.003)


def test_walls_do_not_dilute_density_and_it_does_not_pass_through_them(staged):
    simulation = staged(hall(20, 10).box("wall", 6, 0, 6.2, 9), lattice(0, 0, 6, 6, 0.5))
    middle, by_a_wall, corner, beyond = value(
        simulation, measures.density, (3, 2), (5.8, 2), (0.2, 0.2), (6.5, 2)
    )
    assert (middle, by_a_wall, corner) == pytest.approx((4, 4, 4), rel=0.02)
    assert beyond == 0


@pytest.mark.parametrize("top", [4.05, 4.3, 4.45, 4.8])
def test_density_is_right_in_a_corridor_that_does_not_fit_the_grid(staged, top):
    sketch = hall(20, 10).box("wall", 12, 0, 18, top).box("wall", 12, top + 1.15, 18, 10)
    points = [(x, top + y) for x in np.arange(12.25, 18, 0.5) for y in (0.3, 0.85)]
    found = value(staged(sketch, points), measures.density, (15, top + 0.15), (15, top + 1))
    assert found == pytest.approx([4 / 1.15] * 2, rel=0.03)


@pytest.mark.parametrize("degrees", [12, 30, 45])
def test_density_is_right_along_slanting_walls(simulate, degrees):
    sketch = hall(30, 3).box("crowd", 1, 0, 28, 3, count=240, radius=0.12).turned(degrees)
    simulation, turn = simulate(sketch, **ADULTS), np.radians(degrees)
    axes, corner = (
        np.array([(np.cos(turn), np.sin(turn)), (-np.sin(turn), np.cos(turn))]),
        (1 + 3 * np.sin(turn), 1),
    )
    put(simulation, lattice(2, 0, 22, 3, 0.5) @ axes + corner)
    found = value(simulation, measures.density, *(lattice(6, 0, 18, 3, 0.5) @ axes + corner))
    assert found.mean() == pytest.approx(4, rel=0.02) and np.abs(found - 4).max() < 0.7


@pytest.mark.parametrize("between", ["barrier", "door"])
def test_a_barrier_or_a_shut_door_holds_density_as_a_wall_does(staged, between):
    sketch = hall(20, 10).box("door", 6, 0, 6.1, 10, "Door") if between == "door" else hall(20, 10)
    simulation = staged(sketch, lattice(0, 0, 6, 6, 0.5), room=(7, 1, 18, 9))
    assert value(simulation, measures.density, (5.6, 2)) < 3.2
    if between == "door":
        simulation.send("close", target="Door")
    else:
        simulation.send("barrier", x=6.05, y=0.1, to_x=6.05, to_y=9.9)
    assert value(simulation, measures.density, (5.6, 2), (6.6, 2)) == pytest.approx((4, 0), abs=0.2)


def test_one_density_is_graded_by_the_scale_of_its_place(staged):
    # One person to the m² is D on a walkway, B in a queue and C on stairs.
    points = lattice(2, 2, 30, 12, 1)
    simulation = staged(halt(length=10, gates={}), points, room=(14, 4, 29, 11))
    assert letters(simulation, (4.5, 7), (15.5, 7), (25, 3), (25, 9)) == "DBBD"

    sketch, points = two_floors(), [(x, y) for x in np.arange(8.4, 16, 0.85) for y in (8, 9)]
    simulation = staged(sketch, points, room=(2, 1, 20, 5), floor="Hall")
    write(simulation, Position, deck=2, flight=0)
    assert (
        letters(simulation, (12, 8.5), (12, 6.5))
        == letters(simulation, (12, 8.5), (12, 6.5), floor=1)
        == "CA"
    )


@pytest.mark.parametrize(("across", "letter"), [(1, "D"), (2, "E"), (3, "F")])
def test_the_picture_has_the_legends_colour(staged, camera, across, letter):
    points = [(x, y + 0.5) for x in np.arange(0.5, 12 * across) / across for y in range(10)]
    simulation = staged(hall(20, 10), points)
    legend = {label[0]: colour for colour, label in OVERLAYS["service"].legend(simulation.scenario.level)}
    picture = camera(simulation, 30).shoot(overlay="service")
    for point, expected in (((5, 5), letter), ((17, 5), "A")):
        assert (
            min(legend, key=lambda key: np.abs(np.subtract(legend[key], picture.at(*point))).sum())
            == expected
        )


def test_pressure_is_density_times_the_variance_of_velocity(staged):
    points, places = lattice(0, 0, 12, 10, 1 / 3), ((5.5, 4.5), (6.5, 5.5))
    simulation = staged(hall(40, 10), points, room=(1, 0.5, 38, 9.5))
    write(simulation, Velocity, x=0.6, y=-0.2)
    assert value(simulation, measures.pressure, *places) == pytest.approx((0, 0), abs=1e-6)
    # Under a shear the variance is its square times the kernel's own, which is 0.8 m² along an axis.
    write(simulation, Velocity, x=0.06 * points[:, 1], y=0)
    assert value(simulation, measures.pressure, *places) == pytest.approx([9 * 0.06**2 * 0.8] * 2, rel=0.01)
    grade = int(value(simulation, OVERLAYS["pressure"].grades, places[0])[0])
    assert "warning" in OVERLAYS["pressure"].labels[grade]


def test_plain_counterflow_raises_no_warning_of_pressure(staged):
    points = lattice(0, 0, 12, 10, 1)
    simulation = staged(hall(20, 10), points)
    write(simulation, Velocity, x=np.where(points[:, 1] < 5, 1.2, -1.2), y=0)
    assert np.isnan(value(simulation, measures.pressure, (6, 5))).all()


def test_load_is_the_worst_in_a_place_and_fear_the_mean(staged):
    simulation = staged(hall(20, 10), [(3.3, 3.3), (3.7, 3.7), (9.5, 5.5)])
    write(simulation, Health, load=[50, 2000, 600])
    write(simulation, Emotion, fear=[0.2, 0.6, 0.95])
    places = (3.5, 3.5), (9.5, 5.5), (15, 5)
    load, fear = OVERLAYS["load"], OVERLAYS["fear"]
    assert value(simulation, measures.highest_load, *places).tolist() == [2000, 600, 0]
    assert value(simulation, measures.mean_fear, *places) == pytest.approx((0.4, 0.95, np.nan), nan_ok=True)
    with simulation.world:
        assert [load.labels[band].split()[-1] for band in load.bands(np.arange(1, 3))] == [
            "harmful",
            "pressed",
        ]
        assert load.bands(np.arange(1)) == -1
        assert [fear.labels[band][:6] for band in fear.bands(np.arange(3))] == ["Uneasy", "Very a", "Terrif"]


@pytest.mark.parametrize(
    ("sight", "label"), [(11, "10 to 30"), (9, "3 to 10"), (0.5, "under 1"), (150, None)]
)
def test_visibility_follows_jins_rule(staged, sight, label):
    simulation, overlay = staged(hall(20, 10), [(3, 3)]), OVERLAYS["smoke"]
    with simulation.world:
        single(Air).burnt[1:] = 3 / sight / EXTINCTION
    (grade,) = value(simulation, overlay.grades, (8, 5))
    assert np.isnan(grade) if label is None else label in overlay.labels[int(grade)]


def test_people_have_the_colour_of_the_exit_that_they_then_take(staged, camera):
    simulation = staged(hall(30, 10).box("exit", 0, 0, 1, 10, "west"), [(8, 5), (22, 5)], familiar=1)
    simulation.run(1.5)
    people, picture = simulation.people(), camera(simulation, 10).shoot(overlay="exit")
    legend = {
        label.split()[-1]: colour for colour, label in OVERLAYS["exit"].legend(simulation.scenario.level)
    }
    for x, y, heading in zip(people.x, people.y, people.velocity_x, strict=True):
        assert picture.at(x, y) == legend["out" if heading > 0 else "west"] != palette.UNGRADED
    assert people.velocity_x.prod() < 0
