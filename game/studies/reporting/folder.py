"""A study's output folder: the saved runs, and the two files made from them."""

import html
import itertools
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from game.records.output import check_output
from game.studies.analysis.findings import Findings
from game.studies.design.study import Study
from game.studies.publishing import make_folder, publish_texts, refuse_folder_of, writing_in
from game.studies.reporting.report import render
from game.studies.reporting.table import runs_table
from game.studies.running.job import ENGINE
from game.studies.running.store import Store


class StudyFolder:
    """Raises InputError at once if the results could not be written at the end."""

    def __init__(self, path: Path) -> None:
        self.table, self.report = path / "runs.csv", path / "report.html"
        make_folder(path)
        if not (path / "runs.sqlite").exists():
            refuse_folder_of("a validation", path / "results.json")
        for file in self.table, self.report, path / "runs.sqlite":
            check_output(file, [file.suffix])
        self.store = Store(path / "runs.sqlite")

    def publish(self, study: Study, all_findings: Sequence[Findings], warnings: Sequence[str]) -> Path | None:
        """Returns the folder in which another engine's results were kept, if there were any."""
        texts = {self.table: runs_table(all_findings), self.report: render(study, all_findings, warnings)}
        with writing_in(self.report.parent):
            kept = self._keep_earlier()
        publish_texts(texts)
        return kept

    def close(self) -> None:
        self.store.close()

    def _keep_earlier(self) -> Path | None:
        """This engine cannot make another's table and report again, though the store still has their runs."""
        files = [file for file in (self.table, self.report) if file.exists()]
        page = html.unescape(self.report.read_text("utf-8", "replace")) if self.report in files else ""
        if not files or all(f"{part} {value}" in page for part, value in ENGINE.items()):
            return None
        names = (self.report.with_name(f"earlier-{number}") for number in itertools.count(1))
        folder = next(itertools.filterfalse(os.path.lexists, names))
        folder.mkdir()
        for file in files:
            shutil.copy2(file, folder)
        return folder
