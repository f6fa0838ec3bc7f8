"""Whether a joined model would stand on its assumed supports."""

from typing import Any

from ..solver.errors import ModelError
from ..solver.fem.mesh import initial_mesh
from ..solver.fem.structure import Structure
from ..solver.model import build_model
from ..solver.model.geometry import Geometry
from .defaults import assume_supports

_ANY_LOAD = {"weight": {"loads": [{"self_weight": True}]}}
_STILL = 1e-4  # of a mechanism's largest motion


def moving_nodes(document: dict[str, Any]) -> set[str]:
    """The nodes that take part in a mechanism. Other faults are left for the run to report."""
    frame: dict[str, Any] = {key: document[key] for key in ("nodes", "sections") if key in document}
    members = {name: member | {"material": "S235"} for name, member in document["members"].items()}
    frame |= {"members": members, "supports": assume_supports(document, []), "load_cases": _ANY_LOAD}
    try:
        Structure(initial_mesh(Geometry(build_model(frame))))
    except ModelError as error:
        return {node for node, motion in error.motion.items() if max(map(abs, motion)) > _STILL}
    return set()
