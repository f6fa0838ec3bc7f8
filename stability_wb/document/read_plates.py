"""Plate panels, as entries of the model file."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..language import in_english
from ..solver.errors import ModelError
from .kinds import KINDS
from .read_structure import check_position
from .reading import Reading

_CLOSEST = 0.1  # m between transverse stiffeners


def plate_entry(values: Mapping[str, Any]) -> dict[str, Any]:
    pairs = {"sigma_x": [values["Sigma1"], values["Sigma2"]], "edges": [values["Edge1"], values["Edge2"]]}
    return KINDS["plate"].entry(values) | pairs


def member_panel_entry(reading: Reading, values: Mapping[str, Any], member: str) -> dict[str, Any]:
    spacing, length = values["Spacing"], reading.lines[member].length
    if spacing is not None and spacing < _CLOSEST:
        raise ModelError(in_english("its stiffeners must be at least 0.1 m apart."))
    positions = np.arange(spacing, length - _CLOSEST, spacing).round(9).tolist() if spacing else []
    for row in values["Transverse"]:
        check_position(reading, member, row["x"])
        positions.append(row["x"])
    return {"member": member} | KINDS["member_panel"].entry(values) | {"transverse_stiffeners": sorted(positions)}
