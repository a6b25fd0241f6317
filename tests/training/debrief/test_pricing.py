from dataclasses import replace

import pytest
from exercises import BARE, objective, station, tables
from recordings import record

from game.records.recording.reading import open_recording
from game.training.attempt import Attempt
from game.training.debrief import build_debrief, futures, pricing, with_prices, write_html
from game.training.debrief.coaching import result_of
from game.training.debrief.futures import Outcome

TEXT = (
    BARE.replace("60", "30")
    + 'allows = ["not_reopened"]\n'
    + tables("inject", 'name = "cue"; at = 1; say = "Trouble"; cue = true; lesson = "Hold <early>."')
    + objective("time_to_act", 40, 'expects = "gates"')
    + tables("plan", 'at = 21; do = "gates"; mode = "hold"', 'at = 28; do = "announce"; message = "calm"')
)


class InThisProcess:
    def __init__(self, work, _count):
        self.work, self.waiting = work, []
        self.submit, self.close = self.waiting.append, futures._kept.clear

    def collect(self):
        return [(task := self.waiting.pop(0), self.work(task))]


def debrief_of(exercise, path, seconds):
    record(exercise(TEXT, "reference", station(5)).scenario, path, seconds)
    recording = open_recording(path)
    return recording, build_debrief(recording, compare=False)


def test_a_decision_is_priced_without_it_and_sooner(exercise, tmp_path, monkeypatch):
    monkeypatch.setattr(pricing, "Processes", InThisProcess), monkeypatch.setattr(pricing, "FUTURES", 2)
    recording, debrief = debrief_of(exercise, tmp_path / "a.wayout", 30)
    assert (debrief.result.verdict, debrief.lesson) == ("Failed", "Hold <early>.")
    assert debrief.points[0].text == "It took 20 s. The aim is 0 s or less."
    *_, priced = with_prices(recording, debrief, lambda _: None)
    hold, calm = priced.prices
    assert hold.as_played == "Nobody hurt; scores 50; passes in 0 of 2."
    assert [(other.change, other.verdict, other.figures) for other in hold.alternatives] == [
        ("Without it", "It helped", "Nobody hurt; scores 0; passes in 0 of 2."),
        ("20 s sooner", "Sooner was better", "Nobody hurt; scores 100; passes in 2 of 2."),
    ]
    assert {other.verdict for other in calm.alternatives} == {"Too close to call"}
    named = result_of(priced.runs[0], recording.scenario.exercise, Attempt("<Ann>", paused=True))
    write_html(replace(priced, result=named), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert all(
        words in page for words in ("&lt;Ann&gt;", "was paused", "Sooner was better", "Hold &lt;early")
    )


def test_a_game_that_was_ended_early_has_no_score(exercise, tmp_path):
    _, debrief = debrief_of(exercise, tmp_path / "a.wayout", 3)
    assert (debrief.result.verdict, debrief.score) == ("Incomplete", None)


@pytest.mark.parametrize(
    ("other", "gain"), [((80, 90), 1), ((40, 55), -1), ((65, 99), 0), ((70.5, 71), 1), ((59, 59.5), -1)]
)
def test_a_difference_must_clear_the_spread_between_futures(other, gain):
    played, changed = ([Outcome(score, False, 0, 0) for score in scores] for scores in ((60, 70), other))
    assert pricing._gain(played, changed) == gain


@pytest.mark.parametrize(("task", "sooner"), [("check", "17 s sooner"), ("calm", "24 s sooner")])
def test_staff_are_not_sent_to_an_incident_before_it_began(exercise, tmp_path, task, sooner):
    text = BARE + tables("inject", 'at = 1; say = "Trouble"; cue = true', 'at = 8; do = "item"; x = 6; y = 6')
    text += tables("plan", f'at = 25; do = "staff"; who = "Host"; task = "{task}"')
    sketch = station(5).spot("staff", 4, 4, "Host")
    record(exercise(text, "reference", sketch).scenario, tmp_path / "a.wayout", 26)
    debrief = build_debrief(recording := open_recording(tmp_path / "a.wayout"), compare=False)
    assert list(pricing._ways(recording, debrief, debrief.prices[0]))[-1] == sooner


def test_a_high_score_that_fails_says_why():
    figures = pricing._figures([Outcome(97, False, 0, 0, erred=True), Outcome(99, True, 0, 0)])
    assert figures == "Nobody hurt; scores 97 to 99; passes in 1 of 2, with a critical error in 1."
