"""Elastic stresses from all eight forces (6.2.1(5))."""

from functools import lru_cache

import numpy as np

from ...sections import stress_points
from ..check import SectionForces
from .outlines import peak_shear_stresses
from .shear import st_venant_torque, warps
from .steel_section import SteelSection

_CELLS = 100_000  # rows times points at once, to stay in the cache


def governing_stresses(steel: SteelSection, forces: SectionForces) -> dict[str, np.ndarray]:
    """sigma_x and tau at the point where the von Mises stress is largest, and its y, z and omega."""
    for_sigma, for_tau = _unit_stresses(steel)
    normal = np.column_stack([forces.N, forces.My, forces.Mz, forces.B])
    shear = np.column_stack([forces.Vy, forces.Vz, st_venant_torque(steel, forces), forces.Mx_secondary])
    if steel.shape.kind == "outline":
        shear = np.abs(shear)
    # Single precision is enough to find the point.
    to_sigma, to_tau = for_sigma.T.astype(np.float32), (3**0.5 * for_tau.T).astype(np.float32)
    worst = np.empty(len(normal), int)
    step = max(_CELLS // len(for_sigma), 1)
    for start in range(0, len(normal), step):
        rows = slice(start, start + step)
        sigma, tau = normal[rows].astype(np.float32) @ to_sigma, shear[rows].astype(np.float32) @ to_tau
        sigma *= sigma
        sigma += np.square(tau, out=tau)
        worst[rows] = sigma.argmax(axis=1)
    unit, section = for_sigma.take(worst, axis=0), steel.section
    return {
        **{"y": unit[:, 2] * -section.Iz, "z": unit[:, 1] * section.Iy, "omega": unit[:, 3] * section.Iw},
        "sigma_x": np.einsum("rk,rk->r", normal, unit),
        "tau": np.abs(np.einsum("rk,rk->r", shear, for_tau.take(worst, axis=0))),
    }


@lru_cache(maxsize=1024)
def _unit_stresses(steel: SteelSection) -> tuple[np.ndarray, np.ndarray]:
    """By point: sigma from a unit N, My, Mz and B, and tau from a unit Vy, Vz and both torques."""
    section = steel.section
    if steel.shape.kind == "outline":
        y, z = steel.corners.T
        warping = np.zeros_like(y)
        for_tau = np.tile([*peak_shear_stresses(section), 0.0], (len(y), 1))
    else:
        points = stress_points(section)
        y, z = points.y, points.z
        warping = points.omega / section.Iw if warps(steel) else np.zeros_like(y)
        for_tau = np.column_stack(
            [points.tau_vy, points.tau_vz, points.tau_primary, points.tau_secondary * warps(steel)]
        )
    return np.column_stack([np.full_like(y, 1 / section.A), z / section.Iy, -y / section.Iz, warping]), for_tau
