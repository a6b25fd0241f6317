"""`wayout run`: a simulation with no window."""

import contextlib
import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from game.cli import options, terminal
from game.cli.describe import describe_summary
from game.errors import InputError
from game.records.output import Draft, check_output, name_for_interrupted

if TYPE_CHECKING:
    from game.records.recording import Recorder
    from game.simulation import Simulation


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
    record: Annotated[
        Path | None, typer.Option(metavar="FILE.wayout", help="Record the run, for replay and debrief.")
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
    if record:
        check_output(record, [".wayout"])
    parameters = options.parse_assignments(assignments)
    scenario = with_plan(
        load_scenario(level, model=model, until=until, start=cast(Any, start), parameters=parameters), plan
    )

    with contextlib.ExitStack() as stack:
        writer = stack.enter_context(TrajectoryWriter(trajectories, scenario.level)) if trajectories else None
        simulation = stack.enter_context(headless.build(scenario, seed, threads))
        interrupt = stack.enter_context(headless.deferred_interrupt())
        recorder = stack.enter_context(_start_recording(record, simulation)) if record else None
        headless.advance(simulation, writer, interrupt, recorder)

        complete = simulation.ended is not None
        summary = simulation.summary() | ({} if complete else {"ended": "interrupted"})
        # Last come, first run: the summary is printed even if saving fails, and a closed pipe loses no file.
        stack.callback(terminal.say, json.dumps(summary) if as_json else describe_summary(scenario, summary))
        saved = writer.publish(complete=complete) if writer else []
        if screenshot:
            from game.ui.screenshot import save_screenshot

            saved.append(screenshot if complete else name_for_interrupted(screenshot))
            save_screenshot(simulation, saved[-1])
        if record and recorder:
            saved.append(_finish_recording(recorder, record, complete=complete))
        if not (complete and as_json):
            for path in saved:
                terminal.warn(f"Wrote {path}")

    if not complete:
        raise typer.Exit(terminal.INTERRUPTED)


def _start_recording(path: Path, simulation: "Simulation") -> "Recorder":
    """Not under a hidden name, as other output is: after a kill it must be there to open."""
    from game.records.recording import Recorder

    recorder = Recorder(name_for_interrupted(path), simulation)
    if recorder.problem:
        recorder.close()
        raise InputError(f"{recorder.problem} Choose a folder you may write to, with room.")
    return recorder


def _finish_recording(recorder: "Recorder", path: Path, *, complete: bool) -> Path:
    recorder.close()
    if recorder.problem:
        raise InputError(
            f"{recorder.problem} What was written until then is kept. Choose a folder with room."
        )
    if not complete or recorder.path == path:
        return recorder.path
    draft = Draft(path)
    with draft.writing():
        recorder.path.replace(draft.path)
    return draft.publish()
