"""Buckling curves: Tables 6.1 to 6.5 and their reduction factors."""

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...sections import Section, Shape
from .steel_section import is_symmetric_I

ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
_SLACK = 1 + 1e-9  # a section that sits on a limit, as HEB 360 does, is within it


def buckling_curve(section: Section, material: Material, axis: str) -> str:
    """Table 6.2. What it does not list gets the lowest curve."""
    shape = section.shape
    if shape is None or shape.kind == "outline":
        return "d"
    is_S460 = material.grade == "S460" or (material.grade is None and material.fy == 460e3)
    if shape.kind == "I":
        return _curves_of_I(shape, is_S460)[axis == "z"]
    if shape.kind in ("RHS", "CHS"):
        return "c" if shape.cold_formed else "a0" if is_S460 else "a"
    if shape.kind == "box":  # the welds are not known, so they count as thick
        return "c" if shape.b / shape.tf < 30 and shape.h / shape.tw < 30 else "b"
    return "b" if shape.kind == "L" else "c"


def imperfection_factor(section: Section, material: Material, axis: str) -> float:
    return ALPHA[buckling_curve(section, material, axis)]


def ltb_curve(shape: Shape, rolled_rule: bool) -> str:
    """Table 6.5 for 6.3.2.3, else Table 6.4."""
    if shape.kind != "I":
        return "d"
    return ("cd" if counts_as_welded(shape) else "bc" if rolled_rule else "ab")[is_deep(shape)]


def counts_as_welded(shape: Shape) -> bool:
    return shape.welded or not is_symmetric_I(shape)


def is_deep(shape: Shape) -> bool:
    return shape.h > 2 * min(shape.b, shape.b_bottom) * _SLACK


def slenderness(resistance: ArrayLike, critical: ArrayLike) -> np.ndarray:
    """A critical value that is not a positive number counts as next to none."""
    return np.sqrt(resistance / np.fmax(critical, 1e-30))


def reduction(
    slenderness: ArrayLike, alpha: ArrayLike, plateau: float = 0.2, beta: float = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """Phi and chi of (6.49) and (6.56), or of (6.57) with its plateau and beta."""
    slenderness = np.asarray(slenderness, float)
    squared = slenderness**2
    Phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * squared)
    return Phi, np.minimum(1 / (Phi + np.sqrt(Phi**2 - beta * squared)), 1 / np.maximum(squared, 1.0))


def modified_reduction(chi: np.ndarray, slenderness: np.ndarray, k_c: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """f and chi_LT,mod of (6.58)."""
    f = np.minimum(1 - 0.5 * (1 - np.asarray(k_c)) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)
    return f, np.minimum(chi / f, 1 / np.maximum(slenderness**2, 1.0))


def _curves_of_I(shape: Shape, is_S460: bool) -> tuple[str, str]:
    tf = max(shape.tf, shape.tf_bottom)
    if counts_as_welded(shape):
        return ("b", "c") if tf <= 0.04 * _SLACK else ("c", "d")
    if tf > 0.1 * _SLACK:
        return ("c", "c") if is_S460 else ("d", "d")
    if shape.h > 1.2 * shape.b * _SLACK and tf <= 0.04 * _SLACK:
        return ("a0", "a0") if is_S460 else ("a", "b")
    return ("a", "a") if is_S460 else ("b", "c")
