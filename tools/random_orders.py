"""Random orders of every kind, read off the commands' own forms, so that a new one needs no line here."""

import random
from collections.abc import Sequence

from game.commands.forms import Form, form_of
from game.commands.table import COMMANDS
from game.level.model import Level

Spot = tuple[float, float, int]  # x and y in metres, and the floor

_LARGEST = 200  # of any number: a surge of thousands would only be slow


def forms_for(level: Level) -> list[Form]:
    return [form for kind in COMMANDS.values() if (form := form_of(kind, level))]


def any_order(form: Form, level: Level, busy: Sequence[Spot], chance: random.Random) -> dict[str, object]:
    """It may well be refused. Most places are among the `busy` ones, where an order has an effect."""
    order: dict[str, object] = {"do": form["do"]}
    for field in form["fields"]:
        fits = all(order.get(key) in values for key, values in field["only_with"].items())
        if not (fits and (field["required"] or chance.random() < 0.6)):
            continue
        values = [choice["value"] for choice in field["choices"]]
        match field["kind"]:
            case "point" | "line":
                order |= _place(level, busy, chance, is_a_line=field["kind"] == "line")
            case "name" | "choice":
                order[field["key"]] = chance.choice(values)
            case "choices" if values:
                order[field["key"]] = chance.sample(values, min(chance.randint(1, 3), len(values)))
            case "bool":
                order[field["key"]] = chance.random() < 0.5
            case "number":
                low, high = field["min"] or 0, min(field["max"] or _LARGEST, _LARGEST)
                number = low + (high - low) * chance.choice((0, 1, *[chance.random() ** 2] * 6))
                order[field["key"]] = round(number) if field["whole"] else number
    return order


def _place(
    level: Level, busy: Sequence[Spot], chance: random.Random, *, is_a_line: bool
) -> dict[str, object]:
    left, top, right, bottom = level.bounds
    anywhere = chance.uniform(left, right), chance.uniform(top, bottom), chance.randrange(len(level.floors))
    x, y, floor = chance.choice(busy) if busy and chance.random() < 0.7 else anywhere
    end = {"to_x": chance.gauss(x, 4), "to_y": chance.gauss(y, 4)} if is_a_line else {}
    return {"x": x, "y": y, "floor": level.floors[floor].name, **end}
