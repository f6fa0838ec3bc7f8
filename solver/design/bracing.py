"""The bow of 5.3.3 on beams that a bracing holds along their span, which gives that bracing its stabilising forces."""

from dataclasses import replace

import numpy as np

from .. import codes
from .frame import Frame
from .shapes import Candidate, Layer

PARALLEL = 0.7  # the cosine from which a sway and a bow point the same way


def with_bracing_bows(frame: Frame, sway: Candidate) -> Candidate:
    """The beams bow to the side to which the structure leans. alpha_m is 1, as the number per bracing is not known."""
    spans = frame.braced_spans
    lean = sway.layers[0].vectors[spans.elements]
    cosine = np.sum(lean * spans.across, axis=1) / np.maximum(np.linalg.norm(lean, axis=1), 1e-300)
    bowed = np.abs(cosine) > PARALLEL
    if not bowed.any():
        return sway
    amplitude = np.sign(cosine) * codes.bracing_bow_ratio(1) * spans.length
    vectors, phase = amplitude[:, None] * spans.across, np.pi * spans.position / spans.length[:, None]
    return replace(
        sway, layers=(*sway.layers, Layer("bracing", "5.3.3", spans.elements[bowed], vectors[bowed], phase[bowed]))
    )
