"""Stored documents: the sample of format 1, later formats, and the examples."""

import json
import re
import shutil
import zipfile
from pathlib import Path

import FreeCAD
import pytest
from documents import labelled, model, portal, reopened

from stability_wb.document.analysis import analyses, inputs
from stability_wb.document.exchange import read_fcstd
from stability_wb.document.hall import update_hall
from stability_wb.document.kinds import KINDS
from stability_wb.document.objects import FORMAT, Input, kind_of, repair, values_of
from stability_wb.document.reader import read_analysis
from stability_wb.document.results import same_model
from stability_wb.solver import ModelError, build_model

SAMPLE = Path(__file__).resolve().parents[1] / "samples/inputs-1.FCStd"
EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def test_the_sample_of_format_1_still_opens_with_all_its_values(doc, tmp_path):
    """FreeCAD 0.20 saved it, with one input of every kind. Beside it are the values that were entered."""
    sample = FreeCAD.openDocument(shutil.copy(str(SAMPLE), tmp_path))
    entered = json.loads(SAMPLE.with_suffix(".json").read_text(encoding="utf-8"))
    objects = [obj for obj in sample.Objects if kind_of(obj)]
    assert all(isinstance(obj.Proxy, Input) for obj in objects)
    assert {kind_of(obj) for obj in objects} == KINDS.keys()
    assert {obj.Name: {name: values_of(obj)[name] for name in entered[obj.Name]} for obj in objects} == entered
    update_hall(sample.Hall, Bays=2)
    counts = [len(build_model(read_analysis(analysis).document).members) for analysis in analyses(sample)]
    assert counts == [3 * 6 + 2 * 5 + 5, 4, 3]  # frames with haunches, purlins and eaves struts, braced bay
    if FreeCAD.GuiUp:
        assert {type(obj.ViewObject.Proxy).__name__ for obj in objects} == {"InputView"}


def test_documents_record_only_the_two_names_that_are_kept_for_good(doc, tmp_path):
    portal(doc)
    doc.saveAs(str(tmp_path / "frame.FCStd"))
    with zipfile.ZipFile(tmp_path / "frame.FCStd") as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith("Document.xml"))
    recorded = {part.split("/>")[0].split(" json")[0].strip() for part in text.split('module="stability_wb.')[1:]}
    assert recorded - {'gui.view_provider" class="InputView"'} == {'document.objects" class="Input"'}


@pytest.mark.parametrize("kind", ["member", "unheard_of"])
def test_an_input_of_a_later_format_is_refused_and_kept(doc, tmp_path, kind):
    portal(doc)
    later = labelled(doc, "Beam")
    later.StabilityFormat, later.StabilityType = FORMAT + 1, kind
    doc = reopened(doc, tmp_path)
    with pytest.raises(ModelError, match="'Beam' was saved by a later release"):
        model(doc)
    assert labelled(doc, "Beam").Section == "IPE 300"


def test_a_later_format_opens_no_panel(doc, gui):
    from panels import messages

    portal(doc)
    labelled(doc, "Beam").StabilityFormat = FORMAT + 1
    labelled(doc, "Columns").ViewObject.doubleClicked()
    assert "later release" in messages()[0]
    assert not gui.Control.activeDialog()


def test_a_field_that_an_earlier_release_lacked_gets_its_default(doc, tmp_path):
    portal(doc)
    doc.Analysis.removeProperty("Modes")
    assert model(reopened(doc, tmp_path))["analysis"]["modes"] == 4


def test_proxies_that_a_save_without_the_add_on_erased_come_back(doc, tmp_path):
    portal(doc)
    before = model(doc)
    for obj in (doc.Analysis, *inputs(doc.Analysis)):
        obj.Proxy = None
    doc = reopened(doc, tmp_path)
    assert model(doc) == before
    repair(doc)
    assert all(isinstance(obj.Proxy, Input) for obj in inputs(doc.Analysis))


@pytest.mark.parametrize("name", ["beam", "frame", "hall"])
def test_each_example_document_gives_its_model_file(doc, name):
    stored = json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))
    assert same_model(read_fcstd(EXAMPLES / f"{name}.FCStd"), stored), "run examples/build.py"


def test_the_example_in_the_manual(doc):
    page = (EXAMPLES.parent / "docs/modelling.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(code, names := {})
    assert any("1.5 Hoist" in name for name in names["results"].overview)
