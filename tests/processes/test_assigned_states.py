"""Steps that are given their enthalpy, energy, entropy or density."""

import pytest

from gaseqpy import InputError, Step, Sweep
from tests.solving import R_ARGON, flame, last, posed

ARGON = {"Ar": 1}


def test_a_given_enthalpy_takes_the_place_of_that_before_and_counts_as_heat():
    state = last(posed(ARGON, Step("HP", enthalpy="500 kJ/kg", heat="20 kJ/kg"), T=400))
    assert pytest.approx([298.15 + 520e3 / (2.5 * R_ARGON)], rel=1e-4) == state.T
    assert state.heat == pytest.approx([520e3 - 2.5 * R_ARGON * (400 - 298.15)], rel=1e-4)


def test_a_given_energy_and_density():
    state = last(posed(ARGON, Step("UV", internal_energy=0, density="2 kg/m3")))
    T = 298.15 * 2.5 / 1.5  # u = cp (T − 298.15 K) − RT
    assert (state.T[0], state.P[0]) == pytest.approx((T, 2 * R_ARGON * T), rel=1e-4)


def test_a_density_can_be_swept_along_an_isentrope():
    sweep = Sweep("steps.1.density", values=[2, 16])
    T = last(posed(ARGON, Step("SV", compression_ratio=3), sweeps=[sweep])).T
    assert T[1] / T[0] == pytest.approx(4, rel=1e-6)


@pytest.mark.parametrize(("kind", "key"), [("SP", "P"), ("SV", "density")])
def test_a_given_entropy_finds_the_flame_again(kind, key):
    burnt = last(flame())
    state = last(flame(Step(kind, entropy=burnt.s[0], **{key: getattr(burnt, key)[0]})))
    assert pytest.approx(burnt.T, rel=1e-7) == state.T
    assert not state.has("heat")


def test_an_efficiency_has_no_meaning_beside_an_entropy():
    with pytest.raises(InputError, match="only one of efficiency and entropy"):
        Step("SP", P=1e5, efficiency=0.9, entropy=7000)
