import json
import os
import re
import signal
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
from studies.benches import WIDTHS, InProcess, edit, invented, rows

from game.simulation.simulation import Simulation
from game.studies.running.job import ENGINE
from game.support.spreadsheets import cell

ROOT = Path(__file__).parents[2]


class Page(HTMLParser):
    def __init__(self, path="out/report.html"):
        super().__init__()
        self.tags, self.attributes, self.pieces = [], [], []
        self.feed(Path(path).read_text("utf-8"))
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.pieces.append(data)


def test_the_sample_study_from_end_to_end(wayout):
    done = wayout("study", "format1.toml", "--out", "out")
    assert done.status == 0, done.err
    table, page = rows(), Page()
    assert list(table[0]) == list(rows(".")[0])  # the sample of the table's format
    assert len(table) == len(done.jobs)
    assert [row["seed"] for row in table[:4]] == ["11", "12", "13", "11"]

    assert [row["people"] for row in table if row["experiment"] == "layout"][:3] == ["5", "6", "5"]
    assert "Against measured.csv" in page.text and "Seed for seed" in page.text
    assert f" {sum(float(row['reference_erd']) for row in table[:3]) / 3:.2f} (" in page.text

    late = [row for row in table if row["factor_open_at"] == "8"]
    assert {(row["ended"], row["evacuation_time_s"], row["injured"]) for row in late} == {
        ("time_limit", "", "")
    }
    assert "not reached" in page.text and "survivor bias" in page.text and "survivor bias" in done.out
    assert "A wider door empties the room sooner." in page.text and "Too few runs for a 95th" in page.text
    first = table[:3]
    assert f" {sum(float(row['evacuation_time_s']) for row in first) / 3:.2f} " in page.text

    assert page.tags.count("svg") > 10 and not {"script", "link", "img"} & set(page.tags)
    assert all(value.startswith("#") for name, value in page.attributes if name.endswith(("href", "src")))
    ids = [value for name, value in page.attributes if name == "id"]
    assert len(ids) == len(set(ids))


def test_the_results_of_another_engine_are_kept_and_those_of_this_one_replaced(wayout, write, monkeypatch):
    def study(code, seeds):
        monkeypatch.setitem(ENGINE, "Wayout's code", code)
        done = wayout("study", write(f"repetitions = {seeds}"), "--out", "out", pool=InProcess(invented))
        return done.err, {name: Path("out", name).read_bytes() for name in ("runs.csv", "report.html")}

    study("first", 1)
    _, first = study("first", 2)
    assert not list(Path("out").glob("earlier*"))
    said, second = study("second", 1)
    assert str(Path("out", "earlier-1")) in said and len(rows()) == 1
    study("third", 1)
    for folder, files in ("earlier-1", first), ("earlier-2", second):
        assert {file.name: file.read_bytes() for file in Path("out", folder).iterdir()} == files


def test_a_row_is_the_run_that_wayout_run_gives(wayout, write):
    wayout(
        "study",
        write('repetitions = 1\nseed = 7\n[[factor]]\nvary = "urgency"\nvalues = [0, 1]'),
        "--out",
        "out",
    )
    summary = json.loads(wayout("run", "room.tmx", "--seed", "7", "--set", "urgency=1", "--json").out)
    row = rows()[1]
    assert (row["state_hash"], float(row["evacuation_time_s"])) == (
        summary["state_hash"],
        summary["evacuation_time_s"],
    )


def test_one_failed_run_does_not_lose_the_rest(wayout, write, monkeypatch):
    study, step = write('repetitions = 3\nmeasures = "evacuation_time"'), Simulation.step
    with monkeypatch.context() as patch:
        patch.setattr(Simulation, "step", lambda self: 1 / (self.seed - 2) and step(self))
        done = wayout("study", study, "--out", "out")
    assert (done.status, [row["ended"] for row in rows()]) == (1, ["empty", "failed", "empty"])
    assert "seed 2: ZeroDivisionError" in done.err and "ZeroDivisionError" in Page().text
    again = wayout("study", study, "--out", "out")
    assert (again.status, [job.seed for job in again.jobs]) == (0, [2])


def test_users_text_stays_text(wayout, write):
    edit("room.tmx", 'name="East"', 'name="&lt;script&gt;$^$"')
    text = 'title = "<script>"\nclaim = "<script>"\nmeasures = ["evacuation_time", "exit_count"]\n'
    text += 'repetitions = 2\n[[factor]]\nname = "@who"\n'
    for push, label in enumerate(['"=1+1"', '"<script>東\\u001b"', "-3"]):
        text += f"[[factor.level]]\nlabel = {label}\nparameters.push = {push}\n"
    study = write(text)
    done = wayout("study", study, "--out", "out", pool=InProcess(invented))
    assert done.status == 0 and "\x1b" not in done.out
    assert "script" not in Page().tags and "<script>東" in Page().text
    assert [row["factor_@who"] for row in rows()[::2]] == ["'=1+1", "<script>東", "-3"]
    assert rows()[0]["variant"] == "'@who = =1+1"
    assert Path("out/runs.csv").read_bytes().startswith(b"\xef\xbb\xbfexperiment,")


@pytest.mark.parametrize(
    "text", ["=A1", "+1+1", "-1+1", "@SUM(A1)", "\t=A1", " \r=A1", "a;=A1", "a\n=A1", "\uff1dA1"]
)
def test_no_cell_is_a_formula_whatever_the_separator(text):
    assert not any(part.strip()[:1] in "=+-@\uff1d" for part in re.split("[;\t\r\n]", cell(text)))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["wider-dor", "--out", "out"], 'Did you mean "wider-door"?'),
        (["study.toml"], "--out is missing"),
        (["study.toml", "--out", "room.tmx"], "this is a file"),
        (["study.toml", "--out", "room.tmx/below"], "cannot write"),
        (["study.toml", "--out", "out", "--scheduler", " "], "is empty"),
    ],
)
def test_bad_input_is_refused_before_any_run(wayout, write, arguments, words):
    write("")
    done = wayout("study", *arguments)
    assert (done.status, done.jobs, Path("out").exists()) == (2, [], False)
    assert words in done.err


def test_the_last_variant_is_checked_before_the_first_runs(wayout, write):
    done = wayout(
        "study", write('[[factor]]\nobject = "Guests"\nvary = "count"\nvalues = [5, 500]'), "--out", "out"
    )
    assert (done.status, done.jobs, Path("out").exists()) == (2, [], False)


def test_check_and_list(wayout):
    done = wayout("study", "wider-door", "--check")
    assert (done.status, done.jobs, done.out.splitlines()[0]) == (0, [], "wider-door: 80 runs")
    assert {"name": "wider-door", "kind": "study"} in json.loads(wayout("list", "--json").out)


def test_a_full_disk_leaves_the_earlier_results_whole_and_loses_no_run(wayout, write, monkeypatch):
    def fill_up(path, text, **_):
        path.write_bytes(text[:10].encode())
        if path.suffix == ".html":
            raise OSError(28, "No space left on device")

    study = write('repetitions = 2\nmeasures = "falls"')
    Path("out").mkdir()
    for name in "runs.csv", "report.html":
        Path("out", name).write_text("earlier")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", fill_up)
        done = wayout("study", study, "--out", "out", pool=InProcess(invented))
    assert done.status == 2 and "No space left" in done.err
    left = {path.name: path.read_text() for path in Path("out").glob("*.*") if path.name != "runs.sqlite"}
    assert left == {"runs.csv": "earlier", "report.html": "earlier"}
    assert wayout("study", study, "--out", "out").jobs == []


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
@pytest.mark.long
def test_ctrl_c_and_a_kill_neither_lose_nor_repeat_a_run(wayout, write):
    study, saved = write(f'repetitions = 10\nmeasures = "evacuation_time"\n{WIDTHS}'), 0
    for number, threads in (signal.SIGINT, "2"), (signal.SIGKILL, "1"):
        with subprocess.Popen(
            [sys.executable, "-m", "game", "study", study, "--out", "out", "--threads", threads],
            env={**os.environ, "PYTHONPATH": str(ROOT)},
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            counts = (int(line.split()[0]) for line in process.stderr if line.endswith("of 20 runs\n"))
            assert next(counts) == saved
            saved = next(counts)
            os.killpg(process.pid, number)  # to the whole group, as a terminal does
            messages = process.stderr.read()
        if number == signal.SIGINT:
            assert process.returncode == 130 and "Traceback" not in messages
            saved = int(re.search(r"Interrupted after (\d+) of 20", messages)[1])
    assert not Path("out/report.html").exists()
    assert 0 < len(wayout("study", study, "--out", "out").jobs) <= 20 - saved
    wayout("study", study, "--out", "straight")
    for name in "runs.csv", "report.html":
        assert Path("out", name).read_bytes() == Path("straight", name).read_bytes()


def test_until_out_finishes_a_run_early_with_the_figures_it_had_then(wayout, write):
    text = 'repetitions = 2\nmeasures = [{ name = "time_to_out", people = 3 }, "out", "peak_load"]\n'
    wayout("study", write(text), "--out", "out")
    whole = rows()
    done = wayout("study", write(f"{text}until_out = 3"), "--out", "out")
    assert "2 runs: 2 finished" in done.out and "survivor" not in done.out and '"until_out"' in done.err
    for short, long in zip(rows(), whole, strict=True):
        assert short["ended"] == "enough_out" and 3 <= int(short["out"]) < int(long["out"])
        assert short["simulated_s"] == short["time_to_out_s:3"] == long["time_to_out_s:3"]
        assert float(short["peak_load_n_per_m"]) <= float(long["peak_load_n_per_m"])
    assert "Time until 3 are out" in wayout("study", write("repetitions = 2\nuntil_out = 3"), "-o", "out").out


@pytest.mark.parametrize(
    "text",
    [
        'measures = "evacuation_time"',
        'measures = { name = "time_to_out", people = 4 }',
        "fixed_period = true",
    ],
)
def test_until_out_refuses_what_it_would_cut_short(wayout, write, text):
    done = wayout("study", write(f"until_out = 3\n{text}"), "--check")
    assert done.status == 2 and '"until_out"' in done.err


def test_a_validation_keeps_its_report(wayout):
    Path("out").mkdir()
    Path("out/results.json").touch()
    done = wayout("study", "format1.toml", "--out", "out")
    assert done.status == 2 and "it holds a validation" in done.err and not done.jobs


def test_a_table_that_is_open_in_a_spreadsheet_is_written_beside_it(wayout, write, monkeypatch):
    def refuse_the_table(new, old):
        if old.name == "runs.csv":
            raise PermissionError(13, "Access is denied")  # as Windows does
        new.replace(old)

    Path("out").mkdir()
    Path("out/runs.csv").touch()
    monkeypatch.setattr("game.records.output._replace", refuse_the_table)
    done = wayout("study", write("repetitions = 1"), "--out", "out")
    assert done.status == 2 and "Close the old one" in done.err
    assert {"runs.new.csv", "report.html"} <= {file.name for file in Path("out").iterdir()}


def test_a_study_and_a_scenario_are_not_taken_for_each_other(wayout):
    Path("scenario.toml").write_text('map = "room.tmx"')  # as a study it would be a drill, which it is not
    done = wayout("study", "scenario.toml", "--check")
    assert done.status == 2 and "is itself a scenario" in done.err
    for command in "check", "run":
        done = wayout(command, "format1.toml")
        assert done.status == 2 and "looks like a study" in done.err
