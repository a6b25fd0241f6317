"""Checked reading of what Tiled's elements share: numbers, classes and custom properties."""

from xml.etree.ElementTree import Element, SubElement

from game.level.limits import MAX_PIXELS, MAX_PROPERTIES
from game.level.properties import Number, Properties, Switch, Value
from game.level.report import Flaw, quoted
from game.support.text import name_key


def number(element: Element, key: str, default: float = 0.0, low: float = -MAX_PIXELS) -> float:
    text = element.get(key)
    return default if text is None else Number(low, MAX_PIXELS, "").read(Value(key, "float", text))


def whole(element: Element, key: str, default: int | None = 0, low: int = 0, high: int = 2**31) -> int:
    """With no default, the attribute is required."""
    text = element.get(key)
    if text is not None:
        return int(Number(low, high, "", whole=True).read(Value(key, "int", text)))
    if default is None:
        raise Flaw(f'it has no "{key}". Save it again from Tiled.')
    return default


def flag(element: Element, key: str, default: bool) -> bool:
    text = element.get(key)
    return default if text is None else Switch().read(Value(key, "bool", text))


def opacity(element: Element) -> float:
    return min(number(element, "opacity", 1.0, low=0.0), 1.0)


def class_of(element: Element) -> str:
    """Tiled 1.9 writes `class`; the versions before and after it write `type`."""
    return element.get("class", "").strip() or element.get("type", "").strip()


def read_properties(element: Element) -> Properties:
    entries = element.findall("properties/property")
    if len(entries) > MAX_PROPERTIES:
        raise Flaw(f"it has more than {MAX_PROPERTIES} properties. Remove some.")
    properties: Properties = {}
    for entry in entries:
        # Text of several lines is the element's content.
        text = entry.get("value", entry.text or "")
        value = Value(entry.get("name", "").strip(), name_key(entry.get("type", "")) or "string", text)
        earlier = properties.setdefault(name_key(value.name), value)
        if earlier.text.strip() != value.text.strip():
            raise Flaw(f"it has the property {quoted(value.name)} twice, with different values. Remove one.")
    return properties


def write_properties(element: Element, properties: Properties) -> None:
    """As "type:name" strings: pytmx then casts nothing, and no name can shadow one of its attributes."""
    holder = SubElement(element, "properties")
    for value in properties.values():
        name = f"{value.type.replace(':', '')}:{value.name}"
        SubElement(holder, "property", name=name, value=value.text)


def restore_properties(parsed: dict[str, object]) -> Properties:
    """Undo `write_properties`. pytmx lists a tile's after those of its object, so the first wins."""
    properties: Properties = {}
    for key, text in parsed.items():
        kind, colon, name = key.partition(":")
        if colon:
            properties.setdefault(name_key(name), Value(name, kind, str(text or "")))
    return properties


def make(tag: str, **attributes: object) -> Element:
    return Element(tag, {key: str(value) for key, value in attributes.items()})
