"""Where and how a structure fails, in words."""

import numpy as np

from ..errors import listed
from .path import Path
from .system import System
from .verification import FULLY_PLASTIC

INVOLVED = 0.2  # of the most strained member


def members_at_fault(system: System, path: Path) -> np.ndarray:
    """Those that the failure strains most, the first one first."""
    straining, mesh = path.straining, system.layout.mesh
    elastic = system.sections.elastic.reshape(*straining.shape, -1)
    energy = np.einsum("epi,epij,epj,ep->e", straining, elastic, straining, system.weights[..., 0])
    energy[system.sections.rods[path.steps[path.limit].strains[system.sections.rods, 1, 0] < 0]] = 0.0
    by_member = np.add.reduceat(energy, mesh.first[:-1])
    ranked = np.argsort(-by_member, kind="stable")
    return ranked[by_member[ranked] >= INVOLVED * by_member[ranked[0]]]


def described(system: System, path: Path, at_fault: np.ndarray) -> str:
    layout = system.layout
    names, own = listed(layout.geometry.names_of(at_fault), 3), np.isin(layout.mesh.member, at_fault)
    if path.cause == "none":
        return "The full load is carried."
    if path.cause == "unsolved":
        return f"No equilibrium was found beyond the load factor {path.factor:.3f}. That is not a limit load."
    if path.cause == "strain":
        return f"Yielding in {names} reaches the strain limit."
    if path.cause == "bifurcation":
        if _twists(system, path, own):
            return f"The path branches by twisting and lateral buckling of {names}."
        return f"The path branches by buckling of {names}."
    yielded = path.steps[path.limit].yielded[own].max()
    if not yielded:
        return f"The load passes its peak by elastic buckling or snap-through of {names}."
    if _twists(system, path, own):
        return f"The load passes its peak by yielding, twisting and lateral buckling of {names}."
    if yielded >= FULLY_PLASTIC:
        return f"The load passes its peak with plastic hinges in {names}."
    return f"The load passes its peak by yielding and buckling of {names}."


def _twists(system: System, path: Path, own: np.ndarray) -> bool:
    layout = system.layout
    if layout.settings.plane:
        return False
    twist = np.einsum("esi,ei->es", path.motion[own, :, 3:], layout.mesh.axes[own, 0]) * layout.radius[own, None]
    return bool(np.abs(twist).max() > 0.1 * np.linalg.norm(path.motion[own, :, :3], axis=2).max())
