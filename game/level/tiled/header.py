"""The map's own settings. They are checked first, so that a map we cannot take is refused at once."""

from xml.etree.ElementTree import Element

from game.level.limits import MAX_AREA, MAX_REACH
from game.level.model import CEILING
from game.level.properties import Number, Properties, near_miss
from game.level.report import Flaw, Report, printable, quoted
from game.level.tiled.attributes import flag, read_properties, whole
from game.level.tiled.drawing import Header
from game.support.text import name_key

FORMAT = 1
SCALE_KEYS = ("metres_per_tile", "meters_per_tile")
_POPULATION = ("familiar", "visitors", "luggage", "groups", "children", "elderly", "wheelchairs")
_KEYS = (*SCALE_KEYS, "wayout_format", "ceiling", "description", *_POPULATION)
_CEILING = Number(2, 100, "m")


def read_header(root: Element, report: Report) -> Header:
    properties = read_properties(root)
    _check_format(properties)
    orientation = name_key(root.get("orientation", "orthogonal"))
    if orientation != "orthogonal":
        raise Flaw(
            f"its orientation is {quoted(orientation)}, and only orthogonal maps can be read. "
            "Set Orientation to Orthogonal in Map > Map Properties."
        )
    for key, value in properties.items():
        if key not in _KEYS and (meant := near_miss(key, _KEYS)):
            report.problem("the map", f'unknown property {quoted(value.name)}. Did you mean "{meant}"?')
    infinite = flag(root, "infinite", False)
    header = Header(
        columns=whole(root, "width", 0 if infinite else None, low=0 if infinite else 1),
        rows=whole(root, "height", 0 if infinite else None, low=0 if infinite else 1),
        tile_width=whole(root, "tilewidth", None, low=1),
        tile_height=whole(root, "tileheight", None, low=1),
        infinite=infinite,
        metres_per_tile=_scale(properties),
        ceiling=read_ceiling(properties, CEILING),
        description=printable(properties["description"].plain()) if "description" in properties else "",
        population=tuple(
            (key, Number(0, 1, "").read(properties[key]))
            for key in _POPULATION
            if key in properties and properties[key].is_set
        ),
    )
    if not infinite:
        check_extent((0, 0, header.columns * header.metres_per_tile, header.rows * header.metres_per_tile))
    if header.tile_width != header.tile_height:
        report.note(
            f"Tiles are {header.tile_width} x {header.tile_height} pixels, but each counts as a square of "
            f"{header.metres_per_tile:g} m: the level is stretched against what Tiled shows."
        )
    return header


def read_ceiling(properties: Properties, default: float) -> float:
    value = properties.get("ceiling")
    return _CEILING.read(value) if value and value.is_set else default


def check_extent(bounds: tuple[float, float, float, float]) -> None:
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    if width * height > MAX_AREA or max(map(abs, bounds)) > MAX_REACH:
        raise Flaw(
            f"it covers {width:,.0f} x {height:,.0f} m; the limit is {MAX_AREA / 1e6:g} square km, within "
            f'{MAX_REACH / 1000:g} km of the origin. Check "metres_per_tile", or make the map smaller.'
        )


def _check_format(properties: Properties) -> None:
    value = properties.get("wayout_format")
    if value and value.is_set and (version := Number(1, 2**31, "", whole=True).read(value)) > FORMAT:
        raise Flaw(
            f'its "wayout_format" is {version}, but this Wayout reads maps up to format {FORMAT}. '
            "Upgrade Wayout to open it."
        )


def _scale(properties: Properties) -> float:
    given = [properties[key] for key in SCALE_KEYS if key in properties and properties[key].is_set]
    scales = {Number(0.001, 1000, "m").read(value) for value in given}
    if len(scales) > 1:
        raise Flaw('"metres_per_tile" and "meters_per_tile" differ. Remove one.')
    return scales.pop() if scales else 1.0
