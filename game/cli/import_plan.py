"""`wayout import`: a floor plan from another program to a Tiled map, or a feed to a file of trains."""

import importlib.util
import os
from pathlib import Path
from typing import Annotated

import typer

from game.cli import terminal
from game.records.output import check_output
from game.support.errors import InputError
from game.support.extras import how_to_install
from game.support.paths import as_typed
from game.support.text import MAX_FILE_BYTES, parse_number

_KINDS = {
    **dict.fromkeys((".wkt", ".txt"), "wkt"),
    ".sqlite": "trajectories",
    ".dxf": "dxf",
    **dict.fromkeys((".geojson", ".json", ".geojsonl", ".geojsons", ".geojsonseq"), "geojson"),
    ".zip": "gtfs",
}
_TITLES = {"wkt": "WKT", "trajectories": "JuPedSim", "dxf": "DXF", "geojson": "GeoJSON", "gtfs": "GTFS"}
_PLANS, _LAYERED = ("wkt", "trajectories", "dxf", "geojson"), ("dxf", "geojson")


def import_plan(
    sources: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE",
            help="A plan (.geojson, .dxf, .wkt, a JuPedSim .sqlite), several GeoJSON layers, or a GTFS feed.",
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FILE", help="The map (.tmx) or the trains (.csv) to write."),
    ] = None,
    units: Annotated[
        str | None,
        typer.Option(metavar="UNIT", help="mm, cm, m, in, ft, ... Default: the DXF file's own; m for WKT."),
    ] = None,
    scale: Annotated[
        str, typer.Option(metavar="1:N", help="Of a plan drawn at paper size, as in 1:100 or 100.")
    ] = "1",
    srid: Annotated[
        int | None,
        typer.Option(
            metavar="CODE",
            min=1,
            max=10**9,
            help="The EPSG code of its map projection. Default: the file's own.",
        ),
    ] = None,
    layers: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="The DXF layers that hold walls. Default: all that are visible."),
    ] = None,
    list_layers: Annotated[
        bool, typer.Option("--list-layers", help="List the plan's layers, and write nothing.")
    ] = False,
    hollow: Annotated[
        bool, typer.Option("--hollow", help="Keep closed DXF outlines as lines; only hatches are solid.")
    ] = False,
    thickness: Annotated[
        str, typer.Option(metavar="METRES", help="Of walls that the plan draws as a single line.")
    ] = "0.02",
    classes: Annotated[
        list[str] | None,
        typer.Option(
            "--class",
            metavar="LAYER=CLASS",
            help="What a layer holds, as in Exits=exit or Seats=crowd,count=20.",
        ),
    ] = None,
    floors: Annotated[
        list[str] | None,
        typer.Option("--floor", metavar="LAYER=FLOOR", help='The floor of a layer, as in "L1-*=1".'),
    ] = None,
    floor_property: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The GeoJSON property that gives the floor. Default: level."),
    ] = None,
    floor_height: Annotated[
        str | None, typer.Option(metavar="METRES", help="From one numbered level to the next. Default: 4.")
    ] = None,
    stops: Annotated[
        list[str] | None, typer.Option("--stop", metavar="ID_OR_NAME", help="The feed's stop or station.")
    ] = None,
    date: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="The feed's service day.")] = None,
    level: Annotated[
        str | None,
        typer.Option("--map", metavar="MAP.tmx", help="The map whose platforms the trains call at."),
    ] = None,
    platforms: Annotated[
        list[str] | None,
        typer.Option(
            "--platform", metavar="FEED=MAP", help="Which of the map's platforms one of the feed's is."
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Turn a floor plan into a map, or a GTFS feed into trains."""
    source, kind = sources[0], _kind_of(sources[0])
    if len(sources) > 1 and {*map(_kind_of, sources)} != {"geojson"}:
        raise InputError(f"{sources[1]}: only GeoJSON files can be imported together. Name one file.")
    suited: dict[tuple[str, ...], dict[str, object]] = {
        ("dxf",): {"--layers": layers, "--hollow": hollow},
        _LAYERED: {
            "--list-layers": list_layers,
            "--class": classes,
            "--floor": floors,
            "--floor-height": floor_height,
        },
        ("geojson",): {"--floor-property": floor_property},
        ("gtfs",): {"--stop": stops, "--date": date, "--map": level, "--platform": platforms},
        _PLANS: {
            "--units": units,
            "--srid": srid,
            "--scale": scale != "1",
            "--thickness": thickness != "0.02",
        },
    }
    for kinds, options in suited.items():
        if kind not in kinds and (option := next((name for name, value in options.items() if value), None)):
            meant = "floor plans" if kinds == _PLANS else " and ".join(_TITLES[one] for one in kinds)
            raise InputError(f"{source}: {option} is for {meant} only. Leave it out.")
    if list_layers:
        terminal.say("\n".join(_list_layers(sources, kind)) or "It draws nothing.")
        return
    if output is None:
        example = "-o trains.csv" if kind == "gtfs" else f"-o {source.stem}.tmx"
        raise InputError(
            f"{source}: name the {'file' if kind == 'gtfs' else 'map'} to write, as in {example}."
        )
    check_output(output, [".csv" if kind == "gtfs" else ".tmx"])
    _protect(output, force)
    if kind == "gtfs":
        from game.cli.import_timetable import import_timetable

        if not stops or date is None:
            raise InputError(f"{source}: name a station and a day, as in --stop Central --date 2025-01-31.")
        import_timetable(source, output, _typed(stops), date, level, _typed(platforms))
        return

    from game.cli.import_summary import describe_plan
    from game.importing.measuring import Given
    from game.importing.rules import Rules
    from game.importing.units import parse_scale, parse_units
    from game.importing.writing import write_map

    metres = _metres("--thickness", thickness, 0.01, 2)
    height = None if floor_height is None else _metres("--floor-height", floor_height, 1, 50)
    given = Given(None if units is None else parse_units(units), parse_scale(scale), srid)
    rules = Rules(_typed(classes), _typed(floors), height)
    if kind == "geojson":
        from game.importing.geojson import read_geojson

        plan = read_geojson(sources, given, rules, floor_property and as_typed(floor_property))
    elif kind == "dxf":
        from game.importing.dxf import read_dxf

        plan = read_dxf(source, given, _typed(layers), rules, hollow=hollow)
    else:
        from game.importing.wkt import read_trajectory_file, read_wkt

        plan = read_wkt(source, given) if kind == "wkt" else read_trajectory_file(source, given)
    _protect(output, force)  # again, as a large drawing takes a while
    write_map(plan, source, output, metres)
    names_walls = any(rule.word in ("wall", "walkable") for rule in rules.classes)
    terminal.say(
        describe_plan(plan, output, metres, may_choose_layers=kind == "dxf" and not (layers or names_walls))
    )


def _typed(options: list[str] | None) -> list[str]:
    return [as_typed(option) for option in options or ()]


def _list_layers(sources: list[Path], kind: str) -> list[str]:
    if kind == "dxf":
        from game.importing import dxf

        return dxf.list_layers(sources[0])
    from game.importing import geojson

    return geojson.list_layers(sources)


def _kind_of(source: Path) -> str:
    if os.path.isdir(source):  # noqa: PTH112 - Path's own tests raise on a name that is too long
        return "gtfs"
    if not os.path.isfile(source):  # noqa: PTH113
        raise InputError(f"{source}: there is no such file. Check the name and the folder.")
    kind = _KINDS.get(source.suffix.lower())
    if kind is None:
        raise InputError(
            f"{source}: only .geojson, .dxf, .wkt, .txt and .sqlite plans and GTFS feeds (.zip) can be "
            "imported. Save a DWG or IFC drawing as DXF, and a GIS layer as GeoJSON. To trace a picture, "
            'start with "wayout new FOLDER".'
        )
    if source.name.lower() in ("stops.txt", "stop_times.txt", "trips.txt"):
        raise InputError(f"{source}: this is one table of a GTFS feed. Name its folder, or the zip file.")
    if kind == "dxf" and importlib.util.find_spec("ezdxf") is None:
        raise InputError(f"{source}: reading DXF needs ezdxf. {how_to_install('ezdxf', 'cad')}")
    if kind == "dxf" and source.stat().st_size > MAX_FILE_BYTES:
        raise InputError(
            f"{source}: the file is over the limit of {MAX_FILE_BYTES // 2**20} MB. Export just the walls of "
            "one floor."
        )
    return kind


def _protect(output: Path, force: bool) -> None:
    if output.exists() and not force:
        raise InputError(f"{output}: it exists already. Choose another name, or add --force to replace it.")


def _metres(option: str, text: str, least: float, most: float) -> float:
    try:
        metres = parse_number(text)
    except ValueError as error:
        raise InputError(f"{option} is {error}") from None
    if not least <= metres <= most:
        raise InputError(f"{option} is {text}. Give it in metres, from {least:g} to {most:g}.")
    return metres
