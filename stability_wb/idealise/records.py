"""What goes into the idealisation, and what comes out. Lengths are in m."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..solver.model.members import member_axes
from ..solver.sections import Section

Point = tuple[float, float, float]


def as_point(values: Iterable[float]) -> Point:
    """Plain floats, rounded far below any drawing's precision so that files stay readable."""
    x, y, z = values.tolist() if isinstance(values, np.ndarray) else map(float, values)
    return round(x, 7) + 0.0, round(y, 7) + 0.0, round(z, 7) + 0.0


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
    remark: str = ""  # how the solid was simplified

    def upright(self) -> "Body":
        """The same body, running upwards or along +X or +Y with z on top, as far as its symmetry allows."""
        shape, body = self.section.shape, self
        kind = shape.kind if shape else "rectangle"
        equal_flanges = kind == "I" and shape and (shape.b, shape.tf) == (shape.b_bottom, shape.tf_bottom)
        about_both = equal_flanges or kind in ("RHS", "box", "CHS", "rectangle", "round")
        backwards = max((self.points[-1] - self.points[0]).tolist(), key=lambda run: round(abs(run), 6)) < 0
        head_down = sum(1e-2 * x + 1e-4 * y + z for x, y, z in self.z_axes.tolist()) < 0
        if head_down if kind == "U" else backwards and (about_both or kind in ("I", "T")):
            body = self.backwards()
        if kind in ("CHS", "round"):
            return replace(body, z_axes=member_axes(np.diff(body.points, axis=0), np.zeros(len(body.z_axes)))[:, 2])
        return replace(body, z_axes=-body.z_axes) if head_down and (about_both or kind == "U") else body

    def placed(self, matrix: np.ndarray) -> "Body":
        """Moved by a 4 x 4 matrix that does not stretch. A mirror image is the same section, run backwards."""
        turn = matrix[:3, :3]
        points, z_axes = self.points @ turn.T + matrix[:3, 3], self.z_axes @ turn.T
        body = replace(self, points=points, z_axes=z_axes)
        return (body if np.linalg.det(turn) > 0 else body.backwards()).upright()

    def backwards(self) -> "Body":
        body = replace(self, points=self.points[::-1], z_axes=self.z_axes[::-1])
        return replace(body, section=self.section_end, section_end=self.section) if self.section_end else body

    @property
    def length(self) -> float:
        return sum(math.dist(*piece) for piece in pairwise(self.points.tolist()))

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

    kind: str  # extended, trimmed, offset, crossing, kept_apart, hinge, tension_only or duplicate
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
