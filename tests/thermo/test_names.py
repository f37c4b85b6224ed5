"""Everyday names: what they mean, and what goes before them."""

import json
from pathlib import Path

import pytest

from gaseqpy import InputError, Mixture, Problem
from gaseqpy.problem.mixtures import constituents, standard_mixture, standard_mixtures
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.database import Database
from gaseqpy.thermo.names import everyday_groups
from tests.solving import own


def meaning(name, **more):
    return [one.name for one in constituents(Problem(**more), name)]


def test_names_mean_what_they_did_in_the_first_release():
    """The file lists the names that were not a database's own: common names, formulas and parts of names."""
    for species, names in json.loads(Path(__file__).with_name("names_in_format_1.json").read_text("utf-8")).items():
        assert [meaning(name) for name in names] == [[species]] * len(names)


def test_every_everyday_name_finds_its_species():
    for common, spellings in everyday_groups():
        assert [meaning(name) for name in common] == [spellings[:1]] * len(common)
    for usual in standard_mixtures():
        assert all(meaning(name) == meaning(usual) for name in standard_mixture(usual).names)


@pytest.mark.parametrize(
    ("typed", "name"),
    [("JP8", "Jet-A(L)"), ("jet a", "Jet-A(L)"), ("RP1", "RP-1"), ("iso octane", "C8H18,isooctane"),
     ("C12H26", "C12H26,n-dodecane"), ("Dodecane (l)", "C12H26(L),n-dodecane"), ("liquid N2O4", "N2O4(L)"),
     ("water(l)", "H2O(L)"), ("petrol vapor", "Gasoline(g)"), ("O2(g)", "O2"),
     ("CaCO3", "CaCO3(cr)"), ("nh4clo4", "NH4CLO4(I)"), ("C12H22O11", "C12H22O11(cr),sucrose"),
     ("liquid RP-1", "RP-1")],
)  # fmt: skip
def test_spellings(typed, name):
    assert meaning(typed) == [name]


def test_the_users_own_go_first():
    assert meaning("petrol", species=[own("Gasoline", "isooctane")]) == ["Gasoline"]
    assert meaning("gasoline", species=[own("petrol", "isooctane")]) == ["petrol"]
    assert meaning("E85", species=[own("e85", "ethanol")]) == ["e85"]
    assert meaning("CNG", species=[own("natural gas", "CH4")]) == ["natural gas"]
    assert meaning("CNG", mixtures={"Natural gas": Mixture({"CH4": 1})}) == ["CH4"]
    assert meaning("petrol", mixtures={"gasoline": Mixture({"isooctane": 1})}) == ["C8H18,isooctane"]
    assert meaning("GOX", databases=["gri30"]) == ["O2"]


@pytest.mark.parametrize("typed", ["dodecane", "n-dodecane", "C12H26"])
@pytest.mark.parametrize("spelling", ["NC12H26", "C12H26 dodecane"])
def test_a_data_file_goes_first_wherever_it_is_listed(typed, spelling):
    assert meaning(typed, databases=["nasa", Database("mine.dat", (own(spelling, "dodecane"),))]) == [spelling]


def test_initials_do_not_pull_in_another_substance():
    assert meaning("polypropylene", species=[own("PP", "pentane")]) == ["Polypropylene"]
    assert meaning("PP", species=[own("PP", "pentane")]) == ["PP"]


def test_everyday_fuels_are_never_products():
    assert not any("dodecane" in one.name for one in catalog_of().products("CH"))
    with pytest.raises(InputError, match="reactant only"):
        catalog_of().find("dodecane", as_product=True)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("gasolene", "Did you mean Gasoline"), ("natrual gas", "Did you mean natural gas"), ("N02", "Did you mean NO2"),
     ("coke", "Did you mean Petroleum coke"), ("peat", "Check the spelling"), ("tar", "Check the spelling"),
     ("Gurvich", "Check the spelling"), ("butter", "Check the spelling")],
)  # fmt: skip
def test_suggestions_are_sensible_or_absent(typed, advice):
    with pytest.raises(InputError, match=advice):
        meaning(typed)
