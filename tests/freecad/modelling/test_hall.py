"""The parametric hall. Expected loads are areas times pressures, worked out here from the parameters."""

import math

import numpy as np
import pytest
from documents import SMALL_HALL, labelled, model, read, reopened

from stability_wb.document.analysis import active_analysis, inputs
from stability_wb.document.hall import create_hall, update_hall
from stability_wb.document.members import set_section
from stability_wb.document.objects import assign, create, transaction
from stability_wb.document.read_loads import resultant
from stability_wb.document.targets import target
from stability_wb.solver import ModelError, build_model, run


def sums(reading):
    cases = reading.frame["load_cases"]
    return {name: resultant(reading, case["loads"]) for name, case in cases.items()}


def test_the_loads_of_a_full_hall_are_its_areas_times_their_pressures(doc):
    create_hall(doc, Bays=2)
    reading = read(doc)
    cos, tan = math.cos(math.radians(6)), math.tan(math.radians(6))
    overhang = 0.45 / 2 + 0.114  # to the face of the rails
    roof, side, gable = 2 * (9 / cos + overhang) * 12, 6 * 12, 18 * 6 + 9 * 9 * tan
    found = sums(reading)
    # The purlins lie 0.28 m above the rafters' axes, which widens the roof by 0.3 %.
    assert found["Dead load"] == pytest.approx([0, 0, -0.35 * roof - 0.12 * 2 * (side + gable)], rel=5e-3, abs=1e-6)
    assert found["Snow"] == pytest.approx([0, 0, -0.8 * 0.85 * roof * cos], rel=5e-3, abs=1e-6)
    assert found["Snow, left"] == pytest.approx(0.75 * found["Snow"], abs=1e-6)
    assert found["Wind +X"] == pytest.approx([0.65 * 1.3 * side, 0, 0.65 * 0.6 * roof * cos], rel=5e-3, abs=1e-6)
    assert found["Wind -Y"] == pytest.approx([0, -0.65 * 1.3 * gable, 0.65 * 0.7 * roof * cos], rel=5e-3, abs=1e-6)
    on_purlins = reading.frame["load_cases"]["Snow"]["loads"]
    assert {(load["member"].split()[0], load["height"]) for load in on_purlins} == {("Purlin", "top")}
    assert not reading.unsupported_ends()
    assert not any(note.startswith("Warning") or "assumed" in note for note in reading.document["notes"])


@pytest.mark.parametrize(
    "parameters",
    [
        {"Spans": 2, "Bases": "fixed", "Unbalanced": True},
        {"Bracing": "rods", "Wind": 0.6, "Post": "HEA 180", "Bays": 2},
        {"Pitch": 0, "Haunch": None, "FlyBraces": 0, "Rail": "UPE 140", "Purlin": "UPE 180"},
        {"Pitch": 30, "Column": "HEB 600", "Rafter": "IPE 600", "Purlin": "HEA 200"},
    ],
)
def test_variants_stand_and_their_reactions_balance_the_snow(doc, parameters):
    create_hall(doc, **SMALL_HALL | parameters)
    reading = read(doc)
    assert not reading.unsupported_ends()
    settings = {"combinations": {"S": {"Snow": 1}}, "analysis": {"method": "first_order", "modes": 1}}
    result = run(build_model(reading.document | settings)).to_dict()["combinations"]["S"]
    assert sum(held["Fz"] for held in result["first_order"]["reactions"].values()) == pytest.approx(
        -sums(reading)["Snow"][2]
    )
    assert result["alpha_cr"][0] > 3


def test_the_notes_give_what_each_area_load_was_made_of(doc):
    create_hall(doc, **SMALL_HALL | {"Pitch": 0, "Wind": 0.5})
    notes, roof = " ".join(model(doc)["notes"]), (10 + 0.45) * 6
    assert f"Area loads of 'Snow': 'Roof' has sk = 0.85 kN/m² with μ = 0.8 on {roof:.1f} m² in plan." in notes
    assert f"'Roofing' has 0.35 kN/m² on {roof:.1f} m²." in notes
    assert "Area loads of 'Wind +X': 'Wall -X' has qp = 0.5 kN/m² with cp = 0.8 on 36.0 m²." in notes


def test_the_gable_of_two_spans_has_no_wall_in_its_valley(doc):
    create_hall(doc, **SMALL_HALL | {"Spans": 2, "Pitch": 20, "Wind": 1.0})
    gable = 2 * (10 * 6 + 5 * 5 * math.tan(math.radians(20)))
    assert sums(read(doc))["Wind +Y"][1] == pytest.approx(1.3 * gable)


def test_a_steep_roof_with_the_wind_of_a_flat_one_is_warned_of(doc):
    hall = create_hall(doc, **SMALL_HALL | {"Pitch": 25, "Wind": 0.6})
    assert any("roof is steep" in note for note in model(doc)["notes"])
    update_hall(hall, WindwardRoof=0.3)
    assert not any("roof is steep" in note for note in model(doc)["notes"])


def test_members_are_ordinary_structures(doc):
    import Draft

    create_hall(doc, **SMALL_HALL)
    column = labelled(doc, "Column B2")
    assert (Draft.getType(column), column.IfcType, column.Profile, column.Material.Label) == (
        "Structure",
        "Column",
        "IPE 450",
        "S355",
    )
    shared = column.Shape.BoundBox
    column.touch()
    doc.recompute()
    for box in (shared, column.Shape.BoundBox):
        assert [box.XMin, box.XMax, box.YMin, box.ZMax] == pytest.approx([9775, 10225, 5905, 6000])


def test_changing_a_parameter_keeps_the_users_work(doc, tmp_path):
    create_hall(doc, **SMALL_HALL)
    analysis = active_analysis(doc)
    create(
        "point_load",
        labelled(doc, "Dead load"),
        "Hoist",
        [target(labelled(doc, "Rafter 2.1"))],
        Position=3,
        Force=[0, 0, -7],
    )
    assign(labelled(doc, "Roofing"), Pressure=0.9)
    assign(analysis, Annex="DE")
    doc.removeObject(labelled(doc, "Sheeting").Name)
    doc.removeObject(labelled(doc, "Purlin 1.2").Name)
    doc = reopened(doc, tmp_path)
    update_hall(doc.Hall, Span=12, Bays=2, Rafter="IPE 330", Snow=2.0)
    reading = read(doc)
    loads, members = reading.frame["load_cases"]["Dead load"]["loads"], reading.frame["members"]
    assert {"member": "Rafter 2.1", "at": 3, "F": [0, 0, -7]} in loads
    assert (members["Rafter 3.2"]["section"], reading.lines["Column B3"].start[0]) == ("IPE 330", 12)
    assert labelled(doc, "Roofing").Pressure.getValueAs("kPa") == pytest.approx(0.9)
    assert labelled(doc, "Roof").Pressure.getValueAs("kPa") == pytest.approx(2.0)
    assert reading.frame["code"]["annex"] == "DE"
    assert not any("bedding" in member for member in members.values())
    ridges = [
        name for name, line in reading.lines.items() if name.startswith("Purlin") and abs(line.start[0] - 6) < 0.01
    ]
    assert [reading.lines[name].start[1] for name in ridges] == [6]


def test_a_rail_can_be_deleted_for_a_door(doc):
    create_hall(doc, **SMALL_HALL | {"Rail": "HEA 120"})
    before = sums(read(doc))["Dead load"]
    doc.removeObject(labelled(doc, "Rail A1.2").Name)
    doc.recompute()
    reading = read(doc)
    assert "Rail A1.2" not in reading.lines
    assert sums(reading)["Dead load"] == pytest.approx(before)


def test_there_and_back_gives_the_same_model_and_leaves_nothing_behind(doc):
    hall = create_hall(doc, **SMALL_HALL)
    before, count = model(doc), len(doc.Objects)
    update_hall(hall, Bays=2, Bracing="rods", Rail="HEA 120", Wind=0.5)
    assert sum(bool(member.get("tension_only")) for member in model(doc)["members"].values()) == 8
    update_hall(hall, Bays=1, Bracing="struts", Rail=None, Wind=0)
    assert (model(doc), len(doc.Objects)) == (before, count)


def test_the_property_editor_and_undo(doc):
    hall = create_hall(doc, **SMALL_HALL)
    before = model(doc)
    for bays in (2, 1, 2):
        with transaction(doc, "Edit"):
            hall.Bays = bays
            doc.recompute()
        assert np.ptp([point[1] for point in model(doc)["nodes"].values()]) == 6 * bays
    doc.undo()
    assert model(doc) == before


def test_a_hall_that_cannot_be_built_changes_nothing_and_is_not_analysed_as_it_was(doc):
    with pytest.raises(ModelError, match="The span is 18000"):
        create_hall(doc, Span=18000)
    assert not doc.Objects
    hall = create_hall(doc, **SMALL_HALL)
    with pytest.raises(ModelError, match="IPE 401"):
        update_hall(hall, Rafter="IPE 401")
    assert hall.Rafter == "IPE 400"
    hall.Eaves = "70 m"
    doc.recompute()
    assert "Invalid" in hall.State
    with pytest.raises(ModelError, match="not built with its present parameters"):
        model(doc)


def test_own_sections_and_materials(doc):
    hall = create_hall(doc, **SMALL_HALL)
    analysis = active_analysis(doc)
    create("section", analysis, "Girder", Form="I", Depth=0.5, It=1e-6)
    create("material", analysis, "Old steel", Grade="S235", Strength=210e3)
    update_hall(hall, Rafter="Girder", Material="Old steel")
    rafter = build_model(model(doc)).members["Rafter 1.1"]
    assert (rafter.section.shape.h, rafter.section.It, rafter.material.fy) == (0.5, 1e-6, 210e3)


def test_a_section_for_all_rafters_becomes_the_parameter(doc):
    hall = create_hall(doc, **SMALL_HALL)
    analysis, reading = active_analysis(doc), read(doc)
    set_section(analysis, reading, [name for name in reading.pieces if name.startswith("Rafter")], "IPE 300")
    set_section(analysis, read(doc), ["Column A1"], "HEA 300")
    members = model(doc)["members"]
    assert (hall.Rafter, hall.Column, len(inputs(analysis, "member"))) == ("IPE 300", "IPE 450", 1)
    assert [members[name]["section"] for name in ("Rafter 1.1", "Column A1", "Column A2")] == [
        "IPE 300",
        "HEA 300",
        "IPE 450",
    ]
