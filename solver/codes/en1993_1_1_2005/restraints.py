"""The stiffness that holds a beam fully, by BB.2."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...sections import Section
from ..check import Rule
from .moment_diagrams import bedding_factor
from .steel_section import steel_section

RULES = (
    Rule(
        "ec3-2005.shear_panel",
        "EN 1993-1-1, BB.2.1",
        "Shear panel for full lateral restraint",
        "Schubfeld für eine gebundene Drehachse",
        ("S_req = (π² · {E} · ({I_w} + 0.25 · {h}² · {I_z}) / {L}² + {G} · {I_t}) · 70 / {h}²",),
        confirmed=True,
    ),
    Rule(
        "ec3-2005.rotational_bedding",
        "EN 1993-1-1, BB.2.2",
        "Bedding for full torsional restraint",
        "Mindeststeifigkeit der Drehbettung",
        ("C_theta_req = {K_theta} · {K_upsilon} · {M_pl_k}² / ({E} · {I_z})",),
        confirmed=False,
    ),
)


def shear_panel_values(section: Section, material: Material, length: ArrayLike) -> dict[str, ArrayLike]:
    """S_req of (BB.2) in kN with its inputs, for sheeting that is fastened in every rib."""
    h = steel_section(section, material).shape.h
    euler = math.pi**2 * material.E / np.square(length)
    required = (euler * section.Iw + material.G * section.It + euler * section.Iz * h**2 / 4) * 70 / h**2
    constants = {"E": material.E, "G": material.G, "I_z": section.Iz, "I_t": section.It, "I_w": section.Iw, "h": h}
    return {**constants, "L": length, "S_req": required}


def rotational_bedding_values(
    section: Section, material: Material, diagram_lt: np.ndarray, top_flange_held: np.ndarray | bool, plastic: ArrayLike
) -> dict[str, ArrayLike]:
    """C_theta_req of (BB.3) in kNm/m with its inputs, for each row of nine moments My."""
    steel = steel_section(section, material)
    K_theta, K_upsilon = bedding_factor(diagram_lt, top_flange_held), np.where(plastic, 1.0, 0.35)
    M_pl = steel.Wpl[0] * steel.fy
    given = {"M_pl_k": M_pl, "E": material.E, "I_z": section.Iz, "K_theta": K_theta, "K_upsilon": K_upsilon}
    return {**given, "C_theta_req": K_theta * K_upsilon * M_pl**2 / (material.E * section.Iz)}
