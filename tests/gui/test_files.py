"""Opening and saving."""

import csv
import errno
import os

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox

from tests.formats.samples import argon
from tests.gui.homework import FLAME

Button = QMessageBox.StandardButton


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    event = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    user.window.dropEvent(event)


def test_from_picking_a_species_to_saving_reopening_and_exporting(start, tmp_path, cantera_flame):
    user = start()
    user.command("New")
    user.type(user.reactants.adder, "propane")
    user.type("reactants.phi", "0.8", key=None)
    user.answer_file(tmp_path / "phi 0.8")
    user.command("Save")
    assert user.window.windowTitle().startswith("phi 0.8") and not user.window.isWindowModified()
    T = user.T
    assert cantera_flame("C3H8", 0.8) == T
    assert user.window.close()

    user = start()
    user.pick(user.window.menus, "File", "Open recent", "1  phi 0.8.gaseq")
    user.qtbot.waitUntil(lambda: user.document.path is not None)
    user.wait()
    assert (user.T, len(user.window.pages)) == (T, 1)

    path = tmp_path / "sweep.csv"
    user.export("Export the sweep", path, "csv;", link="Only what is plotted")
    header, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter=";")
    assert header[:3] == ["Equivalence ratio φ", "Temperature (K)", "Mole fraction N2"] and len(header) == 12
    numbers = [[float(cell.replace(",", ".")) for cell in row] for row in rows]
    assert next(row[1] for row in numbers if row[0] == pytest.approx(0.8)) == pytest.approx(T, abs=0.05)


def test_saving_keeps_comments(start, homework):
    user = start(homework)
    user.type("reactants.phi", "0.6")
    user.command("Save")
    assert homework.read_text() == FLAME.replace("0.5", "0.6")


def test_a_full_disk_leaves_the_old_file_and_says_so(start, homework, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    user = start(homework)
    user.type("reactants.phi", "0.6")
    monkeypatch.setattr(os, "fsync", full)
    user.command("Save")
    assert "disk is full" in user.dialog(QMessageBox).text()
    assert homework.read_text() == FLAME and user.document.modified


def test_closing_asks_about_unsaved_changes(start, homework):
    user = start(homework)
    user.type("reactants.phi", "0.6")
    user.answer_question(Button.Cancel)
    assert not user.window.close()
    user.answer_question(Button.Save)
    assert user.window.close() and "phi = 0.6" in homework.read_text()


def test_a_broken_file_leaves_the_open_problem_as_it_was(user, homework):
    before = user.problem
    homework.write_text(FLAME.replace('"1 atm"', "1"))
    drop(user, homework)
    box = user.dialog(QMessageBox)
    assert "reactants.P" in box.text() and "needs a unit" in box.text()
    assert box.textFormat() == Qt.TextFormat.PlainText and user.problem is before


def test_a_dropped_problem_opens_and_dropped_data_join_it(user, homework, tmp_path):
    user.type("reactants.phi", "0.9")
    drop(user, homework)
    user.qtbot.waitUntil(lambda: len(user.window.pages) == 2)
    (tmp_path / "therm.dat").write_text(argon("MYGAS"))
    drop(user, tmp_path / "therm.dat")
    user.qtbot.waitUntil(lambda: len(user.problem.databases) == 2)
    user.type(user.reactants.adder, "myg")
    assert "MYGAS" in user.problem.reactants.oxidizer and not user.document.stale


def test_a_gaseq_file_opens_a_tab_per_page_and_is_never_saved_over(start, tmp_path):
    page = "[Conditions] 1\n[Reactants] No.moles\nH2 2.0e+00 1.0\nO2 1.0e+00 1.0\n"
    page += "[Properties]\n\nTemperature,K 300. 900.\nPressure,atm 1. 1.\n"
    old = tmp_path / "old.eq"
    old.write_text(page * 2)
    user = start(old)
    assert len(user.window.pages) == 2 and pytest.approx(3077, abs=5) == user.T  # hydrogen and oxygen, by CEA
    user.answer_file(tmp_path / "new")
    user.command("Save")
    assert old.read_text() == page * 2 and user.document.path == tmp_path / "new.gaseq"


def test_a_faulty_sweep_in_a_file_can_be_removed(start, homework):
    homework.write_text(FLAME + '[[sweeps]]\nvariable = "steps.3.P"\nvalues = ["1 atm", "2 atm"]\n')
    user = start(homework)
    assert "no step 3" in user.plots.status.text() and user.plots.input_button.isVisible()
    user.pick(user.plots.input_button.menu(), "Back to the automatic plot")
    assert user.plots.main.chart.curves and not user.plots.status.isVisible()


def test_saving_asks_before_overwriting_a_file_that_has_changed(user, tmp_path):
    path = tmp_path / "flame.gaseq"
    user.answer_file(path)
    user.command("Save")
    theirs = path.read_text(encoding="utf-8").replace("phi = 1", "phi = 0.6")
    path.write_text(theirs, encoding="utf-8")
    user.type("reactants.phi", "0.9")
    user.answer_question(Button.Cancel)
    user.command("Save")
    assert path.read_text(encoding="utf-8") == theirs and user.document.modified
    user.answer_question(Button.Discard)
    user.command("Save")
    user.type("reactants.phi", "0.8")
    user.command("Save")  # no question now
    assert "phi = 0.8" in path.read_text(encoding="utf-8")
