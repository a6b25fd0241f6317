"""`wayout check`: what is wrong with a map or scenario."""

import typer

from game.cli import options, terminal
from game.cli.describe import describe_scenario


def check(level: options.Level) -> None:
    """Say what is wrong with a map or scenario."""
    from game.checking.inspection import inspect_level
    from game.cli import headless

    findings = inspect_level(level, headless.build)
    for error in findings.errors:
        terminal.warn(f"error: {error}")
    for warning in findings.warnings:
        terminal.say(f"warning: {warning}")
    for note in findings.notes:
        terminal.say(f"note: {note}")
    if findings.errors or findings.scenario is None:
        raise typer.Exit(terminal.BAD_INPUT)
    terminal.say(describe_scenario(findings.scenario, len(findings.warnings)))
