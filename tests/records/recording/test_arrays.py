import numpy as np
import pytest

from game.records.recording.arrays import Layout, pack, unpack


def back(values, *options):
    packed = pack(values, *options)
    return unpack(Layout(**packed.layout), memoryview(b"".join(packed.planes)))


def test_the_bytes_are_as_the_manual_says():
    packed = pack(np.array([1.0, 1.5, 1.75, 0.0]), 0.25, 2)  # steps 4 6 7 0, then 4 2 1 -7, then 4 2 -1 -8
    assert packed.planes == [bytes([8, 4, 1, 15])]
    assert pack(np.array([300, 299]), 1, 1).planes == [bytes([600 % 256, 1]), bytes([600 // 256, 0])]


@pytest.mark.parametrize("differences", [0, 1, 2])
def test_any_array_comes_back_within_half_a_step(differences):
    random = np.random.default_rng(differences)
    for shape in (0,), (1,), (40,), (1, 5), (2, 0), (8, 30), (30, 2), (2, 9, 3):
        for size in 1, 300, 2**31 - 1:
            whole = random.integers(-size, size, shape)
            assert np.array_equal(back(whole, 1, differences), whole)
        real = random.uniform(-500, 500, shape).astype(np.float32)
        assert np.allclose(back(real, 0.01, differences), real, rtol=0, atol=0.0051)


def test_a_constant_takes_no_bytes():
    assert pack(np.full((8, 1000), -1)).planes == []
    assert (back(np.full((8, 1000), 0.75), 0.25) == 0.75).all()
