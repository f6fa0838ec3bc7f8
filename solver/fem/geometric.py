"""The geometric stiffness G: the second-order strain energy of the forces that are already there.

It follows from the exact rod with rotation vectors, so end moments turn with their joints.
"""

from copy import copy
from typing import TYPE_CHECKING

import numpy as np

from .basis import Basis, along
from .stiffness import local_matrices, quadrature
from .stress import MX, MY, MZ, VY, VZ, N, Stress, line_load_terms

if TYPE_CHECKING:
    from .structure import Structure

Terms = dict[tuple[str, str], np.ndarray]


class Geometric:
    """G for several states at once."""

    def __init__(self, structure: "Structure", stress: Stress) -> None:
        self._structure = structure
        self.terms = _weighted(structure, geometric_terms(structure, stress))
        self.joint_values = structure.joints.values(stress)

    def with_axial_change(self, change: np.ndarray) -> "Geometric":
        """`change` is (elements, states)."""
        changed = copy(self)
        changed.terms = dict(self.terms)
        for key, unit in self._structure.unit_axial_terms.items():
            changed.terms[key] = unit * change + self.terms[key] if key in self.terms else unit * change
        changed.joint_values = self.joint_values + self._structure.joints.values_of_axial(change)
        return changed

    def on_elements(self, local: np.ndarray) -> np.ndarray:
        """The elements' own part of G x, (local, elements, states)."""
        basis = self._structure.mesh.basis
        return terms_on_elements(basis, self.terms, local)

    def on_joints(self, vectors: np.ndarray) -> np.ndarray:
        joints = self._structure.joints
        return joints.scatter @ (self.joint_values * vectors[joints.columns])

    def blocks(self, state: int = 0) -> np.ndarray:
        """(elements, slots, slots)"""
        structure = self._structure
        basis, to_local = structure.mesh.basis, structure.unknowns.to_local
        local = local_matrices(basis, {pair: value[..., state] for pair, value in self.terms.items()}, len(to_local))
        blocks = to_local.transpose(0, 2, 1) @ (local @ to_local)
        blocks.reshape(-1)[structure.joints.places] += self.joint_values[:, state]
        return blocks


def terms_on_elements(basis: Basis, terms: Terms, local: np.ndarray) -> np.ndarray:
    values = {name: basis.at_gauss(name, local) for name in dict.fromkeys(name for pair in terms for name in pair)}
    sums: dict[str, np.ndarray] = {}
    for (first, second), coefficient in terms.items():
        for target, source in dict.fromkeys([(first, second), (second, first)]):
            if target in sums:
                sums[target] += coefficient * values[source]
            else:
                sums[target] = coefficient * values[source]
    forces = np.zeros(local.shape)
    for name, total in sums.items():
        field = basis.fields[name]
        forces[field.block] += along(field.at_gauss.T, total)
    return forces


def unit_axial_terms(structure: "Structure") -> Terms:
    mesh = structure.mesh
    forces = np.zeros((6, len(mesh.basis.gauss), len(mesh), 1))
    forces[N] = 1.0
    no_loads = np.zeros((structure.loads.line.shape[-1], 1))
    return _weighted(structure, geometric_terms(structure, Stress(forces, np.zeros((2, 6, len(mesh), 1)), no_loads)))


def about_shear_centre(structure: "Structure", forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    p = structure.properties
    if not (p.ys.any() or p.zs.any()):
        return forces[MY], forces[MZ]
    return forces[MY] - p.zs[:, None] * forces[N], forces[MZ] + p.ys[:, None] * forces[N]


def wagner(structure: "Structure", forces: np.ndarray, at_stations: bool = False) -> np.ndarray:
    """The normal stresses' polar moment about the shear centre, without the bimoment's share."""
    p = structure.properties
    total = np.zeros(forces.shape[1:])
    for constant, force in ((p.polar, forces[N]), (p.beta_y, forces[MY]), (-p.beta_z, forces[MZ])):
        if constant.any():
            total += (structure.mesh.basis.gauss_to_stations @ constant if at_stations else constant)[..., None] * force
    return total


def geometric_terms(structure: "Structure", stress: Stress) -> Terms:
    """Coefficients per length. The energy is their sum times both fields, halved for squares."""
    forces, shear = stress.forces, structure.mesh.basis.shear
    terms = {("dv", "dv"): forces[N], ("dw", "dw"): forces[N]}
    if structure.model.analysis.plane:
        return terms
    sv, sw = ("sv", "sw") if shear else ("dv", "dw")
    my, mz = (moment / 2 for moment in about_shear_centre(structure, forces))
    half_torque = forces[MX] / 2
    terms |= {
        ("dt", "dt"): wagner(structure, forces),
        ("t", "cv"): my,
        ("dt", sv): -my,
        ("t", "cw"): mz,
        ("dt", sw): -mz,
        ("t", sv): forces[VZ] / -2,
        ("t", sw): forces[VY] / 2,
        (sw, "cv"): half_torque,
        (sv, "cw"): -half_torque,
    }
    if shear:
        terms |= {("t", "gv"): -forces[VZ], ("t", "gw"): forces[VY]}
    if stress.bimoment is not None:
        terms["dt", "dt"] += structure.properties.beta_w[..., None] * stress.bimoment
    if (loads := line_load_terms(structure, stress)) is not None:
        terms["t", "t"], about_y, about_z = loads
        terms["t", sv] -= about_y / 2
        terms["t", sw] -= about_z / 2
    return terms


def _weighted(structure: "Structure", terms: Terms) -> Terms:
    mesh = structure.mesh
    return {
        pair: coefficient * quadrature(mesh.basis, mesh.length, *pair)[..., None]
        for pair, coefficient in terms.items()
        if coefficient.any()
    }
