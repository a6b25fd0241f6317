"""Classes, properties, names and floors."""

import pytest
from level.drafting import EXIT, TILESET, group, objects, room, thing, tiles, tmx


def test_a_layer_gives_its_class_to_what_has_none(load):
    things = (
        thing("", 2, 2, 1, 1),
        thing("pillar", 4, 2, 1, 1),
        thing("zone", 6, 2, 1, 1),
        thing("", 8, 2, 1, 1, "<text>Label</text>"),
    )
    for layer in (
        objects(*things, extra='class="Wall"'),
        objects(*things, **{"class": "wall"}),
        group("Walls", objects(*things), extra='class="wall"'),
    ):
        level = load(tmx(objects(EXIT), layer))
        assert (level.floors[0].walls.area, len(level.zones)) == (2, 1)
        assert [note for note in level.notes if "pillar" not in note] == []


def test_things_with_no_class_are_decoration(load):
    level = load(tmx(objects(EXIT), objects(thing("", 2, 2, 1, 1), thing("cone", 4, 4), name="Walls")))
    assert level.floors[0].walkable.area == 400
    assert any('layer "Walls" is only decoration' in note for note in level.notes)


def test_a_tile_object_stands_on_its_bottom_left_and_takes_its_tiles_class(load):
    shut = thing("", 5, 5, 2, 1, extra='gid="4"')
    opened = thing("", 9, 5, extra='gid="4"', open=True)
    doors = load(tmx(TILESET, objects(EXIT, shut, opened))).doors
    assert [(door.open, door.area.bounds) for door in doors] == [(False, (5, 4, 7, 5)), (True, (9, 4, 10, 5))]


def test_a_patch_is_tiles_of_one_class_and_settings_that_share_sides(load):
    level = load(tmx(TILESET, tiles("EE.DDS", "E.E...")))
    assert [(exit.name, exit.area.area) for exit in level.exits] == [("exit 1", 3), ("exit 2", 1)]
    assert [(door.open, door.area.area) for door in level.doors] == [(True, 2), (False, 1)]


def test_a_layer_that_is_one_patch_lends_its_name_and_properties(load):
    crowd = tiles("..~~", "..~~", name="Fans", extra='class="crowd" offsetx="2.5"', density=1.5)
    (fans,) = load(tmx(TILESET, objects(EXIT), crowd)).crowds
    assert (fans.name, fans.count, fans.area.bounds) == ("Fans", 6, (2.25, 0, 4.25, 2))


def test_the_nearest_property_wins(load):
    crowds = thing("crowd", 2, 2, 2, 2), thing("crowd", 6, 2, 2, 2, density=2, speed=2), EXIT
    level = load(tmx(group("All", objects(*crowds, speed=1), speed=3, count=5)))
    assert [(crowd.count, crowd.speed) for crowd in level.crowds] == [(5, 1), (8, 2)]
    assert [note.partition(".")[0] for note in level.notes] == [
        'The layer "Objects" in "All" sets "speed" to "1"',
        'The group layer "All" sets "count" to "5"',
    ]


def test_a_note_names_what_takes_a_property_from_its_layer(load):
    doors = [thing("door", 2 * n, 5, 1, 1, name=f"D{n}", id=n) for n in range(1, 8)]
    own = thing("door", 2, 9, 1, 1, name="Own", id=20, open=True)
    (note,) = load(tmx(objects(EXIT), objects(own, *doors, name="Doors", open=False))).notes
    assert note.startswith('The layer "Doors" sets "open" to') and "Tiled does not show" in note
    assert 'door "D1" (object 1' in note and note.endswith("and 2 more.") and "Own" not in note


def test_no_note_for_what_is_the_layers_own_or_counts_for_nothing(load):
    walls = objects(thing("", 5, 5, 1, 1), name="Walls", thickness=0.5, **{"class": "wall"})
    crowds = objects(thing("crowd", 8, 8, 2, 2, count=3), name="Crowds", count=9, density=1)
    assert load(tmx(group("Ground", objects(EXIT), walls, crowds, elevation=0, ceiling=3))).notes == ()


def test_only_the_walkable_part_counts(load):
    level = load(room(thing("crowd", 16, 0, 8, 5, density=2), thing("wall", 16, 0, 1, 5), metres_per_tile=2))
    assert (level.crowds[0].area.bounds, level.crowds[0].count) == ((34, 0, 40, 10), 120)


def test_names_follow_object_ids_and_never_clash(load):
    exits = [
        thing("exit", id, 5, 1, 1, id=id, name=name) for id, name in enumerate(["", "Exit 1", "N", " n", ""])
    ]
    for order in (exits, exits[::-1]):
        level = load(tmx(objects(*order)))
        assert [exit.name for exit in level.exits] == ["exit 2", "Exit 1", "N 1", "n 2", "exit 3"]
        assert len(level.notes) == 2


def test_a_crowd_names_its_exit_in_any_case(load):
    level = load(
        room(thing("exit", 9, 9, 1, 1, id=901, name="Süd"), thing("crowd", 2, 2, 2, 2, count=1, exit=" SÜD"))
    )
    assert level.exits[level.crowds[0].exit].name == "Süd"


def test_empty_values_mean_not_set(load):
    unset = '<properties><property name="exit" type="object" value="0"/></properties>'
    (crowd,) = load(room(thing("crowd", 2, 2, 2, 2, unset, count="7", density=""))).crowds
    assert (crowd.count, crowd.exit) == (7, None)


def test_floors_are_separate_and_lowest_first(load):
    upper = group("Hall", objects(EXIT, thing("walkable", 0, 0, 5, 5)), elevation=0.0)
    lower = group("Platform", objects(thing("wall", 0, 0, 2, 2), thing("exit", 5, 5, 1, 1)), elevation="-6,5")
    level = load(tmx(upper, lower, objects(thing("", 1, 1, 3, 1, "<text>Title</text>"))))
    assert [(f.name, f.elevation, f.walkable.area, len(f.artwork)) for f in level.floors] == [
        ("Platform", -6.5, 396, 1),
        ("Hall", 0, 25, 1),
    ]
    assert {exit.name: exit.floor for exit in level.exits} == {"Out": 1, "exit 1": 0}


@pytest.mark.parametrize(
    ("layer", "note"),
    [
        (
            group("G", objects(thing("wall", 5, 5, 1, 1), name="W"), extra='visible="0"'),
            'layer "W" is hidden',
        ),
        (objects(thing("wall", 5, 5, 1, 1, extra='visible="0"')), "is hidden"),
        (objects(thing("wall", 5, 5, 1, 1, material="brick")), 'the property "material" is ignored'),
    ],
)
def test_notes(load, layer, note):
    level = load(tmx(objects(EXIT), layer))
    assert level.floors[0].walls.area == 1
    assert len(level.notes) == 1 and note in level.notes[0]


def test_oblong_tiles_count_as_squares(load):
    level = load(room(thing("wall", 4, 4, 2, 2)).replace('tilewidth="10"', 'tilewidth="20"'))
    assert level.floors[0].walls.bounds == (2, 4, 3, 6)
    assert "stretched" in level.notes[0]
