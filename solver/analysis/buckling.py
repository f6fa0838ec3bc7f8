"""The lowest buckling modes of one state, with their accuracy and a description."""

from typing import NamedTuple

import numpy as np

from ..errors import listed
from ..fem.accuracy import mode_errors, pieces_for_waves
from ..fem.eigen import Pencil
from ..fem.geometric import Geometric, wagner
from ..fem.stress import MX, MY, MZ, N, Stress
from ..fem.structure import Structure
from ..results import Mode
from .chains import Chains, V, W
from .energies import ModeFields
from .states import shapes_of

FIRST_MODE_ERROR, HIGHER_MODE_ERROR = 7e-4, 2e-3
TOLERATED = 1.4  # times those errors, before everything is solved again
HIGHEST_STRAIN = 1e3  # a factor that strains the material more than this is an artefact
WORDS = {
    "sway": "Sway",
    "flexural_y": "Flexural buckling about y",
    "flexural_z": "Flexural buckling about z",
    "torsional": "Torsional buckling",
    "flexural_torsional": "Flexural-torsional buckling",
    "lateral_torsional": "Lateral-torsional buckling",
}


class Buckling(NamedTuple):
    modes: tuple[Mode, ...]
    pieces: np.ndarray  # into how many each element should be cut for these modes
    accurate: bool  # whether the mesh will do all the same


def pencil_of(structure: Structure, stress: Stress, elastic: np.ndarray) -> Pencil | None:
    """For one state; None if there are no forces that could make it buckle."""
    p, mesh = structure.properties, structure.mesh
    forces = np.abs(stress.forces[..., 0])
    strain = forces[N] / p.EA
    if not structure.model.analysis.plane:
        for component, rigidity in ((MX, p.GIt), (MY, p.EIy), (MZ, p.EIz)):
            strain = np.maximum(strain, forces[component] / np.sqrt(np.where(mesh.is_rod, np.inf, rigidity) * p.EA))
    if not strain.any():
        return None
    return Pencil(structure, elastic, Geometric(structure, stress).blocks(), HIGHEST_STRAIN / strain.max())


def buckle(
    structure: Structure, chains: Chains, stress: Stress, elastic: np.ndarray, count: int, guess: np.ndarray | None
) -> tuple[Buckling, np.ndarray | None]:
    """Returns the modes' vectors too, as a guess for a similar state."""
    pencil = pencil_of(structure, stress, elastic)
    alphas, vectors = (np.zeros(0), np.zeros((0, 0))) if pencil is None else pencil.lowest(count, guess)
    if not len(alphas):
        return Buckling((), np.ones(len(structure.mesh)), True), None
    fields = ModeFields(structure, vectors)
    errors = mode_errors(structure, stress, alphas, fields.local)
    allowed = np.where(np.arange(len(alphas)) == 0, FIRST_MODE_ERROR, HIGHER_MODE_ERROR)
    too_coarse = ((errors.sum(axis=0) > allowed) & (errors > 0.05 * errors.max(axis=0))).any(axis=1)
    waves = pieces_for_waves(structure, stress, alphas[-1:])
    accurate = bool((errors.sum(axis=0) < TOLERATED * allowed).all() and waves.max() < TOLERATED**0.5)
    shapes = _unit_shapes(structure, fields.local)
    modes = tuple(
        Mode(float(alpha), float(error), kind, members, f"{WORDS[kind]}, driven by {listed(members, 3)}", shape)
        for alpha, error, (kind, members), shape in zip(
            alphas, errors.sum(axis=0), _characters(structure, chains, stress, fields), shapes
        )
    )
    return Buckling(modes, np.maximum(waves, 1.0 + too_coarse), accurate), vectors


def _unit_shapes(structure: Structure, local: np.ndarray) -> np.ndarray:
    shapes = shapes_of(structure, local)
    radius = np.repeat(1.5 * np.sqrt(structure.properties.polar[0]), len(structure.mesh.basis.stations))
    reach = np.linalg.norm(shapes[..., :3], axis=-1) + radius * np.abs(shapes[..., 3])
    flat = shapes.reshape(len(shapes), -1)
    sign = np.sign(flat[np.arange(len(flat)), np.abs(flat).argmax(axis=1)])
    return shapes * (sign / reach.max(axis=1)).astype(np.float32)[:, None, None]


def _characters(
    structure: Structure, chains: Chains, stress: Stress, fields: ModeFields
) -> list[tuple[str, tuple[str, ...]]]:
    """Each mode's kind, and the members whose forces do most of its work."""
    mesh = structure.mesh
    work = fields.work(Geometric(structure, stress).terms)
    by_member = np.add.reduceat(work, mesh.first[:-1], axis=0)
    axial = stress.forces[N, ..., 0]
    signed = fields.axial_work(axial, wagner(structure, stress.axial().forces)[..., 0])
    by_moments = (work - signed.sum(axis=0)).sum(axis=0)
    along_v, along_w, twisting = np.maximum(signed, 0).sum(axis=1)
    leaning = sum(chains.chord_slope(chains.storeys[d], d, fields.local) ** 2 for d in (V, W))
    swaying = (np.maximum(-mesh.basis.weights @ axial, 0) * mesh.length * chains.is_column) @ leaning
    characters = []
    for i, total in enumerate(along_v + along_w + twisting + np.maximum(by_moments, 0)):
        if by_moments[i] > 0.3 * total:
            kind = "lateral_torsional"
        elif twisting[i] > 0.15 * total:
            kind = "torsional" if twisting[i] > 0.9 * total else "flexural_torsional"
        elif swaying[i] > 0.5 * total:
            kind = "sway"
        else:
            kind = "flexural_z" if along_v[i] > along_w[i] else "flexural_y"
        ranked = np.argsort(-by_member[:, i], kind="stable")
        driving = ranked[: max(1, int((by_member[:, i] >= 0.2 * by_member[ranked[0], i]).sum()))]
        characters.append((kind, tuple(structure.geometry.names_of(driving))))
    return characters
