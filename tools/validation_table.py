"""Rewrites the tables of docs/validation.md from the results of a whole run.

wayout validate --out validation
python -m tools.validation_table validation/results.json
"""

import argparse
import itertools
import json
import re
import sys
from pathlib import Path
from typing import Any

from game.records.output import Draft
from game.studies.validation import wording
from game.studies.validation.results import FORMAT
from game.support.errors import InputError
from game.support.text import read_text

PAGE = Path(__file__).resolve().parent.parent / "docs" / "validation.md"
START, END = "<!-- Written by tools/validation_table.py -->", "<!-- End of the written part -->"


def tables(results: dict[str, Any]) -> str:
    cases = results["cases"]
    tallies = (wording.tally(cases), wording.tally_by_basis(cases))
    lines = [f"Model `{results['model']}`: " + " ".join(f"{tally}." for tally in tallies if tally)]
    for part, grouped in itertools.groupby(cases, key=lambda case: case["part"]):
        rows = [row for case in grouped for row in _rows(case)]
        columns = [column for column in rows[0] if any(row[column] for row in rows)]
        lines += ["", f"### {part}", "", _row(columns), "|---" * len(columns) + "|"]
        lines += [_row([row[column] for column in columns]) for row in rows]
    return "\n".join(lines)


def _rows(case: dict[str, Any]) -> list[dict[str, str]]:
    unfinished = {"what": "did not finish", "unit": "", "passed": False}
    unfinished |= dict.fromkeys(("value", "lowest", "highest", "measured"))
    return [
        {
            "Case": "" if place else f"`{case['name']}`: {case['title']} ({case['source']})",
            "Basis": "" if place else wording.basis(case),
            "Check": check["what"],
            "Wayout": wording.ours(check),
            "95 % interval": wording.interval(check),
            "Measured": wording.measured(check),
            "Accepted": f"{wording.accepted(check)} {wording.every_run(check)}".rstrip(),
            "Result": "pass" if wording.verdict(check) == "pass" else f"**{wording.verdict(check)}**",
        }
        for place, check in enumerate(case["checks"] or [unfinished])
    ]


def _row(cells: list[str]) -> str:
    return "| " + " | ".join(re.sub(r"([|<\\])", r"\\\1", cell) for cell in cells) + " |"


def rewrite(results_file: Path, page: Path) -> None:
    try:
        results = json.loads(read_text(results_file))
    except json.JSONDecodeError:
        results = None
    if not isinstance(results, dict) or results.get("format") != FORMAT or "cases" not in results:
        raise InputError(f"{results_file}: not a results.json of format {FORMAT}. Run wayout validate again.")
    if results["set"] or results["not_run"]:
        raise InputError(f"{results_file}: not the whole suite as shipped. Drop --quick, --case and --set.")
    before, _, rest = read_text(page).partition(START)
    _, found, after = rest.partition(END)
    if not found:
        raise InputError(f"{page}: there is no place for the tables. Add the lines {START} and {END}.")
    draft = Draft(page)
    try:
        with draft.writing():
            draft.path.write_bytes(f"{before}{START}\n{tables(results)}\n\n{END}{after}".encode())
        draft.publish()
    finally:
        draft.discard()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", type=Path, help="a results.json")
    parser.add_argument("--page", type=Path, default=PAGE)
    arguments = parser.parse_args()
    try:
        rewrite(arguments.results, arguments.page)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
