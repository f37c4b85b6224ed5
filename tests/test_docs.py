"""All the manual's code runs, its links lead somewhere, and it lists every output."""

import inspect
import json
import re
import shlex
import tomllib
from pathlib import Path

import pytest
import tomlkit

import gaseqpy
from gaseqpy.calculation.quantities import FIGURES, STATE_QUANTITIES
from gaseqpy.cli import main
from gaseqpy.formats.problems.library import library_path, load_library
from tests.formats import samples

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Supplies whichever tables a fragment of a problem file leaves out.
FLAME = """
format = 1
[reactants]
T = "300 K"
P = "1 atm"
fuel = { CH4 = 1 }
oxidizer = { O2 = 0.21, N2 = 0.79 }
phi = 1
[[steps]]
type = "HP"
"""
LIBRARY_KEYS = {"format", "species", "mixtures", "product_sets"}


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, *languages):
    fenced = re.findall(r"^ *```(\w*)\n(.*?)^ *```", text_of(page), re.DOTALL | re.MULTILINE)
    return [code for language, code in fenced if language in languages]


def every_block(language):
    return [
        pytest.param(code, id=f"{page.name}-{number}")
        for page in PAGES
        for number, code in enumerate(blocks(page, language), 1)
    ]


def commands():
    """Those in blocks, and those in the text that have arguments and no placeholder such as FILE."""
    for page in PAGES:
        lines = "".join(blocks(page, "", "sh")).splitlines()
        inline = re.findall(r"`((?:gaseqpy|python launch\.py) \w+ [^`]+)`", text_of(page))
        for line in lines + [one for one in inline if not re.search(r"\b(FILE|TEXT|OUT|PATH)\b|\.\.\.", one)]:
            if match := re.match(r" *(?:gaseqpy|python launch\.py) +(\w.*)", line):
                yield pytest.param(shlex.split(match[1], comments=True), id=f"{page.name}: {match[1][:50]}")


def chemkin_data():
    """Enough species for the flame, with made-up fits."""
    formulas = {"CH4": "C   1H   4", "O2": "O   2", "N2": "N   2", "CO2": "C   1O   2", "H2O": "H   2O   1"}
    formulas |= {"H2": "H   2", "CO": "C   1O   1", "AR": "AR  1"}
    records = "".join(samples.chemkin(name, formula) for name, formula in formulas.items())
    return f"THERMO\n   300.000  1000.000  5000.000\n{records}END\n"


@pytest.fixture
def reader_s_folder(tmp_path, monkeypatch):
    """The working folder, with the files that the manual supposes its reader to have."""
    files = {"flame.gaseq": FLAME, "Combustor.eq": samples.GASEQ, "chem.inp": samples.MECHANISM}
    for name, text in (files | dict.fromkeys(("therm.dat", "Thermdat.tdd"), chemkin_data())).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_reach_their_pages_and_headings(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", one.lower().replace(" ", "-")) for one in headings]


def test_the_contents_list_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)", text_of(ROOT / "docs" / "index.md")))
    assert {page.name for page in PAGES} - listed == {"README.md", "index.md"}


def test_the_scripts_named_exist():
    manual = "".join(map(text_of, PAGES))
    scripts = re.findall(r"python ([\w/]+)\.py", manual) + re.findall(r"python -m (benchmarks\.\w+)", manual)
    assert scripts
    assert [one for one in scripts if not (ROOT / f"{one.replace('.', '/')}.py").exists()] == []


@pytest.mark.parametrize("code", every_block("toml"))
def test_the_toml_shown_is_read_and_solved(code, reader_s_folder):
    shown = tomllib.loads(code)
    if "format" in shown and set(shown) <= LIBRARY_KEYS:
        library_path().parent.mkdir()
        library_path().write_text(code, encoding="utf-8")
        assert {kind for kind, _, _ in load_library().entries()} == set(shown) - {"format"}
    else:
        whole = code if "format" in shown else tomlkit.dumps(tomllib.loads(FLAME) | shown)
        Path("shown.gaseq").write_text(whole, encoding="utf-8")
        assert main(["run", "shown.gaseq", "--csv", "shown.csv"]) == 0


@pytest.mark.parametrize("words", list(commands()))
def test_the_commands_shown_succeed(words, reader_s_folder, capsys):
    before = set(reader_s_folder.iterdir())
    assert main(words) == 0
    assert capsys.readouterr().out or set(reader_s_folder.iterdir()) > before


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_the_python_shown_runs(page, reader_s_folder, capsys):
    exec("\n".join(blocks(page, "python")), {})
    if page.name == "scripting.md":
        assert float(capsys.readouterr().out.split()[0]) == pytest.approx(2233, abs=5)


def test_the_json_shown_has_the_keys_that_are_printed(reader_s_folder, capsys):
    shown = json.loads(blocks(ROOT / "docs" / "scripting.md", "json")[0])
    main(["run", "flame.gaseq", "--json"])
    printed = json.loads(capsys.readouterr().out)
    for level in ("points", "states"):
        assert set(shown) <= set(printed)
        shown, printed = shown[level][0], printed[level][0]
    assert set(shown) <= set(printed)


@pytest.mark.parametrize("name", ["load", "save", "read_database", "solve"])
def test_the_functions_take_their_arguments_as_shown(name):
    (shown,) = set(re.findall(rf"\| (?:`[^`]*`, )?`{name}\(([^)]*)\)`", text_of(ROOT / "docs" / "scripting.md")))
    names = [argument.partition("=")[0] for argument in shown.split(", ")]
    bound = inspect.signature(getattr(gaseqpy, name)).bind(*names)
    assert dict(bound.arguments) == {one: one for one in names}


def test_every_output_key_is_listed():
    words = set(re.findall(r"\w+", text_of(ROOT / "docs" / "scripting.md")))
    assert {one.key for one in (*STATE_QUANTITIES, *FIGURES)} <= words
