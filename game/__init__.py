"""Wayout, a crowd simulator for transport hubs. These names are the whole public API."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["InputError", "People", "Scenario", "Simulation", "__version__", "load_scenario"]

if TYPE_CHECKING:
    from game.api import Scenario, Simulation, load_scenario
    from game.simulation.people import People
    from game.support.errors import InputError

    __version__: str

# Imported on first use, so that `wayout --help` does not wait for numba.
_MODULES = {
    "InputError": "game.support.errors",
    "People": "game.simulation.people",
    "Scenario": "game.api",
    "Simulation": "game.api",
    "load_scenario": "game.api",
}


def __getattr__(name: str) -> object:
    if name in _MODULES:
        return getattr(importlib.import_module(_MODULES[name]), name)
    if name == "__version__":
        from importlib import metadata

        try:
            return metadata.version("wayout")
        except metadata.PackageNotFoundError:
            return "0+uninstalled"
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
