"""The elements by name, and names that state a phase."""

import pytest

from gaseqpy import InputError
from gaseqpy.thermo.catalog import catalog_of

find = catalog_of().find


@pytest.mark.parametrize(
    ("typed", "name"),
    [("mercury", "Hg(L)"), ("Mercury vapor", "Hg"), ("aluminium vapour", "AL"), ("molten aluminum", "AL(L)"),
     ("iodine vapour", "I2"), ("solid water", "H2O(cr)"), ("solid Fe", "Fe(a)"), ("zinc", "Zn(cr)"),
     ("tin", "Sn(cr)"), ("Tin", "Sn(cr)"), ("TiN", "TiN(cr)"), ("TIN", "TiN(cr)"),
     ("liquid tin", "Sn(L)"), ("liquid TiN", "TiN(L)"), ("liquid Co", "Co(L)")],
)  # fmt: skip
def test_the_species_meant(typed, name):
    assert find(typed).name == name


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("Dry ice", "hold CO2 .*not as a solid"),
        ("liquid helium", "hold He .*not as a liquid"),
        ("sulfur vapour", "could be .*S2 .*S8"),
    ],
)
def test_a_phase_that_has_no_one_record_is_refused_with_the_reason(typed, reason):
    with pytest.raises(InputError, match=reason):
        find(typed)
