import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import filelock
import pytest

import game
from game.records.claims import Claim, ClaimedError, first_free, keeping_claims
from game.records.output import Draft, write_whole

WRITER = """
import sys
from pathlib import Path
from game.records.claims import Claim
from game.records.output import Draft

draft, claim = Draft(Path("a.txt")), Claim(Path("maps"))
(claim.draft_path() / "case").mkdir(parents=True)
print(flush=True)
sys.stdin.read()
"""


def names(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize("later", ["a.txt", "other.txt"])
def test_drafts_are_cleared_once_their_writer_is_dead_and_no_sooner(tmp_path, later):
    with subprocess.Popen(
        [sys.executable, "-c", WRITER],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(Path(game.__file__).parent.parent)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as writer:
        writer.stdout.readline()
        live = names(tmp_path)
        with pytest.raises(ClaimedError):
            write_whole(tmp_path / "a.txt", b"")
        write_whole(tmp_path / "b.txt", b"")
        assert len(live) == 4 and names(tmp_path) == live | {"b.txt"}
        writer.kill()
    write_whole(tmp_path / later, b"")
    assert names(tmp_path) == {"b.txt", later}


def test_only_our_own_litter_is_cleared(tmp_path):
    kept = {".wayout-notes.txt", ".wayout-0123456789ab.txt"}
    for name in *kept, ".wayout-ba9876543210.txt":
        (tmp_path / name).touch()
    for name in ".wayout-notes.txt", ".wayout-ba9876543210.txt":
        os.utime(tmp_path / name, (time.time() - 2 * 86400,) * 2)
    Claim(tmp_path / "a.txt").release()
    assert names(tmp_path) == kept


def test_a_file_is_claimed_however_it_is_spelt(tmp_path):
    (tmp_path / "sub").mkdir()
    with Draft(tmp_path / "a.txt"), pytest.raises(ClaimedError):
        Draft(tmp_path / "sub" / ".." / "a.txt")


def test_a_name_that_is_being_written_is_not_free(tmp_path):
    paths = [tmp_path / name for name in "abc"]
    paths[0].touch()
    with Claim(paths[1]), keeping_claims():
        write_whole(first_free(paths), b"")
    assert names(tmp_path) == {"a", "c"}


def test_a_drive_without_locks_is_written_and_never_cleared(tmp_path, monkeypatch):
    def unsupported(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(filelock.FileLock, "acquire", unsupported)
    with Draft(tmp_path / "a.txt") as draft:
        write_whole(tmp_path / "a.txt", b"")
        assert draft.path.exists()
    assert names(tmp_path) == {"a.txt"}
