"""`wayout play`: the game."""

from typing import Annotated

import typer

from game.cli import interrupts, options, terminal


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
    from game.live.launch import Choices
    from game.simulation.observation.roles import ROLES
    from game.support.fields import choose
    from game.ui import window

    role = None if view is None else ROLES[choose(view, tuple(ROLES), "--view")]
    choices = Choices(seed, threads, model, tuple(options.parse_assignments(assignments).items()), role)
    with interrupts.deferred() as interrupted:  # the game closes as its window would, and keeps its recording
        if level is None:
            window.menu(choices, interrupted.is_set)
        else:
            window.play(level, choices, interrupted.is_set)
    if interrupted.is_set():
        raise typer.Exit(terminal.INTERRUPTED)
