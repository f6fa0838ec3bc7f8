"""Imperfections by 5.3. A bow ratio is e0/L."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section
from ..check import Rule, SectionForces
from .annexes import ANNEXES, partial_factors
from .classification import classify
from .curves import buckling_curve, counts_as_welded, imperfection_factor, is_deep, reduction
from .steel_section import major_axis, minor_axis, steel_section

# Table 5.1: L/e0 for elastic and for plastic section resistance.
_BOWS = {"a0": (350, 300), "a": (300, 250), "b": (250, 200), "c": (200, 150), "d": (150, 100)}
_MOST_SHAPE_FACTOR = 1.7  # of a solid round, for sections whose moduli are not known

_ALPHA_M = "alpha_m = √(0.5 · (1 + 1 / {columns}))"
_BOW = ("e_0 = {L} / {n_bow}",)

RULES = (
    Rule(
        "ec3-2005.sway",
        "EN 1993-1-1, 5.3.2(3)a",
        "Sway imperfection",
        "Anfangsschiefstellung",
        ("alpha_h = min(max(2 / √({height}), 2 / 3), 1)", _ALPHA_M, "phi = {alpha_h} · {alpha_m} / 200"),
        confirmed=True,
    ),
    Rule("ec3-2005.bow", "EN 1993-1-1, Table 5.1", "Bow imperfection", "Vorkrümmung", _BOW, confirmed=True),
    Rule(
        "ec3-2005.reduced_bow",
        "DIN EN 1993-1-1/NA, 5.3.2(3)",
        "Reduced bow",
        "Abgeminderte Vorkrümmung",
        _BOW,
        confirmed=False,
    ),
    *(
        Rule(
            f"ec3-2005.{name}",
            f"{standard}, 5.3.4(3)",
            "Bow for lateral-torsional buckling",
            "Vorkrümmung für Biegedrillknicken",
            _BOW,
            confirmed,
        )
        for name, standard, confirmed in (("ltb_bow", "EN 1993-1-1", True), ("ltb_bow_de", "DIN EN 1993-1-1/NA", False))
    ),
    Rule(
        "ec3-2005.eigenmode",
        "EN 1993-1-1, 5.3.2(11)",
        "Eigenmode imperfection",
        "Eigenformimperfektion",
        (
            "e_0 = {alpha} · max({lambda} − 0.2, 0) · {M_Rk} / {N_Rk}"
            " · (1 − {chi} · {lambda}² / {gamma_M1}) / (1 − {chi} · {lambda}²)",
        ),
        confirmed=True,
    ),
    Rule(
        "ec3-2005.bracing",
        "EN 1993-1-1, 5.3.3",
        "Bracing imperfection",
        "Imperfektion für Verbände",
        (_ALPHA_M, "e_0 = {alpha_m} · {L} / 500"),
        confirmed=True,
    ),
)


def sway_values(height: float, columns: int) -> dict[str, float]:
    """(5.5), as the rule ec3-2005.sway prints it."""
    alpha_h = min(max(2 / math.sqrt(height), 2 / 3), 1.0) if height > 0 else 1.0
    factors = {"alpha_h": alpha_h, "alpha_m": _alpha_m(columns)}
    return {"height": height, "columns": max(columns, 1), **factors, "phi": alpha_h * _alpha_m(columns) / 200}


def sway_angle(height: float, columns: int) -> float:
    return sway_values(height, columns)["phi"]


def bow_rule(code: Code, lateral: bool, reduced: bool) -> str:
    """The id of the rule behind `ltb_bow_ratio` if `lateral`, else behind `bow_ratio`."""
    if lateral:
        return "ec3-2005.ltb_bow_de" if ANNEXES[code.annex].ltb_bows else "ec3-2005.ltb_bow"
    return "ec3-2005.reduced_bow" if reduced and _reduced_bows(code) else "ec3-2005.bow"


def bow_ratio(section: Section, material: Material, code: Code, axis: str, plastic: bool, reduced: bool) -> float:
    """For buckling about `axis`. `reduced` takes the annex's smaller bows, if it allows them."""
    curve, plastic = buckling_curve(section, material, axis), plastic and _can_yield(section, material, axis)
    smaller = _reduced_bows(code)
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
    plastic = bool(plastic) and _can_yield(section, material, major_axis(section))
    if annex.ltb_bows is None:
        return annex.k_ltb_bow / _BOWS[buckling_curve(section, material, minor_axis(section))][plastic]
    row = (counts_as_welded(shape), is_deep(shape)) if shape and shape.kind == "I" else (True, True)
    low, high = annex.ltb_bows_doubled
    known = np.asarray(np.nan if slenderness_lt is None else slenderness_lt)
    return np.where((known < low) | (known > high), 1.0, 2.0) / annex.ltb_bows[row][bool(plastic)]


def eigenmode_values(
    section: Section, material: Material, code: Code, axis: str, slenderness: float, N_Rk: float, M_Rk: float
) -> dict[str, float]:
    """e_0 of (5.10) in m, at the critical section. The slenderness is sqrt(alpha_ult,k / alpha_cr)."""
    alpha, gamma_M1 = imperfection_factor(section, material, axis), partial_factors(code)[1]
    chi = float(reduction(slenderness, alpha)[1])
    design = (1 - chi * slenderness**2 / gamma_M1) / (1 - chi * slenderness**2)
    given = {"alpha": alpha, "lambda": slenderness, "chi": chi, "gamma_M1": gamma_M1, "N_Rk": N_Rk, "M_Rk": M_Rk}
    return {**given, "e_0": alpha * max(slenderness - 0.2, 0.0) * M_Rk / N_Rk * design}


def bracing_bow_ratio(braced: int) -> float:
    """(5.12), for a bracing that holds `braced` members."""
    return _alpha_m(braced) / 500


@lru_cache(maxsize=4096)
def _can_yield(section: Section, material: Material, axis: str) -> bool:
    """Whether bending about `axis` is ever checked plastically. The larger bows of Table 5.1 go with that."""
    if section.shape is None or material.fy is None:
        return True
    steel = steel_section(section, material)
    moment = steel.fy * steel.Wel[axis == "z"] * np.array([1.0, -1.0])
    return bool((classify(steel, SectionForces.of(**{f"M{axis}": moment})).number <= 2).any())


def _alpha_m(count: int) -> float:
    return math.sqrt(0.5 * (1 + 1 / max(count, 1)))


def _reduced_bows(code: Code) -> Mapping[str, float] | None:
    """They were fitted to the linear interaction, and are unsafe with any fuller one."""
    return ANNEXES[code.annex].reduced_bows if code.section_check in ("linear", "elastic") else None
