"""What goes into the idealisation, and what comes out. Lengths are in m."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ..solver.sections import Section

Point = tuple[float, float, float]


def as_point(values: Iterable[float]) -> Point:
    """Plain floats, rounded far below any drawing's precision so that files stay readable."""
    x, y, z = (round(float(value), 7) + 0.0 for value in values)
    return x, y, z


@dataclass(frozen=True)
class Bar:
    """A straight physical member, from cut end to cut end along its centroid."""

    name: str
    start: Sequence[float]
    end: Sequence[float]
    z_axis: Sequence[float] | None  # along the web; None leaves it to the model's convention
    section: Section
    material: str = "S235"
    guid: str | None = None
    role: str = ""  # column, beam, brace or purlin; empty to infer it
    member: Mapping[str, Any] = field(default_factory=dict)  # further keys of the member's entry
    material_entry: Mapping[str, Any] | None = None  # where `material` is not a grade
    section_end: Section | None = None
    drawn: bool = False  # a system line, whose ends are meant as they are


@dataclass(frozen=True, eq=False)
class Body:
    """The centroid line and section of a solid."""

    points: np.ndarray  # (n, 3); more than two if it is curved
    z_axes: np.ndarray  # (n - 1, 3)
    section: Section
    in_catalogue: bool
    section_end: Section | None = None

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())

    def bars(self, name: str, **fields: Any) -> list[Bar]:
        """One bar for each straight piece. `fields` are those of `Bar`, and may replace the section."""
        names = [f"{name}/{n}" for n in range(1, len(self.points))] if len(self.points) > 2 else [name]
        fields = {"section": self.section, "section_end": None if "section" in fields else self.section_end} | fields
        return [
            Bar(piece, as_point(start), as_point(end), as_point(z_axis), **fields)
            for piece, (start, end), z_axis in zip(names, pairwise(self.points), self.z_axes)
        ]


@dataclass(frozen=True)
class Change:
    """One way in which the analysis model departs from the bodies."""

    kind: str  # extended, trimmed, offset, crossing, kept_apart, hinge or duplicate
    members: tuple[str, ...]
    from_point: Point
    to_point: Point
    text: str


@dataclass(frozen=True)
class LooseEnd:
    member: str
    node: str
    point: Point


@dataclass(frozen=True)
class LeftOut:
    name: str
    guid: str | None
    reason: str


@dataclass
class Idealised:
    document: dict[str, Any]  # the content of a model file
    changes: list[Change] = field(default_factory=list)
    loose_ends: list[LooseEnd] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
