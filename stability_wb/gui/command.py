"""What all commands share: registration, icons, and telling the user what went wrong."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..document.analysis import active_analysis
from ..language import current, tr
from ..solver_texts import translated

ICONS = Path(__file__).resolve().parents[2] / "icons"
REQUIRED = ("numpy", "scipy", "shapely")


def icon_path(stem: str) -> str:
    return str(ICONS / f"{stem}.svg")


def has_analysis() -> bool:
    return active_analysis(FreeCAD.ActiveDocument) is not None


def missing_packages(packages: tuple[str, ...] = REQUIRED) -> str:
    """What to install, or nothing."""
    missing = [name for name in packages if find_spec(name) is None]
    if not missing:
        return ""
    folder, (major, minor) = Path(FreeCAD.getUserAppDataDir(), "AdditionalPythonPackages"), sys.version_info[:2]
    if FreeCAD.Version()[:2] != ["0", "20"]:
        folder /= f"py{major}{minor}"
    # Packages that are built for another numpy than FreeCAD's would not load.
    pinned = [] if "numpy" in missing else [f"numpy=={import_module('numpy').__version__}"]
    options = f'--target "{folder}" --python-version {major}.{minor} --only-binary=:all:'
    return tr(
        "Stability needs {names}, which FreeCAD's Python does not have. Run this in a terminal, with any Python, "
        "then restart FreeCAD:\n\n{command}",
        names=", ".join(missing),
        command=" ".join(["python -m pip install", options, *missing, *pinned]),
    )


def show_message(title: str, text: str) -> None:
    """A warning that shows its text as it is, and does not block the caller."""
    box = QtGui.QMessageBox(QtGui.QMessageBox.Warning, title, text, parent=FreeCADGui.getMainWindow())
    box.setObjectName("StabilityMessage")
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()


def solver_text(text: str) -> str:
    """A sentence that the solver or the joining wrote in English."""
    return "\n".join(translated(line, current()) for line in text.splitlines())


@contextmanager
def busy() -> Iterator[None]:
    QtGui.QApplication.setOverrideCursor(QtGui.QCursor(QtCore.Qt.WaitCursor))
    try:
        yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()


def show_whole(doc: Any) -> None:
    """Look at a new model from above a corner, with its analysis unfolded in the tree."""
    from .drawing.painter import painter

    painter().look_at(doc)
    painter().paint()
    nodes = painter().reading(active_analysis(doc)).frame["nodes"].values()
    sizes = [max(axis) - min(axis) for axis in zip(*nodes)]
    is_low = bool(sizes) and sizes[2] < max(sizes) / 2
    gui = FreeCADGui.getDocument(doc.Name)
    gui.toggleTreeItem(active_analysis(doc), 2)
    for view in gui.mdiViewsOfType("Gui::View3DInventor")[:1]:
        view.setCameraOrientation((FreeCAD.Rotation(32, 0, 0) * FreeCAD.Rotation(0, 0, 66)).Q)
        view.fitAll()
        if view.getCameraType() == "Orthographic" and is_low:  # FreeCAD fits a sphere, which leaves a hall small
            view.getCameraNode().scaleHeight(0.85)


def guarded(title: str, action: Callable[[], object]) -> None:
    """Do `action`, or say why it cannot be done."""
    if advice := missing_packages():
        show_message(title, advice)
        return
    from ..solver.errors import ModelError

    try:
        action()
    except (ModelError, OSError) as error:
        show_message(title, solver_text(str(error)))


class _Command:
    def __init__(self, resources: dict[str, str], action: Callable[[], object], active: Callable[[], bool]) -> None:
        self._resources, self._action, self._active = resources, action, active

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        return bool(self._active())

    def Activated(self) -> None:
        guarded(self._resources["MenuText"], self._action)


def add_command(
    name: str, text: str, tip: str, icon: str, action: Callable[[], object], active: Callable[[], bool] = has_analysis
) -> str:
    FreeCADGui.addCommand(name, _Command({"MenuText": text, "ToolTip": tip, "Pixmap": icon_path(icon)}, action, active))
    return name
