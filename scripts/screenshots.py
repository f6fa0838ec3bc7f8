"""The pictures of the manual: scripts/freecad 1.0 scripts/screenshots.py FOLDER"""

import sys
import tempfile
from pathlib import Path

import FreeCAD
import FreeCADGui
from PIL import Image
from PySide import QtCore, QtGui

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "support"))
import viewing
from driving import screenshot, settle
from frames import girder, portal
from panels import accept, open_panel, press

WINDOW = FreeCADGui.getMainWindow()


def prepare_window() -> None:
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetBool("Simple", True)
    view.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
    view.SetBool("ShowNaviCube", False)
    view.SetInt("AntiAliasing", 3)
    FreeCADGui.activateWorkbench("StabilityWorkbench")


def save(path: Path, whole_window: bool = False) -> None:
    """The 3D view with the panel beside it, in 256 colours."""
    for bar in WINDOW.findChildren(QtGui.QToolBar):
        if bar.objectName() in ("Structure", "Help"):
            bar.hide()
    screenshot(path)
    image = Image.open(path).convert("RGB")
    if not whole_window:
        views, panel = WINDOW.centralWidget(), viewing.panel()
        first, last = views.mapToGlobal(QtCore.QPoint()), panel.mapToGlobal(panel.rect().bottomRight())
        image = image.crop((first.x(), first.y(), last.x(), last.y()))
    image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(path, optimize=True)


def look(direction: tuple[float, float, float], fill: float = 1.0) -> None:
    """Along `direction` with Z up. The model is put a little low, to leave room for the legend."""
    view = viewing.look()
    backwards = -FreeCAD.Vector(*direction)
    right = FreeCAD.Vector(0, 0, 1).cross(backwards)
    turn = FreeCAD.Rotation(right, backwards.cross(right), backwards, "ZXY")
    view.setCameraOrientation(turn)
    view.fitAll()
    settle(0.2)
    camera = view.getCameraNode()
    camera.height = camera.height.getValue() / fill
    lift = turn.multVec(FreeCAD.Vector(0, 0.07 * camera.height.getValue(), 0))
    camera.position = tuple(FreeCAD.Vector(*camera.position.getValue()) + lift)


def hall(folder: Path) -> None:
    FreeCAD.newDocument("Warehouse")
    form = open_panel("Stability_Hall")
    press("Apply")
    settle(1)
    look((-0.55, 1, -0.5))
    save(folder / "hall-parameters.png", whole_window=True)
    accept(form)
    results = viewing.run_and_wait()
    look((-0.55, 1, -0.5), 1.15)
    viewing.pick_row(next(row["Member"] for row in viewing.table() if row["Member"].startswith("Column")))
    save(folder / "hall.png", whole_window=True)
    FreeCADGui.Selection.clearSelection()
    settle(0.1)

    snow = next(name for name in results.overview if "1.35" in name and "Snow" in name and "Wind" not in name)
    viewing.choose(kind="BucklingShape", combination=snow)
    save(folder / "mode.png")
    viewing.choose(kind="Forces")
    save(folder / "forces.png")
    viewing.choose(kind="Imperfections")
    save(folder / "imperfections.png")


def small_model(model: dict) -> None:
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    with tempfile.TemporaryDirectory() as scratch:
        viewing.import_model(FreeCAD.newDocument("Frame"), model, scratch)
    viewing.command("Stability_Run")
    viewing.wait_for_job()


def others(folder: Path) -> None:
    small_model(portal(load=26))
    viewing.choose(kind="BucklingShape")
    look((-0.9, 1, -0.8))
    save(folder / "tipping.png")

    small_model(portal(load=26, method="plastic_zone"))
    look((-0.45, 1, -0.35))
    save(folder / "load-path.png")

    small_model(girder())
    viewing.choose(kind="PlateBuckling")
    look((-0.5, 1, -0.3))
    save(folder / "plates.png")

    mechanism = portal(plane="XZ")
    mechanism["members"]["beam"] |= {"release_start": ["ry"], "release_end": ["ry"]}
    small_model(mechanism)
    viewing.panel().marks.swing.stop()
    look((0, 1, 0), 0.9)
    save(folder / "mechanism.png")


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve()
    target.mkdir(parents=True, exist_ok=True)
    prepare_window()
    hall(target)
    others(target)
