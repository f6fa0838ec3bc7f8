"""What a panel loses to buckling under direct stress, by 4.4 and 4.5."""

import math
from typing import NamedTuple

from ...model.panels import Plate, Stresses
from ..check import Rule
from .effective_width import internal_buckling_factor, outstand_buckling_factor, plate_slenderness, strip_beyond
from .panel_parts import (
    UNSTIFFENED_CURVE,
    Critical,
    Strength,
    Subpanel,
    column_reduction,
    euler_stress,
    interpolated,
    longest_bay,
    plate_share,
    subpanels,
    weakest_column,
)
from .panel_reductions import Values, plate_reduction, stiffener_reduction
from .panel_rules import EFFECTIVE_WIDTH, STIFFENED_WIDTH


class Strip(NamedTuple):
    """An area between two places y across the panel."""

    start: float
    end: float
    area: float


class Losses(NamedTuple):
    plating: list[Strip]
    stiffeners: list[Strip]
    rule: Rule
    values: Values


def losses(plate: Plate, stresses: Stresses, strength: Strength, critical: Critical) -> Losses:
    parts = subpanels(plate, stresses)
    holes, local = zip(*(_local(plate, part, stresses.compression, strength, critical) for part in parts))
    lost = [Strip(start, end, (end - start) * plate.t) for start, end in holes]
    column = weakest_column(plate, stresses)
    if column is None:
        return Losses(lost, [], EFFECTIVE_WIDTH, min(local, key=lambda found: found.get("rho", 2.0)))
    bars, beside = [], []  # the compressed stiffeners, and the plating that is left on both sides of each
    gross = 0.0
    for number, bar in enumerate(plate.stiffeners):
        if stresses.sigma_x(bar.at / plate.b) > 0:
            before, after = parts[number], parts[number + 1]
            start, end = min(holes[number][1], bar.at), max(holes[number + 1][0], bar.at)
            bars.append(Strip(bar.at, bar.at, bar.A))
            beside.append(Strip(start, end, (end - start) * plate.t))
            gross += bar.A + plate.t * (before.shares()[1] + after.shares()[0])
            if number == column.number:
                column_left = bar.A + beside[-1].area
    left = sum(strip.area for strip in bars + beside)
    slenderness = math.sqrt(left / gross * strength.fy / critical.sigma_x_stiffeners)
    values = {f"rho_loc_{n}": found["rho"] for n, found in enumerate(local, 1) if found}
    values |= {"A_c": gross, "A_c_eff_loc": left, "beta_A_c": left / gross, "lambda_p": slenderness}
    values |= plate_reduction(slenderness, Subpanel(0.0, plate.b, stresses.sigma_1, stresses.sigma_2).psi, False)
    as_column = math.sqrt(column_left / column.area * strength.fy / min(column.sigma_cr, critical.sigma_x_stiffeners))
    values |= {"A_sl": column.area, "A_sl_eff": column_left}
    values |= stiffener_reduction(column, critical, as_column, values["rho_p"])
    values["rho"] = values["rho_c_sl"]

    def reduced(strips: list[Strip]) -> list[Strip]:
        return [strip._replace(area=strip.area * (1 - values["rho_c_sl"])) for strip in strips]

    return Losses(lost + reduced(beside), reduced(bars), STIFFENED_WIDTH, values)


def _local(
    plate: Plate, part: Subpanel, compression: float, strength: Strength, critical: Critical
) -> tuple[tuple[float, float], Values]:
    """Where a subpanel carries nothing. Fixed edges count as hinged, as Table 4.1 knows no others."""
    if part.compression <= 0:
        return (part.start, part.start), {}
    outstand, mirrored = "free" in plate.edges, plate.edges[0] == "free"
    root, tip = (part.last, part.first) if mirrored else (part.first, part.last)
    k_sigma = float(outstand_buckling_factor(part.psi, tip >= root) if outstand else internal_buckling_factor(part.psi))
    slenderness = float(plate_slenderness(part.width / plate.t, strength.epsilon, k_sigma))
    values = {"b": part.width, "t": plate.t, "epsilon": strength.epsilon, "k_sigma": k_sigma, "lambda_p": slenderness}
    values |= plate_reduction(slenderness, part.psi, outstand)
    rho = values["rho_p"]
    sigma_cr_p = max(critical.sigma_x * part.compression / compression, k_sigma * euler_stress(plate, part.width))
    sigma_cr_c = euler_stress(plate, longest_bay(plate))
    if (xi := plate_share(sigma_cr_p, sigma_cr_c)) < 1:
        as_column = math.sqrt(strength.fy / min(sigma_cr_c, sigma_cr_p))
        Phi, chi = column_reduction(as_column, UNSTIFFENED_CURVE)
        rho = interpolated(rho, chi, xi)
        values |= {"sigma_cr_p": sigma_cr_p, "sigma_cr_c": sigma_cr_c, "lambda_c": as_column, "Phi_c": Phi}
        values |= {"chi_c": chi, "xi_x": xi, "rho_c_x": rho}
    values["rho"] = rho
    first, last = strip_beyond(rho, outstand, root, tip)
    if mirrored:
        first, last = 1 - last, 1 - first
    return (part.start + first * part.width, part.start + last * part.width), values
