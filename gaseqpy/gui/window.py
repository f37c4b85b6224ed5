"""The main window: a tab for each open problem."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar, QTabWidget

from gaseqpy.gui import tools
from gaseqpy.gui.document import Document
from gaseqpy.gui.filing import Filing
from gaseqpy.gui.menu_bar import MenuBar
from gaseqpy.gui.page import Page
from gaseqpy.gui.recovery import Recovery
from gaseqpy.gui.widgets import settings
from gaseqpy.gui.widgets.controls import link_button
from gaseqpy.gui.widgets.task import Task
from gaseqpy.gui.widgets.text import menu_text, tooltip
from gaseqpy.units import UnitSystem

SIZE = QSize(1280, 720)
_TITLE_BAR = QSize(0, 30)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.units = UnitSystem.__members__.get(settings.get("units"), UnitSystem.SI)
        self.tabs = QTabWidget(documentMode=True, movable=True, tabBarAutoHide=True)
        self.tabs.setAccessibleName("Open problems")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCentralWidget(self.tabs)
        self.recovery = Recovery(self)
        self.filing = Filing(self)
        self.menus = MenuBar(self)
        self.setMenuBar(self.menus)
        self._welcome: Page | None = None
        self.tabs.currentChanged.connect(self._show_names)
        self.setAcceptDrops(True)
        if not self.restoreGeometry(QByteArray.fromHex(settings.get("geometry").encode())):
            self.resize(SIZE.boundedTo(QGuiApplication.primaryScreen().availableSize() - _TITLE_BAR))

    @property
    def pages(self) -> list[Page]:
        return [page for index in range(self.tabs.count()) if isinstance(page := self.tabs.widget(index), Page)]

    @property
    def page(self) -> Page:
        """There is always one, from the first `add` until the window closes."""
        return self.pages[self.tabs.currentIndex()]

    def add(self, document: Document, *, welcome: bool = False) -> Page:
        """A `welcome` problem gives way to the next one opened, unless it has been touched."""
        page, old = (
            Page(document, self.tabs.findChild(QStackedWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)),
            self._welcome,
        )
        self._welcome = page if welcome else None
        index = self.tabs.addTab(page, "")
        close = link_button("✕", partial(self.close_page, page), "Close this problem (Ctrl+W)", "mini")
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        self.tabs.setCurrentIndex(index)
        if old and not (old.document.undo_stack or old.document.redo_stack or old.document.path):
            self._drop(old)
        document.changed.connect(partial(self._follow_edit, document))
        document.released.connect(self._show_names)
        document.file_changed.connect(self._show_names)
        self.recovery.watch(document)
        self._show_names()
        page.inputs.reactants.adder.setFocus()
        if document.problem.reactions:
            tools.open_equilibrium_constant(page, document)
        if document.problem.species_tables:
            tools.open_species_tables(page, document)
        return page

    def _follow_edit(self, document: Document) -> None:
        if not (document.dragging and self.isWindowModified()):
            self._show_names()

    def _show_names(self) -> None:
        for index, page in enumerate(self.pages):
            document = page.document
            name = self.fontMetrics().elidedText(document.name, Qt.TextElideMode.ElideRight, 220)
            text = f"{menu_text(name)} •" if document.modified else menu_text(name)
            if text != self.tabs.tabText(index):
                self.tabs.tabBar().setTabText(index, text)  # through `tabs`, it would paint the whole page again
            self.tabs.setTabToolTip(index, tooltip(str(document.path or document.name)))
        if self.tabs.count():
            document = self.page.document
            self.setWindowTitle(f"{document.name[:100].replace('[*]', '[*][*]')}[*] – gaseqpy")
            self.setWindowModified(document.modified)
            self.menus.follow(document)

    def set_units(self, units: UnitSystem) -> None:
        self.units = units
        settings.put("units", units.name)
        for page in self.pages:
            page.document.set_units(units)

    def _drop(self, page: Page) -> None:
        page.headline.cancel()
        self.recovery.forget(page.document)
        self._welcome = None if page is self._welcome else self._welcome
        self.tabs.removeTab(self.tabs.indexOf(page))
        page.deleteLater()

    def close_page(self, page: Page) -> None:
        if len(self.pages) == 1:
            self.close()
        elif self.filing.may_close(page):
            self._drop(page)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not all(self.filing.may_close(page) for page in self.pages):
            event.ignore()
            return
        settings.put("geometry", bytes(self.saveGeometry().data()).hex())
        self.stop()

    def stop(self) -> None:
        """Ends all work in the background."""
        for task in self.findChildren(Task):
            task.cancel()
        self.recovery.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.filing.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
