import contextlib
import shutil
import sqlite3
import statistics
import threading
from pathlib import Path

import pytest
from scipy import stats
from studies.benches import WIDTHS, InProcess, edit, invented, outcome

from game import InputError
from game.studies.design.fingerprints import digest
from game.studies.design.study import load_study
from game.studies.processes import Lost
from game.studies.running import job
from game.studies.running.campaign import Campaign
from game.studies.running.store import Store


def conduct(name, work=invented, *, shuffle=0, stop_after=None, store="saved.sqlite"):
    stop, pool = threading.Event(), InProcess(work, shuffle)
    with contextlib.closing(Store(Path(store))) as saved:
        campaign = Campaign(load_study(name), saved)
        campaign.changes = campaign.note_changes()
        campaign.complete = campaign.carry_out(
            pool, stop, lambda: len(pool.done) == stop_after and stop.set()
        )
    campaign.jobs = [(done.key, done.seed) for done in pool.done]
    campaign.times = [(run.variant.label, run.seed, run.simulated) for runs in campaign.runs for run in runs]
    return campaign


def test_a_precision_is_reached_whatever_the_order_and_the_interruptions(write):
    study = write(f"precision = 5\nmin_repetitions = 10\n{WIDTHS}")
    straight = conduct(study, store="straight.sqlite")
    pieces = [conduct(study, shuffle=number, stop_after=17) for number in range(-(-straight.total // 17))]
    assert [piece.complete for piece in pieces] == [False] * (len(pieces) - 1) + [True]
    assert pieces[-1].times == straight.times
    assert sorted(run for piece in pieces for run in piece.jobs) == sorted(straight.jobs)

    margins = []
    for label in {label for label, *_ in straight.times}:
        seeds, times = zip(*(run[1:] for run in straight.times if run[0] == label), strict=True)
        assert seeds == tuple(range(1, straight.total // 2 + 1))
        margins.append(stats.t.ppf(0.975, len(times) - 1) * stats.sem(times) / statistics.fmean(times))
    assert 0.04 < max(margins) <= 0.05


def test_spare_runs_in_the_store_do_not_change_the_result(write):
    alone = conduct(write("precision = 8"), store="alone.sqlite")
    conduct(write("repetitions = 120"))
    again = conduct(write("precision = 8"))
    assert (again.times, again.jobs) == (alone.times, [])


def test_the_cap_holds_and_a_variant_that_never_finishes_does_not_drive_to_it(write):
    assert conduct(write("precision = 1\nmax_repetitions = 25")).total == 25
    assert conduct(write("precision = 1"), lambda _: outcome(9, ended="stuck"), store="b.sqlite").total == 100


def test_experiments_share_the_runs_they_have_in_common(write):
    done = conduct(write('repetitions = 3\n[[experiment]]\nname = "a"\n[[experiment]]\nname = "b"\nseed = 2'))
    assert ([seed for _, seed, _ in done.times], len(done.jobs)) == ([1, 2, 3, 2, 3, 4], 4)


def test_a_lost_run_spares_the_rest_and_is_tried_again(write):
    study = write("repetitions = 4")
    first = conduct(study, lambda each: Lost("died") if each.seed == 2 else invented(each))
    assert [run.ended for run in first.runs[0]] == ["empty", "failed", "empty", "empty"]
    assert [seed for _, seed in conduct(study).jobs] == [2]


@pytest.mark.parametrize(
    ("name", "old", "new", "redone", "words"),
    [
        ("room.tmx", 'value="6"', 'value="7"', 4, "2 of 2 variants have changed: the map."),
        ("column.tx", 'width="4"', 'width="5"', 4, "the map."),
        ("drill.toml", "\nat = 1", "\nat = 2", 4, "the events."),
        ("drill.toml", "until = 60", "until = 70", 4, '"until".'),
        ("study.toml", "seed = 1", "parameters.push = 1", 4, "the parameters."),
        ("study.toml", "seed = 1", 'measures = "peak_load"', 4, "sampled"),
        ("study.toml", "seed = 1", "by_seed = [{}, { parameters.push = 1 }]", 4, "the parameters"),
        ("study.toml", "seed = 1", 'reference_curve = "measured.csv"', 0, None),
        ("study.toml", "1.5]", "1.6]", 2, "variants have changed"),
        ("study.toml", "repetitions = 2", "repetitions = 3", 2, None),
        ("study.toml", "seed = 1", 'measures = "flow" # new', 0, None),
        ("room.tmx", 'name="Room"', 'name="Hall" visible="0"', 0, None),
    ],
)
def test_changed_inputs_are_noticed_and_only_their_runs_redone(write, name, old, new, redone, words):
    study = write(f'scenario = "drill.toml"\nseed = 1\nrepetitions = 2\n{WIDTHS}')
    conduct(study)
    edit(name, old, new)
    again = conduct(study)
    assert len(again.jobs) == redone
    assert words in again.changes if words else again.changes is None


def test_a_changed_tileset_or_engine_is_noticed_but_a_moved_folder_is_not(write, monkeypatch):
    Path("props.tsx").write_text(
        '<tileset name="t" tilewidth="4" tileheight="4" tilecount="1" columns="1">'
        '<tile id="0" type="wall"/></tileset>'
    )
    edit("room.tmx", " <objectgroup", '<tileset firstgid="1" source="props.tsx"/><objectgroup')
    edit("room.tmx", 'template="column.tx" x="22" y="2"', 'gid="1" x="22" y="6"')
    conduct(write("repetitions = 1"))
    shutil.copytree(".", "moved", ignore=shutil.ignore_patterns("moved"))
    assert conduct("moved/study.toml").jobs == []
    edit("props.tsx", 'type="wall"', 'type=""')
    assert "the map" in conduct("study.toml").changes
    monkeypatch.setitem(job.ENGINE, "Wayout's code", "newer")
    monkeypatch.setattr("game.studies.running.campaign.digest", lambda value: f"{digest(value)} anew")
    again = conduct("study.toml")
    assert ("the engine" in again.changes, "the map" in again.changes, len(again.jobs)) == (True, False, 1)


def test_the_store_of_format_1_opens(folder):
    with contextlib.closing(sqlite3.connect("old.sqlite")) as database:
        database.executescript(Path("store-format1.sql").read_text("ascii"))
    with contextlib.closing(Store(Path("old.sqlite"))) as store:
        assert store.load("sample", 1) == outcome(40)
        assert ("sample", 2) not in store  # it failed


def test_a_store_that_is_in_use_newer_foreign_or_damaged_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "runs.sqlite"
    with contextlib.closing(Store(path)), pytest.raises(InputError, match="is using it"):
        Store(path)
    for statement, words in ("user_version = 2", "format 2"), ("application_id = 0", "not the saved runs"):
        with contextlib.closing(sqlite3.connect(path)) as database:
            database.execute(f"PRAGMA {statement}")
        with pytest.raises(InputError, match=words):
            Store(path)
    path.write_text("my notes " * 50)
    with pytest.raises(InputError, match="damaged"):
        Store(path)
    assert path.read_text() == "my notes " * 50


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE variants SET inputs = 'x'",
        "UPDATE variants SET inputs = '5'",
        "UPDATE variants SET inputs = NULL",
        "UPDATE variants SET name = CAST(x'ff' AS TEXT)",
        "UPDATE runs SET outcome = NULL",
        "DROP TABLE variants",
    ],
)
def test_an_altered_store_is_said_to_be_damaged(folder, change):
    with contextlib.closing(sqlite3.connect("old.sqlite")) as database:
        database.executescript(Path("store-format1.sql").read_text("ascii") + change)
    with (
        pytest.raises(InputError, match="is damaged"),
        contextlib.closing(Store(Path("old.sqlite"))) as store,
    ):
        store.exchange_inputs({})
        store.load("sample", 1)


def test_a_run_is_never_taken_for_another_seeds(tmp_path):
    with contextlib.closing(Store(path := tmp_path / "runs.sqlite")) as store:
        store.save("key", 7, outcome(40))
    data = path.read_bytes()
    assert data.count(b"key\x07") == 2  # in the table, and then in its index
    path.write_bytes(b"key\x08".join(data.rsplit(b"key\x07", 1)))
    with pytest.raises(InputError, match="do not agree"):
        Store(path)


def test_a_full_disk_keeps_the_runs_saved_so_far(tmp_path):
    with contextlib.closing(Store(tmp_path / "runs.sqlite")) as store:
        store._ask("PRAGMA max_page_count = 6")
        with pytest.raises(InputError, match="full"):
            for seed in range(100):
                store.save("key", seed, outcome(seed))
    with contextlib.closing(Store(tmp_path / "runs.sqlite")) as store:
        assert store.load("key", seed - 1) == outcome(seed - 1)
