"""Commands that take results out of the workbench."""

from pathlib import Path
from typing import TYPE_CHECKING

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...document import results as stored
from ...document.analysis import active_analysis, inputs
from ...document.objects import values_of
from ...language import tr
from ...solver.errors import ModelError
from . import palette
from .panel import active_view, panel
from .pipeline import add_pipeline
from .running import runner

if TYPE_CHECKING:
    from ...solver.results import Results


def current_results() -> "Results":
    """Those of the active analysis. Raises ModelError if there are none, or they are outdated."""
    obj = stored.results_object(active_analysis(FreeCAD.ActiveDocument))
    if obj is None:
        raise ModelError(tr("There are no results yet. Run the analysis first."))
    results = stored.load(obj)
    if stored.is_outdated(obj):
        raise ModelError(tr("The results are outdated, because the model has changed. Run the analysis again."))
    return results


def ask_target(title: str, suffix: str, file_filter: str) -> Path | None:
    """A file to write, proposed beside the document."""
    doc = FreeCAD.ActiveDocument
    proposed = Path(doc.FileName or Path.home() / doc.Name)
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), title, str(proposed.parent), file_filter)
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setDefaultSuffix(suffix.lstrip("."))
    dialog.selectFile(f"{proposed.stem}-{tr('results')}{suffix}")
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()
    dialog.deleteLater()
    return Path(dialog.selectedFiles()[0]) if accepted else None


def export_pipeline() -> None:
    current_results()
    if (view := active_view()) and view.display:
        view.choose()
        add_pipeline(FreeCAD.ActiveDocument, view.display, view.choice)
        view.view.Visibility = False


def export_ifc() -> None:
    """Into a copy of the IFC file that the model came from, or else into a new one."""
    from ...ifc import write_ifc

    results = current_results()
    files = [Path(values_of(obj)["File"]) for obj in inputs(active_analysis(FreeCAD.ActiveDocument), "imported")]
    sources = [file for file in files if file.suffix.lower() in (".ifc", ".ifczip")]
    source = sources[0] if len(sources) == 1 and sources[0].is_file() else None
    target = ask_target(tr("Write results into IFC"), ".ifc", "IFC (*.ifc)")
    if target is None:
        return
    QtGui.QApplication.setOverrideCursor(QtGui.QCursor(QtCore.Qt.WaitCursor))
    try:
        write_ifc(results.model.to_dict(), results, target, source, colours=source is None)
    finally:
        QtGui.QApplication.restoreOverrideCursor()
    if source is not None:
        text = tr("It is a copy of {name}, with the analysis model and the results added.", name=source.name)
    elif sources:
        text = tr("It is a new file, since the members do not come from one IFC file that is still there.")
    else:
        text = tr("It holds the members, the analysis model and the results.")
    runner().dismiss()
    panel().say(tr("Wrote {name}", name=target.name), text, palette.BLUE)
