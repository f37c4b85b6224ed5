"""The functions and classes of the scripting page, called as that page shows them."""

import pytest

import gaseqpy
from gaseqpy import InputError, Problem, Reactants, Step
from tests.formats.samples import argon

FILE = """
format = 1
[reactants]
T = "298.15 K"
P = "1 atm"
mixture = { wax = 1, O2 = 1.5 }
[[steps]]
type = "HP"
[[species]]
name = "wax"
composition = { C = 1, H = 2 }
assigned = [298.15, -25000]
[[reactions]]
equation = "O2 = 2 O"
T = "3000 K"
[[species_tables]]
species = "CO"
T_to = "1000 K"
"""


def test_dictionaries_mean_what_they_do_in_a_file(tmp_path):
    (tmp_path / "wax.gaseq").write_text(FILE, encoding="utf-8")
    scripted = Problem(
        Reactants(mixture={"wax": 1, "O2": 1.5}),
        [Step("HP")],
        species=[{"name": "wax", "composition": {"C": 1, "H": 2}, "assigned": (298.15, -25000)}],
        reactions=[{"equation": "O2 = 2 O", "T": 3000}],
        species_tables={"species": "CO", "t_to": "1000 K"},
    )
    assert scripted == gaseqpy.load(tmp_path / "wax.gaseq")
    assert gaseqpy.solve(scripted).solved.all()
    gaseqpy.save(scripted, tmp_path / "saved.gaseq")
    assert gaseqpy.load(tmp_path / "saved.gaseq") == scripted


@pytest.mark.parametrize(
    ("given", "place", "words"),
    [
        ({"reactions": [{"equation": "O2 = 2 O"}, {"equaton": "N2 = 2 N"}]}, "reactions.2.equaton", "equation"),
        ({"reactions": [{"equation": "O2 = 2 O", "T": "3 bar"}]}, "reactions.1.T", "temperature"),
        ({"reactions": [{1: 2}]}, "reactions.1.1", "unknown key"),
        ({"reactions": ["O2 = 2 O"]}, "reactions.1", "keys and values"),
        ({"species_tables": [{"points": 3}]}, "species_tables.1.species", "missing"),
        ({"species": [{"name": "wax"}]}, "species.1", "composition"),
    ],
)
def test_a_bad_dictionary_is_refused_at_its_place(given, place, words):
    with pytest.raises(InputError, match=words) as caught:
        Problem(**given)
    assert caught.value.place == place


def test_the_page_and_the_reference_pressure_need_no_keyword(tmp_path):
    (tmp_path / "wax.gaseq").write_text(FILE, encoding="utf-8")
    assert gaseqpy.load(tmp_path / "wax.gaseq", 1).species[0].name == "wax"
    with pytest.raises(InputError, match="no page 2"):
        gaseqpy.load(tmp_path / "wax.gaseq", 2)
    (tmp_path / "therm.dat").write_text(argon("AR"), encoding="utf-8")
    problem = Problem(databases=[gaseqpy.read_database(tmp_path / "therm.dat", "2 bar")])
    assert problem.catalog.find("AR").reference_pressure == 2e5


def test_public_names():
    released = "Entry InputError Mixture Problem Products Reactants Result Step Sweep load read_database save solve"
    assert set(released.split()) <= set(gaseqpy.__all__) <= set(dir(gaseqpy))
