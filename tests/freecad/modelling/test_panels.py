"""Every input, entered through its command and its task panel."""

import json

import FreeCAD
import numpy as np
import pytest
from documents import labelled, line, model, portal, read, reopened, structure, vector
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
from stability_wb.solver import build_model, load_model, run
from stability_wb.solver.codes import generate_combinations

pytestmark = pytest.mark.usefixtures("gui")


def loads(doc, case="Dead load"):
    return [load for load in model(doc)["load_cases"][case]["loads"] if "self_weight" not in load]


def test_a_column_from_a_line_to_eulers_load(doc):
    column = line(doc, "column", (0, 0, 0), (0, 0, 5))
    add("Stability_Member", column, Section="HEB200", Material="S355")
    foot = open_panel("Stability_Support", column)
    choose(foot.presets, "Fixed")
    accept(foot)
    add("Stability_LoadCase", name="P")
    add("Stability_NodeLoad", (column, "Vertex2"), Force=[0, 0, -100])
    add("Stability_Combination", name="C", Factors={labelled(doc, "P"): 1})
    add("Stability_Settings", Method="first_order")
    alpha = run(build_model(model(doc))).overview["C"].alpha_cr[0]
    assert alpha == pytest.approx(np.pi**2 * 210e6 * 2003e-8 / 10**2 / 100, rel=2e-3)


def test_a_new_analysis_of_the_selection_lists_its_assumptions(doc):
    chosen = structure("chosen", "HEA200", (0, 0, 0), (0, 0, 4))
    other = structure("other", "HEA200", (6, 0, 0), (6, 0, 4))
    panel = open_panel("Stability_NewAnalysis", chosen)
    notes = " ".join(panel.notes.item(row).text() for row in range(panel.notes.count()))
    assert all(words in notes for words in ("feet are pinned", "self weight alone", "S235 is assumed"))
    assert panel.summary.text().startswith("Members: 1,")
    accept(panel)
    panel = open_panel("Stability_Settings")
    click(other)
    accept(panel)
    assert list(model(doc)["members"]) == ["chosen", "other"]


def test_what_joins_and_holds_members(doc):
    left, beam, right = portal(doc)
    add("Stability_Support", left, right, Ry="5 MNm", Warping="rigid")
    add("Stability_Hinge", beam, Ends="end", Ry=2000, Rz="free", Warping=15)
    add("Stability_Restraint", beam, Position=1, Count=3, Spacing=2, Twist=50, Height="top")
    add("Stability_Bedding", beam, ShearPanel=3000, Twist=4, Height="80 mm")
    add("Stability_Eccentricity", right, End=["-100 mm", 0, 0])
    add("Stability_Corner", (left, "Vertex2"), Doubler="8 mm", Diagonal=12)
    document = model(doc)
    member, held = (
        document["members"]["beam"],
        {"ux": True, "uy": True, "uz": True, "ry": 5000, "rz": True, "warping": True},
    )
    assert document["supports"] == {"left.start": held, "right.start": held}
    assert (member["release_end"], member["spring_end"]) == (["rz"], {"ry": 2000, "warping": 15})
    assert not member.get("release_start")
    assert member["restraints"] == [{"at": at, "y": True, "twist": 50, "height": "top"} for at in (1, 3, 5)]
    assert member["bedding"] == [{"shear_panel": 3000, "twist": 4, "height": 0.08}]
    assert document["members"]["right"]["offset_end"] == [-0.1, 0, 0]
    assert document["corners"] == {"left.end": {"doubler": 0.008, "diagonal": 12e-4}}
    build_model(document)


def test_haunches_tapers_rods_and_many_members_at_once(doc):
    left, beam, right = portal(doc)
    rod = line(doc, "rod", (0, 0, 0), (6, 0, 4))
    add("Stability_Member", rod, Section="RD 16", Behaviour="tension_only")
    add("Stability_Member", left, right, Section="IPE 200", SectionEnd="IPE 400", Material="S355", Roll=90)
    add("Stability_Haunch", beam, Ends="both", Length=1, Depth="200 mm")
    members = build_model(model(doc)).members
    for name in ("left", "right"):
        column = members[name]
        assert (column.section.name, column.section_end.name, column.material.grade) == ("IPE 200", "IPE 400", "S355")
        assert column.roll == pytest.approx(np.pi / 2)
    assert members["rod"].tension_only
    assert [members[name].length for name in ("beam haunch", "beam", "beam haunch (2)")] == pytest.approx([1, 4, 1])
    assert (members["beam haunch"].section.shape.h, members["beam haunch (2)"].section_end.shape.h) == (0.5, 0.5)


def test_every_sort_of_load(doc):
    left, beam, right = portal(doc)
    add("Stability_Support", left, right)
    add("Stability_PointLoad", beam, Position=2, Force=[0, 0, -5], Moment=[1, 0, 0], Height="top", Offset="20 mm")
    add(
        "Stability_LineLoad",
        beam,
        Load=[0, 0, -1],
        Trapezoid=True,
        LoadEnd=[0, 0, -3],
        Torque=0.5,
        From=1,
        To=4,
        Axes="local",
    )
    add("Stability_Temperature", left, Change=30, GradientZ=10)
    add("Stability_Settlement", right, Uz="-5 mm")
    add("Stability_AreaLoad", left, right, Action="wind", Pressure=0.5, Coefficient=0.8)
    point, along, warm, settled, *wind = loads(doc)
    assert point == {"member": "beam", "at": 2, "F": [0, 0, -5], "M": [1, 0, 0], "height": "top", "offset": 0.02}
    assert along == {
        "member": "beam",
        "q": [0, 0, -1],
        "q_end": [0, 0, -3],
        "torque": 0.5,
        "from": 1,
        "to": 4,
        "axes": "local",
    }
    assert (warm["temperature"], warm["gradient_z"], settled["node"], settled["settlement"]["uz"]) == (
        30,
        10,
        "right.start",
        -0.005,
    )
    assert [(load["member"], abs(load["q"][1])) for load in wind] == [("left", 1.2), ("right", 1.2)]
    assert {"self_weight": True} in model(doc)["load_cases"]["Dead load"]["loads"]
    build_model(model(doc))


def test_a_load_goes_into_the_chosen_case_and_can_be_moved(doc):
    _, beam, _ = portal(doc)
    first = add("Stability_LoadCase", name="G", SelfWeight=True)
    add("Stability_LoadCase", name="W", Category="wind", Exclusive="wind", Duration="short")
    panel = open_panel("Stability_LineLoad", beam)
    enter(panel, Load=[0, 0, -2])
    panel.apply()
    assert (panel.case.widget.currentText(), panel.preview.widget.text()) == ("W", "Sum: Z = −12.0 kN")
    choose(panel.case.widget, f"{first.Name}#{first.ID}")
    accept(panel)
    assert (len(loads(doc, "G")), model(doc)["load_cases"]["W"]) == (
        1,
        {"category": "wind", "group": "wind", "duration": "short", "loads": []},
    )


def test_a_load_can_open_a_case_of_its_own_and_the_wrong_category_is_warned_of(doc):
    left, _, right = portal(doc)
    panel = open_panel("Stability_AreaLoad", left, right)
    enter(panel, Action="wind")
    panel.apply()
    assert any("combined as another category" in note for note in model(doc)["notes"])
    for category in ("snow", "wind"):
        choose(panel.case.widget, category)
    accept(panel)
    cases = model(doc)["load_cases"]
    assert (list(cases), cases["Wind"]["group"], len(cases["Wind"]["loads"])) == (["Dead load", "Wind"], "wind", 2)
    assert not any("another category" in note for note in model(doc)["notes"])


def test_generated_combinations_are_listed_once_and_are_those_of_the_solver(doc, gui):
    _, beam, _ = portal(doc)
    for category in ("permanent", "snow", "wind", "wind"):
        panel = open_panel("Stability_LineLoad", beam)
        choose(panel.case.widget, category)
        enter(panel, Load=[0, 0, -1])
        accept(panel)
    built = build_model(model(doc))
    for _ in range(2):
        gui.runCommand("Stability_GenerateCombinations")
    assert model(doc)["combinations"] == generate_combinations(built.load_cases, built.code)


def test_figures_are_created_assigned_renamed_edited_and_deleted(doc, gui):
    left, beam, right = portal(doc)
    add("Stability_LineLoad", beam, Load=[0, 0, -2])
    sway = add("Stability_Imperfection", left, right, name="Sway")
    bow = add("Stability_Imperfection", left, name="Bow", Form="given_bow", Bow=["20 mm", 0, 0])
    figure = add("Stability_Figure", name="Left", Signs={sway: -1, bow: 1})
    combination = add("Stability_Combination", name="ULS", Factors={labelled(doc, "Dead load"): 1.35}, Figure=figure)
    panel = edit(figure)
    type_in(panel.name, "Right")
    enter(panel, Signs={sway: 1, bow: 0})
    accept(panel)
    document = model(doc)
    assert (document["figures"], document["analysis"]["figures"]) == ({"Right": {"Sway": 1}}, {"ULS": "Right"})
    assert document["imperfections"]["Bow"] == {"members": ["left"], "bow": [0.02, 0, 0]}
    assert build_model(document).combinations == {"ULS": {"Dead load": 1.35}}
    gui.Selection.addSelection(figure)
    gui.runCommand("Std_Delete")
    assert "figure is gone" in read(doc, strict=False).problems[0].text
    accept(edit(combination))
    assert "figures" not in model(doc)["analysis"]


def test_method_code_and_a_frame_taken_alone(doc):
    left, _, _ = portal(doc)
    add("Stability_Submodel", left)
    assert "whole model is analysed" in " ".join(model(doc)["notes"])
    add(
        "Stability_Settings",
        Method="plastic_zone",
        Compare=["general_method"],
        Annex="DE",
        GammaM1=1.2,
        Hardening=0.01,
        ResidualStress="70 MPa",
        Notes="Checked <b>twice</b>",
    )
    built = build_model(model(doc))
    settings = built.analysis
    assert (settings.method, settings.compare, settings.part) == ("plastic_zone", ("general_method",), ("left",))
    assert (settings.hardening, settings.residual_stress, built.code.annex, built.code.gamma_M1) == (
        0.01,
        70e3,
        "DE",
        1.2,
    )
    assert "Checked <b>twice</b>" in built.notes


def test_own_sections_and_materials_are_followed_when_renamed(doc):
    _, beam, _ = portal(doc)
    panel = open_panel("Stability_Section")
    enter(panel, Depth="10 mm")
    assert "Own section" in refusal(panel)
    enter(panel, Depth="800 mm", BottomWidth="300 mm")
    section = accept(panel)
    material = add("Stability_Material", name="Old", Strength="210 MPa")
    add("Stability_Member", beam, Section=section.Label, Material="Old")
    section.Label, material.Label = "Girder", "Puddled"
    member = build_model(model(doc)).members["beam"]
    assert (member.section.name, member.section.shape.b_bottom, member.material.name, member.material.fy) == (
        "Girder",
        0.3,
        "Puddled",
        210e3,
    )


def test_a_section_from_a_sketched_outline(doc):
    import Draft

    _, beam, _ = portal(doc)
    outline = Draft.make_rectangle(100, 300)
    doc.recompute()
    add("Stability_Section", name="Bar", Form="outline", Outline=outline)
    add("Stability_Member", beam, Section="Bar")
    assert build_model(model(doc)).members["beam"].section.Iy == pytest.approx(0.1 * 0.3**3 / 12)


def test_plate_panels(doc):
    panel = open_panel("Stability_Plate")
    enter(panel, Length="1 m", Width="1 m", Thickness="10 mm", Sigma1="10 MPa", Sigma2="10 MPa")
    table = panel.fields.editors["Stiffeners"].table
    table.add.click()
    assert "'stiffeners' no. 1" in refusal(panel)
    table.remove.click()
    accept(panel)
    euler = np.pi**2 * 210e3 * 0.01**2 / (12 * (1 - 0.3**2))
    assert run(build_model(model(doc))).plates["Plate panel"].alpha_cr[0] == pytest.approx(4 * euler / 10, rel=2e-3)
    girder = line(doc, "girder", (0, 0, 0), (6, 0, 0))
    add("Stability_Section", name="Welded", Depth="1200 mm")
    add("Stability_Member", girder, Section="Welded")
    panel = open_panel("Stability_MemberPanel", girder)
    enter(panel, Spacing=2)
    table = panel.fields.editors["Stiffeners"].table
    table.add.click()
    for key, text in (("y", "300 mm"), ("h", "100 mm"), ("t", "10 mm")):
        type_in(table.items[0][key], text)
    accept(panel)
    panels = [panel for panel in build_model(model(doc)).panels.values() if panel.member]
    assert [(panel.start, panel.plate.a, panel.plate.stiffeners[0].at) for panel in panels] == [
        (x, 2, 0.3) for x in (0, 2, 4)
    ]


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
