"""Turns the chosen layers of a DXF drawing into lines and filled areas, in metres."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, MultiPolygon

from game.importing.dxf_file import DxfFile, Placed, reading
from game.importing.linework import interpret
from game.importing.measuring import Given, measure_plan
from game.importing.plan import Plan
from game.importing.tracing import Tracing, is_linework
from game.importing.units import Measure, check_size
from game.level.limits import TOTALS
from game.level.report import quoted
from game.support.errors import InputError, suggest
from game.support.tables import aligned
from game.support.text import name_key

_CHORD_ERROR = 0.002  # m


def list_layers(path: Path) -> list[str]:
    file = DxfFile(path)
    # Names stay whole, as they are to be typed after --layers.
    return aligned(
        [(name, _tally(types) + " (hidden)" * file.is_hidden(name)) for name, types in file.layers().items()]
    )


def read_dxf(path: Path, given: Given, layers: Sequence[str], *, hollow: bool) -> Plan:
    file = DxfFile(path)
    chosen = _choose(file, layers)
    with reading(path):
        drawn = [tracing for tracing in map(Tracing, filter(is_linework, chosen)) if len(tracing.corners)]
    notes = _notes(file, chosen, [tracing.placed for tracing in drawn])
    if not drawn:
        raise InputError(
            f"{path}: there are no lines or hatches on {'those' if layers else 'the visible'} layers of its "
            f"model space. {' '.join([*notes, 'See --list-layers.'])}"
        )
    measure = measure_plan(path, np.vstack([tracing.corners for tracing in drawn]), given, file.stated)
    plan = interpret(measure, *_in_metres(path, drawn, measure), hollow=hollow)
    if not (plan.ground or plan.solids or plan.lines):
        raise InputError(f"{path}: nothing on those layers has a length or an area. See --list-layers.")
    plan.notes[:0] = notes
    if clipped := sorted({tracing.placed.clipped_block for tracing in drawn} - {""}):
        plan.warnings.append(
            f"The blocks {', '.join(clipped)} are clipped in the drawing, but are taken whole. Delete the "
            "walls that the clipping hides."
        )
    return plan


def _in_metres(
    path: Path, drawn: list[Tracing], measure: Measure
) -> tuple[list[LineString], list[MultiPolygon], list[MultiPolygon]]:
    """The lines, the fills and the wide strokes."""
    lines: list[LineString] = []
    fills: list[MultiPolygon] = []
    strokes: list[MultiPolygon] = []
    count = 0
    for tracing in drawn:
        with reading(path):
            marks = tracing.marks(_CHORD_ERROR / measure.metres_each)
            lines += [LineString(measure.to_metres(line)) for line in marks.lines]
        count += sum(map(len, marks.lines))
        for areas, area in (fills, marks.fill), (strokes, marks.stroke):
            if not area.is_empty:
                count += int(shapely.get_num_coordinates(area))
                areas.append(shapely.transform(area, measure.to_metres))
        if count > TOTALS["corners"]:
            raise InputError(f"{path}: it has over {TOTALS['corners']:,} corners. Choose fewer --layers.")
    if shapes := [*lines, *fills, *strokes]:
        left, low, right, high = shapely.total_bounds(shapes).tolist()
        check_size(path, right - left, high - low, measure)  # splines and mitres reach beyond the corners
    return lines, fills, strokes


def _choose(file: DxfFile, options: Sequence[str]) -> list[Placed]:
    if not options:
        return [placed for placed in file.placed if not placed.hidden]
    names = {name_key(name): name for name in file.layers()}
    wanted = [
        name.strip()
        for option in options
        for name in ([option] if name_key(option) in names else option.split(","))
        if name.strip()
    ]
    if unknown := [name for name in wanted if name_key(name) not in names]:
        raise InputError(
            *(
                f"{file.path}: nothing is on a layer {quoted(name)}. {suggest(name, names.values())}"
                for name in unknown
            )
        )
    layers = {names[name_key(name)] for name in wanted}
    return [
        placed
        for placed in file.placed
        if placed.layer in layers
        and not placed.invisible
        and (not placed.hidden or file.is_hidden(placed.layer))
    ]


def _notes(file: DxfFile, chosen: list[Placed], drawn: list[Placed]) -> list[str]:
    used = sorted({placed.layer for placed in drawn})
    notes = [f"Layers taken: {', '.join(used)}."] if used else []
    taken = {placed.layer for placed in chosen}
    if others := sorted(file.layers().keys() - taken):
        notes.append(f"Layers left out: {', '.join(others)}.")
    if hidden := _kinds([placed for placed in file.placed if placed.layer in taken]) - _kinds(chosen):
        notes.append(f"Left out, as they are invisible or in a block on a frozen layer: {_tally(hidden)}.")
    if unread := _kinds(chosen) - _kinds(drawn):
        notes.append(
            f"Left out: {_tally(unread)}. If walls are among these, explode them in your CAD program."
        )
    if file.on_paper:
        notes.append(f"Left out, as they are in paper space: {_tally(file.on_paper)}.")
    if file.missing_blocks:
        names = ", ".join(sorted(file.missing_blocks))
        notes.append(f"Left out, as they are not in this file: the blocks {names}. Bind external references.")
    return notes


def _tally(types: Counter[str]) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in types.most_common())


def _kinds(entities: list[Placed]) -> Counter[str]:
    return Counter(placed.kind for placed in entities)
