"""Builds every variant once, so that what only the engine can tell is told before any run starts."""

from collections.abc import Sequence

from game.checking.doubts import Doubts
from game.checking.reach import Reach
from game.errors import InputError
from game.scenario import Scenario
from game.simulation import Simulation
from game.studies.design.study import Study, blame


def rehearse(study: Study) -> list[str]:
    """Warnings about variants that run, but hardly as meant. Raises InputError if any cannot run."""
    errors, warnings = [], []
    doubts: dict[str, list[str]] = {}  # by the map's digest
    for experiment in study.experiments:
        faults, worries = dict[str, Sequence[str]](), dict[str, Sequence[str]]()
        for variant in experiment.variants:
            scenario, level = variant.scenario, variant.inputs["the map"]
            try:
                Simulation(scenario, experiment.design.seed).close()
            except InputError as error:
                faults[variant.label] = error.problems
                continue
            if level not in doubts:
                doubts[level] = list(Doubts(scenario.level, Reach(scenario.level)).warnings())
            faults[variant.label], worries[variant.label] = (), [*doubts[level], *_late_events(scenario)]
        errors += blame(experiment.where, faults)
        warnings += blame(experiment.name, worries)
    if errors:
        raise InputError(*errors)
    return warnings


def _late_events(scenario: Scenario) -> list[str]:
    return [
        f'the "{event.command.do}" at {event.at:g} s never happens, as "until" is {scenario.until:g} s.'
        for event in scenario.events
        if event.at >= scenario.until
    ]
