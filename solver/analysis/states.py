"""From solutions on the mesh to the records of the results."""

import numpy as np

from ..fem.mesh import Mesh
from ..fem.stress import MY, MZ, VY, VZ, by_factors
from ..fem.structure import Structure
from ..results import State, Stations
from .first_order import Equilibrium


def stations_of(mesh: Mesh) -> Stations:
    count = len(mesh.basis.stations)
    x = mesh.x_at(mesh.basis.stations).T.ravel()
    return Stations(mesh.first * count, x, mesh.geometry.point_at(np.repeat(mesh.member, count), x), mesh.geometry.axes)


def shapes_of(structure: Structure, local: np.ndarray) -> np.ndarray:
    """(states, stations, 4): the centroid's global displacement, and the twist."""
    mesh, p = structure.mesh, structure.properties
    u, v, w, twist = (mesh.basis.at_stations(name, local) for name in "uvwt")
    if p.ys.any() or p.zs.any():
        v += p.zs[:, None] * twist
        w -= p.ys[:, None] * twist
    shapes = np.empty((local.shape[2], len(mesh), len(u), 4), np.float32)
    for i, (x, y, z) in enumerate(mesh.axes.transpose(2, 1, 0)[..., None]):
        shapes[..., i] = (u * x + v * y + w * z).T
    shapes[..., 3] = twist.T
    return shapes.reshape(len(shapes), -1, 4)


def states_of(equilibrium: Equilibrium, places: np.ndarray, forces: np.ndarray) -> list[State]:
    """`places` and `forces` are those of `with_extremes`."""
    structure = equilibrium.structure
    mesh, geometry = structure.mesh, structure.geometry
    count = forces.shape[-1]
    table = np.ascontiguousarray(forces.astype(np.float32).transpose(3, 2, 1, 0))
    if (angle := geometry.principal_angle[mesh.member, None]).any():
        for y, z in ((VY, VZ), (MY, MZ)):
            first, second = table[..., y].copy(), table[..., z].copy()
            table[..., y] = np.cos(angle) * first - np.sin(angle) * second
            table[..., z] = np.sin(angle) * first + np.cos(angle) * second
    x = (mesh.x[:, :1] + places * mesh.length[:, None]).astype(np.float32).T.reshape(count, -1)
    displacements = structure.unknowns.at_nodes(equilibrium.vectors)
    displacements += by_factors(structure.loads.settlement, equilibrium.factors)
    reactions, restraints = _reactions(equilibrium), _restraint_forces(equilibrium)
    shapes = shapes_of(structure, equilibrium.local)
    return [
        State(displacements[..., i], reactions[..., i], x[i], table[i].reshape(-1, 9), shapes[i], restraints[..., i])
        for i in range(count)
    ]


def _reactions(equilibrium: Equilibrium) -> np.ndarray:
    structure, factors = equilibrium.structure, equilibrium.factors
    mesh, geometry, loads, unknowns = structure.mesh, structure.geometry, structure.loads, structure.unknowns
    elements = np.flatnonzero(np.isin(mesh.model_node, geometry.supported_nodes).any(axis=1))
    forces = structure.stiffness.held[elements] @ equilibrium.local[:, elements].transpose(1, 0, 2)
    forces -= by_factors(loads.within[:, elements] + loads.at_ends[:, elements], factors).transpose(1, 0, 2)
    if equilibrium.geometric_forces is not None:
        forces += equilibrium.geometric_forces[:, elements].transpose(1, 0, 2)
    closing = np.zeros((len(mesh), factors.shape[1]))
    closing[structure.rods.elements] = structure.rods.root[:, None] * equilibrium.gaps
    forces[:, 0] -= closing[elements]
    forces[:, 1] += closing[elements]
    on_ends = (unknowns.from_ends[elements].transpose(0, 2, 1) @ forces).reshape(len(elements), 2, 6, factors.shape[1])
    totals = np.zeros((mesh.node_count, 6, factors.shape[1]))
    np.add.at(totals, mesh.node[elements], unknowns.from_node[elements].transpose(0, 1, 3, 2) @ on_ends)
    nodes = geometry.supported_nodes
    return (totals[nodes] - by_factors(loads.nodal[nodes], factors)) * (geometry.support_stiffness[nodes, :, None] > 0)


def _restraint_forces(equilibrium: Equilibrium) -> np.ndarray:
    stiffness = equilibrium.structure.stiffness
    stretch = np.einsum("rl,lrs->rs", stiffness.restraint_rows, equilibrium.local[:, stiffness.restraints.element])
    return (-stiffness.restraints.stiffness[:, None] * stretch).reshape(-1, 3, stretch.shape[1])
