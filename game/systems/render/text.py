"""Lettering. Names come from users' maps, so text is only ever drawn, never read as markup."""

import io
import threading
from bisect import bisect_right
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

import pygame

from game.support.scripts import RIGHT_TO_LEFT, clusters, direction, is_simple, one_line, unbroken_parts
from game.systems.render import fonts, palette, shaping
from game.systems.render.palette import Colour

LONGEST_TAG = 48  # characters

# Levels are lettered on the thread that loads them. SDL_ttf is not safe for threads, and pygame lets go of
# the interpreter's lock to open a font.
OPENING_FONTS = threading.Lock()


@lru_cache(maxsize=64)
def font(size: int, bold: bool = False) -> pygame.Font:
    with OPENING_FONTS:
        pygame.font.init()
        return pygame.Font(io.BytesIO(_font_file(bold)), max(size, 1))


@cache
def _font_file(bold: bool) -> bytes:
    """SDL takes every path to be UTF-8, and would keep a file open for each size."""
    return Path(fonts.bundled(bold).path).read_bytes()


def prepare(texts: Iterable[str]) -> None:
    """Find their fonts ahead of need, which takes many frames' time."""
    # With spaces between, or an accent could land on a letter of another script, and no font has both.
    letters = " ".join({letter for text in texts for letter in text})
    for bold in (False, True) if letters else ():
        shaping.width(one_line(letters), 1, bold)


@lru_cache(maxsize=2048)
def measure(text: str, size: int, bold: bool = False) -> int:
    """Its width in pixels, as `letter` draws it."""
    text = one_line(text)
    return font(size, bold).size(text)[0] if is_simple(text) else shaping.width(text, size, bold)


def letter(text: str, size: int, colour: Colour, bold: bool = False) -> pygame.Surface:
    face, text = font(size, bold), one_line(text)
    if not is_simple(text):
        return shaping.letter(text, size, colour, bold, face.get_ascent(), face.size("x")[1])
    if face.size(text)[0] == 0:  # SDL_ttf refuses text of no width, such as a lone accent
        return pygame.Surface((0, face.get_height()), pygame.SRCALPHA)
    return face.render(text, True, colour)


def wrap(text: str, size: int, room: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`. A word longer than a line, such as a file's path, is broken."""
    text = " ".join(one_line(text).split())
    mark, parts, lines = direction(text), unbroken_parts(text), list[str]()

    def first(count: int) -> str:
        return mark + "".join(parts[:count]).rstrip()

    # Shaping is slow, so each line starts from a good guess.
    count = max(int(len(parts) * room / max(measure(mark + text, size, bold), 1)), 1)
    while parts:
        count = min(count, len(parts))
        while count < len(parts) and measure(first(count + 1), size, bold) <= room:
            count += 1
        while count and measure(first(count), size, bold) > room:
            count -= 1
        if not count and len(letters := clusters(parts[0].rstrip())) > 1:
            parts[:1] = *letters[:-1], parts[0].removeprefix("".join(letters[:-1]))
            continue
        lines.append(first(count := max(count, 1)))
        del parts[:count]
    return lines or [""]


def quoting(lead: str, words: str) -> list[str]:
    """Our words and then a user's. Theirs stand apart if they run the other way, punctuation and all."""
    return [lead, words] if direction(words) == RIGHT_TO_LEFT else [f"{lead} {words}"]


def shortened(text: str, size: int, room: int, bold: bool = False) -> str:
    """With an ellipsis in place of its end, if it is wider than `room`."""
    text = one_line(text[: 4 * room])  # no letter is narrower than a pixel, but it may have accents
    if len(text) < 2 or measure(text, size, bold) <= room:
        return text
    mark, letters = direction(text), clusters(text)

    def cut(count: int) -> str:
        return f"{mark}{''.join(letters[:count])}…"

    return cut(bisect_right(range(1, len(letters)), room, key=lambda count: measure(cut(count), size, bold)))


@lru_cache(maxsize=1024)
def line(
    text: str, size: int, colour: Colour, bold: bool = False, width: int | None = None
) -> pygame.Surface:
    """One line, cut short with an ellipsis if it is wider than `width`. Shared: do not draw on it."""
    return letter(text if width is None else shortened(text, size, width, bold), size, colour, bold)


@lru_cache(maxsize=256)
def tag(text: str, size: int, background: Colour, rounded: bool = False) -> pygame.Surface:
    """Words on a plate, legible on any ground. A `rounded` one is for a person."""
    if len(text) > LONGEST_TAG and len(letters := clusters(one_line(text))) > LONGEST_TAG:
        text = "".join((direction(text), *letters[: LONGEST_TAG // 2], "…", *letters[-LONGEST_TAG // 2 :]))
    words = letter(text, size, palette.ink_on(background), bold=True)
    plate = pygame.Surface(
        (words.width + size + size // 3 * rounded, words.height + size // 3), pygame.SRCALPHA
    )
    corner, edge = (plate.height // 2, palette.INK) if rounded else (size // 3, palette.WHITE)
    pygame.draw.rect(plate, background, plate.get_rect(), border_radius=corner)
    pygame.draw.rect(plate, edge, plate.get_rect(), max(size // 11, 1), border_radius=corner)
    plate.blit(words, words.get_rect(center=plate.get_rect().center))
    return plate
