"""What reports share: their templates' settings, and a folder whose files change only once all are whole."""

import contextlib
from collections.abc import Iterator, Mapping
from pathlib import Path

import jinja2

from game.records.output import Draft, publish_all
from game.support.errors import InputError
from game.support.plurals import counted
from game.support.scripts import directed, direction


def templates(package: str) -> jinja2.Environment:
    """For the package's `templates` folder, and the `page.html` that all reports extend."""
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(name) for name in (package, __package__)]),
        autoescape=True,
        finalize=_in_reading_order,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["counted"] = counted
    return environment


def _in_reading_order(value: object) -> object:
    """Or a browser would mix a Hebrew name with the figures beside it. Markup has been through here."""
    is_turned = type(value) is str and direction(value)
    return directed(str(value).replace("\n", " ")) if is_turned else value


def make_folder(path: Path) -> None:
    with writing_in(path):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: this is a file, not a folder. Choose another --out.")
        path.mkdir(parents=True, exist_ok=True)


def refuse_folder_of(kind: str, mark: Path) -> None:
    """A study and a validation each write a report.html."""
    if mark.exists():
        raise InputError(
            f"{mark.parent}: it holds {kind} ({mark.name}), whose report would be replaced. "
            "Choose another --out."
        )


def publish_texts(texts: Mapping[Path, str]) -> None:
    """No file is replaced until all are written."""
    with contextlib.ExitStack() as stack:
        drafts = []
        for path, text in texts.items():
            drafts.append(draft := Draft(path))
            stack.callback(draft.discard)
            with draft.writing():
                draft.path.write_text(text, encoding="utf-8", errors="replace", newline="")
        publish_all(drafts)


@contextlib.contextmanager
def writing_in(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot write there ({error.strerror or error}). Choose an --out that you may write to."
        ) from None
