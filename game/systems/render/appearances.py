"""What colour each person is drawn in, and the sprites of each colour."""

import numpy as np

from game.components.people import (
    NOWHERE,
    Burden,
    Emotion,
    Health,
    Identity,
    Posture,
    Traits,
)
from game.engine.world import single
from game.systems.render import figures, palette
from game.systems.render.figures import SEATED, Manner
from game.systems.render.overlays import ChosenExit, Overlay, band_of
from game.systems.render.palette import Colour
from game.systems.render.readings import Reading
from game.systems.render.sprites import Indexes, Sheet

_FEAR_STEPS = [least for least, _, _ in palette.FEAR_BANDS[1:]]


class Appearances:
    """People's colours, and the sprites of each. The last two are staff's and the dead's."""

    def __init__(self, overlay: Overlay | None) -> None:
        if overlay:  # darker, since figures of the floor's own colour would not show on it
            shade = 0 if isinstance(overlay, ChosenExit) else 0.22
            near = far = [palette.mixed(c, palette.INK, shade) for c in (palette.UNGRADED, *overlay.colours)]
        else:  # from afar, clothes are only a grain in the crowd's blue
            calm, *frightened = (colour for _, _, colour in palette.FEAR_BANDS)
            near = [*palette.CLOTHES, *frightened]
            far = [*(palette.mixed(colour, calm, 0.65) for colour in palette.CLOTHES), *frightened]
        colours = [*near, palette.STAFF, palette.DEAD]
        self.far: list[Colour] = [*far, *colours[-2:]]
        self.pale = [palette.mixed(colour, palette.WHITE, 0.42) for colour in self.far]
        self.staff, self.dead = len(near), len(near) + 1
        manners: dict[int, Manner] = {self.staff: "vest", len(near) - 1: "plain" if overlay else "frantic"}
        poses, burdens = SEATED + 1, len(Burden)
        self.bodies = Sheet(
            len(colours) * poses,
            lambda k: figures.body(colours[k // poses], manners.get(k // poses, "plain"), k % poses),
        )
        self.small = Sheet(
            len(colours) * burdens, lambda k: figures.whole(self.far[k // burdens], k % burdens, True)
        )
        self.whole = Sheet(
            len(colours) * burdens, lambda k: figures.whole(colours[k // burdens], k % burdens, False)
        )
        self.lying = Sheet(len(colours), lambda k: figures.lying(colours[k]))


def tones(rows: Indexes, reading: Reading, cells: np.ndarray | None, appearances: Appearances) -> Indexes:
    """An index into the appearances for each."""
    if reading.overlay is None:
        fear, calm = band_of(single(Emotion).fear.take(rows), _FEAR_STEPS), len(palette.CLOTHES)
        clothes = (single(Identity).id.take(rows).view(np.uint32) * np.uint32(2654435761) >> 16) % calm
        tone = np.where(fear > 0, fear + (calm - 1), clothes)
    elif (bands := reading.overlay.bands(rows)) is not None:
        tone = bands + 1
    else:
        assert reading.grades is not None and cells is not None
        tone = np.fmax(reading.grades.take(cells) + 1, 0).astype(np.intp)
    tone[single(Traits).steward.take(rows) != NOWHERE] = appearances.staff
    tone[single(Health).posture.take(rows) == Posture.DEAD.value] = appearances.dead
    return tone
