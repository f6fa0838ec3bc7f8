"""Signals that tie the 3D view, the solver's run and the panel together without their knowing each other."""

from PySide import QtCore


class _Events(QtCore.QObject):
    results_changed = QtCore.Signal()  # other results, another picture of them, or they became outdated
    selection_changed = QtCore.Signal()
    document_closing = QtCore.Signal(str)


events = _Events()
