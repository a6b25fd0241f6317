import pytest
from exercises import BARE, SAMPLE

from game.authoring import workshop
from game.authoring.library import drafts, own_exercises
from game.authoring.trial import try_out
from game.scenario.loading import load_scenario
from game.support.bundled import EXERCISES, bundled_exercises
from game.support.errors import InputError


def edited(name, **changes):
    document = workshop.open_exercise(name)["document"]
    return workshop.keep_draft(name, document | changes, [document])


def test_a_draft_is_kept_whatever_is_wrong_and_replaces_the_exercise_only_when_saved():
    name = workshop.start_blank("Late train", "halt.tmx")
    assert (name, own_exercises()) == ("late-train", {})
    path = workshop.save(name)["path"]
    assert edited(name, inject=[{"do": "fire"}])["mistakes"]
    with pytest.raises(InputError, match="cannot be saved"):
        workshop.save(name)
    assert workshop.open_exercise(name)["document"]["inject"] and not load_scenario(path).exercise.injects
    edited(name, inject=[{"say": "Hello"}])
    workshop.save(name)
    assert load_scenario(path).exercise.injects[0].timing.say == "Hello" and not drafts()
    edited(name, until=5)
    workshop.remove(name, draft_only=True)
    assert workshop.open_exercise(name)["document"]["until"] == 480
    workshop.remove(name, draft_only=False)
    assert not workshop.shelf()["own"]


def test_a_copy_differs_by_its_title_alone_and_takes_no_bundled_name():
    name = workshop.start_copy("Kiosk fire!", "kiosk-fire", bundled=True)
    original = bundled_exercises()["kiosk-fire"].read_text("utf-8").splitlines()
    copy = drafts()[name].read_text("utf-8").splitlines()
    assert name == "kiosk-fire-2"
    assert [new for old, new in zip(original, copy, strict=True) if old != new] == ['title = "Kiosk fire!"']


@pytest.mark.parametrize(
    "title", ["../../up", "/etc/x", "C:\\x", "NUL", ".", "", "é" * 300, "演习 1", "a.draft", "\0"]
)
def test_any_title_gives_a_new_file_within_the_folder(folder, title):
    names = {workshop.start_blank(title, "halt.tmx") for _ in range(2)}
    assert len(names) == 2 and "nul" not in names and {drafts()[name].parent for name in names} == {folder}


def test_no_name_or_key_reaches_a_file_elsewhere(folder):
    (outside := folder.parent / "outside.toml").write_text(BARE)
    name = workshop.start_blank("T", "halt.tmx")
    for act in workshop.open_exercise, workshop.save, lambda other: workshop.start_copy("T", other, False):
        with pytest.raises(InputError, match="no longer"):
            act("../outside")
    workshop.remove("../outside", draft_only=False)
    for change in {"map": "../x.tmx"}, {"trips": "../outside.toml"}, {"Trains": "../outside.toml"}:
        with pytest.raises(InputError, match="Only the levels"):
            edited(name, **change)
    assert outside.read_text() == BARE


def test_wayouts_own_folder_is_never_written_to(monkeypatch):
    monkeypatch.setenv("WAYOUT_EXERCISES", str(EXERCISES))
    for act in lambda: workshop.start_blank("T", "metro"), lambda: workshop.keep_draft("tutorial", {}, None):
        with pytest.raises(InputError, match="never changed"):
            act()


def test_a_change_made_elsewhere_is_not_written_over():
    name = workshop.start_blank("T", "halt.tmx")
    stale = workshop.open_exercise(name)["document"]
    edited(name, until=100)
    assert workshop.keep_draft(name, stale | {"until": 200}, [stale]) == {"changed_elsewhere": True}
    assert workshop.open_exercise(name)["document"]["until"] == 100


def test_what_could_not_be_opened_again_does_not_replace_the_draft():
    name = workshop.start_blank("T", "halt.tmx")
    for change in {"exercise": {"title": "x" * 30_000}}, {"inject": [3]}, {"format": 2}:
        with pytest.raises(InputError, match="cannot be kept"):
            edited(name, **change)
    assert not workshop.open_exercise(name)["mistakes"]


def test_a_file_that_is_broken_or_has_lost_its_map_is_still_listed(folder):
    (folder / "broken.toml").write_text("title = ")
    (folder / "moved.toml").write_text(BARE.replace("halt", "gone"))
    assert [bool(one["problem"]) for one in workshop.shelf()["own"]] == [True, False]
    assert workshop.open_exercise("moved")["mistakes"][0]["field"] == "map"
    assert not edited("moved", map="halt.tmx")["mistakes"]


def test_a_trial_gives_what_the_same_runs_give(folder, exercise):
    (folder / "x.toml").write_text(SAMPLE, "utf-8")
    *during, last = try_out(folder / "x.toml", 3)
    shares = [step["share"] for step in during]
    assert shares == sorted(shares) and all(step["doing"] for step in during) and not last["doing"]
    for run, plan in zip(last["runs"], ("none", "reference"), strict=True):
        summary = exercise(plan=plan, seed=3).run()
        assert abs(int(run["score"]) - summary["score"]) < 1 and run["passed"] == summary["passed"]
        fired = sorted(inject["time_s"] for inject in run["injects"] if inject["state"] == "fired")
        assert fired == [inject["time_s"] for inject in summary["injects"]] != []


@pytest.mark.parametrize("key", ["inject", "until"])
def test_a_table_in_place_of_something_else_is_refused_or_marked(key):
    name = workshop.start_blank("Late train", "halt.tmx")
    edited(name, inject=[{"say": "Hello"}])
    if key == "until":
        assert edited(name, until={"say": 1})["mistakes"]
    else:
        with pytest.raises(InputError, match="must be written under the line"):
            edited(name, inject={"say": "Goodbye"})
    assert workshop.open_exercise(name)["document"]["inject"] == [{"say": "Hello"}]
