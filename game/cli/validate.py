"""`wayout validate`: the model against published measurements and verification cases."""

import contextlib
from pathlib import Path
from typing import Annotated, Any

import typer

from game.cli import interrupts, options, progress, terminal
from game.studies.validation import wording


def validate(
    out: Annotated[
        Path,
        typer.Option(
            "--out", "-o", metavar="DIR", help="The folder for report.html, results.json and the maps."
        ),
    ],
    quick: Annotated[bool, typer.Option("--quick", help="Run the quick cases only.")] = False,
    names: Annotated[
        list[str] | None, typer.Option("--case", metavar="NAME", help="Run this case. Repeatable.")
    ] = None,
    assignments: options.Assignments = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Cases to run at once; by default one a core.")
    ] = None,
) -> None:
    """Check the model against measured crowds, and write a report. Exits with 1 on a new failure."""
    from game.cli.headless import compile_if_needed
    from game.engine.workers import available_cores
    from game.studies.validation import results, runner, suite
    from game.studies.validation.folder import OutputFolder
    from game.studies.validation.trial import Trial

    cases = suite.select(names or (), quick=quick)
    parameters = _read_parameters(assignments)
    width = max(len(case.name) for case in cases)
    found: list[results.Record] = []
    with OutputFolder(out) as folder:
        compile_if_needed()
        trial, processes = Trial(folder.draft_maps, parameters), threads or available_cores()
        with interrupts.deferred() as interrupt:
            outcomes = runner.run_cases(suite.longest_first(cases), trial, processes, interrupt)
            with contextlib.closing(outcomes), progress.of_cases(len(cases)) as report:
                for outcome in outcomes:
                    found.append(results.describe_case(outcome, folder.draft_maps))
                    report(_lines(found[-1], width))
            if len(found) < len(cases):
                terminal.warn(f"Interrupted after {len(found)} of {len(cases)} cases. Nothing was written.")
                raise typer.Exit(terminal.INTERRUPTED)
            folder.publish(results.describe_run(found, parameters))

    failed = [case["name"] for case in found if not case["passed"]]
    named = f" Failed: {', '.join(failed)}." * bool(failed)
    terminal.say(f"{wording.tally(found)}. {wording.tally_by_basis(found)}.{named}")
    terminal.warn(f"Wrote {folder.report}")
    if failed:
        raise typer.Exit(terminal.FAILED)


def _read_parameters(assignments: list[str] | None) -> dict[str, Any]:
    """Checked now, so that a slip is bad input rather than a failure of every case."""
    from game.models import DEFAULT_MODEL, MODELS, Parameters
    from game.support.fields import check_fields
    from game.support.text import name_key

    typed = options.parse_assignments(assignments)
    checked = check_fields(Parameters, typed, "parameter", MODELS[DEFAULT_MODEL])
    return {key: getattr(checked, key) for key in map(name_key, typed)}


def _lines(case: dict[str, Any], width: int) -> str:
    """One for the case, and one for each of its checks."""
    about = " ".join(case["error"].split()) if case["error"] else case["title"]
    verdict, doubt = "pass" if case["passed"] else "FAIL", "; marginal" if case["marginal"] else ""
    heading = f"{verdict}  {case['name']:{width}} {case['seconds']:4.0f} s  {about}"
    return "\n".join([f"{heading} ({wording.basis(case)}{doubt})", *map(_check_line, case["checks"])])


def _check_line(check: dict[str, Any]) -> str:
    interval = f" (95 %: {wording.interval(check)})" if check["interval"] else ""
    accepted = f"accepted {wording.accepted(check)} {wording.every_run(check)}".rstrip()
    return f"      {wording.verdict(check):13}  {check['what']}: {wording.ours(check)}{interval}, {accepted}"
