"""`wayout list`: the bundled content."""

import json
from typing import Annotated

import typer

from game.cli import terminal
from game.support.bundled import bundled_exercises, bundled_levels, bundled_rooms, bundled_studies


def list_bundled(
    as_json: Annotated[bool, typer.Option("--json", help='Print a list of {"name", "kind"}.')] = False,
) -> None:
    """List what comes with Wayout."""
    content = [{"name": name, "kind": "level"} for name in bundled_levels() | bundled_rooms()]
    content += [{"name": name, "kind": "exercise"} for name in bundled_exercises()]
    content += [{"name": name, "kind": "study"} for name in bundled_studies()]
    if as_json:
        terminal.say(json.dumps(content))
        return
    width = max((len(item["name"]) for item in content), default=0)
    for item in content:
        terminal.say(f"{item['name']:{width}}  {item['kind']}")
