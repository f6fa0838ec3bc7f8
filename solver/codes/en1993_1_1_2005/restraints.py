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
        (),
        False,
    ),
    Rule(
        "ec3-2005.rotational_bedding",
        "EN 1993-1-1, BB.2.2",
        "Bedding for full torsional restraint",
        "Mindeststeifigkeit der Drehbettung",
        (),
        False,
    ),
)


def required_shear_panel(section: Section, material: Material, length: ArrayLike) -> np.ndarray:
    """S of (BB.2) in kN, for sheeting that is fastened in every rib."""
    h = steel_section(section, material).shape.h
    euler = math.pi**2 * material.E / np.square(length)
    return (euler * section.Iw + material.G * section.It + euler * section.Iz * h**2 / 4) * 70 / h**2


def required_rotational_bedding(
    section: Section, material: Material, diagram_lt: np.ndarray, top_flange_held: np.ndarray | bool, plastic: ArrayLike
) -> np.ndarray:
    """C_theta,k of (BB.3) in kNm/m, for each row of nine moments My."""
    steel = steel_section(section, material)
    K_upsilon = np.where(plastic, 1.0, 0.35)
    M_pl = steel.Wpl[0] * steel.fy
    return bedding_factor(diagram_lt, top_flange_held) * K_upsilon * M_pl**2 / (material.E * section.Iz)
