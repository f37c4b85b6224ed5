"""What the examples of RP-1311 leave out, against NASA's `cea` package or a conservation law."""

import numpy as np
import pytest

import gaseqpy
from tests.formats.problems.cea_deck.decks import LIQUIDS, deck, notes_of, problem_of, read, states_of
from tests.solving import R

CEA_R = 8314.51
ROCKET = "rocket p=50 o/f=6"
TUBE = "name H2 mol=0.05\n name O2 mol=0.05\n name Ar mol=0.9"


@pytest.fixture
def cea():
    return pytest.importorskip("cea")


def mixtures(cea, *names):
    return cea.Mixture(list(names)), cea.Mixture(list(names), products_from_reactants=True)


@pytest.mark.parametrize(
    ("prob", "kind", "thermal", "mechanical"),
    [
        ("hp h/r=-300 p=5", "HP", -300, 5),
        ("uv u/r=-300 v,m**3/kg=0.5", "UV", -300, 0.5),
        ("sp s/r=1.5 p=5", "SP", 1.5, 5),
        ("sv s/r=1.5 rho,kg/m**3=2", "SV", 1.5, 0.5),
    ],
)
def test_assigned_states(cea, prob, kind, thermal, mechanical):
    reactants, products = mixtures(cea, "CH4(L)", "O2(L)")
    solver = cea.EqSolver(products, reactants=reactants)
    solution = cea.EqSolution(solver)
    solver.solve(solution, getattr(cea, kind), thermal, mechanical, np.array([0.2, 0.8]))
    last = states_of(problem_of(f"{prob} o/f=4", "fuel CH4(L)\n oxid O2(L)"))[-1]
    assert (last.T[0], last.P[0]) == pytest.approx((solution.T, solution.P * 1e5), rel=1e-4)


def test_reactants_that_give_only_their_atoms_raise_no_warning():
    """At room temperature this much octane could not be a vapour."""
    for prob in ("sp s/r=1.05 p=1", "tv t=2000 rho,kg=1", "hp h/r=0 p=1"):
        assert gaseqpy.solve(problem_of(prob, "name Air wt=60\n name C8H18,n-octane wt=40")).warnings == ()


def test_uv_adds_the_internal_energies_of_gases_at_their_own_temperatures():
    problem = problem_of("uv rho,kg=1", "fuel C3H8 mol=1 t=300\n oxid O2 mol=5 t=1500")
    parts = [(problem.catalog.find("C3H8"), 1, 300), (problem.catalog.find("O2"), 5, 1500)]
    energy = sum(moles * (one.properties(T).h - R * T) for one, moles, T in parts)
    mass = sum(moles * one.molar_mass for one, moles, _ in parts)
    assert states_of(problem)[-1].u == pytest.approx([energy / mass], rel=1e-6)


@pytest.mark.parametrize(
    ("words", "chemistries"),
    [
        ("", ["frozen"]),
        ("eq", ["equilibrium"]),
        ("eq fz", ["equilibrium", "frozen"]),
        ("eq nfz=2", ["equilibrium", "frozen_at_throat"]),
        ("fac ac=3", ["equilibrium"]),
        ("fac ac=3 nfz=3", ["equilibrium", "frozen_at_throat"]),
    ],
)
def test_the_flows_of_a_rocket(words, chemistries):
    problems = [one.problem for one in read(deck(f"{ROCKET} {words} supar=5", LIQUIDS))]
    assert [one.steps[-1].chemistry for one in problems] == chemistries
    assert len({one.title for one in problems}) == len(problems)


def test_freezing_at_an_exit(cea):
    reactants, products = mixtures(cea, "H2(L)", "O2(L)")
    solver, weights = cea.RocketSolver(products, reactants=reactants), np.array([1 / 7, 6 / 7])
    solution = cea.RocketSolution(solver)
    enthalpy = reactants.calc_property(cea.ENTHALPY, weights, np.array([20.27, 90.17])) / cea.R
    solver.solve(solution, weights, 50, [5.0, 50.0], supar=[40.0], iac=True, hc=enthalpy, n_frz=3)
    states = states_of(problem_of(f"{ROCKET} nfz=3 pip=5 50 supar=40", LIQUIDS))
    assert [state.T[0] for state in states[1:]] == pytest.approx(solution.T, rel=2e-4)


@pytest.mark.parametrize(("words", "frozen_after"), [("eq nfz=4", 4), ("eq nfz=5", 3), ("nfz=4", 3)])
def test_cea_counts_subsonic_columns_before_supersonic_ones(words, frozen_after):
    """Our stations are the throat, pi/p, the supersonic exit and the subsonic station."""
    frozen = read(deck(f"{ROCKET} {words} pip=3 subar=2 supar=10", LIQUIDS))[-1].problem
    assert frozen.steps[-1].freeze_at == frozen_after


def test_a_temperature_fixes_the_chamber_and_an_estimate_does_not():
    assert pytest.approx([3000, 2500]) == states_of(problem_of(f"{ROCKET} eq t=3000 2500", LIQUIDS))[1].T
    assert "fixes the chamber's temperature" in notes_of(f"{ROCKET} eq t=3000", LIQUIDS)
    assert problem_of(f"{ROCKET} eq tcest,k=3000", LIQUIDS) == problem_of(f"{ROCKET} eq", LIQUIDS)


def test_an_assigned_enthalpy_overrides_the_propellants():
    assert states_of(problem_of(f"{ROCKET} eq h/r=-200", LIQUIDS))[1].h == pytest.approx([-200 * CEA_R])


def test_stations_that_the_nozzle_lacks_are_left_out():
    ((problem, notes),) = read(deck(f"{ROCKET} fac ac=2 pip=1 1.05 1.5 10 subar=1.5 3 supar=0.5 4", LIQUIDS))
    nozzle = problem.steps[-1]
    assert (nozzle.pressure_ratios, nozzle.subsonic_area_ratios, nozzle.area_ratios) == ((1.5, 10), (1.5,), (4,))
    assert len(notes) == 3 and len(states_of(problem)) == 8


def test_undissociated_ammonia_stays():
    """Of hydrazine's 4/3 NH3, 40% dissociates: 0.8 NH3, 0.6 N2 and 0.8 H2."""
    reac = "name hydrazine N 1.2 H 1.6 UA 0.8 h,kj=50.4 t=298.15"
    exit_state = states_of(problem_of("rocket eq p=20 supar=10", reac, "omit NH3"))[-1]
    assert exit_state.mole_fractions["NH3"] == pytest.approx([0.8 / 2.2], rel=1e-4)


@pytest.mark.parametrize(
    ("words", "steps"),
    [
        ("", [("frozen", False)]),
        ("eq", [("frozen", False)]),
        ("inc ref", [("frozen", False)]),
        ("inc eq fr", [("equilibrium", False), ("frozen", False)]),
        ("ref eq", [("frozen_incident", True)]),
        ("inc ref eq fr", [(one, True) for one in ("equilibrium", "frozen_reflected", "frozen_incident", "frozen")]),
    ],
)
def test_the_chemistries_of_a_shock(words, steps):
    imported = read(deck(f"shock {words} p=1 t=300 mach1=4", TUBE))
    assert [(one.problem.steps[0].chemistry, one.problem.steps[0].reflected) for one in imported] == steps


def test_pressures_and_temperatures_pair_with_the_speeds():
    first, second = (one.problem for one in read(deck("shock p=1 2 t=300 400 u1=1000 1100 1200", TUBE)))
    assert (first.reactants.P, first.reactants.T, first.steps[0].speed, first.sweeps) == (1e5, 300, 1000, ())
    assert (second.reactants.P, second.reactants.T, second.sweeps[0].values) == (2e5, 400, (1100, 1200))
