"""`wayout new`: a folder with the Tiled project and a map to start from."""

import os
from pathlib import Path
from typing import Annotated

import typer

from game.cli import terminal
from game.records.output import write_whole
from game.support.bundled import MAPS
from game.support.errors import InputError

PROJECT = MAPS / "wayout.tiled-project"
TEMPLATE = MAPS / "template" / "station.tmx"


def new(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="It is made if it is missing.")],
) -> None:
    """Start your own station: a Tiled project and a template map."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make this folder ({error.strerror}). Choose another.") from None
    for source in PROJECT, TEMPLATE:
        destination = folder / source.name
        if os.path.lexists(destination):
            terminal.say(f"Kept {destination}, which was there already")
            continue
        write_whole(destination, source.read_bytes())
        terminal.say(f"Wrote {destination}")
    terminal.say(f"Next, open {PROJECT.name} in Tiled, and {TEMPLATE.name} from its Project panel.")
    terminal.say(f"To see the map as it is, run: wayout play {terminal.as_argument(folder / TEMPLATE.name)}")
