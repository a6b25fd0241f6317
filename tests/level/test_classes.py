"""Any class may be given to anything that Tiled can draw."""

import pytest
from level.drafting import EXIT, TILESET, objects, points, thing, tiles, tmx

from game.level import load_level
from game.level.classes import CLASSES, CameraSpot
from game.support.errors import InputError


def as_tiles(kind):
    return TILESET.replace('id="0" type="wall"', f'id="0" type="{kind}"'), tiles("....", "....", "..##")


def load(tmp_path, *layers):
    (tmp_path / "a.tmx").write_text(tmx(*layers, objects(EXIT)), "utf-8")
    return load_level(tmp_path / "a.tmx")


@pytest.mark.parametrize("kind", CLASSES)
def test_every_shape_is_read_or_refused_by_name(tmp_path, kind):
    corners = (0, 0), (3, 0), (3, 3)
    inners = "", "<point/>", "<text>a</text>", points("polygon", *corners), points("polyline", *corners[:2])
    drawings = [[objects(thing(kind, 5, 5, 3, 3, inner))] for inner in inners]
    drawings += [as_tiles(kind), (as_tiles(kind)[0], objects(thing("", 5, 5, 3, 3, extra='gid="1"')))]
    for layers in drawings:
        try:
            load(tmp_path, *layers)
        except InputError as error:
            assert kind in str(error)


def test_a_spot_drawn_as_tiles_is_at_their_middle(tmp_path):
    (camera,) = load(tmp_path, *as_tiles("camera")).of(CameraSpot)
    assert (camera.x, camera.y) == (3, 2.5)
