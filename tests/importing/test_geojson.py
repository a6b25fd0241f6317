import json
import random
import sys
from pathlib import Path

import pytest
import shapely
from shapely import LineString, Point, affinity, box

import game
from game.importing.items import level_numbers
from game.level import load_level

SAMPLES = Path(__file__).parent / "samples"
HALL = box(0, 0, 30, 16)


def feature(shape, **tags):
    return {"type": "Feature", "properties": tags, "geometry": shapely.geometry.mapping(shape)}


def line(*numbers):
    return LineString(list(zip(numbers[::2], numbers[1::2], strict=True)))


def saved(*features, name="plan.geojson", **members):
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
    return name


@pytest.fixture
def tagged(drafted):
    """Drawn in metres, beside a hall on level 0 that has an entrance."""

    def tagged(*features):
        hall = feature(HALL, indoor="area", level="0"), feature(Point(0, 8), entrance="main", level="0")
        return drafted(saved(*hall, *features), "--units", "m")

    return tagged


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("-1", [-1]),
        ("0;1", [0, 1]),
        ("-3--1", [-3, -2, -1]),
        ("-1-1; 4", [-1, 0, 1, 4]),
        ("2-0", [0, 1, 2]),
        ("-0.5-1", [-0.5, 0, 1]),
        ("0,1", [0, 1]),
        ("0,5", [0.5]),
        ("B2", [-2]),
        ("L1", [1]),
        ("Concourse", None),
        ("-999-999", None),
    ],
)
def test_levels(text, numbers):
    assert level_numbers(text) == numbers


def test_a_tagged_station_needs_no_pyproj_and_no_editing(drafted, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    draft = drafted(SAMPLES / "station.geojson")
    level = load_level(Path("map.tmx"))
    assert [(floor.name, floor.elevation) for floor in level.floors] == [("Level -1", -4), ("Level 0", 0)]
    assert not level.notes or all("timetable" in note for note in level.notes)
    x, y = draft.floors["Level -1"].bounds[:2]
    assert draft.floors["Level -1"].bounds == pytest.approx((x, y, x + 40, y + 12), abs=0.01)
    runs = [[(on, round(a - x), round(b - y)) for on, a, b in draft.ends(flight)] for flight in level.flights]
    assert sorted(runs) == [
        [("Level -1", 18, 7), ("Level 0", 10, 7)],
        [("Level 0", 10, 4), ("Level -1", 18, 4)],
        [("Level 0", 10, 8), ("Level -1", 18, 8)],
    ]
    assert {(flight.width, flight.speed) for flight in level.flights} == {(2.5, None), (1, 0.5)}
    assert {edge.name: round(draft.back(Point(edge.start)).y - y) for edge in level.platforms} == {
        "1": 12,
        "2": 0,
    }
    assert [len(lift.landings) for lift in level.lifts] == [2] and len(level.doors) == 1
    assert {way.name: round(way.area.area, 1) for way in level.exits} == {"West": 3, "exit 1": 1.8}
    assert all(not floor.intersects(Point(x + 3, y + 3)) for floor in draft.floors.values())
    assert '"Kiosk"' in draft.assumed and "no way out" not in draft.to_draw
    assert (
        "Rooms and shops with no door are solid." in draft.out
        and "OpenStreetMap" in draft.kept["source_credit"]
    )


@pytest.mark.parametrize("form", ["tags", "hstore", "sequence", "lines", "relations"])
def test_the_ways_in_which_programs_write_tags(drafted, form):
    features = json.loads((SAMPLES / "station.geojson").read_text())["features"]
    plain = drafted(saved(*features))
    for one in features:
        tags = one["properties"]
        if form == "tags":
            one["properties"] = {"type": "way", "tags": tags}
        elif form == "hstore":
            one["properties"] = {
                "name": None,
                "other_tags": ",".join(f'"{k}"=>"{v}"' for k, v in tags.items()),
            }
        elif form == "relations":
            tags["@relations"] = [{"reltags": {"type": "level", "level": tags.pop("level")}}]
        elif form == "lines" and one["geometry"]["type"] == "Polygon":
            one["geometry"] = {"type": "LineString", "coordinates": one["geometry"]["coordinates"][0]}
    name = saved(*features)
    if form == "sequence":
        Path(name).write_text("".join(f"\x1e{json.dumps(one)}\n" for one in features))
    assert drafted(name).floors == plain.floors


@pytest.mark.parametrize("seed", range(4))
def test_a_plan_gives_the_same_building_at_any_angle_and_in_any_order(drafted, seed):
    chance = random.Random(seed)
    angle, flip = chance.uniform(0, 360), chance.choice([1, -1])
    features = json.loads((SAMPLES / "layers.geojson").read_text())["features"]
    for one in features:
        turned = affinity.rotate(shapely.geometry.shape(one["geometry"]), angle, origin=(500_000, 5_540_000))
        one["geometry"] = shapely.geometry.mapping(affinity.scale(turned, flip, 1, origin=(500_000, 0)))
    draft = drafted(saved(*chance.sample(features, len(features))), "--srid", "25832")
    (flight,), (door,), (way_out,) = draft.level.flights, draft.level.doors, draft.level.exits
    assert (flight.length, flight.width) == pytest.approx((6, 2), abs=0.01)
    assert (door.area.area, way_out.area.area) == pytest.approx((1.5 * 0.2, 2), abs=0.02)
    assert "no way out" not in draft.to_draw


def test_a_room_is_entered_only_by_its_door(tagged):
    draft = tagged(
        feature(box(10, 0, 20, 6), indoor="room", level="0"),
        feature(Point(10.1, 6), door="yes", level="0"),  # at a corner
        feature(box(10, 16.3, 20, 22), indoor="room", level="0"),  # beyond a thick wall
        feature(Point(15, 16.3), door="no", level="0", width="150 cm"),
    )
    floor = draft.floors["Level 0"]
    assert floor.intersection(line(10, 6, 20, 6)).length == pytest.approx(0.9, abs=0.02)
    assert floor.intersection(line(10, 0, 10, 5.9)).length == 0
    assert floor.intersection(line(10, 16.15, 20, 16.15)).length == pytest.approx(1.5, abs=0.02)
    assert len(draft.level.doors) == 1 and "no way out" not in draft.to_draw


def test_the_width_of_an_entrance_is_all_the_way_out_that_there_is(tagged):
    draft = tagged()
    assert draft.back(draft.level.exits[0].area).bounds == pytest.approx((-1.2, 7.1, -0.2, 8.9), abs=0.01)
    assert draft.floors["Level 0"].intersection(line(-0.1, 0, -0.1, 16)).length == pytest.approx(
        1.8, abs=0.01
    )
    assert "1.8 m wide" in draft.assumed


@pytest.mark.parametrize("tags", [{"level": "0;1"}, {"level": "1;0"}, {"level": "0"}, {}])
@pytest.mark.parametrize("way", [1, -1])
def test_steps_with_no_incline_climb_towards_the_upper_floor(tagged, tags, way):
    steps = feature(LineString([(25, 8), (33, 8)][::way]), highway="steps", **tags)
    draft = tagged(feature(box(33, 0, 40, 16), indoor="corridor", level="1"), steps)
    assert sorted(draft.ends(draft.level.flights[0])) == [("Level 0", 25, 8), ("Level 1", 33, 8)]
    assert "Either end" not in draft.assumed


def test_doubt_about_a_flight_is_told(tagged):
    pair = [feature(line(10, y, 18, y), highway="steps", conveying="yes", level="0;1") for y in (4, 4.9)]
    draft = tagged(feature(HALL, indoor="area", level="1"), *pair)
    assert sorted(flight.rises for flight in draft.level.flights) == [False, True]
    assert "Either end" in draft.assumed and "no direction" in draft.assumed


def test_steps_in_pieces_are_one_flight_and_repeat_upwards(tagged):
    tags = {"highway": "steps", "level": "0;1", "repeat_on": "1"}
    pieces = feature(line(10, 4, 14, 4), **tags, incline="up"), feature(line(18, 4, 14, 4), **tags)
    draft = tagged(feature(HALL, indoor="area", level="1-2"), *pieces)
    assert sorted(sorted(draft.ends(flight)) for flight in draft.level.flights) == [
        [("Level 0", 10, 4), ("Level 1", 18, 4)],
        [("Level 1", 10, 4), ("Level 2", 18, 4)],
    ]


def test_a_half_level_gets_its_landing(tagged):
    draft = tagged(
        feature(box(42, 0, 50, 16), indoor="area", level="1"),
        feature(line(30, 8, 35, 8), highway="steps", level="0;0.5", incline="up"),
        feature(line(37, 8, 42, 8), highway="steps", level="0.5;1", incline="up"),
    )
    assert [floor.elevation for floor in draft.level.floors] == [0, 2, 4]
    assert len(draft.level.flights) == 2 and "no way out" not in draft.to_draw


def test_a_subway_entrance_is_at_the_top_of_its_steps(drafted):
    features = (
        feature(HALL, indoor="corridor", level="-1"),
        feature(line(30, 8, 38, 8), highway="steps", level="-1;0"),
        feature(Point(38, 8), railway="subway_entrance", ref="A"),
    )
    draft = drafted(saved(*features), "--units", "m")
    assert draft.ends(draft.level.flights[0]) == [("Level -1", 30, 8), ("Level 0", 38, 8)]
    assert [(way.name, way.floor) for way in draft.level.exits] == [("A", 1)]
    assert "no way out" not in draft.to_draw


def test_what_cannot_be_placed_is_left_to_draw_and_the_map_still_loads(tagged):
    draft = tagged(
        feature(box(0, 0, 10, 16), indoor="area", level="-1"),
        feature(line(20, 4, 28, 4), highway="steps", level="0;1", incline="up", name="To nowhere"),
        feature(line(12, 8, 12.5, 8), highway="steps", level="-1;0", name="Stub"),
        feature(Point(20, 12), highway="elevator", level="0;1", name="Idle"),
        feature(Point(5, 5), barrier="turnstile", level="0"),
    )
    assert not load_level(Path("map.tmx")).flights
    for words in (
        "To nowhere",
        "Stub",
        "Idle",
        "gateline",
        "No stairs, escalator or lift reaches Level -1.",
        "no way out",
    ):
        assert words in draft.to_draw and words in draft.out
    assert 'name="To nowhere" type=""' in Path("map.tmx").read_text()


def test_which_side_of_a_platform_has_which_number_is_not_guessed(tagged):
    draft = tagged(feature(box(30, 4, 90, 10), railway="platform", level="0", ref="3;4"))
    assert {edge.name for edge in draft.level.platforms} == {"Platform 3/4 north", "Platform 3/4 south"}
    assert "which side" in draft.to_draw


def test_plain_layers_run_as_they_come(drafted):
    draft = drafted(SAMPLES / "layers.geojson")
    assert [floor.elevation for floor in draft.level.floors] == [0, 3.5]
    assert "1 Plants" in draft.out and "Doors as door" in draft.assumed
    simulation = game.Simulation(game.load_scenario("map.tmx"), threads=1)
    simulation.run(until=90)
    assert simulation.summary()["exits"]["Street"]["count"] == 12


def test_files_and_properties_are_given_classes_and_floors(drafted, wayout):
    spaces = saved(
        feature(HALL, USE="A", DECK="Top"), feature(HALL, USE="A", DECK="Low"), name="spaces.geojson"
    )
    people = saved(feature(box(1, 1, 5, 5), DECK="Top", count=3), name="pax.geojson")
    options = "--units", "m", "--floor-property", "deck", "--class", "use:A=walkable"
    draft = drafted(
        spaces, people, *options, "--class", "pax=crowd,density=0,5", "--floor", "deck:Low=Low,elevation=-6"
    )
    assert [floor.name for floor in draft.level.floors] == ["Low", "Top"]
    assert [(crowd.count, crowd.floor) for crowd in draft.level.crowds] == [(8, 1)]
    assert "There is no way out" in draft.to_draw and "true elevation" in draft.assumed
    assert "use   A" in wayout("import", spaces, people, "--list-layers").out


def test_shapes_with_no_properties_are_floor_and_walls(drafted):
    draft = drafted(saved(feature(HALL), feature(line(5, 0, 5, 10))), "--units", "m")
    assert (
        draft.floors["ground"].area == pytest.approx(30 * 16 - 0.2) and "polygons are floor" in draft.assumed
    )


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('{"type": "FeatureCollection",\n"features": [}', "line 2"),
        ('{"elements": []}', "OpenStreetMap's own JSON"),
        ('{"type": "FeatureCollection", "features": []}', "holds no points"),
        ('{"type": "Polygon", "coordinates": [[[0, 0], [1, "x"], [1, 1]]]}', "feature 1: its geometry"),
        (json.dumps(feature(HALL)), "--units m"),
        (json.dumps(feature(affinity.translate(HALL, 260_000, 6_250_000))), "--srid"),
        (json.dumps(feature(Point(8, 50), layer="exit")), "--class"),
        (json.dumps(feature(HALL, layer="crowd", count="many")), 'feature 1: "count" is "many"'),
    ],
)
def test_bad_files_are_refused(wayout, text, says):
    Path("plan.geojson").write_text(text)
    assert says in wayout("import", "plan.geojson", "-o", "map.tmx").err and not Path("map.tmx").exists()


def test_a_feature_that_stands_twice_is_taken_once(tagged):
    below = feature(HALL, indoor="area", level="-1")
    steps = feature(line(10, 4, 18, 4), highway="steps", level="-1;0", incline="down")
    draft = tagged(below, *[steps, feature(Point(30, 8), entrance="main", level="0")] * 3)
    level = load_level(Path("map.tmx"))
    assert (len(level.flights), len(level.exits)) == (1, 2)
    assert "Left out: 4 exact copies" in draft.out


def test_a_door_may_take_the_whole_of_a_wall(drafted):
    across = line(10, 0, 10, 16)
    things = feature(HALL, layer="Floor"), feature(across, layer="Walls"), feature(across, layer="Doors")
    drafted(saved(*things, feature(box(0, 6, 1, 9), layer="Exits")), "--units", "m")
    level = load_level(Path("map.tmx"))
    assert len(level.doors) == 1 and level.floors[0].walkable.area == pytest.approx(HALL.area)


@pytest.mark.parametrize("layer", ["Exits", "Doors", "Crowds", "Platforms"])
def test_a_line_of_no_length_is_left_out(drafted, layer):
    things = feature(HALL, layer="Floor"), feature(box(0, 6, 1, 9), layer="Exits")
    draft = drafted(saved(*things, feature(line(30, 4, 30, 4), layer=layer)), "--units", "m")
    assert "Left out: 1 features with no shape" in draft.out


def test_an_absurd_corner_is_refused_by_its_feature(wayout):
    plan = saved(feature(HALL, layer="Floor"), feature(box(9, 1, 15, 1e308), layer="Stairs", name="West"))
    result = wayout("import", plan, "--units", "m", "-o", "map.tmx")
    assert result.status == 2 and 'feature 2 ("West"): its geometry' in " ".join(result.err.split())
