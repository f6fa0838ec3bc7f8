"""Residual stresses from rolling, welding and cold forming. Tension is positive."""

import numpy as np

from ..sections import Fibres, Section, Shape
from ..sections.contour import contour

MILD_STEEL = 235e3  # the stresses of rolling do not rise with the grade
WELDED_COMPRESSION = 0.25  # of fy
COLD_FORMED_BENDING = 0.5  # of fy
_JUST_ELASTIC = 0.999


def residual_stresses(section: Section, shape: Shape, cells: Fibres, fy: float, peak: float | None) -> np.ndarray:
    """One stress for each fibre, with no resultant. `peak` asks for the linear pattern, and None for the usual one."""
    if peak == 0:
        return np.zeros(len(cells.area))
    cos, sin = np.cos(section.angle), np.sin(section.angle)
    centre = (0.0, 0.0) if shape.kind in ("CHS", "round") else contour(shape).centroid
    y, z = cos * cells.y - sin * cells.z + centre[0], sin * cells.y + cos * cells.z + centre[1]
    if peak is None and shape.cold_formed:
        stress = COLD_FORMED_BENDING * fy * np.clip(4 * _through_wall(shape, y, z), -1, 1)
    elif peak is None and shape.welded:
        stress = fy * _beside_welds(_coolness(shape, cells, y, z), cells)
    else:
        size = _rolled_peak(shape) * min(fy, MILD_STEEL) if peak is None else peak
        stress = size * (1 - 2 * _coolness(shape, cells, y, z))
    return _balanced(stress, cells, _JUST_ELASTIC * fy)


def _rolled_peak(shape: Shape) -> float:
    if shape.kind in ("RHS", "CHS"):
        return 0.15
    return 0.5 if shape.kind == "I" and shape.h <= 1.2 * shape.b * (1 + 1e-9) else 0.3


def _coolness(s: Shape, cells: Fibres, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """From 0 where plates meet and cool last, to 1 at a free edge or midway between two joints."""
    if s.kind == "CHS":
        return 0.5 + _through_wall(s, y, z)
    if s.kind == "round":
        return (y**2 + z**2) / (s.d / 2) ** 2
    if s.kind == "rectangle":
        return np.abs(y) / (s.b / 2) if s.b > s.h else np.abs(z) / (s.h / 2)
    from_back, from_bottom = y / s.b + 0.5, z / s.h + 0.5
    if s.kind == "L":
        return np.where(cells.plate == "vertical leg", from_bottom, from_back)
    clear = s.h - s.tf - s.tf_bottom
    in_web = 1 - from_bottom if s.kind == "T" else 1 - np.abs(2 * z - s.tf_bottom + s.tf) / clear
    from_middle = np.abs(2 * y) / np.where(z > (s.tf_bottom - s.tf) / 2, s.b, s.b_bottom)
    in_flange = from_back if s.kind == "U" else 1 - from_middle if s.kind in ("RHS", "box") else from_middle
    return np.where(np.char.endswith(cells.plate.astype(str), "web"), in_web, in_flange).clip(0, 1)


def _through_wall(s: Shape, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """From -0.5 on the inner face of a tube to 0.5 on the outer."""
    radius = s.d / 2 if s.kind == "CHS" else s.r
    across, up = np.abs(y) - s.b / 2 + radius, np.abs(z) - s.h / 2 + radius
    outside = np.hypot(across.clip(0), up.clip(0)) + np.minimum(np.maximum(across, up), 0) - radius
    return 0.5 + outside / s.t


def _beside_welds(coolness: np.ndarray, cells: Fibres) -> np.ndarray:
    """Over fy: yield in tension over just the width that balances the compression in the rest of each plate."""
    stress = np.zeros(len(coolness))
    widths = np.linspace(-0.1, 1.1, 121)
    for plate in np.unique(cells.plate):
        own = cells.plate == plate
        trials = np.clip(0.5 + (widths[:, None] - coolness[own]) / 0.1, 0, 1) * (1 + WELDED_COMPRESSION)
        trials -= WELDED_COMPRESSION
        force = trials @ cells.area[own]
        above = int(np.argmax(force > 0))
        share = force[above] / (force[above] - force[above - 1])
        stress[own] = share * trials[above - 1] + (1 - share) * trials[above]
    return stress


def _balanced(stress: np.ndarray, cells: Fibres, most: float) -> np.ndarray:
    """Fillets and fibres of finite size leave a resultant. It is taken out of the tension first, which keeps the peak
    of compression, and then out of all fibres that are not at yield."""
    pulling, pushing = cells.area @ stress.clip(0), -cells.area @ stress.clip(None, 0)
    if pulling > pushing:
        stress = np.where(stress > 0, stress * pushing / pulling, stress)
    stress = stress.clip(-most, most)
    fields = np.column_stack([np.ones(len(stress)), cells.y, cells.z, cells.omega])
    room = most - np.abs(stress)
    correction = np.linalg.lstsq(
        fields.T @ (fields * (cells.area * room)[:, None]), fields.T @ (cells.area * stress), rcond=None
    )[0]
    return (stress - room * (fields @ correction)).clip(-most, most)
