"""What lies under the pointer. Call inside the world."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely

from game.components.people import Identity, Radius
from game.components.station import Steward
from game.engine.world import single
from game.systems.render.crowd import positions, shown_on
from game.systems.render.staff import BADGE, staff_in_view
from game.systems.render.view import View
from game.ui.room.things import Thing

REACH = 7  # points: from afar a door or a person is too small to hit exactly


def pick_thing(things: Sequence[Thing], view: View, pixel: tuple[int, int], scale: float) -> Thing | None:
    """The nearest; of those that overlap, the first, so a door wins over its exit."""
    here = [thing for thing in things if view.floor in thing.floors]
    if not here:
        return None
    distances = shapely.distance([thing.shape for thing in here], shapely.Point(view.to_metres(*pixel)))
    nearest = int(np.argmin(distances))
    return here[nearest] if distances[nearest] * view.scale <= REACH * scale else None


def pick_staff(view: View, pixel: tuple[int, int], fraction: float, scale: float) -> Steward | None:
    """Their badge covers the people around them, so it wins over those."""
    gaps = [(at.distance_to(pixel), steward) for steward, at in staff_in_view(view, fraction)]
    gap, nearest = min(gaps, key=lambda pair: pair[0], default=(0, None))
    return nearest if gap <= 0.6 * BADGE * scale else None


def pick_person(
    view: View, pixel: tuple[int, int], fraction: float, scale: float, is_visible: Callable[[int], bool]
) -> int | None:
    """The id of the person drawn nearest. `is_visible` takes a row."""
    rows = np.flatnonzero(shown_on(view.floor))
    if not len(rows):
        return None
    x, y = positions(fraction)
    at_x, at_y = view.to_metres(*pixel)
    gaps = np.hypot(x[rows] - at_x, y[rows] - at_y) - single(Radius).metres[rows]
    row = int(rows[np.argmin(gaps)])
    return (
        int(single(Identity).id[row])
        if gaps.min() * view.scale <= REACH * scale and is_visible(row)
        else None
    )
