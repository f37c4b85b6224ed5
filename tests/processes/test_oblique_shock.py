import math

import numpy as np
import pytest

import gaseqpy
from gaseqpy import InputError, Step, Sweep
from tests.solving import AIR, argon_deflection, error_of, last, posed

HYDROGEN_AIR = {"H2": 0.42, **AIR}


def oblique(mixture, swept=None, values=(), **inputs):
    sweeps = [Sweep(f"steps.1.{swept}", values=values)] if swept else []
    return posed(mixture, Step("oblique_shock", **inputs), sweeps=sweeps)


@pytest.mark.parametrize("chemistry", ["frozen", "equilibrium"])
@pytest.mark.parametrize(("strong", "angles"), [(False, [30, 30.001, 40, 63]), (True, [66, 80, 89.999, 90])])
def test_both_branches_in_a_perfect_gas_from_the_mach_wave_to_the_normal_shock(chemistry, strong, angles):
    turns = np.round(argon_deflection(2, np.array(angles)), 12).clip(0)
    inputs = {"mach": 2, "deflection": 1, "strong": strong, "chemistry": chemistry}
    by_turn = last(oblique({"Ar": 1}, "deflection", turns, **inputs))
    by_wave = last(oblique({"Ar": 1}, "wave_angle", angles, **inputs))
    assert by_turn.wave_angle == pytest.approx(angles)
    assert by_wave.deflection == pytest.approx(turns, abs=1e-6)
    for state in (by_turn, by_wave):
        assert pytest.approx(101325 * (5 * np.sin(np.radians(angles)) ** 2 - 0.25)) == state.P


@pytest.mark.parametrize("mach", [1.05, 3, 6])
@pytest.mark.parametrize("strong", [False, True])
def test_a_detached_shock_gives_the_largest_deflection(mach, strong):
    most = argon_deflection(mach, np.linspace(10, 90, 80001)).max()
    problem = oblique({"Ar": 1}, "deflection", [most - 1e-4, most + 1e-4, 80], mach=mach, deflection=1, strong=strong)
    attached, *detached = gaseqpy.solve(problem).errors
    assert attached is None
    assert all(f"detaches: the largest deflection at this speed is {most:.4g}°" in error for error in detached)


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"mach": 2, "wave_angle": 29.9}, "Mach angle, which is 30°"),
        ({"mach": 2, "wave_angle": 0}, "Mach angle"),
        ({"mach": 0.9, "wave_angle": 60}, "speed of sound"),
        ({"mach": 0.9, "deflection": 5, "strong": True}, "speed of sound"),
        ({"deflection": 5}, "give speed or mach"),
    ],
)
def test_shocks_that_do_not_exist(inputs, reason):
    assert reason in error_of(oblique({"Ar": 1}, **inputs))


def test_one_angle_is_given():
    with pytest.raises(InputError, match="only one of deflection and wave_angle"):
        Step("oblique_shock", mach=2, deflection=5, wave_angle="1 rad")


@pytest.mark.parametrize("strong", [False, True])
@pytest.mark.parametrize(("mixture", "mach"), [(AIR, 18), (HYDROGEN_AIR, 8)], ids=["air", "detonation"])
def test_a_reacting_stream_conserves_mass_momentum_and_energy(mixture, mach, strong):
    ahead, behind = gaseqpy.solve(oblique(mixture, mach=mach, deflection=35, strong=strong)).states
    speed, before, after = mach * ahead.sound_speed_frozen, *np.radians([behind.wave_angle, behind.wave_angle - 35])
    inflow, outflow = speed * np.sin(before), behind.gas_speed * np.sin(after)
    assert behind.density * outflow == pytest.approx(ahead.density * inflow)
    assert behind.P + behind.density * outflow**2 == pytest.approx(ahead.P + ahead.density * inflow**2)
    assert behind.gas_speed * np.cos(after) == pytest.approx(speed * np.cos(before))
    assert behind.h + behind.gas_speed**2 / 2 == pytest.approx(ahead.h + speed**2 / 2)
    assert (behind.mach < 1) == strong


def test_an_oblique_detonation_is_no_weaker_than_the_cj_wave():
    cj = last(posed(HYDROGEN_AIR, "CJ"))
    speed = 2 * cj.wave_speed[0]  # so the CJ wave stands at 30°
    least = 30 - math.degrees(math.atan(math.tan(math.radians(30)) * cj.volume_ratio[0]))
    result = gaseqpy.solve(oblique(HYDROGEN_AIR, "deflection", [least - 0.01, least + 0.01], speed=speed, deflection=1))
    assert f"at least {least:.4g}°" in result.errors[0]
    assert result.states[1].wave_angle[1] == pytest.approx(30, abs=1e-3)
    assert "stands at 30°" in error_of(oblique(HYDROGEN_AIR, speed=speed, wave_angle=29))
    assert "CJ speed" in error_of(oblique(HYDROGEN_AIR, speed=0.4 * speed, deflection=10))


def test_a_second_shock_meets_the_stream_that_the_first_leaves():
    first = Step("oblique_shock", mach=4, deflection=10)
    result = gaseqpy.solve(posed({"Ar": 1}, first, Step("oblique_shock", wave_angle=40)))
    _, between, behind = result.states
    assert behind.deflection == pytest.approx(argon_deflection(between.mach, 40))
    assert not result.warnings
    assert "not that of the stream" in gaseqpy.solve(posed({"Ar": 1}, first, first)).warnings[0]


def test_a_wedge_in_the_jet_of_a_nozzle():
    steps = Step("nozzle", area_ratios=[3]), Step("oblique_shock", wave_angle=40)  # the exit is at Mach 3
    assert last(posed({"Ar": 1}, *steps, T=2000)).deflection == pytest.approx(argon_deflection(3, 40))


def test_angles_are_saved_and_read_as_degrees(tmp_path):
    gaseqpy.save(oblique({"Ar": 1}, "deflection", ["5°", 10], mach=3, deflection="0.25 rad"), tmp_path / "a.gaseq")
    problem = gaseqpy.load(tmp_path / "a.gaseq")
    assert (problem.steps[0].deflection, problem.sweeps[0].values) == (math.degrees(0.25), (5, 10))
