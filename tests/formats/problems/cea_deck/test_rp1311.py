"""The decks of rp1311.py give what NASA's `cea` package prints for its samples/rp1311 scripts, with today's data."""

import numpy as np
import pytest

import gaseqpy
from tests.formats.problems.cea_deck.decks import read, states_of
from tests.formats.problems.cea_deck.rp1311 import DECKS

ATM, BAR, G0, FOOT = 101325, 1e5, 9.80665, 0.3048


def states(number):
    ((problem, notes),) = read(DECKS[number])
    assert notes == ()
    return states_of(problem)


def near(values, rel=2e-4):
    return pytest.approx(np.array(values, dtype=float), rel=rel)


def along(number, key, first=1):
    return np.array([getattr(state, key)[0] for state in states(number)[first:]])


def test_1_assigned_temperature_and_pressure():
    last = states(1)[-1]
    lean = [0.2073, 0.095791, 0.011761, 0.34207, 0.33714, 0.32637]
    rich = [0.22224, 0.11131, 0.014651, 0.29508, 0.2945, 0.29261]
    assert last.mole_fractions["H2O"] == near(lean + rich)


def test_2_assigned_temperature_and_density():
    last = states(2)[-1]
    assert last.mole_fractions["H2O"] == near([0.20733, 0.095807, 0.011743])
    assert last.P[0] == pytest.approx(1.001 * ATM, rel=5e-4)


def test_3_flame_at_three_pressures():
    assert near([2418.660, 2390.593, 2338.840]) == states(3)[-1].T


def test_4_assigned_internal_energy_and_density():
    last = states(4)[-1]
    assert np.array([last.T[0], last.P[0]]) == near([2418.538, 99.974 * BAR])


def test_5_solid_propellant_with_a_binder_by_formula():
    assert near([2723.021, 2706.562, 2686.181, 2653.020, 2540.840]) == states(5)[-1].T


def test_6_detonation():
    last = states(6)[-1]
    assert near([3674.281, 4283.382, 3600.031, 4209.491]) == last.T
    assert near([18.523, 409.027, 10.813, 240.197]) == last.P / ATM


def test_7_shock_tube():
    _, incident, reflected = states(7)
    assert near([1528.516, 1816.425, 1930.785, 2040.819, 2147.138, 2249.060]) == incident.T
    assert near([2108.376, 2576.816, 2712.197, 2829.430, 2936.807, 3039.446]) == reflected.T
    assert reflected.wave_speed == near([605.696, 591.087, 581.286, 572.171, 564.147, 557.508])


def test_8_rocket_with_a_subsonic_station():
    exits = [2567.340, 1759.893, 1115.867, 1468.156, 1219.617, 1088.640]
    assert along(8, "T") == near([3383.845, 3185.673, *exits, 3348.695])
    assert along(8, "isp", 2) == near([1537.917, 2967.386, 3882.127, 4380.811, 4124.415, 4309.119, 4399.121, 653.518])


@pytest.mark.parametrize(("number", "at_end"), [(9, 44.605), (10, 44.615)])
def test_9_and_10_finite_area_combustor(number, at_end):
    _, injector, end, throat, *exits = states(number)
    assert np.concatenate([injector.P, end.P, throat.P]) / BAR == near([53.317, at_end, 28.268])
    assert throat.c_star == near([2331.00])
    impulses = np.concatenate([one.isp_vacuum for one in exits])
    assert impulses == near([3484.18, 4149.46, 4530.89, 4347.67, 4486.63, 4554.33])


def test_11_rocket_with_ions():
    assert along(11, "T") == near([5680.807, 5332.686, 3508.666, 3470.831, 2926.661, 1955.978, 5679.461])
    assert states(11)[1].mole_fractions["Li+"][0] > 1e-3


def test_12_rocket_frozen_at_the_throat():
    exits = [1627.678, 1868.525, 1549.625, 1202.291, 983.295, 870.192, 796.164, 700.161, 637.716]
    assert along(12, "T") == near([3382.319, 3203.674, *exits])


def test_13_rocket_whose_oxide_freezes_at_the_throat():
    assert along(13, "T") == near([3002.540, 2851, 2851, 2449.698, 2068.730, 1398.106])
    assert along(13, "isp", 3) / G0 == near([181.306, 257.481, 303.294, 364.613])
    assert along(13, "c_star", 2)[0] / FOOT == pytest.approx(6386.75, rel=2e-4)


def test_14_water_condenses():
    liquid = states(14)[-1].mole_fractions["H2O(L)"]
    assert liquid == pytest.approx([0, 0, 0, 0, 0.14152, 0.18073, 0.24884, 0.69949], abs=5e-4)


@pytest.mark.parametrize("number", DECKS)
def test_each_is_saved_and_reopened_as_the_same_problem(number, tmp_path):
    ((problem, _),) = read(DECKS[number])
    gaseqpy.save(problem, tmp_path / "saved.gaseq")
    assert gaseqpy.load(tmp_path / "saved.gaseq") == problem
