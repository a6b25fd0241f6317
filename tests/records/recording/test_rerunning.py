import pytest
from recordings import exercise, play, put_together, record, take_apart

from game.records.recording.reading import open_recording
from game.records.recording.rerunning import NotReproducedError, take_over
from game.simulation.simulation import Simulation
from game.training.plans import with_plan

FIRE = 24, "instructor", {"do": "fire", "x": 30, "y": 9}
EARLY = [
    (0, "program", {"do": "barrier", "x": 6.123456789, "y": 3, "to_x": 6, "to_y": 6}),
    (3.05, "trainee", {"do": "gates", "mode": "hold"}),
    (8, "trainee", {"do": "staff", "who": "Guard", "task": "calm", "target": "Hall"}),
]
ALARM = 14, "trainee", {"do": "alarm"}


@pytest.fixture(scope="module")
def game(tmp_path_factory):
    folder = tmp_path_factory.mktemp("game")
    scenario = with_plan(exercise(folder), "reference")
    summary = record(scenario, folder / "a.wayout", 28, [*EARLY, ALARM, FIRE], seed=5)
    return scenario, open_recording(folder / "a.wayout"), summary


def test_taking_over_at_the_end_gives_the_very_run(game):
    _, recording, summary = game
    shares = []
    with take_over(recording, 1e9, shares.append, threads=1) as simulation:
        assert simulation.summary() == summary
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)


def test_another_decision_meets_the_same_incidents_and_is_recorded_from_the_start(game, tmp_path):
    scenario, recording, summary = game
    other = 16, "trainee", {"do": "gates", "mode": "open"}
    with take_over(recording, ALARM[0], record_to=tmp_path / "b.wayout", threads=1) as simulation:
        play(simulation, 28, [other], [simulation.recorder.sample])
        simulation.recorder.close()
    with Simulation(scenario, 5, 1) as direct:
        play(direct, 28, [*EARLY, other, FIRE])
        assert direct.summary() != summary
        second = open_recording(tmp_path / "b.wayout")
        assert second.summary == direct.summary() and second.blocks[0][1][0] == 0
        with take_over(second, 28, threads=1) as again:
            assert again.summary() == direct.summary()


def test_it_says_so_when_the_run_comes_out_otherwise(game, tmp_path):
    parts = take_apart(game[1].path)
    parts[0][1]["engine"] = "another"
    parts[0][1]["scenario"]["parameters"]["relaxation_time"] = 0.31
    recording = open_recording(put_together(parts, tmp_path / "a.wayout"))
    with pytest.raises(NotReproducedError, match=r"differs from the recording by 00:0.*another version"):
        take_over(recording, 20, record_to=tmp_path / "b.wayout", threads=1)
    assert not (tmp_path / "b.wayout").exists()


def test_cancelling_leaves_nothing_and_no_file_is_replaced(game, tmp_path):
    def cancel(share):
        if share > 0.1:
            raise KeyboardInterrupt

    for path in tmp_path / "b.wayout", game[1].path:
        with pytest.raises(KeyboardInterrupt):
            take_over(game[1], 20, cancel, record_to=path, threads=1)
    assert not list(tmp_path.iterdir()) and open_recording(game[1].path).duration == 28
