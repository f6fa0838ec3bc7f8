"""German for all that the modelling side says."""

import ast
import json
import re
from pathlib import Path
from string import Formatter

import pytest
from documents import SMALL_HALL, model
from panels import open_panel, press, refusal

from stability_wb import language
from stability_wb.document.hall import create_hall
from stability_wb.document.kinds import KINDS
from stability_wb.solver_texts import clauses, translated

PACKAGE = Path(language.__file__).parent
SOURCES = [
    path
    for folder in ("building", "document", "gui")
    for path in PACKAGE.glob(f"{folder}/**/*.py")
    if "results" not in path.relative_to(PACKAGE).as_posix()
]


def marked(*functions):
    nodes = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in functions]
    assert not [ast.unparse(call) for call in calls if isinstance(call.args[0], ast.JoinedStr)]
    return {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}


def interface_texts():
    texts = marked("tr", "mark") | {"General"}
    for kind in KINDS.values():
        texts |= {kind.label, kind.tip, *kind.presets}
        for field in (part for whole in kind.fields for part in (whole, *getattr(whole, "parts", ()))):
            texts |= {
                field.label,
                field.tip,
                field.page,
                getattr(field, "blank", ""),
                *getattr(field, "options", {}).values(),
            }
    return {text for text in texts if re.search("[A-Za-z]{3}|^(At|To|Or)", text)}


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


def test_no_text_of_the_interface_lacks_its_german():
    german, texts = language.dictionary("de"), interface_texts()
    assert len(texts) > 400
    assert sorted(texts - german.keys()) == []
    assert [text for text in texts if fields(text) != fields(german[text])] == []


def test_no_german_is_left_over_or_contradicts_another_file():
    files = {
        path.name: json.loads(path.read_text(encoding="utf-8")) for path in language.TRANSLATIONS.glob("de_*.json")
    }
    own = files.pop("de_modelling.json")
    assert own.keys() - interface_texts() == set()
    assert [text for other in files.values() for text in own.keys() & other.keys() if own[text] != other[text]] == []


def test_no_note_or_refusal_lacks_its_german():
    lists = {"names": "'X'", "nodes": "'X'", "targets": "'X'"}
    filled = [re.sub(r"\{(\w+)[^}]*\}", lambda field: lists.get(field[1], "7"), text) for text in marked("in_english")]
    assert len(filled) > 50
    assert (
        sorted(
            {
                clause
                for text in filled
                for clause in clauses(text)[::2]
                if re.search("[a-z]{3}", clause) and translated(clause, "de") == clause
            }
        )
        == []
    )


@pytest.fixture
def german(gui):
    gui.activateWorkbench("StabilityWorkbench")
    gui.setLocale("German")
    yield
    gui.setLocale("English")


def test_the_window_speaks_german_and_the_model_keeps_its_notes_in_english(doc, german):
    create_hall(doc, **SMALL_HALL)
    document = model(doc)
    assert "Stütze A1" in document["members"] and "Schnee" in document["load_cases"]
    assert any(note.startswith("Haunches are") for note in document["notes"])
    panel = open_panel("Stability_Model")
    assert any(panel.notes.item(row).text().startswith("Vouten") for row in range(panel.notes.count()))
    press("Ok")
    panel = open_panel("Stability_AreaLoad", doc.getObjectsByLabel("Stütze A1")[0])
    assert (panel.form.windowTitle(), refusal(panel).split(": ")[1][:25]) == (
        "Flächenlast",
        "Sie braucht mindestens zw",
    )
