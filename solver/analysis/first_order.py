"""Equilibrium on the undeformed structure."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import ModelError, listed
from ..fem.rods import RUNAWAY
from ..fem.stress import N, Stress, by_factors, end_section_forces, forces_along, without_noise
from ..fem.structure import Structure


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Displacements of several states. Forces follow from them when asked for."""

    structure: Structure
    factors: np.ndarray  # (cases, states)
    vectors: np.ndarray  # (unknowns, states)
    gaps: np.ndarray  # (rods, states), scaled as in Rods
    geometric_forces: np.ndarray | None = None  # G x on the elements' unknowns, where a higher theory ran

    @cached_property
    def local(self) -> np.ndarray:
        local = self.structure.unknowns.local(self.vectors)
        if (imposed := self.structure.loads.imposed) is not None:
            local += by_factors(imposed, self.factors)
        return local

    @cached_property
    def ends(self) -> np.ndarray:
        """(2, 7, elements, states): section forces at both ends, in the undeformed axes."""
        structure, rows = self.structure, self.structure.mesh.basis.end_unknowns.ravel()
        forces = np.ascontiguousarray((structure.end_stiffness @ self.local.transpose(1, 0, 2)).transpose(1, 0, 2))
        forces -= by_factors(structure.loads.within[rows], self.factors)
        if self.geometric_forces is not None:
            forces += self.geometric_forces[rows]
        ends = end_section_forces(structure, forces)
        rods = structure.rods
        ends[:, N, rods.elements] += rods.root[:, None] * self.gaps
        return ends

    @cached_property
    def stress(self) -> Stress:
        structure, p = self.structure, self.structure.properties
        forces, ends = self.forces(at_stations=False), self.ends[:, :6].copy()
        ends[:, :, structure.rods.elements] *= self.gaps == 0
        bimoment = None
        if np.abs(p.beta_w).max() > 1e-6:
            curvature = structure.mesh.basis.at_gauss("ct", self.local)
            bimoment = -(p.EIw / structure.mesh.length**2)[..., None] * curvature
        return without_noise(structure, Stress(forces, ends, self.factors, bimoment))

    @cached_property
    def at_stations(self) -> np.ndarray:
        return self.forces(at_stations=True)

    def forces(self, at_stations: bool) -> np.ndarray:
        rods = self.structure.rods.elements
        forces = forces_along(self.structure, self.ends[0], self.local, self.factors, at_stations)
        forces[N][:, rods] = np.maximum(forces[N][:, rods], 0.0) * (self.gaps == 0)
        return forces

    def dropped_rods(self, state: int) -> np.ndarray:
        structure, factors = self.structure, self.factors[:, state]
        forces = rod_forces(structure, self.vectors[:, state], factors)
        return structure.rods.dropped(forces, float((structure.load_scale * np.abs(factors)).max()))

    def take(self, states: Sequence[int] | np.ndarray) -> "Equilibrium":
        states = np.asarray(states, int)
        geometric = None if self.geometric_forces is None else self.geometric_forces[..., states]
        taken = Equilibrium(
            self.structure, self.factors[:, states], self.vectors[:, states], self.gaps[:, states], geometric
        )
        for name in {"local", "ends", "at_stations", "stress"} & vars(self).keys():  # what is known already
            known = vars(self)[name]
            vars(taken)[name] = known.take(states) if name == "stress" else known.take(states, axis=-1)
        return taken


def first_order(structure: Structure, factors: np.ndarray, names: Sequence[str]) -> Equilibrium:
    """`names` are those of the combinations, for the message if one has no equilibrium."""
    vectors, gaps = with_slack_rods(structure, structure.case_vectors @ factors, factors)
    if (runaway := _running_away(structure, gaps, factors)).any():
        state = int(runaway.any(axis=0).argmax())
        rods = structure.geometry.names_of(structure.mesh.member[structure.rods.elements[runaway[:, state]]])
        raise ModelError(
            f"In the combination '{names[state]}' the model is a mechanism: the tension-only rod {listed(rods)} goes "
            "slack, and nothing else holds the frame in that direction. Add the opposite rod.",
            kind="mechanism",
            members=rods,
        )
    return Equilibrium(structure, factors, vectors, gaps)


def with_slack_rods(
    structure: Structure, all_acting: np.ndarray, factors: np.ndarray, slack: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """From the displacements with every rod acting to those without the compressed ones, and their gaps."""
    rods = structure.rods
    if not len(rods):
        return all_acting, np.zeros((0, factors.shape[1]))
    gaps = rods.gaps(rod_forces(structure, all_acting, factors), slack)
    return all_acting + rods.moved_by(gaps), gaps


def rod_forces(structure: Structure, vectors: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Scaled as in Rods, and negative where a rod is slack."""
    return structure.rods.stretch @ vectors + structure.rod_prestress @ factors


def _running_away(structure: Structure, gaps: np.ndarray, factors: np.ndarray) -> np.ndarray:
    if not len(gaps):
        return np.zeros(gaps.shape, bool)
    return (
        gaps > RUNAWAY * np.abs(rod_forces(structure, structure.case_vectors @ factors, factors)).max(axis=0) + 1e-300
    )
