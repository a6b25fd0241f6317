"""The papers' studies build the conditions that their labels and texts state."""

import itertools
from functools import cache

import pytest
import shapely

from game.models import MODELS
from game.studies.design.study import load_study


@cache
def experiments(study):
    return {each.name: each for each in load_study(study).experiments}


def gaps(level):
    """From the column, which is the one hole in the floor, to each door post; the narrower first."""
    (floor,), (door,) = level.floors[0].walkable.geoms, level.counters
    (column,) = floor.interiors
    posts = (
        shapely.Point(door.start[0] - 0.1, y) for _, y in (door.start, door.end)
    )  # the wall is 0.2 m thick
    return column.distance(floor.exterior), max(column.distance(post) for post in posts)


def test_familiarity_is_crossed_with_contagion_as_in_table_6():
    impact = experiments("impact2017")
    crossed = {
        (each.scenario.parameters.familiar, each.scenario.parameters.contagion): each.inputs
        for each in impact["familiarity and contagion"].variants
    }
    assert crossed.keys() == set(itertools.product((0, 0.5, 1), (False, True)))
    # The same runs, so the report cannot give two figures for one case.
    for name, contagion in ("familiarity", True), ("familiarity without contagion", False):
        assert [each.inputs for each in impact[name].variants] == [crossed[k, contagion] for k in (0, 0.5, 1)]
    assert [each.inputs for each in impact["contagion"].variants] == [crossed[0.5, False], crossed[0.5, True]]


def test_each_gap_beside_the_column_is_as_wide_as_its_label():
    experiment = experiments("shiwakoti2011")["column gap"]
    built = [gaps(each.scenario.level) for each in experiment.variants]
    assert [narrower for narrower, _ in built] == pytest.approx(experiment.factors[0].labels, abs=0.01)
    assert built[0] == pytest.approx((0.535, 0.79), abs=0.01)  # the column is built as a polygon
    assert all(each.scenario.parameters == MODELS["shiwakoti2011"] for each in experiment.variants)


def test_smaller_bodies_are_as_wide_as_their_label_and_nothing_else_changes():
    study, model = experiments("shiwakoti2011"), MODELS["shiwakoti2011"]
    rooms = [each.inputs["the map"] for each in study["people in panic"].variants]
    for variant in study["body size"].variants:
        (size, room), parameters = variant.levels, variant.scenario.parameters
        radii = {key: getattr(parameters, key) for key in ("smallest_radius", "largest_radius")}
        assert study["body size"].factors[0].word(size) == "{:g} to {:g} m".format(
            *(2 * r for r in radii.values())
        )
        assert parameters == model.model_copy(update=radii)
        assert variant.inputs["the map"] == rooms[room]


@pytest.mark.parametrize(
    ("name", "people", "departures"),
    [
        (
            "desired speed",
            800,
            {"desired_speed": 2.22, "panic_level": 0, "excitement": 0.0001, "congestion_weight": 0},
        ),
        (
            "desired speed with 600 people",
            600,
            {"desired_speed": 2.22, "panic_level": 0, "excitement": 0.0001, "congestion_weight": 0},
        ),
        ("desired speed as printed", 600, {"desired_speed": 2.22, "congestion_weight": 0.6}),
        ("panic level", 600, {"desired_speed": 3, "panic_level": 0.9, "congestion_weight": 0.6}),
        ("panic room as printed", 600, {"panic_level": 0.4, "congestion_weight": 0.6}),
        ("excitement", 800, {"excitement": 0.8}),
    ],
)
def test_lefkopouloss_rooms_leave_table_1_only_where_they_say(name, people, departures):
    scenario = experiments("lefkopoulos2017")[name].variants[-1].scenario
    assert scenario.parameters == MODELS["lefkopoulos2017"].model_copy(update=departures)
    assert sum(crowd.count for crowd in scenario.level.crowds) == people
