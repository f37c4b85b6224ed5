"""The manual as the F1 window sets it."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QUrl

from gaseqpy.gui.manual import Manual
from gaseqpy.locations import bundled


def paragraphs(document):
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


@pytest.fixture
def manual(qtbot):
    qtbot.addWidget(dialog := Manual(None))
    return dialog


def test_every_paragraph_of_every_page_is_given_room(manual):
    for page in sorted(bundled("docs").glob("*.md")):
        manual.read(page.name)
        document = manual.pages.document()
        document.pageCount()  # finishes the layout
        hidden = [one.text() for one in paragraphs(document) if one.text() and not one.layout().lineCount()]
        assert hidden == [], page.name


def test_no_letter_of_the_theory_is_lost_and_no_markup_shows(manual):
    manual.read("theory.md")
    written = re.sub(r"</?su[bp]>|\]\([^)]*\)", "", bundled("docs", "theory.md").read_text(encoding="utf-8"))
    shown = manual.pages.toPlainText()
    assert [one for one in shown if one.isalpha()] == [one for one in written if one.isalpha()]
    assert "\\" not in shown


def test_the_manual_follows_its_links_offline(user):
    user.command("First steps")
    pages = user.dialog(Manual).pages
    assert "propane" in pages.toPlainText()
    pages.anchorClicked.emit(QUrl("window.md#keys"))
    assert Path(pages.source().toLocalFile()) == bundled("docs", "window.md")
    assert pages.verticalScrollBar().value() > 0
