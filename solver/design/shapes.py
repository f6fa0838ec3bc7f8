"""Imperfections as initial shapes on the mesh."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..analysis.second_order import InitialShapes
from ..analysis.states import shapes_of
from ..fem.structure import Structure
from ..results import Figure


@dataclass(frozen=True, eq=False)
class Layer:
    """Each element is offset by its vector times s if `straight`, or else times sin(s); s runs linearly along it."""

    kind: str
    rule: str
    elements: np.ndarray
    vectors: np.ndarray  # (elements, 3) global
    s: np.ndarray  # (elements, 2)
    straight: bool = False


@dataclass(frozen=True, eq=False)
class Candidate:
    """One imperfection figure to try on one combination."""

    label: str
    layers: tuple[Layer, ...] = ()
    mode: np.ndarray | None = None  # a scaled buckling mode (unknowns,)
    sway: Mapping[str, float] = field(default_factory=dict)
    direction: int | None = None  # which plan direction it sways in
    automatic: bool = True
    amplifying: tuple[Layer, ...] = ()  # no imperfection, but leans whose forces amplify the sway

    @property
    def perfect(self) -> bool:
        return not self.layers and self.mode is None

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(self.label.encode())
        for layer in self.layers:
            for array in (layer.elements, layer.vectors, layer.s):
                digest.update((np.round(array, 7) + 0.0).tobytes())
        if self.mode is not None:
            digest.update((np.round(self.mode, 7) + 0.0).tobytes())
        return digest.hexdigest()


def initial_shapes(structure: Structure, candidates: Sequence[Candidate]) -> InitialShapes | None:
    if all(candidate.perfect and not candidate.amplifying for candidate in candidates):
        return None
    mesh = structure.mesh
    local = np.zeros((len(candidates), mesh.basis.size, len(mesh)))
    for target, candidate in zip(local, candidates):
        for layer in candidate.layers + candidate.amplifying:
            _add_layer(structure, target, layer)
    local = np.ascontiguousarray(np.moveaxis(local, 0, -1))
    if all(candidate.mode is None for candidate in candidates):
        return InitialShapes(local)
    vectors = np.stack([np.zeros(structure.unknowns.size) if c.mode is None else c.mode for c in candidates], axis=1)
    return InitialShapes(local + structure.unknowns.local(vectors), vectors)


def figure_of(structure: Structure, candidate: Candidate) -> Figure:
    initial = initial_shapes(structure, [replace(candidate, amplifying=())])
    local = np.zeros((structure.mesh.basis.size, len(structure.mesh), 1)) if initial is None else initial.local
    shape = shapes_of(structure, local)[0]
    items = [item for layer in candidate.layers for item in _items(structure, layer)]
    if candidate.mode is not None:
        farthest = shape[np.linalg.norm(shape[:, :3], axis=1).argmax(), :3]
        items.append({"kind": "eigenmode", "members": (), "vector": tuple(farthest.tolist()), "rule": "5.3.2(11)"})
    return Figure(candidate.label, candidate.automatic, tuple(items), shape)


def _add_layer(structure: Structure, local: np.ndarray, layer: Layer) -> None:
    basis = structure.mesh.basis
    start, end = layer.s.T
    rise = end - start
    if layer.straight:
        profile = np.stack([start, rise, end, rise])
    else:
        bent = ~structure.mesh.is_rod[layer.elements]
        chord = np.sin(end) - np.sin(start)
        slopes = [np.where(bent, rise * np.cos(at), chord) for at in (start, end)]
        curvature = -(rise**2) * np.sin(start + basis.gauss[:, None] * rise) * bent
        # The bubbles' curvatures are orthonormal, so this is the best fit.
        bubbles = (basis.fields["ct"].at_gauss[:, 4:].T * basis.weights) @ curvature
        profile = np.vstack([np.sin(start), slopes[0], np.sin(end), slopes[1], bubbles])
    along, y, z = np.einsum("eij,ej->ie", structure.mesh.axes[layer.elements], layer.vectors)
    local[:2, layer.elements] += along * profile[[0, 2]]
    for block, component in ((basis.v, y), (basis.w, z)):
        local[block.start : block.start + len(profile), layer.elements] += component * profile


def _items(structure: Structure, layer: Layer) -> list[dict[str, Any]]:
    """The members that have the same vector are listed together."""
    vectors, group = np.unique(np.round(layer.vectors, 7) + 0.0, axis=0, return_inverse=True)
    count = len(structure.geometry.members)
    pairs = np.unique(group.ravel() * count + structure.mesh.member[layer.elements])
    members = np.split(pairs % count, np.flatnonzero(np.diff(pairs // count)) + 1)
    return [
        {
            "kind": layer.kind,
            "members": tuple(structure.geometry.names_of(own)),
            "vector": tuple(vector),
            "rule": layer.rule,
        }
        for vector, own in zip(vectors.tolist(), members)
    ]
