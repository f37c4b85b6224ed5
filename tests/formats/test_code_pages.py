"""Problem files from editors that do not save UTF-8, and paths typed with backslashes."""

from dataclasses import replace

import pytest

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.opening import open_problems
from gaseqpy.formats.problems.problem_file import parse_problem, write_problem

PROBLEM = '# {0}\nformat = 1\ntitle = "{0}"\n\n[reactants]\nT = "300 K"\nP = "1 atm"\nmixture = {{ N2 = 1 }}\n'
READ_RIGHTLY = {
    "cp1252": "Flammentemperatur für Köln, 25 °C",
    "cp1251": "Горение метана",
    "cp932": "メタンの燃焼表",
    "gbk": "甲烷燃烧",
}
GUESSED_WRONGLY = {
    "cp1250": "Płomień, łódź, šťáva",
    "cp1253": "Καύση μεθανίου",
    "cp866": "Горение метана",
    "koi8-r": "Горение метана",
    "cp949": "메탄 연소",
    "mac-roman": "Température à l’entrée",
}


@pytest.mark.parametrize(("encoding", "words"), (READ_RIGHTLY | GUESSED_WRONGLY).items(), ids=lambda text: ascii(text))
def test_a_guess_is_noted_and_saving_keeps_the_bytes(tmp_path, encoding, words):
    path, copy = tmp_path / "a.gaseq", tmp_path / "b.gaseq"
    path.write_bytes(PROBLEM.format(words).encode(encoding))
    problem, text, notes, *_ = open_problems(path)[0]
    assert problem.title == words or encoding in GUESSED_WRONGLY
    assert any("not in UTF-8" in note for note in notes) == (encoding != "cp1252")
    for T in ("400 K", "500 K"):
        text = write_problem(copy, replace(problem, reactants=replace(problem.reactants, T=T)), text)
    assert copy.read_bytes() == path.read_bytes().replace(b"300 K", b"500 K")


def test_a_letter_that_the_code_page_lacks_is_saved_too(tmp_path):
    path = tmp_path / "a.gaseq"
    path.write_bytes(PROBLEM.format("Горение").encode("cp1251"))
    problem, text, *_ = open_problems(path)[0]
    write_problem(path, replace(problem, title="Пламя φ"), text)
    assert open_problems(path)[0].problem.title == "Пламя φ"


@pytest.mark.parametrize("path", [r"data\therm.dat", r"..\new\therm.dat", r"a\burcat.thr", r"a\fuel", r"C:\Users\a"])
def test_a_backslash_in_a_path_gets_its_hint(path):
    with pytest.raises(InputError, match="backslash starts an escape") as caught:
        parse_problem(f'databases = ["{path}"]\n{PROBLEM.format("")}')
    assert path in str(caught.value)


@pytest.mark.parametrize(
    ("line", "hint"), [("a = –5", "dash"), ("a\u00a0= 5", "non-breaking"), ("a = 101 325", "space")]
)
def test_typography_outside_quotes_gets_its_hint(line, hint):
    with pytest.raises(InputError, match=hint):
        parse_problem(line + "\n")
