import re
from dataclasses import replace

import pytest

from game.level.sketch import Sketch
from game.studies.validation import suite
from game.studies.validation.runner import run_case
from game.studies.validation.trial import Trial
from game.support.errors import InputError


def names(cases):
    return [case.name for case in cases]


def test_names_are_unique_and_fit_for_folders():
    assert len(set(names(suite.CASES))) == len(suite.CASES)
    assert all(re.fullmatch("[a-z0-9-]+", case.name) for case in suite.CASES)


def test_selecting():
    quick = names(suite.select(quick=True))
    assert "doors" in quick and "rimea-9" not in quick
    assert suite.select() == list(suite.CASES)
    assert names(suite.select([" RiMEA-1", "doors", "doors"])) == ["doors", "rimea-1"]
    assert set(names(suite.select(["rimea-9"], quick=True))) == {*quick, "rimea-9"}
    with pytest.raises(InputError, match=r'(?s)Did you mean "doors".*Did you mean "rimea-15"'):
        suite.select(["dors", "rimea15"])


def test_long_and_new_cases_start_first():
    short, long = suite.select(["rimea-1", "rimea-9"])
    ordered = suite.longest_first([short, long, replace(short, name="new")])
    assert names(ordered) == ["new", "rimea-9", "rimea-1"]


@pytest.mark.parametrize(
    ("name", "ignored"),
    [("rimea-1", "speed"), ("rimea-5", "delay"), ("rimea-10", "exit"), ("imo-door", "max_flow")],
)
def test_a_case_fails_if_the_property_it_tests_has_no_effect(name, ignored, tmp_path, monkeypatch):
    add = Sketch.add

    def add_without(self, *arguments, **properties):
        if properties.pop(ignored, None) and ignored == "speed":
            properties["speed"] = 1.0  # their own could be near the set one
        return add(self, *arguments, **properties)

    monkeypatch.setattr(Sketch, "add", add_without)
    outcome = run_case(*suite.select([name]), Trial(tmp_path, effort=0))
    assert outcome.error is None
    assert not outcome.finding.passed
