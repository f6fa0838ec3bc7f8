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
    edges = (stresses.sigma_1, stresses.sigma_2)
    critical_point = max(edges, key=lambda sigma_x: _equivalent(stresses, sigma_x, strength.fy)["sigma_v"])
    unreduced = {"sigma_x_Ed": critical_point, **_equivalent(stresses, critical_point, strength.fy)}
    unreduced |= {"gamma_M": strength.gamma_M0, "utilisation": unreduced["sigma_v"] * strength.gamma_M0 / strength.fy}
    yielding = PanelCheck("yield", YIELD, unreduced)
    if alpha_cr == math.inf:
        return [yielding]
    # The more compressed edge keeps its own alpha_ult,k. Yielding in tension at the other does not make it stockier.
    places = [(sigma_x, sigma_x if sigma_x == stresses.compression else critical_point) for sigma_x in edges]
    checks = [_at_edge(plate, stresses, strength, alpha_cr, critical, *place) for place in places]
    return [max(checks, key=lambda check: check.values["utilisation"]), yielding]


def _equivalent(stresses: Stresses, sigma_x: float, fy: float) -> Values:
    sigma_z, tau = stresses.sigma_z, abs(stresses.tau)
    sigma_v = math.sqrt(sigma_x**2 + sigma_z**2 - sigma_x * sigma_z + 3 * tau**2)
    return {"sigma_z_Ed": sigma_z, "tau_Ed": tau, "f_y": fy, "sigma_v": sigma_v}


def _at_edge(
    plate: Plate,
    stresses: Stresses,
    strength: Strength,
    alpha_cr: float,
    critical: Critical,
    sigma_x: float,
    sigma_x_v: float,
) -> PanelCheck:
    """(10.5) under `sigma_x`, with the alpha_ult,k of the edge that has `sigma_x_v`."""
    sigma_z, fy = stresses.sigma_z, strength.fy
    values = {"sigma_x_v": sigma_x_v, **_equivalent(stresses, sigma_x_v, fy)}
    alpha_ult = fy / values["sigma_v"]
    slenderness = math.sqrt(alpha_ult / alpha_cr)
    values |= {"alpha_ult_k": alpha_ult, "alpha_cr": alpha_cr, "lambda_p": slenderness}
    rho_x, along = _longitudinal(plate, stresses, fy, critical, slenderness) if sigma_x > 0 else (1.0, {})
    rho_z, across = _transverse(plate, strength, critical, slenderness) if sigma_z > 0 else (1.0, {})
    rigid, shear = shear_curve(plate, strength, slenderness)
    f_d = fy / strength.gamma_M1
    eta_x, eta_z, eta_w = sigma_x / (rho_x * f_d), sigma_z / (rho_z * f_d), values["tau_Ed"] / (shear["chi_w"] * f_d)
    k_V = rho_x * rho_z if strength.annex == "DE" and min(sigma_x, sigma_z) > 0 else 1.0
    values |= {**along, **across, **shear, "rho_z": rho_z, "gamma_M1": strength.gamma_M1, "f_y_d": f_d}
    values |= {"eta_z": eta_z, "eta_w": eta_w, "sigma_x_Ed": sigma_x, "rho_x": rho_x, "k_V": k_V, "eta_x": eta_x}
    values["utilisation"] = math.sqrt(eta_x**2 + eta_z**2 - k_V * eta_x * eta_z + 3 * eta_w**2)
    return PanelCheck("reduced_stress", REDUCED_STRESS[rigid], values)


def _longitudinal(
    plate: Plate, stresses: Stresses, fy: float, critical: Critical, slenderness: float
) -> tuple[float, Values]:
    """rho_x. A subpanel may govern, so psi is that of the most compressed one."""
    psi = max(subpanels(plate, stresses), key=lambda part: part.compression).psi
    values = plate_reduction(slenderness, psi, "free" in plate.edges)
    if "free" in plate.edges and plate.stiffeners:  # the subpanel that buckles may be held on both sides
        values = min(values, plate_reduction(slenderness, psi, outstand=False), key=lambda found: found["rho_p"])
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
