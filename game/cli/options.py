"""Arguments and options that several subcommands share."""

from typing import Annotated

import typer

from game.support.errors import InputError

_LEVEL = typer.Argument(metavar="LEVEL", help="A bundled name, a Tiled map or a scenario .toml.")
Level = Annotated[str, _LEVEL]
OptionalLevel = Annotated[str | None, _LEVEL]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same run.")]
Model = Annotated[
    str | None, typer.Option(metavar="NAME", help="The model. Default: station, unless a scenario names one.")
]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Set a parameter, as in falls=false. Repeatable."),
]
Threads = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Threads to use; by default every core.")
]


def parse_assignments(assignments: list[str] | None) -> dict[str, str]:
    """The --set options by key; of two for one key, the later counts. The loader reads the values."""
    parameters = {}
    problems = []
    for assignment in assignments or []:
        key, equals, value = assignment.partition("=")
        if equals and key.strip():
            parameters[key.strip()] = value.strip()
        else:
            problems.append(f'--set "{assignment}": write KEY=VALUE, as in --set falls=false.')
    if problems:
        raise InputError(*problems)
    return parameters
