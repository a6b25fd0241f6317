"""The ants' constants at our size, and the bundled rooms that carry them."""

import pytest

from game.models import MODELS, ants
from game.scenario.loading import load_scenario
from game.support.bundled import STUDIES


def test_a_person_is_about_1265_times_as_fast_as_an_ant():
    assert ants.allometric_factor(70) == pytest.approx(1265, abs=1)
    assert ants.allometric_factor(4.8e-7) == pytest.approx(1)


def test_an_ant_scaled_to_its_own_mass_is_table_2_in_si_units():
    assert ants.allometric(4.8e-7) == pytest.approx(
        {
            "relaxation_time": 0.2, "repulsion_zone": 5e-4, "attraction_zone": 8e-3, "zone_repulsion": 1e-10,
            "zone_attraction": 2.5e-13, "damping": 1e-5, "stiffness": 8e-3, "shear_damping": 6e-5,
            "shear_friction": 6e-5,
        },
        rel=1e-6, abs=0,
    )  # fmt: skip


def test_peoples_zones_are_the_ants_times_the_factor():
    people = MODELS["shiwakoti2011"]
    assert (people.repulsion_zone, people.attraction_zone) == pytest.approx((0.633, 10.12), rel=1e-3)
    assert people.stiffness / 70 == pytest.approx(8 / 4.8e-4, rel=1e-4)


@pytest.mark.parametrize(
    ("room", "constants"),
    [
        *((f"ants-{chamber}", ants.enlarged()) for chamber in ("middle", "corner", "round", "column")),
        ("soft", ants.multiplied(70)),
    ],
)
def test_the_rooms_carry_the_same_constants(room, constants):
    parameters = load_scenario(STUDIES / "shiwakoti2011" / f"{room}.toml").parameters
    assert parameters == MODELS["shiwakoti2011"].model_copy(update=constants)
