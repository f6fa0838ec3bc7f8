"""A section divided into small areas, for plastic analysis."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import ModelError
from .contour import contour
from .polygon import Rings, cross, edges, in_turned_axes, plastic_axis
from .section import Section, computed_section, standard_shape
from .sectorial import sectorial_coordinate
from .shape import Shape
from .walls import Walls, thin_walls

# Cells of this share of the radius of gyration lose at most 0.2^2 / 12 = 0.33 % of a second moment.
_CELL = 0.2


class Fibres(NamedTuple):
    """The centroid of each fibre in principal axes, its area and omega, and the name of its plate."""

    y: np.ndarray
    z: np.ndarray
    area: np.ndarray
    omega: np.ndarray
    plate: np.ndarray


@lru_cache(maxsize=256)
def fibres(section: Section, fineness: float = 1) -> Fibres:
    """Read-only arrays that add up to the section's A. Doubling `fineness` halves the size of the fibres."""
    shape = standard_shape(section, "fibres")
    if not 0.1 <= fineness <= 10:
        raise ModelError(f"the fineness of fibres must lie between 0.1 and 10, but is {fineness:g}.")
    computed = computed_section(shape)
    points, area = _sectors(shape, fineness) if shape.kind in ("CHS", "round") else _cells(computed, shape, fineness)
    if shape.kind in ("CHS", "round", "rectangle"):
        omega, plate = np.zeros(len(area)), np.full(len(area), "wall" if shape.kind == "CHS" else "solid")
    else:
        walls = thin_walls(shape, computed.angle)
        wall = _nearest_wall(walls, points)
        omega, plate = (
            _purified(sectorial_coordinate(computed, wall, points), points, area, computed.Iw),
            walls.plate[wall],
        )
    result = Fibres(points[:, 0], points[:, 1], area * section.A / area.sum(), omega, plate)
    for array in result:
        array.setflags(write=False)
    return result


def _sectors(shape: Shape, fineness: float) -> tuple[np.ndarray, np.ndarray]:
    outer = shape.d / 2
    bore = outer - shape.t if shape.kind == "CHS" else 0.0
    layers, count = math.ceil(fineness * max(2, 9 * (1 - bore / outer))), 4 * math.ceil(10 * fineness)
    radii = np.linspace(bore, outer, layers + 1)
    turns = (np.arange(count) + 0.5) * 2 * math.pi / count
    centroids = 2 / 3 * np.diff(radii**3) / np.diff(radii**2) * np.sinc(1 / count)
    points = centroids[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    return points.reshape(-1, 2), np.repeat(np.diff(radii**2) * math.pi / count, count)


def _cells(computed: Section, shape: Shape, fineness: float) -> tuple[np.ndarray, np.ndarray]:
    """The centroids and areas of the pieces into which a grid cuts the shape."""
    rings = contour(shape).rings
    gyration = np.sqrt(np.array([computed.Iz, computed.Iy]) / computed.A)
    sizes = _CELL / fineness * (np.full(2, gyration.min()) if computed.angle else gyration)
    lines = [_grid_lines(shape, axis, sizes[axis], fineness) for axis in (0, 1)]
    start, end = _split_edges(rings, lines)
    pieces = []
    for bottom, top in zip(lines[1], lines[1][1:]):
        # Pressing the boundary into a cell leaves the boundary of the steel within that cell.
        low = np.column_stack([lines[0][:-1], np.full(len(lines[0]) - 1, bottom)])[:, None]
        high = np.column_stack([lines[0][1:], np.full(len(lines[0]) - 1, top)])[:, None]
        a, b = np.clip(start, low, high), np.clip(end, low, high)
        twice = cross(a, b)
        pieces.append(np.column_stack([twice.sum(axis=1) / 2, np.einsum("ce,ced->cd", twice, a + b) / 6]))
    cells = np.concatenate(pieces)
    cells = cells[cells[:, 0] > 1e-9 * computed.A]
    return in_turned_axes(cells[:, 1:] / cells[:, :1], computed.angle), cells[:, 0]


def _grid_lines(s: Shape, axis: int, size: float, fineness: float) -> np.ndarray:
    """Lines on the faces and mid-planes of the plates and on the plastic neutral axis, and enough between them."""
    rings, _, centroid = contour(s)
    if axis:
        plates = {"rectangle": [], "T": [(s.h / 2 - s.tf, s.h / 2)], "L": [(-s.h / 2, s.t - s.h / 2)]}.get(
            s.kind, [(s.h / 2 - s.tf, s.h / 2), (-s.h / 2, s.tf_bottom - s.h / 2)]
        )
    else:
        middle, left, right = (-s.tw / 2, s.tw / 2), (-s.b / 2, s.tw - s.b / 2), (s.b / 2 - s.tw, s.b / 2)
        plates = {"rectangle": [], "I": [middle], "T": [middle], "U": [left], "L": [left]}.get(s.kind, [left, right])
    # Tees and angles warp only through their thickness, so they need more layers.
    layers = math.ceil(fineness * (4 if s.kind in ("T", "L") else 2))
    fixed = [level - centroid[axis] for faces in plates for level in np.linspace(*faces, layers + 1)]
    fixed += [rings[0][:, axis].min(), rings[0][:, axis].max(), plastic_axis(rings, axis)[0]]
    levels = np.sort(fixed)
    levels = levels[np.diff(levels, prepend=-np.inf) > 1e-9]
    between = [np.linspace(a, b, math.ceil((b - a) / size - 1e-9) + 1)[1:] for a, b in zip(levels, levels[1:])]
    return np.concatenate([levels[:1], *between])


def _split_edges(rings: Rings, lines: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    points = []
    for start, end in zip(*edges(rings)):
        step = end - start
        cuts = np.concatenate([[0.0, 1.0], *((lines[k] - start[k]) / step[k] for k in (0, 1) if step[k])])
        points.append(start + np.unique(cuts[(cuts >= 0) & (cuts <= 1)])[:, None] * step)
    return np.concatenate([run[:-1] for run in points]), np.concatenate([run[1:] for run in points])


def _nearest_wall(walls: Walls, points: np.ndarray) -> np.ndarray:
    """Where a flange and a web overlap, the flange wins because it comes first."""
    offset = points[:, None] - walls.start
    along = (offset * walls.tangent).sum(axis=2)
    beyond = np.maximum(
        np.minimum(walls.inset[:, 0], 0) - along, along - walls.length + np.minimum(walls.inset[:, 1], 0)
    )
    aside = np.abs(cross(walls.tangent, offset)) - walls.t / 2
    # Rounding settles ties the same way on both sides of a symmetric section.
    return np.hypot(np.maximum(beyond, 0), np.maximum(aside, 0)).round(9).argmin(axis=1)


def _purified(omega: np.ndarray, points: np.ndarray, area: np.ndarray, Iw: float) -> np.ndarray:
    """Omega adjusted so that warping gives no N, My or Mz, and so that the fibres have the section's Iw."""
    if not Iw:
        return omega
    plane, weight = np.column_stack([np.ones(len(area)), points]), np.sqrt(area)
    omega = omega - plane @ np.linalg.lstsq(plane * weight[:, None], omega * weight, rcond=None)[0]
    return omega * math.sqrt(Iw / (area @ omega**2))
