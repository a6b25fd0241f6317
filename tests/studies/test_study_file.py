import html
import re
import shutil
from pathlib import Path

import pytest
from studies.benches import WIDTHS, edit

from game.models import MODELS
from game.scenario.loading import load_scenario
from game.studies.design.fingerprints import fingerprint
from game.studies.design.rehearsal import rehearse
from game.studies.design.study import load_study
from game.support.bundled import bundled_studies
from game.support.errors import InputError


def essence(name):
    return [
        (each.name, each.first_round, each.columns, [(v.label, v.inputs) for v in each.variants])
        for each in load_study(name).experiments
    ]


def factor(vary, values, more=""):
    return f'[[factor]]\n{more}\nvary = "{vary}"\nvalues = {values}\n'


def test_the_sample_of_format_1(folder):
    door, opening, layout = load_study("format1.toml").experiments
    built = [variant.scenario.level for variant in door.variants]
    assert [(round(level.doors[0].area.area / 0.2, 3), level.crowds[0].count) for level in built] == [
        (0.8, 5), (0.8, 8), (1.5, 5), (1.5, 8)
    ]  # fmt: skip
    assert door.variants[1].label == "width = 0.8 m, Guests count = 8"
    assert (door.design.test, door.design.seed, door.first_round) == ("mann-whitney", 11, 3)
    assert [[event.at for event in v.scenario.events] for v in opening.variants] == [[0, 1], [0, 3.5], [0, 8]]
    assert [column.heading for column in opening.columns] == [
        "evacuation_time_s",
        "injured",
        "time_to_out_s:3",
    ]
    assert [each.variants[0].scenario.until for each in (door, opening)] == [60, 9.5]
    assert door.reference.tolist() == pytest.approx([3, 11 / 3, 13 / 3, 5, 6.5])
    assert layout.design.until_out == 4
    assert [layout.variants[1].scenario_for(seed).level.crowds[0].count for seed in (1, 2, 3)] == [5, 6, 5]
    plain, changed = (variant.scenario for variant in layout.variants)
    assert (plain.events, [event.command.do for event in changed.events]) == ((), ["alarm"])
    assert (changed.parameters.wheelchairs, changed.parameters.luggage, plain.parameters.luggage) == (
        0,
        0.25,
        0.1,
    )


def test_a_variant_that_changes_nothing_is_the_scenario_itself(write):
    (variant,) = load_study(write('scenario = "drill.toml"')).experiments[0].variants
    assert variant.inputs == fingerprint(load_scenario("drill.toml"))


def test_the_report_names_no_value_that_the_experiment_replaced(write, wayout):
    study = write(
        'scenario = "drill.toml"\nuntil = 1\nrepetitions = 2\nparameters = { luggage = 0.5, familiar = 1 }\n'
        "objects.Guests = { count = 3 }\n"
        '[[experiment]]\nname = "own"\nscenario = "room.tmx"\nparameters = { luggage = 0.25 }\n'
        "objects.Guests = { count = 4 }"
    )
    assert wayout("study", study, "--out", "out").status == 0
    page = html.unescape(Path("out/report.html").read_text("utf-8"))
    assert re.findall("starts from <code>(.*?)</code>", page) == [
        "familiar = 1",
        'scenario = "room.tmx"; luggage = 0.25; count of "guests" = 4',
    ]


def test_maps_and_models_as_factors_keep_the_scenarios_own_settings(write, monkeypatch):
    monkeypatch.setitem(MODELS, "hasty", MODELS["station"].model_copy(update={"urgency": 1, "familiar": 0}))
    Path("other").mkdir()
    for name in "room.tmx", "column.tx":
        shutil.copy(name, "other")
    edit("other/room.tmx", 'value="6"', 'value="9"')
    edit("drill.toml", "until = 60", "parameters = { familiar = 1 }")
    factors = factor("map", r"['room.tmx', 'other\room.tmx']") + factor("model", '["station", "Hasty"]')
    scenarios = [
        v.scenario for v in load_study(write(f'scenario = "drill.toml"\n{factors}')).experiments[0].variants
    ]
    assert [(s.level.crowds[0].count, s.parameters.urgency) for s in scenarios] == [
        (6, 0),
        (6, 1),
        (9, 0),
        (9, 1),
    ]
    assert {(len(s.events), s.parameters.familiar) for s in scenarios} == {(2, 1)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_as_people_save_and_type_it(folder, encoding):
    text = Path("format1.toml").read_text("utf-8")
    for old, new in {
        "[0.8, 1.5]": '["0,8", " 1.50"]',
        "repetitions = 3": 'Repetitions = "3"',
        '"Guests"': '" Guests "',
        'vary = "count"': 'VARY = "Count"',
        "present = false": 'Present = "no"',
        "objects.Column": "objects.COLUMN",
        "Café door": "CAFE\u0301  door",
        "min_Repetitions": "min_repetitions",
    }.items():
        text = text.replace(old, new)
    Path("typed.toml").write_text(text, encoding, newline="\r\n")
    assert essence("typed.toml") == essence("format1.toml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("repetition = 3", 'Did you mean "repetitions"'),
        ("repetitions = 3\nprecision = 5", "both"),
        ("precision = 0.05", "For 5 %, write 5"),
        ("max_repetitions = 50", 'goes with "precision"'),
        ("precision = 5\nmin_repetitions = 300", "is over"),
        ('scenario = "rom.tmx"', 'Did you mean "room.tmx"'),
        ('measures = ["evacuaton_time"]', 'Did you mean "evacuation_time"'),
        ('measures = ["time_to_out"]', 'needs "people"'),
        ('measures = [{ name = "flow", counter = "gapp" }]', 'Did you mean "gap"'),
        ('measures = [{ name = "falls", exit = "East" }]', 'takes no "exit"'),
        ('without = "alarm"', "no event fits"),
        ("objects.Column = 3", "Give it a table"),
        (factor("familar", "[0, 1]"), 'Did you mean "familiar"'),
        (factor("familiar", "[0, 2]"), 'with familiar = 2: parameter: "familiar" cannot be 2'),
        (factor("familiar", "[1]"), "one level"),
        (factor("familiar", '[1, "1.0"]'), "twice"),
        (factor("familiar", "[[0], 1]"), "holds a list"),
        (factor("model", '["station", "staton"]'), 'Did you mean "station"'),
        (factor("familiar", "[0, 1]") * 2, "both set familiar"),
        (factor("familiar", list(range(30))) + factor("push", list(range(30))), "900 variants"),
        (factor("width", "[1, 2]", 'object = "Cafe dor"'), 'Did you mean "Café door"'),
        (factor("max_flw", "[1, 2]", 'object = "Café door"'), 'Did you mean "max_flow"'),
        (factor("max_flow", "[1, -2]", 'object = "Café door"'), '"max_flow" is -2'),
        (factor("height", "[1, 2]", 'object = "Café door"'), 'give only "width"'),
        (factor("top", "[0.5, 1]", 'object = "Café door"'), "the very same scenario"),
        (factor("count", "[5, 500]", 'object = "Guests"'), "with Guests count = 500: room.tmx: crowd"),
        (factor("target", '["East", "West"]', 'event = "open"'), "no event fits"),
        (
            'scenario = "drill.toml"\n' + factor("at", "[1, 2]", 'event = { target = "café door" }'),
            "2 events fit",
        ),
        ('scenario = "drill.toml"\n' + factor("target", '["East", "West"]', 'event = "open"'), "West"),
        (f'[[experiment]]\nname = "a"\n{WIDTHS}', "[[experiment.factor]]"),
        ('[[experiment]]\nname = "a"\n[[experiment]]\nname = "A "', "no other experiment has"),
        ("[[factor]]\n[[factor.level]]\nlabel = 1", '"name" is missing'),
    ],
)
def test_a_mistake_is_named_with_its_mend(write, text, words):
    with pytest.raises(InputError) as caught:
        rehearse(load_study(write(text)))
    assert words in str(caught.value)
    assert all(problem.startswith("study.toml: ") for problem in caught.value.problems)


def test_all_mistakes_come_at_once_and_each_once(write):
    with pytest.raises(InputError) as caught:
        load_study(
            write('measures = "fals"\nparameters.fals = false\n' + factor("familiar", "[0, 2, 1]") + WIDTHS)
        )
    assert len(caught.value.problems) == 3


def test_a_newer_format_is_refused(folder):
    edit("format1.toml", "format = 1", "format = 2\nnovelty = 1")
    with pytest.raises(InputError, match="reads studies up to format 1"):
        load_study("format1.toml")


def test_a_doubtful_variant_is_warned_of(write):
    study = write('scenario = "drill.toml"\n' + factor("at", "[1, 90]", 'event = "open"'))
    (warning,) = rehearse(load_study(study))
    assert warning.startswith('study: with open at = 90: the "open" at 90 s never happens')


@pytest.mark.parametrize("name", bundled_studies())
def test_every_bundled_study_loads(name):
    assert all(experiment.variants for experiment in load_study(name).experiments)


def test_the_examples_in_the_manual_load(folder):
    manual = (Path(__file__).parents[2] / "docs/studies.md").read_text("utf-8")
    whole, *parts = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    edit("room.tmx", "Café door", "Door")
    edit("drill.toml", "Café door", "Door")
    shutil.copy("measured.csv", "drill-2024.csv")
    assert parts
    for text in whole, *(part if "format" in part else f'scenario = "drill.toml"\n{part}' for part in parts):
        Path("example.toml").write_text(text, "utf-8")
        assert rehearse(load_study("example.toml")) == []
