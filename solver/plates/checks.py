"""A panel's checks, with the critical stresses that each of them needs."""

from dataclasses import replace

from ..codes.en1993_1_5_2006.effective_width import internal_buckling_factor
from ..codes.en1993_1_5_2006.panel_effective import Host, check_effective_widths, lone_panel
from ..codes.en1993_1_5_2006.panel_parts import POISSON, Critical, Strength, euler_stress, subpanels, weakest_column
from ..codes.en1993_1_5_2006.panel_reduced_stress import check_reduced_stress
from ..codes.en1993_1_5_2006.panel_reductions import check_flats
from ..codes.en1993_1_5_2006.shear import shear_buckling_factor
from ..model.panels import Plate, Stresses
from ..results import MemberCheck
from .buckling import buckle

SHEAR_STIFFNESS = 1 / 3  # of longitudinal stiffeners, 5.3(4)
# 4.5 credits a limp stiffener with more than the bare plate has, so those below this I / I_p are left out.
LEAST_STIFFNESS = 25


def check_panel(
    plate: Plate, stresses: Stresses, strength: Strength, host: Host | None, method: str
) -> list[MemberCheck]:
    """The governing check comes first. Without a `host`, the panel stands alone."""
    if method == "reduced_stress":
        critical = _under_sigma_x(plate, stresses)
        if stresses.sigma_z > 0:
            critical = replace(critical, sigma_z=buckle(plate, Stresses(sigma_z=1.0)).lowest)
        found = check_reduced_stress(plate, stresses, strength, buckle(plate, stresses).lowest, critical)
    else:
        stiff = _without_limp_stiffeners(plate)
        critical = _under_sigma_x(stiff, stresses)
        if stresses.tau:
            critical = replace(critical, tau=_critical_shear(plate))
        found = check_effective_widths(stiff, stresses, strength, critical, host or lone_panel(stiff, stresses))
    checks = [
        MemberCheck(name, rule.id, rule.clause, float(values["utilisation"]), {k: float(v) for k, v in values.items()})
        for name, rule, values in found + check_flats(plate, strength)
    ]
    # A flat's proportions hold or fail whatever the load, so they would hide the panel's utilisation.
    return sorted(checks, key=lambda c: -c.utilisation * (c.name != "stiffener_twist" or c.utilisation > 1))


def _without_limp_stiffeners(plate: Plate) -> Plate:
    """I_p is that of the plating between a stiffener's neighbours, so a wide panel asks no more of each one."""
    least, lines = LEAST_STIFFNESS * plate.t**3 / (12 * (1 - POISSON**2)), plate.lines
    kept = tuple(bar for bar, start, end in zip(plate.stiffeners, lines, lines[2:]) if least * (end - start) <= bar.I)
    return plate if kept == plate.stiffeners else _without_limp_stiffeners(replace(plate, stiffeners=kept))


def _under_sigma_x(plate: Plate, stresses: Stresses) -> Critical:
    if stresses.compression <= 0:
        return Critical()
    if plate.a >= plate.b and not (plate.stiffeners or plate.transverse or "free" in plate.edges):
        # Far from column-like behaviour, which is all that the figure decides.
        return Critical(
            float(internal_buckling_factor(subpanels(plate, stresses)[0].psi)) * euler_stress(plate, plate.b)
        )
    alone = Stresses(stresses.sigma_1, stresses.sigma_2)
    lowest = buckle(plate, alone).lowest * stresses.compression
    if weakest_column(plate, stresses) is None:
        return Critical(lowest)
    return Critical(lowest, buckle(plate, alone, of_stiffeners=True).lowest * stresses.compression)


def _critical_shear(plate: Plate) -> float:
    """Tension fields need more of the stiffeners and edges than elastic buckling does."""
    if not (plate.stiffeners or plate.transverse):
        return shear_buckling_factor(plate.b, plate.a) * euler_stress(plate, plate.b)
    softened = tuple(replace(bar, I=SHEAR_STIFFNESS * bar.I, It=0.0) for bar in plate.stiffeners)
    hinged = replace(plate, stiffeners=softened, edges=("hinged", "hinged"))
    return min(buckle(hinged, Stresses(tau=sign)).lowest for sign in ((1.0, -1.0) if plate.transverse else (1.0,)))
