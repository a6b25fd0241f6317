"""The backdrop: geometry against shapely, artwork against NumPy."""

import itertools
import math
from pathlib import Path

import numpy as np
import pygame
import pytest
import shapely
from shapely import affinity

from game.level.artwork import Box, Caption, Picture, Sprite, TileGrid
from game.level.model import Floor
from game.systems.render import palette, text
from game.systems.render.backdrop import Backdrop
from game.systems.render.images import Images
from game.systems.render.plan import Plan
from game.systems.render.viewport import Viewport

BOUNDS = (0, 0, 40, 30)
QUARTERS = np.array(
    [[(250, 0, 0), (0, 250, 0)], [(0, 0, 250), (250, 250, 0)]], dtype=np.uint8
)  # [row, column]


def floor(walls=(), artwork=()):
    walls = shapely.MultiPolygon(list(shapely.get_parts(shapely.union_all(walls))))
    walkable = shapely.MultiPolygon(list(shapely.get_parts(shapely.box(*BOUNDS).difference(walls))))
    return Floor(name="Ground", elevation=0, walkable=walkable, walls=walls, artwork=tuple(artwork))


def colour(surface, viewport, x, y):
    return tuple(surface.get_at([math.floor(value) for value in viewport.to_pixels(x, y)]))[:3]


@pytest.fixture
def quarters(tmp_path):
    pixels = QUARTERS.repeat(16, axis=0).repeat(16, axis=1)
    pygame.image.save(pygame.surfarray.make_surface(pixels.swapaxes(0, 1)), tmp_path / "quarters.png")
    return tmp_path / "quarters.png"


@pytest.mark.parametrize("seed", range(5))
def test_walls_are_drawn_where_they_are(seed):
    random = np.random.default_rng(seed)
    ring = shapely.Point(20, 15).buffer(8).difference(shapely.Point(20, 15).buffer(6))
    slabs = [
        affinity.rotate(shapely.box(x, y, x + 7, y + 1), random.uniform(0, 180))
        for x, y in random.uniform(5, 22, (6, 2))
    ]
    level = floor([ring, shapely.Point(20, 15).buffer(2), *slabs])
    scale = random.uniform(12, 40)
    viewport = Viewport(scale, round(20 * scale - 230), round(15 * scale - 170), 460, 340)
    surface = pygame.Surface((viewport.width, viewport.height), depth=32)
    backdrop = Backdrop(level, BOUNDS)
    list(backdrop.sharpen(viewport))
    backdrop.draw(surface, viewport)
    seen = set()
    for pixel in random.integers(0, (viewport.width, viewport.height), (600, 2)).tolist():
        point = shapely.Point(viewport.to_metres(*pixel))
        if level.walkable.boundary.distance(point) * scale > 2.5:
            expected = palette.WALL if level.walls.contains(point) else palette.FLOOR
            assert tuple(surface.get_at(pixel))[:3] == expected
            seen.add(expected)
    assert len(seen) == 2


def test_with_no_time_to_spare_the_overview_stands_in_and_then_sharpens():
    level, viewport = floor([shapely.box(10, 10, 14, 20)]), Viewport(30, 200, 250, 700, 500)
    hurried, patient = (pygame.Surface((700, 500), depth=32) for _ in range(2))
    backdrop = Backdrop(level, BOUNDS)
    assert not backdrop.draw(hurried, viewport)
    assert colour(hurried, viewport, 10.2, 10.2) == palette.WALL
    assert colour(hurried, viewport, 9.8, 10.2) == palette.FLOOR
    for _ in backdrop.sharpen(viewport):
        backdrop.draw(hurried, viewport)
    fresh = Backdrop(level, BOUNDS)
    list(fresh.sharpen(viewport))
    assert fresh.draw(patient, viewport)
    assert pygame.image.tobytes(hurried, "RGB") == pygame.image.tobytes(patient, "RGB")


@pytest.mark.parametrize(("x", "y", "diagonal"), list(itertools.product([False, True], repeat=3)))
def test_flips_follow_tiled(quarters, x, y, diagonal):
    expected = QUARTERS.swapaxes(0, 1) if diagonal else QUARTERS
    expected = expected[:: -1 if y else 1, :: -1 if x else 1]
    image = Images()[Sprite(quarters, None, x, y, diagonal)]
    assert (pygame.surfarray.array3d(image).swapaxes(0, 1)[::16, ::16] == expected).all()


@pytest.mark.parametrize("scale", [10, 110])  # scaled whole, and a part at a time
@pytest.mark.parametrize("rotation", [0, 30, 90, -135])
def test_a_picture_turns_clockwise_about_its_centre(quarters, rotation, scale):
    plan = Plan(floor(artwork=[Picture(Sprite(quarters, None), Box(20, 15, 12, 8, rotation))]), BOUNDS)
    for row, column in np.ndindex(2, 2):
        spot = affinity.rotate(shapely.Point(19 + 2 * column, 14 + 2 * row), rotation, origin=(20, 15))
        viewport = Viewport(scale, round(spot.x * scale) - 30, round(spot.y * scale) - 70, 100, 100)
        assert colour(plan.paint(viewport), viewport, spot.x, spot.y) == pytest.approx(
            QUARTERS[row, column], abs=12
        )


@pytest.mark.parametrize("scale", [2.0, 17.3])  # as mean colours, and as sprites
def test_tiles_fill_their_cells(quarters, scale):
    sprites = (Sprite(quarters, (0, 0, 16, 16)), Sprite(quarters, (16, 0, 16, 16)))
    grid = TileGrid(4, 6, 2, 3, np.array([[0, 1], [-1, 0]], dtype=np.int32), sprites)
    viewport = Viewport(scale, -3, 5, 300, 300)
    surface = Plan(floor(artwork=[grid]), BOUNDS).paint(viewport)
    found = [colour(surface, viewport, x, y) for y in (7.5, 10.5) for x in (5, 7)]
    assert np.allclose(found, [(250, 0, 0), (0, 250, 0), palette.FLOOR, (250, 0, 0)], atol=12)


def test_a_floor_plan_image_does_not_hide_the_walls(quarters):
    image = Picture(Sprite(quarters, (0, 0, 16, 16)), Box(20, 15, 40, 30))
    viewport = Viewport(10, 0, 0, 400, 300)
    surface = Plan(floor([shapely.box(10, 10, 14, 20)], [image]), BOUNDS).paint(viewport)
    assert colour(surface, viewport, 12, 15) == pytest.approx(palette.WALL, abs=35)


def test_an_unreadable_picture_is_left_out():
    pictures = [Picture(Sprite(path, None), Box(20, 15, 4, 4)) for path in (Path(__file__), Path("gone.png"))]
    viewport = Viewport(10, 0, 0, 400, 300)
    assert colour(Plan(floor(artwork=pictures), BOUNDS).paint(viewport), viewport, 20, 15) == palette.FLOOR


@pytest.mark.parametrize(("align", "x"), [("left", 11), ("center", 20), ("right", 29)])
def test_a_caption_is_aligned_in_its_box(align, x):
    caption = Caption("H", Box(20, 15, 20, 10), 3, (255, 0, 0, 255), True, align, "center")
    pixels = pygame.surfarray.array3d(
        Plan(floor(artwork=[caption]), BOUNDS).paint(Viewport(10, 0, 0, 400, 300))
    )
    assert np.argwhere((pixels == (255, 0, 0)).all(axis=2)).mean(axis=0) / 10 == pytest.approx(
        (x, 15), abs=0.5
    )


@pytest.mark.parametrize("words", ["", "\0", "\u200b", "\u0301", "\ud800", "出口 🚪", "a\nb", "W" * 5000])
def test_any_name_can_be_lettered(words):
    assert text.line(words, 13, palette.WHITE, width=100).width <= 100
    assert 0 < text.tag(words, 13, palette.EXIT).width < 800


def test_a_transparent_colour_is_not_drawn_and_other_sprites_of_the_file_keep_it(quarters):
    images = Images()
    keyed, plain = (
        images[Sprite(quarters, None, transparent=(250, 0, 0, 255))],
        images[Sprite(quarters, None)],
    )
    corners = np.s_[:: plain.width - 1, :: plain.height - 1]
    assert pygame.surfarray.array_alpha(keyed)[corners].tolist() == [[0, 255], [255, 255]]
    assert pygame.surfarray.array_alpha(plain).min() == 255
