import pytest

import gaseqpy
from gaseqpy import Sweep
from gaseqpy.report.point_tables import all_tables, composition_table, property_table
from tests.solving import flame


def numbers(tables):
    return [value for table in tables for column in table.columns[1:] for value in column.values]


def test_the_tables_of_a_point_of_a_sweep_are_those_of_that_problem_alone():
    swept = gaseqpy.solve(flame(sweeps=[Sweep("reactants.phi", values=[0.6, 1.2])]))
    alone = gaseqpy.solve(flame(phi=1.2))
    assert numbers(all_tables(swept, 1)) == pytest.approx(numbers(all_tables(alone)), nan_ok=True)


def test_a_species_that_no_column_counts_has_no_row():
    result = gaseqpy.solve(flame())
    assert "H2O" in composition_table(result).columns[0].values
    assert "H2O" not in composition_table(result, keys=["dry_fractions"]).columns[0].values


def test_the_elements_show_no_enthalpy_at_the_standard_temperature():
    table = property_table(gaseqpy.solve(flame(fuel="H2", T=298.15)))
    row = table.columns[0].values.index("Enthalpy h")
    assert [column.values[row] for column in table.columns[1:3]] == [0, 0]
