"""Names for members, and the `sections` and `materials` of a model document."""

from collections.abc import Container, Mapping
from typing import Any

from ..solver.sections import Section, section_entry


def unused_name(name: str, taken: Container[str]) -> str:
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


class Library:
    """Enters sections and materials into a document, each once, under a name of its own."""

    def __init__(self, document: dict[str, Any]) -> None:
        self._document = document
        self._names: dict[Section, str] = {}

    def section(self, section: Section) -> str:
        if section not in self._names:
            self._names[section] = self._enter("sections", section.name, section_entry(section))
        return self._names[section]

    def material(self, name: str, entry: Mapping[str, Any] | None) -> str:
        return name if entry is None else self._enter("materials", name, dict(entry))

    def _enter(self, table: str, name: str, entry: dict[str, Any]) -> str:
        entries = self._document.setdefault(table, {})
        name = unused_name(name, {known for known, other in entries.items() if other != entry})
        entries[name] = entry
        return name
