"""The English sentences of the solver and the importers in another language.

Results and errors keep their English text. It is cut into clauses at full stops and colons, and each clause is looked
up in translations/solver_LANGUAGE.json, where {} stands for whatever varies. Names in quotes are never touched.
"""

import json
import re
from functools import cache, lru_cache

from .language import TRANSLATIONS

_QUOTED = re.compile(r"(?<![\w'])'(?:[^']|''|'(?=\w))*?'(?![\w'])")  # a name may hold inch marks: 3/8''
_BOUNDARY = re.compile(r"(?<!\bno)(?<!\bEq)[.?](?: +|$)|: ")
_NUMBER = re.compile(r"[-+]?\d+\.\d+(?:e[-+]\d+)?")
_JOINING = re.compile(r"\b(?:and|to|with|Table|Annex)\b")
_REFERENCE = re.compile(r"(?:EN|[A-Z]+\.|\d|[a-z](?![a-z])|[ .,()-])+")  # to a clause of a standard, less those words
LONGEST_CLAUSE = 2000

Template = tuple[str, re.Pattern[str], str]  # its longest fixed part, what it matches, and its translation


def translated(sentence: str, language: str) -> str:
    """What is unknown, such as a note that a user wrote, comes back as it is."""
    if language == "en":
        return sentence
    parts = clauses(sentence)
    return "".join(part if i % 2 else _clause(part, language) or part for i, part in enumerate(parts))


def clauses(text: str) -> list[str]:
    """Clauses and what separates them, in turn."""
    masked = _QUOTED.sub(lambda name: "x" * len(name[0]), text)
    cuts = [0, *(place for found in _BOUNDARY.finditer(masked) for place in found.span()), len(text)]
    return [text[start:end] for start, end in zip(cuts, cuts[1:])]


@lru_cache(maxsize=4096)
def _clause(text: str, language: str) -> str | None:
    fixed, templates = _catalogue(language)
    if text in fixed or len(text) > LONGEST_CLAUSE:
        return fixed.get(text)
    if re.search(r"\d\.\d", text) and _JOINING.search(text) and _REFERENCE.fullmatch(_JOINING.sub("", text)):
        return _JOINING.sub(lambda word: fixed.get(word[0], word[0]), text)
    masked = _without_spaces_in_names(text)
    for anchor, pattern, translation in templates:
        if anchor in masked and (found := pattern.fullmatch(masked)):
            fields = [(text[slice(*found.span(n))], found.start(n)) for n in range(1, pattern.groups + 1)]
            return translation.format(
                *(own if text[:at].endswith("'") else _field(own, language) for own, at in fields)
            )
    return None


def _field(text: str, language: str) -> str:
    if _NUMBER.fullmatch(text):
        return text.replace(".", ",")
    return translated(text, language) if text.strip() else text


def _without_spaces_in_names(text: str) -> str:
    """So that no word of a name is taken for a word of a template."""
    return _QUOTED.sub(lambda name: name[0].replace(" ", "\0"), text)


@cache
def _catalogue(language: str) -> tuple[dict[str, str], list[Template]]:
    """Whole clauses, and templates with the most specific first."""
    texts: dict[str, str] = {}
    for path in sorted(TRANSLATIONS.glob(f"solver_{language}*.json"), reverse=True):
        texts |= json.loads(path.read_text(encoding="utf-8"))
    templates = []
    for english in sorted((key for key in texts if "{}" in key), key=lambda key: -len(key.replace("{}", ""))):
        *heads, tail = parts = _without_spaces_in_names(english).split("{}")
        pattern = "".join(re.escape(head) + ("([^ ]*?)" if head.endswith("'") else "(.*?)") for head in heads)
        templates.append((max(parts, key=len), re.compile(pattern + re.escape(tail), re.DOTALL), texts[english]))
    return {key: text for key, text in texts.items() if "{}" not in key}, templates
