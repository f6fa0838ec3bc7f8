"""The members of a model as arrays, and which of them continue each other."""

from collections import defaultdict
from functools import cached_property
from itertools import combinations

import numpy as np

from .members import member_axes, turned_about_x
from .model import Model

COLLINEAR = np.cos(np.radians(0.5))
CONTINUES = np.cos(np.radians(35))  # so the two rafters of a pitched roof share one bow

MemberEnd = tuple[int, int]  # member number, and 0 for its start or 1 for its end


class Geometry:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.members = tuple(model.members.values())
        self.member_names = tuple(model.members)
        self.node_names = tuple(model.nodes)
        self.member_number = {name: i for i, name in enumerate(model.members)}
        self.node_number = {name: i for i, name in enumerate(model.nodes)}
        self.points = np.array(list(model.nodes.values()))
        self.ends = np.array([(m.start_point, m.end_point) for m in self.members])  # (members, 2, 3)
        self.end_nodes = np.array([(self.node_number[m.nodes[0]], self.node_number[m.nodes[-1]]) for m in self.members])
        self.lengths = np.array([m.length for m in self.members])
        self.is_rod = np.array([m.tension_only for m in self.members])
        self.axes = member_axes(self.ends[:, 1] - self.ends[:, 0], np.array([m.roll for m in self.members]))
        self.principal_angle = np.array([m.section.angle for m in self.members])
        self.principal_axes = turned_about_x(self.axes, self.principal_angle)
        self.joint_stiffness, self.joint_axes = self._joints()
        self.support_stiffness = np.zeros((len(self.points), 6))
        self.supported_nodes = np.array([self.node_number[name] for name in model.supports], int)
        for node, support in zip(self.supported_nodes, model.supports.values()):
            self.support_stiffness[node] = support.stiffness

    def point_at(self, member: np.ndarray | int, x: np.ndarray | float) -> np.ndarray:
        return self.ends[member, 0] + np.asarray(x)[..., None] * self.axes[member, 0]

    def names_of(self, members: np.ndarray) -> list[str]:
        return [self.member_names[i] for i in members]

    @cached_property
    def continuations(self) -> list[tuple[MemberEnd, MemberEnd]]:
        """Pairs of ends at which one member goes on in the line of another, whatever the joint."""
        at_node = defaultdict(list)
        for member in np.flatnonzero(~self.is_rod).tolist():
            for side, node in enumerate(self.end_nodes[member].tolist()):
                at_node[node].append((member, side))
        pairs = np.array([pair for ends in at_node.values() for pair in combinations(ends, 2)], int).reshape(-1, 2, 2)
        chord = self.points[self.end_nodes[:, 1]] - self.points[self.end_nodes[:, 0]]
        chord /= np.maximum(np.linalg.norm(chord, axis=1, keepdims=True), 1e-12)
        straight = np.zeros(len(pairs), bool)
        for direction in (self.axes[:, 0], chord):  # a haunch's centroid leaves the line of its nodes
            outward = direction[pairs[..., 0]] * (2 * pairs[..., 1:] - 1)
            straight |= np.einsum("pi,pi->p", outward[:, 0], outward[:, 1]) < -COLLINEAR
        taken: set[MemberEnd] = set()
        found = []
        for a, b in pairs[straight].tolist():
            first, second = (a[0], a[1]), (b[0], b[1])
            if first not in taken and second not in taken:
                taken |= {first, second}
                found.append((first, second))
        return found

    def _joints(self) -> tuple[np.ndarray, np.ndarray]:
        """Stiffness (members, 2, 6) of the end joints, and the global axis (members, 6, 3) of each of the six."""
        stiffness = np.array([(m.start.joint, m.end.joint) for m in self.members])
        axes = np.concatenate([self.axes, self.axes], axis=1)
        if self.model.analysis.plane:
            # Only the joint about the plane's normal, and those along and across the member within it, can move.
            turned = np.abs(self.axes[:, 2, 1]) > np.abs(self.axes[:, 1, 1])
            about_normal = np.where(turned[:, None], stiffness[..., 5], stiffness[..., 4])
            across = np.where(turned[:, None], stiffness[..., 1], stiffness[..., 2])
            stiffness[..., 1:] = np.inf
            stiffness[..., 2], stiffness[..., 4] = across, about_normal
            axes[:, 1] = axes[:, 4] = (0.0, 1.0, 0.0)
            axes[:, 2] = axes[:, 5] = np.cross(axes[:, 0], axes[:, 1])
        stiffness[self.is_rod, :, 1:] = np.inf  # a rod has no use for these
        return stiffness, axes
