"""Saving a level's files while it is being played."""

from pathlib import Path

import pytest

from game.live import file_watcher as watching
from game.live.file_watcher import FileWatcher

ROOMS = Path(__file__).with_name("two_rooms.tmx").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(watching, "_POLL", 0.0)


def test_a_broken_save_plays_on_and_a_mended_one_is_loaded_under_the_same_camera(sit_down, tmp_path):
    path = tmp_path / "rooms.tmx"
    path.write_text(ROOMS, encoding="utf-8")
    player = sit_down(path)
    player.press("z", "space")
    first, viewport = player.screen, player.session.camera.viewport
    path.write_text(ROOMS.replace('type="exit"', 'type="exitt"'), encoding="utf-8")
    player.wait_until(lambda: player.screen is first and first.problems)
    assert 'Did you mean "exit"' in player.shown()
    first.simulation.step()
    path.write_text(ROOMS.replace('value="12"', 'value="5"').replace('width="24"', 'width="30"'), "utf-8")
    player.wait_until(lambda: getattr(player.screen, "run", first.run) is not first.run)
    second = player.screen
    assert second.simulation.summary()["people"]["total"] == 5
    assert (second.session.camera.viewport, second.problems, second.session.pacer.paused) == (
        viewport,
        (),
        True,
    )
    player.frames(5)
    assert player.screen is second


def test_a_scenario_is_followed_to_another_map(sit_down, tmp_path):
    path = tmp_path / "drill.toml"
    path.write_text('format = 1\nmap = "a.tmx"', encoding="utf-8")
    for name in ("a.tmx", "b.tmx"):
        (tmp_path / name).write_text(ROOMS, encoding="utf-8")
    player = sit_down(path)

    def level_is(wanted):
        return hasattr(player.screen, "session") and wanted(player.session.level)

    path.write_text("format = 1\nmap = 'b.tmx'\n", encoding="utf-8")
    player.wait_until(lambda: level_is(lambda level: level.path.name == "b.tmx"))
    (tmp_path / "b.tmx").write_text(ROOMS.replace('"East"', '"Street"'), encoding="utf-8")
    player.wait_until(lambda: level_is(lambda level: level.exits[0].name == "Street"))


@pytest.mark.parametrize("saved", ["hall.tmx", "R&D/tiles.tsj", "R&D/café.png", "missing.tx"])
def test_linked_files_are_watched_and_a_file_still_being_written_is_left_alone(tmp_path, saved):
    (tmp_path / "R&D").mkdir()
    links = '<tileset source="R&amp;D/tiles.tsj"/><object template="missing.tx"/><a source="hall.tmx"/>'
    (tmp_path / "hall.tmx").write_text(f"<map>{links}</map>", encoding="utf-8")
    (tmp_path / "R&D" / "tiles.tsj").write_text(r'{"image": "..\/R&D\/caf\u00e9.png"}', encoding="utf-8")
    (tmp_path / "R&D" / "café.png").write_bytes(b"picture")
    watcher = FileWatcher([tmp_path / "hall.tmx"])
    (tmp_path / "unrelated.tmx").write_bytes(b"new")
    assert not watcher.saved(1) and not watcher.saved(1)
    for content in (b"ha", b"half"):
        (tmp_path / saved).write_bytes(content)
        assert not watcher.saved(1)
    assert watcher.saved(1)
