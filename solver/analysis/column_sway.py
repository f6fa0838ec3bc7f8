"""How stacks of columns lean in the modes. A uniform sway imperfection excites only some of those ways."""

import numpy as np

from .chains import Chains, V, W

REGULAR = 0.5  # a stack's net lean over the sum of its storeys' leans
TWISTING = 0.7  # of the sway's work, that a turn in plan must explain


def leans(chains: Chains, sways: list[np.ndarray]) -> np.ndarray:
    """(elements, 3, modes): the global offset per unit of rise, from the storeys' slopes in V and W."""
    axes = chains.mesh.axes
    upward = np.sign(axes[:, 0, 2])[:, None, None]
    return upward * (axes[:, 1, :, None] * sways[V][:, None] + axes[:, 2, :, None] * sways[W][:, None])


def zigzag(chains: Chains, lean: np.ndarray, pressing: np.ndarray, noticed: np.ndarray) -> np.ndarray:
    """(elements, 3, modes): the lean, in stacks whose storeys lean against each other.

    A stack that has leant as a whole in a lower mode, with more work than `noticed` (modes,), is left out.
    """
    stacks, found = chains.stacks, np.zeros(lean.shape)
    reference = chains.mesh.axes[stacks.first[stacks.of]]
    for direction in (reference[:, 1], reference[:, 2]):
        slope = np.einsum("ei,eim->em", direction, lean)
        net, gross, work = (stacks.total(np.maximum(pressing, 0) * value) for value in (slope, np.abs(slope), slope**2))
        regular = np.abs(net) >= REGULAR * gross
        swayed = np.cumsum(work * regular / noticed, axis=1) >= 1
        found += direction[..., None] * (slope * (~regular & ~swayed)[stacks.of])[:, None]
    return found


def turn_in_plan(chains: Chains, lean: np.ndarray, pressing: np.ndarray) -> np.ndarray | None:
    """(elements, 3): the lean of a rigid turn in plan, at most 1, if that is how the columns move in this mode."""
    mesh, weight = chains.mesh, np.maximum(pressing, 0) * chains.is_column
    points = mesh.geometry.point_at(mesh.member, mesh.x.mean(axis=1))
    around = np.cross([0.0, 0.0, 1.0], points - weight @ points / weight.sum()) * chains.is_column[:, None]
    if np.linalg.matrix_rank(around[weight > 0], tol=0.5) < 2:  # a single row of columns has no plan
        return None
    along, own, total = (weight @ np.sum(a * b, axis=1) for a, b in ((around, lean), (around, around), (lean, lean)))
    return around / np.linalg.norm(around, axis=1).max() if along**2 > TWISTING * own * total else None
