"""The fuzzer of the class server must keep up with what the server takes."""

import json
import re
import shutil
from pathlib import Path
from random import Random
from typing import get_args

import pytest

from game.host import authoring_routes, console, messages, records_routes, trainees
from game.support.errors import InputError
from game.team.actions import OF_THE_INSTRUCTOR, OF_THE_TEAM
from tools.fuzzing import class_messages

SAMPLES = Path(__file__).parents[1] / "host" / "samples"


def test_there_is_a_sample_of_every_message_action_and_request():
    samples = json.loads((SAMPLES / "messages.json").read_bytes())
    kinds = (*get_args(messages.FromTrainee), *get_args(messages.FromConsole))
    types = {word for kind in kinds for word in get_args(kind.model_fields["type"].annotation)}
    assert {one["type"] for one in samples["messages"]} | {"act"} == types | {"ping"}
    assert {one["act"] for one in samples["actions"]} == {*OF_THE_TEAM, *OF_THE_INSTRUCTOR}
    routes = {
        "": trainees.ROUTES,
        "/console/api": console.ROUTES + records_routes.ROUTES + authoring_routes.ROUTES,
    }
    served = {
        (method, prefix + re.sub(r":\w+", "", route.path))
        for prefix, own in routes.items()
        for route in own
        for method in getattr(route, "methods", set()) - {"HEAD"}
    }
    assert served <= {next(iter(one.items())) for one in samples["requests"]}


@pytest.mark.long
def test_it_gets_past_the_refusals(tmp_path):
    class_messages.tally.clear()
    class_messages.hear_messages(shutil.copytree(SAMPLES, tmp_path / "own") / "messages.json", Random(1))
    done = [kind for (_, kind, is_done) in class_messages.tally.elements() if is_done]
    assert class_messages.SENT / 5 < len(done) < class_messages.SENT * 4 / 5


@pytest.mark.long
def test_a_refusal_that_changes_something_is_a_fault(tmp_path, monkeypatch):
    def refuse(channel, *_):
        channel.classroom.speed += 1
        raise InputError("That was not done.")

    monkeypatch.setattr(trainees.TraineeChannel, "obey", refuse)
    with pytest.raises(AssertionError, match="refused, but changed something"):
        class_messages.hear_messages(shutil.copytree(SAMPLES, tmp_path / "own") / "messages.json", Random(1))
