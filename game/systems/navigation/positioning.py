"""Where across the way people walk. The figures were tuned against the measured crowds of `wayout validate`.

In company they keep their place in the stream: at an opening each leaves room for those beside them, so the
stream does not pinch at a corner. Where others come the other way they leave them a strip of the floor, up to
half of it, on the left. So a queue forms on its own side, and leaves the other stream its way out.
"""

import math
from typing import NamedTuple

import numpy as np

from game.components.flights import Flights
from game.components.people import (
    NOWHERE,
    Course,
    Emotion,
    Intent,
    Ints,
    Itinerary,
    Memory,
    Position,
    Radius,
    Steering,
    Traits,
)
from game.components.station import Turns
from game.engine.jit import called, inline, kernel
from game.engine.spatial.geometry import clamp, length, turned
from game.engine.system import System
from game.engine.tables import as_index
from game.engine.world import single
from game.level.model import Level
from game.models.parameters import Parameters
from game.routes.corners import LEAST_BERTH
from game.routes.fields import NO_WAY, Routes
from game.routes.legs import heading_for
from game.routes.lines import KERBS, WALLS, Kind, Line, Lines, first_met, is_clear, onward
from game.routes.query import field_for
from game.systems.navigation.brinks import Brinks, brinks_of, keep_off_the_brink
from game.systems.navigation.queues import Queues
from game.systems.social_force.pressing import blindness, pressing
from game.systems.social_force.spacing import ONE_FILE

_PER_PERSON = 0.15  # m more for each who is about to pass an opening the other way
_LOOKING_ACROSS = 6.0  # m to each side
_HEEDED_WITHIN, _ONE_WAY_WITHIN = 9.0, 4.0  # m before an opening
_CHANGING_OVER = 1.2  # m walked while getting to their own side, at least
_STEEPEST = 1.2  # m sideways for each of those metres
_THROUGH = 0.8  # m from an opening, within which they aim beyond it
_CLEAR_OF = 2.0  # times their strip that a queue keeps from the wall
_CORNERING = 1.4  # people/m² at which a stream takes an opening, where it has the room
_FILLED = 0.9  # share of an opening that a stream spreads over, at most
_HARDLY_ANYONE = 0.3  # people a metre
_OFF_THE_POST = 0.05  # m
_SINE_OF_ORBIT = 0.95  # those who are nearer to a post than their berth go round it, and not away
_CHANGING_WITHIN, _IN_LINE = 9.0, 0.87  # m of a pair of escalators; cosine between a way and their axis
_WIDE_OF_IT = 0.25  # m more that even a lone walker gives a corner, where there is room
_EDGING = 0.5  # m/s at which even those who are held up clear the strip
_NO_ROOM_TO_EDGE = 6.0  # people/m²
_UPSTREAM = 0.6  # m/s at which people edge against a stream that crosses their way
_STEP_ASIDE, _WAY_ON = 1.7, 5.0  # m: they do so only if that far aside, the way is clear for that far


class _Walker(NamedTuple):
    """`hand` is 1 where people keep right, and -1 where they keep left; "right" then means left."""

    deck: int
    x: float
    y: float
    way_x: float
    way_y: float
    leg: float  # m to their next waypoint
    body: float  # m of radius
    hand: float


class Positioning(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).keeps_gaps

    @classmethod
    def own_components(cls) -> list[object]:
        return [brinks_of(single(Level))]

    def process(self) -> None:
        rows = single(Turns).looking
        self.workers.run(_position, len(rows), rows)


@kernel
def _position(
    start: int,
    stop: int,
    rows: Ints,
    tuning: Parameters,
    routes: Routes,
    flights: Flights,
    brinks: Brinks,
    queues: Queues,
    position: Position,
    radius: Radius,
    traits: Traits,
    emotion: Emotion,
    memory: Memory,
    intent: Intent,
    itinerary: Itinerary,
    course: Course,
    steering: Steering,
) -> None:
    usual, lines = math.copysign(1.0, tuning.keep_right), routes.graph.lines
    for i in rows[start:stop]:
        steering.side_x[i] = steering.side_y[i] = steering.edging[i] = 0.0
        steering.leeway[i], steering.hand[i] = np.inf, usual
        if intent.destination[i] == NOWHERE:
            continue
        flight, deck = position.flight[i], as_index(position.deck[i])
        x, y = np.float64(position.x[i]), np.float64(position.y[i])
        in_company = steering.oncoming[i] > 0.0 or steering.crossflow[i] != 0.0
        if (
            (in_company or itinerary.openings[i, 0] != NOWHERE)
            and itinerary.destination[i] == intent.destination[i]
            and (flight == NOWHERE or flights.belt[flight] == 0.0)
        ):
            rules = routes.slots[field_for(routes, memory, traits, i, intent.destination[i])]
            waypoint = itinerary.waypoint[i] if rules.serial == itinerary.serial[i] else NO_WAY
            way_x, way_y, leg = heading_for(routes.graph, rules, waypoint, x, y)
            if leg > 0.0:
                walker = _Walker(deck, x, y, way_x, way_y, leg, np.float64(radius.metres[i]), usual)
                manners = 1.0 - max(emotion.urgency[i], pressing(emotion, i) * blindness(steering, i))
                if tuning.keep_right == 0.0 or (flight == NOWHERE and _changes_sides(routes, queues, walker)):
                    manners, steering.hand[i] = 0.0, 0.0 * usual  # face to face, its sign still counts
                _find_own_place(lines, queues, walker, manners, itinerary, i, steering)
                steering.edging[i] += _edging_upstream(lines, walker, steering.crossflow[i])
        keep_off_the_brink(brinks, deck, x, y, course, i, steering)


@inline
def _changes_sides(routes: Routes, queues: Queues, walker: _Walker) -> bool:
    """Whether they walk to or from two escalators that run on the other sides than people keep to.

    The streams must cross there, so neither keeps a side. If both took the escalators' sides instead, they
    would meet those who still keep the usual ones head on, and lock.
    """
    lines, x, y = routes.graph.lines, walker.x, walker.y
    for end in range(len(queues.hand)):
        mouth = lines.rows[routes.graph.first_mouth + end]
        if queues.hand[end] == -walker.hand and mouth.deck == walker.deck:
            on_x, on_y = onward(mouth, 0)
            to_x, to_y = 0.5 * (mouth.x0 + mouth.x1), 0.5 * (mouth.y0 + mouth.y1)
            if (
                length(to_x - x, to_y - y) < _CHANGING_WITHIN
                and abs(walker.way_x * on_x + walker.way_y * on_y) > _IN_LINE
                and is_clear(lines, WALLS, walker.deck, x, y, to_x, to_y)
            ):
                return True
    return False


@called
def _find_own_place(
    lines: Lines,
    queues: Queues,
    walker: _Walker,
    manners: float,
    itinerary: Itinerary,
    i: int,
    steering: Steering,
) -> None:
    """Turn for the openings ahead, and then off the strip that is left to the other stream."""
    x, y = walker.x, walker.y
    strip, leeway, angle, round_post = manners * steering.oncoming[i], np.inf, 0.0, 0.0
    one_way = aimed = rounding = hugging = False
    for slot in range(itinerary.openings.shape[1]):
        crossing, metres = as_index(itinerary.openings[i, slot]), itinerary.metres_to[i, slot]
        if crossing == NOWHERE or metres > _HEEDED_WITHIN:
            break
        line, wanted = lines.rows[crossing >> 1], 0.0 if one_way else manners * _strip_for(queues, crossing)
        if line.kind == Kind.GATELINE or line.kind == Kind.LANDING or line.deck != walker.deck:
            break
        on_x, on_y = onward(line, crossing)
        if (x - line.x0) * on_x + (y - line.y0) * on_y > 0.0 and metres < 2.0:
            continue  # they have passed it
        if not one_way and wanted < ONE_FILE:  # they will meet nobody until they are through it
            strip, one_way = min(strip, wanted) if metres < _ONE_WAY_WITHIN and not aimed else strip, True
        strip, wanted = max(strip, wanted), min(wanted, 0.5 * line.width)
        if metres > walker.leg + 2.0:
            break
        across_x, across_y = -walker.hand * on_y, walker.hand * on_x
        left_x = 0.5 * (line.x0 + line.x1 - line.width * across_x)
        left_y = 0.5 * (line.y0 + line.y1 - line.width * across_y)
        onto = min(metres, walker.leg)
        from_the_left = (x + onto * walker.way_x - left_x) * across_x
        from_the_left += (y + onto * walker.way_y - left_y) * across_y
        first = min(wanted + walker.body, line.width - walker.body - _OFF_THE_POST)
        if wanted > 0.0 and not aimed:
            aimed, leeway = True, length(x - left_x, y - left_y) - first
        if wanted > 0.0 and from_the_left < first:
            at_x, at_y = left_x + first * across_x, left_y + first * across_y
            beyond = max(_THROUGH - length(at_x - x, at_y - y), 0.0)
            turn = _turn_to(walker, at_x + beyond * on_x, at_y + beyond * on_y)
            if angle < turn < 2.0 and is_clear(lines, WALLS, walker.deck, x, y, at_x, at_y):
                angle = turn
        side = 1.0 if from_the_left < 0.5 * line.width else -1.0  # away from the nearer end
        to_post = 0.0 if side > 0.0 else line.width
        post_x, post_y = left_x + to_post * across_x, left_y + to_post * across_y
        is_a_post = line.posts == 2 or length(post_x - line.x0, post_y - line.y0) < 0.5 * line.width
        if is_a_post and not rounding:
            apart, rounding = length(post_x - x, post_y - y), True
            if side < 0.0 and apart < line.width + 1.0:
                hugging = True
                leeway = max(line.width - wanted - walker.body - apart, 0.0) if line.posts == 1 else np.inf
            berth = _berth(line, wanted, walker.body, side * walker.hand, steering, i) + wanted * (side > 0.0)
            turn = _turn_to(walker, post_x, post_y) + side * math.asin(min(berth / apart, _SINE_OF_ORBIT))
            round_post = turn if berth > LEAST_BERTH and turn * side > 0.0 else 0.0
    angle = max(angle, round_post) if angle > 0.0 else round_post
    if strip > 0.0:
        angle = _keep_off_the_strip(lines, walker, strip, leeway, hugging, angle, i, steering)
    if angle != 0.0:
        steering.side_x[i], steering.side_y[i] = turned(walker.way_x, walker.way_y, walker.hand * angle)


@inline
def _strip_for(queues: Queues, crossing: int) -> float:
    """The metres that those who come the other way through an opening could use."""
    stream = queues.stream[crossing ^ 1]
    return float(ONE_FILE * min(stream, 1.0) + _PER_PERSON * stream)


@inline
def _turn_to(walker: _Walker, x: float, y: float) -> float:
    """Radians to their right."""
    dx, dy = x - walker.x, y - walker.y
    return math.atan2(
        walker.hand * (dy * walker.way_x - dx * walker.way_y), dx * walker.way_x + dy * walker.way_y
    )


@inline
def _berth(line: Line, strip: float, body: float, side: float, steering: Steering, i: int) -> float:
    """From a post on their left (`side` 1) or right, that leaves room for those who walk nearer to it."""
    inner = steering.on_the_left[i] if side > 0.0 else steering.on_the_right[i]
    company = steering.on_the_left[i] + steering.on_the_right[i] + _HARDLY_ANYONE
    span = _FILLED * max(line.width - strip - 2.0 * (body + _OFF_THE_POST), 0.0)
    spacing = min(1.0 / _CORNERING, span / company)
    return float(body + _OFF_THE_POST + max(min(_WIDE_OF_IT, 0.2 * span), inner * spacing))


@inline
def _keep_off_the_strip(
    lines: Lines, walker: _Walker, strip: float, leeway: float, hugging: bool, angle: float, i: int,
    steering: Steering,
) -> float:  # fmt: skip
    """Return the angle to their right, widened if they are on the other stream's side."""
    right_x, right_y = -walker.hand * walker.way_y, walker.hand * walker.way_x
    left = first_met(lines, KERBS, walker.deck, walker.x, walker.y, -right_x, -right_y, _LOOKING_ACROSS)[0]
    right = first_met(lines, KERBS, walker.deck, walker.x, walker.y, right_x, right_y, _LOOKING_ACROSS)[0]
    if left < _LOOKING_ACROSS and not hugging:
        leeway = min(leeway, left - walker.body - min(_CLEAR_OF * strip, 0.5 * (left + right)))
    shift, steering.leeway[i] = min(-leeway, right - walker.body), clamp(leeway, 0.0, _LOOKING_ACROSS)
    if shift <= 0.0:
        return angle
    room = clamp(0.5 * (_NO_ROOM_TO_EDGE - steering.density[i]), 0.0, 1.0)
    steering.edging[i] = walker.hand * _EDGING * room * min(shift / ONE_FILE, 1.0)
    return max(angle, math.atan(min(shift / _CHANGING_OVER, _STEEPEST)))


@called
def _edging_upstream(lines: Lines, walker: _Walker, crossflow: float) -> float:
    """So that a stream which crosses their way does not carry them off it; m/s to the right."""
    if crossflow == 0.0:
        return 0.0
    aside, ahead = -math.copysign(_STEP_ASIDE, crossflow), min(walker.leg, _WAY_ON)
    x, y = walker.x - aside * walker.way_y, walker.y + aside * walker.way_x
    on_x, on_y = x + ahead * walker.way_x, y + ahead * walker.way_y
    return -_UPSTREAM * crossflow * is_clear(lines, WALLS, walker.deck, x, y, on_x, on_y)
