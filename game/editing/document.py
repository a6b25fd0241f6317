"""A level that is being edited: its versions, its files, and what happens to those meanwhile."""

import contextlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

from game.editing import files, settings
from game.editing.merging import merged_plan, merged_settings
from game.editing.plan import Plan, read_plan
from game.editing.recovery import Leftover, Safe, Texts, Unsaved
from game.records.output import check_output, write_whole
from game.scenario.file import read_document
from game.support.bundled import MAP_SUFFIXES, NEW_ROOM, is_bundled
from game.support.errors import InputError
from game.support.text import read_text

_HISTORY = 100e6  # letters of map in all the steps that can be undone
_LEAST_STEPS = 20


@dataclass(frozen=True, eq=False)
class Version:
    plan: Plan
    settings: str | None = None  # a scenario's text; None while the map needs none
    deed: str = ""  # what made it, as in "move door"
    heard: object = None  # the latest change by another program that it holds all of

    @property
    def scenario(self) -> str:
        """A bare map is a drill, unless it has entrances or platforms."""
        start = "normal" if self.plan.has_service else "evacuate"
        return self.settings or settings.new_settings(self.plan.path.name, start)

    @property
    def is_a_drill(self) -> bool:
        return str(settings.read_settings(self.scenario).get("start")).strip().lower() == "evacuate"

    def is_like(self, other: "Version") -> bool:
        return (self.plan.text, self.scenario) == (other.plan.text, other.scenario)


@dataclass(frozen=True)
class News:
    """Of a change on the disk, in words."""

    words: str
    is_a_clash: bool = False


class Document:
    """The links in every version lead from where the files first were, wherever they are later saved."""

    def __init__(self, map_path: Path, scenario_path: Path | None, texts: Texts | None = None) -> None:
        """Raises InputError if the files are no map and no scenario at all."""
        self.map_path, self.scenario_path = map_path, scenario_path
        self._origin, self._settings_origin = map_path, (scenario_path or map_path).parent
        self._stamps = None if texts else self._stamp()
        self._on_disk = texts or self._read()  # as the files have it
        self._saved = Version(read_plan(self._on_disk.map, map_path), self._on_disk.settings)
        self._heard: object = None
        self._is_unreadable = False
        self._past: list[Version] = []
        self._future: list[Version] = []
        self.now = self.before = self._saved  # `before` is what a comparison starts from
        self.safe = Safe()

    @classmethod
    def open(cls, level: str | Path | None) -> "Document":
        return cls(*files.find_files(NEW_ROOM if level is None else level))

    @classmethod
    def recover(cls, leftover: Leftover) -> "Document":
        """The unsaved work is one step, which can be undone. The files are looked at afterwards."""
        work = leftover.work
        try:
            for texts in work.on_disk, work.edited:
                settings.read_settings(texts.settings or "")
            plan = read_plan(work.edited.map, work.map_path)
            document = cls(work.map_path, work.scenario_path, work.on_disk)
        except (ValueError, RecursionError) as error:
            reason = str(error).partition("\n")[0].removeprefix(f"{work.map_path}: ").partition(". ")[0]
            raise InputError(
                f"{leftover.folder}: the unsaved work there is damaged ({reason}). It has been left as it "
                f"is, and so has {leftover.name}."
            ) from None
        document._heard = object() if work.overrides else None
        document.do("recover unsaved work", plan, work.edited.settings)
        if not document.safe.problem:
            leftover.discard()
        return document

    @property
    def is_changed(self) -> bool:
        return self._is_unreadable or not self.now.is_like(self._saved)

    @property
    def needs_a_name(self) -> bool:
        """Whether saving would write over one of Wayout's own files."""
        if is_bundled(self.map_path):
            only_settings = self.now.plan.text == self._saved.plan.text and self.scenario_path
            return not only_settings or is_bundled(self.scenario_path or self.map_path)
        return False

    @property
    def undoes(self) -> str | None:
        return self.now.deed if self._past else None

    @property
    def redoes(self) -> str | None:
        return self._future[-1].deed if self._future else None

    def do(self, deed: str, plan: Plan | None = None, scenario: str | None = None) -> None:
        new = Version(plan or self.now.plan, scenario or self.now.settings, deed, self.now.heard)
        if not new.is_like(self.now):
            self._step_to(new)

    def undo(self) -> None:
        if self._past:
            self._future.append(self.now)
            self.now = self._past.pop()
            self._keep()

    def redo(self) -> None:
        if self._future:
            self._past.append(self.now)
            self.now = self._future.pop()
            self._keep()

    def look_at_disk(self) -> News | None:
        """Take in what another program has saved, as a step that can be undone."""
        if (stamps := self._stamp()) == self._stamps:
            return None
        self._stamps, name = stamps, self.map_path.name
        try:
            texts = self._read()
            theirs = None if texts == self._on_disk else self._taken_in(texts)
        except InputError as error:
            told, self._is_unreadable = self._is_unreadable, True
            self._keep()
            return None if told else News(f"{error.problems[0]} What you see here is safe, and can be saved.")
        self._is_unreadable = False
        if theirs is None:
            self._keep()
            return None
        if texts.map == self._on_disk.map and self.scenario_path:
            name = self.scenario_path.name
        had_changes, is_whole = self.is_changed, self.now.heard is self._heard
        plan, clashes = merged_plan(self._saved.plan, self.now.plan, theirs.plan)
        scenario = self.now.settings
        if theirs.settings is not None:
            scenario, more = merged_settings(self._saved.scenario, self.now.scenario, theirs.settings)
            clashes += more
        self._on_disk, self._saved, self._heard = texts, theirs, object()
        heard = self._heard if is_whole and not clashes else object()
        self._step_to(Version(plan, scenario, "take in the change on disk", heard))
        if clashes:
            return News(
                f"{name} was changed by another program, and both of you changed: {', '.join(clashes[:5])}. "
                "You see your version of that, with all its other changes. When you save, the other "
                "program's file will be kept as a copy beside yours.",
                is_a_clash=True,
            )
        kept = "Its changes have been joined with yours" if had_changes else "This is the new version"
        return News(f"{name} was changed by another program. {kept}.")

    def save(self) -> list[str]:
        """Returns what there is to tell beyond that it is saved. Raises InputError if it is not."""
        self._stamps = None  # a file's times can be too coarse to tell
        news = self.look_at_disk()
        if self.needs_a_name:
            files.check_not_bundled(self.map_path)
        overrides = self._is_unreadable or self.now.heard is not self._heard
        return ([news.words] if news else []) + self._write(self.map_path, self.scenario_path, overrides)

    def save_as(self, path: Path) -> list[str]:
        """The files that it was opened from stay as they are. One that is replaced is kept as a copy."""
        path = path.absolute()
        files.check_not_bundled(path)
        if os.path.realpath(path) == os.path.realpath(self.map_path):
            return self.save()
        check_output(path, self.suffixes)
        return self._write(path, files.find_files(path)[1] if path.exists() else None, overrides=True)

    @property
    def suffixes(self) -> tuple[str, ...]:
        """A map stays in the form that it came in."""
        return MAP_SUFFIXES[:1] if self.now.plan.text.startswith("<") else MAP_SUFFIXES[1:]

    def copy_to(self, folder: Path, version: Version) -> Path:
        """Write a version as a level that can be run, and return its scenario."""
        map_path = folder / self.map_path.name
        path = map_path.with_suffix(".toml")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            texts = self._texts(replace(version, settings=version.scenario), map_path, path, for_good=False)
            map_path.write_bytes(texts.map.encode("utf-8", "surrogateescape"))
            path.write_bytes(str(texts.settings).encode("utf-8", "surrogateescape"))
        except OSError as error:
            raise InputError(
                f"A copy cannot be written to {folder} ({error.strerror}). Make room there."
            ) from None
        return path

    def close(self) -> None:
        """Unsaved work stays where the next start finds it."""
        self.safe.close()

    def _write(self, map_path: Path, scenario_path: Path | None, overrides: bool) -> list[str]:
        now, notes = self.now, []
        if scenario_path and now.settings is None:  # or the old file would go on speaking for the map
            now = replace(now, settings=now.scenario)
        try:
            scenario_path = scenario_path or (
                None if now.settings is None else files.place_for_settings(map_path)
            )
            texts = self._texts(now, map_path, scenario_path, for_good=True)
            for path, text in (map_path, texts.map), (scenario_path, texts.settings):
                if path is None or text is None or _holds(path, text):
                    continue
                files.check_not_bundled(path)
                check_output(path, [path.suffix.lower()])
                if overrides and path.exists():
                    write_whole(copy := files.beside(path, "other"), path.read_bytes())
                    notes.append(f"What {path.name} held is kept as {copy.name}.")
                write_whole(path, files.encoded(text, path if path.exists() else self.map_path))
        except OSError as error:
            raise InputError(
                f"{error.filename}: cannot write it ({error.strerror}). Choose another folder."
            ) from None
        self.map_path, self.scenario_path = map_path, scenario_path
        self._on_disk, self._saved, self._heard, self._is_unreadable = texts, now, now.heard, False
        self._stamps = None
        self._keep()
        return notes

    def _texts(
        self, version: Version, map_path: Path, scenario_path: Path | None, *, for_good: bool
    ) -> Texts:
        """As files in those places must have them."""
        text = files.map_moved(version.plan.text, self._origin.parent, map_path.parent, for_good=for_good)
        scenario = version.settings
        if (
            scenario is not None
            and scenario_path
            and (map_path, scenario_path.parent) != (self._origin, self._settings_origin)
        ):
            scenario = files.settings_moved(scenario, self._settings_origin, scenario_path.parent, map_path)
        return Texts(map=text, settings=scenario)

    def _taken_in(self, texts: Texts) -> Version:
        text = files.map_moved(texts.map, self.map_path.parent, self._origin.parent, for_good=False)
        scenario = texts.settings
        if scenario is not None and self.scenario_path and self.map_path != self._origin:
            scenario = files.settings_moved(
                scenario, self.scenario_path.parent, self._settings_origin, self._origin
            )
        return Version(read_plan(text, self._origin), scenario)

    def _read(self) -> Texts:
        if self.scenario_path:
            read_document(self.scenario_path)  # which explains a mistake in it
        return Texts(
            map=files.read_map(self.map_path), settings=self.scenario_path and read_text(self.scenario_path)
        )

    def _stamp(self) -> list[tuple[int, ...] | None]:
        def stamp(path: Path) -> tuple[int, ...] | None:
            with contextlib.suppress(OSError):
                return (status := path.stat()).st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
            return None

        return [stamp(path) for path in (self.map_path, self.scenario_path) if path]

    def _step_to(self, version: Version) -> None:
        self._past, self._future, self.now = [*self._past, self.now], [], version
        del self._past[: -max(int(_HISTORY / len(version.plan.text)), _LEAST_STEPS)]
        self._keep()

    def _keep(self) -> None:
        if not self.is_changed:
            self.safe.keep(None)
            return
        self.safe.keep(
            Unsaved(
                map_path=self.map_path,
                scenario_path=self.scenario_path,
                on_disk=self._on_disk,
                edited=self._texts(
                    self.now, self.map_path, self.scenario_path or self.map_path, for_good=False
                ),
                overrides=self.now.heard is not self._heard,
            )
        )


def _holds(path: Path, text: str) -> bool:
    with contextlib.suppress(InputError):
        return text in (read_text(path), files.read_map(path))
    return False
