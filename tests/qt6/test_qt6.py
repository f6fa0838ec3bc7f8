"""FreeCAD 1.1 has Qt 6, and no Debian release ships it. So the code meets the real PySide6 here, without FreeCAD."""

import ast
import sys
from functools import reduce
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from frames import beam, portal

from stability_wb.presentation import tables
from stability_wb.presentation.picture import Choice, Key, Legend, offered_kinds
from stability_wb.solver import build_model, run

GUI = Path(__file__).resolve().parents[2] / "stability_wb" / "gui"
# Methods that Qt 6 dropped, and that code written against Qt 5 tends to use.
DROPPED = {"setMargin", "margin", "toTime_t", "setResizeMode", "delta", "setFilterRegExp", "desktop"}


@pytest.fixture(scope="module")
def qt():
    """The package `PySide` as FreeCAD sets it up: its QtGui also holds the widgets."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QT_QPA_PLATFORM", "offscreen")
        from PySide6 import QtCore, QtGui, QtWidgets

        package, gui = ModuleType("PySide"), ModuleType("PySide.QtGui")
        for source in (QtGui, QtWidgets):
            vars(gui).update({name: getattr(source, name) for name in dir(source) if name[0] != "_"})
        package.QtCore, package.QtGui, package.Qt = QtCore, gui, QtCore.Qt
        package.application = gui.QApplication.instance() or gui.QApplication([])
        patch.setitem(sys.modules, "PySide", package)
        yield package


@pytest.fixture(autouse=True)
def no_error_in_a_slot(monkeypatch):
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda *error: errors.append(error[1]))
    yield
    assert not errors


@pytest.fixture(scope="module")
def results():
    return run(build_model(portal()))


def dotted(node):
    return [*dotted(node.value), node.attr] if isinstance(node, ast.Attribute) else [getattr(node, "id", "")]


def test_every_qt_name_in_the_workbench_exists(qt):
    chains = {
        (path.name, *dotted(node))
        for path in GUI.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
    }
    named = [chain for chain in chains if chain[1] in ("QtCore", "QtGui", "Qt")]
    assert len(named) > 100
    assert [chain for chain in named if reduce(lambda at, name: getattr(at, name, None), chain[1:], qt) is None] == []
    assert [chain for chain in chains if chain[-1] in DROPPED] == []


def test_tables_paint_sort_and_pick(qt, results):
    from stability_wb.gui.results.panel.table_view import TableView

    view, picked = TableView(), []
    view.picked.connect(picked.append)
    for key in tables.offered_tables(results):
        view.load(tables.TABLES[key][1](results, Choice()))
        assert not view.grab().isNull()
    view.load(tables.members(results, Choice()))
    view.sortByColumn(0, qt.Qt.DescendingOrder)
    view.selectRow(0)
    view.mark([1, 2])
    assert [[row.cells[0] for row in rows] for rows in picked] == [["right"]]


def test_controls_offer_and_report_choices(qt, results):
    from stability_wb.gui.results.panel.controls import Controls

    controls, chosen = Controls(), []
    controls.chosen.connect(chosen.append)
    for kind in offered_kinds(results):
        controls.present(results, Choice(kind), visible=True, swinging=False)
        assert controls.boxes["kind"].currentData() == kind
    controls.boxes["combination"].setCurrentIndex(1)
    controls.boxes["combination"].activated.emit(1)
    controls.mode.setValue(2)
    assert [chosen[0]["combination"], chosen[1]] == ["Gravity", {"mode": 2}]


def test_the_plot_paints_and_takes_clicks(qt):
    from PySide6.QtTest import QTest

    from stability_wb.gui.results.panel.plot import PathPlot

    plot, picked = PathPlot(), []
    plot.picked.connect(picked.append)
    plot.present(run(build_model(beam(method="plastic_zone", plane="XZ"))).combinations["C"].path, 0)
    assert not plot.grab().isNull()
    QTest.mouseClick(plot, qt.Qt.LeftButton, pos=qt.QtCore.QPointF(*plot.points()[1]).toPoint())
    assert picked == [1]


def test_cards_give_their_pixels(qt):
    from stability_wb.gui.results.scene.cards import flag_card, legend_card, rgba_rows

    rows = rgba_rows(legend_card(Legend("Title", keys=(Key((1.0, 0.0, 0.0), "red"),))))
    red = np.flatnonzero((rows == (255, 0, 0, 255)).all(axis=2).any(axis=1))
    assert red.min() > len(rows) / 2
    assert rgba_rows(flag_card("Name"))[-1, 0, 3] == 0


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("open('out', 'w')", None),
        ("import sys; sys.exit('no luck')", "no luck"),
        ("import os; os.kill(os.getpid(), 9)", "killed"),
    ],
)
def test_a_job_tells_how_its_process_ended(qt, tmp_path, code, words):
    from stability_wb.gui.results.jobs.job import Job

    job, outcomes = Job(tmp_path), []
    job.finished.connect(outcomes.append)
    job.start([sys.executable, "-c", code], [], job.folder / "out")
    job.process.waitForFinished(60_000)
    (outcome,) = outcomes
    assert words in outcome.failure if words else outcome.product.is_file()
    job.close()
    assert not list(tmp_path.iterdir())
