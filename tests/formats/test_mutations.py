"""Damaged copies of a valid file of each format either read, or raise an InputError."""

from contextlib import suppress

import pytest
from hypothesis import given

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.gaseq_eq import read_gaseq
from gaseqpy.formats.problems.pasted import parse_reactants
from gaseqpy.formats.species.data_files import parse_pasted_species, read_database
from tests.formats import samples
from tests.formats.mutations import EDITS, mutated, seeded


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("mutations") / "file"


@pytest.mark.parametrize("sample", ["CHEMKIN", "NASA9", "CANTERA", "TRANSPORT"])
@seeded
@given(EDITS)
def test_data_files(path, sample, edits):
    path.write_bytes(mutated(getattr(samples, sample), edits).encode())
    with suppress(InputError):
        database = read_database(path)
        assert len({one.name for one in database.species}) == len(database.species)
        assert database.species or database.transport


@seeded
@given(EDITS)
def test_pasted_records(edits):
    collapsed = "\n".join(" ".join(line.split()) for line in samples.CHEMKIN.split("\n"))
    with suppress(InputError):
        assert parse_pasted_species(mutated(collapsed, edits)).species


@seeded
@given(EDITS)
def test_gaseq_files(path, edits):
    path.write_bytes(mutated(samples.GASEQ, edits).encode())
    with suppress(InputError):
        assert read_gaseq(path, ("gri30",)).problems


@pytest.mark.parametrize(
    "text", [samples.PASTED, "CH4:1, O2:2 at 300 K", 'Species,X\n"CH4",0.5\nO2,0.5', "CH4 5%\nO2 95"]
)
@seeded
@given(EDITS)
def test_pasted_reactants(text, edits):
    with suppress(InputError):
        entries = parse_reactants(mutated(text, edits))
        assert entries
        assert all(name and entry.amount >= 0 for name, entry in entries)
