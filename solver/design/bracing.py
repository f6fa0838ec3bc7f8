"""The bow of 5.3.3 on members that others hold along their span, which gives those others their stabilising forces.

It is a polygon through the held points, so it bends the held member only as far as its bracing gives way.
"""

from dataclasses import replace

import numpy as np

from .. import codes
from ..analysis.chains import Chains, V, W
from ..analysis.energies import ModeFields
from ..analysis.paths import Spans, spans_between_columns
from ..fem.geometric import terms_on_elements
from ..fem.structure import Structure
from .shapes import Candidate, Layer, initial_shapes
from .sway import direction_name

PARALLEL = 0.7  # the cosine from which a bow points along a plan direction
HELD = 0.7  # the share of the stabilising forces' work in the member's own bending, above which nothing holds it


class Bracing:
    """alpha_m is 1, as the number of members per bracing is not known."""

    def __init__(self, structure: Structure, chains: Chains, lateral: np.ndarray, directions: np.ndarray) -> None:
        self._structure, self._directions = structure, directions
        # By plan direction:
        self._beams: list[list[Layer]] = [[] for _ in directions]
        self._columns: list[list[Layer]] = [[] for _ in directions]
        for d in (V, W):
            braced, storeys = _braced_on_the_way(chains, d), chains.storeys[d]
            beams = spans_between_columns(chains, braced & ~chains.is_column & (lateral == d))
            own = np.flatnonzero(braced & chains.is_column)
            columns = Spans(own, storeys.of[own], storeys.position[own], storeys.length[storeys.of[own]])
            for found, spans in ((self._beams, beams), (self._columns, columns)):
                for layers, direction in zip(found, directions):
                    if (layer := self._bows(direction, d, spans, chains.held[d])) is not None:
                        layers.append(layer)

    def added_to(self, sways: list[Candidate]) -> list[Candidate]:
        """Beams bow to the side to which the structure leans. Columns, and beams without a lean, are tried apart."""
        found, leant = [], set()
        for sway in sways:
            cosines = self._directions @ sway.layers[0].vectors.sum(axis=0)
            leading = np.abs(cosines) > 0.5 * np.linalg.norm(cosines)
            along = () if sway.direction is None else np.flatnonzero(leading)
            layers = [_signed(layer, np.sign(cosines[i])) for i in along for layer in self._beams[i]]
            found.append(replace(sway, layers=(*sway.layers, *layers)))
            leant |= set(along)
        for i, direction in enumerate(self._directions):
            if layers := self._columns[i] + self._beams[i] * (i not in leant):
                for sign in (1, -1):
                    label = f"bracing {direction_name(sign * direction)}"
                    found.append(Candidate(label, tuple(_signed(layer, sign) for layer in layers)))
        return found

    def _bows(self, direction: np.ndarray, d: int, spans: Spans, held: np.ndarray) -> Layer | None:
        across = self._structure.mesh.axes[spans.elements, 1 + d]
        cosine = across @ direction
        if not (facing := np.abs(cosine) > PARALLEL).any():
            return None
        # All spans on one scale, each from 2 n to 2 n + 1.
        place = 2.0 * spans.number[:, None] + spans.position / spans.length[:, None]
        corners = np.unique([*place[held[spans.elements]], *(2.0 * spans.number), *(2.0 * spans.number + 1)])
        along = corners - 2 * np.round(corners / 2 - 0.25)
        rise = np.interp(place, corners, 4 * along * (1 - along))
        vectors = (np.sign(cosine) * facing * codes.bracing_bow_ratio(1) * spans.length)[:, None] * across
        layer = Layer("bracing", "5.3.3", spans.elements, vectors, rise, straight=True)
        kept = facing & self._really_held(layer, spans.number, d)
        if not kept.any():
            return None
        return replace(layer, elements=spans.elements[kept], vectors=vectors[kept], s=rise[kept])

    def _really_held(self, layer: Layer, span: np.ndarray, d: int) -> np.ndarray:
        structure = self._structure
        initial = initial_shapes(structure, [Candidate("", (layer,))])
        assert initial is not None
        slopes = {pair: structure.unit_axial_terms[pair] for pair in (("dv", "dv"), ("dw", "dw"))}
        forces = terms_on_elements(structure.mesh.basis, slopes, initial.local)
        fields = ModeFields(structure, structure.factor.solve(structure.unknowns.assemble(forces)))
        own = np.bincount(span, fields.strain()[d, layer.elements, 0])
        work = np.bincount(span, np.sum(forces * fields.local, axis=0)[layer.elements, 0])
        return ((own < HELD * work) & (work > 0))[span]


def _braced_on_the_way(chains: Chains, direction: int) -> np.ndarray:
    """(elements,): in chains that another member may hold between their tips."""
    whole = chains.whole
    inner = (whole.position > 1e-9) & (whole.position < whole.length[whole.of, None] - 1e-9)
    return whole.largest((chains.held_by_members(direction) & inner).max(axis=1))[whole.of] & ~chains.mesh.is_rod


def _signed(layer: Layer, sign: float) -> Layer:
    return replace(layer, vectors=sign * layer.vectors)
