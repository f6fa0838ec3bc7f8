"""Every text of the result views has its German, with the same fields."""

import ast
import json
from pathlib import Path
from string import Formatter

from stability_wb import language

PACKAGE = Path(language.__file__).parent
SOURCES = [*PACKAGE.glob("presentation/*.py"), *PACKAGE.glob("gui/results/**/*.py"), PACKAGE / "document/results.py"]


def texts():
    calls = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    marked = [node for node in calls if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark")]
    assert not [ast.unparse(call) for call in marked if isinstance(call.args[0], ast.JoinedStr)]
    return {call.args[0].value for call in marked if isinstance(call.args[0], ast.Constant)}


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


def test_no_text_lacks_its_german():
    german = language.dictionary("de")
    assert len(texts()) > 200 and texts() - german.keys() == set()
    assert [text for text in texts() if fields(text) != fields(german[text])] == []


def test_no_german_is_left_over():
    assert json.loads((language.TRANSLATIONS / "de_results.json").read_text(encoding="utf-8")).keys() - texts() == set()
