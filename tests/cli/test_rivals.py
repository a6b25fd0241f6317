"""Two commands that write to one place."""

import contextvars
from pathlib import Path

import pytest
from recordings import SAMPLE

from game.cli import headless
from game.records.claims import Claim, ClaimedError
from game.records.recording.reading import open_recording

RUN = "run", "room.tmx", "--until"


def as_a_stranger(action, *arguments):
    """With none of the claims of the command that is under way."""
    return contextvars.Context().run(action, *arguments)


@pytest.mark.parametrize(
    ("option", "name"), [("--record", "a.wayout"), ("--trajectories", "a.txt"), ("--screenshot", "a.png")]
)
def test_the_second_run_to_one_new_file_is_refused(wayout, monkeypatch, option, name):
    advance, second = headless.advance, []

    def with_a_rival(*arguments):
        monkeypatch.setattr(headless, "advance", advance)
        second.append(as_a_stranger(wayout, *RUN, "1", option, name))
        advance(*arguments)

    monkeypatch.setattr(headless, "advance", with_a_rival)
    assert wayout(*RUN, "2", option, name).status == 0
    assert second[0].status == 2 and f"{name}: another Wayout is writing it" in second[0].err
    assert [path.name for path in (*Path().glob("a.*"), *Path().glob(".wayout-*"))] == [name]
    assert option != "--record" or open_recording(name).duration == 2


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["debrief", SAMPLE, "-o", "a.html"], "a.html"),
        (["replay", SAMPLE, "--video", "a.mp4"], "a.mp4"),
        (["import", "plan.wkt", "-o", "a.tmx", "--force"], "a.tmx"),
        (["validate", "--quick", "-o", "."], "report.html"),
        (["study", "wider-door", "-o", "."], "report.html"),
    ],
)
def test_every_command_leaves_alone_what_another_is_writing(wayout, arguments, name):
    Path("plan.wkt").write_text("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))")
    with Claim(Path(name)):
        result = wayout(*map(str, arguments))
    assert result.status == 2 and "another Wayout is writing it" in result.err and not Path(name).exists()


def test_an_output_is_held_while_it_is_worked_out(wayout, monkeypatch):
    def rival():
        with pytest.raises(ClaimedError):
            as_a_stranger(Claim, Path("a.html"))
        raise KeyboardInterrupt

    monkeypatch.setattr(headless, "compile_if_needed", rival)
    assert wayout("debrief", str(SAMPLE), "-o", "a.html").status == 130
    assert not list(Path().glob(".wayout-*"))
