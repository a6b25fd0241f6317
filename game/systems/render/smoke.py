"""Draws smoke as clouds over the floor: the shorter the sight, the darker."""

from functools import cache

import numpy as np
import pygame

from game.air.contents import UNLIT
from game.components.people import Floats
from game.engine.spatial.geometry import Doubles
from game.support.stepwise import Steps
from game.systems.render import palette
from game.systems.render.shading import Patch, Shading, packed, picture
from game.systems.render.viewport import Viewport

_BILLOWING = 0.13  # standard deviation, as a share of the opacity; well under a step of the legend
_RELIEF = 9.0  # standard deviation of a cloud's lightness, out of 255
_DRIFT = 1.6  # nodes a second
_TEXTURE = 256  # nodes a side


def opacity(extinction: Doubles) -> Doubles:
    """Out of 255, for smoke of so many 1/m."""
    sights, opacities = np.transpose(palette.SMOKE_OPACITY)
    return np.asarray(np.interp(np.log(extinction + 1e-9), np.log(UNLIT / sights), opacities))


def draw_smoke(
    surface: pygame.Surface,
    viewport: Viewport,
    shading: Shading,
    extinction: Doubles,
    time: float,
    rough: bool,
) -> Steps[None]:
    yield None
    of_cell = opacity(extinction)
    if not (patch := shading.patch(viewport, of_cell >= 1, rough)):
        return
    yield None
    alpha, (thickness, light) = shading.sample(patch, of_cell, rough), _billows(patch, time)
    # Thick smoke stays thick: billows must not open windows in it.
    alpha += np.minimum(alpha, 255 - alpha) * thickness * np.float32(_BILLOWING)
    lighter = (light * np.float32(_RELIEF) + 32).clip(0, 80).astype(np.uint32)
    colours = lighter * np.uint32(0x010101) + np.uint32(packed(palette.SMOKE) - 32 * 0x010101)
    yield from shading.lay(surface, viewport, picture(colours, alpha.clip(0, 255)), patch, rough)


def _billows(patch: Patch, time: float) -> Floats:
    """Two sheets of cloud that slide over each other. They are texture only, and mean nothing."""
    rows, columns = (np.arange(part.start, part.stop, part.step) for part in (patch.rows, patch.columns))
    drift = round(time * _DRIFT)
    one, other = (
        _cloud().take((rows + down) % _TEXTURE, axis=1).take((columns + across) % _TEXTURE, axis=2)
        for down, across in ((drift, drift // 2), (97, -round(time * _DRIFT + 0.5)))
    )
    return np.asarray(one + other)


@cache
def _cloud() -> Floats:
    """Puffs a few metres across that tile: their thickness, and how they catch a light from the top left."""
    frequency = np.hypot(np.fft.fftfreq(_TEXTURE)[:, None], np.fft.rfftfreq(_TEXTURE))
    random, puffs = np.random.default_rng(0), np.zeros((_TEXTURE, _TEXTURE))
    for pitch, strength in ((0.022, 1.0), (0.05, 0.55), (0.11, 0.25)):
        white = np.fft.rfft2(random.normal(size=puffs.shape))
        noise = np.fft.irfft2(white * np.exp(-((frequency / pitch) ** 2)))
        puffs += strength * np.hypot(noise / noise.std(), 0.25)  # round tops, with creases between them
    light = np.roll(puffs, (-1, -1), (0, 1)) - np.roll(puffs, (1, 1), (0, 1))
    return np.array([(z - z.mean()) / z.std() / np.sqrt(2) for z in (puffs, light)], np.float32)
