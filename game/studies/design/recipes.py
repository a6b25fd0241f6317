"""A recipe says how a variant differs from its scenario. Those of a study and its factors add up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from game.scenario.loading import read_events
from game.scenario.model import Event
from game.studies.design.file import Changes, by_key
from game.support.errors import InputError, Problems
from game.support.fields import show
from game.support.text import name_key

SETTINGS = ("scenario", "map", "model", "start")

Selector = Mapping[str, object]  # keys and values that pick out events


@dataclass(frozen=True, kw_only=True)
class Recipe:
    settings: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, object] = field(default_factory=dict)
    objects: Mapping[tuple[str, str], object] = field(default_factory=dict)  # by object and property
    without: tuple[Selector, ...] = ()
    events: tuple[Event, ...] = ()
    event_changes: tuple[tuple[Selector, str, object], ...] = ()  # which event, its key, the value

    def claims(self) -> dict[str, object]:
        """The values it sets, by what a message calls them."""
        return {
            **self.settings,
            **self.parameters,
            **{f'{key} of "{name}"': value for (name, key), value in self.objects.items()},
            **{f"{key} of the event {describe(which)}": value for which, key, value in self.event_changes},
        }

    def in_words(self) -> list[str]:
        return [
            *(f"{what} = {show(value)}" for what, value in self.claims().items()),
            *(f"without {describe(selector)}" for selector in self.without),
            *(f"with {describe(fields_of(event, stated_only=True))}" for event in self.events),
        ]


def in_force(recipes: Sequence[Recipe]) -> tuple[Recipe, ...]:
    """Each recipe, less the values that a later one sets anew."""
    kept: list[Recipe] = []
    for later in recipes:
        kept = [
            replace(
                recipe,
                settings={key: value for key, value in recipe.settings.items() if key not in later.settings},
                parameters={
                    key: value for key, value in recipe.parameters.items() if key not in later.parameters
                },
                objects={key: value for key, value in recipe.objects.items() if key not in later.objects},
            )
            for recipe in kept
        ] + [later]
    return tuple(kept)


def read_recipe(table: Changes, where: str) -> Recipe:
    problems = Problems()
    objects: dict[tuple[str, str], object] = {}
    for name, changes in (problems.attempt(by_key, table.objects, f"{where}: objects") or {}).items():
        if isinstance(changes, dict):
            keyed = problems.attempt(by_key, changes, f"{where}: object {show(name)}") or {}
            objects |= {(name, key): value for key, value in keyed.items()}
        else:
            problems.add(
                f"{where}: object {show(name)} cannot be {show(changes)}. Give it a table: {{ x = 4.5 }}."
            )
    recipe = Recipe(
        settings={key: value for key in SETTINGS if (value := getattr(table, key)) is not None},
        parameters=problems.attempt(by_key, table.parameters, f"{where}: parameters") or {},
        objects=objects,
        without=tuple(
            problems.attempt(read_selector, item, f'{where}: "without"') or {} for item in table.without
        ),
        events=read_events(table.event, where, problems),
    )
    problems.raise_any()
    return recipe


def read_selector(item: object, where: str) -> Selector:
    if isinstance(item, str):
        return {"do": name_key(item)}
    if isinstance(item, dict) and item:
        return by_key(item, where)
    raise InputError(f'{where} cannot be {show(item)}. Name an event as "alarm", or as {{ at = 60 }}.')


def fields_of(event: Event, *, stated_only: bool = False) -> dict[str, object]:
    fields = event.command.model_dump(exclude_unset=stated_only, exclude_none=True)
    return {"do": event.command.do, "at": event.at, **fields}


def describe(fields: Selector) -> str:
    def word(value: object) -> str:
        return ", ".join(map(show, value)) if isinstance(value, tuple | list) else show(value)

    return "{ " + ", ".join(f"{key} = {word(value)}" for key, value in fields.items()) + " }"
