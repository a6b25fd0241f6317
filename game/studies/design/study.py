"""A study as plain data, and its loading: every combination of its factors' levels becomes a variant."""

import itertools
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from game.level.report import printable
from game.planning.period import Period, read_period
from game.scenario.file import read_document, tables_in
from game.scenario.model import Scenario
from game.studies.analysis.columns import Column, read_columns
from game.studies.analysis.curves import Curve
from game.studies.design.factors import Factor, read_factors
from game.studies.design.file import FORMAT, Changes, Design, ExperimentTable, StudyTable, find_study
from game.studies.design.fingerprints import fingerprint
from game.studies.design.recipes import Recipe, in_force, read_recipe
from game.studies.design.variants import Workshop
from game.support.errors import InputError, Problems
from game.support.fields import check_fields, show
from game.support.paths import as_typed
from game.support.text import name_key

MOST_VARIANTS = 500  # in one experiment
_MOST_TURNS = 100

_NOT_INHERITED = {"title", "description", "claim", "factor", *Changes.model_fields}


@dataclass(frozen=True)
class Variant:
    levels: tuple[int, ...]  # one for each factor
    label: str
    scenarios: tuple[Scenario, ...]  # which take turns from seed to seed; mostly just one
    inputs: Mapping[str, str]  # digests of their parts
    period: Period | None = None  # of the station's measures, if it has any

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[0]

    def scenario_for(self, seed: int) -> Scenario:
        return self.scenarios[(seed - 1) % len(self.scenarios)]


@dataclass(frozen=True)
class Experiment:
    name: str
    where: str  # how a message points at it
    design: Design  # with what it takes from the top of the file
    fixed: tuple[Recipe, ...]  # what its variants start from
    by_seed: tuple[Recipe, ...]
    factors: tuple[Factor, ...]
    variants: tuple[Variant, ...]
    columns: tuple[Column, ...]
    reference: Curve | None  # measured

    @property
    def first_round(self) -> int:
        """How many seeds it runs in any case."""
        design = self.design
        if design.precision is None:
            return design.repetitions
        return min(design.min_repetitions, design.max_repetitions)


@dataclass(frozen=True)
class Study:
    path: Path
    title: str
    description: str
    experiments: tuple[Experiment, ...]


def load_study(study: str | os.PathLike[str]) -> Study:
    """Load a bundled study or a study file. Raises InputError with every problem found."""
    path = find_study(study)
    top = check_fields(StudyTable, read_document(path, "studies", FORMAT), str(path))
    problems, workshop = Problems(), Workshop(path.parent)
    common = problems.attempt(read_recipe, top, str(path)) or Recipe()
    experiments, stem = [], as_typed(path.stem)
    if not top.experiment:
        alone = top.model_copy(update={"title": "", "description": ""})
        experiments.append(problems.attempt(_plan, stem, str(path), alone, [common], workshop))
    elif misplaced := sorted(top.model_fields_set & {"factor", "claim"}):
        problems.add(
            f'{path}: "{misplaced[0]}" belongs to no experiment. Move it under an [[experiment]], whose '
            "factors each start with [[experiment.factor]]."
        )
    names = set()
    for fields, place in tables_in(top.experiment, f"{path}: experiment", problems):
        if table := problems.attempt(check_fields, ExperimentTable, fields, place):
            name = printable(table.name).strip()
            if not name or name_key(name) in names:
                problems.add(f"{place}: it needs a name that no other experiment has. Rename it.")
            names.add(name_key(name))
            where = f"{path}: experiment {show(name)}"
            recipes = [common, problems.attempt(read_recipe, table, where) or Recipe()]
            experiments.append(problems.attempt(_plan, name, where, _inherit(table, top), recipes, workshop))
    problems.raise_any()
    return Study(path, top.title.strip() or stem, top.description, tuple(filter(None, experiments)))


def blame(where: str, faults: Mapping[str, Sequence[str]]) -> list[str]:
    """`faults` holds the problems of every variant, by label. Each is told once, however many have it."""
    sufferers: dict[str, list[str]] = {}
    for label, problems in faults.items():
        for problem in dict.fromkeys(problems):
            sufferers.setdefault(problem, []).append(label)
    told = []
    for problem, labels in sufferers.items():
        more = f" (and {len(labels) - 1} more)" if len(labels) > 1 else ""
        which = "" if len(labels) == len(faults) else f": with {labels[0]}{more}"
        told.append(f"{where}{which}: {problem}")
    return told


def _inherit(own: Design, top: Design) -> Design:
    taken = (top.model_fields_set & Design.model_fields.keys()) - own.model_fields_set - _NOT_INHERITED
    if "repetitions" in own.model_fields_set:
        taken -= {"precision", "min_repetitions", "max_repetitions"}
    return own.model_copy(update={key: getattr(top, key) for key in taken})


def _plan(name: str, where: str, design: Design, fixed: list[Recipe], workshop: Workshop) -> Experiment:
    _check_repetitions(design, where)
    if design.period:
        if design.until_out or ("fixed_period" in design.model_fields_set and not design.fixed_period):
            raise InputError(
                f'{where}: with a "period", every run is watched until its time limit. Remove '
                f'"{"until_out" if design.until_out else "fixed_period"}".'
            )
        design = design.model_copy(update={"fixed_period": True})
    factors, by_seed = read_factors(design.factor, where), _read_turns(design.by_seed, where)
    count = math.prod(len(factor.labels) for factor in factors)
    if count > MOST_VARIANTS:
        raise InputError(
            f"{where}: its factors give {count:,} variants, over the limit of {MOST_VARIANTS}. Use fewer "
            "levels, or several experiments."
        )
    variants, faults = [], dict[str, Sequence[str]]()
    for levels in itertools.product(*(range(len(factor.labels)) for factor in factors)):
        chosen = list(zip(factors, levels, strict=True))
        label = ", ".join(f"{factor.name} = {factor.word(level)}" for factor, level in chosen) or name
        try:
            own = [factor.recipes[level] for factor, level in chosen]
            scenarios = [
                workshop.scenario([*fixed, turn, *own], design.until) for turn in by_seed or [Recipe()]
            ]
            variants.append(Variant(levels, label, tuple(scenarios), fingerprint(*scenarios)))
            faults[label] = ()
        except InputError as error:
            faults[label] = error.problems

    problems = Problems()
    for problem in blame(where, faults) or _idle_levels(where, factors, variants):
        problems.add(problem)
    built = [scenario for variant in variants for scenario in variant.scenarios]
    if design.fixed_period and len({scenario.until for scenario in built}) > 1:
        problems.add(f'{where}: "fixed_period" needs one time limit for all its scenarios. Add "until".')
    if design.fixed_period and design.until_out:
        problems.add(
            f'{where}: it has both "fixed_period" and "until_out", but a run ends one way. Remove one.'
        )
    maps = [scenario.level for scenario in built] if len(variants) == count else None
    columns = problems.attempt(read_columns, design.measures, maps, design.until_out, where)
    if any(column.measure.of_the_station for column in columns or ()):
        variants = problems.attempt(_with_periods, variants, design, where) or variants
    elif design.period and columns:
        problems.add(
            f'{where}: "period" applies to the measures of the station report, such as "delay", and it has '
            'none. Add one, or remove "period".'
        )
    reference = None
    if design.reference_curve is not None:
        try:
            reference = workshop.reference(design.reference_curve)
        except InputError as error:
            problems.add(f'{where}: "reference_curve": {error}')
    problems.raise_any()
    return Experiment(
        name, where, design, in_force(fixed), by_seed, factors, tuple(variants), columns or (), reference
    )


def _with_periods(variants: list[Variant], design: Design, where: str) -> list[Variant]:
    """Each scenario has its own clock."""
    start, end = design.period or (None, None)
    keys, timed = (f'{where}: the start of "period"', f'{where}: the end of "period"'), []
    for variant in variants:
        periods = {read_period(scenario, start, end, keys) for scenario in variant.scenarios}
        if len(periods) > 1:
            raise InputError(
                f'{where}: the scenarios of "by_seed" differ in "clock". Give "period" in seconds.'
            )
        timed.append(replace(variant, period=periods.pop()))
    return timed


def _read_turns(items: Sequence[object], where: str) -> tuple[Recipe, ...]:
    if len(items) > _MOST_TURNS:
        raise InputError(f'{where}: "by_seed" has over {_MOST_TURNS} tables. Use fewer.')
    problems, recipes = Problems(), []
    for fields, place in tables_in(items, f"{where}: by_seed", problems):
        if table := problems.attempt(check_fields, Changes, fields, place):
            recipes.append(problems.attempt(read_recipe, table, place) or Recipe())
    problems.raise_any()
    return tuple(recipes)


def _check_repetitions(design: Design, where: str) -> None:
    limits = sorted(design.model_fields_set & {"min_repetitions", "max_repetitions"})
    if limits and design.precision is None:
        raise InputError(f'{where}: "{limits[0]}" goes with "precision". Add that, or use "repetitions".')
    if "min_repetitions" in limits and design.min_repetitions > design.max_repetitions:
        raise InputError(
            f'{where}: "min_repetitions" is over "max_repetitions" ({design.max_repetitions}). Lower it.'
        )


def _idle_levels(where: str, factors: Sequence[Factor], variants: Sequence[Variant]) -> list[str]:
    """Levels that come to the same would show as "no effect", when the truth is that nothing was tried."""
    problems = []
    for index, factor in enumerate(factors):
        seen: dict[str, int] = {}
        for level in range(len(factor.labels)):
            inputs = repr([variant.inputs for variant in variants if variant.levels[index] == level])
            if (twin := seen.setdefault(inputs, level)) != level:
                problems.append(
                    f"{where}: the levels {show(factor.word(twin))} and {show(factor.word(level))} of "
                    f"{show(factor.name)} give the very same scenario. Mend or remove one."
                )
    return problems
