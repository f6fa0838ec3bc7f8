"""What a run finds, as arrays. Members and nodes are numbered in the order of `Model.members` and `Model.nodes`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .load_path import LoadPath

FORCES = ("N", "Vy", "Vz", "Mx", "My", "Mz", "B", "Mx_primary", "Mx_secondary")
REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


@dataclass(frozen=True, eq=False)
class Stations:
    """The points along the members at which shapes are given. Member m has the rows first[m]:first[m + 1].

    Where two elements meet, the point appears twice, since forces can jump there.
    """

    first: np.ndarray  # (members + 1,)
    x: np.ndarray  # (stations,) from the member's start
    points: np.ndarray  # (stations, 3) on the centroid
    axes: np.ndarray  # (members, 3, 3): local x, y, z as rows

    def of(self, member: int) -> slice:
        return slice(self.first[member], self.first[member + 1])

    @property
    def member(self) -> np.ndarray:
        """The member of each station."""
        return np.repeat(np.arange(len(self.axes)), np.diff(self.first))


@dataclass(frozen=True, eq=False)
class State:
    """Equilibrium under one combination."""

    displacements: np.ndarray  # (nodes, 6) global, without the imperfection
    reactions: np.ndarray  # (supports, 6) global, in the order of Model.supports
    x: np.ndarray  # (stations,): where `forces` are given; some stations are moved onto the extremes
    forces: np.ndarray  # (stations, 9) by FORCES, in the deformed section's y and z
    shape: np.ndarray  # (stations, 4): the centroid's global displacement and the twist, at Stations.x
    restraints: np.ndarray  # (restraints, 3): Fy, Fz, Mx on the member, for every member's restraints in turn


@dataclass(frozen=True, eq=False)
class Mode:
    alpha: float
    error: float  # estimated relative error of discretisation
    kind: str  # sway, flexural_y, flexural_z, torsional, flexural_torsional or lateral_torsional
    members: tuple[str, ...]  # that drive it, the strongest first
    description: str
    shape: np.ndarray  # (stations, 4) like State.shape; the section point that moves most moves by about 1


@dataclass(frozen=True, eq=False)
class Figure:
    """A set of imperfections. Each item has `kind`, `members`, `vector` (sway in rad, or amplitude) and `rule`."""

    name: str
    automatic: bool
    items: tuple[Mapping[str, Any], ...]
    shape: np.ndarray  # (stations, 4) like State.shape, to scale


@dataclass(frozen=True, eq=False)
class CheckTable:
    """One rule's results for the members where it is the governing check of that name."""

    name: str
    rule: str  # a key of codes.RULES
    clause: str
    members: np.ndarray  # (rows,) ascending
    utilisation: np.ndarray  # (rows,)
    keys: tuple[str, ...]
    values: np.ndarray  # (keys, rows); NaN where a value does not apply


@dataclass(frozen=True)
class MemberCheck:
    name: str
    rule: str
    clause: str
    utilisation: float
    values: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class CombinationResult:
    """`columns` holds one value per member, NaN where there is none:

    - L_cr_y, N_cr_y, epsilon_y, alpha_cr_y, and mode_y: the number of the mode under axial forces alone that they
      come from, or 0 for a safe bound; the same for z;
    - with checks: utilisation, class, M_cr, and `utilisation_METHOD` for each method compared.
    """

    name: str
    factors: Mapping[str, float]
    status: str  # ok or unstable
    modes: tuple[Mode, ...] | None  # None if none were asked for
    first_order: State | None
    second_order: State | None = None
    theory: str = ""  # whether second order is needed, and why
    notes: tuple[str, ...] = ()
    at_fault: tuple[str, ...] = ()  # members, if unstable
    sway: Mapping[str, float] = field(default_factory=dict)  # phi, ...
    figures: tuple[str, ...] = ()  # keys of Results.figures: all that were tried, the governing one first
    columns: Mapping[str, np.ndarray] = field(default_factory=dict)
    checks: tuple[CheckTable, ...] = ()
    limit_factor: float | None = None
    path: LoadPath | None = None

    @property
    def alpha_cr(self) -> list[float]:
        return [mode.alpha for mode in self.modes or ()]

    def checks_of(self, member: int) -> list[MemberCheck]:
        found = []
        for table in self.checks:
            row = int(np.searchsorted(table.members, member))
            if row < len(table.members) and table.members[row] == member:
                values = {key: float(v) for key, v in zip(table.keys, table.values[:, row]) if not np.isnan(v)}
                found.append(MemberCheck(table.name, table.rule, table.clause, float(table.utilisation[row]), values))
        return found


@dataclass(frozen=True)
class Overview:
    """The headline of one combination, which is there without loading its arrays."""

    status: str
    alpha_cr: tuple[float, ...]
    utilisation: float | None
    member: str | None
    theory: str


@dataclass(frozen=True)
class MemberEnvelope:
    """The worst over the stable combinations. With `not_checked` set, the utilisation is missing or incomplete."""

    utilisation: float | None = None
    combination: str | None = None
    check: str | None = None
    not_checked: str | None = None
    compared: Mapping[str, float] = field(default_factory=dict)  # utilisation by method
