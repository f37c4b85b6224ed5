"""Chains of steps: heat, work, efficiency and paths, against the perfect-gas formulas."""

import math

import numpy as np
import pytest

import gaseqpy
from gaseqpy import Step, Sweep
from gaseqpy.calculation.cycle_paths import trace_paths
from tests.solving import OTTO, R_ARGON, R, flame, posed


def test_otto_efficiency_against_compression_ratio():
    steps = Step("SV", compression_ratio=8), Step("UV", heat=3e5), Step("SV", restore=True)
    result = gaseqpy.solve(posed({"Ar": 1}, *steps, sweeps=[Sweep("steps.1.compression_ratio", 4, 12, 5)]))
    assert result.figures["efficiency"] == pytest.approx(1 - result.inputs["steps.1.compression_ratio"] ** (-2 / 3))


def test_brayton_cycle_with_losses():
    steps = Step("SP", P=1013250, efficiency=0.8), Step("HP", heat=5e5), Step("SP", restore=True, efficiency=0.9)
    result = gaseqpy.solve(posed({"Ar": 1}, *steps))
    cp, ratio = 2.5 * R_ARGON, 10**0.4
    compressor = cp * 300 * (ratio - 1) / 0.8
    turbine = 0.9 * (cp * 300 + compressor + 5e5) * (1 - 1 / ratio)
    assert [state.flow_work[0] for state in result.states[1:]] == pytest.approx([-compressor, 0, turbine])
    assert result.figures["net_work"][0] == pytest.approx(turbine - compressor)


@pytest.mark.parametrize("gas", ["Ar", "H2"])
def test_carnot_cycle(gas):
    steps = Step("TV", volume_ratio=0.5), Step("ST", T=900), Step("TV", volume_ratio=2), Step("ST", T=300)
    result = gaseqpy.solve(posed({gas: 1}, *steps))
    assert result.states[3].heat[0] * result.states[0].molar_mass[0] == pytest.approx(R * 900 * math.log(2))
    assert result.figures["efficiency"][0] == pytest.approx(2 / 3)


def test_a_chain_that_does_not_close_has_no_efficiency():
    assert "efficiency" not in gaseqpy.solve(flame("HP", Step("SP", P=2e4), Step("TV", T=900))).figures


def test_the_areas_inside_the_diagrams_are_the_net_work():
    otto = flame(*OTTO)
    legs, result = trace_paths(otto), gaseqpy.solve(otto)
    assert sum(np.trapezoid(leg.P, leg.v) for leg in legs) == pytest.approx(result.figures["net_work"][0], rel=2e-3)
    assert (np.diff(legs[1].T) > -1e-6).all()
    assert 0.35 < result.figures["efficiency"][0] < 1 - 8**-0.4

    heated = posed({"Ar": 1}, Step("TP", T=900, P=2e4))
    (leg,) = trace_paths(heated)
    assert np.trapezoid(leg.T, leg.s) == pytest.approx(gaseqpy.solve(heated).states[1].heat[0], rel=1e-3)


def test_paths_of_waves_and_nozzles():
    legs = trace_paths(flame("CJ", Step("nozzle", area_ratios=[5], chemistry="frozen_at_throat")))
    assert [leg.traced for leg in legs] == [False, True, True]
    assert np.ptp(legs[2].s) < 1e-3
    assert (np.diff(legs[2].T) < 1e-6).all()
