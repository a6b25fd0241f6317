"""`wayout play`: the game."""

from typing import Annotated

import typer

from game.cli import interrupts, options
from game.support.errors import InputError


def play(
    level: options.OptionalLevel = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", help="The same seed gives the same game. Default: new for each exercise."),
    ] = None,
    model: options.Model = None,
    assignments: options.Assignments = None,
    threads: options.Threads = None,
    view: Annotated[
        str | None,
        typer.Option(metavar="WHOSE", help="trainee or instructor. Default: trainee, in an exercise."),
    ] = None,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The trainee's, for the report.")] = None,
    exam: Annotated[
        bool, typer.Option("--exam", help="No pausing, taking over or instructor view, and a new seed.")
    ] = False,
) -> None:
    """Open a level in a window, or with none the start menu. Press H in a game for the keys."""
    from game.live.launch import Choices
    from game.simulation.observation.roles import ROLES, TRAINEE
    from game.support.fields import choose
    from game.support.paths import as_typed
    from game.training.attempt import LONGEST_NAME
    from game.ui import window

    role = None if view is None else ROLES[choose(view, tuple(ROLES), "--view")]
    if exam and (seed is not None or model or assignments or role not in (None, TRAINEE)):
        raise InputError(
            "--exam goes with none of --seed, --model, --set and --view instructor. Leave them out."
        )
    if name and len(name) > LONGEST_NAME:
        raise InputError(f"--name is over the limit of {LONGEST_NAME} letters. Shorten it.")
    parameters = tuple(options.parse_assignments(assignments).items())
    choices = Choices(seed, threads, model, parameters, role, name and as_typed(name.strip()), exam)
    with interrupts.closing_a_window() as should_close:
        if level is None:
            window.menu(choices, should_close)
        else:
            window.play(level, choices, should_close)
