"""What a run finds for a panel."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .records import MemberCheck


@dataclass(frozen=True, eq=False)
class PlateResult:
    """A panel under its governing stresses. Compression is positive."""

    member: str | None
    part: str  # web, top_flange or bottom_flange; empty without a member
    combination: str | None
    start: float  # along the member
    a: float
    b: float
    t: float
    sigma_x: tuple[float, float]
    sigma_z: float
    tau: float
    alpha_cr: tuple[float, ...]  # empty if nothing can buckle
    error: float  # estimated relative error of alpha_cr
    method: str
    utilisation: float | None
    not_checked: str | None
    checks: tuple[MemberCheck, ...]  # of `method`, the governing one first
    compared: Mapping[str, float]  # the utilisation by each method that applies
    points: np.ndarray  # (along, across, 3) global
    normal: np.ndarray  # (3,)
    shapes: np.ndarray  # (modes, along, across) along the normal, with a peak of +1
    stiffener_lines: np.ndarray  # (stiffeners, 2, 3) global

    def summary(self) -> dict[str, Any]:
        """The entry of the JSON result file."""
        plain = {key: value for key, value in vars(self).items() if not isinstance(value, np.ndarray)}
        keys = ("clause", "rule", "utilisation", "values")
        return plain | {"checks": {check.name: {key: getattr(check, key) for key in keys} for check in self.checks}}
