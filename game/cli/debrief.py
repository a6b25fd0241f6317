"""`wayout debrief`: a recording's report."""

from pathlib import Path
from typing import Annotated

import typer

from game.cli import terminal
from game.cli.replay import File
from game.records.output import check_output


def debrief(
    file: File,
    output: Annotated[Path, typer.Option("--out", "-o", metavar="REPORT.html", help="The report.")],
    no_compare: Annotated[
        bool, typer.Option("--no-compare", help="Leave out the comparisons, which take as long as a run.")
    ] = False,
    no_prices: Annotated[
        bool, typer.Option("--no-prices", help="Leave out the prices of decisions, which take up to 36 runs.")
    ] = False,
    no_notes: Annotated[
        bool, typer.Option("--no-notes", help="Leave out the instructor's notes on a team's game.")
    ] = False,
) -> None:
    """Write a recording's debrief. It is one HTML file, which prints well."""
    from game.cli import headless
    from game.records.recording import open_recording
    from game.team.debrief import write_with_team
    from game.training.debrief import build_debrief, with_prices

    check_output(output, [".html", ".htm"])
    recording = open_recording(file)
    headless.compile_if_needed()
    with headless.progress_with_interrupt("running the same crowd under other orders") as report:
        found = build_debrief(recording, report, compare=not no_compare)
    if found.prices and not (no_compare or no_prices):
        with headless.progress_with_interrupt("pricing the main decisions") as report:
            *_, found = with_prices(recording, found, report)
    write_with_team(recording, found, output, notes=not no_notes)
    for caution in found.cautions:
        terminal.warn(f"note: {caution}")
    terminal.warn(f"Wrote {output}")
