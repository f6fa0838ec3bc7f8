"""What the task panels share: one step of undo, and ending safely whatever happens to the document."""

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ...document.results import all_results
from ...language import tr
from ..command import icon_path, show_message
from ..drawing.painter import painter
from .widgets import warning_label

_open: list["Panel"] = []


def current_panel() -> Any:
    return _open[0] if _open else None


def leave_panel() -> bool:
    """Make room for another panel. Ours is confirmed, unless it holds a fault; another workbench's stays."""
    if panel := current_panel():
        return panel.accept()
    if FreeCADGui.Control.activeDialog():
        show_message(tr("Stability"), tr("Close the open task panel first."))
        return False
    return True


class Panel:
    """Edits go into the document at once, so that the 3D view follows them. Cancel takes them back."""

    def __init__(self, doc: Any, title: str, icon: str) -> None:
        self.doc, self._doc_name = doc, doc.Name
        self.obj: Any = None
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon_path(icon)))
        self.layout = QtGui.QVBoxLayout(self.form)
        self.layout.addStrut(48 * self.form.fontMetrics().averageCharWidth())
        self.message = warning_label()
        self.layout.addWidget(self.message)

    def start(self) -> None:
        """Not named `open`, which FreeCAD calls."""
        for results in all_results(self.doc):
            results.ViewObject.Visibility = False
        _open[:] = [self]
        FreeCAD.addDocumentObserver(self)
        self.form.destroyed.connect(lambda *_: self._forget())
        FreeCADGui.Control.showDialog(self)
        FreeCADGui.Control.showTaskView()

    def begin(self) -> None:
        """Before each edit, since another command may have ended the panel's step of undo."""
        if not self.doc.HasPendingTransaction:
            FreeCAD.setActiveTransaction(self.form.windowTitle(), True)

    def confirm(self) -> bool:
        """Write what is left to write. False keeps the panel open."""
        raise NotImplementedError

    def restore(self) -> None:
        """Take back whatever the end of the transaction has not."""
        raise NotImplementedError

    def accept(self) -> bool:
        if not self.confirm():
            return False
        self.doc.recompute()
        FreeCAD.closeActiveTransaction()
        self.close()
        return True

    def reject(self) -> bool:
        self._forget()
        FreeCAD.closeActiveTransaction(True)
        self.restore()
        self.close()
        return True

    def close(self) -> None:
        self._forget()
        FreeCADGui.Control.closeDialog()

    def _forget(self) -> None:
        if self in _open:
            _open.clear()
            FreeCAD.removeDocumentObserver(self)
            self.forget()
            if self._doc_name in FreeCAD.listDocuments():
                painter().pick(self.doc, None)

    def forget(self) -> None:
        """Stop listening to FreeCAD."""

    def getStandardButtons(self) -> Any:
        return QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel

    def slotDeletedDocument(self, doc: Any) -> None:
        if doc.Name == self._doc_name:
            self.close()

    def slotDeletedObject(self, obj: Any) -> None:
        if obj == self.obj:
            self.close()

    def slotUndoDocument(self, doc: Any) -> None:
        self.slotDeletedDocument(doc)

    slotRedoDocument = slotUndoDocument
