"""The whole analysis model."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..sections import Section
from .entry import Vector
from .loads import Imperfection, LoadCase
from .members import Member, Support
from .panels import Panel
from .settings import Code, Corner, Settings

FORMAT = 1


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A validated model in kN and m. Make one with `build_model` or `load_model`, and do not change it."""

    title: str
    nodes: Mapping[str, Vector]  # those that members use
    members: Mapping[str, Member]
    sections: Mapping[str, Section]  # those used, under the names that the members gave
    supports: Mapping[str, Support]
    load_cases: Mapping[str, LoadCase]
    combinations: Mapping[str, Mapping[str, float]]  # empty if they are to be generated
    code: Code
    analysis: Settings
    figures: Mapping[str, tuple[Imperfection, ...]]
    corners: Mapping[str, Corner]
    panels: Mapping[str, Panel]
    notes: tuple[str, ...]
    source: str = field(compare=False)  # the JSON text that it was built from

    def __repr__(self) -> str:
        return f"<Model {self.title!r}: {len(self.nodes)} nodes, {len(self.members)} members>"

    def to_dict(self) -> dict[str, Any]:
        """A fresh copy of the input, to change and build again."""
        return json.loads(self.source)
