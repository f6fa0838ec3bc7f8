"""Sends each call to the standard for the material, and to the edition that the model asks for."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..model.materials import Material
from ..model.settings import Code
from ..sections import Section
from . import en1993_1_1_2005
from .check import Check, MemberActions, Rule, SectionForces, resisting
from .en1993_1_5_2006 import panel_rules, shear
from .en1993_1_8_2005 import web_panel
from .en1995_1_1_2004 import checks as timber
from .en1995_1_1_2004 import factors as timber_factors
from .en1995_1_1_2004 import rules as timber_rules
from .explanation import Line, explain_rule

_STEEL = {"EN 1993-1-1:2005": en1993_1_1_2005}

RULES: Mapping[str, Rule] = {
    rule.id: rule for source in (*_STEEL.values(), shear, panel_rules, web_panel, timber_rules) for rule in source.RULES
}


def explain(rule: str, values: Mapping[str, float | None], language: str = "en") -> list[Line]:
    """One row of a check as plain text: symbol, formula, formula with numbers, and value with unit."""
    return explain_rule(RULES[rule], values, language)


def reason_not_checked(section: Section, material: Material) -> str | None:
    if material.kind not in ("steel", "timber"):
        return f"The material '{material.name}' is neither steel nor timber."
    if section.shape is None:
        return f"The section '{section.name}' has constants but no shape."
    return (timber if material.kind == "timber" else en1993_1_1_2005).reason_not_checked(section, material)


def check_section(
    section: Section,
    material: Material,
    code: Code,
    forces: SectionForces,
    *,
    stability_proof: bool = False,
    k_mod: ArrayLike | None = None,
) -> list[Check]:
    """Checks named `section` and `shear_buckling`. Timber needs `k_mod`, as one number or by row."""
    _require_checkable(section, material)
    if material.kind == "timber":
        return timber.check_section(resisting(section), material, code, forces, _given(k_mod))
    return _STEEL[code.standard].check_section(section, material, code, forces, stability_proof)


def check_member(
    section: Section,
    material: Material,
    code: Code,
    actions: MemberActions,
    *,
    k_mod: ArrayLike | None = None,
    stiffness: float = 1.0,
) -> list[Check]:
    """Buckling checks. Timber needs `k_mod`, and the factor on its mean moduli that gave the critical forces."""
    _require_checkable(section, material)
    if material.kind == "timber":
        return timber.check_member(section, material, code, actions, _given(k_mod), stiffness)
    return _STEEL[code.standard].check_member(section, material, code, actions)


def reason_no_general_method(section: Section, material: Material, code: Code) -> str | None:
    if material.kind != "steel":
        return "The general method of 6.3.4 is for steel only."
    return _STEEL[code.standard].reason_no_general_method(section, code)


def check_general(
    section: Section,
    material: Material,
    code: Code,
    alpha_ult: ArrayLike,
    alpha_cr_op: ArrayLike,
    has_compression: ArrayLike,
    has_bending: ArrayLike,
) -> Check:
    """6.3.4. Ask `reason_no_general_method` first."""
    edition = _STEEL[code.standard]
    return edition.check_general(section, material, code, alpha_ult, alpha_cr_op, has_compression, has_bending)


def partial_factors(code: Code) -> tuple[float, float]:
    """gamma_M0 and gamma_M1."""
    return _STEEL[code.standard].partial_factors(code)


def bow_ratio(
    section: Section, material: Material, code: Code, axis: str, plastic: bool, reduced: bool = False
) -> float:
    """e0/L for buckling about the axis "y" or "z"."""
    if material.kind == "timber":
        return timber_factors.BOW_RATIO
    return _STEEL[code.standard].bow_ratio(section, material, code, axis, plastic, reduced)


def ltb_bow_ratio(
    section: Section, material: Material, code: Code, plastic: bool, slenderness_lt: ArrayLike | None = None
) -> np.ndarray | float:
    """e0/L about the minor axis."""
    if material.kind == "timber":
        return timber_factors.BOW_RATIO
    return _STEEL[code.standard].ltb_bow_ratio(section, material, code, plastic, slenderness_lt)


def bow_rule(material: Material, code: Code, lateral: bool = False, reduced: bool = False) -> str:
    """The id of the rule behind `ltb_bow_ratio` if `lateral`, else behind `bow_ratio`."""
    if material.kind == "timber":
        return timber_rules.IMPERFECTIONS.id
    return _STEEL[code.standard].bow_rule(code, lateral, reduced)


def eigenmode_amplitude(
    section: Section, material: Material, code: Code, axis: str, slenderness: float, N_Rk: float, M_Rk: float
) -> float:
    """e0 of 5.3.2(11) in m. The imperfection is the mode times e0 N_cr / (EI |mode''|) at the critical section."""
    return _STEEL[code.standard].eigenmode_values(section, material, code, axis, slenderness, N_Rk, M_Rk)["e_0"]


def _require_checkable(section: Section, material: Material) -> None:
    if reason := reason_not_checked(section, material):
        raise ValueError(reason)


def _given(k_mod: ArrayLike | None) -> np.ndarray:
    if k_mod is None:
        raise ValueError("a timber check needs k_mod")
    return np.asarray(k_mod, float)
