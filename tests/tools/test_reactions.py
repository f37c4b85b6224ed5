import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaseqpy.errors import InputError
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.tools.reactions import parse_reaction


@pytest.mark.parametrize(
    ("typed", "read", "rebalanced"),
    [
        ("2H2+O2=2H2O", "2 H2 + O2 = 2 H2O", False),
        ("CO + 1/2 O2 <=> CO2", "CO + 0.5 O2 = CO2", False),
        ("CO + ½O₂ ⇌ CO₂", "CO + 0.5 O2 = CO2", False),
        ("H2S + 1½O2 = H2O + SO2", "H2S + 1.5 O2 = H2O + SO2", False),
        ("C2H6 + 3 1/2 O2 = 2 CO2 + 3 H2O", "C2H6 + 3.5 O2 = 2 CO2 + 3 H2O", False),
        ("co2 -> CO + 0,5 o2", "CO2 = CO + 0.5 O2", False),
        ("N + O = NO+ + e-", "N + O = NO+ + e-", False),
        ("NO++e-=N+O", "NO+ + e- = N + O", False),
        ("O2- = O2 + e-", "O2- = O2 + e-", False),
        ("H + O2 + M = HO2 + M", "H + O2 + M = HO2 + M", False),
        ("2 OH (+M) = H2O2 (+M)", "2 OH = H2O2", False),
        ("1-butene = 2 C2H4", "C4H8,1-butene = 2 C2H4", False),
        ("H + H + H2 = 2 H2", "H + H + H2 = 2 H2", False),
        ("O2 = O", "O2 = 2 O", True),
        ("C2H2,acetylene + O2 = CO2 + H2O(L)", "2 C2H2,acetylene + 5 O2 = 4 CO2 + 2 H2O(L)", True),
        ("1 isooctane + oxygen = CO2 + steam", "C8H18,isooctane + 12.5 O2 = 8 CO2 + 9 H2O", True),
        ("4 CH4 + 7 O2 = CO2 + CO + H2O", "4 CH4 + 7 O2 = 2 CO2 + 2 CO + 8 H2O", True),
        ("3 H2 + 5 O2 = 2 H2O", "2 H2 + O2 = 2 H2O", True),
        ("graphite + CO2 = CO", "C(gr) + CO2 = 2 CO", True),
    ],
)
def test_reactions_are_read_and_balanced(typed, read, rebalanced):
    reaction = parse_reaction(typed, catalog_of())
    assert (str(reaction), reaction.rebalanced) == (read, rebalanced)
    assert parse_reaction(read, catalog_of()).terms == reaction.terms


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("H2 + O2", "two sides"),
        ("H2 = H = H2", "two sides"),
        ("+ H2 = 2 H", "missing"),
        ("H2 + O2 = H20", "unknown species 'H20'"),
        ("H2 + N2 = H2O", "only one side holds"),
        ("NO = NO+", "add e-"),
        ("CH4 + O2 = CO + CO2 + H2O", "more than one way"),
        ("CO2 + O2 = CO", "no positive coefficients"),
        ("O2 = O2", "nothing reacts"),
        ("0 O2 = O", "coefficient"),
    ],
)
def test_bad_reactions_say_why(typed, words):
    with pytest.raises(InputError, match=words):
        parse_reaction(typed, catalog_of())


_SIDE = st.lists(st.sampled_from(["H2", "2 O2", "H2O", "1/3 O3", "H+", "e-", "M", "OH", "H", ""]), max_size=4)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(_SIDE, _SIDE)
def test_whatever_is_accepted_balances(left, right):
    try:
        reaction = parse_reaction(f"{' + '.join(left)} = {' + '.join(right)}", catalog_of())
    except InputError:
        return
    for symbol in "HOE":
        assert sum(n * one.composition.get(symbol, 0) for one, n in reaction.terms) == pytest.approx(0, abs=1e-8)
