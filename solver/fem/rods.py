"""Tension-only rods. All stay in the stiffness matrix; a slack one gets a gap that takes its force to zero.

Gaps g >= 0 and forces N = N0 + H g >= 0, of which one is zero for each rod, form a small dense problem. So the large
matrix is factorised once, whichever rods are slack.
"""

from functools import lru_cache, partial

import numpy as np
from scipy import linalg

from .factor import Factor
from .mesh import Mesh
from .properties import Properties
from .unknowns import Unknowns

REGULARISATION = 1e-10  # of a rod's stiffness, so that a frame between two slack rods has one position
RUNAWAY = 1e7  # gap over shortening beyond which nothing stops the motion
KEPT_RESPONSES, KEPT_FACTORS = 1e7, 2e6  # entries kept for the iterations; each worker holds its own factors
IDLE = 1e-4
OPPOSING = 0.7
CROSSING_DISTANCE = 0.3  # m


class Rods:
    """Forces and gaps are scaled by the root of each rod's stiffness, which makes H's eigenvalues lie in 0..1."""

    def __init__(self, mesh: Mesh, properties: Properties, unknowns: Unknowns, factor: Factor) -> None:
        self.elements = np.flatnonzero(mesh.is_rod)
        self.root = np.sqrt(properties.axial[self.elements])
        self.stretch = unknowns.elongation(self.elements).multiply(self.root[:, None]).tocsr()
        self._factor, self._shared = factor, self.stretch[:, : unknowns.shared_size]
        flexibility = np.zeros((len(self), len(self)))
        kept = len(self) * unknowns.shared_size <= KEPT_RESPONSES
        self._responses = np.empty((unknowns.shared_size, len(self))) if kept else None
        for start in range(0, len(self), 32):
            some = slice(start, start + 32)
            response = factor.solve_shared(self._shared[some].T.toarray())
            flexibility[:, some] = self._shared @ response
            if self._responses is not None:
                self._responses[:, some] = response
        self._coupling = np.eye(len(self)) - (flexibility + flexibility.T) / 2
        kept_factors = int(KEPT_FACTORS / max(len(self), 100) ** 2) + 1
        self._known_factor = lru_cache(kept_factors)(partial(_slack_factor, self._coupling))
        self.partners = np.concatenate([crosses(mesh, self.elements), _opposing(self._coupling)])

    def __len__(self) -> int:
        return len(self.elements)

    def gaps(self, forces: np.ndarray, slack: np.ndarray | None = None) -> np.ndarray:
        """From the forces (rods, states) with every rod acting; `slack` is a guess. Both are scaled."""
        gaps = np.zeros(forces.shape)
        for state, force in enumerate(forces.T):
            gaps[:, state] = self._gaps(force, force < 0 if slack is None else slack[:, state].copy())
        return gaps

    def moved_by(self, gaps: np.ndarray) -> np.ndarray:
        """The displacements (unknowns, states) that the gaps add."""
        if self._responses is None:
            return self._factor.completed(self._factor.solve_shared(self._shared.T @ -gaps))
        return self._factor.completed(self._responses @ -gaps)

    def dropped(self, forces: np.ndarray, load: float) -> np.ndarray:
        """Which rods do not steady the frame, from their forces, which are negative where they are slack.

        A rod with next to no force beside the `load` holds one way only, so it counts as slack. Of two slack rods that
        oppose each other, as in a cross, the one that would tighten first still holds.
        """
        dropped, stretch = forces * self.root <= IDLE * load, forces / self.root
        for first, second in self.partners[dropped[self.partners].all(axis=1)]:
            if dropped[first] and dropped[second]:
                dropped[first if stretch[first] >= stretch[second] - 1e-6 * abs(stretch[second]) else second] = False
        slackest_first = [rod for rod in np.argsort(stretch) if dropped[rod]]
        while slackest_first:  # so does any rod without which the frame would be a mechanism
            factor, failed_at = linalg.lapack.dpotrf(self._coupling[np.ix_(slackest_first, slackest_first)])
            weak = np.flatnonzero(np.diag(factor)[: failed_at - 1 if failed_at else None] ** 2 < 1e-8)
            if not len(weak) and not failed_at:
                break
            dropped[slackest_first.pop(weak[0] if len(weak) else failed_at - 1)] = False
        return dropped

    def _gaps(self, force: np.ndarray, slack: np.ndarray) -> np.ndarray:
        """Block principal pivoting (Judice and Pires), with single exchanges where blocks make no progress."""
        tolerance = 1e-9 * np.abs(force).max()
        fewest, patience = len(force) + 1, 3
        for _ in range(200 + 20 * len(force)):
            gaps = np.zeros(len(force))
            if slack.any():
                gaps[slack] = linalg.lu_solve(self._known_factor(slack.tobytes()), -force[slack], check_finite=False)
            wrong = np.flatnonzero(np.where(slack, gaps, force + self._coupling @ gaps) < -tolerance)
            if not len(wrong):
                return np.where(gaps > tolerance, gaps, 0.0)
            fewest, patience = (len(wrong), 3) if len(wrong) < fewest else (fewest, patience - 1)
            slack[wrong if patience > 0 else wrong[-1:]] ^= True
        raise ArithmeticError("the slack rods could not be found")


def _slack_factor(coupling: np.ndarray, slack: bytes) -> tuple[np.ndarray, np.ndarray]:
    rods = np.flatnonzero(np.frombuffer(slack, bool))
    matrix = coupling.take(rods, axis=0).take(rods, axis=1)
    matrix[np.diag_indices_from(matrix)] += REGULARISATION
    return linalg.lu_factor(matrix, overwrite_a=True, check_finite=False)


def _opposing(coupling: np.ndarray) -> np.ndarray:
    """(pairs, 2): rods of which one is stretched by tightening the other."""
    own = np.sqrt(np.maximum(np.diag(coupling), 1e-6))
    return np.argwhere(np.triu(coupling > OPPOSING * own[:, None] * own, 1))


def crosses(mesh: Mesh, rods: np.ndarray) -> np.ndarray:
    """(crosses, 2): rods whose middle parts pass each other."""
    if len(rods) < 2:
        return np.zeros((0, 2), int)
    from scipy.spatial import cKDTree

    length, direction = mesh.length[rods], mesh.axes[rods, 0]
    middle = mesh.geometry.point_at(mesh.member[rods], mesh.x[rods].mean(axis=1))
    pairs = cKDTree(middle).query_pairs(0.6 * length.max(), output_type="ndarray")
    pairs = pairs[np.lexsort(pairs.T)]
    a, b = direction[pairs[:, 0]], direction[pairs[:, 1]]
    apart, normal = middle[pairs[:, 1]] - middle[pairs[:, 0]], np.cross(a, b)
    sine_squared = np.maximum(np.sum(normal**2, axis=1), 1e-12)
    on_a, on_b = (np.sum(np.cross(apart, other) * normal, axis=1) / sine_squared for other in (b, a))
    close = np.abs(np.sum(apart * normal, axis=1)) < CROSSING_DISTANCE * np.sqrt(sine_squared)
    inside = (np.abs(on_a) < 0.4 * length[pairs[:, 0]]) & (np.abs(on_b) < 0.4 * length[pairs[:, 1]])
    return pairs[close & inside & (sine_squared > 1e-3)]
