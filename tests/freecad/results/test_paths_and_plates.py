"""Load paths, yielded zones and plate buckling in the workbench."""

import numpy as np
import pytest
from frames import FORK, beam, girder


def test_the_yielded_zone_of_a_beam_grows_from_midspan(viewing, show):
    """IPE 300 of S235: W_el = 557.1 cm3 and W_pl = 628.4 cm3, against M = 45 kNm."""
    results = show(beam(method="plastic_zone", plane="XZ", residual_stress=0, imperfections="none"))
    browser, path = viewing.panel().browser, results.combinations["C"].path
    assert viewing.number(viewing.picture().legend.title.split()[-1]) == pytest.approx(628.4 * 0.235 / 45, rel=0.03)
    yielded = results.stations.x[viewing.picture().index > 0]
    half_length = 3 * np.sqrt(1 - 557.1 / 628.4)
    assert [yielded.min(), yielded.max()] == pytest.approx([3 - half_length, 3 + half_length], abs=0.3)
    assert browser.pages.currentWidget() is browser.plot and len(viewing.table()) == len(path.factors)

    elastic = int(np.flatnonzero(path.factors < 557.1 * 0.235 / 45)[1])
    browser.controls.step.setValue(elastic)
    assert viewing.picture().legend.title.startswith(f"Step {elastic}:") and not viewing.picture().index.any()


def test_a_click_in_the_plot_shows_that_step(viewing, show):
    from PySide import QtCore, QtGui

    show(beam(method="plastic_zone", plane="XZ", residual_stress=0, imperfections="none"))
    plot = viewing.panel().browser.plot
    points = plot.points()
    assert (points > 0).all() and (points < (plot.width(), plot.height())).all() and points[1, 1] < points[0, 1]
    left = QtCore.Qt.LeftButton
    click = QtGui.QMouseEvent(
        QtCore.QEvent.MouseButtonPress, QtCore.QPointF(*points[1]), left, left, QtCore.Qt.NoModifier
    )
    QtGui.QApplication.sendEvent(plot, click)
    assert viewing.picture().legend.title.startswith("Step 1:")
    assert viewing.panel().browser.table.selectionModel().selectedRows()[0].row() == 1


def test_large_displacements_are_drawn_to_scale_with_sections_that_turn(viewing, show):
    """An end moment of pi EI / L bends a cantilever into a half circle."""
    model = beam(method="large_displacement", plane="XZ")
    model["sections"] = {"IPE 300": {"profile": "IPE 300", "Iy": "8000 cm4"}}
    model["supports"] = {"A": FORK | {"ux": True, "ry": True}}
    model["load_cases"]["G"]["loads"] = [{"node": "B", "M": [0, np.pi * 210e6 * 8000e-8 / 6, 0]}]
    show(model)
    assert "Drawn to scale" in viewing.picture().legend.lines
    radius = 6 / np.pi
    points = viewing.drawn_points()
    distances = np.hypot(points[:, 0], points[:, 2] + radius)
    assert [distances.min(), distances.max()] == pytest.approx([radius - 0.15, radius + 0.15], abs=0.02)


def test_web_panels_are_drawn_in_place_on_their_girder(viewing, gui, doc, show):
    results = show(girder())
    viewing.choose(kind="PlateBuckling")
    assert sorted(row["Panel"] for row in viewing.table()) == ["Web.1", "Web.2", "Web.3"]
    assert len(viewing.picture().sheets) == 3
    viewing.pick_row("Web.2")
    (sheet,) = viewing.picture().sheets
    corners = sheet.points.reshape(-1, 3)
    assert np.array([corners.min(axis=0), corners.max(axis=0)]) == pytest.approx(
        np.array([[2, 0, -0.6], [4, 0, 0.6]]), abs=0.011
    )
    assert sheet.points[np.unravel_index(abs(sheet.motion[..., 1]).argmax(), sheet.index.shape)][2] > 0, (
        "in compression"
    )
    assert "EN 1993-1-5" in viewing.panel().browser.details.toPlainText()
    image = viewing.pixels(viewing.look("viewFront"))
    assert (abs(image - viewing.picture().colours[-1]).max(axis=2) < 0.05)[image.shape[0] // 3 :].sum() > 30
    entry = next(entry for entry in doc.Results.Group if entry.Label.startswith("Web.3"))
    gui.Selection.clearSelection()
    gui.Selection.addSelection(entry)
    viewing.settle(0.1)
    assert viewing.picture().sheets[0].points is results.plates["Web.3"].points


def test_a_panel_without_any_members(viewing, show):
    """A hinged square plate in compression has k = 4, so sigma_cr = 4 * 189800 (t / b)^2 N/mm2."""
    show({"format": 1, "plates": {"P": {"a": 1, "b": 1, "t": 0.01, "sigma_x": 200e3, "material": "S235"}}})
    assert viewing.panel().browser.verdict.title.text() == "Fails"
    assert "P, Plate buckling" in viewing.panel().browser.verdict.text.text()
    assert viewing.number(viewing.table()[0]["α_cr"]) == pytest.approx(4 * 18.98 / 200, abs=0.011)
    viewing.panel().browser.controls.mode.setValue(2)
    assert viewing.picture().legend.title == "Plate buckling shape 2"
