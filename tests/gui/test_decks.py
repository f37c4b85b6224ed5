"""CEA decks in the window."""

import pytest
from PySide6.QtCore import Qt

from gaseqpy.formats.problems.opening import open_problems
from gaseqpy.gui.filing import read_file
from gaseqpy.gui.widgets.case_chooser import CaseChooser
from gaseqpy.thermo.database import Database
from tests.formats import samples
from tests.formats.problems.cea_deck.decks import LIQUIDS, deck
from tests.formats.problems.cea_deck.rp1311 import DECKS


def test_a_deck_opens_with_its_notes_and_is_saved_under_another_name(user, tmp_path):
    path, text = tmp_path / "engine.inp", deck("rocket eq fr p,mpa=7 o/f=5 6 supar=40", LIQUIDS)
    path.write_text(text)
    user.open(path)
    assert [page.document.name for page in user.window.pages] == [
        "engine: rocket, equilibrium",
        "engine: rocket, frozen",
    ]
    assert all("'p,mpa' in bar" in page.document.notes[0] for page in user.window.pages)
    user.type("reactants.P", "7 MPa")
    user.answer_file(tmp_path / "new")
    user.command("Save")
    assert path.read_text() == text
    assert open_problems(tmp_path / "new.gaseq")[0].problem.reactants.P == 7e6


def test_of_many_cases_only_those_ticked_are_opened(user, tmp_path):
    path = tmp_path / "examples.inp"
    path.write_text("".join(DECKS.values()))
    user.window.filing.open([path])
    chooser = user.dialog(CaseChooser)
    assert chooser.cases.list.count() == 14
    chooser.cases.none_button.click()
    chooser.accept()
    assert chooser.isVisible()
    for index in (3, 7):
        chooser.cases.list.item(index).setCheckState(Qt.CheckState.Checked)
    chooser.accept()
    user.wait()
    assert [page.document.name for page in user.window.pages] == ["examples 4: uv", "examples 8: rocket, equilibrium"]
    assert pytest.approx(2418.5, abs=0.2) == user.T  # by CEA
    user.type("steps.1.density", "1 kg/m3")
    assert user.T < 2400


def test_choosing_no_case_at_start_up_leaves_the_first_example(start, tmp_path):
    (tmp_path / "many.inp").write_text(deck() * 5)
    user = start(tmp_path / "many.inp")
    user.dialog(CaseChooser).reject()
    assert len(user.window.pages) == 1 and user.T > 2000


@pytest.mark.parametrize("sample", ["NASA9", "CHEMKIN"])
def test_data_in_an_inp_file_are_still_data(tmp_path, sample):
    (tmp_path / "data.inp").write_text(getattr(samples, sample))
    assert isinstance(read_file(tmp_path / "data.inp"), Database)
