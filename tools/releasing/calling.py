"""Commands and checks whose failure stops a release."""

import subprocess
from pathlib import Path

PATIENCE = 1200  # s for one command


class CheckError(Exception):
    """The release is not fit."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


def call(*command: object, folder: Path, environment: dict[str, str] | None = None) -> str:
    words = list(map(str, command))
    done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, timeout=PATIENCE)
    out, err = (stream.decode("utf-8", "replace") for stream in (done.stdout, done.stderr))
    require(done.returncode == 0 and "Traceback" not in err, f"{' '.join(words)}\n{out[-2000:]}{err[-4000:]}")
    return out
