"""A command is defined once, and everything else learns of it from the table."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import ClassVar, Literal, get_args, get_origin

import pytest
from recordings import record
from stations import halt

from game.commands.doors import Open
from game.commands.parsing import parse_command
from game.commands.table import COMMANDS, gather
from game.components.command import Command, TargetKind
from game.components.records import FIGURES, Journal, Message
from game.components.station import Clock
from game.engine.world import single
from game.level.classes import CLASSES
from game.level.model import Level
from game.records.recording.reading import open_recording
from game.scenario.loading import load_scenario
from game.support.errors import InputError
from game.training.debrief.timeline import TITLES

MANUAL = Path(__file__).parents[2] / "docs" / "scenarios.md"
EXERCISE = """
map = "halt.tmx"
start = "normal"
[exercise]
title = "Sweeping"
[[objective]]
title = "Have it swept"
measure = "time_to_act"
target = 5
limit = 10
expects = { do = "sweep", target = "%s" }
[[inject]]
say = "Litter everywhere"
cue = true
[[plan]]
do = "sweep"
brooms = 3
"""


class Sweep(Command):
    do: Literal["sweep"] = "sweep"
    target: str | None = None
    brooms: int = 1

    names: ClassVar = {"target": TargetKind("platform", ("platforms",), all_if_unnamed=True)}
    delay = 2.0

    def prepare(self, level):
        swept = ", ".join(level.platforms[index].name for index in self.one_or_all("target", level))
        return lambda: single(Journal).messages.append(Message(single(Clock).time, "Cleaner", swept))

    def in_words(self, level=None):
        return f"{self.target or 'All platforms'}: swept with {self.brooms}"


@pytest.fixture
def load(monkeypatch, tmp_path):
    """Loads an exercise that expects a platform to be swept, with this module as one more family."""
    monkeypatch.setitem(COMMANDS, "sweep", gather(sys.modules[__name__])["sweep"])
    halt(demand=10).save(tmp_path / "halt.tmx")

    def load(platform="P1"):
        (tmp_path / "sweeping.toml").write_text(EXERCISE % platform, "utf-8")
        return load_scenario(tmp_path / "sweeping.toml")

    return load


def test_a_new_command_is_parsed_and_checked(load):
    assert parse_command({"Do": "SWEEP", "brooms": "2"}) == Sweep(brooms=2)
    with pytest.raises(InputError, match=r'unknown key "broom"\. Did you mean "brooms"'):
        parse_command({"do": "sweep", "broom": 2})
    with pytest.raises(InputError, match='"expects": No platform is named "P9"'):
        load("P9")
    assert load().exercise.plan[0].command == Sweep(brooms=3)


def test_a_new_command_is_given_scored_recorded_and_worded(load, tmp_path):
    summary = record(load(), tmp_path / "a.wayout", 4, [(1, "trainee", {"do": "sweep", "brooms": 2})])
    assert summary["score"] == 100  # an order to all platforms is one to P1
    recording = open_recording(tmp_path / "a.wayout")
    journal = recording.history.journal
    assert [(order.command, order.effective_s) for order in journal.orders] == [(Sweep(brooms=2), 3)]
    assert journal.messages[-1] == Message(3, "Cleaner", "P1")
    assert "All platforms: swept with 2" in [mark.text for mark in recording.bookmarks]
    assert recording.scenario.exercise == load().exercise


def test_two_commands_cannot_share_a_verb():
    class Unlock(Open):
        pass

    with pytest.raises(TypeError, match='Unlock and Open share "open"'):
        gather(SimpleNamespace(Open=Open, Unlock=Unlock))


@pytest.mark.parametrize("kind", COMMANDS.values())
def test_what_a_command_declares_exists(kind):
    assert set(kind.names) <= set(kind.model_fields)
    lists = {name for target in kind.names.values() for name in target.lists}
    assert lists <= {"floors", *(entry.listed_in for entry in CLASSES.values()), *dir(Level)}
    assert set(kind.watched) <= set(TITLES) <= set(FIGURES)


def test_the_manual_gives_every_command_with_its_keys_and_choices():
    events = MANUAL.read_text("utf-8").partition("\n## Events\n")[2].partition("\n## ")[0]
    rows = re.findall(r'^\| (`".*?) \| (.*?) \|', events, re.MULTILINE)
    listed = {verb: keys for verbs, keys in rows for verb in re.findall(r'"(\w+)"', verbs)}
    assert set(listed) == set(COMMANDS)
    for verb, kind in COMMANDS.items():
        assert {"do", *re.findall(r"`(\w+)`", listed[verb])} == set(kind.model_fields), verb
        for field in kind.model_fields.values():
            choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
            assert not [choice for choice in choices if f'`"{choice}"`' not in events], verb
