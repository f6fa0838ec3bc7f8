"""The interface's texts in the language that FreeCAD is set to."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

TRANSLATIONS = Path(__file__).parent / "translations"
_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def current() -> str:
    """ "de" or "en". Without FreeCAD's window it is English."""
    locale = getattr(sys.modules.get("FreeCADGui"), "getLocale", None)
    return _chosen.get() or ("de" if locale and locale() == "German" else "en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Texts and numbers in that language, whatever FreeCAD is set to."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def decimal_point() -> str:
    """The user's in FreeCAD's window, and else the language's."""
    if _chosen.get() or not hasattr(sys.modules.get("FreeCADGui"), "getLocale"):
        return "," if current() == "de" else "."
    from PySide import QtCore

    return QtCore.QLocale().decimalPoint()


@cache
def dictionary(language: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    for path in sorted(TRANSLATIONS.glob(f"{language}_*.json")):
        texts |= json.loads(path.read_text(encoding="utf-8"))
    return texts


def tr(text: str, /, **values: object) -> str:
    """Translate `text`, then fill its {fields}."""
    translated = dictionary(current()).get(text, text)
    return translated.format(**values) if values else translated


def mark(text: str) -> str:
    """Mark a text in a table, which `tr` translates when it is shown."""
    return text


def in_english(text: str, /, **values: object) -> str:
    """Fill a sentence that is kept with a model. `solver_texts` translates it wherever it is shown."""
    return text.format(**values) if values else text
