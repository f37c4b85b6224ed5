from dataclasses import replace

import pytest

from gaseqpy import Mixture, Problem
from gaseqpy.formats.problems.pasted import parse_reactants
from gaseqpy.problem.user_entries import Collection
from gaseqpy.tools.reactions import parse_reaction
from gaseqpy.viewmodel.species_names import in_words, written, written_in
from gaseqpy.viewmodel.species_search import offers, species_text
from tests.solving import own, posed


@pytest.mark.parametrize(
    ("name", "label"),
    [("HCL", "HCl"), ("AL", "Al"), ("AL2O3(L)", "Al₂O₃(L)"), ("HCHO,formaldehy", "HCHO (formaldehyde)"),
     ("C8H18(L),isooct", "C₈H₁₈(L) (isooctane)"), ("WO3(III,II)", "WO₃(III,II)"), ("ALO2-", "AlO₂⁻"),
     ("E85", "E85"), ("JP-4", "JP-4"), ("CaCO3", "CaCO₃"), ("no such 1", "no such 1")],
)  # fmt: skip
def test_as_a_chemist_writes(name, label):
    assert written(name) == label


@pytest.mark.parametrize("databases", [["nasa"], ["gri30", "nasa"]])
def test_no_two_share_a_label_and_each_finds_its_species(databases):
    problem = Problem(databases=databases)
    catalog = problem.catalog
    labels = {written(one.name, problem): one for one in catalog.species}
    assert len(labels) == len(catalog.species)
    for label, one in labels.items():
        assert catalog.get(label) is one
        assert one.name == "Air" or catalog.get(species_text(problem, one.name)) is one


def test_a_shown_name_can_be_typed_pasted_or_put_in_an_equation():
    problem, names = Problem(), ["HCHO,formaldehy", "C4H8,tr2-butene", "NH4CLO4(I)", "C8H18(L),isooct", "CH4"]
    shown = [species_text(problem, name) for name in names]
    assert [offers(problem, text, Collection())[0].name for text in shown] == names
    for separator in ("\t", " ", ", "):
        pasted = parse_reactants("\n".join(f"{text}{separator}0.2" for text in shown))
        assert [problem.catalog.find(name).name for name, _ in pasted] == names
    terms = parse_reaction("HCHO (formaldehyde) + Cl₂ = CO + 2 HCl", problem.catalog).terms
    assert [term.species.name for term in terms] == ["HCHO,formaldehy", "CL2", "CO", "HCL"]


def test_users_names_are_left_alone():
    mine = [own("HCL", "HCL"), own("BIN5A", "C6H6"), own("C2H2 mine", "acetylene")]
    problem = Problem(species=mine, mixtures={"B20": Mixture({"CH4": 1})})
    assert [written(name, problem) for name in ("HCL", "BIN5A", "C2H2 mine", "B20")] == [
        "HCL", "BIN5A", "C₂H₂ mine", "B20",
    ]  # fmt: skip


def test_a_label_that_the_user_has_taken_is_not_used():
    problem = Problem(species=[replace(own("HCl", "HCL"), condensed=True)])
    assert (written("HCl", problem), written("HCL", problem)) == ("HCl", "HCL")


def test_in_a_message():
    problem = posed({"my CL2 mix": 1}, mixtures={"my CL2 mix": Mixture({"CL2": 1})})
    text = "Use AL(cr), not AL (or 'AL2'); my CL2 mix has HCHO,formaldehy (formaldehyde) in reactants.mixture.AL."
    assert written_in(text, problem) == (
        "Use Al(cr), not Al (or 'AL2'); my CL2 mix has HCHO (formaldehyde) in reactants.mixture.AL."
    )


def test_a_narrow_field_keeps_what_tells_isomers_apart():
    names = ("C8H18,isooctane", "C8H18(L),isooct", "CH4")
    assert [in_words(name, Problem()) for name in names] == ["isooctane", "liquid isooctane", ""]
