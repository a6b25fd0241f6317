import re
from pathlib import Path

import pytest

from game.scenario.loading import load_scenario
from game.support.bundled import bundled_exercises


@pytest.mark.parametrize("name", bundled_exercises())
def test_a_bundled_exercise_is_whole_and_its_plan_does_what_it_asks(name):
    exercise = load_scenario(name).exercise
    assert (
        exercise.heading.briefing and exercise.heading.lesson and any(i.timing.cue for i in exercise.injects)
    )
    assert {"harm", "crowding", "time_to_act", "disruption"} <= {o.aim.measure for o in exercise.objectives}
    for objective in (objective for objective in exercise.objectives if objective.expects):
        assert any(wanted.met_by(step.command) for wanted in objective.expects for step in exercise.plan)


def test_the_example_for_instructors_loads(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "instructors.md").read_text("utf-8")
    (tmp_path / "example.toml").write_text(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], "utf-8")
    assert len(load_scenario(tmp_path / "example.toml").exercise.injects) == 2
