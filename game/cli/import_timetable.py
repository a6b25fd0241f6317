"""`wayout import FEED`: a day's trains from a GTFS feed."""

from collections.abc import Sequence
from pathlib import Path

from game.cli import terminal
from game.importing.gtfs import matching, timetable
from game.importing.gtfs.days import in_words, parse_date
from game.importing.gtfs.stops import Stop
from game.level import load_level
from game.level.report import printable, quoted
from game.records.output import write_whole
from game.support.errors import InputError
from game.support.plurals import counted
from game.support.tables import aligned


def import_timetable(
    feed: Path, output: Path, stops: Sequence[str], date: str, level: str | None, stated: Sequence[str]
) -> None:
    day = parse_date(date)
    on_map = None if level is None else _platforms_of(level)
    found = timetable.read_day(feed, stops, day)
    used = found.by_platform()
    in_feed = matching.feed_names(found.stops)
    matches = matching.stated_matches(stated, found.stops, on_map)
    unmatched = [stop for stop in used if stop not in matches]
    if on_map is not None:
        matches |= matching.certain_matches(unmatched, on_map)

    def about(stop: Stop) -> str:
        count = len(used[stop])
        return f"{counted(count, 'call')}: {timetable.services([call.trip for call in used[stop]])}"

    if on_map is not None and (unmatched := [stop for stop in used if stop not in matches]):
        lines = [
            f"{feed}: these platforms cannot be matched to those of {level} with certainty.",
            *aligned([(f"  {printable(in_feed[stop])}", about(stop)) for stop in unmatched]),
            f"The map's platforms are {', '.join(map(quoted, on_map))}.",
            f"Match each, as in --platform {quoted(printable(f'{in_feed[unmatched[0]]}={on_map[0]}'))}. To "
            "leave one out, give nothing after the equals sign.",
        ]
        raise InputError("\n".join(lines))
    names = {stop.id: matches.get(stop, in_feed[stop]) for stop in used}
    calls = [call for call in found.calls if names[call.stop] != matching.LEFT_OUT]
    if not calls:
        raise InputError(f"{feed}: --platform leaves out every call. Match one platform at least.")
    write_whole(output, timetable.as_csv(calls, names))

    def label(stop: Stop) -> str:
        match = f" = {matches[stop] or '(left out)'}" if stop in matches else ""
        return printable(f"    {in_feed[stop]}{match}")

    notes = [*timetable.notes_on(calls), *found.notes]
    if on_map is None and unmatched:
        notes.append(
            "The platforms have the feed's names, and a scenario needs the map's. Give --map MAP.tmx to "
            "match them, and --platform FEED=MAP for any that differ."
        )
    if idle := [name for name in on_map or () if name not in names.values()]:
        notes.append(f"No train calls at these platforms of the map: {', '.join(map(quoted, idle))}.")
    span = f"from {timetable.clock(calls[0].arrives)} to {timetable.clock(calls[-1].arrives)}"
    lines = [
        f"Wrote {output}",
        f"  Station  {', '.join(map(str, found.stations))}",
        f"  Calls    {len(calls):,} on {in_words(day)}, {span}",
        "  Platforms",
        *aligned([(label(stop), about(stop)) for stop in used]),
        *(f"warning: {warning}" for warning in (*found.warnings, *timetable.warnings_on(calls, names))),
        *(f"note: {note}" for note in notes),
        f'Next, give a scenario the file and a time to start: trains = "{output.name}" and clock = "07:30".',
    ]
    terminal.say("\n".join(lines))


def _platforms_of(level: str) -> list[str]:
    """A scenario itself is not loaded, as it may name the very file that is still to be written."""
    from game.scenario.file import read_document
    from game.scenario.loading import find_level, is_scenario_file
    from game.support.paths import named_in

    path = find_level(level)
    if is_scenario_file(path):
        path = named_in(path.parent, str(read_document(path).get("map", "")).strip())
    if not (names := [platform.name for platform in load_level(path).platforms]):
        raise InputError(f"{path}: it has no platform. Draw them first, or leave out --map.")
    return names
