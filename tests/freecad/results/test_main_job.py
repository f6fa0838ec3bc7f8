"""The whole job, through the real commands and panels."""

from pathlib import Path

import numpy as np
import pytest

from stability_wb.document.analysis import active_analysis, inputs

IFC_FILES = Path(__file__).resolve().parents[4] / "shared" / "ifc" / "files"


def shared_file(name):
    path = IFC_FILES / f"{name}.ifc"
    if not path.is_file():
        pytest.skip(f"{path} is not there")
    return path


def shows_colours(viewing):
    """Whether the 3D view holds the colours of the legend, beside the legend."""
    image, picture = viewing.pixels(viewing.look()), viewing.picture()
    image = image[image.shape[0] // 3 :].reshape(-1, 3)
    image = image[image.min(axis=1) < 0.9]
    used = np.array(picture.colours)[np.unique(np.rint(picture.index).astype(int))]
    return (abs(image[:, None] - used).max(axis=2).min(axis=1) < 0.1).sum() > 500


def test_from_an_empty_document_to_a_verified_hall_and_its_report(viewing, tmp_path):
    """The steps of docs/tutorial.md."""
    from panels import accept, enter, open_panel

    form = open_panel("Stability_Hall")
    enter(form, Wind=0)  # which saves seven eighths of the combinations
    accept(form)
    results = viewing.run_and_wait()
    assert viewing.panel().browser.verdict.title.text() == "All checks hold" and shows_colours(viewing)
    worst = viewing.table()[0]
    viewing.pick_row(worst["Member"])
    assert "EN 1993-1-1" in viewing.panel().browser.details.toPlainText()
    viewing.choose(kind="BucklingShape")
    assert shows_colours(viewing)
    assert viewing.number(viewing.table()[0]["α_cr"]) == pytest.approx(
        min(overview.alpha_cr[0] for overview in results.overview.values() if overview.alpha_cr), abs=0.01
    )
    page = viewing.write_with("Stability_Report", tmp_path / "hall.html", 1).read_text(encoding="utf-8")
    assert worst["Member"] in page and worst["Utilisation"] in page
    assert viewing.write_with("Stability_Report", tmp_path / "hall.pdf").read_bytes().startswith(b"%PDF")


def test_from_an_ifc_file_to_coloured_results_and_back(viewing, doc, tmp_path):
    import ifcopenshell
    from panels import accept, import_through_command

    source = shared_file("tekla-small-frame")
    accept(import_through_command(source))
    results = viewing.run_and_wait()
    assert results.verdict == "passed" and shows_colours(viewing)
    assumed = viewing.panel().browser.assumptions.toPlainText()
    assert "self weight" in assumed and "pinned" in assumed
    viewing.choose(kind="BucklingShape")
    assert shows_colours(viewing)
    written = ifcopenshell.open(viewing.write_with("Stability_ExportIfc", tmp_path / "results.ifc"))
    before, after = (
        {each.GlobalId for each in file.by_type("IfcRoot")} for file in (ifcopenshell.open(source), written)
    )
    assert before < after and written.by_type("IfcStructuralAnalysisModel")


def test_an_analysis_view_needs_only_a_combination(viewing, doc):
    from panels import accept, add, import_through_command

    accept(import_through_command(shared_file("sav-axisvm-steel-frame")))
    cases = {case.Label: case for case in inputs(active_analysis(doc), "load_case")}
    add("Stability_Combination", name="ULS", Factors={cases["EG"]: 1.35, cases["FL"]: 1.5})
    results = viewing.run_and_wait()
    assert list(results.overview) == ["ULS"] and len(results.model.members) == 176 and shows_colours(viewing)
