"""Opens a DXF file and lists what its model space draws, with blocks put in place."""

import codecs
import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from ezdxf import filemanagement
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.mline import MLine
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from game.importing.polylines import is_mesh
from game.importing.units import Stated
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
    hidden: bool  # invisible, on a layer that is off or frozen, or in a block on a frozen one
    invisible: bool = False  # by its own flag, whatever its layer
    clipped_block: str = ""  # one that it is in, and that the drawing shows only in part

    @property
    def kind(self) -> str:
        return self.entity.dxftype() + " mesh" * is_mesh(self.entity)


@dataclass(frozen=True)
class _Setting:
    """What the blocks around an entity pass on to it."""

    matrix: Matrix44
    layer: str = "0"
    frozen: bool = False
    clipped_block: str = ""
    blocks: tuple[str, ...] = ()


class DxfFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.missing_blocks: set[str] = set()
        self._count = 0
        with reading(path):
            self._document, self.stated = _open(path)
            layers = {name_key(_plain(layer.dxf.name)): layer for layer in self._document.layers}
            self._spelling = {key: _plain(layer.dxf.name) for key, layer in layers.items()}
            self._frozen = {key for key, layer in layers.items() if layer.is_frozen()}
            self._off = {key for key, layer in layers.items() if layer.is_off()} | {"defpoints"}
            self.placed = list(self._place(self._document.modelspace(), _Setting(Matrix44())))
            self.on_paper = Counter(
                entity.dxftype()
                for layout in self._document.layouts
                if not layout.is_modelspace
                for entity in layout
                if entity.dxftype() != "VIEWPORT"
            )

    def layers(self) -> dict[str, Counter[str]]:
        """For each layer that holds anything, the number of entities of each type."""
        layers: dict[str, Counter[str]] = {}
        for placed in self.placed:
            layers.setdefault(placed.layer, Counter())[placed.kind] += 1
        return dict(sorted(layers.items(), key=lambda pair: name_key(pair[0])))

    def is_hidden(self, layer: str) -> bool:
        return name_key(layer) in self._off or name_key(layer) in self._frozen

    def _place(self, entities: Iterable[DXFGraphic], around: _Setting) -> Iterator[Placed]:
        for entity in entities:
            self._spend(1)
            known = isinstance(entity, DXFGraphic)  # ezdxf keeps an application's own types as bare tags
            attributes = entity.dxf.all_existing_dxf_attribs() if known else _graphic_properties(entity)
            layer = _plain(str(attributes.get("layer", "0")))
            # What a block draws on layer 0 takes the layer that the block is put on.
            layer = around.layer if layer == "0" else self._spelling.setdefault(name_key(layer), layer)
            hidden = around.frozen or self.is_hidden(layer)
            if attributes.get("invisible"):
                yield Placed(entity, around.matrix, layer, hidden=True, invisible=True)
            elif isinstance(entity, Insert):
                yield from self._insert(entity, layer, around)
            elif entity.dxftype() != "ATTDEF":
                parts = list(entity.virtual_entities()) if isinstance(entity, MLine) else []
                for part in parts or [entity]:
                    yield Placed(part, around.matrix, layer, hidden, clipped_block=around.clipped_block)

    def _insert(self, insert: Insert, layer: str, around: _Setting) -> Iterator[Placed]:
        name, block = _plain(insert.dxf.name), insert.block()
        if name_key(name) in around.blocks or len(around.blocks) >= _DEEPEST:
            raise InputError(
                f"{self.path}: the block {quoted(name)} contains itself, or lies over {_DEEPEST} deep. "
                "Explode it in your CAD program."
            )
        if block is None or (block.block is not None and block.block.is_xref):
            self.missing_blocks.add(name)
            return
        self._spend(insert.mcount - 1)
        inside = replace(
            around,
            layer=layer,
            frozen=around.frozen or name_key(layer) in self._frozen,
            clipped_block=name if XClip(insert).is_clipping_enabled else around.clipped_block,
            blocks=(*around.blocks, name_key(name)),
        )
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            yield from self._place(block, replace(inside, matrix=copy.matrix44() @ around.matrix))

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
        with np.errstate(all="ignore"):  # a number that is none is refused later, in words
            yield
    except InputError:
        raise
    except Exception as error:
        reason = printable(str(error)).strip(" .")[:160] or "it ends too soon"
        raise InputError(f"{path}: cannot read it as DXF ({reason}). Export it again as DXF.") from None
    finally:
        logger.setLevel(level)


def _open(path: Path) -> tuple[Drawing, Stated]:
    """The drawing and its header. Not in ezdxf's recovery mode, which would take half a file for the plan."""
    data = path.read_bytes()
    if not data.strip():
        raise InputError(f"{path}: the file is empty. Export it again as DXF.")
    if data.startswith(_BINARY):
        document, text = filemanagement.readfile(path, errors="replace"), data.decode("latin-1")
    else:
        if data.startswith(_MARKS) or b"\0" in data[:4]:  # saved again by a text editor
            text = read_text(path)
        else:
            stream = io.StringIO(data.decode("latin-1").lstrip(), newline=None)
            text = data.decode(filemanagement.dxf_stream_info(stream).encoding, "replace")
        text = _with_version("\n".join(line.rstrip() for line in io.StringIO(text.lstrip(), newline=None)))
        document = filemanagement.read(io.StringIO(text))
    # To a file with no header ezdxf gives one of its own, in metres.
    units, system = (
        document.header.get(key) if key in text else None for key in ("$INSUNITS", "$MEASUREMENT")
    )
    return document, Stated(_INSUNITS.get(units or 0), metric=None if system is None else bool(system))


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
