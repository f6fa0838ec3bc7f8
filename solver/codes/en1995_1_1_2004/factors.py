"""Partial factors, modification factors and imperfections."""

import math
from dataclasses import dataclass

from ...model.loads import DURATIONS
from ...model.materials import Material, Timber
from ...model.settings import Code

BOW_RATIO = 1 / 400  # (5.2)
_K_MOD = {1: (0.6, 0.7, 0.8, 0.9, 1.1), 2: (0.6, 0.7, 0.8, 0.9, 1.1), 3: (0.5, 0.55, 0.65, 0.7, 0.9)}


@dataclass(frozen=True)
class Annex:
    """Pairs are for solid and for glued laminated timber."""

    gamma_M: tuple[float, float] = (1.3, 1.25)
    cracked_fv: tuple[float, float] | None = None  # k_cr fv,k, in place of k_cr = 0.67


ANNEXES = {"EN": Annex(), "DE": Annex((1.3, 1.3), (2000.0, 2500.0))}


def strengths(material: Material) -> Timber:
    if material.timber is None:
        raise ValueError(f"the material '{material.name}' has no timber grade")
    return material.timber


def k_mod(duration: str, service_class: int) -> float:
    """Table 3.1. A combination takes the duration of its shortest load."""
    return _K_MOD[service_class][DURATIONS.index(duration)]


def timber_gamma_M(material: Material, code: Code) -> float:
    """Timber without a grade counts as solid."""
    return ANNEXES[code.annex].gamma_M[bool(material.timber and material.timber.glulam)]


def crack_factor(timber: Timber, code: Code) -> float:
    """k_cr of 6.1.7(2)."""
    cracked = ANNEXES[code.annex].cracked_fv
    return min(cracked[timber.glulam] / timber.fv, 1.0) if cracked else 0.67


def timber_sway_angle(height: float) -> float:
    """(5.1)."""
    return 0.005 * math.sqrt(5 / max(height, 5.0))
