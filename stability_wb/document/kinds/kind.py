from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..fields import Field


@dataclass(frozen=True)
class Kind:
    """One kind of document object. Its name and its fields' names are saved in documents, and so are permanent."""

    name: str
    label: str
    tip: str
    fields: tuple[Field, ...] = ()
    acts_on: str = ""  # "members" or "nodes"
    is_group: bool = False
    is_load: bool = False
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def field_named(self, name: str) -> Field:
        for candidate in self.fields:
            if candidate.name == name:
                return candidate
        raise KeyError(f"{self.name} has no field {name}")

    def entry(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The model file's entry for these values."""
        entry: dict[str, Any] = {}
        for item in self.fields:
            value = values[item.name]
            if not item.key or not item.applies(values) or value in (None, "default", []):
                continue
            *path, last = item.key.split(".")
            place = entry
            for step in path:
                place = place.setdefault(step, {})
            place[last] = value
        return entry
