"""`wayout host`: a class, in browsers."""

import json
from typing import Annotated

import typer

from game.cli import interrupts, terminal


def host(
    exercise: Annotated[
        str | None,
        typer.Argument(metavar="EXERCISE", help="A bundled name or a file. Default: choose in the console."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="0 for any that is free. Default: 8642, if free."),
    ] = None,
    lan: Annotated[
        bool, typer.Option("--lan", help="Let other devices on the network join, not only this machine.")
    ] = False,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="The address of a proxy on this machine that adds TLS.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the two links as one line of JSON.")] = False,
) -> None:
    """Host a class, which trainees join in a browser. You run it from the instructor's console."""
    from game.host.server import serving

    with interrupts.deferred() as interrupted, serving(exercise, port, lan, public_url) as running:
        if as_json:
            terminal.say(json.dumps({"instructor_url": running.instructor_url, "join_url": running.join_url}))
        else:
            terminal.say(f"Your console (keep this link to yourself): {running.instructor_url}")
            terminal.say(f"Trainees join at: {running.join_url}")
            if not (lan or public_url):
                terminal.say("Only this machine can join. Add --lan to let in the rest of the room.")
            terminal.say("Press Ctrl-C to stop. A game that has not ended can be resumed later.")
        while not interrupted.wait(0.2):  # Windows takes no signal during a wait
            pass
