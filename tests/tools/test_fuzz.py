"""A small dose of tools/fuzz.py."""

from dataclasses import replace

import pytest

from game.support.errors import InputError
from tools.fuzzing.targets import TARGETS
from tools.fuzzing.trial import FAULT, REFUSED, try_one

DOSES = {"parameters": 1, "station": 4, "exercise": 4, "recording": 4, "study": 4, "wkt": 30, "sqlite": 30}
DOSES |= dict.fromkeys(("stairways", "street", "draws", "plan", "forms", "recording-parts"), 2)
DOSES |= dict.fromkeys(("editor-tmx", "editor-tmj", "unsaved", "class-records"), 4)
DOSES["messages"] = 1  # each starts a class, and sends it a hundred


@pytest.mark.parametrize("name", TARGETS)
def test_only_results_and_clear_errors_come_out(name, tmp_path):
    for seed in range(DOSES.get(name, 8)):
        outcome = try_one(name, seed, tmp_path / str(seed))
        assert outcome.verdict != FAULT, f"seed {seed}: {outcome.kind}\n{outcome.detail}"


@pytest.mark.parametrize(
    ("error", "verdict"),
    [(KeyError("x"), FAULT), (InputError("It is wrong."), FAULT), (InputError("plan.wkt: no."), REFUSED)],
)
def test_a_fault_is_told_from_a_refusal(error, verdict, tmp_path, monkeypatch):
    def use(*_):
        raise error

    monkeypatch.setitem(TARGETS, "wkt", replace(TARGETS["wkt"], use=use))
    assert try_one("wkt", 0, tmp_path / "case").verdict == verdict
