"""The forms of a class and of an exercise, filled in at random."""

from collections.abc import Iterable
from random import Random
from typing import Any

from game.commands.forms import Form


def filled(fields: Iterable[Form], forms: Form, chance: Random) -> dict[str, Any]:
    """Mostly as a careless person might. `forms` are an exercise's, for the forms within a form."""
    table: dict[str, Any] = {}
    for field in fields:
        fits = all(table.get(key) in values for key, values in field["only_with"].items())
        if chance.random() < ((0.97 if field["required"] else 0.3) if fits else 0.03):
            table |= _answer(field, forms, chance)
    return table


def command(form: Form, forms: Form, chance: Random) -> dict[str, Any]:
    return {"do": form["do"]} | filled(form["fields"], forms, chance)


def _answer(field: Form, forms: Form, chance: Random) -> dict[str, Any]:
    key, choices = field["key"], [choice["value"] for choice in field["choices"]]

    def order() -> dict[str, Any]:
        return command(chance.choice(forms[field.get("among", "orders")]), forms, chance)

    match field["kind"]:
        case "point" | "line" as kind:
            spot = {"x": chance.uniform(0, 24), "y": chance.uniform(0, 10)}
            ends = {f"to_{axis}": at + chance.gauss(0, 2) for axis, at in spot.items() if kind == "line"}
            return spot | ends | {"floor": chance.choice(["Hall", "Below"])}
        case "command":
            return order()
        case "order":
            return {key: order()}
        case "orders":
            return {key: [order()]}
        case "condition":
            return {key: filled(forms["condition"], forms, chance)}
        case "choices":
            return {key: chance.sample(choices, min(len(choices), chance.randrange(3)))}
        case kind:
            others: dict[str, list[Any]] = {
                "number": [field.get("min"), field.get("max"), 1, 20, 20, "{start}"],
                "bool": [True, False],
                "inject": ["trouble", "full"],
                "range": [[1, 9]],
                "options": [["a", "b"], [{"x": 1}]],
                "words": [["Police"]],
                "branch": [False, {"spot.x": 6}],
            }
            return {key: chance.choice(choices or others.get(kind, ["Some words", "{start}"]))}
