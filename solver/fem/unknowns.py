"""Which unknowns exist, and how each element's own depend on them.

An element has 14 slots that it shares with others (six per node, and warping), then private ones: releases, free
warping, bubbles. The global vector holds the shared unknowns, then each element's private slots, padded to one count.
"""

import numpy as np
from scipy import sparse

from ..model import Member
from ..model.geometry import COLLINEAR
from .mesh import Mesh
from .properties import Properties

SHARED = 14
OUT_OF_PLANE = [1, 3, 5]


def cross_matrix(vectors: np.ndarray) -> np.ndarray:
    """(..., 3, 3) such that cross_matrix(a) @ b is a x b."""
    return np.cross(np.eye(3), vectors[..., None, :])


class Unknowns:
    def __init__(self, mesh: Mesh, properties: Properties, held_rotations: np.ndarray | None = None) -> None:
        self.mesh = mesh
        geometry, count = mesh.geometry, len(mesh)
        self.joint_stiffness = np.full((count, 2, 6), np.inf)
        for side in (0, 1):
            self.joint_stiffness[mesh.end_elements[:, side], side] = geometry.joint_stiffness[:, side]
        # (elements, 6, 3): the local axis of each of a joint's six motions
        self.joint_axes = geometry.joint_axes[mesh.member] @ mesh.axes.transpose(0, 2, 1)
        self.from_node = _node_to_end(mesh)  # (elements, 2, 6, 6)
        self.from_ends = _ends_to_local(mesh, properties)  # (elements, local, 12)
        self.node_basis, self.node_is_free, self.idle = self._node_bases(held_rotations)
        self.node_unknown = np.where(self.node_is_free, np.cumsum(self.node_is_free).reshape(-1, 6) - 1, -1)
        self.warping_group, shared_warping, private_warping = _warping_groups(mesh, properties)

        nodal = int(self.node_is_free.sum())
        warping = np.full((count, 2), -1)
        warping[shared_warping] = nodal + np.unique(self.warping_group[shared_warping], return_inverse=True)[1]
        self.shared_size = max(nodal, int(warping.max()) + 1)
        shared = np.concatenate([self.node_unknown[mesh.node], warping[..., None]], axis=2).reshape(count, SHARED)
        private, self.is_private, self.release_slot = self._private_columns(private_warping)
        self.private = private.shape[2]
        self.size = self.shared_size + count * self.private
        own = self.shared_size + np.arange(count * self.private).reshape(count, -1)
        self.slots = np.concatenate([shared, np.where(self.is_private, own, -1)], axis=1)  # -1 where unused
        self.to_local = np.concatenate([self._shared_columns(), private], axis=2) * (self.slots >= 0)[:, None]

        element, row, slot = np.nonzero(np.abs(self.to_local) > 1e-14)
        entries = self.to_local[element, row, slot], (row * count + element, self.slots[element, slot])
        self._gather = sparse.csr_matrix(entries, shape=(mesh.basis.size * count, self.size))
        self._scatter = self._gather.T.tocsr()

    @property
    def in_use(self) -> np.ndarray:
        return np.concatenate([np.ones(self.shared_size, bool), self.is_private.ravel()])

    def local(self, vectors: np.ndarray) -> np.ndarray:
        """(size, states) to (local, elements, states)."""
        return (self._gather @ vectors).reshape(self.mesh.basis.size, len(self.mesh), vectors.shape[1])

    def assemble(self, local_forces: np.ndarray) -> np.ndarray:
        return self._scatter @ local_forces.reshape(self._scatter.shape[1], -1)

    def elongation(self, elements: np.ndarray) -> sparse.csr_matrix:
        return self._gather[len(self.mesh) + elements] - self._gather[elements]

    def at_nodes(self, vectors: np.ndarray) -> np.ndarray:
        """(size, states) to the global motion (model nodes, 6, states)."""
        nodes = slice(len(self.mesh.geometry.points))
        return self.node_basis[nodes] @ (vectors[self.node_unknown[nodes]] * self.node_is_free[nodes, :, None])

    def from_nodes(self, forces: np.ndarray) -> np.ndarray:
        """Global forces (model nodes, 6, states) to (size, states)."""
        nodes = slice(len(forces))
        vectors = np.zeros((self.size, forces.shape[2]))
        free = self.node_is_free[nodes]
        vectors[self.node_unknown[nodes][free]] = (self.node_basis[nodes].transpose(0, 2, 1) @ forces)[free]
        return vectors

    def _node_bases(self, held_rotations: np.ndarray | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each node's six directions as columns, which are free, and which are idle: neither supported nor joined to
        anything, as is the rotation of a node where only hinged ends meet."""
        mesh, geometry = self.mesh, self.mesh.geometry
        support = np.zeros((mesh.node_count, 6))
        support[: len(geometry.points)] = geometry.support_stiffness
        if geometry.model.analysis.plane:
            support[:, OUT_OF_PLANE] = np.inf
        if held_rotations is not None:
            support[held_rotations, 3:] = np.inf
        free = support < np.inf
        joined = self.joint_stiffness > 0
        joined[mesh.is_rod, :, 1:] = False
        firm = np.zeros(mesh.node_count, bool)
        firm[mesh.node[joined.all(axis=2)]] = True
        bases = np.tile(np.eye(6), (mesh.node_count, 1, 1))
        idle = np.zeros_like(free)
        element, side = np.nonzero(~firm[mesh.node])
        axes = self.joint_axes[element] * joined[element, side, :, None]
        motion = self.from_node[element, side]
        rows = np.concatenate([axes[:, :3] @ motion[:, :3], axes[:, 3:] @ motion[:, 3:]], axis=1)
        reach = np.zeros((mesh.node_count, 6, 6))
        np.add.at(reach, mesh.node[element, side], rows.transpose(0, 2, 1) @ rows)
        reach = reach * free[:, :, None] * free[:, None, :] + np.eye(6) * ((support > 0) * free - 1.0 * ~free)[:, None]
        loose = np.flatnonzero(~firm)
        for part in (slice(0, 3), slice(3, 6)):
            values, vectors = np.linalg.eigh(reach[loose, part, part])
            lacking = (np.abs(values) < 1e-10).any(axis=1)
            nodes = loose[lacking]
            bases[nodes, part, part] = vectors[lacking]
            free[nodes, part] = values[lacking] >= 1e-10
            idle[nodes, part] = np.abs(values[lacking]) < 1e-10
        return bases, free, idle

    def _shared_columns(self) -> np.ndarray:
        mesh = self.mesh
        columns = np.zeros((len(mesh), mesh.basis.size, SHARED))
        for side in (0, 1):
            motion = self.from_node[:, side] @ self.node_basis[mesh.node[:, side]]
            columns[:, :, 7 * side : 7 * side + 6] = self.from_ends[:, :, 6 * side : 6 * side + 6] @ motion
            columns[:, mesh.basis.end_unknowns[side, 6], 7 * side + 6] = mesh.length
        return columns

    def _private_columns(self, private_warping: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The columns, which of them exist, and the slot (elements, 2, 6) of each release, or -1."""
        mesh, basis = self.mesh, self.mesh.basis
        inner_bending = basis.v.stop - basis.v.start - 4
        plane = mesh.geometry.model.analysis.plane
        inner = inner_bending if plane else 2 * inner_bending + basis.bubbles
        exists = np.concatenate(
            [
                np.repeat(~mesh.is_rod[:, None], inner, axis=1),
                private_warping,
                (self.joint_stiffness < np.inf).reshape(-1, 12),
            ],
            axis=1,
        )
        place = np.cumsum(exists, axis=1) - 1
        width = max(int(place.max()) + 1, inner)
        columns = np.zeros((len(mesh), basis.size, width))
        beams, step = np.flatnonzero(~mesh.is_rod)[:, None], np.arange(inner_bending)
        if plane:
            across = np.cross(mesh.axes[beams, 0], [0.0, 1.0, 0.0])
            for block, axis in ((basis.v, 1), (basis.w, 2)):
                columns[beams, block.start + 4 + step, step] = np.sum(across * mesh.axes[beams, axis], axis=-1)
        else:
            rows = np.concatenate([np.arange(block.start + 4, block.stop) for block in (basis.v, basis.w, basis.t)])
            columns[beams, rows, np.arange(inner)] = 1.0
        element, side = np.nonzero(private_warping)
        columns[element, basis.end_unknowns[side, 6], place[element, inner + side]] = mesh.length[element]
        release_slot = np.where(exists[:, -12:], place[:, -12:], -1).reshape(-1, 2, 6)
        element, side, dof = np.nonzero(release_slot >= 0)
        motion = self.from_ends.reshape(len(mesh), basis.size, 4, 3)[element, :, 2 * side + dof // 3]
        columns[element, :, release_slot[element, side, dof]] = np.einsum(
            "eli,ei->el", motion, self.joint_axes[element, dof]
        )
        return columns, np.arange(width) <= place[:, -1:], np.where(release_slot >= 0, SHARED + release_slot, -1)


def _node_to_end(mesh: Mesh) -> np.ndarray:
    """From a node's global motion to the local motion of the centroid at the end of its rigid arm."""
    motion = np.zeros((len(mesh), 2, 6, 6))
    motion[..., :3, :3] = motion[..., 3:, 3:] = mesh.axes[:, None]
    if mesh.arms.any():
        motion[..., :3, 3:] = -mesh.axes[:, None] @ cross_matrix(mesh.arms)
    return motion


def _ends_to_local(mesh: Mesh, properties: Properties) -> np.ndarray:
    matrix = np.zeros((len(mesh), mesh.basis.size, 12))
    beam = ~mesh.is_rod
    for at, (u, v, w, t, slope_w, slope_v, _) in zip((0, 6), mesh.basis.end_unknowns):
        matrix[:, u, at] = matrix[:, v, at + 1] = matrix[:, w, at + 2] = 1.0
        matrix[:, v, at + 3], matrix[:, w, at + 3], matrix[:, t, at + 3] = -properties.zs, properties.ys, beam
        matrix[:, slope_w, at + 4], matrix[:, slope_v, at + 5] = -mesh.length * beam, mesh.length * beam
        for slope, direction in ((slope_v, 1), (slope_w, 2)):  # a rod stays straight
            matrix[mesh.is_rod, slope, direction], matrix[mesh.is_rod, slope, 6 + direction] = -1.0, 1.0
    return matrix


def _warping_groups(mesh: Mesh, properties: Properties) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A number for the warping at each element end, equal where it is continuous; and which are shared or private."""
    geometry, members = mesh.geometry, mesh.geometry.members
    group = np.arange(2 * len(mesh)).reshape(-1, 2)
    warps = properties.warps
    inner = np.flatnonzero((mesh.member[:-1] == mesh.member[1:]) & warps[:-1] & warps[1:])
    group[inner + 1, 0] = group[inner, 1]
    rigid = (geometry.joint_stiffness == np.inf).all(axis=2)
    for (a, side_a), (b, side_b) in geometry.continuations:
        if rigid[a, side_a] and rigid[b, side_b] and _same_section(members[a], side_a, members[b], side_b):
            first, second = mesh.end_elements[a, side_a], mesh.end_elements[b, side_b]
            if warps[first] and warps[second] and abs(mesh.axes[first, 1] @ mesh.axes[second, 1]) > COLLINEAR:
                group[second, side_b] = group[first, side_a]
    held = np.zeros(group.size, bool)
    held[group[(warping_springs(mesh, group) == np.inf) & warps[:, None]]] = True
    exists = ~held[group] & ~mesh.is_rod[:, None] & (not geometry.model.analysis.plane)
    shared = np.bincount(group.ravel())[group] > 1
    return group, exists & shared, exists & ~shared


def warping_springs(mesh: Mesh, group: np.ndarray) -> np.ndarray:
    """(elements, 2). A support's spring acts once on each independent warping at its node."""
    geometry = mesh.geometry
    by_node = np.zeros(mesh.node_count)
    by_node[geometry.supported_nodes] = [support.warping for support in geometry.model.supports.values()]
    springs = by_node[mesh.node] / np.bincount(group.ravel())[group]
    springs[mesh.end_elements, [0, 1]] += np.array([(m.start.warping, m.end.warping) for m in geometry.members])
    return springs


def _same_section(a: Member, side_a: int, b: Member, side_b: int) -> bool:
    first, second = ((m.section_end if side and m.section_end else m.section) for m, side in ((a, side_a), (b, side_b)))
    tolerance = 0.15 if a.section_end or b.section_end else 1e-6  # a welded haunch lacks its beam's fillets
    return first is second or all(
        abs(getattr(first, key) - getattr(second, key)) <= tolerance * getattr(first, key) for key in ("Iy", "Iz", "Iw")
    )
