import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.extending import overload

from game.engine import jit
from game.engine.chance import Purpose
from game.simulation import warmup

ROOT = Path(warmup.__file__).parents[2]
KERNEL = """
from game.engine.jit import kernel
from game.helper import scaled

@kernel
def answer(x):
    return scaled(x)
"""
HELPER = """
from game.constants import FACTOR
from game.engine.jit import inline

@inline
def scaled(x):
    return FACTOR * x
"""


@pytest.fixture
def package(tmp_path):
    """A package of the same name that holds only the real modules that compile."""
    for folder in ("engine/jit", "support"):
        shutil.copytree(ROOT / "game" / folder, tmp_path / "game" / folder)
    for name in ("__init__", "engine/__init__", "constants", "unrelated"):
        (tmp_path / f"game/{name}.py").touch()
    return tmp_path / "game"


def test_kernels_are_cached_until_something_they_import_changes(package):
    def run():
        script = "from game.top import answer; print(answer(7), len(answer.stats.cache_hits))"
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(package.parent / "cache"), "PYTHONPATH": ""}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=package.parent, env=environment, text=True).split()

    (package / "top.py").write_text(KERNEL)
    (package / "helper.py").write_text(HELPER)
    (package / "constants.py").write_text("FACTOR = 2")
    assert run() == ["14", "0"]
    (package / "unrelated.py").write_text("CHANGED = True")
    assert run() == ["14", "1"]
    (package / "constants.py").write_text("FACTOR = 3")
    assert run() == ["21", "0"]


def test_a_new_install_deletes_the_kernels_of_those_long_unused_and_nothing_else(tmp_path, monkeypatch):
    def left(name, days):
        (tmp_path / name / "module").mkdir(parents=True, exist_ok=True)
        os.utime(tmp_path / name, (time.time() - days * 86_400,) * 2)
        return tmp_path / name

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    start = jit.cache_root.__wrapped__
    own = left(start().name, 400)
    assert start() == own  # so it is in use again
    kept = {own, left("kernels-tuned-0123456789ab", 29), left("kernels-of-mine", 400), left("previews", 400)}
    left("kernels-plain-0123456789ab", 31), left("kernels-0123456789ab", 400)
    monkeypatch.setattr(numba, "__version__", "another")
    assert {start(), *kept} == set(tmp_path.iterdir())


def test_kernels_that_could_not_go_in_the_cache_leave_nothing_behind(package):
    (blocked := package.parent / "cache").touch()
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(blocked), "PYTHONPATH": ""}
    script = "from game.engine.jit import cache_root; assert cache_root().is_dir(); print(cache_root())"
    folder = subprocess.check_output([sys.executable, "-c", script], cwd=package.parent, env=environment)
    assert not Path(os.fsdecode(folder.strip())).parent.exists()


@pytest.mark.parametrize(
    "statement",
    [
        "from game.constants import FACTOR",
        "from game import constants",
        "from game import (\n    unrelated,  # and\n    constants as fixed,\n)",
        "import game.constants",
        "import game.constants as fixed",
        "if True:\n    pass\nelse:\n    import game.constants",
        "def early():\n    pass\nimport game.constants\nclass Late:\n    pass",
        'import game.constants\nNOTE = """\nclass 2 of 3\n"""',
    ],
)
def test_every_way_to_import_a_helper_is_followed(package, statement):
    (package / "top.py").write_text(statement)
    before = jit.source_digest("game.top", package.parent)
    (package / "constants.py").write_text("FACTOR = 3")
    assert jit.source_digest("game.top", package.parent) != before


def test_what_only_the_type_checker_imports_is_not_followed(package):
    (package / "top.py").write_text("if TYPE_CHECKING:\n    import game.constants")
    before = jit.source_digest("game.top", package.parent)
    (package / "constants.py").write_text("FACTOR = 3")
    assert jit.source_digest("game.top", package.parent) == before


def test_a_checkout_with_windows_line_ends_is_the_same_engine(package):
    digests = set()
    for end in "\n", "\r\n":
        (package / "top.py").write_text(KERNEL, newline=end)
        digests.add(jit.source_digest("game.top", package.parent))
    assert len(digests) == 1


def test_a_compiling_process_ends_with_the_one_that_started_it():
    program = "import time, game.simulation.warmup as w\n"
    program += "w._rehearse = lambda _: time.sleep(100); w.take_a_share('')"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, input=b"", capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")  # 0, had it rehearsed to the end


@pytest.mark.skipif(jit.IS_PLAIN, reason="numba compiles a plain helper for each kind of number")
def test_a_helper_is_translated_once_for_all_whole_numbers_and_takes_names_and_defaults():
    seen = []

    @overload(tell := lambda value: None)
    def _(value):
        seen.append(str(value))
        return lambda value: None

    @jit.called
    def less(number, by=1):
        tell(number)
        return number - by

    @numba.njit
    def each_way(small, wide):
        return less(small[0]), less(wide[0], 5), less(7, by=2), less(Purpose.BURDEN), less(0.5)

    assert each_way(np.zeros(1, np.uint8), np.array([2**31 - 1], np.int32)) == (-1, 2**31 - 6, 5, 1, -0.5)
    assert seen == ["int64", "float64"]


def test_warming_up_leaves_nothing_to_compile_in_play():
    script = (
        "from game.simulation import warmup\nfrom game.engine import jit\n"
        "from game import Simulation, load_scenario\n"
        "warmup.is_compiled() or warmup.warm_up()\n"
        "warmup.warm_up()\n"
        "before = [len(kernel.signatures) for kernel in jit.KERNELS]\n"
        "simulation = Simulation(load_scenario('tests/scenario/samples/room.tmx'))\n"
        "simulation.send('fire', x=5, y=5)\n"
        "simulation.send('close', target='Caf\\xe9 door')\n"
        "simulation.step(100)\n"
        "print([k.__name__ for k, n in zip(jit.KERNELS, before) if len(k.signatures) != n])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()[-1] == "[]"
    assert warmup.is_compiled()
