"""Colours that mean different things must look different to every eye."""

import itertools

import numpy as np
import pytest

from game.systems.render import palette
from game.systems.render.overlays import OVERLAYS

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
EYES = {
    "typical": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
PLAINLY = 18  # CIE76; about 2.3 is just noticeable
FEARS = [colour for _, _, colour in palette.FEAR_BANDS]
SETS = {
    **{key: overlay.colours for key, overlay in OVERLAYS.items()},
    "exit": (*palette.EXITS, palette.UNGRADED),
    "people": (*FEARS, palette.FLOOR, palette.DEAD),
    "doors": (palette.DOOR_OPEN, palette.SHUT, palette.OBSTRUCTED, palette.EXIT, palette.FLOOR),
    "labels": (palette.BOARD, palette.RESTRICTED, palette.SHUT, palette.EXIT),
}


def apart(one, other, eyes):
    def lab(colour):
        seen = (np.array(EYES[eyes]) @ (np.array(colour) / 255) ** 2.2).clip(0, 1)
        shares = TO_XYZ @ seen / TO_XYZ.sum(axis=1)
        x, y, z = np.where(shares > 0.008856, np.cbrt(shares), 7.787 * shares + 16 / 116)
        return np.array([116 * y, 500 * (x - y), 200 * (y - z)])

    return np.linalg.norm(lab(one) - lab(other))


def test_the_simulated_eyes_confuse_what_real_ones_do():
    red, green = (190, 90, 60), (110, 135, 55)
    assert apart(red, green, "deuteranopia") < PLAINLY < apart(red, green, "typical") / 2


@pytest.mark.parametrize("eyes", EYES)
@pytest.mark.parametrize("name", SETS)
def test_the_colours_of_a_legend_stay_apart(name, eyes):
    for one, other in itertools.combinations(SETS[name], 2):
        assert apart(one, other, eyes) > PLAINLY, (one, other)


@pytest.mark.parametrize("eyes", EYES)
def test_no_clothes_pass_for_fear(eyes):
    for clothes, fear in itertools.product(palette.CLOTHES, FEARS[1:]):
        assert apart(clothes, fear, eyes) > 2 * PLAINLY, (clothes, fear)
