"""The bundled level is what it looks like."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pygame
import pytest
import shapely
from shapely.affinity import rotate, translate

from game.level import load_level
from game.level.artwork import Picture
from game.support.bundled import ASSETS, MAPS
from game.systems.render.artwork import ArtworkPainter
from game.systems.render.viewport import Viewport

FLOOR_MARKINGS = {"arrow", "compass"}


@pytest.fixture(scope="module")
def level():
    return load_level(MAPS / "concourse.tmx")


def test_it_holds_what_the_manual_says(level):
    assert level.notes == ()
    assert sum(crowd.count for crowd in level.crowds) + len(level.staff) == 2000
    assert (len(level.staff), level.floors[0].ceiling) == (6, 9)
    assert {sign.exit for sign in level.signs} == set(range(len(level.exits)))
    widths = {place.name: round(place.area.area, 2) for place in level.exits}  # each is a metre deep
    assert widths == {"Main entrance": 8, "Taxi rank": 3, "Mill Lane": 1.1, "Emergency exit": 2}
    assert [place.name for place in level.exits if place.main] == ["Main entrance"]
    assert [door.name for door in level.doors if not door.open] == ["Emergency door"]


def test_every_door_seals_something_and_every_exit_has_one(level):
    walkable = level.floors[0].walkable
    assert len(walkable.geoms) == 1
    parts = shapely.get_parts(walkable.difference(shapely.union_all([door.area for door in level.doors])))
    hall = max(parts, key=lambda part: part.area)
    assert not any(hall.intersects(place.area) for place in level.exits)
    for door in level.doors:
        assert sum(part.distance(door.area) < 1e-6 for part in parts if part.area > 1) == 2, door.name


def test_the_kiosks_and_benches_are_covered_by_their_fuel(level):
    fuel = shapely.union_all([place.area for place in level.fuel]).buffer(0.02)
    burnable = [
        piece.box
        for piece in level.floors[0].artwork
        if isinstance(piece, Picture) and piece.sprite.image.stem.startswith(("kiosk", "bench"))
    ]
    assert len(burnable) == 14
    for box in burnable:
        upright = shapely.box(-box.width / 2, -box.height / 2, box.width / 2, box.height / 2)
        assert fuel.contains(translate(rotate(upright, box.rotation), box.centre_x, box.centre_y))


def test_whatever_looks_solid_is_solid(level):
    viewport, painter = Viewport(10, 0, 0, 1160, 800), ArtworkPainter()
    surface = pygame.Surface((viewport.width, viewport.height), pygame.SRCALPHA)
    for piece in level.floors[0].artwork:
        if isinstance(piece, Picture) and piece.sprite.image.stem not in FLOOR_MARKINGS:
            painter.paint(surface, viewport, piece)
    x, y = (np.argwhere(pygame.surfarray.array_alpha(surface) > 128).T + 0.5) / viewport.scale
    assert len(x) > 10_000
    assert not shapely.contains_xy(level.floors[0].walkable.buffer(-0.2), x, y).any()


@pytest.mark.skipif(not shutil.which("tmxrasterizer"), reason="needs Tiled")
def test_the_artwork_matches_tileds_own_rendering(level, tmp_path):
    hidden = ("Partitions", "Exits and doors", "Walkable", "Zones", "Crowds", "Fuel", "Fittings", "Staff")
    command = ["tmxrasterizer", "--tilesize", "8", *(f"--hide-layer={name}" for name in hidden)]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run([*command, level.path, tmp_path / "tiled.png"], env=environment, check=True, timeout=120)
    theirs = pygame.image.load(tmp_path / "tiled.png")
    ours, painter = pygame.Surface(theirs.size, depth=32), ArtworkPainter()
    for piece in level.floors[0].artwork:
        painter.paint(ours, Viewport(8, 0, 0, *theirs.size), piece)
    metres = [
        pygame.surfarray.array3d(image).reshape(116, 8, 80, 8, 3).mean(axis=(1, 3))
        for image in (ours, theirs)
    ]
    assert (np.abs(metres[0] - metres[1]).max(axis=2) > 30).mean() < 0.015  # lettering differs by font


def test_the_tilesets_are_what_the_generator_draws(tmp_path):
    generator = Path(__file__).parents[3] / "tools" / "make_tileset.py"
    subprocess.run([sys.executable, generator, "--out", tmp_path], check=True, timeout=120)
    for name in ("station.tsx", "props.tsx"):
        assert (tmp_path / name).read_text(encoding="utf-8") == (ASSETS / name).read_text(encoding="utf-8")
    for path in tmp_path.rglob("*.png"):
        fresh, kept = (
            pygame.surfarray.array3d(pygame.image.load(file)).astype(int)
            for file in (path, ASSETS / path.relative_to(tmp_path))
        )
        assert np.abs(fresh - kept).mean() < 3, path.name  # scaling rounds differently on other processors
