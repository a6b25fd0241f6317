"""`wayout run`: a simulation with no window."""

import contextlib
import json
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from game.cli import options, terminal
from game.cli.describe import describe_summary
from game.records.output import check_output, name_for_interrupted


def run(
    level: options.Level,
    seed: options.Seed = 1,
    until: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop at this simulated time; by default the scenario's."),
    ] = None,
    start: Annotated[
        str | None, typer.Option(metavar="HOW", help="normal, for an ordinary day, or evacuate, for a drill.")
    ] = None,
    model: options.Model = None,
    assignments: options.Assignments = None,
    threads: options.Threads = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")] = False,
    plan: Annotated[
        str,
        typer.Option(metavar="NAME", help="An exercise's orders: none, reference, or evacuate (at once)."),
    ] = "none",
    trajectories: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write positions for PedPy, as .txt or .sqlite.")
    ] = None,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Save the last frame as the game draws it.")
    ] = None,
) -> None:
    """Run a level with no window and print a summary. A bare map is run as a drill."""
    from game.cli import headless
    from game.loading import load_scenario
    from game.records.trajectories import TrajectoryWriter
    from game.training.plans import with_plan

    if screenshot:
        check_output(screenshot, [".png"])
    parameters = options.parse_assignments(assignments)
    scenario = with_plan(
        load_scenario(level, model=model, until=until, start=cast(Any, start), parameters=parameters), plan
    )

    with contextlib.ExitStack() as stack:
        writer = stack.enter_context(TrajectoryWriter(trajectories, scenario.level)) if trajectories else None
        simulation = stack.enter_context(headless.build(scenario, seed, threads))
        interrupt = stack.enter_context(headless.deferred_interrupt())
        headless.advance(simulation, writer, interrupt)

        complete = simulation.ended is not None
        summary = simulation.summary() | ({} if complete else {"ended": "interrupted"})
        # Last come, first run: the summary is printed even if saving fails, and a closed pipe loses no file.
        stack.callback(terminal.say, json.dumps(summary) if as_json else describe_summary(scenario, summary))
        saved = writer.publish(complete=complete) if writer else []
        if screenshot:
            from game.ui.screenshot import save_screenshot

            saved.append(screenshot if complete else name_for_interrupted(screenshot))
            save_screenshot(simulation, saved[-1])
        if not (complete and as_json):
            for path in saved:
                terminal.warn(f"Wrote {path}")

    if not complete:
        raise typer.Exit(terminal.INTERRUPTED)
