"""IFC files in the workbench: the mapping table, what is left out, the tolerance, revisions and NativeIFC."""

from dataclasses import replace
from pathlib import Path

import FreeCAD
import pytest
from documents import ends, labelled, model, read, reopened
from driving import settle
from ifc_files import file_of
from panels import (
    accept,
    add,
    click,
    edit,
    enter,
    import_through_command,
    open_panel,
    press,
    refusal,
    type_in,
    with_dialogs,
)
from PySide import QtCore
from steelwork import bar, portal

from stability_wb.document.analysis import active_analysis, analyses, create_analysis, inputs
from stability_wb.document.importing import import_file
from stability_wb.document.objects import create
from stability_wb.document.targets import target
from stability_wb.ifc import read_ifc
from stability_wb.solver import ModelError, build_model
from stability_wb.solver.sections import make_section, make_shape

FILES = Path(__file__).resolve().parents[4] / "shared/ifc/files"
FRAME = [((0, 0, 0), (0, 0, 4)), ((0, 0, 4), (6, 0, 4)), ((6, 0, 0), (6, 0, 4))]


def rows(tree):
    headings = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    return {item.text(0): [item.child(number) for number in range(item.childCount())] for item in headings}


def member_element(doc, name):
    return labelled(doc, "Analysis model"), f"Member{list(read(doc).frame['members']).index(name) + 1}"


def test_the_document_keeps_its_own_copy_and_undo_removes_it(doc, gui, tmp_path):
    path = file_of(portal()).save(tmp_path / "Stütze & Riegel.ifc")
    accept(import_through_command(path))
    doc.undo()
    assert not doc.Objects
    doc.redo()
    path.unlink()
    assert ends(model(reopened(doc, tmp_path))) == FRAME


def test_the_mapping_table_settles_unknown_sections_and_grades(doc, gui, tmp_path):
    odd = make_section("Odd", make_shape("I", h=0.313, b=0.141, tw=0.009, tf=0.013))
    left, beam, right = portal()
    ifc = file_of([left, replace(beam, section=odd, material="House steel"), right])
    panel = import_through_command(ifc.save(tmp_path / "frame.ifc"))
    assert panel.tabs.tabText(2) == "Mapping (2)"
    grade, section = list(panel.mapping.editors.values())[:2]
    type_in(section.line, "IPE 331")
    assert "not in the catalogue" in refusal(panel)
    type_in(section.line, "IPE 330")
    type_in(grade.line, "S460")
    accept(panel)
    document = model(doc)
    assert [(m["section"], m["material"]) for m in document["members"].values()] == [
        ("HEB 200", "S235"),
        ("IPE 330", "S460"),
        ("HEB 200", "S235"),
    ]
    assert [note for note in document["notes"] if "'beam'" in note] == [
        "'beam': drawn as I 313x141x9x13 but analysed as IPE 330."
    ]


def test_what_was_left_out_can_be_taken_in_and_left_out_again(doc, gui, tmp_path):
    ifc = file_of(portal())
    ifc.add(bar("rail", (0, 0, 2), (6, 0, 2), "IPE 140", cut=(0.11, 0.11)), ifc_class="IfcRailing")
    panel = import_through_command(ifc.save(tmp_path / "frame.ifc"))
    ((rail,),) = rows(panel.left_out).values()
    assert "rail" not in model(doc)["members"]
    rail.setCheckState(0, QtCore.Qt.Checked)
    accept(panel)
    assert ((0, 0, 2), (6, 0, 2)) in ends(model(doc))
    panel = open_panel("Stability_Model")
    rows(panel.left_out)["Taken back in (1)"][0].setCheckState(0, QtCore.Qt.Unchecked)
    accept(panel)
    assert ends(model(doc)) == FRAME


def test_the_tolerance_closes_a_gap_and_changes_are_listed(doc, gui, tmp_path):
    post = bar("post", (3, 0.22, 0), (3, 0.22, 4), "SHS 100x100x5")
    panel = import_through_command(file_of([*portal(), post]).save(tmp_path / "frame.ifc"))
    listed = rows(panel.changes)
    assert listed.keys() >= {"Loose ends (1)", "Extended (2)", "Shortened (2)"}
    panel.changes.setCurrentItem(listed["Loose ends (1)"][0])
    view = gui.ActiveDocument.ActiveView
    assert view.getPointOnScreen(FreeCAD.Vector(3000, 220, 4000)) == pytest.approx(
        [size / 2 for size in view.getSize()], abs=3
    )
    enter(panel, Tolerance="120 mm")
    panel.apply()
    assert panel.summary.text().endswith("Loose ends: 0")
    press("Cancel")
    assert len(read(doc).unsupported_ends()) == 1


def test_a_revision_is_matched_by_global_id_and_keeps_the_users_work(doc, gui, tmp_path):
    first = file_of(portal())
    accept(import_through_command(first.save(tmp_path / "first.ifc")))
    add("Stability_LineLoad", member_element(doc, "beam"), Load=[0, 0, -9])
    add("Stability_Member", member_element(doc, "left"), Section="HEB 240")
    panel = open_panel("Stability_Support")
    click(*member_element(doc, "right"), at=(6, 0, 0.5))
    enter(panel, Ry="rigid")
    accept(panel)
    # The test files number their GlobalIds in order, so the first three stay.
    wider = [replace(each, name=name) for each, name in zip(portal(span=8), ("A", "girder", "B"))]
    second = file_of([*wider, bar("tie", (0, 0, 2), (8, 0, 2), "IPE 140", cut=(0.11, 0.11))])
    accept(import_through_command(second.save(tmp_path / "second.ifc"), "Yes"))
    document = model(doc)
    assert len(analyses(doc)) == 1
    assert {"member": "girder", "q": [0, 0, -9]} in document["load_cases"]["Dead load"]["loads"]
    assert document["members"]["A"]["section"] == "HEB 240"
    assert {node: held["ry"] for node, held in document["supports"].items()} == {"B.start": True}
    assert any("added: 1, removed: 0, changed: 2" in note for note in document["notes"])
    (imported,) = inputs(active_analysis(doc), "imported")
    with_dialogs(imported.ViewObject.doubleClicked, file_of(portal()[:1]).save(tmp_path / "third.ifc"))
    with pytest.raises(ModelError, match="'Line load' acts on 'beam', which is gone"):
        model(doc)
    doc.undo()
    assert model(doc) == document


def test_a_model_exported_as_ifc_comes_back_with_its_inputs(doc, gui, tmp_path):
    accept(import_through_command(file_of(portal()).save(tmp_path / "frame.ifc")))
    add("Stability_LineLoad", member_element(doc, "beam"), Load=[0, 0, -9], Height="top")
    before = build_model(model(doc))
    with_dialogs(lambda: gui.runCommand("Stability_Export"), tmp_path / "model.ifc")
    other = FreeCAD.newDocument("Other")
    settle()
    accept(import_through_command(tmp_path / "model.ifc"))
    after = build_model(model(other))
    assert (after.supports, set(after.load_cases["Dead load"].loads)) == (
        before.supports,
        set(before.load_cases["Dead load"].loads),
    )
    assert edit(inputs(active_analysis(other), "line_load")[0]).fields.values()["Height"] == "top"


@pytest.mark.parametrize("strategy", [0, 2])
def test_a_native_ifc_document(doc, tmp_path, strategy):
    ifc_import = pytest.importorskip("nativeifc.ifc_import", reason="NativeIFC came with FreeCAD 1.0")
    path = file_of(portal()).save(tmp_path / "frame.ifc")
    ifc_import.insert(
        str(path), doc.Name, strategy=strategy, shapemode=0, switchwb=False, silent=True, singledoc=bool(strategy)
    )
    analysis = create_analysis(doc)
    assert ends(model(doc)) == FRAME
    if strategy:
        create(
            "line_load", create("load_case", analysis, "G"), targets=[target(labelled(doc, "beam"))], Load=[0, 0, -1]
        )
        assert model(doc)["load_cases"]["G"]["loads"] == [{"member": "beam", "q": [0, 0, -1]}]
        labelled(doc, "right").Label = "renamed"
        assert "renamed" in model(doc)["members"]


@pytest.mark.skipif(not FILES.is_dir(), reason="needs ../shared/ifc")
@pytest.mark.parametrize("name", ["tekla-small-frame", "revit2024-frame-dtv", "sav-axisvm-steel-frame"])
def test_the_workbench_and_the_command_line_read_the_same_model(doc, name):
    import_file(doc, FILES / f"{name}.ifc")
    here, there = build_model(model(doc)), build_model(read_ifc(FILES / f"{name}.ifc").document)
    assert (here.nodes, here.members, here.supports.keys()) == (there.nodes, there.members, there.supports.keys())
