"""What is kept of each state on the path, and the section forces that follow from it."""

from typing import NamedTuple

import numpy as np

from .ends import Poses
from .loading import SPREAD
from .rotations import Rotation, applied, moment_of, transposed
from .strains import AXIAL, CURVATURE_Y, CURVATURE_Z, HELIX, POINTS, TWIST, WARPING
from .system import Balance, System

N, VY, VZ, MX, MY, MZ, B, PRIMARY, SECONDARY = range(9)


class Snapshot(NamedTuple):
    factor: float
    unknowns: np.ndarray
    unsupported: np.ndarray  # (unknowns,): what the supports have to exert
    poses: Poses
    strains: np.ndarray  # (elements, 3, strains)
    forces: np.ndarray  # that belong to the strains
    yielded: np.ndarray  # (elements, 3)
    on_ends: np.ndarray  # (elements, 2 * motions): the elements' resistance and their bedding's
    restraints: np.ndarray  # (restraints, 3)


def snapshot_of(balance: Balance) -> Snapshot:
    system, response = balance.system, balance.response
    springs, on_ends, restraints = system.member_springs, balance.resisting[:, : 2 * system.width].copy(), np.zeros(0)
    if len(springs):
        bedding = springs.spread
        np.add.at(on_ends, springs.elements[bedding], (balance.spring_forces[:, None] * balance.spring_rates)[bedding])
        restraints = -balance.spring_forces[: springs.of_restraints]
    return Snapshot(
        float(balance.factor),
        balance.unknowns,
        balance.unsupported,
        balance.poses,
        balance.strains,
        response.forces,
        system.sections.yielded(response.history),
        on_ends,
        restraints.reshape(-1, 3),
    )


def end_axes(system: System, steps: list[Snapshot]) -> np.ndarray:
    """(steps, elements, 2, 3, 3)"""
    if steps[0].poses.axes.size:
        return np.stack([step.poses.axes for step in steps])
    return system.axes @ transposed(Rotation(np.stack([step.poses.turns for step in steps])).matrix)


def section_forces(system: System, steps: list[Snapshot]) -> np.ndarray:
    """(steps, elements, 3, 9) by results.FORCES, in the deformed section's principal axes."""
    layout, loading, mesh = system.layout, system.loading, system.layout.mesh
    axes, factors = end_axes(system, steps), np.array([step.factor for step in steps])[:, None, None, None]
    exerted = np.zeros((len(steps), len(mesh), 2, 6))
    exerted[..., layout.motions] = np.stack([step.on_ends for step in steps]).reshape(len(steps), len(mesh), 2, -1)
    exerted[..., :3] -= factors * loading.forces[SPREAD]
    exerted[..., 3:] -= factors * loading.moments[SPREAD]
    if system.levers is not None:
        exerted[..., 3:] -= factors * moment_of(transposed(axes) @ loading.levers[SPREAD])
    exerted[:, :, 0] *= -1
    at_ends = np.concatenate([applied(axes, exerted[..., :3]), applied(axes[..., :1, :], exerted[..., 3:])], axis=3)
    forces = np.zeros((len(steps), len(mesh), 3, 9))
    forces[..., :MY] = np.column_stack([1 - POINTS, POINTS]) @ at_ends

    inner = np.stack([step.forces for step in steps])
    forces[:, :, 1, N] = inner[:, :, 1, AXIAL]
    forces[:, mesh.is_rod, :, N] = inner[:, mesh.is_rod, :, AXIAL]
    if layout.flat:
        forces[..., MX] = 0.0
        forces[..., MY : MZ + 1] = inner[..., CURVATURE_Y, None] * mesh.axes[:, None, 1:, 1]
    else:
        forces[..., MY] = inner[..., CURVATURE_Y] + layout.axis[:, 2:] * inner[..., AXIAL]
        forces[..., MZ] = inner[..., CURVATURE_Z] - layout.axis[:, 1:2] * inner[..., AXIAL]
        forces[..., B] = -inner[..., WARPING]
        # The inclined fibres of a twisted member carry a part of the torque without any shear.
        forces[..., MX] -= inner[..., HELIX] * np.stack([step.strains[..., TWIST] for step in steps])
        forces[..., PRIMARY] = np.where(layout.warps[:, None], inner[..., TWIST], forces[..., MX])
        forces[..., SECONDARY] = forces[..., MX] - forces[..., PRIMARY]
    forces[:, mesh.is_rod, :, 1:] = 0.0
    return forces
