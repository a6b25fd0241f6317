"""`wayout play`: the game."""

from typing import Annotated

import typer

from game.cli import options


def play(
    level: Annotated[
        str | None,
        typer.Argument(metavar="[LEVEL]", help="A bundled name, a Tiled map or a scenario .toml."),
    ] = None,
    seed: options.Seed = 1,
    model: options.Model = None,
    assignments: options.Assignments = None,
    threads: options.Threads = None,
    view: Annotated[
        str | None,
        typer.Option(metavar="WHOSE", help="trainee or instructor. Default: trainee, in an exercise."),
    ] = None,
) -> None:
    """Open a level in a window, or with none the start menu. Press H in a game for the keys."""
    from game.fields import choose
    from game.ui import window
    from game.ui.shell.launch import Choices

    trainee = None if view is None else choose(view, ("trainee", "instructor"), "--view") == "trainee"
    choices = Choices(seed, threads, model, tuple(options.parse_assignments(assignments).items()), trainee)
    if level is None:
        window.menu(choices)
    else:
        window.play(level, choices)
