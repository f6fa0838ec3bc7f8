"""A meshed model with its factorised stiffness: what every analysis starts from."""

import pickle
from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from ..errors import ModelError
from .factor import Factor
from .frontal import SingularMatrix
from .geometric import Terms, unit_axial_terms
from .joints import JointTerms
from .loads import Loads
from .matrix import Pattern
from .mechanism import pins_to_hold
from .mesh import Mesh
from .properties import Properties, StiffnessFactor
from .rods import Rods
from .stiffness import Stiffness
from .stress import forces_of_line_loads
from .unknowns import Unknowns

SUSPICIOUS = 1e-11  # the scaled matrix's smallest eigenvalue, below which the kinematics decide


class Structure:
    """Raises ModelError for a mechanism."""

    def __init__(self, mesh: Mesh, stiffness_factor: StiffnessFactor | None = None) -> None:
        self.mesh, self.geometry, self.model = mesh, mesh.geometry, mesh.geometry.model
        self.stiffness_factor = stiffness_factor
        self._random_forces: dict[tuple[int, int], np.ndarray] = {}
        self.properties = Properties(mesh, stiffness_factor)
        self.held_pins = np.zeros(0, int)  # nodes of trusses whose spin is held by assumption
        softest = self._factorise()
        if softest < SUSPICIOUS:
            self.held_pins = pins_to_hold(mesh, self.unknowns, self.stiffness)
            if self.held_pins.size:
                softest = self._factorise()
        if softest < 1e-16:
            raise ModelError(
                "The model is no mechanism, but its stiffnesses differ by more than 16 digits, so that no result could "
                "be trusted. Look for a spring or section that is far too stiff or soft, or a wrong unit.",
                kind="conditioning",
            )
        self.round_off = min(1e-17 / softest, 1e-5)  # relative, in the forces
        self.softest = softest
        self.loads = Loads(mesh, self.properties, self.unknowns, self.stiffness)
        self.loaded_elements = np.flatnonzero(self.loads.line.any(axis=(0, 1, 3)))
        self.rods = Rods(mesh, self.properties, self.unknowns, self.factor)
        self.joints = JointTerms(mesh, self.properties, self.unknowns, self.loads)
        self.case_vectors = self.factor.solve(self.loads.vectors)  # displacements by load case, with every rod acting

    def __reduce__(self) -> tuple[Callable[..., "Structure"], tuple[object, ...]]:
        """A factorisation cannot be pickled, so another process makes its own, once."""
        return _rebuilt, (pickle.dumps((self.mesh, self.stiffness_factor)),)

    def refined(self, pieces: np.ndarray) -> "Structure":
        return Structure(self.mesh.refined(pieces), self.stiffness_factor)

    @cached_property
    def unit_axial_terms(self) -> Terms:
        return unit_axial_terms(self)

    @cached_property
    def line_load_forces(self) -> dict[bool, np.ndarray]:
        """By load case, on the loaded elements: at the stations if true, and else at the Gauss points."""
        line = self.loads.line[:, :, self.loaded_elements]
        return {where: forces_of_line_loads(self.mesh, self.loaded_elements, line, where) for where in (False, True)}

    @cached_property
    def end_stiffness(self) -> np.ndarray:
        """(elements, 14, local)"""
        return self.stiffness.beam[:, self.mesh.basis.end_unknowns.ravel()]

    @cached_property
    def rod_prestress(self) -> np.ndarray:
        """(rods, cases), scaled as in Rods: the mean force from temperature and settlement with the nodes held."""
        rods, loads = self.rods, self.loads
        start, end = loads.within[:2, rods.elements]
        prestress = (start - end) / 2 / rods.root[:, None]
        if loads.imposed is not None:
            prestress += (loads.imposed[1, rods.elements] - loads.imposed[0, rods.elements]) * rods.root[:, None]
        return prestress

    @cached_property
    def load_scale(self) -> np.ndarray:
        """The largest force that each case applies, restraint forces of temperature and settlement included."""
        return np.abs(self.loads.vectors).max(axis=0, initial=0.0)

    def random_forces(self, columns: int, seed: int = 0) -> np.ndarray:
        """Forces whose covariance is K. They give every mode the same expected energy, however smooth it is."""
        if (columns, seed) not in self._random_forces:
            random, blocks = np.random.default_rng(seed), self.stiffness.matrices
            diagonal = np.eye(blocks.shape[1])
            roots = np.linalg.cholesky(blocks * (1 + 1e-9 * diagonal) + 1e-30 * diagonal)
            forces = self.pattern.assemble(roots @ random.standard_normal((*blocks.shape[:2], columns)))
            forces += np.sqrt(self.pattern.springs.diagonal())[:, None] * random.standard_normal(forces.shape)
            self._random_forces[columns, seed] = forces * self.unknowns.in_use[:, None]
        return self._random_forces[columns, seed]

    def elastic_blocks(self, dropped_rods: np.ndarray | None = None) -> np.ndarray:
        if dropped_rods is None or not dropped_rods.any():
            return self.stiffness.matrices
        return self.without_rods(self.stiffness.matrices, dropped_rods)

    def without_rods(self, blocks: np.ndarray, dropped_rods: np.ndarray) -> np.ndarray:
        blocks = blocks.copy()
        elements = self.rods.elements[dropped_rods]
        to_local = self.unknowns.to_local[elements]
        blocks[elements] -= to_local.transpose(0, 2, 1) @ self.stiffness.beam[elements] @ to_local
        return blocks

    def _factorise(self) -> float:
        """Returns an estimate of the smallest eigenvalue of the matrix scaled to a unit diagonal."""
        self.unknowns = Unknowns(self.mesh, self.properties, self.held_pins)
        self.stiffness = Stiffness(self.mesh, self.properties, self.unknowns)
        self.pattern = Pattern(self.unknowns, self.stiffness.supports)
        try:
            self.factor = Factor(self.pattern, self.stiffness.matrices)
        except SingularMatrix:
            return 0.0
        scale = np.sqrt(np.abs(self.pattern.assemble(np.einsum("eii->ei", self.stiffness.matrices)[..., None])))
        probe = np.random.default_rng(0).standard_normal(scale.shape)
        with np.errstate(all="ignore"):
            first = scale * self.factor.solve(scale * probe)
            second = scale * self.factor.solve(scale * first)
            softest = float(np.sum(first * second) / np.sum(second**2))
        return softest if softest > 0 else 0.0


@lru_cache(maxsize=1)
def _rebuilt(arguments: bytes) -> Structure:
    return Structure(*pickle.loads(arguments))
