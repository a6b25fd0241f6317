import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.level.sketch import Sketch
from game.studies.analysis.measures import steady_flow
from game.studies.validation.case import Check, Finding, near
from game.studies.validation.estimates import Figure, mean
from game.studies.validation.measures import gap_flows, samples
from game.studies.validation.rooms import GAP
from game.studies.validation.tracks import Tracks, follow
from game.studies.validation.trial import Trial
from game.studies.validation.verification import evacuation_times, longer


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(2, 300), st.floats(0.1, 10), st.floats(0, 100))
def test_evenly_spaced_crossings_give_their_rate(people, rate, start):
    assert steady_flow([start + place / rate for place in range(people)]) == pytest.approx(rate)


def test_steady_flow_leaves_out_the_first_and_last_tenth():
    assert steady_flow([0, 50, 51, 52, 53, 54, 55, 56, 57, 66, 500]) == 8 / 16


def test_a_run_that_leaves_somebody_inside_gives_no_figure():
    def run(spacing, out):
        return {
            "ended": "empty" if out == 11 else "stuck",
            "people": {"total": 11, "out": out},
            "evacuation_time_s": 10 * spacing if out == 11 else None,
            "counters": {GAP: {"times_s": [spacing * place for place in range(out)]}},
        }

    assert mean(gap_flows([run(1, 11), run(0.5, 11)])).value == 1.5
    assert mean(evacuation_times([run(1, 11), run(0.5, 11)])).value == 7.5
    assert math.isnan(mean(gap_flows([run(1, 11), run(1, 10)])).value)
    assert math.isnan(mean(evacuation_times([run(1, 11), run(1, 10)])).value)


def test_what_passes():
    assert [near("", Figure(value), 2, 0.25).passed for value in (1.49, 1.5, 2.5, 2.51)] == [
        False,
        True,
        True,
        False,
    ]
    assert [longer("", [time], [100]).passed for time in (90, 100, 103, math.nan)] == [
        False,
        False,
        True,
        False,
    ]
    assert not Finding([]).passed
    assert not Finding([Check("", Figure(1), 0, 2), Check("", Figure(math.nan), -math.inf, math.inf)]).passed


def test_tracks_against_known_answers():
    x = np.array([[0, 7], [3, 7], [6, 7], [np.nan, 7]])
    y = np.array([[0, 1], [4, 1], [8, 1], [np.nan, 1]])
    tracks = Tracks(np.array([0.0, 2, 4, 6]), x, y)
    np.testing.assert_equal(tracks.speeds(), [[0, 0], [2.5, 0], [2.5, 0], [np.nan, 0]])
    np.testing.assert_equal(tracks.times_out(), [6, np.nan])
    np.testing.assert_equal(tracks.first_time(x > 2), [2, 0])
    np.testing.assert_equal(tracks.last_places(), [[6, 7], [8, 1]])


def test_following_and_sampling_two_walkers_of_known_speed(tmp_path):
    hall = (
        Sketch()
        .box("walkable", 0, 0, 12, 8)
        .box("crowd", 0.9, 1.9, 1.1, 2.1, count=1, speed=2.0)
        .box("crowd", 0.9, 5.9, 1.1, 6.1, count=1, speed=1.0)
        .box("exit", 11, 0, 12, 8)
    )
    (tracks,) = map(follow, Trial(tmp_path).simulations("hall", hall))
    assert tracks.times_out() == pytest.approx([5.4, 10.4], abs=0.4)
    (frames,) = (list(samples(run, 6, 8)) for run in Trial(tmp_path).simulations("hall", hall))
    assert [frame.velocity_x.tolist() for frame in frames] == [[pytest.approx(1, abs=0.02)]] * 4
