"""What is written is read back with ifcopenshell itself, and with our reader."""

import difflib
import json
import re
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from full_model import HOSTILE, full_model
from ifc_files import SCHEMAS, IfcFile, faults, file_of
from ifc_views import FIXED, ViewFile
from ifcopenshell.util.element import get_pset
from steelwork import alpha_cr, bar, first_order, motion, portal

from stability_wb.ifc import Options, read_elements, read_ifc, write_ifc
from stability_wb.solver import ModelError, build_model, run

SAMPLE = Path(__file__).parent / "samples" / "format-1.ifc"
GREEN = (0.0, 0.5, 0.1)


def styled(ifc, item):
    shading = ifc.new("IfcSurfaceStyleShading", ifc.new("IfcColourRgb", None, *GREEN))
    style = ifc.new("IfcSurfaceStyle", "Paint", "BOTH", [shading])
    ifc.new("IfcStyledItem", item, [ifc.new("IfcPresentationStyleAssignment", [style]) if ifc.old else style])


def source_and_results(folder, schema="IFC4", load=-40):
    """A painted portal whose two columns share their geometry, with an overloaded beam."""
    ifc = file_of(portal(), "mapped", schema=schema, unit="mm", site=motion(0, (100, 200, 0)))
    left, _, right = (element.Representation.Representations[0].Items[0] for element in ifc.file.by_type("IfcBeam"))
    unused, right.MappingSource = right.MappingSource, left.MappingSource
    ifc.new("IfcMappedItem", unused, right.MappingTarget)
    styled(ifc, left.MappingSource.MappedRepresentation.Items[0])
    source = ifc.save(folder / "source.ifc")
    document = read_ifc(source).document
    document["load_cases"] = {"Q": {"loads": [{"member": "beam", "q": [0, 0, load]}]}}
    document |= {"combinations": {"ULS": {"Q": 1.0}}, "analysis": {"plane": "XZ"}}
    return source, document, run(build_model(document))


def named(file, name):
    return next(element for element in file.by_type("IfcElement") if element.Name == name)


def colour_of(element):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
    material = shape.geometry.materials[0]  # each of these owns the memory of the next
    diffuse = material.diffuse
    return tuple(round(part(), 2) for part in (diffuse.r, diffuse.g, diffuse.b))


def timeless(path):
    return re.sub(rb"IFCOWNERHISTORY\([^;]*", b"", path.read_bytes())


@pytest.mark.parametrize("schema", SCHEMAS)
def test_results_go_on_the_original_elements_and_nothing_else_changes(schema, tmp_path):
    source, document, results = source_and_results(tmp_path, schema, -50)
    write_ifc(document, results, tmp_path / "out.ifc", source)
    lines = [path.read_text().splitlines() for path in (source, tmp_path / "out.ifc")]
    assert [step[0] for step in difflib.SequenceMatcher(None, *lines).get_opcodes()] == ["equal", "insert", "equal"]
    file, expected = ifcopenshell.open(str(tmp_path / "out.ifc")), results.to_dict()
    for name in ("left", "beam"):
        found, envelope = get_pset(named(file, name), "Stability_Results"), expected["members"][name]
        assert found["Utilisation"] == pytest.approx(envelope["utilisation"], rel=1e-5)
        assert found["Verdict"] == ("failed" if envelope["utilisation"] > 1 else "passed")
        assert (found["Format"], found["GoverningCheck"], found["GoverningCombination"]) == (
            1,
            envelope["check"],
            "ULS",
        )
        assert found["AlphaCr"] == pytest.approx(expected["combinations"]["ULS"]["alpha_cr"][0], rel=1e-5)
    length = expected["combinations"]["ULS"]["members"]["left"]["L_cr_y"]
    assert get_pset(named(file, "left"), "Stability_Results", "BucklingLengthY") == pytest.approx(
        1e3 * length, rel=1e-5
    )
    assert sum(r.AppliedLoad.ForceZ for r in file.by_type("IfcStructuralPointReaction")) == pytest.approx(50e3 * 6)
    links = file.by_type("IfcRelAssignsToProduct")
    assert [(link.RelatedObjects[0].Name, link.RelatingProduct.Name) for link in links] == [
        (n, n) for n in results.members
    ]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_colours_show_validate_and_come_off_again(schema, tmp_path):
    source, document, results = source_and_results(tmp_path, schema, -55)
    once, twice, plain, undone = (tmp_path / f"{name}.ifc" for name in ("once", "twice", "plain", "undone"))
    write_ifc(document, results, once, source, colours=True)
    file = ifcopenshell.open(str(once))
    assert results.members["beam"].utilisation > 1
    assert colour_of(named(file, "beam")) == (0.84, 0.10, 0.11) and colour_of(named(file, "left")) != GREEN
    assert faults(once) == faults(source)
    write_ifc(document, results, twice, once, colours=True)
    write_ifc(document, results, plain, source)
    write_ifc(document, results, undone, twice)
    assert timeless(twice) == timeless(once) and timeless(undone) == timeless(plain)


def test_an_unstable_structure_has_no_member_that_passes(tmp_path):
    source, document, results = source_and_results(tmp_path, load=-900)
    write_ifc(document, results, source, source)
    file = ifcopenshell.open(str(source))
    for element in file.by_type("IfcBeam"):
        found = get_pset(element, "Stability_Results")
        assert found["Verdict"] == "unstable" and "Utilisation" not in found
    assert not file.by_type("IfcStructuralPointReaction")


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    path, results = tmp_path_factory.mktemp("full") / "full.ifc", run(build_model(full_model()))
    write_ifc(full_model(), results, path, colours=True)
    return path, results


def test_every_feature_of_a_model_comes_back(full):
    path, results = full
    document = read_ifc(path).document
    assert document == full_model()
    assert alpha_cr(document) == pytest.approx(results.overview["ULS"].alpha_cr[0], rel=1e-3)
    assert faults(path, rules=True) == []
    file = ifcopenshell.open(str(path))
    verdicts = {e.Name: get_pset(e, "Stability_Results", "Verdict") for e in file.by_type("IfcElement")}
    assert verdicts["eaves"] == "not checked" and HOSTILE in verdicts


def test_a_model_without_a_source_gets_bodies(full):
    model = full[1].model
    bars = {e.name: e.bars[0] for e in read_elements(full[0]) if e.bars}
    assert model.members.keys() - bars.keys() == {"eaves"}  # which has constants, but no shape
    for name, found in bars.items():
        member = model.members[name]
        assert np.sort([found.start, found.end], axis=0) == pytest.approx(
            np.sort([member.start_point, member.end_point], axis=0), abs=2e-3
        )
        assert (found.section.A, found.section.Iy) == pytest.approx((member.section.A, member.section.Iy), rel=0.01)


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "mm"), ("IFC4", "inch"), ("IFC4X3_ADD2", "m")])
def test_another_program_sees_the_same_structure_in_the_standard_entities(schema, unit, tmp_path):
    document = full_model()
    del document["load_cases"]["G"]["loads"][1]["height"]
    for member in document["members"].values():
        for key in ("bedding", "restraints", "spring_start", *(["section_end"] if schema == "IFC2X3" else [])):
            member.pop(key, None)
    source = IfcFile(schema, unit)
    source.add(bar("left", (0, 0, 0), (0, 0, 4)))
    write_ifc(document, None, tmp_path / "out.ifc", source.save(tmp_path / "source.ifc"))
    assert faults(tmp_path / "out.ifc", rules=schema != "IFC4") == faults(tmp_path / "source.ifc")
    foreign = (tmp_path / "out.ifc").read_text().replace("'stability_wb'", "'other'")
    seen = read_ifc(ifcopenshell.file.from_string(foreign)).document
    assert seen["combinations"] == document["combinations"]
    ours, theirs = (first_order(each, 0)["first_order"] for each in (document, seen))
    for node, reaction in ours["reactions"].items():
        assert theirs["reactions"][node] == pytest.approx(reaction, abs=0.02)
    for node, motions in ours["displacements"].items():
        assert theirs["displacements"][node] == pytest.approx(motions, rel=0.01, abs=5e-5)


def test_an_edit_of_our_analysis_view_is_followed_and_said(full):
    file = ifcopenshell.open(str(full[0]))
    load = next(load for load in file.by_type("IfcStructuralLoadSingleForce") if load.ForceX == 4000)
    load.ForceX = 9000.0
    document = read_ifc(file).document
    assert document["load_cases"]["W"]["loads"] == [{"node": "B1", "F": [9, 3, 0]}]
    assert any(note.startswith("Warning: the analysis view was changed") for note in document["notes"])


def test_a_damaged_stored_model_is_refused_by_name():
    file = ifcopenshell.file.from_string(SAMPLE.read_text().replace('"section":"IPE 300"', '"section":[]'))
    with pytest.raises(ModelError, match="'beam'"):
        read_ifc(file)


def test_moved_elements_make_the_stored_model_outdated(full):
    file = ifcopenshell.open(str(full[0]))
    assert read_ifc(file).document["notes"] == full_model()["notes"]
    named(file, "left").Representation.Representations[0].Items[0].Depth = 5.0
    assert "members were changed after" in read_ifc(file).document["notes"][0]


def test_a_foreign_analysis_view_stays_and_its_elements_get_the_results(tmp_path):
    ifc = ViewFile("IFC2X3")
    ifc.beam(FIXED, FIXED)
    ifc.add(bar("real", (0.1, 0, 0), (3.9, 0, 0)))
    source = ifc.save(tmp_path / "source.ifc")
    source.write_text(source.read_text().replace("DATA;\n", "DATA;\n#900=IFCVENDORSECRET(1.);\n"))
    document = read_ifc(source).document
    write_ifc(document, run(build_model(document)), tmp_path / "out.ifczip", source)
    text = zipfile.ZipFile(tmp_path / "out.ifczip").read("out.ifc").decode()
    assert text.count("#900=") == 1 and "IFCVENDORSECRET" in text
    assert get_pset(named(ifcopenshell.file.from_string(text), "real"), "Stability_Results", "Verdict") == "passed"
    assert read_ifc(tmp_path / "out.ifczip").document == document


def test_an_open_file_is_not_changed(tmp_path):
    file = file_of(portal()).file
    before = file.to_string()
    write_ifc(read_ifc(file).document, None, tmp_path / "out.ifc", file)
    assert file.to_string() == before
    assert list(read_ifc(tmp_path / "out.ifc", Options(view="physical")).document["members"]) == [
        "left",
        "beam",
        "right",
    ]


def test_refusals_leave_the_target_as_it_was(tmp_path):
    source, document, results = source_and_results(tmp_path)
    target = tmp_path / "out.ifc"
    target.write_text("precious")
    for arguments, message in (
        ((document | {"combinations": {"ULS": {"Q": 2}}}, results, target, source), "outdated"),
        ((document, results, target, IfcFile().file), "no GlobalId matches"),
        ((document, results, tmp_path / "no" / "out.ifc", source), "cannot be written"),
        (({"plates": full_model()["plates"]}, None, target), "no members"),
    ):
        with pytest.raises(ModelError, match=message):
            write_ifc(*arguments)
    assert target.read_text() == "precious" and len(list(tmp_path.iterdir())) == 2


def test_the_sample_of_format_1_is_still_read_and_replaced(tmp_path):
    document = read_ifc(SAMPLE).document
    assert document == json.loads(SAMPLE.with_suffix(".json").read_text())
    write_ifc(document, None, tmp_path / "out.ifc", SAMPLE)
    file = ifcopenshell.open(str(tmp_path / "out.ifc"))
    assert len(file.by_type("IfcStructuralAnalysisModel")) == 1
    assert get_pset(named(file, "left"), "Stability_Results") is None and colour_of(named(file, "left")) == GREEN


def test_a_later_format_is_refused(tmp_path):
    later = tmp_path / "later.ifc"
    later.write_text(SAMPLE.read_text().replace("'Format',$,IFCINTEGER(1)", "'Format',$,IFCINTEGER(2)"))
    with pytest.raises(ModelError, match="later version"):
        read_ifc(later)
    with pytest.raises(ModelError, match="later version"):
        write_ifc(read_ifc(SAMPLE).document, None, tmp_path / "out.ifc", later)
