"""The commands that read and write files of models."""

import json
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..document.importing import earlier_import, import_file
from ..document.objects import transaction
from ..document.reader import read_analysis
from ..language import tr
from ..solver.errors import ModelError
from ..solver.files import replacing
from .command import busy, missing_packages, show_whole
from .forms.panel import leave_panel
from .results.file_dialogs import ask_file


def import_new() -> bool:
    """Whether a file was imported."""
    chosen = _ask_source(tr("Import IFC or model file"), "") if leave_panel() else None
    if chosen is None:
        return False
    (path, view), doc = chosen, FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with busy():
        earlier = earlier_import(doc, path)
    if earlier is not None and not _replaces(path, earlier):
        earlier = None
    with busy(), transaction(doc, tr("Import")):
        import_file(doc, path, view, earlier)
        doc.recompute()
    if earlier is None:
        show_whole(doc)
    return True


def import_revision(imported: Any) -> None:
    if chosen := _ask_source(tr("Import a revised file"), imported.File):
        with busy(), transaction(imported.Document, tr("Import")):
            import_file(imported.Document, *chosen, into=imported)
            imported.Document.recompute()


def export_model(analysis: Any) -> None:
    from ..ifc import write_ifc

    document = read_analysis(analysis).document
    chosen = ask_file(tr("Export model file"), tr("model"), [(tr("Model file"), ".json"), ("IFC", ".ifc")])
    if chosen is None:
        return
    with busy():
        if chosen[0].suffix.lower() == ".ifc":
            write_ifc(document, None, chosen[0])
        else:
            with replacing(chosen[0]) as scratch:
                scratch.write_text(json.dumps(document, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def _ask_source(title: str, earlier: str) -> tuple[Path, str] | None:
    """A file, and which of its views to read."""
    views = {
        f"{tr('IFC and model files')} (*.ifc *.ifczip *.json)": "auto",
        f"{tr('IFC, ignoring its structural analysis view')} (*.ifc *.ifczip)": "physical",
    }
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), title, str(Path(earlier).parent) if earlier else "")
    dialog.setFileMode(QtGui.QFileDialog.ExistingFile)
    dialog.setNameFilters(list(views))
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    if path.suffix.lower() != ".json" and (advice := missing_packages(("ifcopenshell",))):
        raise ModelError(advice)
    return path, views.get(dialog.selectedNameFilter(), "auto")


def _replaces(path: Path, earlier: Any) -> bool:
    text = tr(
        "'{new}' looks like a revision of '{old}'. Take it in its place, and keep your supports, loads and corrections?"
    )
    buttons = QtGui.QMessageBox.Yes | QtGui.QMessageBox.No
    box = QtGui.QMessageBox(QtGui.QMessageBox.Question, tr("Import"), "", buttons, FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setText(f"{text.format(new=path.name, old=earlier.Label)}\n\n{tr('Otherwise it becomes a new analysis.')}")
    box.setDefaultButton(QtGui.QMessageBox.Yes)
    (getattr(box, "exec", None) or box.exec_)()
    box.deleteLater()
    return box.clickedButton() == box.button(QtGui.QMessageBox.Yes)
