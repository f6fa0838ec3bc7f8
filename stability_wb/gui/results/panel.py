"""The results panel. It is docked rather than a task, so that it stays open while the model is edited."""

from functools import cache

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...document.analysis import active_analysis
from ...document.results import results_object
from ...language import tr
from . import palette
from .banner import Banner, plain_label
from .browser import Browser
from .events import events
from .view_provider import ResultsView
from .watching import view_of, watcher

WIDTH = 440


def active_view() -> ResultsView | None:
    return view_of(results_object(active_analysis(FreeCAD.ActiveDocument)))


class Panel(QtGui.QDockWidget):
    def __init__(self) -> None:
        super().__init__(tr("Stability results"), FreeCADGui.getMainWindow())
        self.setObjectName("StabilityResults")
        self.progress, self.stage, self.bar = QtGui.QWidget(), plain_label(), QtGui.QProgressBar()
        self.cancel = QtGui.QPushButton(tr("Cancel"))
        grid = QtGui.QGridLayout(self.progress)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.stage, 0, 0, 1, 2)
        grid.addWidget(self.bar, 1, 0)
        grid.addWidget(self.cancel, 1, 1)

        self.message = Banner()
        self.apply, self.dismiss = QtGui.QPushButton(tr("Apply")), QtGui.QPushButton(tr("Dismiss"))
        buttons = QtGui.QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.apply)
        buttons.addWidget(self.dismiss)
        self.message.lines.addLayout(buttons)

        self.browser = Browser()
        self.setWidget(QtGui.QWidget())
        layout = QtGui.QVBoxLayout(self.widget())
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.progress)
        layout.addWidget(self.message)
        layout.addWidget(self.browser, 1)
        self.progress.hide()
        self.message.hide()
        watcher()
        events.results_changed.connect(self.follow)
        events.selection_changed.connect(self._follow_selection)
        self.visibilityChanged.connect(self._follow_selection)

    def open(self) -> None:
        if not self.isVisible():
            self.show()
            FreeCADGui.getMainWindow().resizeDocks([self], [max(WIDTH, self.width())], QtCore.Qt.Horizontal)
        self.raise_()
        self.follow()

    def follow(self) -> None:
        self.browser.present(active_view() if self.isVisible() else None)

    def _follow_selection(self, *_: object) -> None:
        if self.browser.view is not active_view():
            self.follow()
        self.browser.follow_selection()

    def say(self, title: str, text: str, colour: palette.Colour = palette.ORANGE, offer: bool = False) -> None:
        self.apply.setVisible(offer)
        self.message.say(title, colour, text)
        self.open()


@cache
def panel() -> Panel:
    made = Panel()
    FreeCADGui.getMainWindow().addDockWidget(QtCore.Qt.RightDockWidgetArea, made)
    made.hide()
    made.resize(WIDTH, 600)
    return made
