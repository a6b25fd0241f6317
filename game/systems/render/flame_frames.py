"""The pictures of one fire, as a short loop."""

import math
from functools import cache, lru_cache

import numpy as np
import pygame

from game.components.people import Floats
from game.systems.render import palette

FRAMES, FRAME_RATE = 40, 24  # in the loop; a second
REACH = 1.7  # radii from the middle to the edge of the picture, for the tongues and their glow
_SIDE = 192  # pixels
_NOISE = 64
# Heat, colour and opacity. Every channel rises, so that the brighter of two pixels is the hotter.
_RAMP = (
    (-0.55, palette.FLAMES[0], 0),
    (0.0, palette.FLAMES[0], 80),
    (0.1, palette.FLAMES[0], 215),
    (0.3, palette.FLAMES[1], 255),
    (0.66, palette.FLAMES[2], 255),
    (1.0, palette.FLAMES[3], 255),
)


@lru_cache(maxsize=512)
def flame_frame(frame: int, side: int) -> pygame.Surface:
    return pygame.transform.smoothscale(full_size(frame), (side, side))


@cache
def full_size(frame: int) -> pygame.Surface:
    """Tongues stream outwards from a white-hot middle, and curl as they go."""
    y, x = np.mgrid[-REACH : REACH : _SIDE * 1j, -REACH : REACH : _SIDE * 1j].astype(np.float32)
    phase, radius = frame / FRAMES, np.hypot(x, y)
    curl = _noise(0.11 * x + 0.3, 0.11 * y + phase)
    turn = np.arctan2(y, x) / math.tau + 0.011 * curl * np.minimum(radius, 1)
    tongues = _noise(2 * turn, 0.3 * radius - phase) + 0.45 * _noise(5 * turn, 0.6 * radius - 2 * phase)
    flicker = _noise(0.42 * x + 0.025 * curl, 0.3 * y + phase)
    heat = 0.92 * (1.1 - radius**1.3) + 0.2 * tongues * np.minimum(radius**2, 1) + 0.12 * flicker
    heat = np.where(heat > 0, heat, np.minimum(0.5 * heat + 0.4 * np.minimum(1 - radius, 0), 0))
    steps, pixels = [step for step, _, _ in _RAMP], np.empty((_SIDE, _SIDE, 4), np.uint8)
    for channel, values in enumerate(np.array([(*colour, alpha) for _, colour, alpha in _RAMP]).T):
        pixels[..., channel] = np.interp(heat, steps, values)
    pixels[..., 3] = pixels[..., 3] * ((REACH - radius) * 5).clip(0, 1)
    image = pygame.Surface((_SIDE, _SIDE), pygame.SRCALPHA)
    image.blit(pygame.image.frombytes(pixels.tobytes(), image.size, "RGBA"))
    return image


def _noise(across: Floats, down: Floats) -> Floats:
    """Smooth, with a standard deviation of 1. It repeats at every whole number."""
    field = _field()
    rows, columns = (np.floor(z * len(field)).astype(np.intp) % len(field) for z in (down, across))
    return np.asarray(field[rows, columns])


@cache
def _field() -> Floats:
    waves = np.hypot(np.fft.fftfreq(_NOISE, 1 / _NOISE)[:, None], np.fft.fftfreq(_NOISE, 1 / _NOISE))
    white = np.fft.fft2(np.random.default_rng(3).normal(size=waves.shape))
    spectrum = np.fft.fftshift(white * np.exp(-((waves / 7) ** 2)) * (waves > 1.5))
    field = np.fft.ifft2(np.fft.ifftshift(np.pad(spectrum, (384 - _NOISE) // 2))).real
    return np.asarray(field / field.std(), np.float32)
