"""Sections and grades from names, what is left out, the mapping table, and revisions."""

import pytest
from ifc_files import IfcFile, file_of
from steelwork import bar, portal

from stability_wb.ifc import Options, compare_elements, read_elements, read_ifc
from stability_wb.solver import ModelError, build_model

BEAM = bar("B", (0, 0, 0), (5, 0, 0))
KSI = 6.894757


def material_of(ifc, **options):
    return build_model(read_ifc(ifc.file, Options(**options)).document).members["B"].material


def reasons(ifc, **options):
    return {item.name: item.reason for item in read_ifc(ifc.file, Options(**options)).left_out}


def block(ifc, name, width, depth, length, material, ifc_class="IfcBeam", origin=(0, 20, 0)):
    profile = ifc.profile("IfcRectangleProfileDef", XDim=width, YDim=depth)
    return ifc.element(name, [ifc.extrusion(profile, length)], ifc_class, ifc.axes(origin), material)


@pytest.mark.parametrize(
    ("name", "fy"),
    [
        ("STEEL/S355J2+N", 355),
        ("S 275 JR", 275),
        ("Stahl, S235JRG2", 235),
        ("St 52-3", 355),
        ("Fe430", 275),
        ("1.0577", 355),
        ("Metal - Steel 43-275", 275),
        ("Steel, 45-345", 345),
        ("Metal - Steel - 345 MPa", 345),
        ("S350GD+Z", 350),
        ("Steel ASTM A992", 50 * KSI),
        ("A572 GR.50", 50 * KSI),
        ("A500-GR.B", 42 * KSI),
        ("A500-46", 46 * KSI),
        ("A36 Steel Angle: fu=58  fy=36", 36 * KSI),
        ("Q345B", 345),
        ("STEEL/350W", 350),
        ("300PLUS", 300),
        ("Сталь С245", 245),
        ("SS400", 235),
    ],
)
def test_the_usual_spellings_of_grades(name, fy):
    ifc = IfcFile()
    ifc.add(BEAM, material=name)
    assert material_of(ifc).fy == pytest.approx(1e3 * fy, rel=1e-4)


@pytest.mark.parametrize("name", [None, "Unnamed", "Steel", "05 Staal - RAL 7016", "Copper pipes", "Concrete"])
def test_a_rolled_section_without_a_grade_is_assumed_steel(name):
    ifc = IfcFile()
    ifc.add(BEAM, material=name)
    assert material_of(ifc).fy == 235e3
    assert any("S235 is assumed" in note for note in read_ifc(ifc.file).document["notes"])


def test_stainless_steel_is_not_checked_as_carbon_steel():
    ifc = IfcFile()
    ifc.add(BEAM, material="Edelstahl 1.4301")
    assert material_of(ifc).kind == "other"


def test_grade_and_section_in_a_vendors_properties():
    ifc = IfcFile("IFC2X3")
    ifc.describe(
        ifc.add(bar("B", (0, 0, 0), (5, 0, 0), "RHS 210x110x7"), "brep", material=None),
        Grade="S355",
        Profile="RRO210*110*7",
    )
    (element,) = read_elements(ifc.file)
    assert (element.bars[0].material, element.section_label, element.section_known) == ("S355", "RRO210*110*7", True)


@pytest.mark.parametrize("attribute", ["Description", "ObjectType"])
def test_a_name_supplies_the_radii_that_the_outline_lacks(attribute):
    ifc = IfcFile()
    tube = ifc.profile("IfcRectangleHollowProfileDef", XDim=0.1, YDim=0.1, WallThickness=0.005)
    ifc.element("B", [ifc.extrusion(tube, 3)], **{attribute: "SHS100*100*5"})
    assert pytest.approx(18.7e-4, rel=0.005) == read_elements(ifc.file)[0].bars[0].section.A  # EN 10210-2


def test_geometry_wins_over_a_wrong_name_and_that_is_said():
    ifc = IfcFile()
    ifc.add(BEAM, Description="HEB 300")
    document = read_ifc(ifc.file).document
    assert document["members"]["B"]["section"] == "IPE 300"
    assert any("named HEB 300 but drawn as IPE 300" in note for note in document["notes"])


def test_the_mapping_table_by_label_and_by_guid():
    ifc = IfcFile()
    element = ifc.add(BEAM, material="P06", Description="HEB 300")
    (read,) = read_elements(ifc.file)
    assert not read.section_known and not read.grade_known
    for section_key, grade_key in ((read.section_label, read.grade_label), (element.GlobalId, element.GlobalId)):
        (mapped,) = read_elements(ifc.file, Options(sections={section_key: "HEA300"}, grades={grade_key: "s355"}))
        assert (mapped.bars[0].section.name, mapped.bars[0].material, mapped.remarks) == ("HEA 300", "S355", ())
    with pytest.raises(ModelError, match="'S999' for the material 'P06'"):
        material_of(ifc, grades={"P06": "S999"})
    with pytest.raises(ModelError, match="mapping table.*IPE 301"):
        material_of(ifc, sections={read.section_label: "IPE 301"})


def test_the_mapping_table_takes_the_models_names_and_tells_of_idle_rows():
    ifc = IfcFile()
    ifc.add(BEAM, material=None)
    options = Options(sections={"IPE 300": "IPE 330", "IPE300 ": "IPE 360"}, grades={"-": "S355"}, exclude={"typo"})
    document = read_ifc(ifc.file, options).document
    assert (document["members"]["B"]["section"], document["members"]["B"]["material"]) == ("IPE 330", "S355")
    assert document["notes"][0].startswith("Warning: nothing in the file is called 'IPE300 ', 'typo'")


def test_what_is_no_steel_member_is_listed_and_can_be_taken_in():
    ifc = file_of(portal())
    timber = block(ifc, "post", 0.1, 0.2, 3, "Timber C24")
    block(ifc, "pier", 0.3, 0.3, 3, "Beton")
    block(ifc, "nameless", 0.3, 0.5, 3, None)
    block(ifc, "gusset", 0.3, 0.01, 0.4, "S235")
    block(ifc, "nut", 0.03, 0.03, 0.02, "S235")
    block(ifc, "wall", 0.2, 5, 3, "Brick", "IfcWall")
    ifc.add(bar("Anchor M20", (0, 0.06, -0.6), (0, 0.06, 0.1), "RD 20"))
    ifc.add(bar("frame", (0, 9, 0), (0, 9, 3), "RHS 100x50x4"), ifc_class="IfcMember", PredefinedType="MULLION")
    assert reasons(ifc) == {
        "post": "not steel but timber",
        "pier": "not steel but concrete",
        "nameless": "too massive to be steel",
        "gusset": "plate",
        "nut": "connection part",
        "wall": "an IfcWall",
        "Anchor M20": "bolt or anchor",
        "frame": "cladding or railing",
    }
    beam = next(element for element in ifc.file.by_type("IfcBeam") if element.Name == "beam")
    document = read_ifc(ifc.file, Options(include={timber.GlobalId}, exclude={beam.GlobalId})).document
    assert list(document["members"]) == ["left", "right", "post"]
    assert document["members"]["post"]["material"] == "C24"


def test_a_short_piece_stays_if_it_leads_from_one_member_to_another():
    posts = [bar(f"post {x}", (x, 0, 0), (x, 0, 3), "SHS 80x80x4") for x in (0, 0.4)]
    pieces = [bar(name, (x, 0, 2), (x + 0.32, 0, 2), "RD 20") for name, x in (("rung", 0.04), ("peg", 0.44))]
    assert list(reasons(file_of(posts + pieces))) == ["peg"]


def test_a_proxy_is_a_member_if_it_looks_like_one():
    ifc = file_of(portal())
    ifc.add(bar("IPE 300", (0, 5, 0), (5, 5, 0)), ifc_class="IfcBuildingElementProxy", material=None)
    block(ifc, "machine", 1, 1, 2, "Steel", "IfcBuildingElementProxy")
    assert list(reasons(ifc)) == ["machine"]


def test_a_beam_that_ends_on_a_wall_is_supported_there():
    ifc = file_of([*portal(), bar("joist", (3, 0, 4), (3, 5, 4), "IPE 200")])
    block(ifc, "wall", 6, 0.24, 3.9, "Brick", "IfcWall", origin=(3, 5, 0))
    assert read_ifc(ifc.file).document["supports"]["joist.end"] == {"uz": True}


def test_a_revision_is_matched_by_guid_and_keeps_its_names():
    def issue(span):
        ifc = file_of(portal(span))
        for element in ifc.file.by_type("IfcBeam"):
            element.Name = "PART"
        return ifc

    old, new = issue(6), issue(7)
    extra = new.add(bar("PART", (0, 0, 2), (0, 3, 2)))
    _, beam, right = (element.GlobalId for element in old.file.by_type("IfcBeam"))
    revision = compare_elements(read_elements(old.file), read_elements(new.file))
    assert (revision.added, revision.removed, revision.changed) == ((extra.GlobalId,), (), (beam, right))
    before, after = (read_ifc(ifc.file).document for ifc in (old, new))
    assert before["members"].keys() < after["members"].keys() and before["supports"] == after["supports"]


@pytest.mark.parametrize(("name", "material"), [("post", "Steel"), ("SHS 120x120x5", None)])
def test_a_solid_bar_stays_if_its_material_or_its_name_says_steel(name, material):
    ifc = file_of(portal())
    block(ifc, name, 0.12, 0.12, 3, material)
    block(ifc, "pier", 0.3, 0.3, 3, material, origin=(0, 30, 0))
    assert reasons(ifc) == {"pier": "too massive to be steel"}


def test_ends_that_nothing_holds_are_named():
    ifc = file_of([*portal(), bar("canopy", (0, 0, 3), (-2, 0, 3), cut=(0.11, 0))])
    assert "Member ends that are joined to nothing: 'canopy.start'." in read_ifc(ifc.file).document["notes"]
