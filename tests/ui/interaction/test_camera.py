import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.ui.interaction.camera import Camera

BOUNDS = (-10.0, 5.0, 90.0, 65.0)


def camera():
    camera = Camera(BOUNDS)
    camera.resize((1000, 600))
    return camera


@pytest.mark.parametrize("size", [(1000, 600), (300, 900), (3840, 500)])
def test_the_level_fills_the_window_until_the_camera_is_moved(size):
    subject = camera()
    subject.resize(size)
    left, top = subject.viewport.to_pixels(*BOUNDS[:2])
    assert 0 <= min(left, top) < 0.02 * max(size)
    assert subject.viewport.to_pixels(40, 35) == pytest.approx((size[0] / 2, size[1] / 2), abs=0.51)
    subject.zoom(1)
    scale = subject.viewport.scale
    subject.resize((700, 700))
    assert subject.viewport.scale == scale


@settings(derandomize=True, deadline=None)
@given(st.integers(100, 900), st.integers(60, 540), st.lists(st.floats(-3, 3), max_size=12))
def test_zooming_keeps_still_what_is_under_the_pointer(x, y, turns):
    subject = camera()
    for steps in turns:
        spot = subject.viewport.to_metres(x, y)
        tolerance = 1 + 1.2**steps / 2
        subject.zoom(steps, (x, y))
        assert subject.viewport.to_pixels(*spot) == pytest.approx((x, y), abs=tolerance)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(-9999, 9999), st.integers(-9999, 9999), st.integers(-9999, 9999))))
def test_the_level_cannot_be_lost_from_sight(moves):
    subject = camera()
    for across, down, steps in moves:
        subject.pan(across, down)
        subject.zoom(steps, (0, 0))
    assert subject.viewport.shows(BOUNDS, margin=-20)
