import errno
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pedpy
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from game.level.model import Floor, Level
from game.records.trajectories import TrajectoryWriter, trajectory_paths
from game.records.trajectory_formats import TextFile
from game.records.walkable_area import join
from game.support.errors import InputError

HALL = shapely.box(0, 0, 10, 10) - shapely.box(4, 4, 5, 5)


def level_of(*names, parts=(HALL,)):
    floors = tuple(
        Floor(name=name, elevation=0, walkable=shapely.MultiPolygon(parts), walls=shapely.MultiPolygon())
        for name in names
    )
    return Level(path=Path("a.tmx"), bounds=(0, 0, 40, 10), floors=floors, exits=())


def people(*rows):
    """From rows of id, x, y and floor. All move at (0.6, -0.8) m/s but person 0, who stands."""
    ids, x, y, floor = np.array(rows, np.float32).reshape(-1, 4).T
    moving = (ids > 0).astype(np.float32)
    return SimpleNamespace(
        id=ids.astype(np.int32), x=x, y=y, floor=floor, velocity_x=0.6 * moving, velocity_y=-0.8 * moving
    )


def record(path, level, *frames):
    with TrajectoryWriter(path, level) as writer:
        for frame in frames:
            writer.write(frame)
        return writer.publish()


def load(path):
    read = pedpy.load_trajectory if path.suffix == ".txt" else pedpy.load_trajectory_from_jupedsim_sqlite
    return read(trajectory_file=path)


def rows_of(path):
    return load(path).data[["id", "frame", "x", "y"]].to_numpy().tolist()


@pytest.mark.parametrize("suffix", [".txt", ".sqlite"])
def test_pedpy_reads_back_what_was_written(tmp_path, suffix):
    frames = people((0, 1, 2, 0), (7, 3.12344, 9, 0)), people((7, 3.2, 8.9, 0)), people()
    (path,) = record(tmp_path / f"run{suffix}", level_of("Ground"), *frames)
    assert list(tmp_path.iterdir()) == [path] == [tmp_path / f"run{suffix}"]
    assert load(path).frame_rate == 10
    assert rows_of(path) == [[0, 0, 1, 2], [7, 0, 3.1234, 9], [7, 1, 3.2, 8.9]]


def test_the_text_format_to_the_byte(tmp_path):
    (path,) = record(tmp_path / "run.txt", level_of("Ground"), people((3, 1, 2.5, 0)))
    assert path.read_bytes() == b"# framerate: 10\n# id frame x/m y/m\n3 0 1.0000 2.5000\n"


def test_jupedsim_opens_the_database(tmp_path):
    jupedsim = pytest.importorskip("jupedsim")
    (path,) = record(tmp_path / "run.sqlite", level_of("Ground"), *[people((0, 1, 2, 0), (1, 3, 9, 0))] * 3)
    recording = jupedsim.Recording(str(path))
    assert (recording.num_frames, recording.fps, recording.bounds().xmax) == (3, 10, 10)
    assert recording.geometry().equals(HALL)
    assert [agent.orientation for agent in recording.frame(2).agents] == [(0, 0), (0.6, -0.8)]


@pytest.mark.parametrize("suffix", [".txt", ".sqlite"])
def test_each_floor_has_its_own_file(tmp_path, suffix):
    frames = people((1, 1, 1, 0), (2, 2, 2, 1)), people((1, 1, 1, 1), (2, 2, 2, 1))
    street, platform = record(tmp_path / f"run{suffix}", level_of("Street", "Platform 1"), *frames)
    assert (street.name, platform.name) == (f"run-Street{suffix}", f"run-Platform 1{suffix}")
    assert rows_of(street) == [[1, 0, 1, 1]]
    assert rows_of(platform) == [[2, 0, 2, 2], [1, 1, 1, 1], [2, 1, 2, 2]]


def test_floor_names_cannot_leave_the_folder_or_share_a_file():
    paths = trajectory_paths(Path("out/run.txt"), level_of("../1/2", "A:B", "a?b"))
    assert paths == [Path("out/run-.._1_2.txt"), Path("out/run-A_B.txt"), Path("out/run-a_b_.txt")]


def test_the_walkable_area_is_one_polygon_of_the_parts_that_were_used(tmp_path):
    level = level_of("Ground", parts=(HALL, shapely.box(12, 0, 20, 10), shapely.box(30, 0, 40, 10)))
    frames = people((1, 1, 1, 0)), people((1, 1, 1, 0), (2, 15, 5, 0))
    (path,) = record(tmp_path / "run.sqlite", level, *frames)
    area = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path)
    assert area.area == pytest.approx(99 + 80, abs=0.01)
    assert pedpy.is_trajectory_valid(traj_data=load(path), walkable_area=area)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1), st.floats(0, 90))
def test_any_parts_join_into_an_area_that_pedpy_accepts(tiles, angle):
    floor = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in tiles])
    parts = list(shapely.get_parts(shapely.affinity.rotate(floor, angle)))
    area = pedpy.WalkableArea(join(parts).wkt)
    assert area.area == pytest.approx(len(tiles), abs=0.02)
    assert all(area.polygon.contains(part.representative_point()) for part in parts)


def test_a_full_disk_is_reported_and_spares_the_earlier_file(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "run.txt"
    path.write_text("earlier")
    monkeypatch.setattr(TextFile, "finish", fail)
    with pytest.raises(InputError, match=r"run\.txt: cannot write it \(No space left"):
        record(path, level_of("Ground"), people((1, 1, 1, 0)))
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "earlier"
