"""Where a panel lies in space, and at which points its shapes are given."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..model import Member, member_axes
from ..model.panels import Panel, Plate
from .splines import divided
from .walls import steel_at, walls_of

POINTS_PER_WAVE = 16
MOST_POINTS = 600  # along a side


@dataclass(frozen=True, eq=False)
class Place:
    corners: np.ndarray  # (start and end, edge 1 and edge 2, 3)

    def points(self, plate: Plate, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        along, across = (np.column_stack([1 - share, share]) for share in (x / plate.a, y / plate.b))
        return np.einsum("xi,yj,ijk->xyk", along, across, self.corners)

    @property
    def normal(self) -> np.ndarray:
        normal = np.cross(self.corners[1, 0] - self.corners[0, 0], self.corners[0, 1] - self.corners[0, 0])
        return normal / np.linalg.norm(normal)

    def stiffener_lines(self, plate: Plate) -> np.ndarray:
        along = self.points(plate, np.array([0.0, plate.a]), np.array(plate.lines[1:-1]))
        across = self.points(plate, np.array(plate.cross_lines[1:-1]), np.array([0.0, plate.b]))
        return np.concatenate([along.transpose(1, 0, 2), across])


def upright(plate: Plate, left: float) -> Place:
    """In the XZ plane, with edge 1 on top."""
    return Place(np.array([[(x, 0.0, z) for z in (plate.b, 0.0)] for x in (left, left + plate.a)]))


def on_member(panel: Panel, member: Member, side: int) -> Place:
    origin = np.array(member.start_point)
    axes = member_axes(np.array(member.end_point) - origin, member.roll)
    ends = (panel.start, panel.start + panel.plate.a)
    walls = [walls_of(steel_at(member, x), panel.part)[side] for x in ends]
    return Place(origin + np.array([[(x, *wall.start), (x, *wall.end)] for x, wall in zip(ends, walls)]) @ axes)


def sample_places(plate: Plate) -> tuple[np.ndarray, np.ndarray]:
    wave = min(np.diff(plate.lines).max(), np.diff(plate.cross_lines).max(), plate.b / 1.5)

    def places(lines: tuple[float, ...]) -> np.ndarray:
        step = max(wave / POINTS_PER_WAVE, lines[-1] / MOST_POINTS)
        return divided(lines, [max(round((end - start) / step), 8) for start, end in pairwise(lines)])

    return places(plate.cross_lines), places(plate.lines)
