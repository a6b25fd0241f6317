"""The study file: the keys of each of its tables."""

import difflib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from game.support.bundled import bundled_studies
from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key

FORMAT = 1
MOST_REPETITIONS = 10_000
PILOT = 100  # runs, from which van der Wal et al. (2017, section 3.2) take the spread for their eq. 22
_FINEST_PRECISION = 0.5  # %: anything less is far more likely a share typed for a percentage

Label = bool | int | float | str


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("without", "measures", mode="before", check_fields=False)
    @classmethod
    def _one_or_more(cls, value: object) -> object:
        return [value] if isinstance(value, str | dict) else value


class Changes(_Table):
    """What a study, an experiment or a factor's level may lay over the scenario."""

    scenario: str | None = None
    map: str | None = None
    model: str | None = None
    start: Literal["normal", "evacuate"] | None = None
    parameters: dict[str, object] = Field({}, description="a table, as in parameters = { falls = false }")
    objects: dict[str, object] = Field({}, description="a table, as in objects.Column = { x = 4.5 }")
    event: list[object] = Field([], description='a list of tables, as in event = [{ at = 9, do = "alarm" }]')
    without: list[object] = Field([], description='a list of events, as in without = ["alarm"]')


class LevelTable(Changes):
    label: Label = Field(description='text or a number that names the level, as in label = "wide"')


class FactorTable(_Table):
    name: str | None = None
    unit: str | None = None
    vary: str | None = None
    values: list[object] = Field([], description="a list, as in values = [0.8, 1.2]")
    event: str | dict[str, object] | None = None
    level: list[object] = Field([], description="a list of tables, each under its own line [[factor.level]]")
    object: str | list[str] | None = None  # last, as it hides the built-in name


class Design(Changes):
    """What the top of the file sets for every experiment, and each may set for itself."""

    title: str = ""
    description: str = ""
    claim: str = ""
    until: float | None = Field(None, gt=0)
    until_out: int | None = Field(None, ge=1, le=10**9)
    fixed_period: bool = False
    period: list[object] | None = Field(
        None, min_length=2, max_length=2, description='a start and an end, as in period = [300, "07:45"]'
    )
    seed: int = Field(1, ge=0, le=10**12)
    repetitions: int = Field(20, ge=1, le=MOST_REPETITIONS)
    precision: float | None = Field(None, gt=0, le=100)
    min_repetitions: int = Field(PILOT, ge=3, le=MOST_REPETITIONS)
    max_repetitions: int = Field(200, ge=3, le=MOST_REPETITIONS)
    measures: list[object] = Field([], description='a list, as in measures = ["evacuation_time", "falls"]')
    test: Literal["auto", "paired-t", "wilcoxon", "mann-whitney"] = "auto"
    compare: Literal["first", "previous", "all"] = "first"
    reference_curve: str | None = None
    by_seed: list[object] = Field([], description="a list of tables, each under its own line [[by_seed]]")
    factor: list[object] = Field([], description="a list of tables, each under its own line [[factor]]")

    @field_validator("precision")
    @classmethod
    def _is_a_percentage(cls, precision: float | None) -> float | None:
        if precision is not None and precision < _FINEST_PRECISION:
            raise ValueError(f"it is a percentage, {_FINEST_PRECISION} or more. For 5 %, write 5")
        return precision

    @model_validator(mode="after")
    def _counts_runs_one_way(self) -> Self:
        if {"repetitions", "precision"} <= self.model_fields_set:
            raise ValueError('it has both "repetitions" and "precision". Remove one')
        return self


class ExperimentTable(Design):
    name: str = Field(description='a short name, as in name = "doors"')


class StudyTable(Design):
    format: int = Field(FORMAT, ge=1)
    experiment: list[object] = Field([], description="a list of tables, each under a line [[experiment]]")


def find_study(study: str | os.PathLike[str]) -> Path:
    """The file that a bundled name or a path stands for."""
    path, bundled = Path(study), bundled_studies()
    if path.suffix.lower() == ".toml":
        return path
    for name, file in bundled.items():
        if name_key(name) == name_key(os.fspath(study)):
            return file
    nearest = difflib.get_close_matches(os.fspath(study), bundled, n=1)
    offer = f'Did you mean "{nearest[0]}"?' if nearest else f"The bundled ones are: {', '.join(bundled)}."
    raise InputError(f"{show(os.fspath(study))} is not a bundled study or a study file (.toml). {offer}")


def by_key(table: Mapping[str, object], where: str) -> dict[str, object]:
    """The table under the keys that names are compared by."""
    keyed: dict[str, object] = {}
    for key, value in table.items():
        if name_key(key) in keyed:
            raise InputError(f"{where}: {show(key)} is given twice. Keep one.")
        keyed[name_key(key)] = value
    return keyed
