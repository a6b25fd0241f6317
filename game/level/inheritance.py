"""Notes the properties that things take from their layers. Tiled does not show those on the thing."""

from collections.abc import Iterable

from game.level.properties import Properties
from game.level.report import Report, quoted
from game.level.tiled.drawing import Layer

_NAMED = 5  # heirs in one note; the rest are counted


class Inheritance:
    def __init__(self) -> None:
        self._heirs: dict[tuple[Layer, str], dict[str, None]] = {}  # by owner and key; in order, no repeats

    def record(self, heir: str, keys: Iterable[str], own: Properties, layer: Layer) -> None:
        """`keys` are the properties that count for a thing on `layer`, wherever they were set."""
        for key in keys:
            if _sets(own, key):
                continue
            owner = next(owner for owner in layer.lineage if _sets(owner.properties, key))
            # A placed tile has no properties of its own, so its layer is where one looks for them.
            if owner.kind != "layer":
                self._heirs.setdefault((owner, key), {})[heir] = None

    def note(self, report: Report) -> None:
        for (owner, key), heirs in self._heirs.items():
            value, named = owner.properties[key], list(heirs)[:_NAMED]
            more = f" and {len(heirs) - _NAMED:,} more" * (len(heirs) > _NAMED)
            within = f" in {quoted(owner.group.name)}" if owner.group else ""
            report.note(
                f"The {'group ' * (owner.kind == 'group')}{owner.label}{within} sets {quoted(value.name)} to "
                f"{quoted(value.text.strip())}. Tiled does not show that on what the layer holds, but it "
                f"counts for {'; '.join(named)}{more}."
            )


def _sets(properties: Properties, key: str) -> bool:
    return key in properties and properties[key].is_set
