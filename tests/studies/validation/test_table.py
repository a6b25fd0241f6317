import json
from pathlib import Path

import pytest

from game.studies.validation import suite
from game.support.errors import InputError
from tools.validation_table import END, PAGE, START, rewrite

SAMPLE = Path(__file__).parent / "samples" / "format1.json"
TEXT = f"Before\n{START}\nstale\n{END}\nAfter\n"


@pytest.fixture
def rewritten(tmp_path):
    def rewritten(text=TEXT, sample=SAMPLE, **changes):
        results = json.loads(sample.read_text("utf-8")) | {"set": {}, "not_run": []} | changes
        (tmp_path / "results.json").write_text(json.dumps(results))
        (tmp_path / "page.md").write_text(text, "utf-8")
        rewrite(tmp_path / "results.json", tmp_path / "page.md")
        return (tmp_path / "page.md").read_text("utf-8")

    return rewritten


def test_only_the_tables_are_rewritten(rewritten):
    text = rewritten()
    assert text.startswith(f"Before\n{START}\n") and text.endswith(f"{END}\nAfter\n") and "stale" not in text
    assert "| flow at 1 m | 1.9 people/s | 1.85 people/s | 1.48 to 2.22 people/s | pass |" in text
    assert "| did not finish | no figure | no range | **FAIL** |" in text
    assert "1 of 3 passed.\n" in text
    assert rewritten(text) == text


def test_the_tables_give_intervals_and_bases(rewritten):
    text = rewritten(sample=SAMPLE.with_name("format1-intervals.json"))
    assert "1 of 3 passed, 1 of them marginally. Fitted 0 of 1, set value 1 of 2." in text
    assert "| fitted, 10 seeds | flow at 1 m | 1.9 people/s | 1.5 to 2.3 | 1.85 people/s |" in text
    assert "| 26 to 34 s in every run; runs gave 27 to 33.5 | **marginal pass** |" in text


@pytest.mark.parametrize(
    "changes", [{"set": {"tick": 0.01}}, {"not_run": ["doors"]}, {"format": 2}, {"text": ""}]
)
def test_what_would_mislead_is_refused(rewritten, changes):
    with pytest.raises(InputError):
        rewritten(**changes)


def test_the_docs_list_every_case():
    page = PAGE.read_text("utf-8")
    assert [case.name for case in suite.CASES if f"| `{case.name}`: " not in page] == []
