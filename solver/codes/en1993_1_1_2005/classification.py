"""Section classes by Table 5.2.

Classes 1 and 2 keep the acting axial force and raise the moments until the section is plastic. Class 3 takes the
acting elastic stresses. A row without a moment is in uniform compression, or needs no class.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..check import SectionForces
from ..en1993_1_5_2006.effective_width import outstand_buckling_factor
from .steel_section import Part, Point, SteelSection

NOISE = 1e-9  # stresses below this part of fy are round-off
_NO_MOMENT = 1e-4  # bending stress over axial stress
_INTERNAL, _OUTSTAND, _TUBE = (33, 38, 42), (9, 10, 14), (50, 70, 90)


@dataclass(frozen=True)
class Classes:
    """The class of each row, and c/t of the part that decides it with its limit (that of class 3 in class 4)."""

    number: np.ndarray
    c_t: np.ndarray
    limit: np.ndarray

    @property
    def values(self) -> dict[str, np.ndarray]:
        return {"class": self.number, "c_t": self.c_t, "c_t_limit": self.limit}

    def worse(self, other: "Classes") -> "Classes":
        closer = other.c_t * self.limit > self.c_t * other.limit
        return self.replaced(other, (other.number > self.number) | ((other.number == self.number) & closer))

    def replaced(self, other: "Classes", rows: np.ndarray) -> "Classes":
        return Classes(*(np.where(rows, new, old) for old, new in zip(vars(self).values(), vars(other).values())))


_NO_LIMIT = 1e30
_UNLOADED = Classes(np.array(1), np.array(np.nan), np.array(np.nan))


@lru_cache(maxsize=4096)
def class_in_compression(steel: SteelSection) -> Classes:
    shape, epsilon = steel.shape, steel.epsilon
    if shape.kind == "CHS":
        return _graded(shape.d / shape.t, *(limit * epsilon**2 for limit in _TUBE))
    if shape.kind == "L":  # Table 5.2 has no plastic class for an angle
        leg = _graded(max(shape.h, shape.b) / shape.t, 0, 0, 15 * epsilon)
        return leg.worse(_graded((shape.h + shape.b) / (2 * shape.t), 0, 0, 11.5 * epsilon))
    if shape.kind == "outline":
        return Classes(np.array(3), _UNLOADED.c_t, _UNLOADED.limit)
    return _worst([_in_compression(part, epsilon) for part in steel.parts])


def _is_bent(steel: SteelSection, forces: SectionForces) -> np.ndarray:
    bending = np.abs(forces.My) / steel.Wel[0] + np.abs(forces.Mz) / steel.Wel[1]
    least = NOISE * steel.fy + _NO_MOMENT / steel.section.A * np.abs(forces.N)
    return (bending > least) | _is_warped(steel, forces)


def classify(steel: SteelSection, forces: SectionForces) -> Classes:
    uniform = class_in_compression(steel)
    bent = _is_bent(steel, forces)
    loaded = bent | (-NOISE * steel.fy * steel.section.A > forces.N)
    if steel.shape.kind == "outline":
        loaded = np.ones_like(loaded)
    classes = _UNLOADED.replaced(uniform, loaded)
    if uniform.number == 1 or steel.shape.kind in ("CHS", "L", "outline"):
        return classes
    stocky, slender = _sorted_parts(steel)
    return classes.replaced(_worst([*stocky, *(_in_bending(steel, part, forces) for part in slender)]), bent)


@lru_cache(maxsize=4096)
def _sorted_parts(steel: SteelSection) -> tuple[list[Classes], list[Part]]:
    """The worst of the parts that are always of class 1, and the other parts."""
    graded = [_in_compression(part, steel.epsilon) for part in steel.parts]
    stocky = [grade for grade in graded if grade.number == 1]
    return stocky and [_worst(stocky)], [part for part, grade in zip(steel.parts, graded) if grade.number > 1]


def _is_warped(steel: SteelSection, forces: SectionForces) -> np.ndarray:
    if steel.shape.kind not in ("I", "U"):
        return np.array(False)
    return np.abs(forces.B) > 1e-4 * steel.fy * steel.Wel[1] * steel.shape.h


def _worst(grades: list[Classes]) -> Classes:
    worst = grades[0] if grades else _UNLOADED
    for grade in grades[1:]:
        worst = worst.worse(grade)
    return worst


def _graded(c_t: float, first: np.ndarray | float, second: np.ndarray | float, third: np.ndarray | float) -> Classes:
    c_t = round(c_t, 9)  # a part that sits on a limit is within it
    number = np.where(c_t <= first, 1, np.where(c_t <= second, 2, np.where(c_t <= third, 3, 4)))
    return Classes(number, np.array(c_t), np.where(number == 1, first, np.where(number == 2, second, third)))


def _in_compression(part: Part, epsilon: float) -> Classes:
    return _graded(part.c / part.t, *(limit * epsilon for limit in (_OUTSTAND if part.outstand else _INTERNAL)))


def _in_bending(steel: SteelSection, part: Part, forces: SectionForces) -> Classes:
    section, epsilon = steel.section, steel.epsilon

    def bending_compression(point: Point) -> np.ndarray:
        return forces.Mz * (point[0] / section.Iz) - forces.My * (point[1] / section.Iy)

    at_start, at_end = bending_compression(part.start), bending_compression(part.end)
    axial = forces.N / -section.A
    larger, smaller = np.maximum(at_start, at_end) + axial, np.minimum(at_start, at_end) + axial
    noise = NOISE * steel.fy
    psi = smaller / np.maximum(larger, noise)
    if not part.outstand:
        alpha = np.maximum(_compressed_share(steel, part, forces, at_start >= at_end), 1e-9)
        over_half, divisor = alpha > 0.5, np.maximum(13 * alpha - 1, 1)
        first = np.where(over_half, 396 / divisor, 36 / alpha)
        second = np.where(over_half, 456 / divisor, 41.5 / alpha)
        # The two formulas give 123.5 and 124 at psi = -1, so round-off must not choose between them.
        below = np.minimum(psi, -1.0)
        third = np.where(psi > -1 + 1e-9, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - below) * np.sqrt(-below))
        third = np.where(larger > noise, third, _NO_LIMIT)
        return _graded(part.c / part.t, epsilon * first, epsilon * second, epsilon * third)

    tip_leads = at_end >= at_start
    third = np.where(larger > noise, np.maximum(21 * np.sqrt(outstand_buckling_factor(psi, tip_leads)), 14), _NO_LIMIT)
    if part.area:
        alpha = np.maximum(_compressed_share(steel, part, forces, ~tip_leads), 1e-9)
        relief = np.where(tip_leads, 1 / alpha, alpha**-1.5)
    else:
        # A flange that is in tension may still be compressed once the section is plastic.
        warped = _is_warped(steel, forces)
        relief = np.where(warped | (np.maximum(larger, larger - axial) > noise), 1.0, _NO_LIMIT)
        third = np.where(warped, 14, third)
    return _graded(part.c / part.t, 9 * epsilon * relief, 10 * epsilon * relief, epsilon * third)


def _compressed_share(steel: SteelSection, part: Part, forces: SectionForces, from_start: np.ndarray) -> np.ndarray:
    """alpha. Tension is not counted on, so that more load never gives a better class."""
    area_for_N = np.maximum(forces.N / -steel.fy, 0.0)
    alpha = 0.5 + (area_for_N - np.where(from_start, part.excess, -part.excess)) / (2 * part.area)
    if part.lever:
        m_y, m_z = forces.My / steel.Wpl[0], forces.Mz / steel.Wpl[1]
        across = (m_z if part.upright else -m_y) / np.maximum(np.sqrt(m_y**2 + m_z**2), NOISE * steel.fy)
        alpha = alpha + 0.5 * np.maximum(part.lever * across, 0.0)
    return np.clip(alpha, 0.0, 1.0)
