"""For a second FreeCAD: start a run, note the solver's process and folder, hold it still, then quit or be killed."""

import os
import signal
import sys
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore

sys.path.append(str(Path(__file__).resolve().parents[2] / "support"))


def leave():
    import viewing
    from frames import portal

    folder = Path(os.environ["LEAVE_FOLDER"])
    doc = FreeCAD.newDocument()
    viewing.import_model(doc, portal(), folder)
    doc.saveAs(str(folder / "frame.FCStd"))
    viewing.command("Stability_Run")
    job = viewing.background().job
    job.process.waitForStarted()
    (folder / "solver").write_text(f"{job.process.processId()}\n{job.folder}")
    os.kill(job.process.processId(), signal.SIGSTOP)
    if os.environ["LEAVE"] == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    FreeCADGui.runCommand("Std_Save")
    FreeCADGui.getMainWindow().close()


sys.excepthook = lambda *error: (traceback.print_exception(*error, file=sys.__stderr__), os._exit(1))
QtCore.QTimer.singleShot(0, leave)
