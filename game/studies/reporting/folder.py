"""A study's output folder: the saved runs, and the two files made from them."""

from collections.abc import Sequence
from pathlib import Path

from game.records.output import check_output
from game.studies.analysis.findings import Findings
from game.studies.design.study import Study
from game.studies.publishing import make_folder, publish_texts, refuse_folder_of
from game.studies.reporting.report import render
from game.studies.reporting.table import runs_table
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

    def publish(self, study: Study, all_findings: Sequence[Findings], warnings: Sequence[str]) -> None:
        texts = {self.table: runs_table(all_findings), self.report: render(study, all_findings, warnings)}
        publish_texts(texts)

    def close(self) -> None:
        self.store.close()
