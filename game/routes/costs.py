"""What a leg costs someone, in metres of level walking, by what they believe."""

import math

import numpy as np

from game.components.people import ANY_FIRE, NOWHERE
from game.engine.jit import called, inline
from game.engine.spatial.geometry import cell_at, clamp, length
from game.routes.fields import ANY_SILL, Dangers, Rules, is_believed_shut
from game.routes.gaps import GAP_TOLERANCE
from game.routes.graph import Run
from game.routes.lines import WALLS, Kind, Lines, is_clear

# m added for a shut door or flames. Such a route is taken only where there is no other, so people who are
# shut in go to the door and wait there.
BLOCKED = 1e6
CARRIED = 2e4  # m added to a wheelchair's route for each stair: more than any way round
LIFT_TOLL = 100.0  # m that the wait for a lift is worth; assumed
# What a metre of each is worth. An escalator is no faster than stairs, but people prefer it: with these they
# put up with about 8 s of queue for one that goes down 5 m, and 17 s going up (Cheung and Lam 1998).
_STAIRS_DOWN, _STAIRS_UP, _ESCALATOR = 2.0, 3.1, 1.2
_SAMPLES, _SMOKE_STEP, _MOST_SMOKE_SAMPLES = 4, 2.0, 12  # across a hazard's surroundings; m


@inline
def crossing_cost(lines: Lines, rules: Rules, crossing: int, width: float) -> float:
    """For a body that needs this `width`."""
    line, outwards = lines.rows[crossing >> 1], crossing & 1
    if line.kind == Kind.PINCH:
        if line.width >= width - GAP_TOLERANCE:
            return 0.0
        if line.way == NOWHERE:
            return np.inf
        return BLOCKED * (is_believed_shut(rules, line.way) and is_believed_shut(rules, line.other_way))
    if line.kind == Kind.GATELINE:
        return BLOCKED * (rules.to_a_zone or is_believed_shut(rules, line.way + outwards))
    if line.kind == Kind.SILL:
        passes = rules.goes_outside if outwards else rules.in_by == line.place or rules.in_by == ANY_SILL
        return 0.0 if passes else np.inf
    if outwards or (line.kind == Kind.EXIT and not rules.on_an_errand):
        return 0.0
    return BLOCKED * is_believed_shut(rules, line.way) if line.kind == Kind.SOLID else float(line.toll)


@inline
def flight_cost(run: Run, rules: Rules, end: int, metres: float) -> float:
    """For the last `metres` to one end. Who has only just stepped on can still step back."""
    entered_by, seam = run.way + 1 - end, 0.5 * run.stub
    against = run.way != NOWHERE and is_believed_shut(rules, entered_by)
    running = against or (run.way != NOWHERE and is_believed_shut(rules, run.way + end))
    cost = metres * (_ESCALATOR if running else _STAIRS_UP if run.rises == bool(end) else _STAIRS_DOWN)
    if run.pace_on > 0.0:
        cost = metres / (run.pace_on if end else run.pace_back)
    if metres < seam:
        return cost
    if metres > run.metres - seam and rules.wheeled and not run.step_free:
        cost += CARRIED if run.way == NOWHERE else np.inf
    # Those with no way left wait at a barrier or a shut door, and do not try an escalator that runs at them.
    return cost + BLOCKED * against * (2.0 if metres > run.metres - seam else 1.0)


@called
def hazard_cost(
    lines: Lines, dangers: Dangers, rules: Rules, deck: int, x0: float, y0: float, x1: float, y1: float
) -> float:
    """A leg is barred if it takes a body nearer to a hazard than leaves room to pass. Walls shield it."""
    metres, cost, barred = max(length(x1 - x0, y1 - y0), 1e-9), 0.0, False
    way_x, way_y = (x1 - x0) / metres, (y1 - y0) / metres
    worst = 0.0
    for index in range(len(dangers.hazards)):
        hazard = dangers.hazards[index]
        if hazard.floor != deck or not hazard.bit & rules.hazards:
            continue
        along = (hazard.x - x0) * way_x + (hazard.y - y0) * way_y
        aside, nearest = (hazard.y - y0) * way_x - (hazard.x - x0) * way_y, clamp(along, 0.0, metres)
        passing = hazard.barred_radius + rules.width
        reach, apart = (
            max(hazard.barred_radius + hazard.shunned_beyond, passing),
            length(along - nearest, aside),
        )
        if apart >= reach:
            continue
        bars = not barred and apart < passing and along > 0.0
        half = math.sqrt(reach * reach - aside * aside)
        first, last = max(along - half, 0.0), min(along + half, metres)
        exposed = is_clear(lines, WALLS, deck, x0 + nearest * way_x, y0 + nearest * way_y, hazard.x, hazard.y)
        shunned = 0.0
        for sample in range(_SAMPLES if hazard.shunned_beyond > 0.0 else 0):
            gone = first + (last - first) * (sample + 0.5) / _SAMPLES
            beyond = length(gone - along, aside) - hazard.barred_radius
            # A leg that ends behind a corner is still in the open before it.
            if exposed or is_clear(
                lines, WALLS, deck, x0 + gone * way_x, y0 + gone * way_y, hazard.x, hazard.y
            ):
                shunned += clamp(1.0 - beyond / hazard.shunned_beyond, 0.0, 1.0) ** 2
        shunned *= hazard.shunning * (last - first) / _SAMPLES
        barred, cost, worst = barred or (bars and exposed), cost + shunned, max(worst, shunned)
    # The patches of one spreading fire are shunned together, hardly more than the nearest alone.
    return BLOCKED * barred + min(cost, 2.0 * worst)


@called
def smoke_cost(
    dangers: Dangers, rules: Rules, deck: int, x0: float, y0: float, x1: float, y1: float
) -> float:
    box = dangers.smoky
    near = max(x0, x1) >= box[0] and max(y0, y1) >= box[1] and min(x0, x1) <= box[2] and min(y0, y1) <= box[3]
    if not (near and rules.hazards & ANY_FIRE):
        return 0.0
    metres, cost = length(x1 - x0, y1 - y0), 0.0
    samples = min(int(metres / _SMOKE_STEP) + 1, _MOST_SMOKE_SAMPLES)
    for sample in range(samples):
        share = (sample + 0.5) / samples
        # A little to each side, since a leg along a wall has no air of its own.
        x, y, aside = x0 + share * (x1 - x0), y0 + share * (y1 - y0), dangers.grid.cell / max(metres, 1e-9)
        one = dangers.air_cell[cell_at(dangers.grid, deck, x, y)]
        if one == 0:
            one = max(
                dangers.air_cell[cell_at(dangers.grid, deck, x - aside * (y1 - y0), y + aside * (x1 - x0))],
                dangers.air_cell[cell_at(dangers.grid, deck, x + aside * (y1 - y0), y - aside * (x1 - x0))],
            )
        cost += dangers.smoke_cost[one]
    return cost * metres / samples


@called
def cost_of_being_at(lines: Lines, dangers: Dangers, rules: Rules, deck: int, x: float, y: float) -> float:
    """Whoever is in a hazard may leave it, but no route comes out of a flight or a gate into one."""
    for index in range(len(dangers.hazards)):
        hazard = dangers.hazards[index]
        within = length(hazard.x - x, hazard.y - y) < hazard.barred_radius + rules.width
        if (
            within
            and hazard.floor == deck
            and hazard.bit & rules.hazards
            and is_clear(lines, WALLS, deck, x, y, hazard.x, hazard.y)
        ):
            return BLOCKED
    return 0.0
