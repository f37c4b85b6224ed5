import gc
import os
import sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QMenu, QMessageBox

from gaseqpy.formats.problems.opening import example_files, example_group
from gaseqpy.gui.startup import open_window
from gaseqpy.gui.widgets.export_dialog import ExportDialog
from tests.gui.homework import FLAME
from tests.gui.windows_fonts import supply_fonts


@pytest.fixture(scope="session", autouse=True)
def fonts(tmp_path_factory):
    if sys.platform == "win32":
        supply_fonts(tmp_path_factory.mktemp("fonts"))


class User:
    """Works the real widgets of a window."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.wait()

    page = property(lambda self: self.window.page)
    document = property(lambda self: self.page.document)
    problem = property(lambda self: self.document.problem)
    reactants = property(lambda self: self.page.inputs.reactants)
    plots = property(lambda self: self.page.plots)
    T = property(lambda self: float(self.page.headline.values[0].text().removesuffix(" K")))

    def wait(self):
        self.qtbot.waitUntil(lambda: self.page.explorer.settled, timeout=30_000)

    def field(self, path):
        forms = (self.reactants, *self.page.inputs.steps.forms)
        return next(form.fields[path] for form in forms if path in form.fields)

    def type(self, field, text, key=Qt.Key.Key_Return):
        field = self.field(field) if isinstance(field, str) else field
        line = getattr(field, "line", field)
        line.setFocus()
        line.selectAll()
        self.qtbot.keyClick(line, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(line, text)
        if key:
            self.qtbot.keyClick(line, key)
        self.wait()

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def button(self, name):
        """The one in sight that has this accessible name."""
        buttons = self.page.findChildren(QAbstractButton)
        return next(one for one in buttons if one.accessibleName() == name and one.isVisible())

    def choose(self, choice, key):
        assert choice.findData(key) >= 0
        choice.set_key(key)
        choice.activated.emit(choice.currentIndex())
        self.wait()

    def command(self, name):
        self.window.menus.entries[name].trigger()
        self.wait()

    def pick(self, menu, *texts):
        """Goes down through menus, by the start of each entry's text."""
        for text in texts:
            if hasattr(menu, "aboutToShow"):
                menu.aboutToShow.emit()
            action = next(one for one in menu.actions() if one.text().replace("&", "").startswith(text))
            # Not action.menu(): PySide6 6.9 then takes the menu for deleted once the action's wrapper is gone.
            menu = QMenu.menuInAction(action) if text != texts[-1] else None
        assert action.isEnabled()
        action.trigger()
        self.wait()

    def dialog(self, kind=QDialog):
        def shown():
            return [one for one in self.window.findChildren(kind) if one.isVisible()]

        self.qtbot.waitUntil(lambda: bool(shown()), timeout=20_000)
        return shown()[-1]

    def answer(self, kind, act):
        """Deals with the next modal dialog of this kind, once it is up."""
        timer = QTimer(self.window, interval=10)

        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                timer.stop()
                act(dialog)

        timer.timeout.connect(look)
        timer.start()

    def answer_file(self, path):
        def enter(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.answer(QFileDialog, enter)

    def answer_question(self, button):
        self.answer(QMessageBox, lambda box: box.button(button).click())

    def example(self, title):
        path = next(one for one in example_files() if f'title = "{title}' in one.read_text(encoding="utf-8"))
        self.pick(self.window.menus, "Examples", *filter(None, [example_group(path), title]))

    def open(self, path):
        self.answer_file(path)
        self.window.menus.entries["Open"].trigger()
        self.qtbot.waitUntil(lambda: path.stem in (self.document.name, self.document.fallback_name[: len(path.stem)]))
        self.wait()

    def export(self, command, path, form="csv", link=None):
        """Goes through the dialog of an export, clicking on the way the link that has this text."""
        self.command(command)
        dialog = self.dialog(ExportDialog)
        self.choose(dialog.form, form)
        if link:
            self.click(next(one for one in dialog.findChildren(QAbstractButton) if one.text() == link))
        self.answer_file(path)
        with self.qtbot.waitSignal(dialog.accepted, timeout=20_000):
            dialog.accept()

    def row(self, view, label):
        """The texts of the row that starts with this label."""
        rows = view.rows
        texts = ([rows.text(row, column) for column in range(rows.columnCount())] for row in range(rows.rowCount()))
        return next((row[1:] for row in texts if row[0] == label), None)


@pytest.fixture
def start(qtbot):
    """Opens a window, as the command does."""
    users = []

    def start_window(*files):
        window = open_window([str(file) for file in files])
        window.resize(1280, 720)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        users.append(User(qtbot, window))
        return users[-1]

    gc.disable()  # as in the application: Qt's objects must not be collected on the solver's thread
    yield start_window
    for user in users:
        user.window.stop()
        user.window.hide()
        user.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    users.clear()
    gc.collect(0)
    gc.enable()


@pytest.fixture
def user(start):
    return start()


@pytest.fixture(scope="session")
def cantera_flame():
    """Cantera's adiabatic temperature from 300 K and 1 atm. Its data differ from ours by a few kelvin."""
    import cantera

    gas = cantera.Solution("gri30.yaml", transport_model=None)

    def flame(fuel, phi=1.0, held="HP", T=300.0):
        gas.TP = T, cantera.one_atm
        gas.set_equivalence_ratio(phi, fuel, "O2:0.21, N2:0.79")
        gas.equilibrate(held)
        return pytest.approx(gas.T, abs=4)

    return flame


@pytest.fixture
def homework(tmp_path):
    path = tmp_path / "flame.gaseq"
    path.write_text(FLAME)
    return path
