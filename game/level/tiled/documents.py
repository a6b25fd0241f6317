"""Reads a map, tileset or template, XML or JSON, into an XML tree of bounded size."""

import json
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from game.level.limits import MAX_NESTING
from game.level.report import Flaw, Report, quoted
from game.level.tiled.from_json import TOO_DEEP, element_from_json
from game.support.errors import InputError
from game.support.paths import named_in
from game.support.text import read_text

_MEND = "Save it again from Tiled, or restore a good copy."


def parse_document(text: str, kind: str, report: Report) -> Element:
    """`kind` is the root that is wanted: map, tileset or template."""
    report.spend("bytes of text", len(text))
    first = text.lstrip()[:1]
    if first == "<":
        root = _parse_xml(text, report)
    elif first == "{":
        root = _parse_json(text, report)
    else:
        state = "is not XML or JSON" if first else "is empty"
        raise Flaw(f"it {state}. Name a {kind} saved by Tiled.")
    if root.tag != kind:
        found = f"a {root.tag}" if root.tag in ("map", "tileset", "template") else "something else"
        raise Flaw(f"it holds {found}, not a Tiled {kind}. Name a {kind} saved by Tiled.")
    return root


def linked_path(folder: Path, source: str) -> Path:
    path = named_in(folder, source)
    try:
        return path.resolve()
    except (OSError, ValueError, RuntimeError):  # whoever opens it reports the cause
        return path


def read_linked(path: Path, kind: str, report: Report) -> Element:
    try:
        text = read_text(path)
    except InputError as error:
        raise Flaw(f"its {kind} cannot be read: {error}") from None
    try:
        return parse_document(text, kind, report)
    except Flaw as flaw:
        raise Flaw(f"its {kind} {quoted(path.name)} cannot be read: {flaw}") from None


def _parse_json(text: str, report: Report) -> Element:
    report.spend("elements", text.count("{") + text.count("["))
    try:
        document = json.loads(text)
    except RecursionError:
        raise Flaw(TOO_DEEP) from None
    except ValueError as error:
        raise Flaw(f"its JSON is broken ({error}). {_MEND}") from None
    return element_from_json(document)


def _parse_xml(text: str, report: Report) -> Element:
    builder = TreeBuilder()
    open_tags: list[str] = []

    def is_cell(tag: str) -> bool:
        return tag == "tile" and bool(open_tags) and open_tags[-1] in ("data", "chunk")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_tags) >= MAX_NESTING:
            raise Flaw(TOO_DEEP)
        if is_cell(tag):  # as CSV, a large layer takes a fiftieth of the memory
            builder.data(attributes.get("gid", "0") + ",")
        else:
            report.spend("elements", 1)
            builder.start(tag, attributes)
        open_tags.append(tag)

    def end(tag: str) -> None:
        open_tags.pop()
        if not is_cell(tag):
            builder.end(tag)

    def doctype(name: str, system: str | None, public: str | None, has_definitions: int) -> None:
        if has_definitions:  # entities can expand without bound, and Tiled writes none
            raise Flaw("its DOCTYPE defines XML entities or other rules. Remove the DOCTYPE.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = doctype
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise Flaw(f"its XML is broken at line {line} ({expat.ErrorString(error.code)}). {_MEND}") from None
    return builder.close()
