"""The interface's texts in the language that FreeCAD is set to."""

import json
import sys
from functools import cache
from pathlib import Path

TRANSLATIONS = Path(__file__).parent / "translations"


def current() -> str:
    """ "de" or "en". Without FreeCAD's window it is English."""
    locale = getattr(sys.modules.get("FreeCADGui"), "getLocale", None)
    return "de" if locale and locale() == "German" else "en"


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
