"""Whether the elements are short enough: by the wave lengths that the forces imply, and by a mode's residual."""

import numpy as np

from .basis import along, basis_of, interpolation
from .geometric import geometric_terms, terms_on_elements
from .mesh import WAVE_LIMIT
from .stiffness import quadrature
from .stress import MY, MZ, N, Stress
from .structure import Structure

MOST_PIECES_FOR_TENSION = 12
MOST_PIECES_WHILE_STABLE = 4  # an element that needs more has buckled already


def pieces_for_waves(structure: Structure, stress: Stress, factors: np.ndarray | None = None) -> np.ndarray:
    """Into how many pieces each element must go to follow the waves at the critical `factors` (states,), or
    without those, the waves of a second-order solution."""
    at_design_load = factors is None
    factors = np.ones(1) if factors is None else factors
    mesh, p = structure.mesh, structure.properties
    weights, limit = mesh.basis.weights, WAVE_LIMIT[mesh.basis.bubbles] / mesh.length
    EIy, EIz, GIt, EIw = (np.where(mesh.is_rod, np.inf, weights @ value) for value in (p.EIy, p.EIz, p.GIt, p.EIw))
    weakest = np.minimum(EIy, EIz)
    if structure.model.analysis.plane:
        weakest = np.where(np.abs(mesh.axes[:, 1, 1]) > 0.99, EIy, weakest)
    axial = along(weights[None], stress.forces[N])[0] * factors
    pieces = np.sqrt(np.maximum(-axial, 0).max(axis=1) / weakest) / limit
    if not structure.model.analysis.plane:
        for component, lateral in ((MY, EIz), (MZ, EIy)):
            moment = (along(weights[None], np.abs(stress.forces[component]))[0] * factors).max(axis=1)
            load = moment**2 / lateral  # = k^2 (GIt + EIw k^2) for the wave number k
            with np.errstate(invalid="ignore"):
                squared = 2 * load / (GIt + np.sqrt(GIt**2 + 4 * EIw * load))
            pieces = np.fmax(pieces, np.sqrt(squared) / limit)
    if at_design_load:
        taut = np.sqrt(np.maximum(axial, 0).max(axis=1) / weakest) / limit
        pieces = np.maximum(np.minimum(pieces, MOST_PIECES_WHILE_STABLE), np.minimum(taut, MOST_PIECES_FOR_TENSION))
    return pieces


def mode_errors(structure: Structure, stress: Stress, alphas: np.ndarray, local: np.ndarray) -> np.ndarray:
    """(elements, modes): by what share two more bubbles would lower each factor. The modes have x K x = 1."""
    mesh, basis = structure.mesh, structure.mesh.basis
    rich = basis_of(basis.bubbles + 2, basis.shear, len(basis.stations))
    to_rich = interpolation(basis.gauss, rich.gauss)
    extra = np.array([block.start + 4 + basis.bubbles + np.arange(2) for block in (rich.v, rich.w, rich.t)])
    padded = np.zeros((rich.size, *local.shape[1:]))
    padded[np.setdiff1d(np.arange(rich.size), extra)] = local

    terms: dict[tuple[str, str], np.ndarray] = {}
    diagonal = np.zeros((rich.size, len(mesh), 1))
    elastic = [(first, second, value[..., None], np.ones(1)) for first, second, value in structure.stiffness.terms]
    geometric = [(*pair, value, alphas) for pair, value in geometric_terms(structure, stress).items() if value.any()]
    for index, (first, second, value, factor) in enumerate(elastic + geometric):
        weighted = along(to_rich, value) * quadrature(rich, mesh.length, first, second)[..., None]
        terms[first, second] = weighted * factor + terms.get((first, second), 0.0)
        if first == second and index < len(elastic):
            diagonal[rich.fields[first].block] += along(rich.fields[first].at_gauss.T ** 2, weighted)
    residual, stiffness = terms_on_elements(rich, terms, padded)[extra], diagonal[extra]
    if structure.model.analysis.plane:
        across = np.einsum("ei,eji->je", np.cross(mesh.axes[:, 0], [0.0, 1.0, 0.0]), mesh.axes[:, 1:])[:, None, :, None]
        residual = np.sum(residual[:2] * across, axis=0, keepdims=True)
        stiffness = np.sum(stiffness[:2] * across**2, axis=0, keepdims=True)
    return np.sum(residual**2 / np.where(stiffness > 0, stiffness, np.inf), axis=(0, 1))
