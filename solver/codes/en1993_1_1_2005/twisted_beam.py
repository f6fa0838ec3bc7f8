"""Lateral-torsional buckling of a beam that its loads twist, by EN 1993-6, Annex A."""

from collections.abc import Mapping

import numpy as np

from ..check import Check, MemberActions
from . import member_rules as rules
from .section_check import warping_modulus
from .shear import warps
from .steel_section import SteelSection

_NOTABLE = 1e-3  # of the resistance to a bimoment


def check_twisted_beam(
    steel: SteelSection, actions: MemberActions, terms: Mapping[str, np.ndarray], interactions: list[Check]
) -> list[Check]:
    """The annex adds its term for warping to bending about both axes. Here that is 6.3.3, so that N counts too.

    The moment about z includes My times the twist, as SCI P385 has it.
    """
    if not (actions.B.any() and warps(steel) and steel.upright):
        return []
    B_Rk = warping_modulus(steel, terms["class"]) * steel.fy
    m_w = actions.B * terms["gamma_M1"] / B_Rk
    m_phi = actions.Mz_twisted * terms["gamma_M1"] / terms["M_z_Rk"]
    k_w, k_zw = 0.7 - 0.2 * np.minimum(m_w, 1), 1 - np.minimum(terms["m_z"] + m_phi, 1)
    k_alpha = 1 / np.maximum(1 - actions.My / np.fmax(actions.M_cr, 1e-30), 0.01)
    untwisted = np.fmax.reduce([terms["m_y"], *(check.utilisation for check in interactions)])
    values: dict[str, np.ndarray | float] = {
        key: terms[key] for key in ("class", "gamma_M1", "M_y_Ed", "M_z_Rk", "m_z")
    }
    values |= {"M_cr": actions.M_cr, "B_Ed": actions.B, "B_Rk": B_Rk, "m_w": m_w, "eta_0": untwisted}
    values |= {"M_z_phi": actions.Mz_twisted, "m_phi": m_phi, "k_w": k_w, "k_zw": k_zw, "k_alpha": k_alpha}
    rows = (m_w > _NOTABLE) & (actions.My > 0) & ~np.isposinf(actions.M_cr)
    return rules.LTB_TWISTED.check("ltb_torsion", untwisted + m_phi + k_w * k_zw * k_alpha * m_w, values, rows)
