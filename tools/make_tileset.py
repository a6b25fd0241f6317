"""Draw Wayout's two Tiled tilesets into assets/: station.tsx (ground and walls) and props.tsx (objects).

Maps refer to tiles by their place in TILES and PROPS, so add new ones at the end.
"""

import argparse
import math
import os
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import pygame

from tools.tileset.canvas import PIXELS_PER_METRE, Canvas, Painter
from tools.tileset.props import PROPS, ROUNDED
from tools.tileset.tiles import TILES

COLUMNS = 8


def paint(painter: Painter, width: float = 1, height: float = 1) -> pygame.Surface:
    canvas = Canvas(width, height)
    painter(canvas)
    return canvas.finish()


def tileset(name: str, width: int, height: int, count: int, columns: int) -> ElementTree.Element:
    sizes = {"tilewidth": width, "tileheight": height, "tilecount": count, "columns": columns}
    return ElementTree.Element(
        "tileset", {"version": "1.8", "name": name} | {key: str(value) for key, value in sizes.items()}
    )


def add_image(parent: ElementTree.Element, image: pygame.Surface, folder: Path, source: str) -> None:
    (folder / source).parent.mkdir(parents=True, exist_ok=True)
    pygame.image.save(image, folder / source)
    ElementTree.SubElement(parent, "image", source=source, width=str(image.width), height=str(image.height))


def add_rounded_outline(tile: ElementTree.Element, width: int, height: int) -> None:
    shapes = ElementTree.SubElement(tile, "objectgroup", draworder="index")

    def add(left: int, length: int) -> ElementTree.Element:
        box = {"id": len(shapes) + 1, "x": left, "y": 0, "width": length, "height": height}
        return ElementTree.SubElement(shapes, "object", {key: str(value) for key, value in box.items()})

    for left in sorted({0, width - height}):
        ElementTree.SubElement(add(left, height), "ellipse")
    if width > height:
        add(height // 2, width - height)


def save(root: ElementTree.Element, path: Path) -> None:
    ElementTree.indent(root, " ")
    path.write_bytes(ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n")


def write_tiles(folder: Path) -> None:
    size, rows = PIXELS_PER_METRE, math.ceil(len(TILES) / COLUMNS)
    sheet = pygame.Surface((COLUMNS * size, rows * size), pygame.SRCALPHA)
    for index, (_, painter, _) in enumerate(TILES):
        sheet.blit(paint(painter), (index % COLUMNS * size, index // COLUMNS * size))
    root = tileset("station", size, size, COLUMNS * rows, COLUMNS)
    add_image(root, sheet, folder, "station.png")
    for index, (_, _, meaning) in enumerate(TILES):
        if meaning:
            ElementTree.SubElement(root, "tile", id=str(index), type=meaning)
    save(root, folder / "station.tsx")


def write_props(folder: Path) -> None:
    images = {name: paint(painter, width, height) for name, width, height, painter in PROPS}
    widest = max(image.width for image in images.values())
    tallest = max(image.height for image in images.values())
    root = tileset("props", widest, tallest, len(images), 0)
    for index, (name, image) in enumerate(images.items()):
        tile = ElementTree.SubElement(root, "tile", id=str(index))
        add_image(tile, image, folder, f"props/{name}.png")
        if name in ROUNDED:
            add_rounded_outline(tile, *image.size)
    save(root, folder / "props.tsx")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(__file__).resolve().parent.parent / "assets")
    folder = parser.parse_args().out
    write_tiles(folder)
    write_props(folder)


if __name__ == "__main__":
    main()
