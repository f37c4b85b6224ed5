"""Shorthand for the tests of CEA decks."""

import gaseqpy
from gaseqpy.formats.problems.cea_deck.cases import read_deck

GASES = "fuel CH4 wt=100 t,k=298.15\n oxid O2 wt=100 t,k=298.15"
LIQUIDS = "fuel H2(L)\n oxid O2(L)"


def deck(prob="hp p=1 o/f=4", reac=GASES, more=""):
    """prob is on line 1, and the first reactant on line 3."""
    return f"prob {prob}\nreac\n {reac}\n{more}\nend\n"


def read(text):
    return read_deck(text, "deck").problems


def problem_of(*parts, **named):
    (imported,) = read(deck(*parts, **named))
    return imported.problem


def notes_of(*parts, **named):
    return " ".join(read(deck(*parts, **named))[0].notes)


def states_of(problem):
    result = gaseqpy.solve(problem)
    assert not any(result.errors), result.errors
    return result.states
