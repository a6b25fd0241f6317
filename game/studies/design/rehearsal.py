"""Builds every variant once, so that what only the engine can tell is told before any run starts."""

from collections.abc import Sequence

from game.checking.likely_mistakes import LikelyMistakes
from game.checking.reach import Reach
from game.scenario.model import Scenario
from game.simulation.simulation import Simulation
from game.studies.design.study import Study, blame
from game.support.errors import InputError


def rehearse(study: Study) -> list[str]:
    """Warnings about variants that run, but hardly as meant. Raises InputError if any cannot run."""
    errors, warnings = [], []
    mistakes: dict[int, list[str]] = {}  # by the level's identity, which variants with one map share
    for experiment in study.experiments:
        faults, worries = dict[str, Sequence[str]](), dict[str, Sequence[str]]()
        for variant in experiment.variants:
            # Every turn of every variant would take as long as many runs.
            scenarios = variant.scenarios if variant is experiment.variants[0] else [variant.scenario]
            try:
                for scenario in scenarios:
                    Simulation(scenario, experiment.design.seed).close()
            except InputError as error:
                faults[variant.label] = error.problems
                continue
            found = []
            for scenario in variant.scenarios:
                if id(level := scenario.level) not in mistakes:
                    mistakes[id(level)] = list(LikelyMistakes(level, Reach(level)).warnings())
                found += [*mistakes[id(level)], *_late_events(scenario)]
            faults[variant.label], worries[variant.label] = (), found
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
