import functools
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.commands.alarms import Announce, SoundAlarm
from game.commands.doors import Close, Open
from game.commands.hazards import StartFire
from game.commands.parsing import parse_command
from game.commands.table import COMMANDS
from game.level import load_level
from game.models import MODELS, Parameters
from game.scenario.loading import load_scenario
from game.scenario.model import Event
from game.support import bundled
from game.support.errors import InputError

SAMPLES = Path(__file__).parent / "samples"
ROOM = SAMPLES / "room.tmx"
SAMPLE = SAMPLES / "format1.toml"
PYDANTIC_WORDS = re.compile(r"Input should|Field required|Extra inputs|Value error|pydantic|validation error")


@pytest.fixture
def write(tmp_path):
    shutil.copy(ROOM, tmp_path)

    def write(text, encoding="utf-8"):
        (tmp_path / "drill.toml").write_bytes(text.encode(encoding))
        return tmp_path / "drill.toml"

    return write


def problems_of(level, **options):
    with pytest.raises(InputError) as caught:
        load_scenario(level, **options)
    assert not PYDANTIC_WORDS.search(str(caught.value))
    return caught.value.problems


def meaning(scenario):
    return scenario.model, scenario.start, scenario.until, scenario.parameters, scenario.events


def test_the_format_1_sample_reads_as_written():
    scenario = load_scenario(SAMPLE)
    assert (scenario.name, scenario.model, scenario.start, scenario.until) == (
        "format1.toml",
        "station",
        "normal",
        12.5,
    )
    assert scenario.parameters == MODELS["station"].model_copy(update={"familiar": 0.25, "falls": False})
    assert [way.name for way in scenario.level.exits] == ["East"]
    assert scenario.events == (
        Event(1, StartFire(x=1.5, y=7.5, growth="medium")),
        Event(2, SoundAlarm()),
        Event(3, Announce()),
        Event(4, Close(target="Café door")),
        Event(6.5, Open(target="Café door")),
    )


def test_a_bare_map_is_a_drill_unless_told_otherwise():
    assert load_scenario(ROOM).start == "evacuate"
    assert load_scenario(ROOM, start="normal").start == "normal"


def test_arguments_override_the_file_key_by_key():
    scenario = load_scenario(SAMPLE, start="evacuate", until=0, parameters={"familiar": "0.9"})
    assert (scenario.start, scenario.until) == ("evacuate", 0)
    assert (scenario.parameters.familiar, scenario.parameters.falls) == (0.9, False)


def test_parameters_lie_over_the_chosen_model(monkeypatch):
    monkeypatch.setitem(MODELS, "other", Parameters(contagion=False, familiar=1))
    values = load_scenario(SAMPLE, model="other").parameters
    assert (values.contagion, values.familiar) == (False, 0.25)


def test_events_are_sorted_by_time_and_ties_keep_their_order(write):
    path = write("""map = "room.tmx"
        event = [{at = 9, do = "alarm"}, {at = 2, do = "announce"}, {at = 2, do = "alarm"}]""")
    events = [(event.at, event.command.do) for event in load_scenario(path).events]
    assert events == [(2, "announce"), (2, "alarm"), (9, "alarm")]


def test_bundled_names(tmp_path, monkeypatch, write):
    maps = tmp_path / "maps"
    (maps / "templates").mkdir(parents=True)
    for name in "hall.tmx", "yard.tmx", "templates/blank.tmx":
        shutil.copy(ROOM, maps / name)
    (maps / "hall.toml").write_text('map = "hall"\nuntil = 7')
    (maps / "rush.toml").write_text('map = "yard.tmx"\nuntil = 8')
    (maps / "types.json").write_text("[]")
    monkeypatch.setattr(bundled, "MAPS", maps)

    assert list(bundled.bundled_levels()) == ["hall", "rush", "yard"]
    assert load_scenario("Hall").until == 7
    assert load_scenario(write('map = "rush"')).level.path.name == "yard.tmx"
    assert 'Did you mean "yard"?' in problems_of("yardd")[0]


def test_every_problem_is_reported_at_once(write):
    path = write("""
        map = "rom.tmx"
        modle = "station"
        model = "staton"
        start = "evacuation"
        [parameters]
        familiar = 1.5
        contagoin = true
        [[event]]
        at = -1
        do = "fyre"
        [[event]]
        at = 5
        do = "fire"
        x = true
        growth = "quick"
    """)
    expected = [
        ('"map"', 'Did you mean "room.tmx"?'),
        ('unknown key "modle"', 'Did you mean "model"?'),
        ('"model" cannot be "staton"', 'Did you mean "station"?'),
        ('"start"', 'Did you mean "evacuate"?'),
        ('[parameters]: "familiar" cannot be 1.5', "at least 0 and at most 1"),
        ('[parameters]: unknown key "contagoin"', 'Did you mean "contagion"?'),
        ('event 1: "at" cannot be -1', "at least 0"),
        ('event 1: "do"', 'Did you mean "fire"?'),
        ('event 2 (fire): "x" cannot be true', "a number"),
        ('event 2 (fire): "y" is missing', "a number"),
        ('event 2 (fire): "growth"', "fast, medium, slow, ultrafast"),
    ]
    problems = problems_of(path)
    assert len(problems) == len(expected)
    assert all(problem.startswith(str(path)) for problem in problems)
    for fault, mend in expected:
        assert any(fault in problem and mend in problem for problem in problems), fault


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2\nweather = 1", "Upgrade Wayout"),
        ("format = true", '"format" cannot be true'),
        ("until = nan", '"until" cannot be nan'),
        ('until = "1,500"', "could mean 1500 or 1.500"),
        ("until = 12,5", "decimal point"),
        ("until = 60 s", "no unit"),
        ("start = normal", "Put text in quotes"),
        ("start = \u201cnormal\u201d", "straight quotes"),
        ("until = 00:10:00", '"until" cannot be 00:10:00. It must be a number'),
        ("until = 1\nUntil = 2", "given twice"),
        ("parameters = 3", "under the line [parameters]"),
        ("[parameters]\nfalls = False", "line 3 is not valid TOML"),
        ("[parameters]\nfalls = 0", "must be true or false"),
        ("[parameters]\nfamiliar = true", "must be a number"),
        ("[parameters]\nuntil = 5", "above the first [table]"),
        ('[event]\nat = 1\ndo = "alarm"', "[[event]]"),
        ("event = [1]", "event 1 cannot be 1"),
        ("[[event]]\nat = 1", '"do" is missing'),
        ('[[event]]\ndo = "alarm"', '"at" is missing'),
        ('[[event]]\nat = 1\ndo = "open"\ntarget = 3', "text in quotes"),
        ('[[event]]\nat = 1\ndo = "open"\ntraget = "East"', 'Did you mean "target"?'),
        pytest.param("x = " + "[" * 5000, "too deeply nested", id="nesting"),
    ],
)
def test_one_mistake_gives_one_message(write, text, message):
    (problem,) = problems_of(write(f'map = "room.tmx"\n{text}'))
    assert "drill.toml" in problem
    assert message in problem


@pytest.mark.parametrize(
    ("text", "message"),
    [("", '"map" is missing'), ('map = "drill.toml"', "not a bundled level or a Tiled map")],
)
def test_a_scenario_needs_a_map(write, text, message):
    (problem,) = problems_of(write(text))
    assert message in problem


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scenario_as_people_type_and_save_it_means_the_same(write, encoding):
    text = SAMPLE.read_text("utf-8")
    for neat, typed in {
        "\n": "\r\n",
        '"room.tmx"': r"'.\room.tmx'",
        "until = 12.5": 'Until = "12,5"',
        '"fire"': '" Fire"',
        '"station"': '"STATION"',
        "false": '"No"',
        "[[event]]": "[[Event]]",
    }.items():
        text = text.replace(neat, typed)
    assert meaning(load_scenario(write(text, encoding))) == meaning(load_scenario(SAMPLE))


_read_once = functools.cache(load_level)


@pytest.mark.parametrize("key", Parameters.model_fields)
def test_every_parameter_can_be_typed_and_is_not_confused_with_a_switch(key, monkeypatch):
    monkeypatch.setattr("game.scenario.loading.load_level", _read_once)
    default = getattr(Parameters(), key)
    assert load_scenario(ROOM, parameters={key: str(default)}).parameters == Parameters()
    (problem,) = problems_of(ROOM, parameters={key: 1 if isinstance(default, bool) else True})
    assert f'"{key}" cannot be' in problem


def test_commands_take_numpy_numbers():
    assert parse_command({"do": "fire", "x": np.float32(1.5), "y": np.int64(2)}) == StartFire(x=1.5, y=2)


KINDS = tuple(COMMANDS.values())
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | st.dates(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner, max_size=2),
    max_leaves=3,
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.sampled_from(KINDS), st.data())
def test_any_fields_give_a_command_or_plain_words(kind, data):
    fields = data.draw(st.dictionaries(st.sampled_from([*kind.model_fields, "other"]), VALUES))
    try:
        command = parse_command(fields | {"do": kind.model_fields["do"].default})
    except InputError as error:
        assert not PYDANTIC_WORDS.search(str(error))
    else:
        assert parse_command(command.model_dump()) == command


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a" + ".a" * 100_000 + " = 1", "too deeply nested"),
        ('until = "' + "1" * 100_000 + 'x"', '"until" is over the limit of 20,000 letters'),
        (
            '[exercise]\ntitle = "a"\n' + '[[inject]]\nsay = "a"\n' * 2001,
            '"inject" is over the limit of 2,000',
        ),
        ("[[event]]\n" * 3000, "there are more. Mend these first"),
        ('[exercise]\ntitle = ""', "not empty and at most 80 letters long"),
    ],
    ids=["key", "text", "list", "problems", "title"],
)
def test_what_is_out_of_all_proportion_is_refused_in_few_words(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(f'map = "concourse"\n{text}', "utf-8")
    with pytest.raises(InputError, match=message) as caught:
        load_scenario(tmp_path / "a.toml")
    assert len(caught.value.problems) <= 201
