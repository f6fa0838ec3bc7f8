"""Fibres of elastic-plastic steel. They hold only what yielding takes away from the elastic section forces."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import ModelError
from ..model import Material, Settings
from ..sections import Section, fibres
from ..sections.section import computed_section, standard_shape
from .residual_stress import residual_stresses

PLATEAU_SLOPE = 1e-5  # of E; keeps the tangent of a plastic hinge regular
LARGEST_OVERRIDE = 0.05  # by which Iy and Iz may differ from the shape's


class FibreSet(NamedTuple):
    levers: np.ndarray  # (fibres, strains): each fibre's strain for a unit strain of the section
    area: np.ndarray
    residual: np.ndarray
    fy: float


def can_yield(section: Section, material: Material) -> bool:
    has_fibres = section.shape is not None and section.shape.kind != "outline"
    return has_fibres and material.kind == "steel" and material.fy is not None


def fibre_levers(section: Section) -> np.ndarray:
    """(fibres, 5) about the shear centre, stretched a little so that they give the section's own constants."""
    cells = fibres(section)

    def fitted(lever: np.ndarray, constant: float) -> np.ndarray:
        return lever * np.sqrt(constant / (cells.area @ lever**2)) if lever.any() else lever

    y, z = fitted(cells.y, section.Iz) - section.ys, fitted(cells.z, section.Iy) - section.zs
    return np.column_stack([np.ones(len(y)), z, -y, -fitted(cells.omega, section.Iw), y**2 + z**2])


@lru_cache(maxsize=512)
def fibre_set(
    section: Section, material: Material, peak: float | None, warps: bool, normal: tuple[int, int] | None
) -> FibreSet:
    """`normal` is the direction (y, z) in which a plane element bends, or None in space."""
    shape = standard_shape(section, "fibres")
    fy, computed = material.yield_strength(shape.thickness), computed_section(shape)
    for key in ("A", "Iy", "Iz"):
        if abs(getattr(section, key) / getattr(computed, key) - 1) > LARGEST_OVERRIDE:
            raise ModelError(
                f"Section '{section.name}': the given '{key}' differs from that of its shape by more than "
                f"{LARGEST_OVERRIDE:.0%}, so fibres cannot stand for it. Leave it out, or change the dimensions."
            )
    if peak is not None and peak >= fy:
        raise ModelError(
            f"Analysis: 'residual_stress' must be below the yield strength of the material '{material.name}'."
        )
    cells, levers = fibres(section), fibre_levers(section)
    residual = residual_stresses(section, shape, cells, fy, peak)
    if normal is None:
        return FibreSet(levers * [1, 1, 1, warps, 1], cells.area, residual, fy)
    height = normal[0] * (section.ys - levers[:, 2]) + normal[1] * (section.zs + levers[:, 1])
    # Fibres at one height and stress act alike.
    keys = np.rint(height / shape.h * 1e7) + 1j * np.rint(residual / fy * 1e7)
    _, first, merged = np.unique(keys, return_index=True, return_inverse=True)
    return FibreSet(
        np.column_stack([np.ones(len(first)), height[first]]), np.bincount(merged, cells.area), residual[first], fy
    )


class Steel:
    """The points that share one set of fibres. Their history is E times the plastic strain, (points, fibres)."""

    def __init__(self, points: np.ndarray, cells: FibreSet, E: float, settings: Settings) -> None:
        self.points, self.cells, self.E = points, cells, E
        self.width = cells.levers.shape[1]
        self._stress = E * cells.levers.T
        self._forces = cells.levers * cells.area[:, None]
        self._stiffness = E * (self._forces[:, :, None] * cells.levers[:, None, :]).reshape(len(cells.area), -1)
        self.elastic = self._stiffness.sum(axis=0).reshape(self.width, self.width)
        self.residual_forces = cells.residual @ self._forces
        self._hardening, self._plateau = settings.hardening, (settings.hardening_strain - 1) * cells.fy
        self._reach, self._reserve = np.abs(self._stress).max(axis=1), cells.fy - np.abs(cells.residual).max()

    def virgin(self) -> np.ndarray:
        return np.zeros((len(self.points), len(self.cells.area)))

    def relieve(self, strains: np.ndarray, history: np.ndarray, forces: np.ndarray, tangents: np.ndarray) -> np.ndarray:
        """Correct the elastic `forces` and `tangents` of all points, and return the new history."""
        width, own = self.width, strains[self.points, : self.width]
        near = np.flatnonzero((np.abs(own) @ self._reach > self._reserve) | history.any(axis=1))
        if not len(near):
            return history
        trial = own[near] @ self._stress
        trial += self.cells.residual
        plastic = history[near]
        trial -= plastic
        flow = trial - np.minimum(np.maximum(trial, -self.cells.fy), self.cells.fy)
        plastic += flow
        lost_stress, lost_slope = plastic * (1 - PLATEAU_SLOPE), (flow != 0) * (1 - PLATEAU_SLOPE)
        if self._hardening:
            beyond = plastic - plastic.clip(-self._plateau, self._plateau)
            lost_stress -= self._hardening * beyond
            lost_slope -= self._hardening * ((flow != 0) & (beyond != 0))
        points = self.points[near]
        forces[points, :width] -= lost_stress @ self._forces
        tangents[points, :width, :width] -= (lost_slope @ self._stiffness).reshape(-1, width, width)
        history = history.copy()
        history[near] = plastic
        return history

    def yielded(self, history: np.ndarray) -> np.ndarray:
        return (history != 0) @ self.cells.area / self.cells.area.sum()

    def fibre_strains(self, strains: np.ndarray) -> np.ndarray:
        return strains[self.points, : self.width] @ self.cells.levers.T

    def towards_yield(self, strains: np.ndarray, residual: bool) -> float:
        """The strains over those at which the first fibre would yield."""
        stress = self.E * self.fibre_strains(strains)
        return float((np.abs(stress) / (self.cells.fy - residual * np.sign(stress) * self.cells.residual)).max())
