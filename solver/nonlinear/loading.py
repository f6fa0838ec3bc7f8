"""The loads of one combination. Forces keep their direction, and act on points that move with the section."""

from collections.abc import Mapping

import numpy as np

from ..fem.properties import section_at
from ..model import LineLoad, NodeLoad, PointLoad, SelfWeight, Settlement, Temperature, point_in_section
from ..model.loads import Placement
from ..model.materials import GRAVITY
from .layout import Layout
from .rotations import applied, outer

POINT, SPREAD = 0, 1  # a section force at an element's end holds the spread loads on it, and not the point loads
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Loading:
    """`forces` and `moments` are (2, elements, 2, 3): POINT and SPREAD, on the elements' ends.

    `levers` (2, elements, 2, 3, 3) are the sums of outer(local lever, global force). `vector` holds all that acts on
    the unknowns directly. A moment M does the work M . (rotation vector).
    """

    def __init__(self, layout: Layout, factors: Mapping[str, float]) -> None:
        self._layout, mesh, geometry = layout, layout.mesh, layout.geometry
        self.forces, self.moments = np.zeros((2, 2, len(mesh), 2, 3))
        self.levers = np.zeros((2, len(mesh), 2, 3, 3))
        self.vector = np.zeros(layout.size)
        self.settlements = np.zeros((len(geometry.points), 6))
        self.thermal = np.zeros((len(mesh), 2 if layout.flat else 3))  # the axial strain, and curvatures
        for case, factor in factors.items():
            for load in layout.model.load_cases[case].loads if factor else ():
                if isinstance(load, NodeLoad):
                    self.vector[layout.of_nodes[geometry.node_number[load.node]]] += factor * np.array(
                        (*load.F, *load.M)
                    )
                elif isinstance(load, Settlement):
                    self.settlements[geometry.node_number[load.node]] += factor * np.array(load.motion)
                elif isinstance(load, SelfWeight):
                    self._self_weight(factor)
                elif isinstance(load, Temperature):
                    self._temperature(load, factor)
                elif isinstance(load, PointLoad):
                    self._point(load, factor)
                else:
                    self._line(load, factor)
        if self.moments.any():
            moments = self.moments.sum(axis=0)
            np.add.at(self.vector, layout.of_nodes[mesh.node][..., 3:], moments)
            np.add.at(self.vector, layout.joints[..., 3:], applied(geometry.joint_axes[mesh.member, None, 3:], moments))
        self.levers[:, mesh.is_rod] = 0.0

    def _global(self, member: int, vector: tuple[float, ...], local: bool) -> np.ndarray:
        return np.array(vector) @ self._layout.geometry.axes[member] if local else np.array(vector)

    def _levers(self, elements: np.ndarray, x: np.ndarray, forces: np.ndarray, placement: Placement) -> np.ndarray:
        """For forces (elements, n, 3) at the places x (elements, n) of one member."""
        layout = self._layout
        member = layout.geometry.members[layout.mesh.member[elements[0]]]
        varies = member.section_end is not None and isinstance(placement.height, str)
        places = x.ravel().tolist() if varies else [0.0]
        points = np.array(
            [point_in_section(section_at(member, at), placement.height, placement.offset) for at in places]
        )
        lever = np.zeros(forces.shape)
        lever[..., 1:] = (points.reshape(*x.shape, 2) if varies else points) + layout.shear_centre[elements, None]
        along = layout.mesh.axes[elements[0], 0]
        off_centroid = forces if placement.given else forces - outer(forces @ along, along)
        return outer(lever, off_centroid) - outer(layout.axis[elements, None], forces)

    def _point(self, load: PointLoad, factor: float) -> None:
        mesh = self._layout.mesh
        member = mesh.geometry.member_number[load.member]
        element, side = mesh.nearest_end(member, load.at)
        force = factor * self._global(member, load.F, load.local)
        beside = (load.at - mesh.x[element, side]) * mesh.axes[element, 0]
        if mesh.is_rod[element]:
            share = np.linalg.norm(beside) / mesh.length[element]
            self.forces[POINT, element, 1 - side] += share * force
            force = (1 - share) * force
        self.forces[POINT, element, side] += force
        self.moments[POINT, element, side] += factor * self._global(member, load.M, load.local)
        levers = self._levers(np.array([element]), np.array([[load.at]]), force[None, None], load.placement)[0, 0]
        self.levers[POINT, element, side] += levers + outer(mesh.axes[element] @ beside, force)

    def _line(self, load: LineLoad, factor: float) -> None:
        mesh = self._layout.mesh
        member = mesh.geometry.member_number[load.member]
        elements = np.arange(mesh.first[member], mesh.first[member + 1])
        start, end = mesh.x[elements].clip(load.start, load.end).T
        x, weight = start[:, None] + (end - start)[:, None] * _GAUSS, factor * (end - start)[:, None] / 2
        q, q_end = (self._global(member, value, load.local) for value in (load.q, load.q_end))
        forces = weight[..., None] * (q + ((x - load.start) / (load.end - load.start))[..., None] * (q_end - q))
        share = (x - mesh.x[elements, :1]) / mesh.length[elements, None]
        to_ends = self._spread(elements, share, forces, self._levers(elements, x, forces, load.placement))
        self.moments[SPREAD, elements] += (
            load.torque * (to_ends * weight[:, None]).sum(axis=2)[..., None] * mesh.axes[elements, :1]
        )

    def _self_weight(self, factor: float) -> None:
        layout, mesh = self._layout, self._layout.mesh
        density = np.array([member.material.density or 0.0 for member in layout.geometry.members])[mesh.member]
        forces = np.zeros((len(mesh), 2, 3))
        forces[..., 2] = (-factor * GRAVITY * density * layout.area * mesh.length / 2)[:, None]
        self._spread(
            np.arange(len(mesh)), np.tile(_GAUSS, (len(mesh), 1)), forces, -outer(layout.axis[:, None], forces)
        )

    def _spread(self, elements: np.ndarray, share: np.ndarray, forces: np.ndarray, levers: np.ndarray) -> np.ndarray:
        """Forces at `share` of the length go to the ends, and bend and stretch the element between them."""
        layout, length = self._layout, self._layout.mesh.length[elements, None]
        to_ends = np.stack([1 - share, share], axis=1)
        self.forces[SPREAD, elements] += to_ends @ forces
        self.levers[SPREAD, elements] += np.einsum("esg,egij->esij", to_ends, levers)
        bending = length * np.einsum("eg,egi->ei", share * (1 - share) / 2, forces)
        axes = layout.mesh.axes[elements]
        directions = layout.normal[elements, None] if layout.flat else axes[:, [2, 1]] * [[1.0], [-1.0]]
        stretching = length / 12 * np.einsum("egi,ei->e", forces, axes[:, 0])[:, None]
        work = np.hstack([applied(directions, bending), stretching, -stretching])
        np.add.at(self.vector, layout.own[elements, : work.shape[1]], work)
        return to_ends

    def _temperature(self, load: Temperature, factor: float) -> None:
        layout, geometry = self._layout, self._layout.geometry
        member = geometry.member_number[load.member]
        part = slice(layout.mesh.first[member], layout.mesh.first[member + 1])
        expansion = factor * (geometry.members[member].material.expansion or 0.0)
        gradient = expansion * self._global(member, (0.0, load.gradient_y, load.gradient_z), local=True)
        local = geometry.principal_axes[member] @ gradient
        self.thermal[part, 0] += expansion * load.uniform + layout.axis[part] @ local
        self.thermal[part, 1:] += layout.normal[part.start] @ gradient if layout.flat else (local[2], -local[1])
