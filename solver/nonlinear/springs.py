"""Supports that give way, semi-rigid joints, restraints and bedding."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..fem.properties import section_at
from ..model import Member, point_in_section
from ..model.members import Bedding, Restraint
from .ends import Poses
from .layout import Layout
from .rotations import moment_of, outer, swing_of, transposed

RIGID = 1e3  # times the stiffness of one element
MOVED_SUPPORT = 1e6  # likewise, for a spring on a single unknown, which costs no digits


class Hold(NamedTuple):
    """Keeps direction . (the node's six motions) at `motion` times the load factor."""

    node: int
    direction: np.ndarray
    motion: float = 0.0


class NodeSprings:
    """All that is linear in the unknowns: the entries of a matrix, and the `load` that settlements make of it."""

    def __init__(self, layout: Layout, settlements: np.ndarray, holds: Sequence[Hold]) -> None:
        geometry, mesh, coarse = layout.geometry, layout.mesh, layout.coarse
        per_length = layout.moduli[:, 0] / mesh.length
        stiff = np.repeat([(per_length * layout.area).max(), (per_length * (layout.Iy + layout.Iz)).max()], 3)
        count = len(geometry.points)
        nodes, supports = layout.of_nodes[:count], geometry.support_stiffness
        moved = (supports == np.inf) & (settlements != 0)
        self.free = layout.free.copy()
        self.free[nodes[moved & np.isin(np.arange(6), [0, 2, 4] if layout.settings.plane else range(6))]] = True
        supports = np.where(supports < np.inf, supports, MOVED_SUPPORT * stiff * moved) * self.free[nodes]
        diagonal, self.load = np.zeros((2, layout.size))
        diagonal[nodes], self.load[nodes] = supports, supports * settlements
        diagonal[layout.joints] = np.where(layout.joints >= 0, layout.joint_stiffness, 0.0)
        np.add.at(diagonal, layout.warping, layout.warping_springs)
        used = np.flatnonzero(diagonal)
        entries = [(used, used, diagonal[used])]
        # What nothing is joined to, such as the rotation of a pin, is held as in the linear analysis.
        idle = [Hold(node, coarse.node_basis[node, :, i]) for node, i in zip(*np.nonzero(coarse.idle[:count]))]
        self._stiff = RIGID * stiff
        for node, direction, motion in (*idle, *holds):
            spring = self._stiff @ direction**2
            entries.append(
                (np.repeat(nodes[node], 6), np.tile(nodes[node], 6), spring * np.outer(direction, direction).ravel())
            )
            self.load[nodes[node]] += spring * motion * direction
        self.rows, self.columns, self.values = (np.concatenate(column) for column in zip(*entries))

    def forces(self, unknowns: np.ndarray) -> np.ndarray:
        return np.bincount(self.rows, self.values * unknowns[self.columns], len(unknowns))

    def exerted(self, hold: Hold, motion: np.ndarray) -> np.ndarray:
        """The six forces with which a hold acts on its node under the full load."""
        return (self._stiff @ hold.direction**2) * (hold.motion - hold.direction @ motion) * hold.direction


class MemberSprings:
    """Springs fixed in space. Each is stretched by the shifts and the turned levers of one element's two ends.

    The first three for each restraint are its y, z and twist. Those in `spread` stand for bedding.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout, mesh = layout, layout.mesh
        self._rows: list[tuple[int, np.ndarray, np.ndarray, float]] = []
        members = list(enumerate(layout.geometry.members))
        for number, member in members:
            for restraint in member.restraints:
                element, side = mesh.nearest_end(number, restraint.at)
                for kind, stiffness in enumerate((restraint.y, restraint.z, restraint.twist)):
                    self._add(member, restraint, element, kind, np.eye(2)[side], stiffness)
        self.of_restraints = len(self._rows)
        for number, member in members:
            for bedding in member.bedding:
                for element in range(mesh.first[number], mesh.first[number + 1]):
                    self._add_bedding(member, bedding, element)
        self.elements = np.array([row[0] for row in self._rows], int)
        self._directions = np.array([row[1] for row in self._rows]).reshape(-1, 2, 3)
        self._levers = np.array([row[2] for row in self._rows]).reshape(-1, 2, 3, 3)
        self.stiffness = np.array([row[3] for row in self._rows])
        across = (
            np.abs(self._directions).sum(axis=2).min(axis=1) > 0
        )  # a shear panel carries its own share of the shear force
        self.spread = np.flatnonzero((np.arange(len(self)) >= self.of_restraints) & ~across)

    def __len__(self) -> int:
        return len(self.elements)

    def stretch(self, poses: Poses, initial_axes: np.ndarray) -> np.ndarray:
        turned = (poses.axes - initial_axes)[self.elements]
        shifted = np.einsum("nsi,nsi->n", self._directions, poses.shifts[self.elements])
        return shifted + np.einsum("nsij,nsij->n", self._levers, turned)

    def derivatives(self, poses: Poses) -> tuple[np.ndarray, np.ndarray]:
        """Of the stretch: by the ends' motions (springs, 2, 6), and twice by their spins (springs, 2, 3, 3)."""
        products = transposed(poses.axes[self.elements]) @ self._levers
        return np.concatenate([self._directions, moment_of(products)], axis=2), swing_of(products)

    def _add_bedding(self, member: Member, bedding: Bedding, element: int) -> None:
        length = self._layout.mesh.length[element]
        for kind, stiffness in enumerate((bedding.y, bedding.z, bedding.twist)):
            for weights in np.eye(2) if stiffness else ():
                self._add(member, bedding, element, kind, weights, stiffness * length / 2)
        if bedding.shear_panel:
            self._add(member, bedding, element, 0, np.array([-1.0, 1.0]), bedding.shear_panel / length)

    def _add(
        self,
        member: Member,
        holder: Bedding | Restraint,
        element: int,
        kind: int,
        weights: np.ndarray,
        stiffness: float,
    ) -> None:
        """`kind` is 0 for the member's y at the holder's height, 1 for its z, and 2 for its twist."""
        layout, mesh = self._layout, self._layout.mesh
        length, (E, G) = mesh.length[element], layout.moduli[element]
        if kind == 2:
            _, y, z = mesh.axes[element]
            direction, levers = np.zeros(3), np.tile(np.array([0 * y, z, -y]) / 2, (2, 1, 1))
            own = G * layout.It[element] / length + 12 * E * layout.Iw[element] / length**3
        else:
            direction = layout.geometry.axes[mesh.member[element], 1 + kind]
            height = 0.0 if kind else holder.height
            points = [(0.0, *point_in_section(section_at(member, x), height)) for x in mesh.x[element].tolist()]
            levers = outer(np.array(points) + (0.0, *layout.shear_centre[element]) - layout.axis[element], direction)
            own = 12 * E * (layout.Iz, layout.Iy)[kind][element] / length**3
        stiffness = min(stiffness, RIGID * own)
        self._rows.append((element, weights[:, None] * direction, weights[:, None, None] * levers, stiffness))
