"""Results on their way out: report, tables, IFC, FEM pipeline, and the lightest section."""

import FreeCAD
import pytest
from frames import beam, column

from stability_wb.document.analysis import active_analysis
from stability_wb.document.objects import assign


def message_box():
    from panels import messages

    (text,) = messages()
    return text


def test_a_name_without_a_suffix_gets_that_of_the_chosen_format(viewing, show, tmp_path):
    show(column())
    viewing.answer_file_dialog(tmp_path / "Stütze 1.2", name_filter=1)
    viewing.command("Stability_Report")
    viewing.wait_for_job()
    assert "HEB 200" in (tmp_path / "Stütze 1.2.html").read_text(encoding="utf-8")


def test_the_report_has_the_title_and_notes_that_were_typed_after_the_run(viewing, doc, show, tmp_path):
    show(column() | {"title": "Draft"})
    assign(active_analysis(doc), Title="Hall of the brewery", Notes=["The crane comes later."])
    page = viewing.write_with("Stability_Report", tmp_path / "report.html", 1).read_text(encoding="utf-8")
    assert "Hall of the brewery" in page and "The crane comes later." in page and "Draft" not in page
    assert "nor are holes" in page


def test_tables_go_into_a_new_folder(viewing, show, tmp_path):
    show(column())
    (tmp_path / "Test-tables").mkdir()
    viewing.write_with("Stability_ExportTables", tmp_path)
    assert not list((tmp_path / "Test-tables").iterdir())
    assert any("column" in file.read_text(encoding="utf-8") for file in (tmp_path / "Test-tables-2").glob("*.csv"))


@pytest.mark.parametrize("coloured", [True, False])
def test_the_ifc_file_holds_the_utilisation(viewing, show, tmp_path, coloured):
    import ifcopenshell
    import ifcopenshell.util.element

    results = show(column())
    file = ifcopenshell.open(viewing.write_with("Stability_ExportIfc", tmp_path / "out.ifc", int(not coloured)))
    sets = ifcopenshell.util.element.get_psets(file.by_type("IfcColumn")[0])
    assert [each["Utilisation"] for each in sets.values() if "Utilisation" in each] == pytest.approx(
        [results.members["column"].utilisation], abs=1e-3
    )
    assert bool(file.by_type("IfcStyledItem")) == coloured


@pytest.mark.parametrize("name", ["Report", "ExportTables", "ExportIfc", "ExportPipeline", "Lightest"])
def test_outdated_results_do_not_leave_the_workbench(viewing, doc, show, name):
    show(column())
    assign(active_analysis(doc), Annex="DE")
    viewing.command(f"Stability_{name}")
    assert "outdated" in message_box() and viewing.background().job is None


def test_a_pipeline_shows_the_mode_without_the_add_on(viewing, doc, show, tmp_path):
    show(beam())
    viewing.choose(kind="BucklingShape")
    viewing.command("Stability_ExportPipeline")
    for obj in [obj.Name for obj in doc.Objects if obj.Name != "StabilityPipeline"]:
        doc.removeObject(obj)
    doc.saveAs(str(tmp_path / "pipeline.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    view = FreeCAD.openDocument(str(tmp_path / "pipeline.FCStd")).StabilityPipeline.ViewObject
    assert view.Field == "Mode_1" and {"Utilisation", "My_kNm"} <= set(view.getEnumerationsOfProperty("Field"))
    assert view.getBoundingBox().XLength == pytest.approx(6000, rel=0.01)
    image = viewing.pixels(viewing.look())
    assert (image.max(axis=2) - image.min(axis=2) > 0.3)[:, : -image.shape[1] // 4].sum() > 1000


def test_the_lightest_section_is_offered_applied_and_confirmed(viewing, show):
    """45 kNm on a held beam of S235 need W_pl = 191.5 cm3. IPE 180 has 166.4 cm3, and IPE 200 has 220.6 cm3."""
    show(beam(plane="XZ"))
    viewing.command("Stability_Lightest")
    assert "First pick" in message_box()
    viewing.pick_row("beam")
    viewing.command("Stability_Lightest")
    viewing.wait_for_job()
    assert viewing.message().startswith("Lightest section that passes: IPE 200")
    assert viewing.shown_results().model.members["beam"].section.name == "IPE 300"
    viewing.panel().act.click()
    viewing.wait_for_job()
    assert [(row["Section"], row["Utilisation"]) for row in viewing.table()] == [("IPE 200", "0.87")]
