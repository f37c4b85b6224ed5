import pytest
from PySide6.QtCore import Qt
from shiboken6 import delete

from gaseqpy.gui.document import Document
from tests.solving import flame


@pytest.fixture
def document(qtbot):
    made = Document(flame(T=298.15))
    qtbot.waitUntil(lambda: made.result is not None)
    yield made
    qtbot.waitUntil(lambda: not made.task.busy)
    delete(made)  # or it might be collected on a solver's thread, with its timer running


@pytest.fixture
def opened(document):
    """Opens a tool's window on the document, and closes it after the test."""
    windows = []

    def open_window(opener):
        windows.append(opener(None, document))
        return windows[-1]

    yield open_window
    for window in windows:
        window.close()


@pytest.fixture
def enter(qtbot):
    """Types over a field's text, and leaves it."""

    def type_in(field, text):
        line = getattr(field, "line", field)
        line.selectAll()
        qtbot.keyClick(line, Qt.Key.Key_Delete)
        qtbot.keyClicks(line, text)
        line.editingFinished.emit()

    return type_in
