"""What holds under all six papers' models."""

import pytest
from models.rooms import start
from scenes import room_with_gap, watch

from game.engine import workers
from game.models.papers import PAPERS
from game.studies.design.rehearsal import rehearse
from game.studies.design.study import load_study
from game.support.errors import InputError


def room():
    return room_with_gap(1.4, 40, size=7, depth=0.05).box("wall", 4.6, 3.3, 5.2, 3.9)


@pytest.mark.parametrize("model", PAPERS)
def test_nobody_is_in_a_wall_and_threads_change_nothing(model, monkeypatch):
    monkeypatch.setattr(workers, "_SMALLEST_SHARE", 1)
    summaries = []
    for threads in 1, 2:
        with start(model, room(), threads=threads, until=5, desired_speed=8) as simulation:
            summaries.append(watch(simulation).summary)
    assert summaries[0]["state_hash"] == summaries[1]["state_hash"]
    assert summaries[0]["people"]["out"] > 0


@pytest.mark.parametrize("model", PAPERS)
def test_a_small_room_empties(model):
    with start(model, room_with_gap(1.6, 12, size=5), until=60) as simulation:
        assert watch(simulation).summary["ended"] == "empty"


@pytest.mark.parametrize(
    ("model", "parameters", "told"),
    [
        ("station", {"drive_noise": 1}, "drive_noise does nothing while keeps_gaps is on"),
        ("helbing2000", {"keeps_gaps": True}, "bodies_block does nothing"),
        ("helbing2000", {"lethal_load": 9000}, "two laws of harm"),
        ("helbing2000", {"largest_radius": 0.2}, "smallest_radius is more than largest_radius"),
        ("helbing2000", {"lightest": 5}, "lightest is under 28 kg"),
        ("helbing2000", {"desired_speed": 11}, "desired_speed"),
        ("speckens2013", {"substeps": 5}, "raise substeps to 14"),
        ("speckens2013", {"dead_size": 2}, "dead_size"),
        ("helbing", {}, "helbing2000"),
    ],
)
def test_a_bad_setting_is_refused_by_name(model, parameters, told):
    with pytest.raises(InputError, match=told):
        start(model, room(), **parameters)


@pytest.mark.parametrize("model", ["helbing2000", "schmidt2013", "shiwakoti2011", "speckens2013"])
def test_its_study_passes_the_check_runs_its_model_and_states_each_claim(model):
    study = load_study(model)
    experiments = study.experiments
    assert rehearse(study) == []
    assert all(experiment.design.claim for experiment in experiments)
    assert {variant.scenario.model for each in experiments for variant in each.variants} == {model}
