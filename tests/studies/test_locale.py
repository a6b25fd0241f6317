import os
import shutil
import subprocess
import sys
from pathlib import Path

import game

PROGRAM = """
from game.support.paths import file_name
from game.studies.design.study import load_study
study = load_study(file_name("\\xe9tude.toml"))
print(ascii((study.title, study.experiments[0].name)))
"""


def test_files_with_accents_are_found_and_named_under_an_ascii_locale(folder):
    shutil.copy("room.tmx", "café.tmx")
    Path("étude.toml").write_text('format = 1\nscenario = "café.tmx"', "utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    environment = os.environ | ascii_only | {"PYTHONPATH": str(Path(game.__file__).parent.parent)}
    result = subprocess.run([sys.executable, "-c", PROGRAM], env=environment, capture_output=True, text=True)
    assert result.stdout.strip() == ascii(("étude", "étude")), result.stderr
