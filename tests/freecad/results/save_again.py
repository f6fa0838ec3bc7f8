"""For a second FreeCAD, which lacks the add-on: open the document in the home folder, and save it again."""

import os
from pathlib import Path

import FreeCAD
from PySide import QtCore


def save():
    try:
        FreeCAD.openDocument(str(Path.home() / "frame.FCStd")).saveAs(str(Path.home() / "again.FCStd"))
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, save)
