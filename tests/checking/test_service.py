import pytest
from stations import halt, two_floors

from game.checking.inspection import inspect_level
from game.cli.describe import describe_scenario
from game.level.sketch import Sketch


@pytest.fixture
def inspect(tmp_path):
    def inspect(sketch):
        findings = inspect_level(str(sketch.save(tmp_path / "map.tmx")))
        assert not findings.errors
        return findings

    return inspect


def only(messages, *words):
    assert len(messages) == 1, messages
    assert all(word in messages[0] for word in words), messages


def test_a_sound_station_has_no_findings(inspect):
    sketch = halt(demand=40, gates={}, alighting=30).box("zone", 4, 3, 8, 6, "Shop", visitors=0.2)
    findings = inspect(sketch.box("zone", 14, 3, 18, 6, "Cafe", visitors=0.2, serves="arriving"))
    assert findings.warnings + findings.notes == []


@pytest.mark.parametrize(("gap", "warned"), [(0.3, False), (0.5, True), (3, True)])
def test_a_gateline_that_stops_short_of_the_wall(inspect, gap, warned):
    """Its fence reaches 0.3 m past the line."""
    sketch = halt().line("gateline", 12, 2, 12, 11.7 - gap, "Gates", inside="east")
    warnings = [warning for warning in inspect(sketch).warnings if "walked round" in warning]
    assert ['gateline "Gates"' in warning for warning in warnings] == [True] * warned


@pytest.mark.parametrize("is_open", [True, False])
def test_a_side_passage_bypasses_the_gates_unless_its_door_is_shut(inspect, is_open):
    sketch = halt(gates={}).box("walkable", 6, 11, 18, 16).box("wall", 8, 12, 16, 14)
    warnings = inspect(sketch.box("door", 12, 14, 12.3, 16, "Side", open=is_open)).warnings
    assert ["walked round" in warning for warning in warnings] == [True] * is_open


def test_gates_that_only_let_people_out(inspect):
    only(inspect(halt(demand=10, gates={"direction": "out"})).warnings, 'entrance "Street"', "no platform")


def test_gates_that_only_let_people_in(inspect):
    assert inspect(halt(gates={"direction": "in"})).warnings == []
    only(inspect(halt(gates={"direction": "in"}, alighting=5)).warnings, '"P1"', "who alight have no way out")
    locked = halt(gates={"direction": "in", "opens_on_alarm": False})
    only(inspect(locked).warnings, '"P1"', "even in an alarm")


def below(**ways):
    sketch = two_floors(**ways).box("entrance", 23, 0, 24, 4, "Way in", floor="Hall")
    return sketch.line("platform", 0, 0, 10, 0, "P1", floor="Below", every=120, alighting=5)


def test_a_platform_with_only_a_down_escalator(inspect):
    sketch = below(stairs=False).line("escalator", 8, 8, 16, 8, floor="Hall", to="Below")
    only(inspect(sketch).warnings, '"P1"', "who alight have no way out")


def test_step_free_access_needs_a_lift(inspect):
    only([note for note in inspect(below()).notes if "step-free" in note], '"P1"')
    assert inspect(below(lift={})).notes == []


def test_one_platform_of_two_that_no_entrance_leads_to(inspect):
    sketch = halt().box("walkable", 20, 14, 50, 20).box("exit", 49, 14, 50, 20, "Far side")
    findings = inspect(sketch.line("platform", 20, 14, 44, 14, "P2", every=120, alighting=5))
    only(findings.warnings, '"P2"', "any entrance")


def test_an_exit_that_only_those_off_trains_reach_is_not_idle(inspect):
    sketch = halt().box("crowd", 4, 4, 8, 8, count=2).box("walkable", 20, 14, 50, 20)
    sketch.box("exit", 49, 14, 50, 20, "Far side")
    only(inspect(sketch).warnings, '"Far side"', "nobody can reach")
    assert inspect(sketch.line("platform", 20, 14, 44, 14, every=120, alighting=5, share=0)).warnings == []


def test_a_stop_behind_gates_that_lead_to_no_train(inspect):
    sketch = halt(demand=10).box("walkable", 4, 11, 10, 22).line("gateline", 4, 15, 10, 15, inside="south")
    only(
        inspect(sketch.box("zone", 5, 18, 9, 21, "Lounge", visitors=0.5)).warnings, '"Lounge"', "no departing"
    )


def test_a_stop_for_arrivals_where_nobody_arrives(inspect):
    sketch = halt(demand=10).box("zone", 4, 3, 8, 6, "Belt", visitors=0.5, serves="arriving")
    only(inspect(sketch).warnings, '"Belt"', "no arriving")


def test_demand_against_the_gates(inspect):
    """Two gates in at 25 a minute each. Only the mean of the demand counts."""
    gates = {"gates": 4, "inward": 2}
    assert inspect(halt(demand="90 10", gates=gates)).warnings == []
    only(inspect(halt(demand="90 30", gates=gates)).warnings, '"Gates"', "60 people", "go in", "pass 50")
    only(inspect(halt(gates=gates, alighting=90)).warnings, '"Gates"', "60 people", "go out", "pass 50")


@pytest.mark.parametrize(("demand", "warned"), [(95, False), (110, True)])
def test_gatelines_side_by_side_share_the_load(inspect, demand, warned):
    sketch = Sketch().box("walkable", 0, 2, 60, 12).box("wall", 10, 6, 14, 8)
    sketch.box("entrance", 0, 2, 2, 12, demand=demand).line("platform", 20, 2, 60, 2, every=90)
    for name, top in (("North", 2), ("South", 8)):
        sketch.line("gateline", 12, top, 12, top + 4, name, inside="east", gates=3, inward=2)
    warnings = inspect(sketch).warnings
    assert [all(word in w for word in ('"North"', '"South"', "pass 100")) for w in warnings] == [
        True
    ] * warned


@pytest.mark.parametrize(
    ("train", "takes"),
    [({"capacity": 100, "staying": 40}, 40), ({"doors": 2, "dwell": 30, "alighting": 15}, 30)],
)
def test_demand_against_the_trains(inspect, train, takes):
    """A train every 90 s."""
    assert inspect(halt(demand=takes, **train)).warnings == []
    only(inspect(halt(demand=takes + 5, **train)).warnings, '"P1"', f"{takes + 5} people", f"take {takes}.")


def test_check_lists_the_working_station(inspect):
    sketch = halt(gates={}).box("zone", 4, 3, 8, 6, "Shop", visitors=0.2).spot("camera", 9, 9, "Hall")
    rows = [line.split() for line in describe_scenario(inspect(sketch).scenario).splitlines()]
    for row in ("Entrances Street", "Gatelines Gates", "Platforms P1", "Stops Shop", "Cameras Hall"):
        assert row.split() in rows
