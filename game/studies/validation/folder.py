"""The output folder. Nothing in it changes until a run has ended."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from game.records.claims import Claim
from game.records.output import check_output
from game.studies.publishing import make_folder, publish_texts, refuse_folder_of, writing_in
from game.studies.validation.results import FORMAT, MAPS
from game.support.errors import InputError


class OutputFolder:
    """Raises InputError at once if the results could not be written at the end."""

    def __init__(self, path: Path) -> None:
        self.report, self.results, self.maps = path / "report.html", path / "results.json", path / MAPS
        with writing_in(path):
            make_folder(path)
            refuse_folder_of("a study", path / "runs.sqlite")
            _refuse_newer(self.results)
            make_folder(self.maps)
            for file in self.report, self.results:
                check_output(file, [file.suffix])
            self._claim = Claim(self.maps / "*")
            self.draft_maps = self._claim.draft_path()
            self.draft_maps.mkdir()

    def publish(self, results: Mapping[str, Any]) -> None:
        """Files of the same names are replaced, and all others are left."""
        from game.studies.validation.report import render

        texts = {
            self.results: json.dumps(results, indent=1, allow_nan=False) + "\n",
            self.report: render(results),
        }
        publish_texts(texts)
        for file in sorted(self.draft_maps.glob("*/*")):
            destination = self.maps / file.relative_to(self.draft_maps)
            with writing_in(destination):
                destination.parent.mkdir(exist_ok=True)
                file.replace(destination)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        shutil.rmtree(self.draft_maps, ignore_errors=True)
        self._claim.release()


def _refuse_newer(results: Path) -> None:
    try:
        is_newer = results.is_file() and json.loads(results.read_bytes())["format"] > FORMAT
    except (ValueError, LookupError, TypeError, RecursionError):
        return
    if is_newer:
        raise InputError(f"{results}: a newer Wayout wrote it. Choose another --out, or upgrade Wayout.")
