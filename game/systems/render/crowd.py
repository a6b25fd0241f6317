"""Where people are in the picture."""

import numpy as np

from game.components.flights import Flights
from game.components.people import Flags, Floats, Identity, Position
from game.engine.world import single
from game.systems.render.platforms import track_offsets


def positions(fraction: float) -> tuple[Floats, Floats]:
    """Where people are drawn, that share of the way from the last tick but one to the last."""
    position, behind = single(Position), np.float32(1 - fraction)
    x = position.x + (position.previous_x - position.x) * behind
    y = position.y + (position.previous_y - position.y) * behind
    for row, (across, down) in track_offsets():
        x[row], y[row] = x[row] + across, y[row] + down
    return x, y


def shown_on(floor: int) -> Flags:
    """Who is on a floor, or on a flight that ends there."""
    position = single(Position)
    ends_here = np.append((single(Flights).decks[:, ::2] == floor).any(axis=1), False)  # the last for NOWHERE
    return np.asarray((position.deck == floor) | ends_here.take(position.flight))


def row_of(person: int) -> int | None:
    """Where a person's columns are, or None once they are out. `Rows` holds only within a tick."""
    rows = np.flatnonzero(single(Identity).id == person)
    return int(rows[0]) if len(rows) else None
