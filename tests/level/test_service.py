import pytest
import shapely
from stations import halt, two_floors

from game import InputError
from game.level import load_level
from game.level.sketch import Sketch


@pytest.fixture
def load(tmp_path):
    return lambda sketch: load_level(sketch.save(tmp_path / "map.tmx"))


def test_a_gateline_leaves_only_its_lanes_open_and_keeps_right(load):
    level = load(halt(gates={"gates": 5, "inward": 2}))
    across = shapely.LineString([(12, 0), (12, 14)]).intersection(level.floors[0].walkable)
    assert [round(gap.length, 3) for gap in across.geoms] == [0.9, 0.6, 0.6, 0.6, 0.9]
    assert [lane.way for lane in level.gatelines[0].lanes] == [
        -1,
        -1,
        -1,
        1,
        1,
    ]  # south is right, facing east


@pytest.mark.parametrize("line", [(5, 2, 17, 2), (17, 1.8, 5, 1.8), (5, 2.3, 17, 2.3)])
def test_a_platform_finds_its_edge_however_it_is_drawn(load, line):
    sketch = Sketch().box("walkable", 0, 2, 20, 8).box("exit", 0, 2, 1, 8).line("platform", *line, every=100)
    (platform,) = load(sketch).platforms
    assert (*platform.normal, platform.start[1]) == pytest.approx((0, 1, 2))
    assert (platform.door_places, platform.arrival(2)) == ((3, 9), 250)


@pytest.mark.parametrize("typed", ["40 12.5 60", "40; 12,5; 60", "40, 12.5, 60", " 40\n12.5\t60 "])
def test_a_list_of_numbers_as_people_type_it(load, typed):
    assert load(halt(demand=typed)).entrances[0].demand == (40, 12.5, 60)


def test_a_sign_can_name_an_entrance(load):
    level = load(
        halt()
        .box("exit", 48, 10, 50, 12, "Back")
        .spot("sign", 5, 5, exit="Back")
        .spot("sign", 6, 5, exit="Street")
    )
    assert [level.exits[sign.exit].name for sign in level.signs] == ["Back", "Street"]


@pytest.mark.parametrize(
    ("sketch", "words"),
    [
        (halt(demand="40,120"), "could mean 40120 or 40.120"),
        (halt().line("gateline", 12, 2, 12, 12), 'no "inside".*"east" or "west"'),
        (halt().line("gateline", 12, 2, 12, 12, inside="north"), "runs that way"),
        (halt(gates={"gates": 30}), "room for 10 gates"),
        (halt(gates={"gates": 4, "inward": 4}), "a gate for each way"),
        (halt(gates={}).box("wall", 13, 4, 14, 8), "runs into a wall"),
        (halt(gates={"direction": "inn"}), "both, in, out"),
        (halt().line("platform", 5, 7, 15, 7), "does not run along an edge"),
        (halt(doors=50), "do not fit"),
        (halt().box("wall", 22.5, 2.3, 23.5, 3), "would open onto a wall"),
        (halt(alighting=700, staying=200), 'the "capacity" is 800'),
        (halt(dwell=100), "before the one at 60 s"),
        (halt(headway=100), 'Did you mean "every"'),
        (halt().box("lift", 5, 5, 7, 7), "one floor"),
        (two_floors(lift={"to": "Hal"}), "no other floor has that name"),
        (two_floors().box("lift", 3, 3, 3.8, 5, floor="Below"), "1 m wide"),
        (two_floors().box("lift", 26, 3, 28, 5, floor="Below"), "opens onto a wall or onto nothing"),
    ],
)
def test_a_fault_in_the_drawing_is_named(load, sketch, words):
    with pytest.raises(InputError, match=words):
        load(sketch)


def test_a_free_standing_lift_opens_where_its_door_is(load):
    sketch = two_floors().box("lift", 4, 3, 6, 5, floor="Below")
    for floor in ("Below", "Hall"):
        for wall in ((3.8, 2.8, 4, 5), (6, 2.8, 6.2, 5), (3.8, 2.8, 6.2, 3)):
            sketch.box("wall", *wall, floor=floor)
    for landing in load(sketch).lifts[0].landings:
        assert landing.outside == pytest.approx((5, 5.9), abs=0.05)
