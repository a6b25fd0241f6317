import json
import math
from html.parser import HTMLParser
from pathlib import Path

import pytest

from game.studies.validation import report, suite, wording
from game.studies.validation.case import Basis, Check, Finding, Plot, Series, near
from game.studies.validation.estimates import Figure
from game.studies.validation.folder import OutputFolder
from game.studies.validation.results import describe_case, describe_run
from game.studies.validation.runner import Outcome
from game.support.errors import InputError

SAMPLE = Path(__file__).parent / "samples" / "format1.json"
WITH_INTERVALS = SAMPLE.with_name("format1-intervals.json")  # the same format, with the optional keys
MARKUP = '"><script>alert(1)</script> & $\\x$'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text.strip())


def sample_run():
    doors, walk, delays = suite.select(["doors", "rimea-1", "rimea-5"])
    measured = Series("measured", (1, 2), (1.85, 3.7), "measured", (1.6, 3.2), (2.1, 4.2))
    plot = Plot("width (m)", "flow", [measured, Series("Wayout", (1, 2), (1.9, math.nan))])
    checks = [
        near("flow at 1 m", Figure(1.9, (1.5, 2.3)), 1.85, 0.2, "people/s"),
        Check("flow at 2 m", Figure(math.nan), 3, math.inf),
    ]
    outcomes = [
        Outcome(delays, Finding([]), 0.1, "ValueError: broken", "Traceback"),
        Outcome(doors, Finding(checks, plot), 9.0),
        Outcome(walk, Finding([Check("time", Figure(30.4, (25.5, 35.3), (27, 33.5)), 26, 34, "s")]), 1.0),
    ]
    return describe_run([describe_case(outcome, Path("no maps")) for outcome in outcomes], {"falls": False})


def test_results_keep_the_stored_format():
    def fixed(results):
        prose = dict.fromkeys(("title", "source", "set_up"))
        return results | {"version": "", "not_run": [], "cases": [case | prose for case in results["cases"]]}

    written = json.loads(json.dumps(sample_run(), allow_nan=False))
    stored = json.loads(WITH_INTERVALS.read_text("utf-8"))
    for case in stored["cases"]:
        del case["known_miss"]  # no longer written, and passed over where it stands
    assert fixed(written) == fixed(stored)
    for case in written["cases"]:
        del case["basis"], case["seeds"], case["marginal"]
        for check in case["checks"]:
            del check["interval"], check["extremes"], check["marginal"]
    assert fixed(written) == fixed(json.loads(SAMPLE.read_text("utf-8")))


def test_the_report_shows_intervals_bases_and_marginal_passes():
    texts = Page(report.render(sample_run())).texts
    for text in "25.5 to 35.3", "≈ marginal pass", "Fitted, 10 seeds.", "in every run; runs gave 27 to 33.5":
        assert text in texts
    assert {"1 of 3 passed, 1 of them marginally.", "Fitted 0 of 1, set value 1 of 2."} <= set(texts)


def test_every_basis_is_explained_and_counted():
    assert list(wording.BASES) == list(Basis)


def test_an_interval_that_crosses_a_limit_never_reads_as_the_limit():
    check = {
        "value": 1.7,
        "interval": [1.6148, 1.8],
        "lowest": 1.6149,
        "highest": 2,
        "passed": True,
        "unit": "",
    }
    assert (wording.interval(check), wording.accepted(check)) == ("1.6148 to 1.8", "1.6149 to 2")


@pytest.mark.parametrize("sample", [SAMPLE, WITH_INTERVALS])
def test_the_report_states_the_run_and_needs_no_other_file(sample):
    page = Page(report.render(json.loads(sample.read_text("utf-8"))))
    for text in (
        "✗ 2 of 3 failed",
        "station",
        "--set falls=false",
        "no figure",
        "ValueError: broken",
        "30.4 s",
    ):
        assert text in page.texts
    assert (page.tags.count("section"), page.tags.count("svg")) == (3, 1)
    assert "accepted" in page.texts
    ids = [value for name, value in page.attributes if name == "id"]
    links = {value for name, value in page.attributes if name.endswith(("href", "src"))}
    assert len(ids) == len(set(ids))
    assert links <= {f"#{name}" for name in ids}


def test_text_stays_text():
    results = sample_run() | {"version": MARKUP, "set": {MARKUP: MARKUP}}
    doors, _, failed = results["cases"]
    doors |= dict.fromkeys(("name", "part", "title", "source", "set_up"), MARKUP) | {"scenarios": [MARKUP]}
    doors["checks"][0] |= {"what": MARKUP, "unit": MARKUP}
    doors["plot"]["x_label"] = f"axis {MARKUP}"
    doors["plot"]["series"][0]["label"] = f"series {MARKUP}"
    failed |= {"error": MARKUP, "traceback": MARKUP}
    page = Page(report.render(results))
    assert "script" not in page.tags
    assert {MARKUP, f"axis {MARKUP}", f"series {MARKUP}"} <= set(page.texts)


@pytest.mark.parametrize(
    ("value", "lowest", "highest", "passed", "words"),
    [
        (1.8512, 1.628, 2.072, True, ("1.85 m", "1.63 to 2.07 m")),
        (1.3304, 1.2, 1.33, False, ("1.3304 m", "1.2 to 1.33 m")),
        (1234.0, 0.0, 0.0, False, ("1234 m", "0 m")),
        (None, 2.0, None, False, ("no figure", "at least 2 m")),
        (1e-12, None, 2.0, True, ("0 m", "at most 2 m")),
        (30.0, None, None, False, ("30 m", "no range")),
    ],
)
def test_a_check_in_words(value, lowest, highest, passed, words):
    check = {"value": value, "lowest": lowest, "highest": highest, "passed": passed, "unit": "m"}
    assert (wording.ours(check), wording.accepted(check)) == words


def test_a_full_disk_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def fill_up(path, text, **_):
        path.write_bytes(text[:10].encode())
        if path.suffix == ".html":
            raise OSError(28, "No space left on device")

    for name in "report.html", "results.json":
        (tmp_path / name).write_text("earlier")
    before = contents()
    monkeypatch.setattr(Path, "write_text", fill_up)
    with pytest.raises(InputError, match=r"report\.html.*No space"), OutputFolder(tmp_path) as folder:
        folder.publish(sample_run())
    assert contents() == before
