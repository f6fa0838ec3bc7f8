"""For a second FreeCAD: block the packages in WITHOUT, open a document with results, and print what commands say."""

import json
import os
import sys
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "support"))


def look():
    from driving import report_view, settle

    blocked = os.environ["WITHOUT"].split()
    found = {"imported at start": [name for name in blocked if name in sys.modules]}
    sys.modules.update(dict.fromkeys(blocked))
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    FreeCAD.openDocument(str(HERE / "samples" / "results-1.FCStd"))
    settle(0.6)
    window = FreeCADGui.getMainWindow()
    for name in ("Stability_Results", "Stability_Report", "Stability_ExportIfc", "Stability_Run"):
        FreeCADGui.runCommand(name)
        if box := window.findChild(QtGui.QMessageBox, "StabilityMessage"):
            found[name] = box.text()
            box.close()
        settle()
    if panel := window.findChild(QtGui.QDockWidget, "StabilityResults"):
        found["verdict"] = panel.browser.verdict.title.text()
        panel.cancel.click()
    return found | {"report view": report_view().toPlainText()}


def main():
    try:
        print("found:", json.dumps(look()), file=sys.__stdout__, flush=True)
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    os._exit(0)


QtCore.QTimer.singleShot(0, main)
