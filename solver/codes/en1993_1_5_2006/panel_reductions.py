"""Reduction factors that both methods use, each with the values that its printed lines need."""

import math

from ...model.panels import Plate
from .effective_width import internal_reduction, outstand_reduction
from .panel_parts import Column, Critical, Strength, column_reduction, interpolated, plate_share
from .panel_rules import STIFFENER_TWIST, PanelCheck
from .shear import hardening_factor, shear_reduction

Values = dict[str, float]
RIGID_POST_FROM = 1.08


def plate_reduction(slenderness: float, psi: float, outstand: bool) -> Values:
    """rho_p by 4.4(2)."""
    psi = max(psi, -3.0)
    rho = float(outstand_reduction(slenderness) if outstand else internal_reduction(slenderness, psi))
    if rho >= 1 - 1e-12:
        return {"rho_p": 1.0}
    return {"k_p": 0.188, "rho_p": rho} if outstand else {"psi": psi, "k_p": 0.055 * (3 + psi), "rho_p": rho}


def stiffener_reduction(column: Column, critical: Critical, slenderness: float, rho: float) -> Values:
    """rho_c_sl by 4.5.4, between the stiffened plate and its weakest stiffener as a column."""
    Phi, chi = column_reduction(slenderness, column.alpha_e)
    xi = plate_share(critical.sigma_x_stiffeners, column.sigma_cr)
    return {
        **{"sigma_cr_p_sl": critical.sigma_x_stiffeners, "sigma_cr_sl": column.sigma_cr, "alpha_e": column.alpha_e},
        **{"lambda_sl": slenderness, "Phi_sl": Phi, "chi_sl": chi, "xi_sl": xi, "rho_c_sl": interpolated(rho, chi, xi)},
    }


def shear_curve(plate: Plate, strength: Strength, slenderness: float) -> tuple[bool, Values]:
    """Whether the curve for a rigid end post applies, and chi_w of Table 5.1."""
    eta = hardening_factor(strength.fy)
    chi = shear_reduction(max(slenderness, 1e-6), eta)
    if "free" in plate.edges:  # anchors no tension field, so the critical stress is the limit
        return False, {"chi_w": min(chi, 1 / max(slenderness, 1e-6) ** 2)}
    if strength.rigid_end_post and slenderness >= RIGID_POST_FROM:
        return True, {"chi_w": 1.37 / (0.7 + slenderness)}
    return False, {"eta": eta, "chi_w": chi}


def check_flats(plate: Plate, strength: Strength) -> list[PanelCheck]:
    """I_T / I_p >= 5.3 fy / E for the most slender of the stiffeners that are flats."""
    flats = [bar.flat for bar in (*plate.stiffeners, *plate.transverse) if bar.flat]
    if not flats:
        return []
    h, t = max(flats, key=lambda flat: flat[0] / flat[1])
    utilisation = h / t * math.sqrt(5.3 * strength.fy / plate.E)
    values = {"h_s": h, "t_s": t, "f_y": strength.fy, "E": plate.E, "utilisation": utilisation}
    return [PanelCheck("stiffener_twist", STIFFENER_TWIST, values)]
