"""Mechanisms, found from rigid bodies and their joints alone.

Stiffness plays no part, so a sound model is never taken for one, however finely divided or unevenly stiff.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..errors import ModelError, listed
from ..model import DOFS
from .mesh import Mesh
from .stiffness import Stiffness
from .unknowns import OUT_OF_PLANE, Unknowns, cross_matrix


def pins_to_hold(mesh: Mesh, unknowns: Unknowns, stiffness: Stiffness) -> np.ndarray:
    """Raise ModelError for a mechanism. If all that can move is the spin of truss bars, return the nodes to hold."""
    bodies = _Bodies(mesh, unknowns, stiffness)
    motion = bodies.free_motion(np.zeros(0, int))
    if motion is None:
        return np.zeros(0, int)
    bending = (unknowns.joint_stiffness[..., 4:] > 0).any(axis=2) & ~mesh.is_rod[:, None]
    pin = np.ones(mesh.node_count, bool)
    pin[mesh.node[bending | mesh.arms.any(axis=2)]] = False
    turning = np.abs(bodies.at_nodes(motion)[:, 3:]).max(axis=1) > 1e-6 * np.abs(motion).max() / bodies.size.max()
    pins = np.flatnonzero(pin & turning)
    if pins.size and (motion := bodies.free_motion(pins)) is None:
        return pins
    raise _refusal(mesh, bodies, motion)


class _Bodies:
    """Nodes and elements that are rigidly joined form one body, with six unknowns."""

    def __init__(self, mesh: Mesh, unknowns: Unknowns, stiffness: Stiffness) -> None:
        from scipy.sparse.csgraph import connected_components

        self._mesh, self._unknowns = mesh, unknowns
        geometry, nodes = mesh.geometry, mesh.node_count
        self.end_points = geometry.point_at(mesh.member[:, None], mesh.x)
        self.points = np.zeros((nodes, 3))
        self.points[mesh.node] = self.end_points - mesh.arms
        joined = unknowns.joint_stiffness > 0
        element, side = np.nonzero(joined.all(axis=2) & ~mesh.is_rod[:, None])
        links = (np.ones(len(element)), (mesh.node[element, side], nodes + element))
        self.count, body = connected_components(sparse.coo_matrix(links, (nodes + len(mesh),) * 2), directed=False)
        self.of_node, self.of_element = body[:nodes], body[nodes:]
        owners = np.concatenate([self.of_node, np.repeat(self.of_element, 2)])
        places = np.concatenate([self.points, self.end_points.reshape(-1, 3)])
        self.centre = np.stack([np.bincount(owners, x) for x in places.T], axis=1) / np.bincount(owners)[:, None]
        self.size = np.full(self.count, np.median(geometry.lengths) / 2)
        np.maximum.at(self.size, owners, np.linalg.norm(places - self.centre[owners], axis=1))
        self._rows = [*self._joints(joined), *self._rods(), *self._supports(), *self._foundations(stiffness)]

    def free_motion(self, held_pins: np.ndarray) -> np.ndarray | None:
        """A mixture (bodies, 6) of all motions that break no constraint, found by inverse iteration."""
        pins = np.repeat(held_pins, 3)
        held = self._measure(self.of_node[pins], self.points[pins], np.tile(np.eye(6)[3:], (len(held_pins), 1)))
        constraints = sparse.vstack([*self._rows, held]).tocsr()
        norms = np.sqrt(np.asarray(constraints.multiply(constraints).sum(axis=1)).ravel())
        constraints = sparse.diags(np.where(norms > 1e-9, 1 / np.maximum(norms, 1e-9), 0.0)) @ constraints
        solver = splu(sparse.csc_matrix(constraints.T @ constraints + 1e-13 * sparse.identity(6 * self.count)))
        motion = np.random.default_rng(0).standard_normal(6 * self.count)
        for _ in range(5):
            motion = solver.solve(motion)
            motion /= np.linalg.norm(motion)
        return motion.reshape(-1, 6) if np.linalg.norm(constraints @ motion) < 1e-8 else None

    def at(self, motion: np.ndarray, bodies: np.ndarray, points: np.ndarray) -> np.ndarray:
        rotation = motion[bodies, 3:] / self.size[bodies, None]
        return np.concatenate(
            [motion[bodies, :3] + np.cross(rotation, points - self.centre[bodies]), rotation], axis=-1
        )

    def at_nodes(self, motion: np.ndarray) -> np.ndarray:
        return self.at(motion, self.of_node, self.points)

    def _measure(self, bodies: np.ndarray, points: np.ndarray, directions: np.ndarray) -> sparse.csr_matrix:
        """Rows that give directions . (displacement, rotation) at points of bodies."""
        lever = np.einsum("nij,nj->ni", cross_matrix(points - self.centre[bodies]), directions[:, :3])
        values = np.concatenate([directions[:, :3], (lever + directions[:, 3:]) / self.size[bodies, None]], axis=1)
        columns = 6 * bodies[:, None] + np.arange(6)
        rows = np.repeat(np.arange(len(bodies)), 6)
        return sparse.csr_matrix((values.ravel(), (rows, columns.ravel())), (len(bodies), 6 * self.count))

    def _joints(self, joined: np.ndarray) -> list[sparse.csr_matrix]:
        mesh = self._mesh
        apart = self.of_node[mesh.node] != self.of_element[:, None]
        element, side, dof = np.nonzero(joined & (apart & ~mesh.is_rod[:, None])[..., None])
        axis = mesh.geometry.joint_axes[mesh.member[element], dof]
        directions = np.concatenate([axis * (dof < 3)[:, None], axis * (dof >= 3)[:, None]], axis=1)
        points, nodes = self.end_points[element, side], self.of_node[mesh.node[element, side]]
        return [self._measure(self.of_element[element], points, directions) - self._measure(nodes, points, directions)]

    def _rods(self) -> list[sparse.csr_matrix]:
        mesh = self._mesh
        rods = np.flatnonzero(mesh.is_rod)
        along = np.concatenate([mesh.axes[rods, 0], np.zeros((len(rods), 3))], axis=1)
        start, end = (self._measure(self.of_node[mesh.node[rods, s]], self.end_points[rods, s], along) for s in (0, 1))
        own = np.repeat(self.of_element[rods], 6)  # a rod has no motion of its own
        return [end - start, self._measure(own, self.centre[own], np.tile(np.eye(6), (len(rods), 1)))]

    def _supports(self) -> list[sparse.csr_matrix]:
        geometry, unknowns = self._mesh.geometry, self._unknowns
        node, dof = np.nonzero(geometry.support_stiffness > 0)
        rows = [self._measure(self.of_node[node], self.points[node], np.eye(6)[dof])]
        node, column = np.nonzero(unknowns.idle)
        rows.append(self._measure(self.of_node[node], self.points[node], unknowns.node_basis[node, :, column]))
        if geometry.model.analysis.plane:
            bodies = np.repeat(np.arange(self.count), 3)
            rows.append(self._measure(bodies, self.centre[bodies], np.tile(np.eye(6)[OUT_OF_PLANE], (self.count, 1))))
        return rows

    def _foundations(self, stiffness: Stiffness) -> list[sparse.csr_matrix]:
        def measure(element: np.ndarray, direction: np.ndarray, side: np.ndarray | int) -> sparse.csr_matrix:
            axes = self._mesh.axes[element]
            across = direction[:, :1] * axes[:, 1] + direction[:, 1:2] * axes[:, 2]
            directions = np.concatenate([across, direction[:, 2:] * axes[:, 0]], axis=1)
            return self._measure(self.of_element[element], self.end_points[element, side], directions)

        bedding, panels, restraints = stiffness.bedding, stiffness.panels, stiffness.restraints
        acting = restraints.stiffness > 0
        return [
            measure(bedding.element, bedding.direction, 0),
            measure(bedding.element, bedding.direction, 1),
            measure(panels.element, panels.direction, 1) - measure(panels.element, panels.direction, 0),
            measure(restraints.element[acting], restraints.direction[acting], stiffness.restraint_sides[acting]),
        ]


def _refusal(mesh: Mesh, bodies: _Bodies, motion: np.ndarray | None) -> ModelError:
    assert motion is not None
    geometry = mesh.geometry
    at_ends = bodies.at(motion, np.repeat(bodies.of_element[:, None], 2, axis=1), bodies.end_points)
    reach = np.median(geometry.lengths)
    weights = np.array([1, 1, 1, reach, reach, reach])
    largest = np.abs(bodies.at_nodes(motion) * weights).max()
    largest = max(largest, np.abs(at_ends * weights).max())
    at_nodes, at_ends = bodies.at_nodes(motion)[: len(geometry.points)] / largest, at_ends / largest
    moving = np.unique(mesh.member[np.abs(at_ends * weights).max(axis=(1, 2)) > 1e-4])
    unjoined = (geometry.joint_stiffness[moving, :, 3] == 0).all(axis=1)
    if unjoined.any():
        names = geometry.names_of(moving[unjoined])
        return ModelError(
            f"The member {listed(names)} has torsion (rx) released at both ends, so it is a mechanism that spins about "
            "its own axis. Keep rx at one end.",
            kind="torsion_released",
            members=names,
        )
    sliding = np.abs(at_nodes[:, :3]).max() > 1e-4
    size = np.abs(at_nodes * weights) * (np.arange(6) < 3 if sliding else 1)
    nodes = [i for i in np.argsort(-size.max(axis=1), kind="stable") if size[i].max() > max(0.01 * size.max(), 1e-4)]
    names = geometry.names_of(moving)
    told = [
        f"'{geometry.node_names[i]}' ({', '.join(d for d, s in zip(DOFS, size[i]) if s > 0.2 * size[i].max())})"
        for i in nodes[:5]
    ]
    more = f" and {len(nodes) - 5} more" if len(nodes) > 5 else ""
    which = f" The nodes that {'move' if sliding else 'turn'} are {', '.join(told)}{more}." if nodes else ""
    return ModelError(
        f"The model is a mechanism: nothing resists a motion of {listed(names)}.{which} "
        "Add a support or bracing, or remove a hinge.",
        kind="mechanism",
        nodes=[geometry.node_names[i] for i in nodes],
        members=names,
        motion={name: (row / max(size.max(), 1e-4)).tolist() for name, row in zip(geometry.node_names, at_nodes)},
    )
