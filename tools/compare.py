"""Checks the tuned kernels against the plain ones, whose indexes are all checked: `tools/dev.py compare`.

Each mode has a process of its own. The plain one runs the scenes first, and the tuned one follows it tick
by tick. It fails on a difference, on an index out of bounds, and on a kernel that no scene reaches.
"""

import argparse
import gc
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.comparing.differences import find_faults

_ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--in", dest="folder", type=Path, help=argparse.SUPPRESS)  # for its own processes
    if folder := parser.parse_args().folder:
        faults = _take_part(folder)
        print(*faults, sep="\n", end="\n" if faults else "", flush=True)
        os._exit(bool(faults))  # freeing all that LLVM has made takes seconds
    with tempfile.TemporaryDirectory() as shared:
        for mode in "plain", "tuned":
            command = [sys.executable, "-m", "tools.compare", "--in", shared]
            if subprocess.call(command, cwd=_ROOT, env=os.environ | {"WAYOUT_KERNELS": mode}):
                print(f"The comparison failed while the {mode} kernels ran.")
                return 1
    print("The tuned kernels agree with the plain ones, and no index is out of bounds.")
    return 0


def _take_part(folder: Path) -> list[str]:
    gc.disable()  # it would go through numba's heap again and again
    # Only here, since importing the engine settles the mode.
    from game.engine import jit
    from tools.comparing.runs import run
    from tools.comparing.scenes import scenes

    faults = []
    for number, (name, scenario, seconds) in enumerate(scenes(folder)):
        kept = folder / f"{number}.pickle"
        if jit.IS_PLAIN:
            try:
                kept.write_bytes(pickle.dumps(run(scenario, seconds)))
            except IndexError as error:
                error.add_note(f"The scene is {name}.")
                raise
        else:
            plain = pickle.loads(kept.read_bytes())
            faults += [f"{name}: {fault}." for fault in find_faults(plain, run(scenario, seconds, plain))]
    return faults + [
        f"No scene reaches {kernel.__module__}.{kernel.__name__}. Add to tools/comparing/scenes.py."
        for kernel in jit.KERNELS + jit.KERNELS_ON_DEMAND
        if not kernel.signatures
    ]


if __name__ == "__main__":
    sys.exit(main())
