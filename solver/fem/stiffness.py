"""The elastic stiffness."""

from itertools import combinations_with_replacement

import numpy as np

from .basis import Basis
from .foundations import Springs, bedding_springs, restraint_springs
from .mesh import Mesh
from .properties import Properties
from .unknowns import SHARED, Unknowns, warping_springs

Term = tuple[str, str, np.ndarray]  # two fields and a coefficient (Gauss points, elements, ...)


def add_term(matrices: np.ndarray, basis: Basis, first: str, second: str, coefficient: np.ndarray) -> None:
    """Add the matrix of the energy sum(coefficient * first * second), or half of that for a square."""
    a, b = basis.fields[first], basis.fields[second]
    products = (a.at_gauss[:, :, None] * b.at_gauss[:, None, :]).reshape(len(coefficient), -1)
    block = (coefficient.T @ products).reshape(-1, a.at_gauss.shape[1], b.at_gauss.shape[1])
    matrices[:, a.block, b.block] += block
    if first != second:
        matrices[:, b.block, a.block] += block.transpose(0, 2, 1)


def quadrature(basis: Basis, length: np.ndarray, first: str, second: str) -> np.ndarray:
    """(Gauss points, elements): what turns a coefficient per length into one for `add_term`."""
    return basis.weights[:, None] * length ** (1 - basis.fields[first].order - basis.fields[second].order)


def elastic_terms(mesh: Mesh, p: Properties, bedding: Springs, panels: Springs) -> list[Term]:
    """Everything but the axial stiffness, per length."""
    terms = [("cv", "cv", p.EIz), ("cw", "cw", p.EIy), ("ct", "ct", p.EIw), ("dt", "dt", p.GIt + p.taper**2 * p.EIw)]
    if p.taper.any():
        terms.append(("ct", "dt", p.taper * p.EIw))
    if mesh.basis.shear:
        terms += [("gv", "gv", p.GAy), ("gw", "gw", p.GAz)]
    for springs, fields in ((bedding, ("v", "w", "t")), (panels, ("dv", "dw", "dt"))):
        for i, j in combinations_with_replacement(range(3), 2):
            product = springs.stiffness * springs.direction[:, i] * springs.direction[:, j]
            if product.any():
                total = np.bincount(springs.element, product, len(mesh))
                terms.append((fields[i], fields[j], np.broadcast_to(total, p.EA.shape)))
    return terms


class Stiffness:
    """`beam` gives section forces, `held` adds the restraints, and `matrices` is everything, by the elements' slots."""

    def __init__(self, mesh: Mesh, properties: Properties, unknowns: Unknowns) -> None:
        basis = mesh.basis
        self.bedding, self.panels = bedding_springs(mesh, properties)
        self.terms = elastic_terms(mesh, properties, self.bedding, self.panels)
        self.beam = np.zeros((len(mesh), basis.size, basis.size))
        self.beam[:, :2, :2] = properties.axial[:, None, None] * [[1, -1], [-1, 1]]
        for first, second, rigidity in self.terms:
            add_term(self.beam, basis, first, second, rigidity * quadrature(basis, mesh.length, first, second))
        self.restraints, sides = restraint_springs(mesh, properties)
        self.restraint_sides = sides
        self.restraint_rows = np.zeros((len(sides), basis.size))
        self.restraint_rows[np.arange(len(sides))[:, None], basis.end_unknowns[sides, 1:4]] = self.restraints.direction
        rows = self.restraint_rows
        self.held = self.beam.copy()
        np.add.at(
            self.held,
            self.restraints.element,
            self.restraints.stiffness[:, None, None] * rows[..., None] * rows[:, None],
        )
        springs = warping_springs(mesh, unknowns.warping_group)
        springs = np.where(properties.warps[:, None] & (springs < np.inf), springs, 0.0)
        slopes = basis.end_unknowns[:, 6]
        self.held[:, slopes, slopes] += springs / mesh.length[:, None] ** 2

        self.matrices = unknowns.to_local.transpose(0, 2, 1) @ self.held @ unknowns.to_local
        element, side, dof = np.nonzero(unknowns.release_slot >= 0)
        slot = unknowns.release_slot[element, side, dof]
        self.matrices[element, slot, slot] += unknowns.joint_stiffness[element, side, dof]
        element, slot = np.nonzero(~unknowns.is_private)
        self.matrices[element, SHARED + slot, SHARED + slot] = 1.0
        self.supports = _support_springs(mesh, unknowns)


def _support_springs(mesh: Mesh, unknowns: Unknowns) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    springs = np.where(mesh.geometry.support_stiffness < np.inf, mesh.geometry.support_stiffness, 0.0)
    nodes = np.flatnonzero(springs.any(axis=1))
    bases, numbers = unknowns.node_basis[nodes], unknowns.node_unknown[nodes]
    blocks = bases.transpose(0, 2, 1) @ (springs[nodes, :, None] * bases)
    node, i, j = np.nonzero((blocks != 0) & (numbers[:, :, None] >= 0) & (numbers[:, None, :] >= 0))
    return numbers[node, i], numbers[node, j], blocks[node, i, j]
