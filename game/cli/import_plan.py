"""`wayout import`: a floor plan from another program to a Tiled map."""

import importlib.util
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from game.cli import terminal
from game.records.output import check_output
from game.support.errors import InputError
from game.support.extras import how_to_install
from game.support.paths import as_typed
from game.support.text import MAX_FILE_BYTES, parse_number

if TYPE_CHECKING:
    from game.importing.measuring import Given
    from game.importing.plan import Plan

_KINDS = {".wkt": "wkt", ".txt": "wkt", ".sqlite": "trajectories", ".dxf": "dxf"}


def import_plan(
    source: Annotated[
        Path, typer.Argument(metavar="PLAN", help="A .wkt or .dxf file, or a JuPedSim .sqlite.")
    ],
    output: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="MAP.tmx", help="The map to write.")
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
            help="The EPSG code of its map projection. Default: a WKT file's own.",
        ),
    ] = None,
    layers: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="The DXF layers that hold walls. Default: all that are visible."),
    ] = None,
    list_layers: Annotated[
        bool, typer.Option("--list-layers", help="List the DXF layers, and write nothing.")
    ] = False,
    hollow: Annotated[
        bool, typer.Option("--hollow", help="Keep closed DXF outlines as lines; only hatches are solid.")
    ] = False,
    thickness: Annotated[
        str, typer.Option(metavar="METRES", help="Of walls that the plan draws as a single line.")
    ] = "0.02",
    force: Annotated[bool, typer.Option("--force", help="Replace the map if it exists.")] = False,
) -> None:
    """Turn a WKT or DXF floor plan into a Tiled map."""
    kind = _kind_of(source)
    if kind != "dxf" and (layers or list_layers or hollow):
        raise InputError(f"{source}: --layers, --list-layers and --hollow are for DXF only. Leave them out.")
    if list_layers:
        from game.importing import dxf

        terminal.say("\n".join(dxf.list_layers(source)) or "Its model space is empty.")
        return
    if output is None:
        raise InputError(f"{source}: name the map to write, as in -o {source.stem}.tmx.")
    check_output(output, [".tmx"])
    _protect(output, force)
    metres = _thickness(thickness)

    from game.importing.measuring import Given
    from game.importing.units import parse_scale, parse_units
    from game.importing.writing import write_map

    given = Given(None if units is None else parse_units(units), parse_scale(scale), srid)
    plan = _read(source, kind, given, [as_typed(layer) for layer in layers or ()], hollow)
    _protect(output, force)  # again, as a large drawing takes a while
    write_map(plan, source, output, metres)
    terminal.say(_describe(plan, output, metres, may_choose_layers=kind == "dxf" and not layers))


def _kind_of(source: Path) -> str:
    if not os.path.isfile(source):  # noqa: PTH113 - Path.is_file raises on a name that is too long
        raise InputError(f"{source}: there is no such file. Check the name and the folder.")
    kind = _KINDS.get(source.suffix.lower())
    if kind is None:
        raise InputError(
            f"{source}: only {', '.join(_KINDS)} files can be imported. Save a DWG or IFC drawing as DXF. "
            'To trace a picture, start with "wayout new FOLDER".'
        )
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


def _thickness(text: str) -> float:
    try:
        metres = parse_number(text)
    except ValueError as error:
        raise InputError(f"--thickness is {error}") from None
    if not 0.01 <= metres <= 2:
        raise InputError(f"--thickness is {text}. Give it in metres, from 0.01 to 2.")
    return metres


def _read(source: Path, kind: str, given: "Given", layers: list[str], hollow: bool) -> "Plan":
    from game.importing.wkt import read_trajectory_file, read_wkt

    if kind == "dxf":
        from game.importing.dxf import read_dxf

        return read_dxf(source, given, layers, hollow=hollow)
    return read_wkt(source, given) if kind == "wkt" else read_trajectory_file(source, given)


def _describe(plan: "Plan", output: Path, thickness: float, *, may_choose_layers: bool) -> str:
    left, low, right, high = plan.bounds
    floor = "the closed outline" if plan.ground else "the whole map, as the plan has no closed outer edge"
    size = f"{right - left:,.1f} x {high - low:,.1f} m"
    measure, (x, y) = plan.measure, plan.origin
    mend = "--srid" if measure.srid else "--units or --scale"
    axes = "the converted plan" if measure.plane else "the plan"
    lines = [
        f"Wrote {output}",
        f"  Size   {size}, read in {measure}. If that is wrong, give {mend}.",
        f"  Origin the map's top left corner is at x {x:,}, y {y:,} m in {axes}",
        f"  Floor  {floor}",
        f"  Walls  {len(plan.solids):,} solid, {len(plan.lines):,} drawn as lines {thickness:g} m thick",
        *(f"warning: {warning}" for warning in (*measure.warnings, *plan.warnings)),
        *(f"note: {note}" for note in (*measure.notes, *plan.notes)),
    ]
    if may_choose_layers:
        lines.append(
            "note: Every line is a wall, door swings and grid lines too. Use --layers to leave them out."
        )
    return "\n".join(
        [
            *lines,
            "Next, open it in Tiled:",
            "  1. On the layer Exits, draw a rectangle 1 m deep beyond each doorway that people leave by.",
            *["     It must be on the floor: if that ends at the doorway, extend it on the layer Floor."]
            * bool(plan.ground),
            '  2. On the layer Crowds, draw a rectangle and give it a custom property "count".',
            f"  3. Save, and run: wayout check {terminal.as_argument(output)}",
        ]
    )
