import math

import numpy as np
import pytest

import gaseqpy
from gaseqpy import Step, Sweep
from tests.solving import R_ARGON, error_of, flame, last, posed

ARGON_SOUND = math.sqrt(5 / 3 * R_ARGON * 300)


@pytest.mark.parametrize("chemistry", ["frozen", "equilibrium"])
def test_shocks_in_a_perfect_gas(chemistry):
    step = Step("shock", mach=2, reflected=True, chemistry=chemistry)
    sweep = Sweep("steps.1.mach", values=[1.001, 1.1, 2, 3])
    _, incident, reflected = gaseqpy.solve(posed({"Ar": 1}, step, sweeps=[sweep])).states
    mach = sweep.array()
    rise = (5 * mach**2 - 1) / 4
    assert pytest.approx(101325 * rise, rel=1e-6) == incident.P
    assert incident.gas_speed == pytest.approx(0.75 * ARGON_SOUND * (mach - 1 / mach), rel=1e-4)
    assert pytest.approx(incident.P * (6 * rise - 1) / (rise + 4), rel=1e-6) == reflected.P


def test_a_reacting_shock_slower_than_cj_is_refused_and_the_sweep_goes_on():
    cj = last(flame("CJ", fuel="H2")).wave_speed[0]
    sweep = Sweep("steps.1.speed", values=[100, 0.999 * cj, 1.001 * cj, 1.3 * cj])
    result = gaseqpy.solve(flame(Step("shock", mach=2), fuel="H2", sweeps=[sweep]))
    assert "speed of sound" in result.errors[0]
    assert f"{cj:.5g} m/s" in result.errors[1]
    assert result.errors[2:] == (None, None)
    assert np.isnan(result.states[1].wave_speed[:2]).all()
    assert np.isfinite(result.states[0].T).all()


def test_detonation_from_lean_to_sooting():
    state = last(flame("CJ", fuel="C2H4", sweeps=[Sweep("reactants.phi", 0.2, 6, 80)]))
    away_from_onset = np.abs((state.wave_speed - state.gas_speed) / state.sound_speed_equilibrium - 1) < 1e-6
    assert away_from_onset.sum() >= 79
    assert state.mole_fractions["C(gr)"][-1] > 0.05


def test_the_von_neumann_state_is_the_frozen_shock_of_the_same_speed():
    cj = last(flame("CJ", fuel="H2"))
    shock = last(flame(Step("shock", speed=cj.wave_speed[0], chemistry="frozen"), fuel="H2"))
    assert (cj.von_neumann_T[0], cj.von_neumann_P[0]) == pytest.approx((shock.T[0], shock.P[0]))
    assert cj.von_neumann_P[0] > 1.5 * cj.P[0]


@pytest.mark.parametrize("mixture", [{"Air": 1}, {"H2O": 1}, {"H2": 1}])
def test_nothing_to_burn(mixture):
    assert "cannot detonate" in error_of(posed(mixture, "CJ", T=500))


def tube(chemistry):
    step = Step("shock", speed=1300, reflected=True, chemistry=chemistry)
    return gaseqpy.solve(posed({"H2": 0.05, "O2": 0.05, "Ar": 0.9}, step, P=1333)).states


def test_a_mixture_that_burns_only_behind_the_reflected_shock():
    _, incident, reflected = tube("frozen_incident")
    assert pytest.approx(tube("frozen")[1].T) == incident.T
    assert reflected.mole_fractions["H2O"][0] > 0.01
    inflow, outflow = incident.gas_speed + reflected.wave_speed, reflected.wave_speed
    assert reflected.density * outflow == pytest.approx(incident.density * inflow)
    assert reflected.h + outflow**2 / 2 == pytest.approx(incident.h + inflow**2 / 2)


def test_a_mixture_that_is_frozen_only_behind_the_reflected_shock():
    _, incident, reflected = tube("frozen_reflected")
    assert pytest.approx(tube("equilibrium")[1].T) == incident.T
    assert reflected.mole_fractions["OH"] == pytest.approx(incident.mole_fractions["OH"])


@pytest.mark.parametrize("chemistry", ["frozen", "equilibrium"])
def test_a_shock_at_mach_1_changes_nothing_and_cannot_burn(chemistry):
    state = last(posed({"Air": 1}, Step("shock", mach=1, chemistry=chemistry)))
    assert (state.T[0], state.P[0]) == pytest.approx((300, 101325))
    assert "Chapman-Jouguet" in error_of(flame(Step("shock", mach=1)))
