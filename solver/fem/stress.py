"""First-order section forces, found from each element's end forces and loads by equilibrium."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .basis import along
from .foundations import Springs
from .loads import HEIGHT, MX, MY, MZ, QX, QY, QZ
from .mesh import Mesh

if TYPE_CHECKING:
    from .structure import Structure

N, VY, VZ = range(3)  # then MX, MY, MZ, as for line loads
NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Stress:
    """The forces on which the geometric stiffness depends. Mx is about the shear centre, My and Mz the centroid."""

    forces: np.ndarray  # (6, Gauss points, elements, states)
    ends: np.ndarray  # (2, 6, elements, states): section forces at the start and the end
    factors: np.ndarray  # (cases, states), for the loads that act off the shear centre
    bimoment: np.ndarray | None = None  # (Gauss points, elements, states), only where it has a Wagner term
    load_axes: np.ndarray | None = None  # (3, elements): which local components of those loads count

    def take(self, states: np.ndarray | list[int]) -> "Stress":
        bimoment = None if self.bimoment is None else self.bimoment[..., states]
        return Stress(
            self.forces.take(states, -1), self.ends.take(states, -1), self.factors[:, states], bimoment, self.load_axes
        )

    def only(self, kept: np.ndarray) -> "Stress":
        """With just the forces (6, elements) that are marked, and the loads in the directions of those shears."""
        forces, ends = self.forces * kept[:, None, :, None], self.ends * kept[:, :, None]
        return Stress(forces, ends, self.factors, None, kept[:3])

    def axial(self) -> "Stress":
        kept = np.zeros(self.ends.shape[1:3], bool)
        kept[N] = True
        return self.only(kept)

    def with_axial_change(self, change: np.ndarray) -> "Stress":
        forces, ends = self.forces.copy(), self.ends.copy()
        forces[N] += change
        ends[:, N] += change
        return replace(self, forces=forces, ends=ends)


def end_section_forces(structure: "Structure", unbalanced: np.ndarray) -> np.ndarray:
    """(2, 7, elements, states) from the forces on the 14 end unknowns; the seventh is the bimoment."""
    length = structure.mesh.length[:, None]
    ends = unbalanced.reshape(2, 7, *unbalanced.shape[1:]) * np.array([-1.0, 1.0])[:, None, None, None]
    ends[:, MY] *= -length
    ends[:, MZ] *= length
    ends[:, 6] *= -length
    ends[:, 1:, structure.mesh.is_rod] = 0.0
    return ends


def forces_along(
    structure: "Structure", start: np.ndarray, local: np.ndarray, factors: np.ndarray, at_stations: bool
) -> np.ndarray:
    """(6, points, elements, states) on the undeformed element, from the section forces at its start."""
    mesh, basis, stiffness = structure.mesh, structure.mesh.basis, structure.stiffness
    length = mesh.length[:, None]
    points = basis.stations if at_stations else basis.gauss
    integral = basis.integral_to_stations if at_stations else basis.integral_to_gauss
    forces = np.empty((6, len(points), *start.shape[1:]))
    forces[:] = start[:6, None]
    lever = points[:, None, None] * length
    forces[MY] += lever * start[VZ]
    forces[MZ] -= lever * start[VY]

    if (loaded := structure.loaded_elements).size:
        forces[:, :, loaded] += by_factors(structure.line_load_forces[at_stations], factors)
    if len(stiffness.bedding.element):
        elements, reaction = _spring_forces(structure, stiffness.bedding, ("v", "w", "t"), local, False)
        line = np.zeros((6, *reaction.shape[1:]))
        line[QY : MX + 1] = -reaction[:3]
        forces[:, :, elements] += forces_of_line_loads(mesh, elements, line, at_stations)
    if len(stiffness.panels.element):
        # The end forces include what the sheeting carries, which the beam itself does not.
        elements, carried = _spring_forces(structure, stiffness.panels, ("dv", "dw", "dt"), local, at_stations)
        forces[VY : MX + 1, :, elements] -= carried[:3] / length[elements]
        _, carried = _spring_forces(structure, stiffness.panels, ("dv", "dw", "dt"), local, False)
        forces[MY][:, elements] -= along(integral, carried[1])
        forces[MZ][:, elements] += along(integral, carried[0])
        forces[MX][:, elements] += along(integral, carried[3])
    return forces


def forces_of_line_loads(mesh: Mesh, elements: np.ndarray, line: np.ndarray, at_stations: bool) -> np.ndarray:
    """(6, points, those elements, states): what loads per length add to the section forces from the start on."""
    basis, span = mesh.basis, mesh.length[elements, None]
    integral = basis.integral_to_stations if at_stations else basis.integral_to_gauss
    summed = integral @ line[:6].reshape(6, len(basis.gauss), -1)
    levered = integral @ basis.integral_to_gauss @ line[QY : QZ + 1].reshape(2, len(basis.gauss), -1)
    change = -summed.reshape(6, len(integral), *line.shape[2:]) * span
    change[[MZ, MY]] += levered.reshape(2, *change.shape[1:]) * span**2 * np.array([1.0, -1.0])[:, None, None, None]
    change[1:, :, mesh.is_rod[elements]] = 0.0
    return change


def by_factors(by_case: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """(..., cases) to (..., states)."""
    return (by_case.reshape(-1, len(factors)) @ factors).reshape(*by_case.shape[:-1], factors.shape[1])


def without_noise(structure: "Structure", stress: Stress) -> Stress:
    """Round-off must not pass for a compression that buckles at a factor of 1e15."""
    reach = np.ones((6, len(structure.mesh), 1))
    reach[MX:] = structure.mesh.geometry.lengths[structure.mesh.member, None]
    size = np.abs(stress.forces).max(axis=1) / reach
    floor = np.maximum(size.max(axis=(0, 1)), structure.load_scale @ np.abs(stress.factors))
    real = size > max(NOISE, structure.round_off) * floor
    return replace(stress, forces=stress.forces * real[:, None], ends=stress.ends * real)


def line_load_terms(structure: "Structure", stress: Stress) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """Of the line loads: force times lever, and the moments about the shear centre's y and z."""
    line, p = structure.loads.line, structure.properties
    terms = np.stack([line[HEIGHT], line[MY] - p.zs[:, None] * line[QX], line[MZ] + p.ys[:, None] * line[QX]])
    if stress.load_axes is not None:
        axial, transverse = stress.load_axes[0], stress.load_axes[1] | stress.load_axes[2]
        own = np.stack([0 * line[QX], -p.zs[:, None] * line[QX], p.ys[:, None] * line[QX]])
        terms = own * axial[:, None] + (terms - own) * transverse[:, None]
    if not terms.any():
        return None
    height, about_y, about_z = by_factors(terms, stress.factors)
    return height, about_y, about_z


def _spring_forces(
    structure: "Structure", springs: Springs, fields: tuple[str, ...], local: np.ndarray, at_stations: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The elements with such springs, and their force (4, points, those, states) along v, w, t and the rise."""
    basis = structure.mesh.basis
    evaluate = basis.at_stations if at_stations else basis.at_gauss
    own = local[:, springs.element]
    direction = springs.direction.T[:, None, :, None]
    stretch = sum(evaluate(name, own) * component for name, component in zip(fields, direction))
    if springs.rise.any():
        stretch += evaluate("t", own) * (springs.rise * structure.mesh.length[springs.element])[:, None]
    force = np.concatenate([direction, springs.rise[None, None, :, None]]) * (springs.stiffness[:, None] * stretch)
    elements, first = np.unique(springs.element[order := np.argsort(springs.element, kind="stable")], return_index=True)
    return elements, np.add.reduceat(force[:, :, order], first, axis=2)
