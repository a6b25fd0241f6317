"""The rooms of the bundled studies, as levels."""

import json

import pytest

from game.live.launch import Choices
from game.support.bundled import bundled_levels, bundled_rooms, playable


def test_they_are_listed_as_levels_but_are_not_in_the_menu(wayout):
    listed = json.loads(wayout("list", "--json").out)
    assert {"name": "lefkopoulos2017-panic", "kind": "level"} in listed
    assert len({item["name"] for item in listed}) == len(listed)
    assert playable().keys() == {item["name"] for item in listed if item["kind"] != "study"}
    assert not bundled_rooms().keys() & bundled_levels().keys()


@pytest.mark.parametrize("name", bundled_rooms())
def test_each_is_played_under_its_model_and_people_have_cause_to_leave(name):
    scenario = Choices().launch(name.upper()).load()
    assert (scenario.name, scenario.model) == (name, name.partition("-")[0])
    assert scenario.start == "evacuate" or "alarm" in [event.command.do for event in scenario.events]
