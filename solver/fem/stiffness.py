"""The elastic stiffness."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np

from .basis import Basis
from .foundations import Springs, bedding_springs, restraint_springs
from .mesh import Mesh
from .properties import Properties
from .unknowns import SHARED, Unknowns, warping_springs

Term = tuple[str, str, np.ndarray]  # two fields and a coefficient (Gauss points, elements, ...)


def local_matrices(basis: Basis, terms: Mapping[tuple[str, str], np.ndarray], count: int) -> np.ndarray:
    """(elements, local, local) for the energy sum(coefficient * first * second), or half of that for a square."""
    if not terms:
        return np.zeros((count, basis.size, basis.size))
    products = _products(basis, tuple(terms))
    return (np.concatenate(list(terms.values())).T @ products).reshape(count, basis.size, basis.size)


@lru_cache(maxsize=64)
def _products(basis: Basis, pairs: tuple[tuple[str, str], ...]) -> np.ndarray:
    products = np.zeros((len(pairs), len(basis.gauss), basis.size, basis.size))
    for product, (first, second) in zip(products, pairs):
        a, b = basis.fields[first], basis.fields[second]
        product[:, a.block, b.block] = a.at_gauss[:, :, None] * b.at_gauss[:, None, :]
        if first != second:
            product += product.transpose(0, 2, 1).copy()
    return products.reshape(-1, basis.size**2)


def quadrature(basis: Basis, length: np.ndarray, first: str, second: str) -> np.ndarray:
    """(Gauss points, elements): what turns a coefficient per length into one for `local_matrices`."""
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
    if panels.rise.any():  # the sheeting's slope has a part from the lever that changes under a twist
        for field, part in zip(("t", "dv", "dw", "dt"), (panels.rise, *panels.direction.T)):
            total = np.bincount(panels.element, panels.stiffness * panels.rise * part, len(mesh))
            terms.append(("t", field, np.broadcast_to(total, p.EA.shape)))
    return terms


class Stiffness:
    """`beam` gives section forces, `held` adds the restraints, and `matrices` is everything, by the elements' slots."""

    def __init__(self, mesh: Mesh, properties: Properties, unknowns: Unknowns) -> None:
        basis = mesh.basis
        self.bedding, self.panels = bedding_springs(mesh, properties)
        self.terms = elastic_terms(mesh, properties, self.bedding, self.panels)
        weighted: dict[tuple[str, str], np.ndarray] = {}
        for first, second, rigidity in self.terms:
            coefficient = rigidity * quadrature(basis, mesh.length, first, second)
            weighted[first, second] = coefficient + weighted.get((first, second), 0.0)
        self.beam = local_matrices(basis, weighted, len(mesh))
        self.beam[:, :2, :2] = properties.axial[:, None, None] * [[1, -1], [-1, 1]]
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
