"""The worked examples of the theory page, as printed there, agree with their closed forms and with the program."""

import math
from pathlib import Path

import pytest

from gaseqpy import Problem, Reactants, Step, solve
from gaseqpy.thermo.catalog import catalog_of
from tests.solving import R

PAGE = (Path(__file__).parent.parent / "docs" / "theory.md").read_text(encoding="utf-8")
GAMMA = 5 / 3


def check(label, *values, column=-1):
    """Each value rounds to what the row with this label prints."""
    (row,) = (line for line in PAGE.splitlines() if line.startswith(f"| {label} |"))
    printed = row.strip("| ").split(" | ")[column].replace("−", "-")
    half_a_digit = 0.5 * 10 ** -len(printed.partition(".")[2])
    assert list(values) == pytest.approx([float(printed)] * len(values), abs=half_a_digit), label


def states(gas, T, step):
    return solve(Problem(Reactants(mixture={gas: 1}, T=T, P="1 bar"), [step])).states


def by_the_polynomials(name, T):
    """cp/R, h/RT and s/R, by the page's formulas."""
    (fit,) = (one for one in catalog_of().find(name).fits if one.T_min < T <= one.T_max)
    c1, c2, c3, c4, c5, c6, c7, c8, c9 = fit.coefficients
    ln_T = math.log(T)
    return (
        c1 / T**2 + c2 / T + c3 + c4 * T + c5 * T**2 + c6 * T**3 + c7 * T**4,
        -c1 / T**2 + c2 * ln_T / T + c3 + c4 * T / 2 + c5 * T**2 / 3 + c6 * T**3 / 4 + c7 * T**4 / 5 + c8 / T,
        -c1 / (2 * T**2) - c2 / T + c3 * ln_T + c4 * T + c5 * T**2 / 2 + c6 * T**3 / 3 + c7 * T**4 / 4 + c9,
    )


def test_hot_hydrogen():
    T = 3000
    state = states("H2", 300, Step("TP", T=T))[-1]
    (cp_atom, h_atom, s_atom), (cp_molecule, h_molecule, s_molecule) = (by_the_polynomials(n, T) for n in ("H", "H2"))
    g_atom, g_molecule = h_atom - s_atom, h_molecule - s_molecule
    Kp = math.exp(g_molecule - 2 * g_atom)
    x = (math.sqrt(Kp**2 + 4 * Kp) - Kp) / 2
    check("g°(H)/RT", g_atom)
    check("g°(H₂)/RT", g_molecule)
    check("Kp", Kp)
    check("x(H)", x, state.mole_fractions["H"][0])
    check("λ", g_atom + math.log(x), state.element_potentials["H"][0])

    # The derivatives of one reaction's equilibrium, from van 't Hoff's equation.
    gas_constant = R / (1.00794e-3 * (2 - x))
    reaction_enthalpy = 2 * h_atom - h_molecule
    shift = x * (1 - x) / (2 - x) ** 2
    frozen = x * cp_atom + (1 - x) * cp_molecule
    shifting = frozen + shift * reaction_enthalpy**2
    volume_by_T, volume_by_P = 1 + shift * reaction_enthalpy, -1 - shift
    for column, cp, gamma, ours in (
        (1, frozen, frozen / (frozen - 1), (state.cp_frozen, state.gamma_frozen, state.sound_speed_frozen)),
        (
            2,
            shifting,
            -1 / (volume_by_P + volume_by_T**2 / shifting),
            (state.cp_equilibrium, state.gamma_s, state.sound_speed_equilibrium),
        ),
    ):
        check("cp, kJ/(kg K)", cp * gas_constant / 1000, ours[0][0] / 1000, column=column)
        check("Isentropic exponent", gamma, ours[1][0], column=column)
        check("Sound speed, m/s", math.sqrt(gamma * gas_constant * T), ours[2][0], column=column)


def test_the_equivalence_ratio():
    assert "CH₄ + 2.5 O₂ has φ = (1/2.5)/(1/2) = 0.8" in PAGE
    result = solve(Problem(Reactants(mixture={"CH4": 1, "O2": 2.5}), [Step("HP")]))
    assert result.figures["phi"][0] == pytest.approx(0.8)


def test_a_shock_in_argon():
    ahead, behind = states("Ar", 300, Step("shock", mach=3))
    pressure, density = 1 + 2 * GAMMA * (3**2 - 1) / (GAMMA + 1), (GAMMA + 1) * 3**2 / ((GAMMA - 1) * 3**2 + 2)
    check("P₂/P₁", pressure, behind.P[0] / ahead.P[0])
    check("ρ₂/ρ₁", density, behind.density[0] / ahead.density[0])
    check("T₂, K", 300 * pressure / density, behind.T[0])


def test_a_helium_thruster():
    _, throat, end = states("He", 1000, Step("nozzle", pressure_ratios=[10]))
    gas_constant = R / 4.002602e-3
    c_star = (4 / 3) ** 2 * math.sqrt(gas_constant * 1000 / GAMMA)
    T_exit = 1000 * 0.1 ** ((GAMMA - 1) / GAMMA)
    isp = math.sqrt(2 * 2.5 * gas_constant * (1000 - T_exit))
    check("Throat temperature, K", 2 * 1000 / (GAMMA + 1), throat.T[0])
    check("Characteristic velocity, m/s", c_star, end.c_star[0])
    check("Exit temperature, K", T_exit, end.T[0])
    check("Specific impulse, m/s", isp, end.isp[0])
    check("Thrust coefficient", isp / c_star, end.thrust_coefficient[0])
