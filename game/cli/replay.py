"""`wayout replay`: watch a recording, or make a video of it."""

from pathlib import Path
from typing import Annotated

import typer

from game.cli import interrupts, terminal
from game.support.errors import InputError

File = Annotated[Path, typer.Argument(metavar="FILE", help="A recording, ending in .wayout.")]


def replay(
    file: File,
    video: Annotated[
        Path | None, typer.Option(metavar="OUT.mp4", help="Write a video, and open no window.")
    ] = None,
    start: Annotated[
        float | None, typer.Option("--from", metavar="SECONDS", help="Where the video starts.")
    ] = None,
    end: Annotated[float | None, typer.Option("--to", metavar="SECONDS", help="Where it ends.")] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="TIMES", help="Simulated seconds in one of video. Default 1.")
    ] = None,
    floor: Annotated[
        str | None, typer.Option(metavar="NAME", help="The floor to show. Default: all of them.")
    ] = None,
    overlay: Annotated[
        str | None, typer.Option(metavar="NAME", help="One of the game's overlays, with its legend.")
    ] = None,
    size: Annotated[str | None, typer.Option(metavar="WxH", help="In pixels. Default 1280x720.")] = None,
) -> None:
    """Watch a recording in a window, or write a video of it."""
    given = {"start": start, "end": end, "speed": speed, "floor": floor, "overlay": overlay, "size": size}
    chosen = {key: value for key, value in given.items() if value is not None}
    if video is None:
        if chosen:
            raise InputError("These options are for a video. Add --video OUT.mp4, or leave them out.")
        from game.ui import window

        with interrupts.closing_a_window() as should_close:
            window.replay(file, should_close)
        return

    from game.cli import headless
    from game.records.recording import open_recording
    from game.records.recording.video import Shot, export_video

    recording = open_recording(file)
    with headless.progress_with_interrupt("filming") as progress:
        export_video(recording, video, Shot(**chosen), progress)  # type: ignore[arg-type]
    terminal.warn(f"Wrote {video}")
