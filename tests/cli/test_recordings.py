import json
import sys
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from recordings import SAMPLE

from game.cli import headless
from game.records.recording.reading import open_recording


def test_record_then_debrief(wayout):
    Path("a.wayout").write_text("an earlier one")
    result = wayout("run", "room.tmx", "--record", "a.wayout", "--json", "--threads", "1")
    assert result.status == 0 and open_recording("a.wayout").summary == json.loads(result.out)
    assert [path.name for path in Path().glob("*wayout*")] == ["a.wayout"]
    assert wayout("debrief", "a.wayout", "-o", "a.html").status == 0
    page = Path("a.html").read_text("utf-8")
    assert "Free play" in page and "Evacuation curve" in page and "Objectives" not in page


def test_an_interrupted_run_replaces_no_recording(wayout, monkeypatch):
    Path("a.wayout").write_text("an earlier one")
    monkeypatch.setattr(headless, "advance", lambda simulation, *_: simulation.step(10))
    assert wayout("run", "room.tmx", "--record", "a.wayout").status == 130
    assert Path("a.wayout").read_text() == "an earlier one"
    assert open_recording("a.interrupted.wayout").duration == 0.5


def test_a_video_has_the_span_speed_and_size_asked_for(wayout):
    options = "--from", "8", "--to", "20", "--speed", "20", "--overlay", "Fear", "--size", "480x270"
    assert wayout("replay", str(SAMPLE), "--video", "a.mp4", *options).status == 0
    about, *frames = imageio_ffmpeg.read_frames("a.mp4")
    assert about["size"] == (480, 270) and len(frames) == 16
    first, last = (
        np.frombuffer(frames[k], np.uint8).reshape(270, 480, 3)[40:230].astype(int) for k in (0, -1)
    )
    assert np.abs(first - last).mean() > 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "room.tmx", "--record", "a.txt"], "End its name in .wayout"),
        (["debrief", "room.tmx", "-o", "a.html"], "not a Wayout recording"),
        (["debrief", SAMPLE, "-o", "no/a.html"], "there is no folder"),
        (["replay", SAMPLE, "--speed", "2"], "Add --video"),
        (["replay", SAMPLE, "--video", "a.mp4", "--from", "30"], "between 0 and 20"),
        (["replay", SAMPLE, "--video", "a.mp4", "--to", "nan"], "between 0 and 20"),
        (["replay", SAMPLE, "--video", "a.mp4", "--speed", "0"], "--speed"),
        (["replay", SAMPLE, "--video", "a.mp4", "--size", "big"], "1920x1080"),
        (["replay", SAMPLE, "--video", "a.mp4", "--floor", "Roof"], "--floor"),
        (["replay", SAMPLE, "--video", "a.mp4", "--overlay", "feer"], 'Did you mean "fear"'),
        (["replay", SAMPLE, "--video", "a.mp4"], "-m pip install imageio-ffmpeg"),
    ],
)
def test_mistakes_are_explained(wayout, monkeypatch, arguments, words):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    result = wayout(*map(str, arguments))
    assert result.status == 2 and words in result.err and not list(Path().glob("a.*"))
