"""Running an analysis and looking at its results through the commands and the panel, as a user does."""

import json
from pathlib import Path

import FreeCAD
import FreeCADGui
import numpy as np
from driving import settle, wait_until
from pivy import coin
from PySide import QtCore, QtGui

from stability_wb.document.importing import import_file
from stability_wb.gui.results.jobs.background import background
from stability_wb.gui.results.panel.dock import active_view, panel
from stability_wb.gui.results.scene.cards import rgba_rows


def import_model(doc, model, folder):
    path = Path(folder, "model.json")
    path.write_text(json.dumps(model), encoding="utf-8")
    imported = import_file(doc, path)
    doc.recompute()
    return imported


def command(name):
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    FreeCADGui.runCommand(name)


def wait_for_job(seconds=600):
    wait_until(lambda: background().job is None, seconds)
    settle()


def message():
    """The title and the text of the panel's message, or nothing."""
    banner = panel().message
    return f"{banner.title.text()}\n{banner.text.text()}" if banner.isVisible() else ""


def run_and_wait():
    command("Stability_Run")
    wait_for_job()
    assert not message(), message()
    return shown_results()


def shown_results():
    command("Stability_Results")
    settle()
    return active_view().display.results


def picture():
    return active_view().display.picture


def drawn_points():
    """Of the profiles, in m."""
    search = coin.SoSearchAction()
    search.setType(coin.SoCoordinate3.getClassTypeId())
    search.apply(active_view().display.scene.root)
    return np.array([point.getValue() for point in search.getPath().getTail().point.getValues()])


def choose(**values):
    """Pick entries in the panel's lists: `table` is the list of tables, the rest are fields of Choice."""
    browser = panel().browser
    for key, value in values.items():
        box = browser.table_choice if key == "table" else browser.controls.boxes[key]
        index = box.findData(value)
        assert box.isVisible() and index >= 0, f"{key} does not offer {value}"
        box.setCurrentIndex(index)
        box.activated.emit(index)
        settle()


def table():
    """The texts of the table as it is shown, with a dictionary by column title for each row."""
    model = panel().browser.table.model()
    titles = [
        model.headerData(column, QtCore.Qt.Horizontal, QtCore.Qt.ToolTipRole) for column in range(model.columnCount())
    ]
    return [{t: model.index(row, c).data() for c, t in enumerate(titles)} for row in range(model.rowCount())]


def pick_row(first_cell):
    panel().browser.table.selectRow([next(iter(row.values())) for row in table()].index(first_cell))
    settle()


def number(text):
    return float(text.replace("−", "-").replace(",", "."))


def answer_file_dialog(path, name_filter=0):
    """Type `path` into the file dialog that is about to open."""

    def answer():
        dialog = QtGui.QApplication.activeModalWidget()
        if isinstance(dialog, QtGui.QFileDialog):
            dialog.selectNameFilter(dialog.nameFilters()[name_filter])
            dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(path))
            dialog.setOption(QtGui.QFileDialog.DontConfirmOverwrite)
            dialog.accept()

    QtGui.QApplication.setAttribute(QtCore.Qt.AA_DontUseNativeDialogs)
    QtCore.QTimer.singleShot(0, answer)


def write_with(name, path, name_filter=0):
    answer_file_dialog(path, name_filter)
    command(name)
    wait_for_job()
    assert message().startswith(("Wrote", Path(path).name)), message()
    return path


def look(direction="viewIsometric"):
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    getattr(view, direction)()
    settle(0.1)
    view.fitAll()
    settle(0.1)
    return view


def pixels(view):
    """The 3D view as it is rendered on white: (rows, columns, 3), from 0 to 1."""
    path = Path(FreeCAD.ActiveDocument.TransientDir, "view.png")
    view.saveImage(str(path), *view.getSize(), "White")
    return rgba_rows(QtGui.QImage(str(path)))[..., :3] / 255
