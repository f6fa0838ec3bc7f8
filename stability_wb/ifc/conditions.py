"""Boundary conditions: the stiffness of supports and member ends."""

import math
import re
from typing import Any

import numpy as np

from ..solver.model.members import DOFS
from .files import Entity
from .units import Units

RIGID = 1e9  # kN/m or kNm/rad: exporters write a large number for "fixed"
_NAMES = {3: r"pin|hinge|gelenk|articul", 6: r"fix|clamp|rigid|eingespannt|encastr"}  # by the directions held


def stiffness(condition: Entity, factors: tuple[float, float], unset: float) -> list[float]:
    """By DOFS; inf is rigid. `factors` are the units of translation and rotation."""
    values = [_plain(condition[1 + index]) for index in range(6)]
    if set(values) <= {0, 1, None}:  # flags, even where they are written as numbers
        values = [value if value is None else bool(value) for value in values]
    return [_value(value, factors[index // 3], unset) for index, value in enumerate(values)]


def node_stiffness(condition: Entity, units: Units, unset: float) -> list[float]:
    return stiffness(condition, (units.spring, units.rotational_spring), unset)


def support_stiffness(condition: Entity, units: Units) -> list[float]:
    """A condition without any value is what its name says."""
    if all(condition[1 + index] is None for index in range(6)):
        held = next((count for count, words in _NAMES.items() if re.search(words, condition.Name or "", re.I)), 0)
        return [math.inf] * held + [0.0] * (6 - held)
    return node_stiffness(condition, units, unset=0.0)


def holds_warping(condition: Entity) -> bool:
    return condition.is_a("IfcBoundaryNodeConditionWarping") and _value(condition[7], 1.0, 0.0) >= RIGID


def turned(values: list[float], axes: np.ndarray) -> tuple[list[float], bool]:
    """Stiffnesses along `axes` (rows) as stiffnesses along the nearest axes of the frame, and whether that is exact."""
    nearest = np.abs(axes).argmax(axis=0)
    if len(set(nearest)) < 3:
        nearest = np.arange(3)
    result = [values[first + index] for first in (0, 3) for index in nearest]
    skew = [index for index in range(3) if abs(axes[nearest[index], index]) < 0.9999]
    return result, all(len({result[first + index] for index in skew}) <= 1 for first in (0, 3))


def as_entry(values: list[float]) -> dict[str, Any]:
    return {dof: True if value == math.inf else value for dof, value in zip(DOFS, values) if value}


def _plain(value: Any) -> Any:
    return getattr(value, "wrappedValue", value)


def _value(value: Any, factor: float, unset: float) -> float:
    value = _plain(value)
    if value is None:
        return unset
    if isinstance(value, bool):
        return math.inf if value else 0.0
    # IFC2X3 writes -1 for fixed.
    return math.inf if value < 0 or value * factor >= RIGID else value * factor
