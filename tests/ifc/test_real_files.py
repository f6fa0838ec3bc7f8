"""The files of real exporters in ../shared/ifc. `make test-shared` runs that folder's own check as well."""

import json
from pathlib import Path

import numpy as np
import pytest
from steelwork import alpha_cr, first_order

from stability_wb.ifc import Options, read_elements, read_ifc, write_ifc

SHARED = Path(__file__).resolve().parents[3] / "shared" / "ifc"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="the real IFC files of ../shared/ifc are not there")
SMALL = (
    "tekla-small-frame",
    "tekla-schependomlaan-steel",
    "archicad-schependomlaan-steel",
    "revit2015-bimcollab",
    "buildingpy-hall",
    "tecnometal-industrial-frame",
    "bsi-ifc4x3-curved-beam",
    "sav-etabs-building-ifc4",
    "sav-ifc2ca-grid",
)


def read(name, **options):
    return read_ifc(SHARED / "files" / f"{name}.ifc", Options(**options)).document


def under_self_weight(document):
    return document | {"load_cases": {"G": {"loads": [{"self_weight": True}]}}, "combinations": {"C": {"G": 1}}}


def weight(document):
    return sum(r["Fz"] for r in first_order(under_self_weight(document), 0)["first_order"]["reactions"].values())


@pytest.mark.parametrize("name", SMALL)
def test_it_stands_under_its_own_weight_without_handwork(name):
    assert first_order(under_self_weight(read(name)), 0)["status"] == "ok"


@pytest.mark.parametrize("name", ["tekla-small-frame", "revit2024-frame-rv"])
def test_it_weighs_what_its_bodies_do(name):
    assert weight(read(name)) == pytest.approx(
        json.loads((SHARED / "expected.json").read_text())[name]["weight_kN"], rel=0.03
    )


def test_revits_two_views_give_one_critical_factor():
    assert alpha_cr(read("revit2024-frame-rv")) == pytest.approx(alpha_cr(read("revit2024-frame-dtv")), rel=0.01)


def test_the_reactions_that_the_portal_stores():
    document = read("sav-bsi-portal-ifc4")
    document["combinations"] = {"C": dict.fromkeys(document["load_cases"], 1)}
    reactions = first_order(document, 0)["first_order"]["reactions"].values()
    assert sorted(reaction["Fz"] for reaction in reactions) == pytest.approx([10.135, 32.568], rel=0.01)


def test_joining_axisvms_bodies_gives_the_structure_of_its_analysis_view():
    name = "sav-axisvm-steel-frame"
    timber_too = {element.guid for element in read_elements(SHARED / "files" / f"{name}.ifc")}
    theirs, ours = read(name), read(name, view="physical", include=timber_too)
    assert weight(ours) == pytest.approx(weight(theirs), rel=0.001)
    their_nodes = np.array(list(theirs["nodes"].values()))
    assert all(np.linalg.norm(their_nodes - point, axis=1).min() < 0.002 for point in ours["nodes"].values())


def test_a_file_with_entities_outside_its_schema_keeps_every_line(tmp_path):
    source, document = SHARED / "files" / "sav-axisvm-steel-frame.ifc", read("sav-axisvm-steel-frame")
    write_ifc(document, None, tmp_path / "out.ifc", source)
    assert set(source.read_bytes().splitlines()) <= set((tmp_path / "out.ifc").read_bytes().splitlines())
    assert read_ifc(tmp_path / "out.ifc").document == document
