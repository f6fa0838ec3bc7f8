"""Whether a joined model would stand on its assumed supports."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..solver.errors import ModelError
from ..solver.fem.mesh import initial_mesh
from ..solver.fem.structure import Structure
from ..solver.model import build_model
from ..solver.model.geometry import Geometry
from .defaults import assume_supports

_ANY_LOAD = {"weight": {"loads": [{"self_weight": True}]}}
_STILL = 1e-4  # of a mechanism's largest motion
_LIMP = 10.0  # m or rad, under about 1 kN on every node
_SOFTER = 100  # times the motion without hinges
_FAINT = 1e-2  # kN/m or kNm/rad


def moving_nodes(document: dict[str, Any], without_hinges: Callable[[], dict[str, Any]]) -> set[str]:
    """The nodes that take part in a mechanism, or in what is one but for the drawing's inaccuracy.

    Other faults are left for the run to report.
    """
    try:
        limp = {node: size for node, size in _motions(document).items() if size > _LIMP}
        rigid = _motions(without_hinges()) if limp else {}
    except ModelError as error:
        return {node for node, motion in error.motion.items() if max(map(abs, motion)) > _STILL}
    return {node for node, size in limp.items() if size > _SOFTER * rigid[node]}


def _motions(document: dict[str, Any]) -> dict[str, float]:
    """How far random forces move each node. Raises ModelError for a mechanism."""
    frame: dict[str, Any] = {key: document[key] for key in ("nodes", "sections") if key in document}
    frame |= {"supports": assume_supports(document, []), "load_cases": _ANY_LOAD}
    members = {name: member | {"material": "S235"} for name, member in document["members"].items()}
    try:
        structure = _structure(frame | {"members": members})
    except ModelError as error:
        if error.kind != "conditioning":
            raise
        structure = _structure(frame | {"members": {name: _faintly_held(m) for name, m in members.items()}})
    unknowns, names = structure.unknowns, structure.geometry.node_names
    forces = np.random.default_rng(0).standard_normal((len(names), 6, 2)) * np.repeat([1.0, 0.0], 3)[:, None]
    motions = unknowns.at_nodes(structure.factor.solve(unknowns.from_nodes(forces)))
    return dict(zip(names, np.abs(motions).max(axis=(1, 2)).tolist()))


def _structure(document: dict[str, Any]) -> Structure:
    return Structure(initial_mesh(Geometry(build_model(document))))


def _faintly_held(member: dict[str, Any]) -> dict[str, Any]:
    """With springs in its hinges, so that what is all but a mechanism can be solved."""
    return member | {
        f"spring_{side}": dict.fromkeys(member.get(f"release_{side}", ()), _FAINT) | member.get(f"spring_{side}", {})
        for side in ("start", "end")
    }
