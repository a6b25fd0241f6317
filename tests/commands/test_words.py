import pytest
from stations import halt

from game.commands.parsing import parse_command
from game.level import load_level


@pytest.mark.parametrize(
    ("vehicle", "fields", "words"),
    [
        ("train", {"order": "run_through"}, "All platforms: trains to run through"),
        ("aircraft", {"order": "run_through"}, "All boarding gates: flights suspended"),
        ("aircraft", {"order": "delay", "by": 90, "target": "P1"}, "P1: flight held 90 s"),
    ],
)
def test_an_order_names_the_platform_s_own_vehicle(tmp_path, vehicle, fields, words):
    level = load_level(halt(vehicle=vehicle).save(tmp_path / "a.tmx"))
    assert parse_command({"do": "train", **fields}).in_words(level) == words
