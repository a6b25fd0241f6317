"""What the editor, the console and a study do with the files that they keep, or open to change."""

import contextlib
import json
import os
import tomllib
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from random import Random
from unittest import mock

from game.authoring import library, workshop
from game.editing import edits, settings
from game.editing.document import Document
from game.editing.recovery import leftovers
from game.gradebook.book import Gradebook
from game.gradebook.exports import attempts_csv, printable_record
from game.studies.running.store import Store
from game.support.errors import InputError


def edit(path: Path, chance: Random) -> None:
    with _recovering_in(path.parent / "left"), contextlib.closing(Document.open(path)) as document:
        _work_on(document, path.with_stem("saved"), chance)


def recover(path: Path, chance: Random) -> None:
    (left := path.parent / "left" / "one").mkdir(parents=True)
    (left / path.name).write_bytes(path.read_bytes())
    with _recovering_in(left.parent), contextlib.chdir(path.parent):
        try:
            for leftover in leftovers():
                assert leftover.when and (leftover.name or not leftover.is_a_new_room)
                with contextlib.closing(Document.recover(leftover)) as document:
                    document.look_at_disk()
                    _work_on(document, path.with_name("saved.tmx"), chance)
                return
        except InputError as error:
            raise InputError(f"{path}: {error.problems[0][:200]}") from None
    assert (left / path.name).exists(), "unsaved work was thrown away"
    raise InputError(f"{path}: it is not offered")


def _recovering_in(folder: Path) -> contextlib.AbstractContextManager[object]:
    return mock.patch("game.editing.recovery.recovery_folder", lambda: folder)


def _work_on(document: Document, saved: Path, chance: Random) -> None:
    """An object is moved, and the map saved and opened again."""
    plan, scenario = document.now.plan, document.now.scenario
    assert document.now.is_a_drill in (True, False) and settings.model_of(scenario)
    assert all(plan.ground(floor).is_valid for floor in range(len(plan.floors))), "a floor is no valid shape"
    if movable := [key for key, thing in plan.things.items() if thing.figure]:
        key = chance.choice(movable)
        with contextlib.suppress(InputError):  # which the editor shows
            document.do("move", edits.reshape(plan, key, plan.things[key].form.moved((1, 0)))[0])
    document.save_as(saved)
    with contextlib.closing(Document.open(saved)) as again:
        assert again.now.plan.things.keys() == plan.things.keys(), "saving changed which objects there are"


def fill_in_forms(path: Path, _chance: Random) -> None:
    with mock.patch.dict(os.environ, WAYOUT_EXERCISES=str(path.parent)):
        opened = workshop.open_exercise(path.stem)
        document = json.loads(json.dumps(opened, allow_nan=False))["document"]
        document["exercise"] = document.get("exercise", {}) | {"title": "Renamed"}
        workshop.keep_draft(path.stem, document, None)
        kept = tomllib.loads(library.latest_of(path.stem).read_text("utf-8"))
    assert kept["exercise"]["title"] == "Renamed", "a change was lost"


def read_records(path: Path, chance: Random) -> None:
    book = Gradebook(path.parent)
    attempts = book.attempts()
    printable_record(attempts).encode()
    attempts_csv(attempts).encode()
    for one in attempts:  # as the console lists them
        remarks = [asdict(remark) for remark in one.remarks]
        facts = one.trainee, one.level, one.role, one.team, one.comment, one.game, one.outcome.model_dump()
        json.dumps([facts, remarks, one.started_at.timestamp(), one.how_played()], allow_nan=False)
    if attempts:
        one = chance.choice(attempts)
        with _about(path):
            book.withdraw_sign_off(one.id)
            book.assess(one.id, "Seen.", "Assessor")
            book.delete(one.trainee_id)
        assert all(other.trainee_id != one.trainee_id for other in book.attempts()), "a trainee was kept"


def resume_a_study(path: Path, _chance: Random) -> None:
    with contextlib.closing(Store(path)) as store:
        for inputs in store.exchange_inputs({}).values():
            inputs.get("the map")
        if ("sample", 1) in store:
            assert store.load("sample", 1).out[-1] == 10, "a saved run has changed"


@contextlib.contextmanager
def _about(path: Path) -> Iterator[None]:
    """The console's own messages name a trainee, and no file."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
