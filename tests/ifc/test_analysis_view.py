"""Expected values are from statics and from the elementary beam formulas."""

import math

import numpy as np
import pytest
from ifc_files import SCHEMAS
from ifc_views import FIXED, PINNED, ViewFile
from steelwork import bar, first_order, motion

from stability_wb.ifc import Options, read_ifc
from stability_wb.solver import ModelError, build_model

FORK = (True, True, True, True, False, False)
EI = 210e6 * 8356e-8  # IPE 300, EN 10365


def solved(ifc, factor=1.0):
    document = read_ifc(ifc.file).document
    return first_order(document | {"combinations": {"C": dict.fromkeys(document["load_cases"], factor)}}, 0)[
        "first_order"
    ]


def notes(ifc, **options):
    return " ".join(read_ifc(ifc.file, Options(**options)).document["notes"])


@pytest.mark.parametrize("unit", ["m", "mm", "inch"])
@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_cantilever_deflects_as_it_should(schema, unit):
    ifc = ViewFile(schema, unit, motion(30, (1e5, 2e6, 5)))
    member, tip = ifc.beam()
    ifc.group("Q", [ifc.force(tip, (0, 0, -10)), ifc.line_load(member, (0, 0, -3))])
    assert solved(ifc)["displacements"]["E"]["uz"] == pytest.approx(-(10 * 64 / 3 + 3 * 256 / 8) / EI, rel=1e-3)


@pytest.mark.parametrize(
    ("schema", "values"),
    [("IFC2X3", FIXED), ("IFC2X3", (1e10,) * 6), ("IFC2X3", (1.0,) * 6), ("IFC4", FIXED), ("IFC4", (1e20,) * 6)],
)
def test_each_spelling_of_fixed(schema, values):
    ifc = ViewFile(schema)
    ifc.beam(start=values, end=(0.0,) * 6)
    assert read_ifc(ifc.file).document["supports"] == {"A": dict.fromkeys(("ux", "uy", "uz", "rx", "ry", "rz"), True)}


def test_a_support_that_has_only_a_name():
    ifc = ViewFile()
    ifc.beam()[1].AppliedCondition = ifc.condition((None,) * 6, "Pinned")
    assert read_ifc(ifc.file).document["supports"]["E"] == {"ux": True, "uy": True, "uz": True}


def test_springs_follow_the_units():
    ifc = ViewFile(unit="mm")
    ifc.beam(start=(True, True, 2.0, True, 5e6, True))
    support = read_ifc(ifc.file).document["supports"]["A"]
    assert (support["uz"], support["ry"]) == pytest.approx((2000, 5000))


@pytest.mark.parametrize("up", [(0, 0, 1), (0, 1, 0)])
def test_a_release_is_about_the_members_own_axes(up):
    ifc = ViewFile()
    member = ifc.member("B", (0, 0, 0), (4, 0, 0), up=up)
    ifc.connect(member, ifc.node("A", (0, 0, 0), FIXED))
    ifc.connect(member, ifc.node("E", (4, 0, 0), FIXED), (True, True, True, True, False, True))
    ifc.group("Q", [ifc.line_load(member, (0, 0, -8), local=True)])
    assert solved(ifc)["reactions"]["E"]["Fz" if up[2] else "Fy"] == pytest.approx(3 / 8 * 8 * 4)


def test_a_profile_that_lies_on_its_side_takes_the_release_with_it():
    ifc = ViewFile()
    flat = ifc.profile("IfcRectangleProfileDef", XDim=0.2, YDim=0.02)
    member = ifc.member("B", (0, 0, 0), (4, 0, 0), flat)
    ifc.connect(member, ifc.node("A", (0, 0, 0), FIXED))
    ifc.connect(member, ifc.node("E", (4, 0, 0), FIXED), (True, True, True, True, False, True))
    entry = read_ifc(ifc.file).document["members"]["B"]
    assert (abs(entry["roll"]), entry["release_end"]) == (90, ["rz"])


def test_an_eccentric_connection_and_a_cardinal_point_add_up():
    ifc = ViewFile(unit="mm")
    member = ifc.member("B", (0.2, 0, 0.1), (4, 0, 0.1), cardinal=8)
    ifc.connect(member, ifc.node("A", (0, 0, 0), FIXED), eccentricity=(-0.2, 0, -0.1))
    ifc.connect(member, ifc.node("E", (4, 0, 0.1)))
    entry = read_ifc(ifc.file).document["members"]["B"]
    assert entry["nodes"] == ["A", "E"]
    assert [*entry["offset_start"], *entry["offset_end"]] == pytest.approx([0.2, 0, -0.05, 0, 0, -0.15])


def test_part_span_trapezoid_point_and_projected_loads():
    ifc = ViewFile(unit="mm")
    member, _ = ifc.beam(FORK, PINNED, 6.0)
    values = [ifc.per_length((0, 0, q)) for q in (0, -6)]
    triangle = ifc.new("IfcStructuralLoadConfiguration", None, values, [[1000.0], [4000.0]])
    actions = [ifc.action("IfcStructuralCurveAction", member, triangle, PredefinedType="LINEAR")]
    ifc.group("Q", [*actions, ifc.force(member, (0, 0, -12), at=(1.5, 0, 0))])
    assert solved(ifc)["reactions"]["E"]["Fz"] == pytest.approx((9 * 3 + 12 * 1.5) / 6)

    ifc = ViewFile()
    rafter = ifc.member("R", (0, 0, 0), (4, 0, 3))
    ifc.connect(rafter, ifc.node("A", (0, 0, 0), FIXED))
    ifc.group("Snow", [ifc.line_load(rafter, (0, 0, -2), ProjectedOrTrue="PROJECTED_LENGTH")])
    assert solved(ifc)["reactions"]["A"]["Fz"] == pytest.approx(8)


def test_temperature_and_settlement():
    ifc = ViewFile()
    member, end = ifc.beam(FIXED, FIXED)
    warm = ifc.action("IfcStructuralLinearAction", member, ifc.new("IfcStructuralLoadTemperature", None, 10.0))
    sunk = ifc.action(
        "IfcStructuralPointAction", end, ifc.new("IfcStructuralLoadSingleDisplacement", None, 0.0, 0.0, -0.01)
    )
    ifc.group("T", [warm, sunk])
    reaction = solved(ifc)["reactions"]["A"]
    assert (reaction["Fx"], reaction["Fz"]) == pytest.approx((210e6 * 53.81e-4 * 12e-5, 12 * EI * 0.01 / 64), rel=1e-3)


def test_cases_categories_and_combinations():
    ifc = ViewFile()
    member, tip = ifc.beam()
    dead = ifc.group("G", source="DEAD_LOAD_G", SelfWeightCoefficients=(0.0, 0.0, -1.0))
    snow = ifc.group("S", [ifc.group("inner", [ifc.force(tip, (0, 0, -1))], "LOAD_GROUP")], source="SNOW_S")
    ifc.group("Wind left", [ifc.line_load(member, (0, 1, 0))])
    combination = ifc.group("ULS", kind="LOAD_COMBINATION")
    for case, factor in ((dead, 1.35), (snow, 1.5)):
        ifc.root("IfcRelAssignsToGroupByFactor", RelatedObjects=[case], RelatingGroup=combination, Factor=factor)
    document = read_ifc(ifc.file).document
    categories = {name: case["category"] for name, case in document["load_cases"].items()}
    assert categories == {"G": "permanent", "S": "snow", "Wind left": "wind"}
    assert document["load_cases"]["G"]["loads"] == [{"self_weight": True}]
    assert document["combinations"] == {"ULS": {"G": 1.35, "S": 1.5}}


def test_no_load_is_lost_between_groups():
    ifc = ViewFile()
    _, tip = ifc.beam()
    ifc.group("outer", [ifc.group("inner", [ifc.force(tip, (0, 0, -1))], "LOAD_GROUP")], "LOAD_GROUP")
    ifc.group("direct", [ifc.force(tip, (0, 0, -10))], "LOAD_COMBINATION")
    ifc.force(tip, (0, 0, -100))
    assert solved(ifc)["reactions"]["A"]["Fz"] == pytest.approx(111)


def test_what_cannot_be_used_is_reported():
    ifc = ViewFile()
    member, tip = ifc.beam()
    slab = ifc.root("IfcStructuralSurfaceMember", "slab", PredefinedType="SHELL")
    ifc.node("under a wall", (9, 9, 0), FIXED)
    bimoment = ifc.new("IfcStructuralLoadSingleForceWarping", WarpingMoment=1.0)
    actions = [
        ifc.action("IfcStructuralPlanarAction", slab, ifc.new("IfcStructuralLoadPlanarForce", None, 0.0, 0.0, -2.0)),
        ifc.action("IfcStructuralCurveAction", member, ifc.per_length((0, 0, -1)), PredefinedType="SINUS"),
        ifc.action("IfcStructuralPointAction", tip, bimoment),
        ifc.force(member, (0, 0, -1), at=(2, 3, 0)),
        ifc.force(tip, (0, 0, -5)),
    ]
    ifc.group("Q", actions)
    warnings = [note for note in read_ifc(ifc.file).document["notes"] if note.startswith("Warning")]
    for words in ("act on surfaces", "sine loads", "bimoments", "do not lie on", "'slab'", "'under a wall'"):
        assert sum(words in warning for warning in warnings) == 1, words
    assert solved(ifc)["reactions"]["A"]["Fz"] == pytest.approx(5)


def test_members_without_connections_meet_where_they_touch():
    ifc = ViewFile()
    ifc.node("A", (0, 0, 0), FIXED)
    ifc.member("B", (0, 0, 0), (4, 0, 0))
    ifc.member("twin", (1, 0, 0), (3, 0, 0))
    ifc.group("Q", [ifc.line_load(ifc.member("side", (2, 0, 0), (2, 3, 0)), (0, 0, -2))])
    assert [item.name for item in read_ifc(ifc.file).left_out] == ["twin"]
    assert solved(ifc)["reactions"]["A"]["Mx"] == pytest.approx(9)


def test_a_varying_member_passes_its_releases_and_loads_to_its_parts():
    ifc = ViewFile()
    whole = ifc.member("whole", (0, 0, 0), (4, 0, 0), None)
    parts = [ifc.member("far", (1, 0, 0), (4, 0, 0)), ifc.member("near", (0, 0, 0), (1, 0, 0), "IPE 400")]
    ifc.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)
    ifc.connect(whole, ifc.node("A", (0, 0, 0), FIXED), FORK)
    ifc.connect(whole, ifc.node("E", (4, 0, 0), PINNED))
    ifc.group("Q", [ifc.force(whole, (0, 0, -8), at=(3, 0, 0))])
    assert solved(ifc)["reactions"]["E"]["Fz"] == pytest.approx(6)


def test_an_arc_becomes_a_polygon():
    ifc = ViewFile()
    member = ifc.member("arch", (5, 0, 0), (-5, 0, 0))
    topology = member.Representation.Representations[0]
    circle = ifc.new("IfcCircle", ifc.axes(z=(0, -1, 0)), 5.0)
    topology.Items = [ifc.new("IfcEdgeCurve", topology.Items[0].EdgeStart, topology.Items[0].EdgeEnd, circle, True)]
    model = build_model(read_ifc(ifc.file).document)
    assert sum(piece.length for piece in model.members.values()) == pytest.approx(5 * math.pi, rel=1e-3)
    assert np.max(list(model.nodes.values()), axis=0)[2] == pytest.approx(5)


@pytest.mark.parametrize(
    ("kind", "key", "value"), [("CABLE", "tension_only", True), ("PIN_JOINED_MEMBER", "release_end", ["ry", "rz"])]
)
def test_the_type_of_a_member(kind, key, value):
    ifc = ViewFile()
    ifc.beam(FIXED, FIXED, PredefinedType=kind)
    assert read_ifc(ifc.file).document["members"]["B"][key] == value


@pytest.mark.parametrize(
    ("name", "modulus", "expected"),
    [("C30/37", 33e6, ("other", 33e6)), ("A992", 2e8, ("steel", 2e8)), ("GL24h", 11.6e6, ("timber", 11.5e6))],
)
def test_any_material_is_taken_with_its_stiffness(name, modulus, expected):
    ifc = ViewFile()
    material = ifc.new("IfcMaterial", name)
    stated = ifc.new("IfcPropertySingleValue", "YoungModulus", None, ifc.new("IfcModulusOfElasticityMeasure", modulus))
    ifc.new("IfcMaterialProperties", "Pset_MaterialMechanical", None, [stated], material)
    ifc.beam(material=material)
    found = build_model(read_ifc(ifc.file).document).members["B"].material
    assert (found.kind, found.E) == expected


def test_an_unknown_section_stops_the_run_until_it_is_mapped():
    ifc = ViewFile()
    ifc.beam(section=ifc.new("IfcProfileDef", "AREA", "Special 7"))
    with pytest.raises(ModelError, match="Special 7"):
        build_model(read_ifc(ifc.file).document)
    mapped = read_ifc(ifc.file, Options(sections={"Special 7": "HEB200"})).document
    assert build_model(mapped).members["B"].section.name == "HEB 200"


def test_a_missing_section_comes_from_the_physical_element():
    ifc = ViewFile("IFC2X3")
    ifc.beam(section=None, material=None)
    ifc.add(bar("real", (0.1, 0, -0.1), (3.9, 0, -0.1), "HEA 200", (0, 1, 0), material="S355"))
    entry = read_ifc(ifc.file).document["members"]["B"]
    assert (entry["section"], entry["material"], abs(entry["roll"])) == ("HEA 200", "S355", 90)


def test_the_choice_of_view():
    ifc = ViewFile()
    ifc.add(bar("real", (0, 0, 0), (4, 0, 0)))
    with pytest.raises(ModelError, match="no structural analysis view"):
        notes(ifc, view="analysis")
    ifc.root("IfcStructuralCurveMember", "without an axis")
    assert "physical elements are read instead" in notes(ifc)
    ifc.beam()
    assert list(read_ifc(ifc.file).document["members"]) == ["B"]
    assert list(read_ifc(ifc.file, Options(view="physical")).document["members"]) == ["real"]


def test_topology_inside_mapped_items():
    ifc = ViewFile()
    member, tip = ifc.beam()
    for product in (member, tip, *ifc.file.by_type("IfcStructuralPointConnection")[:1]):
        (topology,) = product.Representation.Representations
        item = ifc.mapped(topology.Items[0])
        item.MappingSource.MappedRepresentation, item.MappingTarget.LocalOrigin = topology, ifc.point((0, 7, 0))
        product.Representation.Representations = [ifc.representation([item], "Reference")]
    assert read_ifc(ifc.file).document["nodes"] == {"A": [0, 7, 0], "E": [4, 7, 0]}


def test_a_member_of_several_edges_keeps_them_all():
    ifc = ViewFile()
    member, tip = ifc.beam()
    edges = [ifc.new("IfcEdge", ifc.vertex((x, 0, 0)), ifc.vertex((1, 0, 0))) for x in (0, 4)]
    member.Representation.Representations[0].Items = edges
    ifc.group("Q", [ifc.force(tip, (0, 0, -10))])
    assert solved(ifc)["displacements"]["E"]["uz"] == pytest.approx(-10 * 64 / 3 / EI, rel=1e-3)


def test_the_misnamed_units_of_etabs_and_axisvm():
    ifc = ViewFile("IFC2X3", "mm")
    length, _, force = ifc.units.Units
    factors = [ifc.new("IfcDerivedUnitElement", unit, 1) for unit in (force, length)]
    area = ifc.new("IfcSIUnit", UnitType="AREAUNIT", Prefix="MICRO", Name="SQUARE_METRE")
    ifc.units.Units += (area, ifc.new("IfcDerivedUnit", factors, "MOMENTOFINERTIAUNIT"))
    ifc.beam()
    (properties,) = ifc.file.by_type("IfcStructuralProfileProperties")
    properties.ProfileDefinition, properties.CrossSectionArea, properties.TorsionalConstantX = None, 5000.0, 2e5
    properties.MomentOfInertiaY, properties.MomentOfInertiaZ = 8e7, 6e6
    section = build_model(read_ifc(ifc.file).document).members["B"].section
    assert pytest.approx((5e-3, 8e-5)) == (section.A, section.Iy)
