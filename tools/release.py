"""Checks a release: builds the last commit, then installs and uses it outside the checkout.

It needs git, Chromium and the package index. Each install compiles the engine, so this is no part of CI.
"""

import argparse
import email
import itertools
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Sequence
from pathlib import Path

from tools.releasing.browser import find_chromium
from tools.releasing.calling import CheckError, call, require
from tools.releasing.install import Install

ROOT = Path(__file__).resolve().parent.parent

_STRAY = re.compile(r"(^|/)(\.(?!gitignore$)|__pycache__)|\.(pyc|nb[ic]|orig|log|tiled-session)$")


def build(scratch: Path) -> tuple[Path, Path]:
    """A clone and a wheel. The wheel is built from the sdist, and so vouches for that too."""
    clone, built = scratch / "clone", scratch / "built"
    call("git", "clone", "--quiet", ROOT, clone, folder=scratch)
    call(sys.executable, "-m", "build", "--outdir", built, clone, folder=scratch)
    (wheel,), (sdist,) = built.glob("*.whl"), built.glob("*.tar.gz")
    tracked = set(call("git", "ls-files", "-z", folder=clone).split("\0")) - {""}
    with tarfile.open(sdist) as archive:
        sources = {member.name.partition("/")[2] for member in archive if member.isfile()}
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
        about = {name.partition(".dist-info/")[2]: archive.read(name) for name in names if "-info/" in name}
    check_contents(tracked, {name for name in names if "-info/" not in name}, sources)
    metadata = email.message_from_bytes(about["METADATA"])
    for key in "Version", "Summary", "License-Expression", "Requires-Python", "Description-Content-Type":
        require(metadata[key], f"The wheel's metadata has no {key}.")
    licences = metadata.get_all("License-File") or []
    require(licences and all(f"licenses/{name}" in about for name in licences), "The wheel lacks a licence.")
    for file in wheel, sdist:
        print(f"ok  {file.name}, {file.stat().st_size / 1e6:.1f} MB", flush=True)
    return clone, wheel


def check_contents(tracked: set[str], wheel: set[str], sdist: set[str]) -> None:
    shipped = {name for name in tracked if name.startswith(("game/", "maps/", "assets/"))}
    due = {name if name.startswith("game/") else f"game/{name}" for name in shipped}
    require(not due - wheel, f"The wheel lacks {sorted(due - wheel)}.")
    require(not shipped - sdist, f"The sdist lacks {sorted(shipped - sdist)}.")
    stray = (wheel - due) | (sdist - tracked - {"PKG-INFO"}) | set(filter(_STRAY.search, wheel | sdist))
    require(not stray, f"These do not belong in a release: {sorted(stray)}.")


def oldest_allowed(project: Path) -> list[str]:
    listed = tomllib.loads(project.read_text("utf-8"))["project"]["dependencies"]
    return [requirement.replace(">=", "==") for requirement in listed]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="tools/dev.py release", description=__doc__)
    parser.add_argument("interpreters", nargs="+", metavar="PYTHON", help="as in python3.11 python3.13")
    parser.add_argument("--all", action="store_true", help="both sources under each, not one in turn")
    parser.add_argument(
        "--lowest", action="store_true", help="give the first the oldest dependencies allowed"
    )
    options = parser.parse_args(arguments)
    interpreters = [str(Path(name).absolute()) if os.sep in name else name for name in options.interpreters]
    try:
        find_chromium()
        with tempfile.TemporaryDirectory(prefix="wayout-release-") as scratch:
            clone, wheel = build(Path(scratch))
            sources = {"the wheel": str(wheel), "a git URL": f"git+{clone.as_uri()}"}
            every, in_turn = (
                itertools.product(interpreters, sources),
                zip(interpreters, itertools.cycle(sources)),
            )
            for number, (interpreter, source) in enumerate(every if options.all else in_turn):
                pins = oldest_allowed(clone / "pyproject.toml") if options.lowest and not number else []
                print(f"{interpreter}, from {source}{', oldest dependencies' * bool(pins)}", flush=True)
                install = Install(interpreter, [sources[source], *pins], wheel, Path(scratch, str(number)))
                for use in install.uses():
                    use()
                    print(f"ok  it {use.__name__.replace('_', ' ')}", flush=True)
    except (CheckError, OSError, subprocess.TimeoutExpired) as error:
        print(f"FAILED: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
