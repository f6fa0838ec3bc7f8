"""Model files into a document and out again, and documents for the command line."""

import dataclasses
import json
import os
import subprocess
import sys
from pathlib import Path

import FreeCAD
import pytest
from documents import labelled, model, portal, reopened, structure

from stability_wb.document.analysis import active_analysis, inputs
from stability_wb.document.exchange import read_fcstd
from stability_wb.document.importing import import_file
from stability_wb.document.objects import create
from stability_wb.document.targets import target
from stability_wb.solver import ModelError, build_model, load_model

ROOT = Path(__file__).resolve().parents[3]
CASES = sorted(
    path for path in (ROOT.parent / "shared/acceptance/cases").glob("*/*.json") if path.parent.name != "refusals"
)
EVERY_KEY = Path(__file__).with_name("every_key.json")


def comparable(value):
    """Rounded, and without what may differ: the order of loads and the like, notes, and the figure of a list."""
    if dataclasses.is_dataclass(value):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        for name in fields.keys() & {"loads", "bedding", "restraints"}:
            fields[name] = sorted(map(comparable, fields[name]), key=repr)
        return comparable({key: item for key, item in fields.items() if key not in ("notes", "source")})
    if hasattr(value, "items"):
        return {key: comparable(item) for key, item in value.items() if key != "Imperfection figure"}
    if isinstance(value, list | tuple):
        return [comparable(item) for item in value]
    return float(f"{value:.9g}") + 0.0 if isinstance(value, int | float) and not isinstance(value, bool) else value


def test_every_key_of_a_model_file_becomes_an_input_and_comes_back(doc, tmp_path):
    import_file(doc, EVERY_KEY)
    doc = reopened(doc, tmp_path)
    assert comparable(build_model(model(doc))) == comparable(load_model(EVERY_KEY))
    kinds = {obj.StabilityType for obj in inputs(active_analysis(doc))}
    assert kinds >= {
        "support",
        "hinge",
        "bedding",
        "restraint",
        "corner",
        "figure",
        "plate",
        "member_panel",
        "submodel",
    }


def test_the_sample_of_every_key_is_complete():
    """So that a key added to the format cannot be lost on import unnoticed."""
    from stability_wb.solver.model import read, read_loads, read_members, read_panels, read_settings

    keys = {*read.MODEL_KEYS, *read_members.MEMBER_KEYS, *read_members.BEDDING_KEYS, *read_members.RESTRAINT_KEYS}
    keys |= {
        *read_settings.CODE_KEYS,
        *read_settings.ANALYSIS_KEYS,
        *read_loads.CASE_KEYS,
        *read_loads.IMPERFECTION_KEYS,
    }
    keys |= {key for kind in read_loads.LOAD_KEYS.values() for key in kind}
    keys |= {*read_panels.DIRECT_KEYS, *read_panels.FROM_MEMBER_KEYS, *read_panels.STIFFENER_KEYS}
    assert {key for key in keys - {"$schema"} if f'"{key}"' not in EVERY_KEY.read_text(encoding="utf-8")} == set()


@pytest.mark.skipif(not CASES, reason="needs ../shared/acceptance")
def test_the_acceptance_models_come_back_unchanged(doc, tmp_path):
    for case in CASES:
        path = tmp_path / case.name
        path.write_text(json.dumps(json.loads(case.read_text())["model"]))
        imported = import_file(doc, path)
        assert active_analysis(doc) == imported.getParentGroup()
        assert comparable(build_model(model(doc))) == comparable(load_model(path)), case.name


def test_a_revised_model_file_brings_its_changes_and_keeps_the_users(doc, tmp_path):
    content = json.loads(EVERY_KEY.read_text(encoding="utf-8"))
    imported = import_file(doc, EVERY_KEY)
    create("temperature", inputs(active_analysis(doc), "load_case")[0], "Mine", [target(imported)], Change=11)
    content["members"]["left"]["section"] = "HEB 260"
    content["supports"]["D"]["ry"] = 777
    (revised := tmp_path / "revised.json").write_text(json.dumps(content))
    import_file(doc, revised, into=imported)
    document = model(doc)
    assert (document["members"]["left"]["section"], document["supports"]["D"]["ry"]) == ("HEB 260", 777)
    assert sum(load.get("temperature") == 11 for load in document["load_cases"]["G"]["loads"]) == len(
        content["members"]
    )
    assert any("added: 0, removed: 0, changed: 1" in note for note in document["notes"])


def test_a_faulty_model_file_changes_nothing(doc, tmp_path):
    (path := tmp_path / "later.json").write_text('{"format": 99}')
    with pytest.raises(ModelError, match="format is 99"):
        import_file(doc, path)
    assert not doc.Objects


def test_a_document_is_read_without_touching_the_open_one(doc, tmp_path):
    portal(doc)
    doc.saveAs(str(path := tmp_path / "frame.FCStd"))
    saved = model(doc)
    labelled(doc, "Beam").Section = "IPE 400"
    assert read_fcstd(path) == saved
    assert list(FreeCAD.listDocuments()) == [doc.Name]
    assert FreeCAD.ActiveDocument == doc


def command_line(*arguments, **variables):
    """In a Python that cannot import FreeCAD."""
    paths = os.pathsep.join([str(ROOT), *(path for path in sys.path if path.endswith("packages"))])
    return subprocess.run(
        ["/usr/bin/python3", "-m", "stability_wb", *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": paths} | variables,
        capture_output=True,
        text=True,
    )


def test_the_command_line_runs_freecad_for_a_document_without_an_analysis(doc, tmp_path):
    structure("Stütze", "HEA200", (0, 0, 0), (0, 0, 4))
    (folder := tmp_path / "Büro 'A'").mkdir()
    doc.saveAs(str(path := folder / "column.FCStd"))
    (home := tmp_path / "home").mkdir()
    ended = command_line("convert", path, folder / "column.json", HOME=str(home))
    assert ended.returncode == 0, ended.stderr
    assert load_model(folder / "column.json").members["Stütze"].section.name == "HEA 200"
    ended = command_line("run", path, PATH=str(home))
    assert (ended.returncode, "STABILITY_FREECAD" in ended.stderr, "Traceback" in ended.stderr) == (2, True, False)


def test_what_is_no_document_is_refused(tmp_path):
    (path := tmp_path / "text.FCStd").write_text("not a zip")
    with pytest.raises(ModelError, match="not a FreeCAD document"):
        read_fcstd(path)
    with pytest.raises(ModelError, match="Cannot read"):
        read_fcstd(tmp_path / "missing.FCStd")
