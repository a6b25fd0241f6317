"""The radiant heat of a hazard."""

import math

from game.components.hazards import Hazard
from game.engine.jit import inline
from game.engine.spatial.geometry import length
from game.engine.spatial.walls import Walls, in_sight

_FAINT = 0.25  # kW/m²: less than sunshine


@inline
def radiation(hazard: Hazard, walls: Walls, deck: int, x: float, y: float) -> float:
    """In kW/m², from a point source."""
    distance = length(x - hazard.x, y - hazard.y)
    flux = hazard.radiated / (4.0 * math.pi * max(distance, hazard.radius) ** 2)
    if distance < hazard.radius:
        flux *= 4.0  # flames on all sides
    matters = hazard.floor == deck and flux > _FAINT
    return float(flux) if matters and in_sight(walls, deck, x, y, hazard.x, hazard.y) else 0.0
