"""The analysis model in the real 3D view."""

import FreeCAD
import numpy as np
import Part
import pytest
from documents import labelled, line, portal, read, reopened, structure, vector
from driving import settle
from panels import accept, add, click, enter, open_panel
from PySide import QtCore, QtGui
from viewing import look, pixels

from stability_wb.document.analysis import active_analysis, create_analysis
from stability_wb.document.objects import create
from stability_wb.document.targets import target
from stability_wb.gui.drawing import sheet
from stability_wb.gui.drawing.painter import painter


def showing(gui, colour):
    """Where the view has this colour: rows from the top, and columns."""
    painter().paint()
    return np.argwhere(np.abs(pixels(gui.ActiveDocument.ActiveView) - colour).max(axis=2) < 0.03)


def on_screen(gui, point):
    view = gui.ActiveDocument.ActiveView
    x, y = view.getPointOnScreen(vector(point))
    return np.array([view.getSize()[1] - y, x])


@pytest.fixture
def frame(doc, gui):
    members = portal(doc)
    painter().paint()
    look("viewFront")
    return members


def test_only_the_selected_load_case_is_drawn_and_above_its_member(doc, gui, frame):
    left, beam, _ = frame
    roof = add("Stability_LineLoad", beam, Load=[0, 0, -5])
    add("Stability_LoadCase", name="Wind")
    add("Stability_LineLoad", left, Load=[2, 0, 0])
    corner = on_screen(gui, (0, 0, 4))
    assert showing(gui, sheet.LOAD)[:, 1].max() <= corner[1] + 2
    click(roof)
    assert showing(gui, sheet.LOAD)[:, 0].max() <= corner[0] + 2
    roof.Visibility = False
    gui.Selection.clearSelection()
    assert not len(showing(gui, sheet.LOAD))


def test_symbols_follow_edits_undo_and_reopening(doc, gui, frame, tmp_path):
    beam = frame[1]
    assert not len(showing(gui, sheet.HINGE))
    add("Stability_Hinge", beam, Ends="start")
    assert np.abs(showing(gui, sheet.HINGE) - on_screen(gui, (0, 0, 4))).max() < 30
    doc.undo()
    assert not len(showing(gui, sheet.HINGE))
    doc.redo()
    reopened(doc, tmp_path)
    settle(0.3)
    assert len(showing(gui, sheet.HINGE))


def test_a_figure_is_drawn_in_its_direction(doc, gui, frame):
    sway = add("Stability_Imperfection", frame[0])
    for sign in (1, -1):
        add("Stability_Figure", Signs={sway: sign})
        assert sign * (showing(gui, sheet.IMPERFECTION)[:, 1].mean() - on_screen(gui, (0, 0, 4))[1]) > 3


def test_a_loose_end_is_marked_until_it_is_supported(doc, gui, frame):
    arm = line(doc, "arm", (6, 0, 4), (7, 0, 4))
    add("Stability_Member", arm, Section="IPE 200")
    assert np.abs(showing(gui, sheet.FAULT) - on_screen(gui, (7, 0, 4))).max(axis=1).min() < 3
    add("Stability_Support", *frame[::2], (arm, "Vertex2"))
    assert not len(showing(gui, sheet.FAULT))


@pytest.mark.parametrize("size", [0.3, 200])
def test_symbols_are_as_large_on_screen_at_any_size(doc, gui, size):
    beam = line(doc, "beam", (0, 0, 0), (size, 0, 0))
    analysis = create_analysis(doc)
    create("member", analysis, targets=[target(beam)], Section="RD 10")
    create("line_load", create("load_case", analysis), targets=[target(beam)], Load=[0, 0, -size])
    painter().paint()
    look("viewFront")
    assert 15 < np.ptp(showing(gui, sheet.LOAD)[:, 0]) < 60


def test_the_mouse_finds_members_and_nodes_of_the_drawing(doc, gui, frame):
    for obj in frame:
        obj.Visibility = False
    view, drawing = gui.ActiveDocument.ActiveView, labelled(doc, "Analysis model")
    panel = open_panel("Stability_NodeLoad")
    for point in ((5, 0, 4), (0, 0, 0)):
        hit = view.getObjectInfo(tuple(view.getPointOnScreen(vector(point))))
        assert hit["Object"] == drawing.Name
        click(drawing, hit["Component"], [hit[axis] / 1000 for axis in "xyz"])
    enter(panel, Force=[1, 0, 0])
    accept(panel)
    reading = read(doc)
    nodes = [reading.frame["nodes"][load["node"]] for load in reading.applied[panel.obj.Name]]
    assert nodes == [[6, 0, 4], [0, 0, 0]]
    click(drawing, "Member1")
    assert len(showing(gui, sheet.PICKED))
    gui.runCommand("Std_Delete")
    assert drawing in active_analysis(doc).Group


def mouse_click(gui, point):
    """Through the window system's events, and so through FreeCAD's own picking."""
    viewport = gui.ActiveDocument.ActiveView.graphicsView().viewport()
    place, left = QtCore.QPointF(*on_screen(gui, point)[::-1].tolist()), QtCore.Qt.LeftButton
    for kind, button, held in (
        (QtCore.QEvent.MouseMove, QtCore.Qt.NoButton, QtCore.Qt.NoButton),
        (QtCore.QEvent.MouseButtonPress, left, left),
        (QtCore.QEvent.MouseButtonRelease, left, QtCore.Qt.NoButton),
    ):
        QtGui.QApplication.sendEvent(viewport, QtGui.QMouseEvent(kind, place, button, held, QtCore.Qt.NoModifier))
    settle(0.6)  # or the next would be a double click


def test_real_clicks_on_bodies_pick_the_nearest_nodes(doc, gui):
    for x in (0, 6):
        structure(f"at {x}", "HEA200", (x, 0, 0), (x, 0, 4))
    create_analysis(doc)
    panel = open_panel("Stability_NodeLoad")
    look("viewFront")
    for point in ((0.07, 0, 3), (6.07, 0, 1)):
        mouse_click(gui, point)
    assert [target.label for target in panel.targets.targets] == ["at 0.end", "at 6.start"]


def test_a_faulty_model_is_still_drawn_and_moving_a_line_moves_it(doc, gui, frame):
    add("Stability_PointLoad", frame[1], Position=5, Force=[0, 0, -1])
    frame[1].Shape = Part.makeLine(vector((0, 0, 4)), vector((3, 0, 4)))
    settle(0.3)
    reading = painter().reading(active_analysis(FreeCAD.ActiveDocument))
    assert "5 m is not on 'beam'" in reading.problems[0].text
    assert np.abs(showing(gui, sheet.FAULT) - on_screen(gui, (3, 0, 4))).max(axis=1).min() < 3
