import pytest

from game.records.output import Draft, check_output
from game.support.errors import InputError


def drafted(path, text):
    draft = Draft(path)
    draft.path.write_text(text)
    return draft


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_the_old_file_stays_until_the_new_one_is_published(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("old")
    drafted(path, "dropped").discard()
    draft = drafted(path, "new")
    assert path.read_text() == "old"
    assert draft.publish() == path
    draft.discard()
    assert contents(tmp_path) == {"a.txt": "new"}


def test_an_interrupted_record_replaces_nothing(tmp_path):
    for text in "123":
        drafted(tmp_path / "a.txt", text).publish(complete=False)
    assert contents(tmp_path) == {"a.txt": "1", "a.interrupted.txt": "2", "a.interrupted-2.txt": "3"}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a.csv", "End its name in .txt"),
        ("absent/a.txt", "there is no folder"),
        ("folder.txt", "not a file"),
        pytest.param("a" * 300 + ".txt", "cannot write", id="long"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(tmp_path, name, message):
    (tmp_path / "folder.txt").mkdir()
    with pytest.raises(InputError, match=message):
        check_output(tmp_path / name, [".txt"])


def test_checking_leaves_no_trace(tmp_path):
    check_output(tmp_path / "A.TXT", [".txt"])
    assert contents(tmp_path) == {}
