"""Results in the document: saving, undo, going out of date, and documents from elsewhere."""

import shutil
import zipfile
from pathlib import Path

import FreeCAD
import pytest
from frames import column, portal

from stability_wb.document import results as stored
from stability_wb.document.analysis import active_analysis, inputs
from stability_wb.document.objects import assign, transaction

SAMPLE = Path(__file__).with_name("samples") / "results-1.FCStd"


def verdict(viewing):
    return viewing.panel().browser.verdict.title.text()


def reopen(viewing, doc, path, edit=None):
    """`edit` changes the text of the document's XML files."""
    doc.saveAs(str(path))
    FreeCAD.closeDocument(doc.Name)
    if edit:
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, edit(name, data))
    doc = FreeCAD.openDocument(str(path))
    viewing.settle(0.1)
    return doc


def test_results_and_the_chosen_picture_survive_saving(viewing, doc, show, tmp_path):
    show()
    viewing.choose(kind="Forces", force="N", combination="Gravity")
    legend = viewing.picture().legend
    doc = reopen(viewing, doc, tmp_path / "frame.FCStd")
    assert viewing.picture().legend == legend
    viewing.settle(0.6)
    assert verdict(viewing) == "All checks hold" and not [obj for obj in doc.Objects if "Touched" in obj.State]


def test_results_are_outdated_by_an_edit_and_valid_again_after_undo(viewing, doc, show):
    show(column())
    with transaction(doc, "Edit"):
        assign(active_analysis(doc), Annex="DE")
    viewing.wait_until(lambda: verdict(viewing).startswith("Outdated"), 20)
    assert doc.Results.Label == "Results (outdated)"
    viewing.shown_results()
    assert "Outdated: the model has changed." in viewing.picture().legend.warnings
    doc.undo()
    viewing.wait_until(lambda: verdict(viewing) == "All checks hold", 20)
    assert doc.Results.Label == "Results" and not viewing.picture().legend.warnings


def test_changes_beside_the_model_leave_the_results_valid(viewing, doc, show):
    show(column())
    doc.addObject("App::VarSet" if "App::VarSet" in doc.supportedTypes() else "App::DocumentObjectGroup")
    assign(inputs(active_analysis(doc), "drawing")[0], SymbolScale=2.0)
    viewing.settle(0.6)
    assert verdict(viewing) == "All checks hold" and doc.Results.Visibility


def test_a_new_run_replaces_the_results_in_one_step_of_undo(viewing, doc, show):
    show(column())
    viewing.choose(kind="Forces", force="N")
    with transaction(doc, "Edit"):
        assign(active_analysis(doc), Modes=2)
    assert len(viewing.run_and_wait().overview["C"].alpha_cr) == 2 and len(stored.all_results(doc)) == 1
    assert viewing.picture().legend.title.startswith("Axial force")
    for step, modes, title in ((doc.undo, 4, "Outdated: run again"), (doc.redo, 2, "All checks hold")):
        step()
        viewing.settle(0.6)
        assert len(viewing.shown_results().overview["C"].alpha_cr) == modes and verdict(viewing) == title


def test_deleting_the_results_removes_their_entries_and_undo_brings_them_back(viewing, gui, doc, show):
    show(column())
    count = len(doc.Objects)
    gui.Selection.addSelection(doc.Results)
    gui.runCommand("Std_Delete")
    viewing.settle(0.1)
    assert not [obj for obj in doc.Objects if stored.role_of(obj)] and verdict(viewing) == "No results yet"
    doc.undo()
    viewing.settle(0.1)
    assert len(doc.Objects) == count and viewing.shown_results().verdict == "passed"


def test_a_damaged_result_is_reported_and_a_run_mends_it(viewing, doc, show, tmp_path):
    show(column())
    reopen(viewing, doc, tmp_path / "frame.FCStd", lambda name, data: data[:500] if name.endswith(".npz") else data)
    viewing.command("Stability_Results")
    assert verdict(viewing) == "The results cannot be read"
    assert "damaged" in viewing.panel().browser.verdict.text.text()
    assert viewing.run_and_wait().verdict == "passed"


def test_results_of_a_later_release_are_refused(viewing, doc, show, tmp_path):
    show(column())
    doc.Results.StabilityFormat += 1
    reopen(viewing, doc, tmp_path / "frame.FCStd")
    viewing.command("Stability_Results")
    assert "later release" in viewing.panel().browser.verdict.text.text()


def test_results_saved_without_the_add_on_come_back(viewing, doc, show, second_freecad, tmp_path):
    show(column())
    doc.saveAs(str(tmp_path / "frame.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    shutil.copytree(Path.home() / ".config", tmp_path / ".config")
    second_freecad(Path(__file__).with_name("save_again.py"), HOME=str(tmp_path))
    with zipfile.ZipFile(tmp_path / "again.FCStd") as archive:
        assert b"stability_wb" not in archive.read("Document.xml")
    FreeCAD.openDocument(str(tmp_path / "again.FCStd"))
    assert viewing.shown_results().verdict == "passed" and not stored.is_outdated(FreeCAD.ActiveDocument.Results)
    viewing.choose(kind="BucklingShape")
    assert (abs(viewing.pixels(viewing.look()) - viewing.picture().colours[-1]).max(axis=2) < 0.1).sum() > 150


def test_the_document_of_the_first_release_shows_its_results(viewing, tmp_path):
    """It holds frames.portal(), and is never written again."""
    doc = FreeCAD.openDocument(str(shutil.copy(SAMPLE, tmp_path)))
    results = viewing.shown_results()
    assert list(results.model.members) == list(portal()["members"])
    assert not stored.is_outdated(doc.Results)
    viewing.choose(kind="Reactions", combination="Gravity")
    assert [viewing.number(row["Fz [kN]"]) for row in viewing.table()][:2] == pytest.approx([54, 54], abs=0.6)
    for kind in ("Utilisation", "BucklingShape", "Imperfections"):
        viewing.choose(kind=kind)
        assert viewing.picture().index is not None
