"""Where the elements' ends are, given the unknowns.

A node carries a rigid arm to the centroid. There a joint may slide and turn, and carries an arm to the element's axis.
"""

from typing import NamedTuple

import numpy as np

from .layout import Layout
from .rotations import EYE, Rotation, applied, outer, skew, swing_of, transposed

_SHIFT, _TURN, _SLIDE, _HINGE = (slice(i, i + 3) for i in range(0, 12, 3))


class Poses(NamedTuple):
    """Arrays are (elements, 2, ...). Sums of rotation vectors are exact only in a plane."""

    shifts: np.ndarray  # of the axis
    turns: np.ndarray  # the node's rotation vector plus the hinge's
    axes: np.ndarray  # the section's x, y, z as rows; a flat layout finds them only when asked


class Ends:
    """Those of some elements that are alike in having joints or not. `slots` are their unknowns, own ones last."""

    def __init__(self, layout: Layout, elements: np.ndarray, jointed: bool) -> None:
        mesh = layout.mesh
        self.elements: np.ndarray | slice = slice(None) if len(elements) == len(mesh) else elements
        self.nodes = layout.of_nodes[mesh.node[elements]]
        self.joints = layout.joints[elements] if jointed else None
        self.joint_axes = transposed(layout.geometry.joint_axes[mesh.member[elements], None, :3])
        self.arms = mesh.arms[elements] if jointed or mesh.arms[elements].any() else None
        to_axis = applied(transposed(mesh.axes[elements]), layout.axis[elements])
        self.to_axis = to_axis[:, None] if to_axis.any() else None
        # A plane end that sits on its node moves exactly as the unknowns do.
        self.direct = layout.flat and self.arms is None
        self.motions = layout.motions
        self.columns = [*self.motions, *(6 + i for i in self.motions)] if jointed else self.motions
        by_end = self.nodes if self.joints is None else np.concatenate([self.nodes, self.joints], axis=2)
        self.slots = np.hstack([by_end[..., self.columns].reshape(len(elements), -1), layout.own[elements]])


def ends_of(layout: Layout) -> list[Ends]:
    jointed = (layout.joints >= 0).any(axis=(1, 2))
    return [Ends(layout, np.flatnonzero(jointed == kind), kind) for kind in (False, True) if (jointed == kind).any()]


class MovedEnds:
    """`shifts` and `turns` as in Poses, the ends' `rotation` matrices, and the way back to the unknowns."""

    def __init__(self, ends: Ends, unknowns: np.ndarray) -> None:
        self.ends = ends
        motion = unknowns[ends.nodes]
        self.shifts, self.turns = motion[..., :3], motion[..., 3:]
        if ends.direct:
            return
        self._node = Rotation(self.turns)
        self.rotation = node = self._node.matrix
        reach = ends.arms
        if ends.joints is not None:
            opening = unknowns[ends.joints]
            hinge = applied(ends.joint_axes, opening[..., 3:])
            reach = reach + applied(ends.joint_axes, opening[..., :3])
            self._hinge = Rotation(hinge)
            self.rotation, self.turns = node @ self._hinge.matrix, self.turns + hinge
            self._slide_axes, self._hinge_spin = node @ ends.joint_axes, node @ self._hinge.spin @ ends.joint_axes
        self._arm = self._to_axis = None
        if reach is not None:
            self._arm = applied(node, reach)
            self.shifts = self.shifts + (self._arm - ends.arms)
        if ends.to_axis is not None:
            self._to_axis = applied(self.rotation, ends.to_axis)
            self.shifts = self.shifts + (self._to_axis - ends.to_axis)

    def rates(self) -> np.ndarray:
        """(elements, ends' motions and own unknowns, slots)"""
        ends = self.ends
        count, width = ends.slots.shape
        if ends.direct:
            return np.broadcast_to(np.eye(width), (count, width, width))
        rates = np.zeros((count, 2, 6, 6 if ends.joints is None else 12))
        rates[..., _SHIFT, _SHIFT], rates[..., _TURN, _TURN] = EYE, self._node.spin
        if ends.joints is not None:
            rates[..., _SHIFT, _SLIDE], rates[..., _TURN, _HINGE] = self._slide_axes, self._hinge_spin
        if self._arm is not None:
            rates[..., _SHIFT, _TURN] = -skew(self._arm) @ self._node.spin
        if self._to_axis is not None:
            rates[..., _SHIFT, :] -= skew(self._to_axis) @ rates[..., _TURN, :]
        rows, columns = len(ends.motions), len(ends.columns)
        if rows < 6:
            rates = rates[:, :, ends.motions][..., ends.columns]
        own = width - 2 * columns
        whole = np.zeros((count, 2 * rows + own, width))
        whole[:, :rows, :columns], whole[:, rows : 2 * rows, columns : 2 * columns] = rates[:, 0], rates[:, 1]
        whole[:, 2 * rows :, 2 * columns :] = np.eye(own)
        return whole

    def add_geometric(self, blocks: np.ndarray, forces: np.ndarray) -> None:
        """Add what `forces` (elements, 2, motions) on the ends make of the arms and the finite rotations."""
        ends = self.ends
        if forces.shape[2] < 6:
            in_plane, forces = forces, np.zeros((len(forces), 2, 6))
            forces[..., ends.motions] = in_plane
        force, moment = forces[..., :3], forces[..., 3:]
        size = 6 if ends.joints is None else 12
        matrix, spin = np.zeros((len(forces), 2, size, size)), self._node.spin
        of_axis = of_both = np.zeros((1, 1, 3, 3))
        if self._to_axis is not None:
            moment = moment + applied(skew(self._to_axis), force)
            of_axis = of_both = swing_of(outer(self._to_axis, force))
        about_node = moment
        if self._arm is not None:
            about_node = moment + applied(skew(self._arm), force)
            of_both = of_axis + swing_of(outer(self._arm, force))
        matrix[..., _TURN, _TURN] = self._node.curvature(about_node)
        if self._arm is not None or self._to_axis is not None:
            matrix[..., _TURN, _TURN] += transposed(spin) @ of_both @ spin
        if ends.joints is not None:
            axes, hinge_spin = ends.joint_axes, self._hinge_spin
            curvature = self._hinge.curvature(applied(transposed(self._node.matrix), moment))
            matrix[..., _HINGE, _HINGE] = transposed(axes) @ curvature @ axes
            matrix[..., _HINGE, _HINGE] += transposed(hinge_spin) @ of_axis @ hinge_spin
            matrix[..., _TURN, _SLIDE] = -transposed(spin) @ skew(force) @ self._slide_axes
            matrix[..., _TURN, _HINGE] = transposed(spin) @ (of_axis - skew(moment) / 2) @ hinge_spin
            matrix[..., 6:, _TURN] = transposed(matrix[..., _TURN, 6:])
        width = len(ends.columns)
        if width < size:
            matrix = matrix[:, :, ends.columns][..., ends.columns]
        blocks[:, :width, :width] += matrix[:, 0]
        blocks[:, width : 2 * width, width : 2 * width] += matrix[:, 1]
