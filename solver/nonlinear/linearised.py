"""The first-order state on the fine mesh, and its buckling modes."""

from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from .strains import AXIAL
from .system import System

DENSE_SIZE = 120
_NEARLY_SLACK = 1e-7  # of a rod's stiffness
_HARDLY_TAUT = 1e-3  # of the largest axial force


class Linearised:
    """Under the full load. Raises ArithmeticError if the structure is a mechanism."""

    def __init__(self, system: System) -> None:
        self._system, rest, rods = system, system.unloaded, system.sections.rods
        slack = np.zeros(len(rods), bool)
        for _ in range(30):
            tangents = self._tangents(np.where(slack, _NEARLY_SLACK, 1.0))
            self._blocks = rest.blocks(tangents)
            self._tangent = system.assembly.factorise(self._blocks)
            self.unknowns = self._tangent.solve(rest.load_with(tangents)[:, None])[:, 0]
            self.strains = rest.small_strains(self.unknowns, 1.0)
            slack, before = self.strains[rods, 1, AXIAL] < 0, slack
            if np.array_equal(slack, before):
                break
        self.forces = (tangents @ self.strains[..., None])[..., 0]
        # A rod with next to no force holds one way only.
        slack = self.forces[rods, 1, AXIAL] < _HARDLY_TAUT * np.abs(self.forces[..., AXIAL]).max()
        if slack.any():
            idle = system.idle_rods(slack)
            self._blocks = rest.blocks(self._tangents(np.where(idle, 0.5, np.where(slack, _NEARLY_SLACK, 1.0))))
            self._tangent = system.assembly.factorise(self._blocks)

    def response_to(self, loads: np.ndarray) -> np.ndarray:
        return self._tangent.solve(loads[:, None])[:, 0]

    def is_mechanism(self) -> bool:
        assembly = self._system.assembly
        scale = np.zeros((len(self.unknowns), 1))
        scale[assembly.order, 0] = np.sqrt(np.abs(assembly.matrix(self._blocks).diagonal()))
        probe = np.random.default_rng(0).standard_normal(scale.shape)
        for _ in range(2):
            probe = scale * self._tangent.solve(scale * probe / np.linalg.norm(probe))
        return not (self._tangent.stable and np.linalg.norm(probe) < 1e13)

    def modes(self, elements: np.ndarray, count: int, ceiling: float) -> list[tuple[float, np.ndarray]]:
        """The lowest factors below `ceiling` and their modes, with the forces of just the marked elements."""
        system, assembly = self._system, self._system.assembly
        blocks = [-block * elements[ends.elements, None, None] for block, ends in zip(self._geometric, system.ends)]
        stiffness, softening = assembly.matrix(self._blocks), assembly.matrix(blocks, springs=False)
        if not softening.count_nonzero():
            return []
        if assembly.count <= DENSE_SIZE:
            values, vectors = linalg.eigh(softening.toarray() * ceiling, stiffness.toarray())
        else:
            inverse = LinearOperator(stiffness.shape, self._solve_free, dtype=float)
            start = np.random.default_rng(0).standard_normal(assembly.count)
            try:  # the added stiffness keeps the tolerance meaningful where nothing can buckle
                values, vectors = eigsh(
                    softening * ceiling + stiffness,
                    count,
                    stiffness,
                    Minv=inverse,
                    which="LA",
                    v0=start,
                    tol=1e-5,
                    maxiter=200,
                )
            except ArpackNoConvergence as partial:
                values, vectors = partial.eigenvalues, partial.eigenvectors
            values = values - 1
        found = []
        for i in np.argsort(-values)[:count]:
            if values[i] > 1:
                mode = np.zeros(len(self.unknowns))
                mode[assembly.order] = vectors[:, i]
                found.append((float(ceiling / values[i]), mode))
        return found

    def work(self, mode: np.ndarray) -> np.ndarray:
        """(elements,): what each element's forces do to drive a mode."""
        work = np.zeros(len(self.forces))
        for block, ends in zip(self._geometric, self._system.ends):
            work[ends.elements] = -np.einsum("ei,eij,ej->e", mode[ends.slots], block, mode[ends.slots])
        return work

    @cached_property
    def _geometric(self) -> list[np.ndarray]:
        return self._system.unloaded.geometric_blocks(self.forces)

    def _tangents(self, shares: np.ndarray) -> np.ndarray:
        tangents = self._system.unloaded.response.tangents.copy()
        tangents[self._system.sections.rods] *= shares[:, None, None, None]
        return tangents

    def _solve_free(self, loads: np.ndarray) -> np.ndarray:
        whole, order = np.zeros((len(self.unknowns), 1)), self._system.assembly.order
        whole[order, 0] = loads.ravel()
        return self._tangent.solve(whole)[order, 0]
