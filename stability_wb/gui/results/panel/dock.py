"""The results panel. It is docked rather than a task, so that it stays open while the model is edited."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ....document.analysis import active_analysis
from ....document.results import results_object
from ....language import tr
from ....presentation import palette
from ..events import events
from ..scene.refusal import RefusalMarks
from ..view_provider import ResultsView
from ..watching import view_of, watcher
from .banner import Banner, plain_label
from .browser import Browser

WIDTH = 440


class Action(NamedTuple):
    """A button under a message."""

    text: str
    do: Callable[[], object]


def active_view() -> ResultsView | None:
    return view_of(results_object(active_analysis(FreeCAD.ActiveDocument)))


def _active_name() -> str:
    return FreeCAD.ActiveDocument.Name if FreeCAD.ActiveDocument else ""


class _Page(QtGui.QWidget):
    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(WIDTH, 600)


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
        self.marks: RefusalMarks | None = None  # in the 3D view, for as long as the message shows
        self._action: Action | None = None
        self._said_in = ""  # the document that was active then
        self.act, self.close_message = QtGui.QPushButton(), QtGui.QPushButton(tr("Dismiss"))
        self.act.clicked.connect(self._do_action)
        self.close_message.clicked.connect(self.dismiss)
        self.close_message.clicked.connect(lambda *_: self.follow())
        buttons = QtGui.QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.act)
        buttons.addWidget(self.close_message)
        self.message.lines.addLayout(buttons)

        self.browser = Browser()
        self.setWidget(_Page())
        layout = QtGui.QVBoxLayout(self.widget())
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.progress)
        layout.addWidget(self.message)
        layout.addWidget(self.browser, 1)
        self.progress.hide()
        self.message.hide()
        watcher()
        events.document_closing.connect(self._closing)
        events.results_changed.connect(self.follow)
        events.selection_changed.connect(self._follow_selection)
        self.visibilityChanged.connect(self._follow_selection)

    def open(self) -> None:
        if self.isHidden() and FreeCADGui.ActiveDocument:
            # The panel takes its room from the 3D view, which would cut the model off at both sides.
            for view in FreeCADGui.ActiveDocument.mdiViewsOfType("Gui::View3DInventor")[:1]:
                view.fitAll()
        self.show()
        self.raise_()
        self.follow()

    def follow(self) -> None:
        if _active_name() not in (self._said_in, self.marks and self.marks.doc_name):
            self.dismiss()
        self.browser.present(active_view() if self.isVisible() else None)
        if self.browser.view is None and not (self.message.isHidden() and self.progress.isHidden()):
            self.browser.verdict.hide()

    def _follow_selection(self, *_: object) -> None:
        if self.browser.view is not active_view():
            self.follow()
        self.browser.follow_selection()

    def show_progress(self, stage: str, fraction: float | None) -> None:
        self.stage.setText(stage)
        self.bar.setRange(0, 0 if fraction is None else 100)
        self.bar.setValue(round(100 * (fraction or 0)))
        self.progress.show()

    def say(self, title: str, text: str, colour: palette.Colour = palette.ORANGE, action: Action | None = None) -> None:
        self.dismiss()
        self._action, self._said_in = action, _active_name()
        self.act.setVisible(action is not None)
        self.act.setText(action.text if action else "")
        self.message.say(title, colour, text)
        self.open()

    def dismiss(self, *_: object) -> None:
        self.message.hide()
        self._action = None
        if self.marks is not None:
            self.marks.remove()
            self.marks = None

    def _do_action(self, *_: object) -> None:
        action = self._action
        self.dismiss()
        if action is not None:
            action.do()

    def _closing(self, doc_name: str) -> None:
        if self.marks is not None and self.marks.doc_name == doc_name:
            self.dismiss()


@cache
def panel() -> Panel:
    made = Panel()
    FreeCADGui.getMainWindow().addDockWidget(QtCore.Qt.RightDockWidgetArea, made)
    made.hide()
    return made
