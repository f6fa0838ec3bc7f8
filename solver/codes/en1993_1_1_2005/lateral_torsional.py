"""Lateral-torsional buckling (6.3.2)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ..check import Check, MemberActions, Rule
from . import member_rules as rules
from .annexes import ANNEXES, Annex, partial_factors
from .curves import ALPHA, counts_as_welded, ltb_curve, modified_reduction, reduction, slenderness
from .moment_diagrams import correction_factor
from .steel_section import HOLLOW, SteelSection, is_symmetric_I

Values = dict[str, ArrayLike]
# A rule, its rows, and its values with chi among them.
_Case = tuple[Rule, np.ndarray | bool, Values]


def has_firm_ends(steel: SteelSection, actions: MemberActions) -> np.ndarray:
    """Whether the points that hold the member sideways stay put. Only then does the moment diagram help."""
    if steel.upright:
        return ~np.logical_or(actions.loose_z, actions.sway_z)
    return ~np.logical_or(actions.loose_y, actions.sway_y)


def check_ltb(
    steel: SteelSection, material: Material, code: Code, actions: MemberActions, W: np.ndarray, common: Values
) -> tuple[list[Check], np.ndarray]:
    """The checks, and chi_LT of every row. W is the modulus about the major axis."""
    M = actions.My if steel.upright else actions.Mz
    can_tip = ~np.isposinf(actions.M_cr)
    chi_LT = np.ones(len(M))
    if not can_tip.any():
        return [], chi_LT
    lambda_LT = slenderness(W * steel.fy, actions.M_cr)
    checks = []
    for rule, rows, values in _cases(steel, material, code, actions, lambda_LT):
        resistance = np.asarray(values["chi"]) * W * steel.fy / partial_factors(code)[1]
        given: Values = {**common, "M_Ed": M, "W": W, "M_cr": actions.M_cr, "lambda_LT": lambda_LT}
        checks += rule.check(
            "ltb", M / resistance, {**given, **values, "resistance": resistance}, rows & can_tip & (M > 0)
        )
        chi_LT = np.where(rows & can_tip, values["chi"], chi_LT)
    return checks, chi_LT


def _cases(
    steel: SteelSection, material: Material, code: Code, actions: MemberActions, lambda_LT: np.ndarray
) -> list[_Case]:
    shape, annex = steel.shape, ANNEXES[code.annex]
    alpha_LT = ALPHA[ltb_curve(shape, False)]
    Phi, chi = reduction(lambda_LT, alpha_LT)
    general: Values = {"alpha_LT": alpha_LT, "Phi_LT": Phi, "chi": chi}
    if shape.kind in (*HOLLOW, "round"):
        if math.isclose(steel.section.Iy, steel.section.Iz, rel_tol=1e-6):
            return [(rules.LTB_IMMUNE, True, {"chi": 1.0})]
        stocky = lambda_LT <= annex.lambda_LT_0
        return [
            (rules.LTB_STOCKY, stocky, {"lambda_LT_0": annex.lambda_LT_0, "chi": 1.0}),
            (rules.LTB_GENERAL, ~stocky, general),
        ]
    if code.ltb == "general" or not is_symmetric_I(shape) or not steel.upright:
        return [(rules.LTB_GENERAL, True, general)]
    firm = has_firm_ends(steel, actions)
    k_c = np.where(firm, correction_factor(actions.diagram_lt), 1.0)
    if code.ltb == "flange":
        # The strut needs held ends; a cantilever has none.
        strut = _flange_as_strut(steel, material, annex, k_c, actions.length_lt, lambda_LT)
        return [(rules.LTB_FLANGE, firm, strut), (rules.LTB_GENERAL, ~firm, general)]
    alpha_LT = ALPHA[ltb_curve(shape, True)]
    Phi, chi = reduction(lambda_LT, alpha_LT, annex.lambda_LT_0, annex.beta_LT)
    f, modified = modified_reduction(chi, lambda_LT, k_c)
    curve = {"alpha_LT": alpha_LT, "lambda_LT_0": annex.lambda_LT_0, "beta": annex.beta_LT}
    return [(rules.LTB_ROLLED, True, {**curve, "k_c": k_c, "Phi_LT": Phi, "chi_LT": chi, "f": f, "chi": modified})]


def _flange_as_strut(
    steel: SteelSection, material: Material, annex: Annex, k_c: np.ndarray, length: np.ndarray, lambda_LT: np.ndarray
) -> Values:
    """(6.59) or (6.60), whichever allows more, but never more than M_cr."""
    s = steel.shape
    # The flange with a third of the compressed half of the web.
    i_f = math.sqrt(steel.section.Iz / 2 / (steel.section.A / 2 - steel.web_height * s.tw / 3))
    lambda_1 = math.pi * math.sqrt(material.E / steel.fy)
    lambda_f = np.maximum(k_c * length / (i_f * lambda_1), 1e-9)
    alpha = ALPHA["d" if counts_as_welded(s) and s.h / s.tf <= 44 * steel.epsilon else "c"]
    Phi, chi_f = reduction(lambda_f, alpha)
    chi = np.minimum(np.maximum(annex.lambda_c_0 / lambda_f, annex.k_fl * chi_f), 1 / np.maximum(lambda_LT**2, 1.0))
    return {
        **{"k_c": k_c, "L_c": length, "i_f_z": i_f, "lambda_1": lambda_1, "lambda_c_0": annex.lambda_c_0},
        **{"k_fl": annex.k_fl, "lambda_f": lambda_f, "alpha": alpha, "Phi": Phi, "chi_f": chi_f, "chi": chi},
    }
