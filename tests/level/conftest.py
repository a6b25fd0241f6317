import shutil

import pytest
from level.drafting import SAMPLES

from game.level import load_level
from game.support.errors import InputError


@pytest.fixture
def load(tmp_path):
    """Loads a map from its text, with the samples' tilesets and templates beside it."""
    shutil.copytree(SAMPLES / "parts", tmp_path / "parts")

    def load(text, encoding="utf-8"):
        path = tmp_path / "map.tmx"
        path.write_bytes(text.encode(encoding))
        return load_level(path)

    return load


@pytest.fixture
def problems(load):
    def problems(text):
        with pytest.raises(InputError) as caught:
            load(text)
        assert all("map.tmx: " in problem for problem in caught.value.problems)
        return caught.value.problems

    return problems
