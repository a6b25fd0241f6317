import pytest

from game.support.tables import aligned, shortened


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("x" * 48, "x" * 48),
        ("Gate " + "x" * 300 + " 12", "Gate " + "x" * 17 + "..." + "x" * 19 + " 12"),
        ("駅" * 25, "駅" * 11 + "..." + "駅" * 11),
        ("e\u0301" * 60, "e\u0301" * 22 + "..." + "e\u0301" * 22),
        ("two\nlines", "two lines"),
    ],
    ids=["short", "long", "wide", "accents", "lines"],
)
def test_a_long_name_loses_its_middle(name, short):
    assert shortened(name) == short


def test_values_line_up_on_the_screen_and_one_long_label_widens_nothing():
    rows = [("東口", "1"), ("e\u0301", "2"), ("x" * 300, "3")]
    assert aligned(rows) == ["東口  1", "e\u0301     2", "x" * 300 + "  3"]
