"""Equilibrium on the deformed structure: (K + G) x = F - G x0, for an initial shape x0.

All states share the one factorisation of K, and G acts as a load that is iterated with Anderson's acceleration. A state
near its critical load gets its own factorisation of K + G instead.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..fem.factor import definite_factor
from ..fem.geometric import Geometric
from ..fem.stress import MX, N, Stress
from .first_order import Equilibrium, rod_forces, with_slack_rods

TOLERANCE = 3e-6  # of the largest displacement
MEMORY = 4
SHARED_STEPS, OWN_STEPS, STEPS_WITH_RODS = 30, 60, 400


@dataclass(frozen=True, eq=False)
class InitialShapes:
    """`local` (local, elements, states) may have kinks at the nodes. `vectors` is the part, included in it, that is a
    displacement of the whole structure, as a buckling mode is."""

    local: np.ndarray
    vectors: np.ndarray | None = None

    def take(self, states: np.ndarray | list[int]) -> "InitialShapes":
        return InitialShapes(self.local[..., states], None if self.vectors is None else self.vectors[:, states])


@dataclass(frozen=True, eq=False)
class Deformed:
    """States of a higher theory. Their forces mean nothing where `stable` is false."""

    equilibrium: Equilibrium
    first: Equilibrium
    initial: InitialShapes | None
    axial_change: np.ndarray  # (elements, states): what G had beyond the first-order axial forces
    stable: np.ndarray
    follows_displacements: bool = True  # false if only the initial shape counts, as with equivalent forces


def second_order(first: Equilibrium, initial: InitialShapes | None, near_critical: np.ndarray) -> Deformed:
    """The caller has shown that each state lies below its critical load; `near_critical` marks those close to it."""
    structure, states = first.structure, first.factors.shape[1]
    problem = _Problem(first, initial)
    if len(structure.rods):
        converged = _iterate(problem.shared_step, first.vectors, STEPS_WITH_RODS)
    elif near_critical.all():
        problem.shared_step(first.vectors)
        converged = np.zeros(states, bool)
    else:
        converged = _iterate(problem.shared_step, first.vectors, SHARED_STEPS) & ~near_critical
    found = problem.found
    assert found is not None
    for state in np.flatnonzero(~converged if not len(structure.rods) else converged & near_critical).tolist():
        own = _Problem(first.take([state]), None if initial is None else initial.take([state]))
        if len(structure.rods):
            converged[state] = own.is_stable(problem.axial_change[:, [state]], found.dropped_rods(state))
            continue
        converged[state] = own.solve_directly()
        if converged[state]:
            assert own.found is not None and found.geometric_forces is not None
            found.vectors[:, [state]] = own.found.vectors
            found.geometric_forces[..., [state]] = own.found.geometric_forces
            problem.axial_change[:, [state]] = own.axial_change
    if not converged.all():  # so that nothing overflows later
        assert found.geometric_forces is not None
        for array in (found.vectors, found.gaps, found.geometric_forces, problem.axial_change):
            array[..., ~converged] = 0.0
    return Deformed(found, first, initial, problem.axial_change, converged)


def with_equivalent_forces(first: Equilibrium, initial: InitialShapes) -> Deformed:
    """First order, with the forces that stand for the initial shape."""
    problem = _Problem(first, initial)
    problem.shared_step(np.zeros_like(first.vectors), follow=False)
    assert problem.found is not None
    stable = np.ones(first.factors.shape[1], bool)
    return Deformed(problem.found, first, initial, problem.axial_change, stable, follows_displacements=False)


class _Problem:
    def __init__(self, first: Equilibrium, initial: InitialShapes | None) -> None:
        self._first, self._initial = first, initial
        self._structure = structure = first.structure
        self._geometric = Geometric(structure, first.stress)
        self._loads = structure.loads.vectors @ first.factors
        self._known = (
            first.local - structure.unknowns.local(first.vectors) if structure.loads.imposed is not None else None
        )
        self.axial_change = np.zeros((len(structure.mesh), first.factors.shape[1]))
        self.found: Equilibrium | None = None

    def shared_step(self, vectors: np.ndarray, follow: bool = True) -> np.ndarray:
        first, structure = self._first, self._structure
        on_elements, push = self._geometric_forces(vectors, follow)
        slack = (self.found or first).gaps > 0
        solved, gaps = with_slack_rods(structure, structure.factor.solve(self._loads - push), first.factors, slack)
        self.found = Equilibrium(structure, first.factors, solved, gaps, on_elements)
        return solved

    def solve_directly(self) -> bool:
        """For one state without rods."""
        structure, first = self._structure, self._first
        factor = definite_factor(structure.pattern, structure.stiffness.matrices + self._geometric.blocks())
        if factor is None:
            return False

        def step(vectors: np.ndarray) -> np.ndarray:
            on_elements = self._geometric.on_elements(structure.unknowns.local(vectors))
            in_matrix = structure.unknowns.assemble(on_elements) + self._geometric.on_joints(vectors)
            solved = factor.solve(self._loads - self._geometric_forces(vectors)[1] + in_matrix)
            self.found = Equilibrium(structure, first.factors, solved, first.gaps)
            return solved

        if not _iterate(step, first.vectors, OWN_STEPS).all():
            return False
        assert self.found is not None
        self.found = replace(self.found, geometric_forces=self._geometric_forces(self.found.vectors)[0])
        return not self.axial_change.any() or self.is_stable(self.axial_change)

    def is_stable(self, axial_change: np.ndarray, dropped_rods: np.ndarray | None = None) -> bool:
        """For one state, with its final axial forces."""
        structure = self._structure
        elastic = structure.elastic_blocks(dropped_rods)
        geometric = self._geometric.with_axial_change(axial_change).blocks()
        return definite_factor(structure.pattern, elastic + geometric) is not None

    def _geometric_forces(self, vectors: np.ndarray, follow: bool = True) -> tuple[np.ndarray, np.ndarray]:
        """G (x + x0) on the elements, and assembled with the joints' share."""
        structure, initial, geometric = self._structure, self._initial, self._geometric
        local = structure.unknowns.local(vectors)
        if follow and self._known is not None:
            local += self._known
        if follow and structure.model.analysis.iterate_axial_forces:
            self.axial_change = self._axial_change(vectors, local)
            geometric = geometric.with_axial_change(self.axial_change)
        if initial is None:
            on_elements = geometric.on_elements(local)
            return on_elements, structure.unknowns.assemble(on_elements) + geometric.on_joints(vectors)
        on_elements = geometric.on_elements(local + initial.local)
        whole = vectors if initial.vectors is None else vectors + initial.vectors
        return on_elements, structure.unknowns.assemble(on_elements) + geometric.on_joints(whole) + self._at_kinks()

    def _axial_change(self, vectors: np.ndarray, local: np.ndarray) -> np.ndarray:
        structure, first, rods = self._structure, self._first, self._structure.rods
        change = structure.properties.axial[:, None] * (local[1] - local[0] - (first.local[1] - first.local[0]))
        if len(rods):
            now, before = (np.maximum(rod_forces(structure, x, first.factors), 0) for x in (vectors, first.vectors))
            change[rods.elements] = rods.root[:, None] * (now - before)
        return change

    def _at_kinks(self) -> np.ndarray | float:
        if not hasattr(self, "_kinks"):
            assert self._initial is not None
            self._kinks = _kink_forces(self._first, self._initial)
        return self._kinks


def _kink_forces(first: Equilibrium, initial: InitialShapes) -> np.ndarray | float:
    """An end that starts out turned by r0 against its node is a locked hinge: its moment adds (r0 x M) / 2 there, and
    its force has an arm to the shear centre that is turned as well. Along a smooth shape these cancel."""
    structure = first.structure
    if structure.model.analysis.plane:
        return 0.0
    mesh, p, stress = structure.mesh, structure.properties, first.stress
    local = initial.local if initial.vectors is None else initial.local - structure.unknowns.local(initial.vectors)
    scale = np.stack([np.ones(len(mesh)), -1 / mesh.length, 1 / mesh.length])[..., None]
    to_shear_centre = np.stack([0 * p.ys, p.ys, p.zs])[..., None]
    forces = np.zeros(local.shape)
    for side, sign in enumerate((-1.0, 1.0)):
        rows = mesh.basis.end_unknowns[side, 3:6]
        turned, (force, moment) = local[rows] * scale, _exerted(stress, side, sign, to_shear_centre)
        torque = np.cross(turned, moment, axis=0) / 2
        if to_shear_centre.any():
            torque += np.cross(np.cross(turned, to_shear_centre, axis=0), force, axis=0)
        forces[rows] += torque * scale * ~mesh.is_rod[:, None]
    return structure.unknowns.assemble(forces)


def _exerted(stress: Stress, side: int, sign: float, to_shear_centre: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    force, moment = sign * stress.ends[side, :MX], sign * stress.ends[side, MX:]
    moment[1] -= to_shear_centre[2] * force[N]
    moment[2] += to_shear_centre[1] * force[N]
    return force, moment


def _iterate(step: Callable[[np.ndarray], np.ndarray], start: np.ndarray, most: int) -> np.ndarray:
    """Find the fixed point of `step` for each column. The last call of `step` is the answer; returns which settled."""
    vectors = start
    images: list[np.ndarray] = []
    residuals: list[np.ndarray] = []
    gram = np.zeros((start.shape[1], 0, 0))
    limit = None
    for _ in range(most):
        image = step(vectors)
        residual = image - vectors
        size = np.abs(image).max(axis=0)
        limit = 1e9 * size if limit is None else limit
        settled, lost = np.abs(residual).max(axis=0) <= TOLERANCE * size, ~(size <= limit)
        if (settled | lost).all():
            break
        images, residuals = [*images[-MEMORY:], image], [*residuals[-MEMORY:], residual]
        latest = np.stack([np.einsum("is,is->s", earlier, residual) for earlier in residuals], axis=1)
        kept, gram = gram[:, -MEMORY:, -MEMORY:], np.empty((len(latest), len(residuals), len(residuals)))
        gram[:, :-1, :-1], gram[:, -1], gram[:, :, -1] = kept, latest, latest
        scale = 1 / np.sqrt(np.einsum("sii->si", gram) + 1e-300)
        normal = gram * scale[:, :, None] * scale[:, None, :] + 1e-10 * np.eye(len(residuals))
        weights = np.linalg.solve(normal, (scale / scale.max(axis=1, keepdims=True))[..., None])[..., 0] * scale
        weights /= weights.sum(axis=1, keepdims=True)
        frozen = settled | lost
        mixed = images[0] * weights[:, 0]
        for earlier, weight in zip(images[1:], weights.T[1:]):
            mixed += earlier * weight
        mixed[:, frozen] = vectors[:, frozen]
        vectors = mixed
    return settled & ~lost
