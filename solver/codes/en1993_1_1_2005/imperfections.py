"""Imperfections by 5.3. A bow ratio is e0/L."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section
from ..check import Rule
from .annexes import ANNEXES, partial_factors
from .curves import buckling_curve, counts_as_welded, imperfection_factor, is_deep, reduction
from .steel_section import minor_axis

# Table 5.1: L/e0 for elastic and for plastic section resistance.
_BOWS = {"a0": (350, 300), "a": (300, 250), "b": (250, 200), "c": (200, 150), "d": (150, 100)}
_MOST_SHAPE_FACTOR = 1.7  # of a solid round, for sections whose moduli are not known

RULES = (
    Rule("ec3-2005.sway", "EN 1993-1-1, 5.3.2(3)a", "Sway imperfection", "Anfangsschiefstellung", (), True),
    Rule("ec3-2005.bow", "EN 1993-1-1, Table 5.1", "Bow imperfection", "Vorkrümmung", (), True),
    Rule("ec3-2005.reduced_bow", "DIN EN 1993-1-1/NA, 5.3.2(3)", "Reduced bow", "Abgeminderte Vorkrümmung", (), False),
    Rule(
        "ec3-2005.ltb_bow",
        "EN 1993-1-1, 5.3.4(3)",
        "Bow for lateral-torsional buckling",
        "Vorkrümmung für Biegedrillknicken",
        (),
        False,
    ),
    Rule("ec3-2005.eigenmode", "EN 1993-1-1, 5.3.2(11)", "Eigenmode imperfection", "Eigenformimperfektion", (), False),
    Rule("ec3-2005.bracing", "EN 1993-1-1, 5.3.3", "Bracing imperfection", "Imperfektion für Verbände", (), False),
)


def sway_angle(height: float, columns: int) -> float:
    """phi of (5.5)."""
    alpha_h = min(max(2 / math.sqrt(height), 2 / 3), 1.0) if height > 0 else 1.0
    return alpha_h * _alpha_m(columns) / 200


def bow_ratio(section: Section, material: Material, code: Code, axis: str, plastic: bool, reduced: bool) -> float:
    """For buckling about `axis`. `reduced` takes the annex's smaller bows, if it has any."""
    curve = buckling_curve(section, material, axis)
    smaller = ANNEXES[code.annex].reduced_bows
    if not (reduced and smaller):
        return 1 / _BOWS[curve][bool(plastic)]
    Wpl, Wel = (section.Wpl_y, section.Wel_y) if axis == "y" else (section.Wpl_z, section.Wel_z)
    shape_factor = Wpl / Wel if Wpl and Wel else _MOST_SHAPE_FACTOR
    return (shape_factor if plastic else 1.0) / smaller[curve]


def ltb_bow_ratio(
    section: Section, material: Material, code: Code, plastic: bool, slenderness_lt: ArrayLike | None
) -> np.ndarray | float:
    """About the minor axis. A slenderness that is not known counts as the worst."""
    annex, shape = ANNEXES[code.annex], section.shape
    if annex.ltb_bows is None:
        return annex.k_ltb_bow * bow_ratio(section, material, code, minor_axis(section), plastic, False)
    row = (counts_as_welded(shape), is_deep(shape)) if shape and shape.kind == "I" else (True, True)
    low, high = annex.ltb_bows_doubled
    known = np.asarray(np.nan if slenderness_lt is None else slenderness_lt)
    return np.where((known < low) | (known > high), 1.0, 2.0) / annex.ltb_bows[row][bool(plastic)]


def eigenmode_amplitude(
    section: Section, material: Material, code: Code, axis: str, slenderness: float, N_Rk: float, M_Rk: float
) -> float:
    """e0 of (5.10) in m, at the critical section. The slenderness is sqrt(alpha_ult,k / alpha_cr)."""
    if slenderness <= 0.2:
        return 0.0
    alpha = imperfection_factor(section, material, axis)
    near_critical = float(reduction(slenderness, alpha)[1]) * slenderness**2
    design = (1 - near_critical / partial_factors(code)[1]) / (1 - near_critical)
    return alpha * (slenderness - 0.2) * M_Rk / N_Rk * design


def bracing_bow_ratio(braced: int) -> float:
    """(5.12), for a bracing that holds `braced` members."""
    return _alpha_m(braced) / 500


def bracing_load(compression: ArrayLike, length: float, braced: int, deflection: ArrayLike = 0.0) -> np.ndarray:
    """q of (5.13), from the sum of the compression in the braced members and the bracing's own deflection."""
    return 8 * np.asarray(compression) * (bracing_bow_ratio(braced) * length + np.asarray(deflection)) / length**2


def _alpha_m(count: int) -> float:
    return math.sqrt(0.5 * (1 + 1 / max(count, 1)))
