"""Gets every run of a study done once, and decides how many an experiment needs."""

import math
import threading
from collections.abc import Callable
from typing import Protocol

from game.studies.analysis.runs import Run, read_run
from game.studies.analysis.statistics import runs_for_precision, runs_for_skewness
from game.studies.design.fingerprints import digest
from game.studies.design.study import Experiment, Study, Variant
from game.studies.processes import Lost
from game.studies.running.job import ENGINE, Job
from game.studies.running.outcome import Outcome
from game.studies.running.store import Store

_ENGINE = "the engine"
_GROWTH = 2  # times its seeds, at most, from one round to the next: an early spread is a rough guess


class Pool(Protocol):
    def submit(self, job: Job, /) -> None: ...
    def collect(self) -> list[tuple[Job, Outcome | Lost]]: ...
    def close(self) -> None: ...


class Campaign:
    """Experiments go in rounds, each of the same seeds for all variants.

    The size of a round depends only on the rounds before it, whole. So neither the order in which runs end,
    nor an interruption, nor spare runs in the store change the result.
    """

    def __init__(self, study: Study, store: Store) -> None:
        self._study, self._store = study, store
        self._inputs = [[_inputs(each, variant) for variant in each.variants] for each in study.experiments]
        self._keys = [[digest(inputs) for inputs in variants] for variants in self._inputs]
        self._seeds = [0] * len(study.experiments)
        self._missing: list[set[tuple[str, int]]] = [set() for _ in study.experiments]
        self._wanted: set[tuple[str, int]] = set()  # a run that experiments share is done once
        self._pending: set[tuple[str, int]] = set()
        self.runs: list[list[Run]] = [[] for _ in study.experiments]  # whole rounds only
        self.reused = 0

    @property
    def total(self) -> int:
        """It grows when a precision asks for more."""
        return len(self._wanted)

    @property
    def done(self) -> int:
        return len(self._wanted) - len(self._pending)

    def note_changes(self) -> str | None:
        """What has changed since the store was last used, in words."""
        now = {
            ascii((experiment.name, variant.label)): inputs
            for experiment, all_inputs in zip(self._study.experiments, self._inputs, strict=True)
            for variant, inputs in zip(experiment.variants, all_inputs, strict=True)
        }
        before = self._store.exchange_inputs(now)
        changed = [name for name in now if name in before and before[name] != now[name]]
        if changed:
            parts = {
                part: None
                for name in changed
                for part in now[name]
                if before[name].get(part) != now[name][part]
            }
            if _ENGINE in parts:  # another release's digests of the rest differ too, for the same files
                return "The saved runs were made before the engine changed, so they are not used."
            whose = "the one variant" if len(now) == 1 else f"{len(changed)} of {len(now)} variants"
            return (
                f"The inputs of {whose} have changed: {', '.join(parts)}. Runs saved with other inputs are "
                "not used."
            )
        if before and before.keys() != now.keys():
            return (
                "The study's variants have changed. Saved runs are used only where all inputs are the same."
            )
        return None

    def carry_out(self, pool: Pool, stop: threading.Event, report: Callable[[], None] = lambda: None) -> bool:
        """Whether it came to the end. `report` is called whenever `done` or `total` may have changed."""
        for index in range(len(self.runs)):
            self._go_on(index, pool)
        report()
        while self._pending and not stop.is_set():
            for job, ended in pool.collect():
                if isinstance(ended, Lost) and stop.is_set():  # the request to stop reached its process too
                    continue
                self._store.save(
                    job.key, job.seed, Outcome(error=ended.reason) if isinstance(ended, Lost) else ended
                )
                self._pending.remove(run := (job.key, job.seed))
                for index in [index for index, missing in enumerate(self._missing) if run in missing]:
                    self._missing[index].remove(run)
                    self._go_on(index, pool)
                report()
        return not self._pending

    def _go_on(self, index: int, pool: Pool) -> None:
        experiment, keys, runs = self._study.experiments[index], self._keys[index], self.runs[index]
        first = experiment.design.seed
        while not self._missing[index]:
            for seed in range(first + len(runs) // len(keys), first + self._seeds[index]):
                for variant, key in zip(experiment.variants, keys, strict=True):
                    runs.append(read_run(experiment, variant, seed, self._store.load(key, seed)))
            had, self._seeds[index] = self._seeds[index], seeds_wanted(experiment, runs)
            if self._seeds[index] == had:
                return
            for seed in range(first + had, first + self._seeds[index]):
                for variant, key in zip(experiment.variants, keys, strict=True):
                    if (key, seed) not in self._wanted:
                        self._want(_job(experiment, variant, key, seed), pool)
                    if (key, seed) in self._pending:
                        self._missing[index].add((key, seed))

    def _want(self, job: Job, pool: Pool) -> None:
        self._wanted.add(run := (job.key, job.seed))
        if run in self._store:
            self.reused += 1
        else:
            self._pending.add(run)
            pool.submit(job)


def seeds_wanted(experiment: Experiment, runs: list[Run]) -> int:
    """How many in all after the next round; as many as there are, if they are enough."""
    design, seeds = experiment.design, len(runs) // len(experiment.variants)
    if not seeds or design.precision is None:
        return experiment.first_round
    wanted = float(seeds)
    for column in (column for column in experiment.columns if column.primary):
        for variant in experiment.variants:
            figures = (run.counted(column) for run in runs if run.variant is variant)
            # More seeds would hardly help a variant that has next to no figures.
            if len(values := [figure for figure in figures if figure is not None]) >= 2:
                needed = max(runs_for_precision(values, design.precision), runs_for_skewness(values))
                wanted = max(wanted, needed * seeds / len(values))
    return math.ceil(min(wanted, _GROWTH * seeds, design.max_repetitions))


def _probes(experiment: Experiment) -> tuple[str, ...]:
    return tuple(sorted({column.measure.probe for column in experiment.columns if column.measure.probe}))


def _inputs(experiment: Experiment, variant: Variant) -> dict[str, str]:
    return {
        **variant.inputs,
        _ENGINE: digest(ENGINE),
        "the measures sampled during a run": digest(_probes(experiment)),
        '"fixed_period"': digest(experiment.design.fixed_period),
        '"until_out"': digest(experiment.design.until_out),
    } | ({'the station\'s measures or their "period"': digest(variant.period)} if variant.period else {})


def _job(experiment: Experiment, variant: Variant, key: str, seed: int) -> Job:
    return Job(
        key=key,
        seed=seed,
        scenario=variant.scenario_for(seed),
        probes=_probes(experiment),
        fixed_period=experiment.design.fixed_period,
        until_out=experiment.design.until_out,
        period=variant.period,
    )
