"""The `wayout` command. Subcommands import the engine only when they run, so that help is instant."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import game
from game.cli import (
    check,
    debrief,
    import_plan,
    listing,
    new,
    parameters,
    play,
    replay,
    run,
    study,
    terminal,
    validate,
)
from game.errors import InputError

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,  # users' text stays text, and rich is not imported for the help
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("play")(play.play)
app.command("run")(run.run)
app.command("replay")(replay.replay)
app.command("debrief")(debrief.debrief)
app.command("list")(listing.list_bundled)
app.command("check")(check.check)
app.command("new")(new.new)
app.command("import")(import_plan.import_plan)
app.command("study")(study.study)
app.command("validate")(validate.validate)
app.command("parameters")(parameters.list_parameters)


@app.callback(invoke_without_command=True)
def _wayout(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Wayout, a crowd simulator for transport hubs. With no command, it opens the game."""
    if version:
        terminal.say(f"wayout {game.__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        play.play()


def main(arguments: Sequence[str] | None = None) -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    terminal.tolerate_any_text()
    try:
        app(arguments, prog_name="wayout")
    except InputError as error:
        for problem in error.problems:
            terminal.warn(f"error: {problem}")
        sys.exit(terminal.BAD_INPUT)
