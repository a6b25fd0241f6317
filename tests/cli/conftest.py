import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from game.cli import main


@pytest.fixture
def wayout(tmp_path, monkeypatch, capfd):
    """Runs the command in this process, in a folder that holds room.tmx and format1.toml."""
    shutil.copytree(Path(__file__).parent.parent / "scenario/samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def wayout(*arguments):
        with pytest.raises(SystemExit) as caught:
            main(arguments)
        out, err = capfd.readouterr()
        return SimpleNamespace(status=caught.value.code, out=out, err=err)

    return wayout
