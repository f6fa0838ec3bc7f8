"""Every input, entered through its command and its task panel."""

import numpy as np
import pytest
from documents import labelled, line, loads, model, portal, read, structure
from panels import (
    accept,
    add,
    choose,
    click,
    edit,
    enter,
    open_panel,
    refusal,
    type_in,
)

from stability_wb.solver import build_model, run
from stability_wb.solver.codes import generate_combinations

pytestmark = pytest.mark.usefixtures("gui")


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
