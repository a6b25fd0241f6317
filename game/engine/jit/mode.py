"""Which of the two ways to compile kernels this process takes."""

import os
import sys

import numba

from game.support.errors import InputError

VARIABLE = "WAYOUT_KERNELS"
TRIED_NUMBA = "0.68"  # as the extra `tuned` in pyproject.toml; `tools/dev.py compare` tries another


def _choose() -> str:
    asked = os.environ.get(VARIABLE, "")
    if asked in ("plain", "tuned"):
        return asked
    if asked:
        raise InputError(f'{VARIABLE} is "{asked}". Set it to "plain" or "tuned", or unset it.')
    if numba.__version__.startswith(f"{TRIED_NUMBA}."):
        return "tuned"
    print(
        f"note: Wayout is tuned for numba {TRIED_NUMBA}, so with {numba.__version__} it runs its slower, "
        f"plain kernels. Set {VARIABLE}=plain to hide this note.",
        file=sys.stderr,
    )
    os.environ[VARIABLE] = "plain"  # or each process that this one starts would say it again
    return "plain"


MODE = _choose()
IS_PLAIN = MODE == "plain"
