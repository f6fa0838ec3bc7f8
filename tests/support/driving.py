"""Driving FreeCAD's window from a test or a script."""

import time

import FreeCADGui
from PySide import QtCore, QtGui


def settle(seconds=0.0):
    """Let the window work: at least one turn of the event loop."""
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(round(1000 * seconds), loop.quit)
    (getattr(loop, "exec", None) or loop.exec_)()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        settle(0.02)


def screenshot(path, widget=None):
    """Save the whole screen with the 3D view, or one widget."""
    settle(0.5)
    picture = widget.grab() if widget else QtGui.QApplication.primaryScreen().grabWindow(0)
    assert picture.save(str(path)), f"cannot write {path}"


def report_view():
    return FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
