"""Opens a DXF file and lists what its model space draws, with blocks put in place."""

import codecs
import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ezdxf import filemanagement
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.mline import MLine
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from game.level.report import printable, quoted
from game.support.errors import InputError
from game.support.text import name_key, read_text

MAX_ENTITIES = 500_000  # each use of a block counts anew
_DEEPEST = 32  # blocks within blocks
_BINARY = b"AutoCAD Binary DXF"
_MARKS = codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "us-ft"}


@dataclass(frozen=True)
class Placed:
    entity: DXFGraphic
    matrix: Matrix44  # from its block to the drawing
    layer: str
    hidden: bool  # on a layer that is off or frozen, or in a block on a frozen one


class DxfFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.missing_blocks: set[str] = set()
        self._count = 0
        with reading(path):
            self._document, self.units = _open(path)
            layers = {name_key(_plain(layer.dxf.name)): layer for layer in self._document.layers}
            self._spelling = {key: _plain(layer.dxf.name) for key, layer in layers.items()}
            self._frozen = {key for key, layer in layers.items() if layer.is_frozen()}
            self._off = {key for key, layer in layers.items() if layer.is_off()} | {"defpoints"}
            self.placed = list(self._place(self._document.modelspace(), Matrix44(), "0", False, ()))

    def layers(self) -> dict[str, Counter[str]]:
        """For each layer that holds anything, the number of entities of each type."""
        layers: dict[str, Counter[str]] = {}
        for placed in self.placed:
            layers.setdefault(placed.layer, Counter())[placed.entity.dxftype()] += 1
        return dict(sorted(layers.items(), key=lambda pair: name_key(pair[0])))

    def is_hidden(self, layer: str) -> bool:
        return name_key(layer) in self._off or name_key(layer) in self._frozen

    def _place(
        self,
        entities: Iterable[DXFGraphic],
        matrix: Matrix44,
        outer: str,
        frozen: bool,
        within: tuple[str, ...],
    ) -> Iterator[Placed]:
        for entity in entities:
            self._spend(1)
            known = isinstance(entity, DXFGraphic)  # ezdxf keeps an application's own types as bare tags
            attributes = entity.dxf.all_existing_dxf_attribs() if known else _graphic_properties(entity)
            if attributes.get("invisible"):
                continue
            layer = _plain(str(attributes.get("layer", "0")))
            # What a block draws on layer 0 takes the layer that the block is put on.
            layer = outer if layer == "0" else self._spelling.setdefault(name_key(layer), layer)
            if isinstance(entity, Insert):
                yield from self._insert(
                    entity, matrix, layer, frozen or name_key(layer) in self._frozen, within
                )
            elif isinstance(entity, MLine):
                for part in entity.virtual_entities():
                    yield Placed(part, matrix, layer, frozen or self.is_hidden(layer))
            elif entity.dxftype() != "ATTDEF":
                yield Placed(entity, matrix, layer, frozen or self.is_hidden(layer))

    def _insert(
        self, insert: Insert, matrix: Matrix44, layer: str, frozen: bool, within: tuple[str, ...]
    ) -> Iterator[Placed]:
        name, block = _plain(insert.dxf.name), insert.block()
        if name_key(name) in within or len(within) >= _DEEPEST:
            raise InputError(
                f"{self.path}: the block {quoted(name)} contains itself, or lies over {_DEEPEST} deep. "
                "Explode it in your CAD program."
            )
        if block is None or (block.block is not None and block.block.is_xref):
            self.missing_blocks.add(name)
            return
        self._spend(insert.mcount - 1)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            yield from self._place(block, copy.matrix44() @ matrix, layer, frozen, (*within, name_key(name)))

    def _spend(self, entities: int) -> None:
        self._count += max(entities, 0)
        if self._count > MAX_ENTITIES:
            raise InputError(
                f"{self.path}: it draws over {MAX_ENTITIES:,} entities. Export just the walls of one floor."
            )


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """ezdxf logs to standard error, and meets a damaged file with errors of almost any type."""
    logger = logging.getLogger("ezdxf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        reason = printable(str(error)).strip(" .")[:160] or "it ends too soon"
        raise InputError(f"{path}: cannot read it as DXF ({reason}). Export it again as DXF.") from None
    finally:
        logger.setLevel(level)


def _open(path: Path) -> tuple[Drawing, str | None]:
    """The drawing and its unit. Not in ezdxf's recovery mode, which would take half a file for the plan."""
    data = path.read_bytes()
    if not data.strip():
        raise InputError(f"{path}: the file is empty. Export it again as DXF.")
    if data.startswith(_BINARY):
        document, has_units = filemanagement.readfile(path, errors="replace"), b"$INSUNITS" in data
    else:
        if data.startswith(_MARKS) or b"\0" in data[:4]:  # saved again by a text editor
            text = read_text(path)
        else:
            stream = io.StringIO(data.decode("latin-1").lstrip(), newline=None)
            text = data.decode(filemanagement.dxf_stream_info(stream).encoding, "replace")
        text = _with_version("\n".join(line.rstrip() for line in io.StringIO(text.lstrip(), newline=None)))
        document, has_units = filemanagement.read(io.StringIO(text)), "$INSUNITS" in text
    # To a file with no header ezdxf gives one of its own, in metres.
    return document, _INSUNITS.get(document.header.get("$INSUNITS", 0)) if has_units else None


def _with_version(text: str) -> str:
    """ezdxf takes a file with no version for R12, and then reads the later closed polylines as open."""
    if "AcDbEntity" not in text:
        return text
    if "$ACADVER" in text:
        return text.replace("\nAC1009", "\nAC1015", 1)
    header, version = "\nHEADER\n", "9\n$ACADVER\n1\nAC1015\n"
    if header in text:
        return text.replace(header, header + version, 1)
    return f"0\nSECTION\n2{header}{version}0\nENDSEC\n{text}"


def _graphic_properties(entity: object) -> dict[str, object]:
    return dict(getattr(entity, "graphic_properties", dict)())


def _plain(name: str) -> str:
    return printable(decode_dxf_unicode(name)).strip()
