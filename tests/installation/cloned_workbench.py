"""The main job, run inside a FreeCAD whose Mod folder holds a clone. It prints what it found."""

import json
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui

import stability_wb

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from panels import accept, enter, open_panel
from viewing import run_and_wait, shown_results, write_with

FreeCADGui.activateWorkbench("StabilityWorkbench")
doc = FreeCAD.newDocument()
form = open_panel("Stability_Hall")
enter(form, Wind=0)
accept(form)
found = {"package": str(Path(stability_wb.__file__).resolve()), "verdict": run_and_wait().verdict}
doc.saveAs(str(Path.home() / "Halle Süd.FCStd"))
FreeCAD.closeDocument(doc.Name)
FreeCAD.openDocument(str(Path.home() / "Halle Süd.FCStd"))
found["verdict after reopening"] = shown_results().verdict
found["report"] = write_with("Stability_Report", Path.home() / "Prüfbericht 1.pdf").read_bytes()[:4].decode()
print("found:", json.dumps(found))
