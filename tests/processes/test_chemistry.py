"""Constrained equilibrium."""

import pytest

import gaseqpy
from gaseqpy import InputError, Step, Sweep
from tests.solving import error_of, flame, last


def test_radical_overshoot_as_in_gaseq():
    free, forced = (last(flame(Step("HP", **inputs), fuel="H2")) for inputs in ({}, {"mole_ratio": 0.88}))
    gas = pytest.importorskip("cantera").Solution("h2o2.yaml", transport_model=None)
    gas.TPX = 300, 101325, {"H2": 0.42, "O2": 0.21, "N2": 0.79}
    before = gas.mean_molecular_weight
    gas.equilibrate("HP")
    assert free.mole_ratio[0] == pytest.approx(before / gas.mean_molecular_weight, abs=0.001)
    assert forced.mole_ratio[0] == pytest.approx(0.88)
    assert 1.6 < forced.mole_fractions["OH"][0] / free.mole_fractions["OH"][0] < 2.1


def test_fixing_a_product_at_its_equilibrium_amount_changes_nothing():
    free = last(flame())
    fixed = last(flame(Step("HP", fixed={"nitric oxide": free.moles["NO"][0]})))
    assert (fixed.T[0], fixed.moles["OH"][0]) == pytest.approx((free.T[0], free.moles["OH"][0]))


def test_fixed_fuel_is_as_good_as_a_diluent_and_can_be_swept_from_zero():
    step = Step("HP", fixed={"CH4": 0.01, "graphite": 0.005})
    state = last(flame(step, sweeps=[Sweep("steps.1.fixed.CH4", 0, 0.05, 6)]))
    assert state.moles["CH4"] == pytest.approx([0, 0.01, 0.02, 0.03, 0.04, 0.05])
    assert state.moles["C(gr)"] == pytest.approx(0.005)
    assert state.T[-1] < state.T[0] - 500


def test_impossible_constraints_say_so():
    assert "Relax the constraint" in error_of(flame(Step("HP", mole_ratio=5)))
    assert "Relax the constraint" in error_of(flame(Step("HP", fixed={"CO2": 1})))
    with pytest.raises(InputError, match=r"steps\.1\.fixed\.SO2"):
        gaseqpy.solve(flame(Step("HP", fixed={"SO2": 1})))
