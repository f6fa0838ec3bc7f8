"""The column's web panel in a frame corner, in shear (6.2.6.1)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section
from ..check import Check, Rule
from ..en1993_1_1_2005.annexes import partial_factors
from ..en1993_1_1_2005.shear import flange_distance, shear_areas
from ..en1993_1_1_2005.steel_section import steel_section
from ..en1993_1_5_2006.shear import shear_buckling_factor, shear_reduction, web_slenderness

_YIELDING = "V_wp_Rd = 0.9 · {f_y} · ({A_vc}⟨ + {A_s}⟩) / (√3 · {gamma_M0})"
_DIAGONAL = "V_d_Rd = {A_d} · {f_y} · {h_c} / (√({h_c}² + {h_b}²) · {gamma_M0})"
_RESULT = "utilisation = |{V_Ed}| / {resistance}"
PLAIN = Rule(
    "ec3-1-8-2005.web_panel",
    "EN 1993-1-8, 6.2.6.1",
    "Web panel in shear",
    "Stegfeld unter Schub",
    (_YIELDING.replace("V_wp_Rd", "resistance"), _RESULT),
    confirmed=True,
    resistance="V_wp_Rd",
)
STIFFENED = Rule(
    "ec3-1-8-2005.stiffened_web_panel",
    "EN 1993-1-8, 6.2.6.1",
    "Web panel in shear, with a doubler plate or a diagonal stiffener",
    "Stegfeld unter Schub, mit Stegblech oder Diagonalsteife",
    (_YIELDING, _DIAGONAL, "resistance = {V_wp_Rd}⟨ + {V_d_Rd}⟩", _RESULT),
    confirmed=False,
    resistance="V_Rd",
)
SLENDER = Rule(
    "ec3-1-8-2005.slender_web_panel",
    "EN 1993-1-8, 6.2.6.1 with EN 1993-1-5, 5.2",
    "Slender web panel in shear, with stiffeners in line with both beam flanges",
    "Schlankes Stegfeld unter Schub, mit Steifen in Höhe beider Riegelflansche",
    (
        _YIELDING,
        _DIAGONAL,
        "lambda_w = {h_w} / (37.4 · {t_w} · {epsilon} · √({k_tau}))",
        "chi = min(1, 0.83 / {lambda_w})",
        "V_bw_Rd = {chi} · {f_y} · {A_w} / (√3 · {gamma_M1})",
        "resistance = min({V_wp_Rd}, {V_bw_Rd})⟨ + {V_d_Rd}⟩",
        _RESULT,
    ),
    confirmed=False,
    resistance="V_Rd",
)
RULES = (PLAIN, STIFFENED, SLENDER)


def has_web_panel(column_section: Section, beam_section: Section, material: Material) -> bool:
    """Whether `check_web_panel` covers this corner."""
    shapes = (column_section.shape, beam_section.shape)
    is_steel = material.kind == "steel" and material.fy is not None
    return is_steel and all(shape and shape.kind in ("I", "U", "RHS", "box") for shape in shapes)


def check_web_panel(
    column_section: Section,
    beam_section: Section,
    material: Material,
    code: Code,
    shear: ArrayLike,
    doubler: float = 0.0,
    diagonal_area: float = 0.0,
) -> Check:
    """`shear` acts across the column. A diagonal stiffener is welded to the web, so it does not buckle."""
    if not has_web_panel(column_section, beam_section, material):
        raise ValueError(f"'{column_section.name}' and '{beam_section.name}' form no steel web panel")
    column, (gamma_M0, gamma_M1) = steel_section(column_section, material), partial_factors(code)
    s, fy, h_w = column.shape, column.fy, column.web_height
    h_c, h_b = flange_distance(column), flange_distance(steel_section(beam_section, material))
    clear = h_w - 2 * (s.r if s.kind in ("I", "U") else 0.0)
    A_vc, A_s = shear_areas(column)[1], clear * min(doubler, s.tw)  # 6.2.6.1(6): a doubler counts as one web at most
    V_wp = 0.9 * fy * (A_vc + A_s) / (math.sqrt(3) * gamma_M0)
    V_d = diagonal_area * fy * h_c / (math.hypot(h_c, h_b) * gamma_M0)
    V = np.atleast_1d(np.asarray(shear, float))
    values: dict[str, ArrayLike] = {"V_Ed": V, "f_y": fy, "gamma_M0": gamma_M0, "A_vc": A_vc}
    rule, V_web, is_slender = PLAIN, V_wp, clear / s.tw > 69 * column.epsilon
    if doubler or diagonal_area or is_slender:
        rule = STIFFENED
        values |= {"A_s": A_s, "A_d": diagonal_area, "h_c": h_c, "h_b": h_b, "V_wp_Rd": V_wp, "V_d_Rd": V_d}
    if is_slender:
        k_tau = shear_buckling_factor(h_w, h_b)
        slenderness = web_slenderness(h_w, s.tw, column.epsilon, k_tau)
        chi = shear_reduction(slenderness, 1.0)
        # A thinner doubler buckles earlier than the web, in proportion to its thickness.
        A_w = h_w * s.tw * (1 if s.kind in ("I", "U") else 2) + A_s * min(doubler / s.tw, 1.0)
        V_bw = chi * fy * A_w / (math.sqrt(3) * gamma_M1)
        rule, V_web = SLENDER, min(V_wp, V_bw)
        values |= {"h_w": h_w, "t_w": s.tw, "epsilon": column.epsilon, "k_tau": k_tau, "gamma_M1": gamma_M1}
        values |= {"A_w": A_w, "lambda_w": slenderness, "chi": chi, "V_bw_Rd": V_bw}
    return rule.checked("web_panel", np.abs(V) / (V_web + V_d), {**values, "resistance": V_web + V_d})
