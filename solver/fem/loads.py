"""The load cases on the mesh. The last axis of every array is the load case."""

from typing import NamedTuple

import numpy as np

from ..errors import ModelError, listed
from ..model import LineLoad, NodeLoad, PointLoad, SelfWeight, Settlement, Temperature, point_in_section
from ..model.loads import Placement
from .basis import along
from .mesh import Mesh
from .properties import Properties, section_at
from .stiffness import Stiffness
from .unknowns import Unknowns

QX, QY, QZ, MX, MY, MZ, HEIGHT = range(7)


class PointForce(NamedTuple):
    """A force off the centroid, which its arm swings about as the section turns. Vectors are local."""

    case: int
    element: int
    side: int
    force: np.ndarray
    arm: np.ndarray


class Loads:
    """`line` is (7, Gauss points, elements, cases): forces per length; the torque about the shear centre; moments about
    the centroid; and force times lever from the shear centre, which is negative where a twist raises the torque."""

    def __init__(self, mesh: Mesh, properties: Properties, unknowns: Unknowns, stiffness: Stiffness) -> None:
        self._mesh, self._properties, self._unknowns = mesh, properties, unknowns
        geometry, basis = mesh.geometry, mesh.basis
        cases = list(geometry.model.load_cases.values())
        self.line = np.zeros((7, len(basis.gauss), len(mesh), len(cases)))
        self.nodal = np.zeros((len(geometry.points), 6, len(cases)))
        self.settlement = np.zeros_like(self.nodal)
        self.at_ends = np.zeros((basis.size, len(mesh), len(cases)))
        self.within = np.zeros_like(self.at_ends)
        self.point_forces: list[PointForce] = []
        self._x = mesh.x_at(basis.gauss)
        for index, case in enumerate(cases):
            for load in case.loads:
                if isinstance(load, NodeLoad):
                    self.nodal[geometry.node_number[load.node], :, index] += (*load.F, *load.M)
                elif isinstance(load, Settlement):
                    self.settlement[geometry.node_number[load.node], :, index] += load.motion
                elif isinstance(load, SelfWeight):
                    self._self_weight(index)
                elif isinstance(load, Temperature):
                    self._temperature(index, load)
                elif isinstance(load, PointLoad):
                    self._point(index, load)
                else:
                    self._line(index, load)
        self._add_work_of_line_loads()
        self._refuse_loads_on_idle_nodes()

        springs = np.where(geometry.support_stiffness < np.inf, geometry.support_stiffness, 0.0)[..., None]
        self.vectors = unknowns.from_nodes(self.nodal + springs * self.settlement)
        self.settlement *= (geometry.support_stiffness == np.inf)[..., None]
        self.imposed: np.ndarray | None = None  # what settlements add to the elements' unknowns
        forces = self.within + self.at_ends
        if self.settlement.any():
            moved = np.where((mesh.model_node >= 0)[..., None, None], self.settlement[mesh.model_node], 0.0)
            imposed = unknowns.from_ends @ (unknowns.from_node @ moved).reshape(len(mesh), 12, -1)
            forces = forces - (stiffness.held @ imposed).transpose(1, 0, 2)
            self.imposed = np.ascontiguousarray(imposed.transpose(1, 0, 2))
        self.vectors += unknowns.assemble(forces)

    def _in_principal_axes(self, member: int, vector: tuple[float, ...], local: bool) -> np.ndarray:
        geometry = self._mesh.geometry
        return geometry.principal_axes[member] @ (vector @ geometry.axes[member] if local else vector)

    def _lever(self, member: int, x: np.ndarray, placement: Placement) -> np.ndarray:
        """(2, ...): y and z from the shear centre."""
        item = self._mesh.geometry.members[member]
        if item.section_end is None or not isinstance(placement.height, str):
            return np.reshape(point_in_section(item.section, placement.height, placement.offset), (2,) + (1,) * x.ndim)
        points = [point_in_section(section_at(item, float(at)), placement.height, placement.offset) for at in x.ravel()]
        return np.array(points).T.reshape(2, *x.shape)

    def _self_weight(self, case: int) -> None:
        p, line = self._properties, self.line[..., case]
        q = -self._mesh.axes[:, :, 2].T[:, None] * p.weight
        line[:3] += q
        line[MX] += p.zs * q[1] - p.ys * q[2]
        line[HEIGHT] -= p.ys * q[1] + p.zs * q[2]

    def _line(self, case: int, load: LineLoad) -> None:
        mesh, p = self._mesh, self._properties
        member = mesh.geometry.member_number[load.member]
        part = slice(mesh.first[member], mesh.first[member + 1])
        q, q_end = (self._in_principal_axes(member, value, load.local) for value in (load.q, load.q_end))
        extent, scale = load.end - load.start, 1.0
        if extent < mesh.geometry.lengths[member]:
            if mesh.geometry.is_rod[member]:
                self._part_of_rod(case, load, part, q, q_end)
                return
            first, last = (sum(mesh.nearest_end(member, x)) for x in (load.start, load.end))
            if first == last:
                force = tuple(extent * (a + b) / 2 for a, b in zip(load.q, load.q_end))
                twist = np.array([load.torque * extent, 0, 0]) @ (
                    np.eye(3) if load.local else mesh.geometry.axes[member]
                )
                middle = load.start + extent / 2
                self._point(case, PointLoad(load.member, middle, force, tuple(twist), load.placement, load.local))  # type: ignore[arg-type]
                return
            part = slice(first, last)
            scale = extent / mesh.length[part].sum()  # keeps the sum where an edge snapped to a cut nearby
        x = self._x[:, part]
        share = (x - mesh.x[part.start, 0]) * scale / extent
        q = scale * (q[:, None, None] + (q_end - q)[:, None, None] * share)
        line = self.line[:, :, part, case]
        line[:3] += q
        line[MX] += scale * load.torque
        if load.placement.given:
            y, z = self._lever(member, x, load.placement)
            line[MX] += y * q[2] - z * q[1]
            line[MY] += (z + p.zs[part]) * q[0]
            line[MZ] -= (y + p.ys[part]) * q[0]
            line[HEIGHT] += y * q[1] + z * q[2]

    def _part_of_rod(self, case: int, load: LineLoad, part: slice, q: np.ndarray, q_end: np.ndarray) -> None:
        """A rod is not cut, so the load goes to its nodes by the lever rule."""
        mesh, basis = self._mesh, self._mesh.basis
        for element in range(part.start, part.stop):
            start, end = np.clip(mesh.x[element], load.start, load.end)
            x = start + (end - start) * basis.gauss
            forces = (q + np.outer((x - load.start) / (load.end - load.start), q_end - q)) * (end - start)
            share = (x - mesh.x[element, 0]) / mesh.length[element]
            self.at_ends[basis.end_unknowns[:, :3], element, case] += (basis.weights * [1 - share, share]) @ forces

    def _point(self, case: int, load: PointLoad) -> None:
        mesh, p = self._mesh, self._properties
        member = mesh.geometry.member_number[load.member]
        element, side = mesh.nearest_end(member, load.at)
        force, moment = (self._in_principal_axes(member, value, load.local) for value in (load.F, load.M))
        y, z = self._lever(member, np.array(load.at), load.placement).tolist()
        arm = np.array([0.0, y + p.ys[element], z + p.zs[element]])
        off_centroid = force if load.placement.given else force * [0, 1, 1]
        moment = moment + np.cross(arm, off_centroid) + np.cross([load.at - mesh.x[element, side], 0, 0], force)
        if arm.any():
            self.point_forces.append(PointForce(case, element, side, off_centroid, arm))
        length, torque = mesh.length[element], moment[0] + p.zs[element] * force[1] - p.ys[element] * force[2]
        rows = mesh.basis.end_unknowns[side, :6]
        self.at_ends[rows, element, case] += (*force, torque, -moment[1] / length, moment[2] / length)

    def _temperature(self, case: int, load: Temperature) -> None:
        mesh, p, basis = self._mesh, self._properties, self._mesh.basis
        member = mesh.geometry.member_number[load.member]
        part = slice(mesh.first[member], mesh.first[member + 1])
        expansion = mesh.geometry.members[member].material.expansion or 0.0
        push = p.axial[part] * expansion * load.uniform * mesh.length[part]
        self.within[basis.u, part, case] += [-push, push]
        gradient = self._in_principal_axes(member, (0.0, load.gradient_y, load.gradient_z), local=True)
        for name, rigidity, rise in (("cv", p.EIz, gradient[1]), ("cw", p.EIy, gradient[2])):
            field = basis.fields[name]
            moment = -expansion * rise * rigidity[:, part] * basis.weights[:, None] / mesh.length[part]
            self.within[field.block, part, case] += field.at_gauss.T @ moment

    def _add_work_of_line_loads(self) -> None:
        basis, length = self._mesh.basis, self._mesh.length[:, None]
        works = (
            (QX, "u", length),
            (QY, "v", length),
            (QZ, "w", length),
            (MX, "t", length),
            (MY, "sw", -1),
            (MZ, "sv", 1),
        )
        for component, name, scale in works:
            field = basis.fields[name]
            self.within[field.block] += along(field.at_gauss.T * basis.weights, self.line[component] * scale)

    def _refuse_loads_on_idle_nodes(self) -> None:
        mesh, unknowns = self._mesh, self._unknowns
        nodes = slice(len(self.nodal))
        if not unknowns.idle.any():
            return
        total = self.nodal.copy()
        rods = np.flatnonzero(mesh.is_rod)
        on_ends = unknowns.from_ends[rods].transpose(0, 2, 1) @ (self.within + self.at_ends)[:, rods].transpose(1, 0, 2)
        on_nodes = unknowns.from_node[rods].transpose(0, 1, 3, 2) @ on_ends.reshape(len(rods), 2, 6, total.shape[2])
        np.add.at(total, mesh.node[rods], on_nodes)
        lost = np.abs(unknowns.node_basis[nodes].transpose(0, 2, 1) @ total) * unknowns.idle[nodes, :, None]
        if (stray := np.flatnonzero((lost > 1e-6 * np.abs(total).max(axis=1, keepdims=True)).any(axis=(1, 2)))).size:
            names = [mesh.geometry.node_names[i] for i in stray]
            raise ModelError(
                f"The node {listed(names)} is a mechanism: it is loaded in a direction in which every member there is "
                "released, or is a rod that cannot bend.",
                kind="mechanism",
                nodes=names,
            )
