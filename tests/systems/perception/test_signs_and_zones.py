"""Staff, signs, detectors, fuel, ceilings, entrances and groups in a map."""

import pytest
from minds import two_exits
from scenes import scenario_of

from game.support.errors import InputError


def room():
    return two_exits(20, 8).box("wall", 8, 2, 14, 6).box("zone", 1, 0, 8, 8, "lobby")


def test_they_are_read():
    sketch = room().spot("staff", 3, 3, "Ann").box("staff", 4, 4, 5, 6).box("fuel", 8, 2, 14, 6, power=250)
    sketch.spot("sign", 8.1, 4, exit="East", lit=False).spot("detector", 3, 5, zone="lobby")
    sketch.box("crowd", 1, 0, 3, 2, count=2, entrance="east", group="family").properties["ceiling"] = 6.5
    level = scenario_of(sketch).level
    assert [(staff.x, staff.y) for staff in level.staff] == [(3, 3), (4.5, 5)]
    assert (level.signs[0].exit, level.signs[0].lit) == (1, False)
    assert 7.5 < level.signs[0].x < 8  # hung on the wall, it is read from the floor
    assert (level.detectors[0].zone, level.fuel[0].power, level.fuel[0].area.area) == (0, 250, 24)
    assert (level.crowds[0].entrance, level.crowds[0].group, level.floors[0].ceiling) == (1, "family", 6.5)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda sketch: sketch.spot("staff", 11, 4, "Ann"), 'staff "Ann".*in a wall'),
        (lambda sketch: sketch.spot("staf", 3, 3), 'Did you mean "staff"'),
        (lambda sketch: sketch.spot("sign", 3, 3, exit="eastt"), 'Did you mean "east"'),
        (lambda sketch: sketch.spot("sign", 3, 3, lit="dim"), "lit"),
        (lambda sketch: sketch.spot("detector", 3, 3, zone="west"), "no zone has that name"),
        (lambda sketch: sketch.spot("fuel", 3, 3), "cannot have this shape"),
        (lambda sketch: sketch.box("fuel", 3, 3, 4, 4, power=-5), "power"),
        (lambda sketch: sketch.box("fuel", 30, 3, 34, 4), "no part of it"),
        (lambda sketch: sketch.box("crowd", 1, 1, 3, 3, count=1, entrance="lobby"), "no exit has that name"),
        (lambda sketch: sketch.properties.update(ceiling=0), "ceiling"),
        (lambda sketch: sketch.properties.update(celing=3), "ceiling"),
    ],
)
def test_mistakes_are_named(draw, message):
    sketch = room()
    draw(sketch)
    with pytest.raises(InputError, match=message):
        scenario_of(sketch)
