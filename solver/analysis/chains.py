"""Members that continue each other as chains, cut into segments where something may hold them.

Everything here is by element, so that cutting a member in two changes nothing. The two bending directions are V
(along y, buckling about z) and W (along z, buckling about y).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..fem.mesh import Mesh
from ..fem.structure import Structure
from .diagnosis import parts

V, W = 0, 1
STEEP = np.cos(np.radians(30))
NOTABLE = 0.02  # the squared cosine from which a member holds in a direction


@dataclass(frozen=True, eq=False)
class Segments:
    """Runs of elements along chains."""

    order: np.ndarray  # elements, run after run
    starts: np.ndarray  # (segments,) into `order`
    of: np.ndarray  # (elements,) the segment of each
    position: np.ndarray  # (elements, 2): of the element's own start and end, from the segment's start
    length: np.ndarray  # (segments,)

    def __len__(self) -> int:
        return len(self.starts)

    def total(self, values: np.ndarray) -> np.ndarray:
        return self._summing @ values

    def largest(self, values: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(values[self.order], self.starts, axis=0)

    def least(self, values: np.ndarray) -> np.ndarray:
        return np.minimum.reduceat(values[self.order], self.starts, axis=0)

    @cached_property
    def _summing(self) -> sparse.csr_matrix:
        count = len(self.order)
        return sparse.csr_matrix((np.ones(count), self.order, np.append(self.starts, count)), (len(self), count))

    @property
    def first(self) -> np.ndarray:
        return self.order[self.starts]

    @property
    def last(self) -> np.ndarray:
        return self.order[np.append(self.starts[1:], len(self.order)) - 1]


class Chains:
    def __init__(self, structure: Structure) -> None:
        self.mesh = mesh = structure.mesh
        self._structure = structure
        self._order, self.flipped, self._opens_chain = _walk(mesh)
        self.whole = whole = self.cut(np.zeros((len(mesh), 2), bool))
        reference = mesh.axes[whole.first[whole.of]]
        self.axis_sign = np.where(np.einsum("eij,eij->ie", mesh.axes[:, 1:], reference[:, 1:]) < 0, -1.0, 1.0)
        self.slope_sign = self.axis_sign * np.where(self.flipped, -1.0, 1.0)  # also that of My (V) and of Mz (W)
        self._tips = np.stack([whole.first, whole.last], axis=1)
        self._tip_sides = np.stack([self.flipped[whole.first], ~self.flipped[whole.last]], axis=1).astype(int)
        self._anchored = _not_dangling(structure)

        self.held = held = [self._may_be_held(direction) for direction in (V, W)]
        self.segments = tuple(self.cut(marks) for marks in held)
        self._fixing = np.stack([self._moment_resisted(direction) for direction in (V, W)])  # (2, elements, 2)
        self.fixed_tip = self._fixing[:, self._tips, self._tip_sides]  # (2, chains, 2)
        lone = (
            np.bincount(mesh.node[self._anchored].ravel(), minlength=mesh.node_count)[mesh.node]
            <= self._anchored[:, None]
        )
        self.free_tip = np.stack([(lone & ~marks)[self._tips, self._tip_sides] for marks in held])
        self.pin_ended = ~(self.fixed_tip | self.free_tip).any(axis=2)  # (2, chains)
        self.is_column, top = self._columns()  # (elements,)
        floors = [fixing & marks & self.is_column[:, None] for fixing, marks in zip(self._fixing, held)]
        self.storeys = tuple(self.cut(marks) for marks in floors)
        # (2, elements, 2): where a frame is held against sway, which the sway imperfection covers
        self.sway_holds = np.stack([floors[d] | (top & ~self.pin_ended[d, whole.of, None]) for d in (V, W)])
        self.bedded = np.zeros((2, len(mesh)), bool)
        for springs in (structure.stiffness.bedding, structure.stiffness.panels):
            for direction in (V, W):
                self.bedded[direction, springs.element[springs.direction[:, direction] ** 2 > NOTABLE]] = True

    @cached_property
    def plain_bars(self) -> np.ndarray:
        """(elements,): in prismatic, doubly symmetric chains with true hinges at both ends and nothing in between."""
        mesh, structure, whole = self.mesh, self._structure, self.whole
        p, stiffness = structure.properties, structure.stiffness
        hinged = (structure.unknowns.joint_stiffness[self._tips, self._tip_sides, 4:] == 0).all(axis=(1, 2))
        touched = np.bincount(mesh.node.ravel())[mesh.node] > 2
        touched |= np.isin(mesh.model_node, structure.geometry.supported_nodes)
        touched |= (structure.unknowns.joint_stiffness < np.inf).any(axis=2)
        touched[self._tips, self._tip_sides] = False
        special = touched.any(axis=1) | (p.ys != 0) | (p.zs != 0) | mesh.is_rod
        for springs in (stiffness.bedding, stiffness.panels, stiffness.restraints):
            special[springs.element] = True
        for rigidity in (p.EIy, p.EIz):
            special |= (rigidity != rigidity[0, whole.first[whole.of]]).any(axis=0)
        return (hinged & ~whole.largest(special) & (not mesh.basis.shear))[whole.of]

    @cached_property
    def stacks(self) -> Segments:
        """Columns that stand on each other. All other elements form one last run, and positions mean nothing."""
        mesh = self.mesh
        part = parts(mesh.geometry, mesh.node[self.is_column], mesh.node_count)[mesh.node[:, 0]]
        of = np.unique(np.where(self.is_column, part, mesh.node_count), return_inverse=True)[1]
        order = np.argsort(of, kind="stable")
        return Segments(order, np.flatnonzero(np.diff(of[order], prepend=-1)), of, mesh.x, np.bincount(of, mesh.length))

    def cut(self, marks: np.ndarray) -> Segments:
        """The chains, cut at the marked element ends (elements, 2)."""
        order, length = self._order, self.mesh.length
        entry = self.flipped[order].astype(int)
        opens = self._opens_chain | marks[order, entry] | np.roll(marks[order, 1 - entry], 1)
        starts, number = np.flatnonzero(opens), np.cumsum(opens) - 1
        reached = np.cumsum(length[order]) - length[order]
        of, before = np.empty(len(order), int), np.empty(len(order))
        of[order], before[order] = number, reached - reached[starts][number]
        position = before[:, None] + np.where(self.flipped[:, None], [1, 0], [0, 1]) * length[:, None]
        return Segments(order, starts, of, position, np.add.reduceat(length[order], starts))

    def chord_slope(self, segments: Segments, direction: int, local: np.ndarray) -> np.ndarray:
        """(elements, states): the slope of the chord of each element's segment, in that element's own axes."""
        block = self.mesh.basis.w if direction == W else self.mesh.basis.v
        sign = self.slope_sign[direction, :, None]
        rise = segments.total((local[block.start + 2] - local[block.start]) * sign)
        return (rise / segments.length[:, None])[segments.of] * sign

    def held_by_members(self, direction: int) -> np.ndarray:
        """(elements, 2): where nothing but another member may hold."""
        mesh, stiffness = self.mesh, self._structure.stiffness
        otherwise = np.zeros(mesh.node_count, bool)
        otherwise[mesh.geometry.supported_nodes] = True
        otherwise[mesh.node[stiffness.restraints.element, stiffness.restraint_sides]] = True
        return self.held[direction] & ~otherwise[mesh.node]

    def _may_be_held(self, direction: int) -> np.ndarray:
        """(elements, 2). Whether such a point really holds is for the buckling modes to say."""
        mesh, structure = self.mesh, self._structure
        along = mesh.axes[:, 0]
        joined = (structure.unknowns.joint_stiffness[..., 0] > 0) & self._anchored[:, None]
        reach = self._at_nodes(joined[..., None, None] * (along[:, :, None] * along[:, None, :])[:, None], slice(0, 3))
        across = mesh.axes[:, 1 + direction]
        held = np.einsum("ei,esij,ej->es", across, reach[mesh.node], across) > NOTABLE
        springs, sides = structure.stiffness.restraints, structure.stiffness.restraint_sides
        acting = (springs.stiffness > 0) & (springs.direction[:, direction] ** 2 > NOTABLE)
        held[springs.element[acting], sides[acting]] = True
        return held

    def _moment_resisted(self, direction: int) -> np.ndarray:
        """(elements, 2): whether a support or another chain's bending resists this element's end rotation."""
        mesh, geometry = self.mesh, self._structure.geometry
        joined = (self._structure.unknowns.joint_stiffness[..., 4:] > 0) & ~mesh.is_rod[:, None, None]
        axes = geometry.joint_axes[mesh.member, 4:]
        own = np.einsum("esk,eki,ekj->esij", joined * 1.0, axes, axes)
        counted = own * self._anchored[:, None, None, None]
        others = self._at_nodes(counted, slice(3, 6))[mesh.node] - counted
        order, entry = self._order, self.flipped[self._order].astype(int)
        inner = np.flatnonzero(~self._opens_chain)
        before, after = (order[inner - 1], 1 - entry[inner - 1]), (order[inner], entry[inner])
        others[before] -= counted[after]
        others[after] -= counted[before]
        about = mesh.axes[:, 2 - direction]
        return np.all([np.einsum("ei,esij,ej->es", about, part, about) > NOTABLE for part in (own, others)], axis=0)

    def _at_nodes(self, by_end: np.ndarray, support: slice) -> np.ndarray:
        mesh, geometry = self.mesh, self._structure.geometry
        total = np.zeros((mesh.node_count, 3, 3))
        total[: len(geometry.points)] = np.eye(3) * (geometry.support_stiffness[:, None, support] > 0)
        np.add.at(total, mesh.node, by_end)
        return total

    def _columns(self) -> tuple[np.ndarray, np.ndarray]:
        """Steep chains that stand on a support or on another column; and the element ends that top a stack of them."""
        mesh, geometry, whole = self.mesh, self._structure.geometry, self.whole
        steep = (np.abs(mesh.axes[whole.first, 0, 2]) > STEEP) & ~mesh.is_rod[whole.first]
        upper = ((mesh.axes[whole.first, 0, 2] > 0) != self.flipped[whole.first]).astype(int)
        chains = np.arange(len(whole))
        tip_nodes = mesh.node[self._tips, self._tip_sides]
        foot, head = tip_nodes[chains, 1 - upper], tip_nodes[chains, upper]
        carrying = np.zeros(mesh.node_count, bool)
        carrying[: len(geometry.points)] = geometry.support_stiffness[:, 2] > 0
        column = np.zeros(len(whole), bool)
        while (standing := steep & ~column & carrying[foot]).any():
            column |= standing
            carrying[head[standing]] = True
        highest = np.flatnonzero(column & ~np.isin(head, foot[column]))
        top = np.zeros((len(mesh), 2), bool)
        top[self._tips[highest, upper[highest]], self._tip_sides[highest, upper[highest]]] = True
        return column[whole.of], top


def _walk(mesh: Mesh) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The elements in the order of their chains, which of them point backwards, and which places open a chain."""
    geometry = mesh.geometry
    bends = np.asarray((geometry.joint_stiffness[..., [0, 1, 2, 4, 5]] > 0).all(axis=2))
    following = {}
    for a, b in geometry.continuations:
        if bends[a] and bends[b] and abs(geometry.principal_axes[a[0], 1] @ geometry.principal_axes[b[0], 1]) > 0.99:
            following[a], following[b] = b, a
    first, count = mesh.first.tolist(), len(geometry.members)
    order: list[int] = []
    flipped, opens, seen = np.zeros(len(mesh), bool), np.zeros(len(mesh), bool), set()
    open_ends = [(member, side) for member in range(count) for side in (0, 1) if (member, side) not in following]
    for entry in [*open_ends, *((member, 0) for member in range(count))]:  # the latter start closed rings
        if entry[0] not in seen:
            opens[len(order)] = True
        end: tuple[int, int] | None = entry
        while end is not None and end[0] not in seen:
            member, side = end
            seen.add(member)
            order += range(first[member], first[member + 1])[:: -1 if side else 1]
            flipped[first[member] : first[member + 1]] = side
            end = following.get((member, 1 - side))
    return np.array(order), flipped, opens


def _not_dangling(structure: Structure) -> np.ndarray:
    """False for brackets and overhangs: elements beyond which nothing is held."""
    mesh, stiffness = structure.mesh, structure.stiffness
    held = np.zeros(mesh.node_count, bool)
    held[: len(structure.geometry.points)] = structure.geometry.support_stiffness.any(axis=1)
    held[mesh.node[stiffness.bedding.element]] = True
    held[mesh.node[stiffness.restraints.element, stiffness.restraint_sides]] = True
    kept = np.ones(len(mesh), bool)
    while True:
        loose = (np.bincount(mesh.node[kept].ravel(), minlength=mesh.node_count) == 1) & ~held
        leaves = kept & loose[mesh.node].any(axis=1)
        if not leaves.any():
            return kept
        kept &= ~leaves
