"""The score of each exercise with no orders, under its reference plan, and evacuating at once."""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation
from game.simulation.warmup import warm_up
from game.support.bundled import bundled_exercises
from game.training.plans import PLANS, with_plan


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--exercise", action="append", help="a name or a file; repeatable; default: all bundled"
    )
    parser.add_argument("--plan", action="append", choices=PLANS, help="repeatable; default: all")
    parser.add_argument("--seeds", type=int, default=10, help="default: %(default)s")
    parser.add_argument("--processes", type=int, default=None, help="default: one a core")


def run(options: argparse.Namespace) -> None:
    warm_up()
    plans, seeds = options.plan or PLANS, range(1, options.seeds + 1)
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        for name in options.exercise or bundled_exercises():
            for plan in plans:
                with_plan(load_scenario(name), plan)  # so that a fault is told here
            jobs = {plan: [pool.submit(_summary, name, plan, seed) for seed in seeds] for plan in plans}
            _report(name, {plan: [job.result() for job in runs] for plan, runs in jobs.items()})


def _summary(name: str, plan: str, seed: int) -> dict[str, Any]:
    with Simulation(with_plan(load_scenario(name), plan), seed, threads=1) as simulation:
        return simulation.run()


def _report(name: str, summaries: dict[str, list[dict[str, Any]]]) -> None:
    print(f"\n{name}")
    for plan, runs in summaries.items():
        scores = [run["score"] for run in runs]
        line = f"  {plan:10}{statistics.mean(scores):6.1f} ({min(scores):.0f} to {max(scores):.0f})"
        if plan != "reference" and "reference" in summaries:
            wins = sum(
                best["score"] > score for best, score in zip(summaries["reference"], scores, strict=True)
            )
            line += f"; the reference plan is better in {wins} of {len(runs)}"
        print(line)
        for marks in zip(*(run["objectives"] for run in runs), strict=True):
            values = " ".join("-" if mark["value"] is None else f"{mark['value']:.0f}" for mark in marks)
            print(f"      {marks[0]['measure']:20}{values}", flush=True)
