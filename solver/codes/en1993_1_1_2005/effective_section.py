"""Effective sections of class 4 (6.2.2.5 with EN 1993-1-5, 4.3), and the resistances that go with each class."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..en1993_1_5_2006.effective_width import lost_strip
from .steel_section import Part, Point, SteelSection


@dataclass(frozen=True)
class EffectiveSection:
    A: float  # in uniform compression
    e_N: Point  # the lever of N for My and for Mz, from the shift of the centroid
    W_y: Point  # under a positive and under a negative moment
    W_z: Point


@dataclass(frozen=True)
class Moduli:
    """By row, for its class (Table 6.7)."""

    A: np.ndarray
    W_y: np.ndarray
    W_z: np.ndarray
    e_Ny: np.ndarray
    e_Nz: np.ndarray


@dataclass(frozen=True)
class _Strip:
    area: float
    centre: np.ndarray
    extent: np.ndarray


@lru_cache(maxsize=4096)
def effective_section(steel: SteelSection) -> EffectiveSection:
    lost = [_lost(steel, part, 1.0, 1.0) for part in steel.parts]
    area, (shift_y, shift_z) = _remainder(steel, lost)
    return EffectiveSection(
        area,
        (round(abs(shift_z), 9), round(abs(shift_y), 9)),
        (_modulus(steel, 1, -1), _modulus(steel, 1, 1)),
        (_modulus(steel, 0, 1), _modulus(steel, 0, -1)),
    )


def moduli(steel: SteelSection, number: np.ndarray, N: np.ndarray, My: np.ndarray, Mz: np.ndarray) -> Moduli:
    """N is positive in tension. A moment of zero stands for either sign."""
    plastic = number <= 2
    W_y, W_z = (np.where(plastic, Wpl, Wel) for Wpl, Wel in zip(steel.Wpl, steel.Wel))
    slender = number == 4
    if not slender.any():
        return Moduli(np.array(steel.section.A), W_y, W_z, np.array(0.0), np.array(0.0))
    effective = effective_section(steel)
    compressed = slender & (N < 0)

    def by_sign(W: Point, M: np.ndarray, e_N: float) -> np.ndarray:
        # The moment from the shift is added by its size, so it may have the other sign.
        return np.where((M == 0) | (compressed & (e_N > 0)), min(W), np.where(M > 0, W[0], W[1]))

    return Moduli(
        np.where(compressed, effective.A, steel.section.A),
        np.where(slender, by_sign(effective.W_y, My, effective.e_N[0]), W_y),
        np.where(slender, by_sign(effective.W_z, Mz, effective.e_N[1]), W_z),
        np.where(compressed, effective.e_N[0], 0.0),
        np.where(compressed, effective.e_N[1], 0.0),
    )


def lost_width(steel: SteelSection, part: Part) -> float:
    """1 - rho in uniform compression."""
    return _lost(steel, part, 1.0, 1.0).area / (part.c * part.t)


def _lost(steel: SteelSection, part: Part, at_start: float, at_end: float) -> _Strip:
    first, last = lost_strip(part.c / part.t, steel.epsilon, part.outstand, at_start, at_end)
    run = np.subtract(part.end, part.start)
    return _Strip((last - first) * part.c * part.t, part.start + run * (first + last) / 2, run * (last - first))


def _remainder(steel: SteelSection, lost: list[_Strip]) -> tuple[float, np.ndarray]:
    """Its area and centroid."""
    area = steel.section.A - sum(strip.area for strip in lost)
    return area, -sum((strip.area * strip.centre for strip in lost), np.zeros(2)) / area


def _modulus(steel: SteelSection, along: int, side: int) -> float:
    """With compression on the `side` of the coordinate `along`. Flanges go first, then webs, as 4.4(3) has it."""
    lost: list[_Strip] = []
    for are_flanges in (True, False):
        axis = _remainder(steel, lost)[1][along]
        lost += [
            _lost(steel, part, side * (part.start[along] - axis), side * (part.end[along] - axis))
            for part in steel.parts
            if (abs(part.start[along] - part.end[along]) < 1e-9) == are_flanges
        ]
    area, centroid = _remainder(steel, lost)
    gross, Wel = (steel.section.Iy, steel.Wel[0]) if along else (steel.section.Iz, steel.Wel[1])
    inertia = gross - sum(strip.area * (strip.centre[along] ** 2 + strip.extent[along] ** 2 / 12) for strip in lost)
    inertia -= area * centroid[along] ** 2
    return min(Wel, float(inertia / np.abs(steel.corners[:, along] - centroid[along]).max()))
