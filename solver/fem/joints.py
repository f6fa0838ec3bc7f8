"""The geometric stiffness of rigid arms and hinges at element ends.

A force F at the end of an arm a that turns by the rotation vector r does the work F . (r x (r x a)) / 2. A hinge that
opens by d on a node that turns by r adds (r x d) / 2 to the end's rotation, or r x d to its displacement.
"""

import numpy as np
from scipy import sparse

from .loads import Loads
from .mesh import Mesh
from .properties import Properties
from .stress import MX, VY, VZ, Stress
from .unknowns import Unknowns, cross_matrix

_NODE, _SLIDE, _TURN = slice(0, 3), slice(3, 6), slice(6, 9)


class JointTerms:
    """Single entries of the elements' blocks, each linear in the end forces and in the load factors."""

    def __init__(self, mesh: Mesh, properties: Properties, unknowns: Unknowns, loads: Loads) -> None:
        self._mesh, self._properties, self._unknowns = mesh, properties, unknowns
        off_centre = (properties.ys != 0) | (properties.zs != 0)
        special = off_centre[:, None] | mesh.arms.any(axis=2) | (unknowns.release_slot >= 0).any(axis=2)
        element, side = np.nonzero(special)
        end, component, *place, value = self._entries(element, side, self._by_end_force(element, side))
        source = (side[end] * 6 + component) * len(mesh) + element[end]

        points = loads.point_forces
        self._point_element = point_element = np.array([point.element for point in points], int)
        self._point_case = np.array([point.case for point in points], int)
        force, arm = (np.array([getattr(point, key) for point in points]).reshape(-1, 3) for key in ("force", "arm"))
        by_component = -_on_end_rotation(_arm_matrices(arm)) * force[:, :, None, None]
        point_side = np.array([point.side for point in points], int)
        point, point_component, *point_place, point_value = self._entries(point_element, point_side, by_component)

        width = unknowns.slots.shape[1]
        flat = [
            (e * width + i) * width + j for e, (i, j) in ((element[end], place), (point_element[point], point_place))
        ]
        self.places, entry = np.unique(np.concatenate(flat), return_inverse=True)  # in the raveled blocks
        count, owner = len(self.places), self.places // width**2
        self._from_forces = sparse.csr_matrix((value, (entry[: len(end)], source)), (count, 12 * len(mesh)))
        self._from_points = sparse.csr_matrix(
            (point_value, (entry[len(end) :], point_component * len(points) + point)), (count, 3 * len(points))
        )
        self.columns = unknowns.slots[owner, self.places % width]
        rows = unknowns.slots[owner, self.places // width % width]
        self.scatter = sparse.csr_matrix((np.ones(count), (rows, np.arange(count))), (unknowns.size, count))

    def values(self, stress: Stress) -> np.ndarray:
        """(entries, states)"""
        states = stress.factors.shape[1]
        values = self._from_forces @ self.on_ends(stress.ends).reshape(-1, states)
        if len(self._point_case):
            counted = np.ones((3, 1)) if stress.load_axes is None else stress.load_axes[:, self._point_element]
            values += self._from_points @ (counted[..., None] * stress.factors[self._point_case]).reshape(-1, states)
        return values

    def values_of_axial(self, change: np.ndarray) -> np.ndarray:
        count = len(self._mesh)
        return (self._from_forces[:, 6 * count : 7 * count] - self._from_forces[:, :count]) @ change

    def on_ends(self, section_forces: np.ndarray) -> np.ndarray:
        """(2, 6, elements, states): what the joints exert on the elements, at the centroid."""
        p = self._properties
        exerted = section_forces[:, :6] * np.array([-1.0, 1.0])[:, None, None, None]
        exerted[:, MX] += p.ys[:, None] * exerted[:, VZ] - p.zs[:, None] * exerted[:, VY]
        return exerted

    def _by_end_force(self, element: np.ndarray, side: np.ndarray) -> np.ndarray:
        """(ends, 6, 9, 9): for each unit end force, the matrix on the node's turn, the slide and the hinge's turn."""
        mesh, p = self._mesh, self._properties
        matrices = np.zeros((len(element), 6, 9, 9))
        to_shear_centre = np.stack([0 * p.ys, p.ys, p.zs], axis=1)[element]
        if to_shear_centre.any():
            matrices[:, :3] = _on_end_rotation(_arm_matrices(to_shear_centre))
        if mesh.arms.any():
            arm = np.einsum("eij,ej->ei", mesh.axes[element], mesh.arms[element, side])
            matrices[:, :3, _NODE, _NODE] += _arm_matrices(arm)
        spin = -cross_matrix(np.eye(3))  # r . spin[k] . d is component k of r x d
        passed_on = self._unknowns.joint_stiffness[element, side] > 0
        axes = self._unknowns.joint_axes[element]
        for forces, opening, share in ((slice(0, 3), _SLIDE, 1.0), (slice(3, 6), _TURN, 0.5)):
            kept = axes[:, forces] * passed_on[:, forces, None]  # a released force is nothing but round-off
            coupling = share * np.einsum("ekm,mij->ekij", kept.transpose(0, 2, 1) @ kept, spin)
            matrices[:, forces, _NODE, opening] += coupling
            matrices[:, forces, opening, _NODE] += coupling.transpose(0, 1, 3, 2)
        return matrices

    def _entries(self, element: np.ndarray, side: np.ndarray, matrices: np.ndarray) -> tuple[np.ndarray, ...]:
        """The non-zero entries by slots: which end, which force component, row, column and value."""
        mesh, unknowns = self._mesh, self._unknowns
        slots = np.concatenate([7 * side[:, None] + [3, 4, 5], unknowns.release_slot[element, side]], axis=1)
        exists = (slots >= 0) & (unknowns.slots[element[:, None], slots] >= 0)
        directions = np.zeros((len(element), 9, 9))
        directions[:, _NODE, _NODE] = mesh.axes[element] @ unknowns.node_basis[mesh.node[element, side], 3:, 3:]
        directions[:, _SLIDE, _SLIDE] = unknowns.joint_axes[element, :3].transpose(0, 2, 1)
        directions[:, _TURN, _TURN] = unknowns.joint_axes[element, 3:].transpose(0, 2, 1)
        directions = (directions * exists[:, None, :])[:, None]
        by_slots = directions.transpose(0, 1, 3, 2) @ matrices @ directions
        end, component, i, j = np.nonzero(np.abs(by_slots) > 1e-13)
        return end, component, slots[end, i], slots[end, j], by_slots[end, component, i, j]


def _arm_matrices(arm: np.ndarray) -> np.ndarray:
    """(arms, 3, 3, 3): for each unit force k, the matrix of the energy F . (r x (r x arm)) / 2."""
    outer = np.eye(3)[None, :, :, None] * arm[:, None, None, :]
    return (outer + outer.transpose(0, 1, 3, 2)) / 2 - arm[:, :, None, None] * np.eye(3)


def _on_end_rotation(matrices: np.ndarray) -> np.ndarray:
    """The end's rotation is the node's plus the hinge's."""
    spread = np.concatenate([np.eye(3), np.zeros((3, 3)), np.eye(3)], axis=1)
    return spread.T @ matrices @ spread
