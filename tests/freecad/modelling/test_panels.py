"""What all task panels share: picking, undo, Cancel and faults."""

import json

import FreeCAD
import pytest
from documents import labelled, line, loads, model, portal, read, reopened, structure, vector
from driving import settle
from panels import (
    accept,
    add,
    choose,
    click,
    edit,
    enter,
    messages,
    open_panel,
    press,
    refusal,
    type_in,
    with_dialogs,
)
from PySide import QtGui

from stability_wb.document.analysis import active_analysis, inputs
from stability_wb.gui.forms.panel import current_panel
from stability_wb.gui.forms.section_picker import SectionPicker
from stability_wb.solver import load_model

pytestmark = pytest.mark.usefixtures("gui")


def test_clicking_adds_and_removes_and_alike_members_follow(doc):
    left, beam, right = portal(doc)
    panel = open_panel("Stability_Temperature")
    assert refusal(panel) == "Pick at least one member."
    click(beam, "Edge1", (3, 0, 4))
    click(left, "Edge1", (0, 0, 1))
    click(beam, "Edge1", (2, 0, 4))
    panel.targets.buttons["alike"].click()
    click(line(doc, "guide", (0, 1, 0), (0, 1, 4)))
    assert "needs a section first" in panel.targets.hint.text()
    accept(panel)
    assert [load["member"] for load in loads(doc)] == ["left", "right"]


def test_nodes_are_picked_by_a_click_near_them_or_along_a_member_and_follow_the_geometry(doc):
    import Part

    left, beam, right = portal(doc)
    panel = open_panel("Stability_Support")
    click(right, "Edge1", (6, 0, 0.7))
    choose(panel.targets.place, "share")
    panel.targets.share.setValue(25)
    click(beam)
    accept(panel)
    beam.Shape, right.Shape = (Part.makeLine(vector(start), vector((8, 0, 4))) for start in ((0, 0, 4), (8, 0, 0)))
    document = model(doc)
    assert sorted(document["nodes"][node] for node in document["supports"]) == [[2, 0, 4], [8, 0, 0]]


def test_each_panel_is_one_step_of_undo_and_all_survives_saving(doc, tmp_path):
    left, beam, right = portal(doc)
    states = [model(doc)]
    for command, obj, values in (("Support", left, {}), ("Hinge", beam, {}), ("LineLoad", beam, {"Load": [0, 0, -1]})):
        add(f"Stability_{command}", obj, **values)
        states.append(model(doc))
    assert len({json.dumps(state) for state in states}) == 4
    for state in states[-2::-1]:
        doc.undo()
        assert model(doc) == state
    for state in states[1:]:
        doc.redo()
        assert model(doc) == state
    doc = reopened(doc, tmp_path)
    assert model(doc) == states[-1]
    panel = edit(labelled(doc, "Line load"))
    assert panel.fields.values()["Load"] == [0, 0, -1]
    enter(panel, Load=[0, 0, -4])
    accept(panel)
    assert loads(doc)[0]["q"] == [0, 0, -4]


@pytest.mark.parametrize("interrupted", [False, True])
def test_cancel_takes_everything_back(doc, interrupted):
    left, beam, _ = portal(doc)
    load = add("Stability_LineLoad", beam, Load=[0, 0, -1])
    before, count = model(doc), len(doc.Objects)
    for start in (lambda: edit(load), lambda: open_panel("Stability_LineLoad")):
        panel = start()
        enter(panel, Load=[5, 0, 0])
        click(left)
        assert model(doc) != before
        if interrupted:  # as any command that is run meanwhile does
            FreeCAD.closeActiveTransaction()
        press("Cancel")
        assert (model(doc), len(doc.Objects), current_panel()) == (before, count, None)


def test_faults_keep_the_panel_open_and_name_the_cause(doc):
    _, beam, _ = portal(doc)
    panel = open_panel("Stability_PointLoad", beam)
    for values, words in (
        ({"Position": "2 kN"}, "From the start: '2 kN' is not"),
        ({"Position": 7}, "7 m is not on 'beam'"),
    ):
        enter(panel, **values)
        assert words in refusal(panel)
    press("Cancel")
    panel = open_panel("Stability_Member", beam)
    enter(panel, Section="IPE 301")
    assert "Nearest: 'IPE 300'" in refusal(panel)
    press("Cancel")
    add("Stability_LoadCase", name="G")
    panel = open_panel("Stability_LoadCase")
    type_in(panel.name, "G")
    assert refusal(panel) == "The name 'G' is taken."


@pytest.mark.parametrize(
    ("values", "words"), [({"Material": "S23"}, "S23"), ({"Tolerance": "5 m"}, "tolerance is 5 m")]
)
def test_a_faulty_setting_is_refused_and_can_be_put_right(doc, values, words):
    portal(doc)
    panel = open_panel("Stability_Settings")
    enter(panel, **values)
    assert words in refusal(panel)
    enter(panel, Material="S355", Tolerance="20 mm")
    accept(panel)
    assert len(model(doc)["members"]) == 3


def test_one_edge_of_a_sketch_and_one_copy_in_a_linked_part_are_picked_alone(doc):
    import Part

    sketch, part = doc.addObject("Sketcher::SketchObject", "Sketch"), doc.addObject("App::Part", "Bay")
    for y in (0, 2):
        sketch.addGeometry(Part.LineSegment(vector((0, y, 0)), vector((5, y, 0))))
    part.addObject(column := structure("column", "HEA200", (0, 8, 0), (0, 8, 4)))
    link = doc.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement.Base = part, vector((7, 0, 0))
    doc.recompute()
    add("Stability_Member", (sketch, "Edge2"), Section="IPE 200")
    add("Stability_Member", (link, f"{column.Name}.Face1"), Section="HEB 300")
    reading = read(doc)
    found = {
        member["section"]: reading.lines[name].start.round(6).tolist()
        for name, member in reading.frame["members"].items()
    }
    assert found == {"IPE 200": [0, 2, 0], "HEA 200": [0, 8, 0], "HEB 300": [7, 8, 0]}


def test_a_panel_ends_with_its_object_its_document_or_an_undo(doc):
    _, beam, _ = portal(doc)
    hinge = add("Stability_Hinge", beam)
    for ending in (
        lambda: open_panel("Stability_Bedding", beam) and doc.undo(),
        lambda: edit(hinge) and doc.removeObject(hinge.Name),
        lambda: open_panel("Stability_Hinge", beam) and FreeCAD.closeDocument(doc.Name),
    ):
        ending()
        settle(0.4)
        assert current_panel() is None


def test_the_section_picker_searches_shows_and_fills_the_field(doc, gui):
    _, beam, _ = portal(doc)
    panel = open_panel("Stability_Member", beam)
    panel.fields.editors["Section"].button.click()
    picker = gui.getMainWindow().findChild(SectionPicker)
    for text, first in (("he 200 b", "HEB 200"), ("rhs 120*80", "RHS 120x80x"), ("UB406*140*46", "UB 406x140x46")):
        type_in(picker.search, text)
        assert picker.list.currentItem().text().startswith(first)
    type_in(picker.search, "nothing")
    assert not picker.buttons.button(QtGui.QDialogButtonBox.Ok).isEnabled()
    type_in(picker.search, "ipe360")
    assert "A = 72.7 cm²" in picker.view.constants.text()
    picker.buttons.button(QtGui.QDialogButtonBox.Ok).click()
    accept(panel)
    assert model(doc)["members"]["beam"]["section"] == "IPE 360"


def test_the_hall_panel_builds_refuses_and_changes(doc):
    panel = open_panel("Stability_Hall")
    enter(panel, Span=1, Bays=1, Rail="", Post="", Wind="", PurlinSpacing=6)
    assert "The span is 1" in refusal(panel)
    enter(panel, Span=10)
    press("Apply")
    assert read(doc).lines["Column B1"].start[0] == 10
    press("Cancel")
    assert not doc.Objects
    hall = add("Stability_Hall", Span=10, Bays=1, Rail="", Post="", Wind="", PurlinSpacing=6)
    panel = edit(hall)
    enter(panel, Eaves=5)
    accept(panel)
    assert read(doc).lines["Column B1"].length == 5
    doc.undo()
    assert read(doc).lines["Column B1"].length == 6


def test_deleting_takes_the_contents_but_not_the_users_geometry(doc, gui):
    lines = portal(doc)
    add("Stability_LineLoad", lines[1], Load=[0, 0, -1])
    hall = add("Stability_Hall", Span=10, Bays=1, Rail="", Post="", Wind="", PurlinSpacing=6)
    for obj in (hall, active_analysis(doc)):
        gui.Selection.clearSelection()
        gui.Selection.addSelection(obj)
        gui.runCommand("Std_Delete")
        if obj is hall:
            assert [item.Label for item in inputs(active_analysis(doc), "load_case", "support")] == ["Dead load"]
    assert {obj for obj in doc.Objects if obj.isDerivedFrom("Part::Feature") or hasattr(obj, "StabilityType")} == set(
        lines
    )


def test_the_exported_model_file_is_the_model(doc, gui, tmp_path):
    portal(doc)
    gui.activateWorkbench("StabilityWorkbench")
    with_dialogs(lambda: gui.runCommand("Stability_Export"), tmp_path / "frame.json")
    assert load_model(tmp_path / "frame.json").to_dict() == model(doc)
    (faulty := tmp_path / "<b>faulty.json").write_text("{")
    with_dialogs(lambda: gui.runCommand("Stability_Import"), faulty)
    assert "'<b>faulty.json': it is not valid JSON" in messages()[0]
