"""Asking where to write. Names are proposed beside the active document."""

from collections.abc import Sequence
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

Format = tuple[str, str]  # its description, and its suffix


def _document_path() -> Path:
    doc = FreeCAD.ActiveDocument
    return Path(doc.FileName or Path.home() / doc.Name)


def _dialog(title: str) -> QtGui.QFileDialog:
    return QtGui.QFileDialog(FreeCADGui.getMainWindow(), title, str(_document_path().parent))


def _accepted(dialog: QtGui.QDialog) -> bool:
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()
    dialog.deleteLater()
    return bool(accepted)


def ask_file(title: str, word: str, formats: Sequence[Format], also: Sequence[str] = ()) -> tuple[Path, int] | None:
    """A file to write, and which of the formats was chosen. `also` are further suffixes that the user may type."""
    filters = [f"{description} (*{suffix})" for description, suffix in formats]
    dialog = _dialog(title)
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setNameFilters(filters)
    dialog.setDefaultSuffix(formats[0][1][1:])
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(formats[filters.index(name)][1][1:]))
    dialog.selectFile(f"{_document_path().stem}-{word}{formats[0][1]}")
    if not _accepted(dialog):
        return None
    target, name = Path(dialog.selectedFiles()[0]), dialog.selectedNameFilter()
    index = filters.index(name) if name in filters else 0
    if target.suffix.lower() not in (*(suffix for _, suffix in formats), *also):
        # "Hall 1.2" has no suffix. The dialog has not asked about overwriting the completed name.
        target = _unused(target.parent, target.name, formats[index][1])
    return target, index


def ask_new_folder(title: str, word: str) -> Path | None:
    """A folder that does not exist yet, inside one that the user picks."""
    dialog = _dialog(title)
    dialog.setFileMode(QtGui.QFileDialog.Directory)
    dialog.setOption(QtGui.QFileDialog.ShowDirsOnly)
    return _unused(Path(dialog.selectedFiles()[0]), f"{_document_path().stem}-{word}") if _accepted(dialog) else None


def _unused(folder: Path, stem: str, suffix: str = "") -> Path:
    path, number = folder / f"{stem}{suffix}", 1
    while path.exists():
        number += 1
        path = folder / f"{stem}-{number}{suffix}"
    return path
