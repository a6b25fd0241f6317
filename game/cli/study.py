"""`wayout study`: many runs of a scenario's variants, with statistics."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from game.cli import interrupts, progress, terminal
from game.support.errors import InputError

if TYPE_CHECKING:
    from game.studies.design.study import Study
    from game.studies.running.campaign import Pool


def study(
    name: Annotated[str, typer.Argument(metavar="STUDY", help="A bundled name or a study .toml.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="DIR", help="The folder for runs.csv, report.html and the saved runs."
        ),
    ] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Runs to do at once; by default one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, as in tcp://HOST:8786.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Check and list the variants; run nothing.")] = False,
) -> None:
    """Run a study and write its report. The same command resumes it. Exits with 1 if a run fails."""
    from game.cli.headless import compile_if_needed
    from game.studies.design.rehearsal import rehearse
    from game.studies.design.study import load_study

    if out is None and not check:
        raise InputError("--out is missing. Name a folder for the results, as in --out results.")
    if threads and scheduler is not None:
        raise InputError("--threads is for runs on this machine. With --scheduler, leave it out.")
    loaded = load_study(name)
    compile_if_needed()
    warnings = rehearse(loaded)
    for warning in warnings:
        terminal.warn(f"warning: {warning}")
    if check or out is None:
        _describe(loaded)
        return
    with contextlib.closing(_pool(threads, scheduler)) as pool:
        _conduct(loaded, warnings, pool, out)


def _conduct(loaded: "Study", warnings: list[str], pool: "Pool", out: Path) -> None:
    from game.studies.analysis.findings import analyse
    from game.studies.reporting import wording
    from game.studies.reporting.folder import StudyFolder
    from game.studies.running.campaign import Campaign
    from game.studies.running.outcome import FAILED

    with contextlib.closing(StudyFolder(out)) as folder, interrupts.deferred() as interrupt:
        campaign = Campaign(loaded, folder.store)
        if changes := campaign.note_changes():
            terminal.warn(changes)
        with progress.of_runs() as show:
            complete = campaign.carry_out(pool, interrupt, lambda: show(campaign.done, campaign.total))
        if not complete:
            stale = " The report there is from an earlier study." * folder.report.exists()
            terminal.warn(
                f"Interrupted after {campaign.done} of {campaign.total} runs, which are saved in {out}."
                f"{stale} Run the same command to go on."
            )
            raise typer.Exit(terminal.INTERRUPTED)
        all_findings = [analyse(*pair) for pair in zip(loaded.experiments, campaign.runs, strict=True)]
        kept = folder.publish(loaded, all_findings, warnings)

    for findings in all_findings:
        terminal.say(f"{findings.experiment.name}: {wording.tally(findings.endings)}.")
        for line in (*wording.answers(findings), *(f"Note: {line}" for line in wording.cautions(findings))):
            terminal.say(f"  {line}")
    errors = {run.error: run for findings in all_findings for run in findings.runs if run.ended == FAILED}
    for run in list(errors.values())[:3]:
        terminal.warn(f"Failed: {run.variant.label}, seed {run.seed}: {run.error}")
    if campaign.reused:
        terminal.warn(f"Saved earlier, and not repeated: {campaign.reused} of {campaign.total} runs.")
    if kept:
        terminal.warn(f"The table and report from before the engine changed are kept in {kept}.")
    terminal.warn(f"Wrote {folder.table} and {folder.report}")
    if errors:
        raise typer.Exit(terminal.FAILED)


def _pool(threads: int | None, scheduler: str | None) -> "Pool":
    from game.engine.workers import available_cores
    from game.studies.processes import Processes
    from game.studies.running.cluster import Cluster
    from game.studies.running.job import run_job

    if scheduler is not None:
        return Cluster(scheduler, terminal.warn)
    return Processes(run_job, threads or available_cores())


def _describe(loaded: "Study") -> None:
    for experiment in loaded.experiments:
        design, variants = experiment.design, len(experiment.variants)
        runs = f"{variants * experiment.first_round:,}"
        if design.precision is not None:
            runs += f" to {variants * design.max_repetitions:,}"
        terminal.say(f"{experiment.name}: {runs} {'run' if runs == '1' else 'runs'}")
        for variant in experiment.variants if experiment.factors else ():
            terminal.say(f"  {variant.label}")
