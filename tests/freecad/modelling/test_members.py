"""The ways in which people model steel in FreeCAD, each read as members."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from documents import ends, line, model, profile, read, structure, vector

from stability_wb.document.analysis import create_analysis
from stability_wb.document.objects import create
from stability_wb.document.targets import target
from stability_wb.solver import ModelError, build_model

COLUMN = ((0, 0, 0), (0, 0, 4))


def columns_at(*places):
    return sorted(((x, y, 0), (x, y, 4)) for x, y in places)


def sections(document):
    return sorted({member["section"] for member in document["members"].values()})


def give_section(doc, obj, section="IPE 200"):
    doc.recompute()
    create("member", create_analysis(doc), targets=[target(obj)], Section=section)


def test_structures_are_joined_with_catalogue_sections_and_stated_assumptions(doc):
    structure("left", "HEA200", *COLUMN)
    structure("right", "HEA200", (6, 0, 0), (6, 0, 4))
    structure("beam", "IPE300", (0.1, 0, 3.85), (5.9, 0, 3.85))
    document = model(doc)
    members = build_model(document).members
    assert sections(document) == ["HEA 200", "IPE 300"]
    assert pytest.approx(53.8e-4, rel=0.005) == members["left"].section.A  # with the root radii that BIM omits
    assert members["beam"].length == pytest.approx(6)
    assert {members["left"].nodes[-1], members["right"].nodes[-1]} == set(members["beam"].nodes)
    assert abs(read(doc).lines["left"].axes[2]) == pytest.approx([0, 1, 0])
    assert read(doc).lines["beam"].axes[2] == pytest.approx([0, 0, 1])
    notes = " ".join(document["notes"])
    assert all(words in notes for words in ("column feet are pinned", "self weight alone", "S235 is assumed"))


def test_the_grade_comes_from_the_material_and_concrete_is_left_out(doc):
    import Arch

    structure("steel", "HEA200", *COLUMN).Material = Arch.makeMaterial("Steel S355J2")
    block = Arch.makeStructure(length=300, width=300, height=4000)
    block.Material, block.Placement.Base.x, block.Label = Arch.makeMaterial("Concrete C25/30"), 5000, "pier"
    doc.recompute()
    document = model(doc)
    assert {name: member["material"] for name, member in document["members"].items()} == {"steel": "S355"}
    assert any("pier" in note and "Concrete" in note for note in document["notes"])


def test_a_selection_limits_the_analysis(doc):
    chosen = structure("chosen", "HEA200", *COLUMN)
    structure("other", "HEA200", (6, 0, 0), (6, 0, 4))
    create_analysis(doc, [chosen])
    assert list(model(doc)["members"]) == ["chosen"]


def test_draft_lines_and_wires_follow_their_placement(doc):
    import Draft

    wire = Draft.make_wire([vector(point) for point in ((0, 0, 0), (0, 0, 4), (6, 0, 4))])
    doc.recompute()
    wire.Placement.move(vector((0, 2, 0)))
    give_section(doc, wire)
    assert ends(model(doc)) == [((0, 2, 0), (0, 2, 4)), ((0, 2, 4), (6, 2, 4))]


def test_sketch_edges_without_construction_lines(doc):
    sketch = doc.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90)
    for start, end, construction in (
        ((0, 0, 0), (0, 4, 0), False),
        ((0, 0, 0), (6, 4, 0), True),
        ((0, 4, 0), (6, 4, 0), False),
    ):
        sketch.addGeometry(Part.LineSegment(vector(start), vector(end)), construction)
    give_section(doc, sketch)
    assert ends(model(doc)) == [COLUMN, ((0, 0, 4), (6, 0, 4))]


def test_an_arc_becomes_a_polygon_and_never_a_chord(doc):
    arch = doc.addObject("Part::Feature", "Arch")
    arch.Shape = Part.Arc(*map(vector, ((0, 0, 0), (5, 0, 5), (10, 0, 0)))).toShape()
    give_section(doc, arch)
    assert sum(math.dist(*pair) for pair in ends(model(doc))) == pytest.approx(5 * math.pi, rel=2e-3)


def test_a_line_without_a_section_is_listed(doc):
    line(doc, "guide", *COLUMN)
    with pytest.raises(ModelError, match="no members.*no section.*guide"):
        model(doc)


def test_a_structure_along_a_tool(doc):
    import Arch

    obj = Arch.makeStructure(profile("IPE300"), height=1000)
    obj.Tool, obj.BasePerpendicularToTool = [(line(doc, "path", (0, 0, 1), (4, 0, 4)), ("Edge1",))], True
    doc.recompute()
    document = model(doc)
    assert (ends(document), sections(document)) == ([((0, 0, 1), (4, 0, 4))], ["IPE 300"])
    assert not any("path" in note for note in document["notes"])


def test_a_structure_on_axes(doc):
    import Arch

    obj = structure("column", "HEA200", *COLUMN)
    obj.Axis = Arch.makeAxis(3, 5000)
    doc.recompute()
    assert ends(model(doc)) == columns_at((0, 0), (5, 0), (10, 0))


def test_an_arch_frame(doc):
    import Arch
    import Draft

    wire = Draft.make_wire([vector(point) for point in ((0, 0, 0), (0, 0, 4), (6, 0, 4), (6, 0, 0))])
    Arch.makeFrame(wire, profile("HEA200"))
    doc.recompute()
    document = model(doc)
    assert sections(document) == ["HEA 200"]
    assert ends(document) == [COLUMN, ((0, 0, 4), (6, 0, 4)), ((6, 0, 0), (6, 0, 4))]


def test_an_arch_truss_is_one_piece_of_chords_and_rods(doc):
    import Arch

    truss = Arch.makeTruss(line(doc, "base", (0, 0, 0), (6, 0, 0)))
    truss.HeightStart = truss.HeightEnd = 1000
    truss.StrutWidth = truss.StrutHeight = 60
    truss.RodSize, truss.RodSections, truss.RodMode = 30, 4, "/\\/\\/\\"
    doc.recompute()
    reading = read(doc)
    assert len(reading.document["members"]) == 2 + 4
    assert not any("not joined to each other" in note for note in reading.document["notes"])
    build_model(reading.document)


@pytest.mark.parametrize("use_link", [False, True])
def test_an_array_counts_its_source_once(doc, use_link):
    import Draft

    source = structure("column", "HEA200", *COLUMN)
    Draft.make_ortho_array(source, vector((5, 0, 0)), vector((0, 3, 0)), vector((0, 0, 1)), 2, 2, 1, use_link)
    doc.recompute()
    document = model(doc)
    assert (ends(document), sections(document)) == (columns_at((0, 0), (0, 3), (5, 0), (5, 3)), ["HEA 200"])
    assert not any("within another" in note for note in document["notes"])


def test_a_load_stays_on_its_element_when_an_array_grows(doc):
    import Draft

    from stability_wb.document.targets import Target

    source = structure("column", "HEA200", *COLUMN)
    array = Draft.make_ortho_array(source, vector((5, 0, 0)), vector((0, 3, 0)), vector((0, 0, 1)), 2, 2, 1, False)
    doc.recompute()
    (piece,) = read(doc).pieces_at(array, "Face1", vector((5, 0, 2)))
    case = create("load_case", doc.Analysis)
    create("line_load", case, targets=[Target(piece.key, piece.name)], Load=[1, 0, 0])
    array.NumberY = 3
    doc.recompute()
    reading = read(doc)
    (load,) = reading.document["load_cases"]["Load case"]["loads"]
    assert reading.lines[load["member"]].start == pytest.approx([5, 0, 0])


def test_clones_links_and_link_arrays(doc):
    import Draft

    source = structure("column", "HEA200", *COLUMN)
    Draft.make_clone(source).Placement.Base = vector((3, 0, 0))
    link, row = doc.addObject("App::Link", "Link"), doc.addObject("App::Link", "Row")
    link.LinkedObject, link.Placement.Base = source, vector((6, 0, 0))
    row.LinkedObject, row.ShowElement, row.ElementCount = source, False, 2
    row.PlacementList = [FreeCAD.Placement(vector((x, 5, 0)), FreeCAD.Rotation()) for x in (0, 3)]
    doc.recompute()
    document = model(doc)
    assert ends(document) == columns_at((0, 0), (3, 0), (6, 0), (0, 5), (3, 5))
    assert sections(document) == ["HEA 200"]


def test_nested_placements_and_a_link_to_a_part(doc):
    inner, outer = doc.addObject("App::Part", "Inner"), doc.addObject("App::Part", "Outer")
    inner.addObject(structure("column", "HEA200", (1, 0, 0), (1, 0, 4)))
    outer.addObject(inner)
    inner.Placement.Base = vector((2, 0, 0))
    outer.Placement = FreeCAD.Placement(vector((10, 0, 0)), FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 90))
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement.Base = outer, vector((0, 20, 0))
    doc.recompute()
    reading = read(doc)
    assert ends(reading.document) == columns_at((10, 3), (3, 20))
    assert np.abs(reading.lines["column"].axes[2]) == pytest.approx([1, 0, 0])


def test_a_part_extrusion_is_recognised_from_its_outline(doc):
    bar = doc.addObject("Part::Extrusion", "Extrusion")
    bar.Base, bar.Dir, bar.Solid = profile("IPE300"), vector((0, 0, 4)), True
    doc.recompute()
    document = model(doc)
    assert (ends(document), sections(document)) == ([COLUMN], ["IPE 300"])


def tube(doc, name, outer, wall, length):
    obj = doc.addObject("Part::Feature", name)
    box = Part.makeBox(outer, outer, length, FreeCAD.Vector(-outer / 2, -outer / 2, 0))
    inner = outer - 2 * wall
    obj.Shape = box.cut(Part.makeBox(inner, inner, length, FreeCAD.Vector(-inner / 2, -inner / 2, 0)))
    return obj


def with_properties(obj, **values):
    for name, value in values.items():
        obj.addProperty("App::PropertyString" if isinstance(value, str) else "App::PropertyLink", name)
        setattr(obj, name, value)
    return obj


def test_frameforge_properties_name_the_section_and_a_trim_replaces_its_profile(doc):
    """The properties are those of FrameForge 0.1.7, which is not installed."""
    names = {"Family": "Square Hollow", "SizeName": "SHS 100x100x5", "Material": "S355"}
    original = with_properties(tube(doc, "Profile", 100, 5, 4200), **names)
    with_properties(tube(doc, "Trimmed", 100, 5, 4000), TrimmedBody=original)
    document = model(doc)
    assert (ends(document), sections(document)) == ([COLUMN], ["SHS 100x100x5"])
    assert document["members"]["Trimmed"]["material"] == "S355"


def test_quetzal_beams_are_structures_with_profiles_of_their_own(doc):
    """The properties are those of Quetzal 1.8.9, which is not installed."""
    import Arch

    face = doc.addObject("Part::Feature", "Section")
    face.Shape = next(side for side in tube(doc, "Stock", 100, 5, 10).Shape.Faces if side.BoundBox.ZMax < 1)
    doc.removeObject("Stock")
    Arch.makeStructure(with_properties(face, FType="RH", SSize="SHS 100x100x5"), height=4000).Normal = vector((0, 0, 1))
    doc.recompute()
    document = model(doc)
    assert (ends(document), sections(document)) == ([COLUMN], ["SHS 100x100x5"])


def test_what_cannot_be_read_is_listed(doc):
    import Arch

    structure("column", "HEA200", *COLUMN)
    wall = Arch.makeStructure(length=3000, width=200, height=2500)
    wall.Label, wall.IfcType = "wall", "Wall"
    for name, shape in (
        ("ball", Part.makeSphere(300)),
        ("sheet", Part.makePlane(900, 900)),
        ("base", Part.makeBox(400, 400, 20)),
    ):
        doc.addObject("Part::Feature", name).Shape = shape
    doc.recompute()
    document = model(doc)
    assert list(document["members"]) == ["column"]
    left_out = " ".join(note for note in document["notes"] if note.startswith("Left out"))
    assert all(f"'{name}'" in left_out for name in ("wall", "ball", "sheet", "base"))


def test_a_load_on_a_deleted_member_is_refused_and_not_moved_to_its_successor(doc):
    doomed = line(doc, "beam", (0, 0, 0), (5, 0, 0))
    give_section(doc, doomed)
    create("line_load", create("load_case", doc.Analysis), "Crane", [target(doomed)], Load=[0, 0, -1])
    doc.removeObject(doomed.Name)
    create("member", doc.Analysis, targets=[target(line(doc, "beam", (0, 0, 0), (9, 0, 0)))], Section="IPE 200")
    with pytest.raises(ModelError, match="'Crane' acts on 'beam', which is gone"):
        model(doc)
