"""Decks and listings as files: telling them from data, their limits, and damaged copies."""

import json
from contextlib import suppress

import pytest
from hypothesis import given

import gaseqpy
from gaseqpy import InputError
from gaseqpy.cli import main
from gaseqpy.formats.problems.cea_deck.recognition import looks_like_cea
from gaseqpy.formats.problems.opening import example_files
from tests.formats import samples
from tests.formats.mutations import EDITS, mutated, seeded
from tests.formats.problems.cea_deck.decks import LIQUIDS, deck, read
from tests.formats.problems.cea_deck.rp1311 import DECKS

BANNER = "\n *****\n\n         NASA-GLENN CHEMICAL EQUILIBRIUM PROGRAM CEA2, MAY 21, 2004\n\n *****\n\n"
RESULTS = "\n OPTIONS: TP=F  HP=T\n\n REACTANT  WT FRACTION\n P, BAR  1.0000\n PRODUCTS WHICH WERE CONSIDERED\n\n"


def echo(text):
    """As CEA prints a deck: after one blank, and 80 characters to a line."""
    return "".join(f" {line[start : start + 80]}\n" for line in text.splitlines() for start in range(0, len(line), 80))


def test_a_listing_reads_like_its_deck():
    ratios = ", ".join(f"{2 + step / 8:.3f}" for step in range(16))
    cases = [deck(f"hp p=1 o/f={ratios}", more="# " + "a long comment, " * 7), DECKS[8]]
    warning = "  WARNING!!  DID NOT RECOGNIZE it (INPUT)\n reac"
    listing = BANNER + "".join(echo(case).replace(" reac", warning) + RESULTS for case in cases)
    assert read(listing) == read("".join(cases))


def test_a_listing_with_no_echo_says_so():
    with pytest.raises(InputError, match="does not repeat the input deck"):
        read(BANNER + RESULTS)


def test_data_and_problem_files_are_no_decks():
    mechanism = "elements h o end\nspecies h2 end\nreactions\nh2+o2=oh+oh 1 0 0\nend\n"
    examples = [path.read_text(encoding="utf-8") for path in example_files()]
    assert not any(map(looks_like_cea, [samples.NASA9, samples.CHEMKIN, samples.CANTERA, mechanism, *examples]))


def test_a_deck_may_bring_its_own_thermo_data(tmp_path):
    (tmp_path / "thermo.inp").write_text(samples.NASA9)
    own = gaseqpy.read_database(tmp_path / "thermo.inp").species
    ((problem, notes),) = read(samples.NASA9 + deck())
    assert problem.species == own and "these species come before the usual data" in notes[0]


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_load_reads_any_case_with_its_notes_and_save_spares_the_deck(tmp_path, encoding, newline):
    path = tmp_path / "engine.inp"
    original = ("# à 25 °C\n" + deck() + deck("hp p,mpa=2 o/f=4")).replace("\n", newline).encode(encoding)
    path.write_bytes(original)
    with pytest.warns(UserWarning, match="line 8: CEA reads 'p,mpa' in bar"):
        problem = gaseqpy.load(path, page=2)
    assert (problem.title, problem.reactants.P) == ("engine 2: hp", 2e5)
    with pytest.raises(InputError, match="never overwritten"):
        gaseqpy.save(problem, path)
    assert path.read_bytes() == original


def test_run_prints_a_line_for_each_problem(tmp_path, capsys):
    (tmp_path / "engine.inp").write_text(deck("case=A rocket eq fr p=50 o/f=5 6 bogus", LIQUIDS))
    assert main(["run", "--json", str(tmp_path / "engine.inp")]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [line["title"] for line in lines] == ["A: rocket, equilibrium", "A: rocket, frozen"]
    assert all(len(line["points"]) == 2 and "'bogus'" in line["warnings"][0] for line in lines)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (deck() * 501, "more than 500 cases"),
        (deck("hp p=" + "1\n" * 2001), "more than 2,000 words"),
        (deck() + "\n" * 500_000, "more than 500,000 lines"),
        (deck(reac="name N2 wt=1\n" * 101), "the limit is 100"),
        (deck("rocket p=9 supar=" + "2\n" * 101), "the limit is 100"),
        (
            deck("tp " + "".join(f"{key}=" + "\n".join(map(str, range(20, 121))) + "\n" for key in ("t", "p", "o/f"))),
            "too many",
        ),
    ],
    ids=["cases", "words", "lines", "reactants", "exits", "points"],
)
def test_oversized_decks(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text", [DECKS[1] + DECKS[4], DECKS[5] + DECKS[7], BANNER + echo(DECKS[10] + DECKS[12])], ids="ABC"
)
@seeded
@given(EDITS)
def test_damaged_decks_read_or_raise_an_input_error(text, edits):
    with suppress(InputError):
        assert all(problem.steps for problem, _ in read(mutated(text, edits)))
