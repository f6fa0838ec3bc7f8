"""The results panel: verdict, tables, picking and details."""

import math

import pytest
from frames import column, portal

from stability_wb.language import speaking
from stability_wb.presentation import palette


def details(viewing):
    return viewing.panel().browser.details.toPlainText()


def click_in_view(viewing, point):
    """On a point of the model, in m."""
    import FreeCAD
    from PySide import QtCore, QtGui

    view = viewing.look("viewFront")
    x, y = view.getPointOnScreen(FreeCAD.Vector(*point) * 1000)
    widget = view.graphicsView().viewport()
    ratio = widget.devicePixelRatioF()
    at = QtCore.QPointF(x / ratio, widget.height() - y / ratio)
    left, none = QtCore.Qt.LeftButton, QtCore.Qt.NoButton
    for kind, button, held in (
        (QtCore.QEvent.MouseMove, none, none),
        (QtCore.QEvent.MouseButtonPress, left, left),
        (QtCore.QEvent.MouseButtonRelease, left, none),
    ):
        QtGui.QApplication.sendEvent(widget, QtGui.QMouseEvent(kind, at, button, held, QtCore.Qt.NoModifier))
    viewing.settle(0.1)


def test_the_verdict_comes_first_and_names_what_is_not_checked(viewing, show):
    results, browser = show(), viewing.panel().browser
    assert browser.verdict.title.text() == "All checks hold" and browser.verdict.y() == 0
    worst = max(each.utilisation for each in (*results.members.values(), *results.corners.values()))
    assert f"Utilisation {worst:.2f}: " in browser.verdict.text.text()
    assert "Bolts, welds, bases" in browser.verdict.text.text()
    assert all(note in browser.assumptions.toPlainText() for note in results.notes)


def test_a_corner_that_fails_between_members_that_hold_is_shown(viewing, show):
    model = portal(load=26.0, plane="XZ")
    model["sections"] = {"HEB 200": {"shape": "I", "h": 0.2, "b": 0.2, "tw": 0.005, "tf": 0.02}}
    results = show(model)
    assert max(each.utilisation for each in results.members.values()) < 1 and results.verdict == "failed"
    assert "Node C, Web panel" in viewing.panel().browser.verdict.text.text()
    assert f"Web panel: {results.corners['C'].utilisation:.2f}" in [label.text for label in viewing.picture().labels]
    viewing.choose(table="corners")
    assert viewing.table()[0]["Node"] == "C"


def test_members_start_with_the_worst_and_sort_by_any_column(viewing, show):
    from PySide import QtCore

    show()
    values = [viewing.number(row["Utilisation"]) for row in viewing.table()]
    assert len(values) == 3 and values == sorted(values, reverse=True)
    viewing.panel().browser.table.sortByColumn(0, QtCore.Qt.AscendingOrder)
    assert [row["Member"] for row in viewing.table()] == ["beam", "left", "right"]
    viewing.choose(combination="Gravity")
    assert [(row["Member"], row["Combination"]) for row in viewing.table()][0] == ("beam", "Gravity")


def test_picking_a_row_highlights_the_member_and_shows_its_formulas(viewing, show):
    def highlighted():
        return (abs(viewing.pixels(view) - palette.PICKED).max(axis=2) < 0.02).sum() > 200

    show(column())
    view = viewing.look()
    assert not highlighted()
    viewing.pick_row("column")
    assert highlighted()
    # EN 1993-1-1 (6.49) on curve c, with A = 78.1 cm2.
    slenderness = math.sqrt(78.1e-4 * 235e3 / (math.pi**2 * 210e6 * 2000e-8 / 25))
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert "6.3.1" in details(viewing) and "√(Φ" in details(viewing) and f"= {chi:.3f}"[:-1] in details(viewing)


def test_clicking_a_member_in_the_view_picks_its_row(viewing, show):
    show()
    click_in_view(viewing, (8, 0, 1))
    assert details(viewing).startswith("right: ")
    rows = viewing.panel().browser.table.selectionModel().selectedRows()
    assert [viewing.table()[index.row()]["Member"] for index in rows] == ["right"]


def test_the_legend_does_not_keep_later_objects_from_being_picked(viewing, gui, doc, show):
    show()
    box = doc.addObject("Part::Box")
    box.Length = box.Height = 1000
    box.Placement.Base.x = 3500
    doc.recompute()
    click_in_view(viewing, (4, 0, 0.5))
    assert gui.Selection.getSelection() == [box] and doc.Results.Visibility


def test_rows_of_combinations_and_modes_choose_the_picture(viewing, show):
    show()
    viewing.choose(table="combinations")
    viewing.pick_row("Gravity")
    assert viewing.picture().legend.lines[0] == "Gravity" and "1.35 · G" in details(viewing)
    viewing.choose(table="modes")
    viewing.pick_row("3")
    assert viewing.picture().legend.title == f"Buckling shape 3: α_cr = {viewing.table()[2]['α_cr']}"


def test_the_tree_lists_each_buckling_shape_and_selecting_it_shows_it(viewing, gui, doc, show):
    show(column())
    labels = [entry.Label for entry in doc.Results.Group]
    assert labels[0].startswith("Utilisation: 0.") and labels[1] == "Mode 1: α_cr = 5.52"
    gui.Selection.addSelection(doc.Results.Group[2])
    viewing.settle(0.1)
    assert viewing.picture().legend.title == labels[2].replace("Mode", "Buckling shape")


def test_the_table_of_buckling_lengths_counts_members_below_ten(viewing, show):
    show(column())
    viewing.choose(table="lengths")
    (row,) = viewing.table()
    assert (row["L_cr,y [m]"], row["L_cr,z [m]"]) == ("5.00", "5.00")
    assert viewing.number(row["N_cr,z [kN]"]) == pytest.approx(math.pi**2 * 210e6 * 2000e-8 / 25, rel=1e-3)
    assert viewing.number(row["ε_z"]) == pytest.approx(5 * math.sqrt(300 / (210e6 * 2000e-8)), abs=0.006)
    assert viewing.panel().browser.caption.text().endswith("below 10: 1")


def test_long_names_of_combinations_can_be_told_apart(viewing, show):
    names = [f"1.35 Dead load + 1.5 Snow + 0.9 Wind {side}" for side in ("+X", "-X")]
    show(column() | {"combinations": {name: {"G": 1} for name in names}})
    viewing.choose(table="combinations")
    table = viewing.panel().browser.table
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(names[0])


def test_the_panel_leaves_the_whole_model_in_view_when_it_opens(viewing, show):
    show(portal())
    viewing.panel().hide()
    view = viewing.look("viewFront")
    view.getCameraNode().height = 6500  # mm, at which the frame of 8 m fits only a view without the panel
    viewing.shown_results()
    viewing.settle(0.3)
    width, height = view.getSize()
    assert view.getCameraNode().height.getValue() * max(width / height, 1) > 8000


def test_methods_are_compared_member_by_member(viewing, show):
    results = show(portal(compare=["equivalent_member", "full_imperfections"]))
    viewing.choose(table="methods")
    for row in viewing.table():
        name, *values = row.values()
        envelope = results.members[name]
        expected = [envelope.utilisation, *(envelope.compared[m] for m in ("equivalent_member", "full_imperfections"))]
        assert values == [f"{value:.2f}" for value in expected]


def test_the_imperfection_plan_lists_and_draws_the_sway(viewing, show):
    show(portal(plane="XZ"))
    viewing.choose(kind="Imperfections", combination="Wind")
    # EN 1993-1-1 (5.5) for h = 4 m and two columns.
    phi = math.sqrt(0.75) / 200
    assert ("Sway", f"1/{1 / phi:.0f}", "+X") in [(r["Kind"], r["Size"], r["Direction"]) for r in viewing.table()]
    assert viewing.picture().labels[0].text.endswith(f"{4000 * phi:.1f} mm")


def test_names_stay_text(viewing, show):
    name, model = "<b>St&uuml;tze_1</b> {x}", column()
    model["members"] = {name: model["members"]["column"]}
    model["combinations"] = {"<i>{0}": {"G": 1}}
    model["notes"] = ["<h1>assumed</h1>"]
    show(model)
    viewing.pick_row(name)
    assert details(viewing).startswith(f"{name}: <i>{{0}}")
    assert "<h1>assumed</h1>" in viewing.panel().browser.assumptions.toPlainText()
    assert name in viewing.panel().browser.verdict.text.text()


def test_the_panel_and_the_legend_speak_german(viewing, show):
    with speaking("de"):
        show(column())
        viewing.pick_row("column")
        assert viewing.panel().browser.verdict.title.text() == "Alle Nachweise sind erfüllt"
        assert "Biegeknicken" in details(viewing) and "= 5,00 m" in details(viewing)
        viewing.choose(kind="CriticalFactor")
        assert "Verzweigungslastfaktor" in viewing.picture().legend.title and viewing.table()[0]["α_cr"] == "5,52"
