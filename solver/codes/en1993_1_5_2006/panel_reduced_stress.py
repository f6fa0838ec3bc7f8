"""The reduced stress method of section 10."""

import math

from ...model.panels import Plate, Stresses
from .panel_parts import (
    OPEN_STIFFENER_CURVE,
    UNSTIFFENED_CURVE,
    Critical,
    Strength,
    column_reduction,
    euler_stress,
    interpolated,
    longest_bay,
    plate_share,
    subpanels,
    transverse_column_stress,
    weakest_column,
)
from .panel_reductions import Values, plate_reduction, shear_curve, stiffener_reduction
from .panel_rules import REDUCED_STRESS, YIELD, PanelCheck


def check_reduced_stress(
    plate: Plate, stresses: Stresses, strength: Strength, alpha_cr: float, critical: Critical
) -> list[PanelCheck]:
    """The utilisation is the root of the left side of (10.5), so that it grows with the load."""
    sigma_z, tau, fy = stresses.sigma_z, abs(stresses.tau), strength.fy
    edges = (stresses.sigma_1, stresses.sigma_2)
    sigma_v, at_edge = max((math.sqrt(x**2 + sigma_z**2 - x * sigma_z + 3 * tau**2), x) for x in edges)
    common = {"sigma_z_Ed": sigma_z, "tau_Ed": tau, "f_y": fy, "sigma_v": sigma_v}
    unreduced = {"sigma_x_Ed": at_edge, **common, "gamma_M": strength.gamma_M0}
    yielding = PanelCheck("yield", YIELD, {**unreduced, "utilisation": sigma_v * strength.gamma_M0 / fy})
    if alpha_cr == math.inf:
        return [yielding]
    slenderness = math.sqrt(fy / sigma_v / alpha_cr)
    values = {
        "sigma_x_v": at_edge,
        **common,
        "alpha_ult_k": fy / sigma_v,
        "alpha_cr": alpha_cr,
        "lambda_p": slenderness,
    }
    rho_x, along = _longitudinal(plate, stresses, fy, critical, slenderness)
    rho_z, across = _transverse(plate, strength, critical, slenderness) if sigma_z > 0 else (1.0, {})
    rigid, shear = shear_curve(plate, strength, slenderness)
    f_d = fy / strength.gamma_M1
    eta_z, eta_w = sigma_z / (rho_z * f_d), tau / (shear["chi_w"] * f_d)

    def at(sigma_x: float) -> Values:
        rho = rho_x if sigma_x > 0 else 1.0
        eta_x = sigma_x / (rho * f_d)
        k_V = rho * rho_z if strength.annex == "DE" and min(sigma_x, sigma_z) > 0 else 1.0
        utilisation = math.sqrt(eta_x**2 + eta_z**2 - k_V * eta_x * eta_z + 3 * eta_w**2)
        return {"sigma_x_Ed": sigma_x, "rho_x": rho, "k_V": k_V, "eta_x": eta_x, "utilisation": utilisation}

    worst = max(map(at, edges), key=lambda found: found["utilisation"])
    along = along if worst["sigma_x_Ed"] > 0 else {}  # the edge in tension governs
    values |= {**along, **across, **shear, "rho_z": rho_z, "gamma_M1": strength.gamma_M1, "f_y_d": f_d}
    values |= {"eta_z": eta_z, "eta_w": eta_w, **worst}
    return [PanelCheck("reduced_stress", REDUCED_STRESS[rigid], values), yielding]


def _longitudinal(
    plate: Plate, stresses: Stresses, fy: float, critical: Critical, slenderness: float
) -> tuple[float, Values]:
    """rho_x. A subpanel may govern, so psi is that of the most compressed one."""
    if stresses.compression <= 0:
        return 1.0, {}
    psi = max(subpanels(plate, stresses), key=lambda part: part.compression).psi
    values = plate_reduction(slenderness, psi, "free" in plate.edges)
    rho = values["rho_p"]
    sigma_cr_c = euler_stress(plate, longest_bay(plate))
    if (xi := plate_share(critical.sigma_x, sigma_cr_c)) < 1:
        Phi, chi = column_reduction(slenderness, UNSTIFFENED_CURVE)
        values |= {"sigma_cr_p": critical.sigma_x, "sigma_cr_c": sigma_cr_c, "Phi_c": Phi, "chi_c": chi}
        values |= {"xi_x": xi, "rho_c_x": interpolated(rho, chi, xi)}
    if column := weakest_column(plate, stresses):
        # Where a subpanel buckles first, the panel's slenderness says nothing about the stiffener.
        own = math.sqrt(fy / min(column.sigma_cr, critical.sigma_x_stiffeners))
        values |= stiffener_reduction(column, critical, min(slenderness, own), rho)
    return min(rho, values.get("rho_c_x", 1.0), values.get("rho_c_sl", 1.0)), values


def _transverse(plate: Plate, strength: Strength, critical: Critical, slenderness: float) -> tuple[float, Values]:
    """rho_z. Loaded transverse stiffeners count as columns."""
    if any(bar.A for bar in plate.transverse):
        chi = column_reduction(slenderness, OPEN_STIFFENER_CURVE)[1]
        return chi, {"chi_c_z": chi}
    if strength.annex == "DE":  # the curve of Annex B for transverse stress
        Phi = 0.5 * (1 + 0.34 * (slenderness - 0.8) + slenderness)
        rho = 1 / (Phi + math.sqrt(Phi**2 - slenderness)) if slenderness > 0.8 else 1.0
    else:
        rho = plate_reduction(slenderness, 1.0, outstand=False)["rho_p"]
    sigma_cr_c, chi = transverse_column_stress(plate), column_reduction(slenderness, UNSTIFFENED_CURVE)[1]
    xi = plate_share(critical.sigma_z, sigma_cr_c)
    rho_c = interpolated(rho, chi, xi)
    values = {"rho_p_z": rho, "chi_c_z": chi, "sigma_cr_p_z": critical.sigma_z, "sigma_cr_c_z": sigma_cr_c}
    return rho_c, {**values, "xi_z": xi, "rho_c_z": rho_c}
