"""Axis, roll and section from each kind of geometry. What is expected is what the test wrote."""

import math
import random

import numpy as np
import pytest
from ifc_files import FORMS, METRES, SCHEMAS, IfcFile, file_of
from scipy.spatial.transform import Rotation
from steelwork import alpha_cr, bar, hall, layout, motion, up_of

from stability_wb.ifc import Options, read_elements, read_ifc
from stability_wb.solver.sections import find_section, outline

SECTIONS = ("IPE 300", "UPE 200", "L 150x100x10", "1/2 IPE 300", "RHS 200x100x8", "CHS 139.7x5", "FL 100x10", "RD 20")
IPE = find_section("IPE 300")


def only(ifc, **options):
    (element,) = read_elements(ifc.file, Options(**options))
    assert element.left_out is None
    return element


def plate(ifc, width, depth, length, at=(0, 0)):
    return ifc.extrusion(ifc.profile("IfcRectangleProfileDef", at=at, XDim=width, YDim=depth), length)


def void(ifc, element, solid):
    opening = ifc.element("opening", [solid], "IfcOpeningElement", material=None)
    ifc.root("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)


def material_points(one):
    """The corners of its body, which show axis, roll and hand whichever way the bar runs."""
    x, z = np.subtract(one.end, one.start) / math.dist(one.start, one.end), up_of(one)
    ring = outline(one.section, coarse=True)[0] @ np.array([np.cross(z, x), z])
    return np.vstack([ring + one.start, ring + one.end])


def assert_same_body(found, wanted, tolerance=1e-3):
    assert found.section.shape == wanted.section.shape or found.section.name == wanted.section.name
    if found.section.shape.kind in ("CHS", "round"):
        ours, theirs = (np.array([one.start, one.end]) for one in (found, wanted))
    else:
        ours, theirs = material_points(found), material_points(wanted)
    assert np.linalg.norm(ours[:, None] - theirs, axis=2).min(axis=0).max() < tolerance


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("form", FORMS)
def test_a_nameless_bar_in_any_position_unit_and_schema(form, section):
    chance = random.Random(form + section)
    x, _, z = Rotation.random(random_state=chance.randrange(10**6)).as_matrix()
    start = np.array([chance.uniform(-50, 50) for _ in range(3)])
    wanted = bar("B", start, start + 4 * x, section, tuple(z))
    ifc = file_of([wanted], form, schema=chance.choice(SCHEMAS), unit=chance.choice(list(METRES)))
    assert_same_body(only(ifc).bars[0], wanted)


@pytest.mark.parametrize(
    ("form", "schema", "unit", "site"),
    [
        ("mapped", "IFC2X3", "mm", motion(37, (512_345.6, 5_801_234.5, 210))),
        ("brep", "IFC4", "inch", motion(-110, (-40, 3, -14))),
        ("clipped", "IFC4X3_ADD2", "foot", motion(180)),
    ],
)
def test_a_hall_is_the_same_however_it_is_written(form, schema, unit, site):
    plain = read_ifc(file_of(hall(bays=2)).file).document
    other = read_ifc(file_of(hall(bays=2), form, schema=schema, unit=unit, site=site).file).document
    assert layout(other) == layout(plain)
    assert alpha_cr(other) == pytest.approx(alpha_cr(plain), rel=2e-3)


def test_a_flat_extruded_through_its_thickness():
    ifc = IfcFile()
    ifc.element("F", [ifc.extrusion(ifc.profile("IfcRectangleProfileDef", XDim=3.0, YDim=0.08), 0.008)])
    assert_same_body(only(ifc).bars[0], bar("F", (-1.5, 0, 0.004), (1.5, 0, 0.004), "FL 80x8", (0, 1, 0)))


def test_an_oblique_extrusion_has_the_section_of_its_square_cut():
    ifc = IfcFile()
    solid = ifc.extrusion(ifc.profile("IfcRectangleProfileDef", XDim=0.02, YDim=0.125), 5)
    solid.ExtrudedDirection = ifc.direction((0, 0.6, 0.8))
    ifc.element("F", [solid])
    assert pytest.approx(0.02 * 0.125 * 0.8) == only(ifc).bars[0].section.A


def test_a_mirrored_angle_keeps_its_hand():
    ifc, section = IfcFile(), find_section("L 150x100x10")
    ifc.element("L", [ifc.mapped(ifc.extrusion(ifc.parametric(section), 3), mirrored=True)])
    assert_same_body(only(ifc).bars[0], bar("L", (0, 0, 3), (0, 0, 0), section.name, (0, 1, 0)))


def test_a_coped_beam_with_an_end_plate_keeps_its_section():
    ifc = IfcFile()
    notch = ifc.extrusion(ifc.profile("IfcRectangleProfileDef", at=(0, 0.15), XDim=0.3, YDim=0.1), 0.12)
    beam = ifc.new("IfcBooleanResult", "DIFFERENCE", ifc.extrusion(ifc.parametric(IPE), 5), notch)
    plate = ifc.extrusion(ifc.profile("IfcRectangleProfileDef", XDim=0.2, YDim=0.45), 0.02, ifc.axes((0, 0, 5)))
    ifc.element("B", [beam, plate])
    assert_same_body(only(ifc).bars[0], bar("B", (0, 0, 0), (0, 0, 5.02), "IPE 300", (0, 1, 0)))


@pytest.mark.parametrize("section", ["IPE 300", "HEA 200", "RHS 200x100x8", "UPE 200", "L 100x100x10", "CHS 139.7x5"])
def test_a_skew_brep_with_coarse_far_off_coordinates(section):
    ifc, matrix = IfcFile(unit="mm"), motion(0, (4e5, 5e6, 0))
    matrix[:3, :3] = Rotation.from_euler("xyz", (50, 20, 35), degrees=True).as_matrix()
    ifc.element(section, [ifc.prism(outline(find_section(section)), 5, matrix=matrix, digits=4)])
    wanted = bar("B", matrix[:3, 3], matrix[:3, 3] + 5 * matrix[:3, 2], section, tuple(matrix[:3, 1]))
    assert_same_body(only(ifc).bars[0], wanted, 0.003)


@pytest.mark.parametrize(("degrees", "meshed"), [(20, True), (180, True), (3, False), (90, False), (300, False)])
def test_a_revolved_beam_becomes_a_polygon_on_its_arc(degrees, meshed):
    ifc = IfcFile()
    axis = ifc.new("IfcAxis1Placement", ifc.point((0, -8, 0)), ifc.direction((1, 0, 0)))
    arch = ifc.new("IfcRevolvedAreaSolid", ifc.parametric(IPE), ifc.axes(), axis, math.radians(degrees))
    ifc.element("arch", [ifc.clip(arch, (5, 0, 0), (-1, 0, 0)) if meshed else arch])
    bars = only(ifc).bars
    far_end = (0, 8 * math.cos(math.radians(degrees)) - 8, 8 * math.sin(math.radians(degrees)))
    assert len(bars) > 1 and min(math.dist(far_end, tip) for tip in (bars[0].start, bars[-1].end)) < 0.02
    assert {one.section.name for one in bars} == {"IPE 300"}
    assert sum(math.dist(one.start, one.end) for one in bars) == pytest.approx(8 * math.radians(degrees), rel=0.005)
    for one in bars:
        radial = (np.add(one.start, one.end) / 2 - (0, -8, 0)) / 8
        assert np.linalg.norm(radial) == pytest.approx(1, abs=0.002)
        assert abs(radial @ one.z_axis) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(
    "line",
    [
        [(0, 0, 0), (3, 0, 0), (5, 0, 2)],
        [(0, 0, 0), (4, 0, 0), (4, 0, 1)],
        [(0, 0, 0), (7, 0, 0), (9, 0, 0.2)],
        [(0, 0, 0), (1, 0, 0), (5, 0, 2.5), (6, 0, 2.5)],
    ],
)
def test_a_swept_disk_follows_its_cranks(line):
    ifc = IfcFile()
    path = ifc.new("IfcPolyline", [ifc.point(point) for point in line])
    ifc.element("pipe", [ifc.new("IfcSweptDiskSolid", path, 0.05715, 0.05215)])
    bars = only(ifc).bars
    assert np.array([bars[0].start, *(one.end for one in bars)]) == pytest.approx(np.array(line), abs=0.01)
    assert bars[0].section.name == "CHS 114.3x5"


@pytest.mark.parametrize("upwards", [1, -1])
def test_a_tapered_girder_gets_both_sections(upwards):
    ifc, plates = IfcFile(), {"OverallWidth": 0.2, "WebThickness": 0.008, "FlangeThickness": 0.014}
    first, last = (ifc.profile("IfcIShapeProfileDef", OverallDepth=depth, **plates) for depth in (0.4, 0.8))
    ifc.element(
        "G", [ifc.new("IfcExtrudedAreaSolidTapered", first, ifc.axes(), ifc.direction((0, 0, upwards)), 6.0, last)]
    )
    (girder,) = only(ifc).bars
    depths = {girder.start[2]: girder.section.shape.h, girder.end[2]: girder.section_end.shape.h}
    assert depths == {0: 0.4, 6 * upwards: 0.8}


@pytest.mark.parametrize(("ifc_class", "far_depth"), [("IfcPlate", 0.8), ("IfcBeam", 0.8), ("IfcPlate", 0.5)])
def test_the_plates_of_an_assembly_become_one_welded_girder(ifc_class, far_depth):
    ifc = IfcFile(unit="mm")

    def plate(name, elevation, width):
        axes = ifc.axes((0, width / 2, 0), (0, -1, 0), (1, 0, 0))
        return ifc.element(name, [ifc.extrusion(ifc.arbitrary(elevation), width, axes)], ifc_class, material="S355")

    top = plate("top", [(0, 0), (8, 0), (8, 0.02), (0, 0.02)], 0.25)
    web = plate("web", [(0, -0.8), (8, -far_depth), (8, 0), (0, 0)], 0.01)
    bottom = plate("bottom", [(0, -0.82), (8, -far_depth - 0.02), (8, -far_depth), (0, -0.8)], 0.25)
    ifc.assemble([top, web, bottom, plate("end", [(-0.02, -0.85), (0, -0.85), (0, 0.05), (-0.02, 0.05)], 0.25)])
    (girder,) = [one for element in read_elements(ifc.file) if not element.left_out for one in element.bars]
    shape = girder.section.shape
    assert (girder.guid, girder.material, shape.kind) == (web.GlobalId, "S355", "I")
    assert (shape.h, shape.b, shape.tw, shape.tf) == pytest.approx((0.84, 0.25, 0.01, 0.02), rel=0.005)
    assert (girder.section_end or girder.section).shape.h == pytest.approx(far_depth + 0.04, rel=0.005)


def test_a_truss_in_one_element_falls_into_its_bars():
    ifc, tube = IfcFile(), find_section("SHS 60x60x4")
    lines = [((0, 0, 0), (4, 0, 0)), ((1, 0, 1), (3, 0, 1))]
    lines += [((n, 0, n % 2), (n + 1, 0, 1 - n % 2)) for n in range(4)]
    axes = [(ifc.axes(a, np.subtract(b, a), (0, 1, 0)), math.dist(a, b)) for a, b in lines]
    ifc.element("truss", [ifc.extrusion(ifc.parametric(tube), length, place) for place, length in axes])
    document = read_ifc(ifc.file).document
    assert (len(document["members"]), len(document["nodes"])) == (6, 5)


def test_two_angles_in_one_profile_act_together_and_that_is_said():
    ifc, angle = IfcFile(), find_section("L 100x100x10")
    ring = outline(angle)[0] - outline(angle)[0].min(axis=0) + (0.005, 0)
    pair = ifc.new("IfcCompositeProfileDef", "AREA", None, [ifc.arbitrary(ring), ifc.arbitrary((ring * (-1, 1))[::-1])])
    ifc.element("2L", [ifc.extrusion(pair, 3)])
    element = only(ifc)
    assert pytest.approx(2 * 19.2e-4, rel=0.005) == element.bars[0].section.A  # EN 10056-1
    assert any("separate parts" in remark for remark in element.remarks)


def test_an_unknown_outline_gets_computed_constants():
    ifc, half = IfcFile(), np.array([(-0.002, -0.1), (0.068, -0.1), (0.068, -0.096), (0.002, -0.096)])
    ifc.element("Z", [ifc.extrusion(ifc.arbitrary([*half, *-half]), 5)])
    element = only(ifc)
    assert pytest.approx(0.004 * (0.2 + 2 * 0.066)) == element.bars[0].section.A
    assert not element.section_known


def test_an_axis_and_a_material_profile_suffice():
    ifc = IfcFile()
    line = ifc.new("IfcPolyline", [ifc.point((0, 0, 0)), ifc.point((5, 0, 0))])
    element = ifc.element("B", [line], material=None, identifier="Axis")
    profile = ifc.new("IfcMaterialProfile", None, None, ifc.new("IfcMaterial", "S355"), ifc.parametric(IPE))
    ifc.give(element, ifc.new("IfcMaterialProfileSet", None, None, [profile]))
    assert_same_body(only(ifc).bars[0], bar("B", (0, 0, 0), (5, 0, 0)))


def test_a_column_placed_on_a_grid():
    ifc = IfcFile(unit="mm")
    lines = ([(6, 0), (6, 9)], [(0, 4), (9, 4)])
    axes = [ifc.new("IfcGridAxis", "A", ifc.new("IfcPolyline", list(map(ifc.point, line))), True) for line in lines]
    ifc.root("IfcGrid", UAxes=axes[:1], VAxes=axes[1:], ObjectPlacement=ifc.site)
    column = ifc.add(bar("C", (0, 0, 0), (0, 0, 3)))
    column.ObjectPlacement = ifc.new(
        "IfcGridPlacement", ifc.new("IfcVirtualGridIntersection", axes, [100.0, 200.0, 500.0])
    )
    # Its x follows the first axis, along +Y, so the web lies along X.
    assert_same_body(only(ifc).bars[0], bar("C", (5.9, 4.2, 0.5), (5.9, 4.2, 3.5), up=(1, 0, 0)))


def test_lines_in_a_body_and_openings_do_not_disturb():
    ifc = IfcFile()
    centre_line = ifc.new("IfcPolyline", [ifc.point((0, 0, -1)), ifc.point((0, 0, 6))])
    beam = ifc.element("B", [ifc.extrusion(ifc.parametric(IPE), 5), centre_line])
    void(ifc, beam, ifc.extrusion(ifc.parametric(IPE), 0.2))
    assert_same_body(only(ifc).bars[0], bar("B", (0, 0, 0), (0, 0, 5), "IPE 300", (0, 1, 0)))
    assert only(ifc).remarks == ("its openings or notches are ignored",)


def test_a_beam_of_segments_is_read_as_its_segments():
    ifc = IfcFile()
    ifc.assemble([ifc.add(bar(f"part {n}", (3 * n, 0, 0), (3 * n + 3, 0, 0))) for n in range(2)], "IfcBeam")
    result = read_ifc(ifc.file)
    assert list(result.document["members"]) == ["part 0", "part 1"] and not result.left_out


@pytest.mark.parametrize("form", ["plain", "notched"])
@pytest.mark.parametrize(
    ("section", "x", "y", "ends", "up"),
    [
        ("IPE 300", (0, 1), None, (0, 3), (-1, 0, 0)),
        ("UPE 200", (-1, 0), (0, 1), (3, 0), (0, 1, 0)),
        ("L 150x100x10", None, None, (3, 0), (0, 1, 0)),
    ],
)
def test_a_derived_profile_is_turned_mirrored_and_moved_once(section, x, y, ends, up, form):
    ifc, at = IfcFile(unit="mm"), (0.2, 0.1) if x else (0, 0)
    parent = ifc.parametric(find_section(section))
    if x is None:
        profile = ifc.new("IfcMirroredProfileDef", "AREA", None, parent)
    else:
        axes = [ifc.direction(axis) if axis else None for axis in (x, y)]
        operator = ifc.new("IfcCartesianTransformationOperator2D", *axes, ifc.point(at))
        profile = ifc.new("IfcDerivedProfileDef", "AREA", None, parent, operator)
    solid = ifc.extrusion(profile, 3)
    if form == "notched":
        solid = ifc.new("IfcBooleanResult", "DIFFERENCE", solid, plate(ifc, 1, 0.02, 0.05, at))
    ifc.element("B", [solid])
    assert_same_body(only(ifc).bars[0], bar("B", (*at, ends[0]), (*at, ends[1]), section, up))


def test_a_pair_of_mirrored_channels_has_both():
    ifc = IfcFile()
    sizes = {"Depth": 0.2, "FlangeWidth": 0.08, "WebThickness": 0.006, "FlangeThickness": 0.011}
    channel = ifc.profile("IfcUShapeProfileDef", at=(0.045, 0), **sizes)
    pair = ifc.new(
        "IfcCompositeProfileDef", "AREA", None, [channel, ifc.new("IfcMirroredProfileDef", "AREA", None, channel)]
    )
    ifc.element("2U", [ifc.extrusion(pair, 3)])
    assert pytest.approx(2 * 29.0e-4, rel=0.005) == only(ifc).bars[0].section.A  # UPE 200, EN 10365


def test_a_profile_given_by_its_centre_line():
    ifc = IfcFile(unit="mm")
    line = ifc.new("IfcPolyline", list(map(ifc.point, [(0.07, 0.1), (0, 0.1), (0, -0.1), (0.07, -0.1)])))
    ifc.element("U", [ifc.extrusion(ifc.new("IfcCenterLineProfileDef", "AREA", None, line, 3.0), 5)])
    section = only(ifc).bars[0].section
    assert (section.shape.kind, section.A) == ("U", pytest.approx(0.003 * 0.34))


def test_solids_that_overlap_count_once():
    ifc = IfcFile()
    ifc.element("I", [plate(ifc, 0.01, 0.5, 5), *(plate(ifc, 0.2, 0.02, 5, (0, z)) for z in (-0.24, 0.24))])
    shape = only(ifc).bars[0].section.shape
    assert (shape.kind, shape.h, shape.b, shape.tw, shape.tf) == ("I", 0.5, 0.2, 0.01, 0.02)


@pytest.mark.parametrize("flaw", ["twice", "two-sided", "a face missing", "no end faces", "sealed"])
def test_a_tube_with_a_flawed_surface(flaw):
    ifc, rings = IfcFile(), [np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * half for half in (0.05, 0.045)]
    items = [ifc.prism([rings[0], rings[1][::-1]], 5, "surface") for _ in range(2)]
    own, other = (item.FbsmFaces[0] for item in items)
    faces = {
        "two-sided": own.CfsFaces + other.CfsFaces,
        "a face missing": own.CfsFaces[1:],
        "no end faces": own.CfsFaces[:-2],
    }
    own.CfsFaces = faces.get(flaw, own.CfsFaces)
    if flaw == "sealed":
        items = [ifc.prism(rings[:1], 5), ifc.prism(rings[1:], 4.98, matrix=motion(0, (0, 0, 0.01)))]
    ifc.element("T", items[:1] if flaw in faces else items)
    assert only(ifc).bars[0].section.name == "SHS 100x100x5"


def test_an_opening_cuts_a_beam_to_length():
    ifc = IfcFile(unit="mm", site=motion(0, (4e5, 5e6, 0)))
    void(ifc, ifc.element("B", [ifc.extrusion(ifc.parametric(IPE), 6)]), plate(ifc, 0.5, 0.5, 1.2))
    assert_same_body(only(ifc).bars[0], bar("B", (4e5, 5e6, 1.2), (4e5, 5e6, 6), "IPE 300", (0, 1, 0)))
    assert not only(ifc).remarks


def test_an_opening_hollows_a_tube():
    ifc = IfcFile()
    void(ifc, ifc.element("T", [plate(ifc, 0.1, 0.1, 5)]), plate(ifc, 0.09, 0.09, 5))
    assert only(ifc).bars[0].section.name == "SHS 100x100x5"


def test_an_opening_makes_a_haunch_of_a_beam():
    ifc = IfcFile()
    wedge = ifc.arbitrary([(0, -0.135), (0, -0.2), (2, -0.2), (2, 0.115)])
    cutter = ifc.extrusion(wedge, 0.4, ifc.axes((0.2, 0, 0), (-1, 0, 0), (0, 0, 1)))
    void(ifc, ifc.element("H", [ifc.extrusion(ifc.parametric(IPE), 2)]), cutter)
    (haunch,) = only(ifc).bars
    assert haunch.section.shape.kind == "T"
    assert (haunch.section.shape.h, haunch.section_end.shape.h) == pytest.approx((0.285, 0.035), abs=0.003)
