import pytest
from exercises import BARE, SAMPLE, objective, said, station

from game.cli.describe import describe_summary
from game.commands.parsing import parse_command
from game.commands.table import COMMANDS
from game.components.records import Journal, Survey
from game.components.station import Casualty, Exit, Tally
from game.engine.world import each, single
from game.support.errors import InputError
from game.training.points import unit_after


def test_with_no_orders_the_reminder_comes_and_the_objective_is_missed(exercise):
    simulation = exercise()
    summary, messages = simulation.run(35), said(simulation)
    assert (messages["The match is out."], messages["Are you going to do anything?"]) == (10, 30)
    assert 10 < messages["The hall is filling."] < 30 and "On my way." not in messages
    assert [(mark["points"], mark["rating"]) for mark in summary["objectives"]] == [
        (50, "met"),
        (0, "missed"),
        (25, "met"),
    ]
    assert summary["score"] == 75


def test_the_reference_plan_acts_through_the_control_room(exercise):
    simulation = exercise(plan="reference")
    assert simulation.run(34.9)["entrances"]["Street"]["longest_queue"] < 3  # the order takes 15 s
    summary = simulation.run(36)
    assert "Are you going to do anything?" not in said(simulation) and said(simulation)[
        "On my way."
    ] == pytest.approx(22, abs=0.6)
    assert (summary["objectives"][1]["value"], summary["objectives"][1]["points"]) == (10, 25 * 15 / 20)


def test_a_trainees_order_takes_time_and_an_instructors_does_not(exercise):
    simulation, order = exercise(), parse_command({"do": "train", "order": "run_through"})
    assert [simulation.apply(order, source).effective_s for source in ("trainee", "instructor")] == [45, 0]


def test_an_instructors_order_earns_the_trainee_nothing(exercise):
    simulation = exercise()
    simulation.apply(parse_command({"do": "gates", "mode": "hold"}), "instructor")
    assert simulation.run(12)["objectives"][1]["value"] is None


def test_disruption_counts_the_queue_outside_but_not_once_a_fire_burns(exercise):
    simulation = exercise(BARE + objective("disruption", 100), sketch=station(240))
    simulation.send("entrance", mode="closed")
    summary = simulation.run(20)
    minutes = summary["objectives"][0]["value"]
    assert minutes == pytest.approx(summary["entrances"]["Street"]["waited_s"] / 60, rel=0.1)
    simulation.send("fire", x=15, y=7)
    assert simulation.run(30)["objectives"][0]["value"] == minutes > 8


def test_crowding_is_the_time_spent_in_a_dangerous_density(exercise):
    def minutes(density):
        sketch = station(0).box("crowd", 3, 3, 10, 11, density=density, speed=0, travels=False)
        return exercise(BARE + objective("crowding", 100, 'zone = "hall"'), sketch=sketch).run(6)[
            "objectives"
        ][0]["value"]

    assert minutes(1.5) == 0
    assert 0.4 * 280 * 0.1 < minutes(5) <= 280 * 0.1  # not those at the rim


def test_a_death_caps_the_score(exercise):
    simulation = exercise(BARE + objective("harm", 1000))
    with simulation.world:
        single(Tally).casualties = {
            k: Casualty(k, severity, "crush", 0, 0, 0, "", None)
            for k, severity in enumerate(["injured", "collapsed", "dead"])
        }
    assert (simulation.summary()["objectives"][0]["value"], simulation.summary()["score"]) == (14, 40)


def test_platforms_are_clear_before_the_station_is(exercise):
    text = (
        BARE.replace("60", "400") + objective("platform_clearance", 240) + objective("evacuation_time", 400)
    )
    simulation = exercise(
        text + "[parameters]\nmilling = 2\n", "evacuate", station(0).box("crowd", 21, 3, 30, 6, count=10)
    )
    summary = simulation.run()
    platforms, everybody = (mark["value"] for mark in summary["objectives"])
    assert (
        everybody == pytest.approx(summary["evacuation_time_s"], abs=0.1) and 10 < everybody - platforms < 35
    )


def test_the_survey_agrees_with_the_summary(exercise):
    simulation = exercise(BARE, sketch=station(120))
    simulation.run(20), simulation.step()
    people = simulation.people()
    with simulation.world:
        survey = single(Survey)
        assert survey.series("time").tolist() == list(range(21))
        assert (survey.latest("inside"), survey.latest("zone 0")) == (
            len(people),
            ((people.x > 2) & (people.x < 11)).sum(),
        )


@pytest.mark.parametrize(("x", "reported"), [(6, True), (30, False)])
def test_a_fire_is_reported_only_if_a_camera_or_staff_see_it(exercise, x, reported):
    simulation = exercise(BARE, sketch=station().spot("camera", 4, 4, "Camera 1", range=10))
    simulation.send("fire", x=x, y=8)
    simulation.run(5)
    assert list(said(simulation)) == ["Fire: Hall."] * reported


def test_a_false_alarm_sounds_with_no_fire(exercise):
    simulation = exercise(BARE, sketch=station().spot("detector", 4, 4, "D1", zone="Hall"))
    simulation.send("detector", target="d1")
    assert simulation.run(3)["log"] == [{"time_s": 0, "what": "detector", "name": "D1"}]
    with simulation.world:
        assert (single(Journal).cue_at, single(Journal).fire_at) == (0, None)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('title = "A sample"', "", '"title" is missing'),
        ("[exercise]", "[exercis]", "exercis"),
        ('measure = "harm"', 'measure = "harms"', 'Did you mean "harm"'),
        ("limit = 25", "limit = 5", 'more than "target"'),
        (
            'target = "Street", mode',
            'target = "Stret", mode',
            'objective 2: "expects": No entrance is named "Stret"',
        ),
        ('{ do = "gates", mode = "hold" }]', '{ do = "gates", mod = "hold" }]', 'unknown key "mod"'),
        ('zone = "Hall", above', 'zone = "Hal", above', 'inject 3: "when": No zone is named "Hal"'),
        (", above = 10", "", '"above" or "below"'),
        ('after = "surge"\nwait = 20', 'after = "serge"\nwait = 20', "no earlier inject has that name"),
        ('say = "On my way."', 'sey = "On my way."', 'Did you mean "say"'),
        ('say = "On my way."', "", "it does nothing"),
        ("people = 60", "peeple = 60", 'unknown key "peeple"'),
        (
            'do = "entrance"\nmode = "meter"\nrate = 30',
            'do = "train"\norder = "extra"',
            "only orders that a trainee can give",
        ),
        ('unless = "entrance"', "unless = 3", '"unless" cannot be 3'),
    ],
)
def test_a_slip_in_an_exercise_is_named(exercise, old, new, words):
    assert old in SAMPLE
    with pytest.raises(InputError, match=words):
        exercise(SAMPLE.replace(old, new))


def test_a_plan_needs_an_exercise_that_has_one(exercise):
    for text, words in (('map = "halt.tmx"', "this is none"), (BARE, "no reference plan")):
        with pytest.raises(InputError, match=words):
            exercise(text, "reference")


@pytest.mark.parametrize("verb", COMMANDS)
def test_every_command_has_words_that_name_its_target(verb):
    values = {
        "x": 1,
        "y": 2,
        "to_x": 3,
        "to_y": 4,
        "target": "<T>",
        "who": "W",
        "task": "calm",
        "run": "stop",
        "mode": "open",
        "order": "stop",
        "people": 5,
        "to": "U",
        "what": "power",
        "reply": "no",
        "service": "police",
        "radius": 5,
    }
    fields = {key: value for key, value in values.items() if key in COMMANDS[verb].model_fields}
    words = parse_command({"do": verb, **fields}).in_words()
    assert not words[0].islower() and ("<T>" in words) == ("target" in fields)


def test_an_inject_is_dropped_by_one_that_comes_before_it(exercise):
    injects = [('name = "a"', 2), ('before = "a"', 1), ('before = "a"', 3)]
    simulation = exercise(
        BARE + "".join(f'[[inject]]\n{key}\nat = {at}\nsay = "{at}"\n' for key, at in injects)
    )
    simulation.run(5)
    assert list(said(simulation)) == ["1", "2"]


def test_a_trainee_cannot_open_an_exit_that_an_incident_has_shut(exercise):
    simulation = exercise(BARE)
    shut, reopen = (parse_command({"do": verb, "target": "street"}) for verb in ("close", "open"))
    (
        simulation.apply(shut, "trainee"),
        simulation.apply(reopen, "trainee"),
        simulation.apply(shut, "instructor"),
    )
    with pytest.raises(InputError, match="blocked"):
        simulation.apply(reopen, "trainee")


@pytest.mark.parametrize("mode", ["open", "exit_only"])
def test_nor_by_an_order_for_the_entrance_that_was_given_before_or_after(exercise, mode):
    simulation = exercise(BARE)
    order = parse_command({"do": "entrance", "target": "street", "mode": mode})
    simulation.apply(order, "trainee")
    simulation.apply(parse_command({"do": "close", "target": "street"}), "instructor")
    with pytest.raises(InputError, match="blocked"):
        simulation.apply(order, "trainee")
    simulation.step(20 * 20)
    with simulation.world:
        assert not each(Exit)[0].open
    simulation.apply(order, "instructor")
    simulation.apply(order, "trainee")
    with simulation.world:
        assert each(Exit)[0].open


def test_staff_who_leave_last_do_not_count_in_the_time_to_evacuate(exercise):
    sketch = station(0).box("crowd", 3, 3, 6, 6, count=3).spot("staff", 30, 8, "Host")
    text = BARE.replace("60", "200") + objective("evacuation_time", 400) + "[parameters]\nmilling = 2\n"
    summary = exercise(text, "evacuate", sketch).run()
    assert summary["objectives"][0]["value"] < summary["evacuation_time_s"] - 15


def test_the_printed_summary_has_the_score_and_the_queue(exercise):
    simulation = exercise()
    simulation.send("entrance", mode="closed")
    early = describe_summary(simulation.scenario, simulation.run(15) | {"ended": "interrupted"})
    assert "incomplete" in early and "of 100" not in early
    printed = describe_summary(simulation.scenario, summary := simulation.run())
    assert f"{summary['score']:g} of 100" in printed and "nobody hurt" in printed
    assert f"0 in; {summary['entrances']['Street']['queue']} outside" in printed


def test_one_of_anything_is_in_the_singular(exercise, monkeypatch):
    text = BARE + objective("crowding", 9) + objective("smoke", 9) + objective("disruption", 99)
    simulation = exercise(text)
    simulation.run(2)
    series, ones = Survey.series, ("in danger", "in smoke", "evacuees")
    monkeypatch.setattr(Survey, "series", lambda survey, column: series(survey, column) + (column in ones))
    crowding, smoke, disruption = (mark["working"] for mark in simulation.summary()["objectives"])
    assert crowding.endswith("; 1 person at the worst") and smoke.endswith("; 1 person at the worst")
    assert disruption == "1 evacuee x 15 min"
    assert [unit_after(figure, "points of harm") for figure in ("1", "1.5")] == [
        "point of harm",
        "points of harm",
    ]


def test_a_time_with_no_start_does_not_blame_people_who_are_not_there(exercise):
    text = BARE + objective("platform_clearance", 240) + objective("evacuation_time", 400)
    for mark in exercise(text, sketch=station(0)).run(1)["objectives"]:
        assert mark["value"] is None and mark["working"].startswith("there was no ")


def test_evacuating_at_once_waits_for_a_cue_that_follows_another_inject(exercise):
    text = BARE + '[[inject]]\nname = "Smell"\nat = 2\nwait = 1\nsay = "A"\n'
    text += '[[inject]]\nafter = "smell"\nwait = 2\nsay = "B"\ncue = true\n'
    simulation = exercise(text, "evacuate")
    simulation.run(6)
    with simulation.world:
        journal = single(Journal)
    assert [order.time_s for order in journal.orders] == [journal.cue_at] * 2 == [5, 5]


SHUTTINGS = {"do": "close", "target": "street"}, {"do": "entrance", "mode": "closed"}


@pytest.mark.parametrize("shutting", SHUTTINGS)
@pytest.mark.parametrize("source", ["instructor", "inject", "scenario"])
def test_an_exit_is_blocked_whichever_command_an_incident_shuts_it_by(exercise, shutting, source):
    by_incident, by_trainee = exercise(BARE), exercise(BARE)
    by_incident.apply(parse_command(shutting), source)
    by_trainee.apply(parse_command(shutting), "program")
    assert by_incident.summary()["state_hash"] != by_trainee.summary()["state_hash"]
    for reopening in ({"do": "open", "target": "street"}, {"do": "entrance", "mode": "open"}):
        with pytest.raises(InputError, match="blocked"):
            by_incident.apply(parse_command(reopening), "trainee")
        by_trainee.apply(parse_command(reopening), "trainee")


@pytest.mark.parametrize("source", ["instructor", "trainee", "program"])
@pytest.mark.parametrize("fields", [{"mode": "meter"}, {"mode": "open", "rate": 5}])
def test_a_refused_command_changes_nothing(exercise, source, fields):
    simulation = exercise(BARE)
    simulation.apply(parse_command({"do": "close", "target": "street"}), "instructor")
    before = simulation.summary()
    with pytest.raises(InputError):
        simulation.apply(parse_command({"do": "entrance", "target": "street", **fields}), source)
    assert simulation.summary() == before
