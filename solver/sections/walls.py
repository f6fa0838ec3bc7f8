"""A shape as thin walls: their sectorial coordinate and the shear that flows along them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .contour import contour, rectangle_corners, round_corners
from .polygon import GAUSS_POINTS, GAUSS_WEIGHTS, cross, in_turned_axes
from .shape import Shape

THIN_WALLED = ("I", "U", "T", "L", "RHS", "box")


class _Wall(NamedTuple):
    """A straight mid-line between two joints. Its faces begin `inset` after the first joint, or before if negative."""

    plate: str
    joints: tuple[int, int]
    t: float
    inset: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Walls:
    """One row for each wall, in principal axes about the centroid.

    `omega` is the sectorial coordinate at both ends. `flow[wall, power, action]` is the shear flow as a polynomial
    in the fraction of the length, for a unit Vy, Vz and secondary torque. `circulation` is Bredt's flow for a unit
    rate of twist and shear modulus.
    """

    plate: np.ndarray
    start: np.ndarray
    tangent: np.ndarray
    length: np.ndarray
    t: np.ndarray
    inset: np.ndarray
    omega: np.ndarray
    flow: np.ndarray
    circulation: float

    @property
    def normal(self) -> np.ndarray:
        """To the right of the tangent, which is outwards in a closed section."""
        return self.tangent[:, ::-1] * [1, -1]

    def shear_areas(self) -> tuple[float, float]:
        """Ay and Az from the energy of the shear flows."""
        flows = np.vander(GAUSS_POINTS, 3, increasing=True) @ self.flow[..., :2]
        Ay, Az = 1 / ((self.length / self.t) @ (GAUSS_WEIGHTS @ flows**2))
        return float(Ay), float(Az)


@lru_cache(maxsize=1024)
def thin_walls(shape: Shape, angle: float) -> Walls:
    joints, layout = _closed_layout(shape) if shape.kind in ("RHS", "box") else _open_layout(shape)
    plate, ends, t, inset = (np.array(column) for column in zip(*layout))
    places = in_turned_axes(joints - contour(shape).centroid, angle)
    start, end = places[ends[:, 0]], places[ends[:, 1]]
    length = np.hypot(*(end - start).T)
    closed = len(layout) == len(joints)
    # incidence @ (a value at each joint) is its rise along each wall.
    incidence = np.eye(len(joints))[ends[:, 1]] - np.eye(len(joints))[ends[:, 0]]

    fields = np.column_stack([places, np.zeros(len(places))])
    if shape.kind in ("I", "U"):
        fields[1:, 2] = np.linalg.solve(incidence[:, 1:], cross(start, end))
    fields = fields[ends]
    area = length * t
    fields -= area @ fields.mean(axis=1) / area.sum()
    products = np.einsum("w,wai,ab,wbj->ij", area, fields, np.array([[2, 1], [1, 2]]) / 6, fields)
    inverse = np.linalg.inv(products[:2, :2])
    # Moving the pole to the shear centre frees omega of y and z.
    pole = inverse @ products[:2, 2]
    omega = fields[..., 2] - fields[..., :2] @ pole
    Iw = products[2, 2] - products[2, :2] @ pole

    # The flow changes along a wall by what the normal stress gains along the member.
    gain = np.dstack([fields[..., :2] @ inverse, omega / Iw if Iw else omega]) * area[:, None, None]
    flow = np.stack([np.zeros_like(gain[:, 0]), -gain[:, 0], (gain[:, 0] - gain[:, 1]) / 2], axis=1)
    # Flows balance at each joint. In a closed cell they also leave no twist.
    matrix, right = incidence.T[1:], -(np.eye(len(joints))[ends[:, 1]].T @ flow.sum(axis=1))[1:]
    if closed:
        matrix = np.vstack([matrix, length / t])
        right = np.vstack([right, -(length / t) @ (flow[:, 1] / 2 + flow[:, 2] / 3)])
    flow[:, 0] = np.linalg.solve(matrix, right)
    circulation = float(cross(start, end).sum() / (length / t).sum()) if closed else 0.0
    return Walls(plate, start, (end - start) / length[:, None], length, t, inset, omega, flow, circulation)


def _open_layout(s: Shape) -> tuple[np.ndarray, list[_Wall]]:
    """Joints from the middle of the bounding box, and walls with the flanges first."""
    y, top, bottom = s.b / 2, (s.h - s.tf) / 2, (s.tf_bottom - s.h) / 2
    back, corner = s.tw / 2 - y, (-s.tw / 2, 0.0)
    web = (s.tf / 2 + s.r, s.tf_bottom / 2 + s.r)
    if s.kind == "L":
        legs = [_Wall("vertical leg", (0, 1), s.t, corner), _Wall("horizontal leg", (0, 2), s.t, corner)]
        return np.array([(back, bottom), (back, s.h / 2), (y, bottom)]), legs
    if s.kind == "U":
        flanges = [_Wall("top flange", (0, 2), s.tf, corner), _Wall("bottom flange", (1, 3), s.tf, corner)]
        return np.array([(back, top), (back, bottom), (y, top), (y, bottom)]), [
            *flanges,
            _Wall("web", (0, 1), s.tw, web),
        ]
    joints = [(0, top), (0, -s.h / 2 if s.kind == "T" else bottom), (-y, top), (y, top)]
    flanges = [_Wall("top flange", (0, tip), s.tf) for tip in (2, 3)]
    if s.kind == "T":
        return np.array(joints), [*flanges, _Wall("web", (0, 1), s.tw, (web[0], 0.0))]
    joints += [(-s.b_bottom / 2, bottom), (s.b_bottom / 2, bottom)]
    flanges += [_Wall("bottom flange", (1, tip), s.tf_bottom) for tip in (4, 5)]
    return np.array(joints), [*flanges, _Wall("web", (0, 1), s.tw, web)]


def _closed_layout(s: Shape) -> tuple[np.ndarray, list[_Wall]]:
    radius = max(s.r - s.t / 2, 0.0)
    joints = round_corners(rectangle_corners(s.b - s.tw, s.h - s.tf, radius), 4)
    flanges, webs = [], []
    for index, start in enumerate(joints):
        ends = (index, (index + 1) % len(joints))
        dy, dz = joints[ends[1]] - start
        if abs(dy) > abs(dz):
            inset = 0.0 if radius else -s.tw / 2
            flanges.append(_Wall("top flange" if dy < 0 else "bottom flange", ends, s.tf, (inset, inset)))
        else:
            inset = 0.0 if radius else s.tf / 2
            webs.append(_Wall("right web" if dz > 0 else "left web", ends, s.tw, (inset, inset)))
    return joints, flanges + webs
