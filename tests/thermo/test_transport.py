from dataclasses import replace

import numpy as np
import pytest

from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.species import AssignedEnthalpy, LennardJones, Species
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.thermo.transport import estimated_share, gas_transport


def mixture(amounts):
    species = {catalog_of().find(name): moles for name, moles in amounts.items()}
    table = SpeciesTable(list(species))
    return table, np.array([[species[one] for one in table.species]], dtype=float)


def pure(species, temperatures):
    return gas_transport(SpeciesTable([species]), np.array(temperatures, float), np.ones((len(temperatures), 1)))


def cea_equilibrium(reactants, T, ions=False):
    cea = pytest.importorskip("cea")
    given = cea.Mixture(list(reactants), ions=ions)
    products = cea.Mixture(list(reactants), products_from_reactants=True, ions=ions)
    solver = cea.EqSolver(products, reactants=given, transport=True, ions=ions)
    solution = cea.EqSolution(solver)
    solver.solve(solution, cea.TP, T, 1.01325, given.moles_to_weights(np.array(list(reactants.values()))))
    assert solution.converged
    return solution


@pytest.mark.parametrize(
    ("reactants", "T", "ions", "tolerance"),
    [
        ({"H2": 0.42, "O2": 0.21, "N2": 0.79}, 3000.0, False, 1e-3),
        ({"CH4": 0.105, "O2": 0.21, "N2": 0.79}, 2225.0, False, 1e-3),
        ({"CH4": 0.4, "O2": 0.21, "N2": 0.79}, 1200.0, False, 2e-3),
        ({"O2": 0.21, "N2": 0.79}, 7000.0, True, 0.01),
    ],
)
def test_equilibrium_mixtures_agree_with_cea(reactants, T, ions, tolerance):
    peer = cea_equilibrium(reactants, T, ions)
    table, moles = mixture(peer.mole_fractions)
    viscosity, frozen, reaction = gas_transport(table, np.array([T]), moles)
    assert viscosity[0] == pytest.approx(peer.viscosity * 1e-4, rel=tolerance)
    assert frozen[0] == pytest.approx(peer.conductivity_fr / 10, rel=tolerance)
    assert frozen[0] + reaction[0] == pytest.approx(peer.conductivity_eq / 10, rel=tolerance)


@pytest.mark.parametrize(
    ("name", "tolerance"), [("N2", 0.006), ("AR", 0.002), ("C3H8", 0.006), ("NH3", 0.02), ("H2O", 0.04)]
)
def test_a_lennard_jones_row_wins_and_agrees_with_cantera(name, tolerance):
    cantera = pytest.importorskip("cantera")
    gas = cantera.Solution("gri30.yaml")
    data = gas.species(name).input_data["transport"]
    row = LennardJones(
        ["atom", "linear", "nonlinear"].index(data["geometry"]),
        *(data.get(key, 0) for key in ("well-depth", "diameter", "dipole", "polarizability", "rotational-relaxation")),
    )
    peer = cantera.SolutionArray(gas, 3)
    peer.TPX = [300, 1000, 2500], 1e5, {name: 1}
    ours = pure(replace(catalog_of(("gri30",)).find(name), transport=row), peer.T)
    assert ours.viscosity == pytest.approx(peer.viscosity, rel=tolerance)
    assert ours.conductivity_frozen == pytest.approx(peer.thermal_conductivity, rel=tolerance)


@pytest.mark.parametrize(
    ("name", "viscosity", "conductivity"),  # CoolProp 8.1, dilute gas at 500 K
    [("propane", 13.27e-6, 0.04623), ("heptane", 9.779e-6, 0.03273), ("toluene", 11.49e-6, 0.02976)],
)
def test_the_estimate_is_close_for_fuels(name, viscosity, conductivity):
    ours = pure(catalog_of().find(name), [500])
    assert ours.viscosity[0] == pytest.approx(viscosity, rel=0.05)
    assert ours.conductivity_frozen[0] == pytest.approx(conductivity, rel=0.05)


def test_other_spellings_find_the_fits_and_isomers_do_not():
    without_rows = [replace(catalog_of(("gri30",)).find(name), transport=None) for name in ("AR", "C2H2", "C3H8")]
    share, names = estimated_share(SpeciesTable(without_rows), np.array([[1.0, 1, 2]]))
    assert (share[0], names) == (0.5, ("C3H8",))
    share, names = estimated_share(*mixture({"C2H5OH": 3, "CH3OCH3": 1, "C(gr)": 9}))
    assert (share[0], names) == (0.25, ("CH3OCH3",))
    assert estimated_share(*mixture({"Ar": 2, "Ar+": 1, "e-": 1}))[0][0] == 0.5
    assert estimated_share(*mixture({"N2": 1}))[1] == ()


@pytest.mark.parametrize("name", ["H2O", "H", "OH", "CH4", "C2H5OH", "N2", "NO2"])
def test_fits_stay_tame_far_outside_their_range(name):
    T = np.geomspace(20, 50_000, 300)
    slopes = np.diff(np.log(pure(catalog_of().find(name), T).viscosity)) / np.diff(np.log(T))
    assert slopes.min() > 0.4
    assert slopes.max() < 1.6


def test_nothing_can_shift_among_independent_species():
    for amounts in ({"N2": 0.78, "O2": 0.21, "Ar": 0.01}, {"H2O": 1}, {"CO2": 1, "H2O": 2}):
        table, moles = mixture(amounts)
        assert gas_transport(table, np.array([1000.0]), moles).conductivity_reaction[0] < 1e-12


def test_a_point_does_not_depend_on_its_batch_and_bad_points_are_nan():
    table, _ = mixture(dict.fromkeys(["H2", "H", "O2", "O", "OH", "H2O", "N2", "NO", "NO+", "e-", "C(gr)"], 1))
    random = np.random.default_rng(1)
    moles, T = 10 ** random.uniform(-14, 0, (600, len(table))), random.uniform(300, 6000, 600)
    moles[0, :-1], moles[1, 2], T[2] = 0, np.nan, np.nan
    together = np.array(gas_transport(table, T, moles))
    assert np.isnan(together[:, :3]).all()
    assert (together[:, 3:] >= 0).all()
    for point in range(3, 600, 23):
        alone = gas_transport(table, T[point : point + 1], moles[point : point + 1])
        assert np.ravel(alone) == pytest.approx(together[:, point], rel=1e-7, abs=1e-14)


def test_no_gas_and_no_heat_capacity_give_nan():
    table, moles = mixture({"C(gr)": 1})
    assert np.isnan(gas_transport(table, np.array([300.0]), moles)).all()
    assert np.isnan(estimated_share(table, moles)[0]).all()
    ours = pure(Species("fuel", {"C": 3, "H": 8}, assigned=AssignedEnthalpy(298.15, -1e5)), [500])
    assert ours.viscosity[0] == pytest.approx(13.27e-6, rel=0.05)
    assert np.isnan(ours.conductivity_frozen[0])
