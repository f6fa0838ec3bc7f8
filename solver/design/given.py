"""Imperfections that the user placed on members or chains of members."""

from collections.abc import Sequence

import numpy as np

from .. import codes
from ..analysis.chains import V, W
from ..analysis.paths import along_path, paths
from ..errors import ModelError, listed
from ..fem.stress import Stress
from ..model import Imperfection
from .bows import flexural_ratios, lateral_ratios
from .frame import Frame
from .shapes import Candidate, Layer


def given_candidate(
    frame: Frame, label: str, items: Sequence[Imperfection], stress: Stress, ltb_factor: np.ndarray | None
) -> Candidate:
    layers = [layer for item in items for layer in _layers(frame, item, stress, ltb_factor)]
    leans = [float(np.linalg.norm(layer.vectors, axis=1).max()) for layer in layers if layer.kind == "sway"]
    return Candidate(label, tuple(layers), sway={"phi": max(leans)} if leans else {}, automatic=False)


def _layers(frame: Frame, item: Imperfection, stress: Stress, ltb_factor: np.ndarray | None) -> list[Layer]:
    mesh = frame.structure.mesh
    layers = []
    for path in paths(mesh.geometry, [mesh.geometry.member_number[name] for name in item.members]):
        elements, position, length = along_path(mesh, path)
        vector = np.array(item.vector)
        unit = vector / max(float(np.linalg.norm(vector)), 1e-300)
        if item.kind == "sway" and item.by_code:
            phi, _ = frame.sway.angles(stress, unit)
            heights = frame.sway.heights[elements]
            layers.append(
                Layer("sway", "5.3.2(3)a", elements, phi[elements, None] * unit, heights - heights.min(), straight=True)
            )
            continue
        if item.kind == "sway":
            # Each member leans along its own direction, whichever way the chain is walked.
            backwards = position[:, 1] < position[:, 0]
            s = np.where(backwards[:, None], length - position, position)
            layers.append(Layer("sway", "given", elements, np.tile(vector, (len(elements), 1)), s, straight=True))
            continue
        rule = "given"
        if item.by_code:
            ratio, rule = _ratio(frame, item, elements, unit, stress, ltb_factor)
            vector = unit * ratio * length
        layers.append(Layer(item.kind, rule, elements, np.tile(vector, (len(elements), 1)), np.pi * position / length))
    return layers


def _ratio(
    frame: Frame,
    item: Imperfection,
    elements: np.ndarray,
    unit: np.ndarray,
    stress: Stress,
    ltb_factor: np.ndarray | None,
) -> tuple[float, str]:
    if item.kind == "bracing":
        return float(codes.bracing_bow_ratio(item.braced)), "5.3.3"
    y, z = np.abs(frame.structure.mesh.axes[elements, 1:] @ unit).T
    direction = np.where(y > z, V, W)
    if item.kind == "ltb_bow" and ltb_factor is not None:
        return float(lateral_ratios(frame, stress, ltb_factor)[:, elements].max()), "5.3.4(3)"
    ratio = float(flexural_ratios(frame)[direction, elements].max())
    if not ratio:
        raise ModelError(
            f"The code gives no bow in that direction for the member {listed(item.members)}, which cannot be checked "
            "or cannot bend that way. Give the amplitude with 'bow'.",
            members=item.members,
        )
    return ratio, "Table 5.1"
