import numpy as np
import pytest

from gaseqpy.errors import InputError
from gaseqpy.problem.model import Problem
from gaseqpy.problem.queries import ReactionQuery, SpeciesQuery
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.constants import R
from gaseqpy.tools.equilibrium_constant import reaction_tables
from gaseqpy.tools.query_tables import query_tables
from gaseqpy.tools.species_tables import species_table


def column(table, start):
    return next(one for one in table.columns if one.label.startswith(start)).values


def reaction(equation, database="nasa", **inputs):
    return reaction_tables(ReactionQuery(equation, **inputs), catalog_of((database,)))


def row_at(name, T, database="nasa"):
    query = SpeciesQuery(name, T_from=T, T_to=T, points=1, reference_pressure="1 bar")
    return [one.values[0] for one in species_table(query, catalog_of((database,))).columns]


@pytest.mark.parametrize(("equation", "Kp"), [("O2 = 2 O", 0.0128), ("CO + O = CO2", 27.2)])
def test_textbook_constants_at_3000_K(equation, Kp):
    assert column(reaction(equation, T=3000).at_T, "Kp (p° = 1 atm)") == pytest.approx([Kp], rel=0.02)


def test_the_reference_pressure_changes_Kp_but_not_Kc():
    atm, bar = (reaction("O2 = 2 O", T=3000, reference_pressure=P).at_T for P in ("1 atm", "1 bar"))
    assert column(bar, "Kp (p° = 1 bar)") / column(atm, "Kp") == pytest.approx([1.01325])
    assert column(bar, "Kc (mol/cm³)") / column(atm, "Kc") == pytest.approx([1])


def test_Kp_of_boiling_is_the_vapour_pressure():
    # Steam is not quite ideal at 1 atm, which accounts for 1.5%.
    assert column(reaction("H2O(L) = H2O", T="100 °C").at_T, "Kp") == pytest.approx([1], rel=0.02)


@pytest.mark.parametrize(("equation", "order"), [("H2 + O <=> H + OH", 2), ("2 O + M <=> O2 + M", 3)])
def test_reverse_rate_and_its_fit_agree_with_cantera(equation, order):
    cantera = pytest.importorskip("cantera")
    gas = cantera.Solution("gri30.yaml")
    index = gas.reaction_equations().index(equation)
    rate = gas.reaction(index).rate
    forward = (
        rate.pre_exponential_factor * 1000 ** (order - 1),
        rate.temperature_exponent,
        rate.activation_energy / 1000 / R,
    )
    tables = reaction(equation, "gri30", forward_rate=forward, T_from=1000, T_to=2500, points=4)
    states = cantera.SolutionArray(gas, 4)
    states.TP = column(tables.over_range, "T"), 1e5
    reverse = states.reverse_rate_constants[:, index] * 1000
    assert column(tables.over_range, "Reverse rate (cm³/mol/s)") == pytest.approx(reverse, rel=1e-6)
    assert column(tables.over_range, "Δh") == pytest.approx(states.delta_standard_enthalpy[:, index] / 1000)
    A, n, E, error = (column(tables.fits, label)[-1] for label in ("A", "n", "E (K)", "Largest"))
    assert A * states.T**n * np.exp(E / states.T) == pytest.approx(reverse, rel=error * 1.01)
    assert error < 0.005


def test_notes_and_a_constant_too_large_for_a_float():
    table = reaction("isooctane + O2 = CO2 + H2O(L)").at_T
    assert np.isnan(column(table, "Kp")[0])
    assert column(table, "log")[0] > 1800
    assert "balanced for you" in table.notes[0]
    assert "H2O(L) cover 273.15 to 600 K" in " ".join(table.notes)


def test_species_tables_agree_with_janaf():
    _, cp, sensible, s, h_formation, g_formation, _ = row_at("CO", 1200)
    assert (sensible, h_formation, g_formation) == pytest.approx((28.44e3, -113.2e3, -217.8e3), abs=50)
    assert (cp, s) == pytest.approx((34.175, 240.68), abs=0.02)
    # Sulfur boils, so at 1000 K the reference is S2.
    assert row_at("SO2", 1000)[4:6] == pytest.approx([-361.9e3, -288.7e3], abs=300)
    assert row_at("CO2", 298.15)[5] == pytest.approx(-394.39e3, abs=50)


@pytest.mark.parametrize(
    ("name", "T", "database"),
    [("O2", 5000, "nasa"), ("N2", 900, "gri30"), ("C(gr)", 5000, "nasa"), ("AL(L)", 1500, "nasa"), ("e-", 900, "nasa")],
)
def test_reference_elements_are_formed_from_nothing(name, T, database):
    assert row_at(name, T, database)[4:] == [0, 0, 0]


def test_a_condensed_phase_is_blank_outside_its_range_and_counts_from_the_solid():
    assert np.isnan(row_at("H2O(L)", 1000)[1:]).all()
    assert row_at("AL(L)", 1000)[2] == pytest.approx(30.8e3, abs=200)  # JANAF's reference state of aluminium


def test_a_problem_gives_its_tables_or_the_place_of_the_fault():
    problem = Problem(reactions=(ReactionQuery("O2 = O"),), species_tables=(SpeciesQuery("methane"),))
    assert [len(table) for table in query_tables(problem)] == [1, 28, 2, 28]
    with pytest.raises(InputError, match=r"species_tables\.2\.species: O3\(L\) has an enthalpy at one"):
        query_tables(Problem(species_tables=(SpeciesQuery("CO"), SpeciesQuery("O3(L)"))))
    with pytest.raises(InputError, match=r"O2\(L\) is a liquid only from 54"):
        query_tables(Problem(species_tables=(SpeciesQuery("LOX"),)))
    with pytest.raises(InputError, match=r"reactions\.1\.forward_rate"):
        query_tables(Problem(reactions=(ReactionQuery("O2 = O", forward_rate=(0, 0, 0)),)))


def test_a_gas_has_less_entropy_at_the_higher_reference_pressure():
    def entropy(pressure):
        table = species_table(SpeciesQuery("Ar", T_from=298.15, reference_pressure=pressure), catalog_of())
        return next(column.values[0] for column in table.columns if column.label == "s°")

    # CODATA's key value is 154.846 J/(mol K) at 1 bar; R ln 1.01325 is 0.1094.
    assert [entropy("1 bar"), entropy("1 atm")] == pytest.approx([154.846, 154.737], abs=0.003)
