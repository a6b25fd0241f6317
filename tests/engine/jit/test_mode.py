"""The mode is settled on import, so each case has a process of its own."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from game.engine.jit.mode import TRIED_NUMBA

ROOT = Path(__file__).parents[3]
TUNED_ONLY = {f"game.engine.jit.{name}" for name in ("tuned", "compiler", "by_reference", "vector_code")}


def python(*arguments, mode):
    environment = os.environ | {"WAYOUT_KERNELS": mode}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("asked", "version", "is_plain", "notes"),
    [
        ("", f"{TRIED_NUMBA}.3", False, 0),
        ("", f"{TRIED_NUMBA}0.0", True, 1),
        ("plain", "9.0.0", True, 0),
        ("tuned", "9.0.0", False, 0),
    ],
)
def test_an_untried_numba_is_plain_and_says_so_unless_a_mode_is_asked_for(asked, version, is_plain, notes):
    program = (
        f"import numba; numba.__version__ = {version!r}; from game.engine import jit; print(jit.IS_PLAIN)"
    )
    done = python("-c", program, mode=asked)
    assert done.stdout.strip() == str(is_plain)
    assert len(done.stderr.splitlines()) == done.stderr.count(f"with {version} it runs") == notes


def test_an_unknown_mode_is_an_error_of_one_line():
    done = python("-m", "game", "run", "tutorial", mode="fast")
    assert done.returncode == 2
    assert done.stderr == 'error: WAYOUT_KERNELS is "fast". Set it to "plain" or "tuned", or unset it.\n'


def test_the_modes_are_two_engines_and_the_plain_one_imports_nothing_of_the_tuned():
    program = (
        "import sys\n"
        "from game.engine.jit import cache_root\n"
        "from game.records.recording.provenance import engine_digest\n"
        "from game.studies.running.job import ENGINE\n"
        "print(cache_root(), engine_digest(), ENGINE, *sys.modules, sep='\\n')"
    )
    plain, tuned = (python("-c", program, mode=mode).stdout.splitlines() for mode in ("plain", "tuned"))
    assert [one != other for one, other in zip(plain[:3], tuned[:3], strict=True)] == [True] * 3
    assert (TUNED_ONLY & set(plain), TUNED_ONLY & set(tuned)) == (set(), TUNED_ONLY)


def test_the_extra_installs_the_numba_that_was_tried():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    major, minor = TRIED_NUMBA.split(".")
    assert project["optional-dependencies"]["tuned"] == [f"numba>={TRIED_NUMBA},<{major}.{int(minor) + 1}"]
