"""Members, and what holds them."""

import math
from dataclasses import dataclass

import numpy as np

from ..sections import Section
from .entry import ZERO, Vector
from .materials import Material

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
FACES = ("top", "bottom", "centroid", "shear_centre")
VERTICAL_SLOPE = 1e-3

Height = float | str


@dataclass(frozen=True)
class End:
    """How a member's end is joined to its node."""

    joint: tuple[float, ...] = (math.inf,) * 6  # stiffness by local DOFS: inf is rigid, 0 is released
    warping: float = 0.0
    offset: Vector = ZERO
    overhang: float = 0.0  # the length of steel beyond the end, which adds only its weight

    @property
    def rigid(self) -> bool:
        return min(self.joint) == math.inf


@dataclass(frozen=True)
class Bedding:
    y: float = 0.0
    z: float = 0.0
    twist: float = 0.0
    shear_panel: float = 0.0
    height: Height = 0.0


@dataclass(frozen=True)
class Restraint:
    at: float
    y: float = 0.0
    z: float = 0.0
    twist: float = 0.0
    height: Height = 0.0


@dataclass(frozen=True)
class Support:
    stiffness: tuple[float, ...]  # by global DOFS: inf is rigid, 0 is free
    warping: float = 0.0


@dataclass(frozen=True)
class Member:
    name: str
    nodes: tuple[str, ...]
    node_positions: tuple[float, ...]  # of each node along the axis; the last is the length
    start_point: Vector  # on the centroid, so offsets are included
    end_point: Vector
    section: Section
    material: Material
    section_end: Section | None = None
    roll: float = 0.0  # rad
    start: End = End()
    end: End = End()
    tension_only: bool = False
    bedding: tuple[Bedding, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    ifc_guid: str | None = None

    @property
    def length(self) -> float:
        return self.node_positions[-1]


def member_axes(direction: np.ndarray, roll: np.ndarray | float) -> np.ndarray:
    """Local x, y, z as rows (..., 3, 3), for directions (..., 3) and rolls in rad."""
    x = direction / np.linalg.norm(direction, axis=-1, keepdims=True)
    vertical = np.hypot(x[..., 0], x[..., 1]) <= VERTICAL_SLOPE
    y = np.cross(np.where(vertical[..., None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]), x)
    y /= np.linalg.norm(y, axis=-1, keepdims=True)
    return turned_about_x(np.stack([x, y, np.cross(x, y)], axis=-2), roll)


def turned_about_x(axes: np.ndarray, angle: np.ndarray | float) -> np.ndarray:
    cos, sin = np.cos(angle)[..., None], np.sin(angle)[..., None]
    x, y, z = np.moveaxis(axes, -2, 0)
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=-2)


def point_in_section(section: Section, height: Height, offset: float = 0.0) -> tuple[float, float]:
    """A height and lateral offset as principal (y, z), measured from the shear centre."""
    cos, sin = math.cos(section.angle), math.sin(section.angle)
    centre_y, centre_z = cos * section.ys - sin * section.zs, sin * section.ys + cos * section.zs
    if height == "centroid":
        y, z = offset - centre_y, -centre_z
    elif isinstance(height, str):
        face = {"top": section.top, "bottom": section.bottom}.get(height)
        y, z = offset, 0.0 if face is None else face - centre_z
    else:
        y, z = offset, height
    return cos * y + sin * z, cos * z - sin * y
