"""Which code applies, and which analysis is asked for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from .loads import Imperfection

STANDARDS = ("EN 1993-1-1:2005",)
ANNEXES = ("EN", "DE")
LTB_RULES = ("rolled", "general", "flange")
SECTION_CHECKS = ("plastic", "linear", "elastic", "fibres")
ANALYSIS_METHODS = ("first_order", "second_order", "large_displacement")
CHECK_METHODS = (
    "sway_imperfections",
    "full_imperfections",
    "equivalent_member",
    "amplified_sway",
    "general_method",
    "plastic_zone",
)


@dataclass(frozen=True)
class Code:
    standard: str = STANDARDS[0]
    annex: str = "EN"
    ltb: str = "rolled"
    gamma_M0: float | None = None
    gamma_M1: float | None = None
    section_check: str = "plastic"
    service_class: int = 1


@dataclass(frozen=True)
class Settings:
    method: str = "sway_imperfections"
    compare: tuple[str, ...] = ()
    plane: bool = False  # XZ
    modes: int = 4
    shear_deformation: bool = False
    axial_deformation: bool = True
    iterate_axial_forces: bool = True
    imperfections: str | tuple[Imperfection, ...] = "auto"
    figures: Mapping[str, str] = field(default_factory=dict)  # by combination
    bow_limit: float = math.pi / 2
    reduced_bows: bool = False
    plastic_analysis: bool = False
    residual_stress: float | None = None  # None is "auto"
    hardening: float = 0.0  # the slope after the yield plateau, over E
    hardening_strain: float = 10.0  # where the plateau ends, over the yield strain
    strain_limit: float = 0.05
    part: tuple[str, ...] = ()  # the members that a nonlinear method runs on; empty for all

    @property
    def has_checks(self) -> bool:
        return self.method in CHECK_METHODS


@dataclass(frozen=True)
class Corner:
    doubler: float = 0.0
    diagonal: float = 0.0
