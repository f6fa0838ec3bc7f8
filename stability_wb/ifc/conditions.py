"""Boundary conditions: the stiffness of supports and member ends."""

import math
from typing import Any

import numpy as np

from ..solver.model.members import DOFS
from .files import Entity
from .units import Units

RIGID = 1e9  # kN/m or kNm/rad: exporters write a large number for "fixed"


def stiffness(condition: Entity, factors: tuple[float, float], unset: float) -> list[float]:
    """By DOFS; inf is rigid. `factors` are the units of translation and rotation."""
    return [_value(condition[1 + index], factors[index // 3], unset) for index in range(6)]


def node_stiffness(condition: Entity, units: Units, unset: float) -> list[float]:
    return stiffness(condition, (units.spring, units.rotational_spring), unset)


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


def _value(value: Any, factor: float, unset: float) -> float:
    value = getattr(value, "wrappedValue", value)
    if value is None:
        return unset
    if isinstance(value, bool):
        return math.inf if value else 0.0
    # IFC2X3 writes -1 for fixed.
    return math.inf if value < 0 or value * factor >= RIGID else value * factor
