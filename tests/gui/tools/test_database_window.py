import pytest
from PySide6.QtCore import Qt

from gaseqpy.gui.tools import database_window, open_database_manager
from tests.formats.samples import argon, with_a_broken_record


@pytest.fixture
def window(opened, qtbot, tmp_path, monkeypatch):
    (tmp_path / "mine.dat").write_text(with_a_broken_record(argon("AR")))
    (tmp_path / "empty.dat").write_text("")
    monkeypatch.setattr(database_window, "ask_open_paths", lambda *_: [tmp_path / "empty.dat", tmp_path / "mine.dat"])
    made = opened(open_database_manager)
    assert not made.remove.isEnabled()
    made.add.click()
    qtbot.waitUntil(lambda: not made.task.busy)
    return made


def source_of_first(window, qtbot):
    qtbot.waitUntil(lambda: not window.searching.busy)
    return window.species.rows.cell(0, 1)


def test_files_are_added_reported_ordered_and_removed(window, document, qtbot):
    assert "empty.dat: this file is empty" in window.message.text()
    assert "BROKEN was skipped" in window.report.toPlainText()
    qtbot.keyClicks(window.search, "argon")
    assert source_of_first(window, qtbot) == "mine.dat"
    window.down.click()
    assert document.problem.databases[0] == "nasa"
    assert source_of_first(window, qtbot) == "NASA Glenn"
    window.remove.click()
    assert document.problem.databases == ("nasa",)
    document.undo()
    assert window.list.count() == 2


def test_a_files_reference_pressure_is_set_and_taken_back(window, document, qtbot):
    for key, pressure in ((Qt.Key.Key_End, 1e5), (Qt.Key.Key_Home, 101325)):
        qtbot.keyClick(window.pressure, key)
        qtbot.waitUntil(lambda: not window.task.busy)
        assert document.problem.catalog.find("AR").reference_pressure == pressure


def test_a_built_in_database_is_added_once(window, document):
    menu = window.add_bundled.menu()
    menu.aboutToShow.emit()
    (offered,) = (action for action in menu.actions() if action.isEnabled())
    offered.trigger()
    assert document.problem.databases[0] == "gri30"
