"""Buckling lengths of the members, from the modes under axial forces alone."""

import numpy as np

from ..fem.stress import Stress
from ..fem.structure import Structure
from .axial_modes import AxialModes
from .chains import Chains, V, W
from .energies import compression, rigidities

NOTABLE_SHARE = 1e-3  # of the largest force in the model
NOTABLE_EPSILON = 0.1


def can_deflect(structure: Structure) -> np.ndarray:
    """(2, elements): false for rods, and for the direction out of the plane of a plane model."""
    mesh = structure.mesh
    out_of_plane = np.abs(mesh.axes[:, 1:, 1].T) > 0.999
    return ~mesh.is_rod & ~(out_of_plane & structure.model.analysis.plane)


def notably_compressed(structure: Structure, chains: Chains, stress: Stress) -> np.ndarray:
    """(elements,): beside the other forces of this one state, or for the slenderness of their chain."""
    force, length = compression(stress)[:, 0], chains.whole.length[chains.whole.of]
    slender = force * length**2 > NOTABLE_EPSILON**2 * rigidities(structure).min(axis=0)
    return ((force > NOTABLE_SHARE * np.abs(stress.forces[:3]).max()) | slender) & ~structure.mesh.is_rod


def length_columns(structure: Structure, chains: Chains, stress: Stress, modes: AxialModes) -> dict[str, np.ndarray]:
    """The columns of CombinationResult for one state. Tapered members refer to their mean EI."""
    mesh, lengths = structure.mesh, structure.geometry.lengths
    starts = mesh.first[:-1]
    by_element = compression(stress)[:, 0]
    force = np.maximum.reduceat(by_element, starts)
    notable = np.maximum.reduceat(notably_compressed(structure, chains, stress), starts)
    columns: dict[str, np.ndarray] = {}
    for d, axis in ((W, "y"), (V, "z")):
        unit = chains.segments[d].of
        free = can_deflect(structure)[d, starts]
        rigidity = np.where(free, np.add.reduceat(rigidities(structure)[d] * mesh.length, starts) / lengths, np.nan)
        compressed = by_element > NOTABLE_SHARE * force[mesh.member]
        alphas = np.where(compressed, modes.flexural[d].alpha[unit], np.inf)
        lowest = np.lexsort((alphas, mesh.member))[starts]
        epsilon = lengths * np.sqrt(force / rigidity)
        alpha = np.where(notable & free & np.isfinite(alphas[lowest]), alphas[lowest], np.nan)
        mode = modes.flexural[d].mode[unit[lowest]]
        columns |= {
            f"L_cr_{axis}": np.pi * np.sqrt(rigidity / (alpha * force)),
            f"N_cr_{axis}": alpha * force,
            f"epsilon_{axis}": np.where(notable, epsilon, np.nan),
            f"alpha_cr_{axis}": alpha,
            f"mode_{axis}": np.where(np.isnan(alpha), np.nan, mode),
        }
    return columns
