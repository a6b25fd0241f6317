"""A map's pictures as a recording holds them: PNG or JPEG, with no comments or editors' notes in them."""

import io
import os
import warnings
from pathlib import Path

from game.records.recording.faults import DamageError
from game.support.text import MAX_FILE_BYTES

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8"
_NEEDED_IN_PNG = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
_NOTES_IN_JPEG = {*range(0xE1, 0xEE), 0xEF, 0xFE}  # all but JFIF's and Adobe's segments, which give colours
_START_OF_SCAN = 0xDA


def plain_picture(path: Path) -> tuple[str, bytes] | None:
    """Its ending and content; None if the game could not draw it either."""
    try:
        if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            return None
        data = path.read_bytes()
    except (OSError, ValueError):
        return None
    if data.startswith(_JPEG):
        return "jpg", _bare_jpeg(data)
    if not data.startswith(_PNG):
        data = _converted(data, path.suffix)
    return ("png", _bare_png(data)) if 0 < len(data) <= MAX_FILE_BYTES else None


def pixels_in(name: str, data: bytes) -> int:
    """From its header alone."""
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=["PNG" if name.endswith(".png") else "JPEG"])
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise DamageError(f"its picture {name} is unreadable or too large") from None
    return image.width * image.height


def _converted(data: bytes, suffix: str) -> bytes:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    import pygame

    picture = io.BytesIO()
    try:
        pygame.image.save(pygame.image.load(io.BytesIO(data), suffix), picture, "png")
    except (pygame.error, OSError):
        return b""
    return picture.getvalue()


def _bare_png(data: bytes) -> bytes:
    kept, place = [_PNG], len(_PNG)
    while place < len(data):
        end = place + 12 + int.from_bytes(data[place : place + 4])
        if data[place + 4 : place + 8] in _NEEDED_IN_PNG:
            kept.append(data[place:end])
        place = end
    return b"".join(kept)


def _bare_jpeg(data: bytes) -> bytes:
    kept, place = [_JPEG], len(_JPEG)
    while place + 4 <= len(data) and data[place] == 0xFF and data[place + 1] not in (_START_OF_SCAN, 0xFF):
        end = place + 2 + int.from_bytes(data[place + 2 : place + 4])
        if data[place + 1] not in _NOTES_IN_JPEG:
            kept.append(data[place:end])
        place = end
    return b"".join([*kept, data[place:]])
