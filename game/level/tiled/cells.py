"""Decodes a tile layer, in any of Tiled's encodings, into an array of global tile ids."""

import base64
import gzip
import io
import re
import zlib
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from game.level.limits import MAX_LAYER_TILES
from game.level.report import Flaw, Report, quoted
from game.level.tiled.attributes import whole
from game.support.plurals import counted
from game.support.text import name_key

Block = tuple[int, int, int, int, Element]  # column, row, width, height, and the element with the text

_MEND = "Save the map again from Tiled."


def measure(layer: Element) -> tuple[tuple[int, int, int, int], list[Block]]:
    """The layer's first column, first row, width and height, and its blocks. Nothing is decoded yet."""
    data = layer.find("data")
    if data is None:
        raise Flaw(f"it has no tile data. {_MEND}")
    blocks = [
        (
            whole(chunk, "x", None, low=-(2**31)),
            whole(chunk, "y", None, low=-(2**31)),
            whole(chunk, "width", None, low=1),
            whole(chunk, "height", None, low=1),
            chunk,
        )
        for chunk in data.findall("chunk")
    ] or [(0, 0, whole(layer, "width", None, low=1), whole(layer, "height", None, low=1), data)]
    left, top = min(block[0] for block in blocks), min(block[1] for block in blocks)
    width = max(block[0] + block[2] for block in blocks) - left
    height = max(block[1] + block[3] for block in blocks) - top
    if max(width * height, sum(block[2] * block[3] for block in blocks)) > MAX_LAYER_TILES:
        raise Flaw(
            f"it spans {width:,} x {height:,} tiles, over the limit of {MAX_LAYER_TILES:,} a layer. "
            "Use larger tiles, or erase stray ones."
        )
    return (left, top, width, height), blocks


def is_blank(layer: Element) -> bool:
    """An infinite map saves an empty layer with no data at all."""
    data = layer.find("data")
    return data is not None and len(data) == 0 and not (data.text or "").strip()


def charge(layers: list[Element], report: Report) -> None:
    """Count every layer against the limit before the first is decoded."""
    for layer in layers:
        try:
            (_, _, width, height), blocks = measure(layer)
        except Flaw:  # reported when the layer is read
            continue
        report.spend("tiles", max(width * height, sum(block[2] * block[3] for block in blocks)))


def decode(layer: Element) -> tuple[int, int, NDArray[np.uint32]]:
    """The column and row of the first cell, and the ids, cropped to the cells in use."""
    (left, top, width, height), blocks = measure(layer)
    data = layer.findall("data")[0]
    encoding, compression = name_key(data.get("encoding", "")), name_key(data.get("compression", ""))
    if encoding not in ("", "csv", "base64"):
        raise Flaw(f"its encoding {quoted(encoding)} is unknown. {_MEND}")
    ids = np.zeros((height, width), np.uint32)
    for column, row, columns, rows, holder in blocks:
        text = (holder.text or "").strip()
        if encoding == "base64":
            block = from_base64(text, compression, columns * rows)
        else:
            block = _from_csv(text, columns, rows)
        ids[row - top :, column - left :][:rows, :columns] = block.reshape(rows, columns)
    used_rows, used_columns = np.flatnonzero(ids.any(axis=1)), np.flatnonzero(ids.any(axis=0))
    if not used_rows.size:
        return 0, 0, ids[:0, :0]
    cropped = ids[used_rows[0] : used_rows[-1] + 1, used_columns[0] : used_columns[-1] + 1]
    return left + int(used_columns[0]), top + int(used_rows[0]), cropped


def _from_csv(text: str, columns: int, rows: int) -> NDArray[np.uint32]:
    text = text.removesuffix(",")
    if text.count("\n") == rows - 1 > 0:  # a line a row, as Tiled writes it: one short row shifts the rest
        for row, line in enumerate(text.split("\n")):
            if (length := line.strip().strip(",").count(",") + 1) != columns:
                raise Flaw(f"row {row} has {counted(length, 'tile')} instead of {columns}. {_MEND}")
    count = text.count(",") + bool(text)
    if count != columns * rows:
        raise Flaw(f"it has {counted(count, 'tile')} where {columns} x {rows} are due. {_MEND}")
    if wrong := re.search(r"[^0-9, \t\n]|[0-9]{11}|[0-9][ \t\n]+[0-9]|,[ \t\n]*(,|\Z)|\A,", text):
        row, column = divmod(min(text.count(",", 0, wrong.start() + 1), count - 1), columns)
        raise Flaw(f"the tile id at column {column}, row {row} is not a whole number. {_MEND}")
    ids = np.fromstring(text, np.int64, sep=",")
    if ids.max() >= 2**32:
        raise Flaw(f"it uses the tile id {ids.max()}, which no tileset can have. {_MEND}")
    return ids.astype(np.uint32)


def from_base64(text: str, compression: str, count: int) -> NDArray[np.uint32]:
    try:
        packed = base64.b64decode("".join(text.split()), validate=True)
        # One byte more than is due shows an excess without unpacking it.
        data = _unpack(packed, compression, 4 * count + 1)
    except (ValueError, OSError, EOFError, zlib.error):
        raise Flaw(f"its {compression or 'base64'} tile data is damaged. {_MEND}") from None
    if len(data) != 4 * count:
        found = "more tiles" if len(data) > 4 * count else counted(len(data) // 4, "tile")
        raise Flaw(f"it has {found} where {count:,} {'is' if count == 1 else 'are'} due. {_MEND}")
    return np.frombuffer(data, "<u4")


def _unpack(packed: bytes, compression: str, most: int) -> bytes:
    if not compression:
        return packed
    if compression == "zlib":
        return zlib.decompressobj().decompress(packed, most)
    if compression == "gzip":
        return gzip.GzipFile(fileobj=io.BytesIO(packed)).read(most)
    if compression == "zstd":
        import zstandard

        try:
            return zstandard.ZstdDecompressor().stream_reader(packed).read(most)
        except zstandard.ZstdError as error:
            raise ValueError from error
    raise Flaw(f"its compression {quoted(compression)} is unknown. {_MEND}")
