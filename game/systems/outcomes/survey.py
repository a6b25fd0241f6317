"""Measures the crowd once a second, for live plots, injects, the score and the debrief."""

import numpy as np

from game.air.contents import UNLIT
from game.components.flights import Flights, nearest_floors
from game.components.people import (
    NOWHERE,
    Activity,
    Bytes,
    Floats,
    Health,
    Intent,
    Ints,
    Journey,
    Passage,
    Perception,
    Position,
    Posture,
    Progress,
    Steering,
    Traits,
)
from game.components.platforms import Platforms
from game.components.records import FIGURES, Journal, Survey
from game.components.service import Entrance, Platform
from game.components.station import Alert, Clock, Exit, Shapes, Tally
from game.engine.calling import call
from game.engine.jit import kernel
from game.engine.jit.vectors import ROOM, WIDTH, batch, how_many, take
from game.engine.spatial.edges import along_and_inwards
from game.engine.spatial.geometry import Doubles, Grid, cell_at, cell_count, grid_over
from game.engine.spatial.outlines import Outlines, covered
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level

INTERVAL = 1.0  # s
DANGEROUS_DENSITY = 4.0  # people/m² within 1 m of someone; assumed, well under Fruin's 7 for a crush
SAFE_QUEUE = 400  # people: at that density, a half circle of 8 m, from which all can see the door; assumed
_POOR_SIGHT = UNLIT / 10.0  # 1/m of smoke at which sight falls to the usual design limit of 10 m
_BEYOND_WAITING = 3.0  # m further from the edge than people wait, that still count as the platform
_INSIDE, _IN_DANGER, _IN_SMOKE, _ON_PLATFORMS, _HELD, _LEAVING, _PEAK_DENSITY, _PEAK_LOAD = range(8)


def empty_survey(level: Level) -> Survey:
    grid = grid_over(level.bounds, len(level.floors), 1.0)
    exits = [f"exit {index}" for index in range(len(level.exits))]
    zones = [f"zone {index}{suffix}" for index in range(len(level.zones)) for suffix in ("", " in danger")]
    return Survey((*FIGURES, *exits, *zones), grid, *np.zeros((3, cell_count(grid)), np.float32))


def passengers_inside() -> int:
    """The living, without staff."""
    living = single(Health).posture != Posture.DEAD.value
    return int(np.count_nonzero(living & (single(Traits).steward == NOWHERE) & ~single(Journey).outside))


class Surveying(System):
    def process(self) -> None:
        survey, level, tally, now = single(Survey), single(Level), single(Tally), single(Clock).time
        position, platforms = single(Position), single(Platforms)
        crowd, zones = np.zeros(_PEAK_LOAD + 1), np.zeros((len(level.zones), 2))
        reach = (platforms.depth + _BEYOND_WAITING) * [place.vehicle == "train" for place in level.platforms]
        peaks = survey.peak_density, survey.peak_density_at, survey.peak_load
        call(_measure, now, survey.grid, reach, nearest_floors(single(Flights), position), crowd, *peaks)
        rows = np.arange(len(position.x) + ROOM, dtype=np.int32)
        call(
            _count_in_zones,
            rows,
            single(Shapes).zones,
            single(Health).posture,
            single(Steering).density,
            zones,
        )
        outside, carried_on = sum(e.queue for e in each(Entrance)), sum(p.carried_on for p in each(Platform))
        streets = {doorway.exit for doorway in level.doorways}
        unseen = sum(max(e.queue - SAFE_QUEUE, 0) for e in each(Entrance) if e.exit not in streets)
        survey.rows.extend(
            [
                now,
                *crowd.tolist(),
                tally.out,
                len(tally.casualties),
                tally.decisions,
                outside,
                carried_on,
                unseen,
            ]
        )
        survey.rows.extend([*(way_out.count for way_out in each(Exit)), *zones.flat])
        journal = single(Journal)
        if passengers_inside():
            journal.cleared_at = None
        elif journal.cleared_at is None:
            journal.cleared_at = now
        if journal.evacuation_at is None:
            journal.evacuation_at = single(Alert).evacuating_since


@kernel
def _measure(
    now: float,
    grid: Grid,
    platform_reach: Doubles,
    floors: Ints,
    crowd: Doubles,
    peak_density: Floats,
    peak_density_at: Floats,
    peak_load: Floats,
    platforms: Platforms,
    position: Position,
    traits: Traits,
    health: Health,
    perception: Perception,
    intent: Intent,
    journey: Journey,
    progress: Progress,
    steering: Steering,
    passage: Passage,
) -> None:
    for i in range(len(floors)):
        if health.posture[i] == Posture.DEAD:
            continue
        x, y, density, load = position.x[i], position.y[i], steering.density[i], health.load[i]
        in_danger = density >= DANGEROUS_DENSITY
        crowd[_INSIDE] += not journey.outside[i]
        crowd[_IN_DANGER] += in_danger
        crowd[_IN_SMOKE] += perception.smoke[i] > _POOR_SIGHT
        crowd[_HELD] += passage.lane[i] != NOWHERE and progress.barred[i]
        crowd[_LEAVING] += intent.activity[i] == Activity.LEAVING
        crowd[_PEAK_DENSITY], crowd[_PEAK_LOAD] = (
            max(crowd[_PEAK_DENSITY], density),
            max(crowd[_PEAK_LOAD], load),
        )
        cell = cell_at(grid, floors[i], x, y)
        peak_load[cell] = max(peak_load[cell], load)
        if density > peak_density[cell]:
            peak_density[cell], peak_density_at[cell] = density, now
        for platform in range(
            len(platform_reach) if traits.steward[i] == NOWHERE and position.flight[i] == NOWHERE else 0
        ):
            along, inwards = along_and_inwards(platforms.edges, platform, x, y)
            beside = (
                0.0 < inwards < platform_reach[platform] and 0.0 < along < platforms.edges.length[platform]
            )
            if beside and platforms.edges.floor[platform] == position.deck[i]:
                crowd[_ON_PLATFORMS] += 1
                break


@kernel
def _count_in_zones(
    rows: Ints,
    zones: Outlines,
    posture: Bytes,
    density: Floats,
    counts: Doubles,
    position: Position,
) -> None:
    """The living, and those of them in a dangerous density."""
    for start in range(0, len(posture), WIDTH):
        i, real = batch(rows, start, len(posture), 0)
        x, y, floor = take(position.x, i), take(position.y, i), take(position.deck, i)
        alive, packed = real & (take(posture, i) != Posture.DEAD.value), take(density, i) >= DANGEROUS_DENSITY
        for zone in range(len(counts)):
            inside = covered(zones, zone, x, y, alive & (floor == zones.deck[zone]))
            counts[zone, 0] += how_many(inside)
            counts[zone, 1] += how_many(inside & packed)
