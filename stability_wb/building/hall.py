"""Where the members of a portal frame hall lie. Frames span along X and follow each other along Y."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from ..language import mark, tr
from ..solver.errors import ModelError
from ..solver.sections import Section

X, Y, Z = np.eye(3)
RAIL_INSET = 0.5  # m from the floor to the lowest rail, and from the highest to the eaves
MOST_MEMBERS = 6000
_BAYS_BETWEEN_BRACING = 6
_LIMITS = {
    "Span": (mark("The span"), 3, 80, "m"),
    "Spans": (mark("The number of spans"), 1, 10, ""),
    "Bay": (mark("The frame spacing"), 2, 15, "m"),
    "Bays": (mark("The number of bays"), 1, 60, ""),
    "Eaves": (mark("The eaves height"), 2.5, 30, "m"),
    "Pitch": (mark("The roof pitch"), 0, 45, "°"),
    "PurlinSpacing": (mark("The purlin spacing"), 0.8, 10, "m"),
    "RailSpacing": (mark("The rail spacing"), 0.8, 10, "m"),
    "PostSpacing": (mark("The post spacing"), 1.5, 20, "m"),
}


@dataclass(frozen=True, eq=False)
class HallMember:
    key: str  # the same for the same member of a changed hall
    label: str
    family: str  # the parameter that gives its section
    start: np.ndarray
    end: np.ndarray
    z_axis: np.ndarray
    wall: str = ""  # the side wall that it is in: "-X" or "+X"
    gable: str = ""  # "-Y" or "+Y"


class _Slope(NamedTuple):
    number: int
    eaves: np.ndarray
    ridge: np.ndarray
    normal: np.ndarray

    def at(self, share: float) -> np.ndarray:
        return self.eaves + share * (self.ridge - self.eaves)


def hall_members(values: Mapping[str, Any], sections: Mapping[str, Section]) -> list[HallMember]:
    """`sections` are by family. Without one for rails or posts, there are none. Raises ModelError."""
    for name, (what, low, high, unit) in _LIMITS.items():
        if not low <= values[name] <= high:
            text = tr("{what} is {value:g}, but must be from {low:g} to {high:g} {unit}")
            raise ModelError(
                text.format(what=tr(what), value=values[name], low=low, high=high, unit=unit).strip() + "."
            )
    layout = _Layout(values, sections)
    members = [*layout.frames(), *layout.purlins(), *layout.rails(), *layout.posts(), *layout.bracing()]
    if len(members) > MOST_MEMBERS:
        text = tr("This hall would have {count} members, and the limit is {most}.")
        raise ModelError(text.format(count=len(members), most=MOST_MEMBERS))
    return members


def _count(length: float, longest: float) -> int:
    return max(1, math.ceil(length / longest - 1e-9))


class _Layout:
    def __init__(self, values: Mapping[str, Any], sections: Mapping[str, Section]) -> None:
        self._values, self._sections = values, sections
        self._span, self._height, self._bays = values["Span"], values["Eaves"], values["Bays"]
        self._lines = range(values["Spans"] + 1)
        pitch, half = math.radians(values["Pitch"]), self._span / 2
        self._slopes = [
            _Slope(
                2 * span + side + 1,
                (span + side) * self._span * X + self._height * Z,
                (span * self._span + half) * X + (self._height + half * math.tan(pitch)) * Z,
                math.cos(pitch) * Z + (2 * side - 1) * math.sin(pitch) * X,
            )
            for span, side in product(range(values["Spans"]), (0, 1))
        ]
        # Posts and the joints of the roof bracing lie under purlins.
        self._panels = _count(half, values["PostSpacing"])
        self._gaps = self._panels * _count(half / math.cos(pitch) / self._panels, values["PurlinSpacing"])

    def frames(self) -> Iterator[HallMember]:
        for frame in range(self._bays + 1):
            y, gable = self._y(frame), {0: "-Y", self._bays: "+Y"}.get(frame, "")
            for line in self._lines:
                foot, label = line * self._span * X + y, tr("Column {mark}", mark=f"{_letter(line)}{frame + 1}")
                key, wall = f"column {line} {frame}", {0: "-X", self._lines[-1]: "+X"}.get(line, "")
                yield HallMember(key, label, "Column", foot, foot + self._height * Z, X, wall, gable)
            for number, eaves, ridge, normal in self._slopes:
                label = tr("Rafter {mark}", mark=f"{frame + 1}.{number}")
                yield HallMember(f"rafter {number} {frame}", label, "Rafter", eaves + y, ridge + y, normal, "", gable)

    def purlins(self) -> Iterator[HallMember]:
        rafter, purlin = self._sections["Rafter"], self._sections["Purlin"]
        lift = _top(rafter) - _bottom(purlin)
        for row, (key, point, normal) in enumerate(self._roof_points(self._gaps), 1):
            for bay in range(self._bays):
                label = tr("Purlin {mark}", mark=f"{bay + 1}.{row}")
                yield self._along(f"purlin {key}", label, "Purlin", bay, point + lift * normal, normal)

    def rails(self) -> Iterator[HallMember]:
        if "Rail" not in self._sections:
            return
        lift = _top(self._sections["Column"]) - _bottom(self._sections["Rail"])
        gaps = _count(self._height - 2 * RAIL_INSET, self._values["RailSpacing"])
        levels = np.linspace(RAIL_INSET, self._height - RAIL_INSET, gaps + 1)
        for line, outwards, wall in ((0, -X, "-X"), (self._lines[-1], X, "+X")):
            for bay, (row, level) in product(range(self._bays), enumerate(levels, 1)):
                label = tr("Rail {mark}", mark=f"{_letter(line)}{bay + 1}.{row}")
                point = line * self._span * X + lift * outwards + level * Z
                yield self._along(f"rail {wall} {row}", label, "Rail", bay, point, outwards, wall)

    def posts(self) -> Iterator[HallMember]:
        tops = [(key, top) for key, top, _ in self._roof_points(self._panels) if not key.endswith(" 0")]
        for frame, gable in ((0, "-Y"), (self._bays, "+Y")) if "Post" in self._sections else ():
            for number, (key, top) in enumerate(tops, 1):
                foot, label = top[0] * X + self._y(frame), tr("Post {mark}", mark=f"{frame + 1}.{number}")
                yield HallMember(f"post {gable} {key}", label, "Post", foot, foot + top[2] * Z, Y, "", gable)

    def bracing(self) -> Iterator[HallMember]:
        """Struts in the plane of the diagonals keep the bracing's forces off the purlins, which lie above it."""
        braced = self._braced_bays()
        for row, (key, point, normal) in enumerate(self._roof_points(self._panels), 1):
            for bay in range(self._bays) if key.endswith(" 0") else braced:
                label = tr("Strut {mark}", mark=f"{bay + 1}.{row}")
                yield self._along(f"strut {key}", label, "Brace", bay, point, normal)
        shares = np.linspace(0, 1, self._panels + 1)
        panels = [(line * self._span * X, line * self._span * X + self._height * Z, X) for line in self._lines]
        for slope in self._slopes:
            pairs = [(slope.at(low), slope.at(high)) for low, high in pairwise(shares)]
            panels += [
                (b, a, slope.normal) if index % 2 else (a, b, slope.normal) for index, (a, b) in enumerate(pairs)
            ]
        crossed = self._values["Bracing"] == "rods"
        for bay, (number, (low, high, normal)) in product(braced, enumerate(panels, 1)):
            near, far = (self._y(bay), self._y(bay + 1))[:: 1 if 2 * bay < self._bays else -1]
            for letter, first, last in (("a", near, far), ("b", far, near))[: 1 + crossed]:
                label = tr("Diagonal {mark}", mark=f"{bay + 1}.{number}{letter if crossed else ''}")
                key, family = f"diagonal {number}{letter} {bay}", "Rod" if crossed else "Brace"
                yield HallMember(key, label, family, low + first, high + last, normal)

    def _braced_bays(self) -> list[int]:
        if self._bays < 3:
            return [0]
        places = np.linspace(0, self._bays - 1, _count(self._bays - 1, _BAYS_BETWEEN_BRACING) + 1)
        return [round(place) for place in places]

    def _roof_points(self, gaps: int) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
        """Along +X, with their keys, which end in 0 over a column. At ridges and valleys the normal is upright."""
        for slope in self._slopes:
            rising, outer = slope.number % 2, slope.number in (1, len(self._slopes))
            steps = range(0 if outer else 1, gaps + 1) if rising else range(gaps - 1, -1, -1)
            for step in steps:
                upright = step == gaps or (step == 0 and not outer)
                key = f"{slope.number} {'ridge' if step == gaps else step}"
                yield key, slope.at(step / gaps), Z if upright else slope.normal

    def _along(
        self, key: str, label: str, family: str, bay: int, point: np.ndarray, z_axis: np.ndarray, wall: str = ""
    ) -> HallMember:
        start, end = point + self._y(bay), point + self._y(bay + 1)
        return HallMember(f"{key} {bay}", label, family, start, end, z_axis, wall)

    def _y(self, frame: int) -> np.ndarray:
        return frame * self._values["Bay"] * Y


def _letter(line: int) -> str:
    return chr(ord("A") + line)


def _top(section: Section) -> float:
    return section.top or 0.0


def _bottom(section: Section) -> float:
    return section.bottom or 0.0
