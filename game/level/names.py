"""Gives every place a name that summaries and commands can rely on."""

import itertools
import unicodedata
from collections import Counter

from game.level.features import Feature
from game.level.report import Report, quoted
from game.support.text import name_key


def assign_names(features: list[Feature], report: Report) -> dict[Feature, str]:
    """Unnamed places are numbered. So are all that share a name: were one to keep it, a command
    meant for them all would quietly reach just that one."""
    uses = Counter((feature.kind.name, name_key(feature.name)) for feature in features)
    taken = {(_scope(feature), name_key(feature.name)) for feature in features}
    numbers = {key: itertools.count(1) for key in uses}
    targets: dict[str, Feature] = {}
    names: dict[Feature, str] = {}
    for feature in features:
        key = feature.kind.name, name_key(feature.name)
        name = unicodedata.normalize("NFC", feature.name)
        if not name or uses[key] > 1:
            numbered = (f"{name or feature.kind.name} {number}" for number in numbers[key])
            free = next(choice for choice in numbered if (_scope(feature), name_key(choice)) not in taken)
            if name:
                report.note(f"The {feature.label} shares its name, so it goes by {quoted(free)}.")
            name = free
            taken.add((_scope(feature), name_key(name)))
        if feature.kind.target and (other := targets.setdefault(name_key(name), feature)) is not feature:
            report.problem(
                feature.label, f"{other.label} has the same name, so a command could mean either. Rename one."
            )
        names[feature] = name
    return names


def _scope(feature: Feature) -> str:
    return "target" if feature.kind.target else feature.kind.name
