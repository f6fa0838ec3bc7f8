"""The extremes over the combinations, found in one pass, since each may have to be unpacked first."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..solver.results import CombinationResult, Results, State
from ..solver.results.archive import LazyRecords

_BUCKLING = [f"{key}_{axis}" for key in ("alpha_cr", "L_cr", "mode", "N_cr", "epsilon") for axis in "yz"]
_UNUSED = (("Mode", "shape"), ("CheckTable", "values"))
NEEDS = ("S_required", "C_theta_required", "F_restraint")

Columns = Mapping[str, np.ndarray]  # a value for each member, by the result file's key


def highest_state(result: CombinationResult) -> State | None:
    """Of the highest theory, if there is a stable equilibrium."""
    return (result.second_order or result.first_order) if result.status == "ok" else None


class Extremes:
    """The lowest and highest of each entry of an array, and the combinations that gave them."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.low, self.high = np.full(shape, np.inf), np.full(shape, -np.inf)
        self.low_in, self.high_in = np.full(shape, -1), np.full(shape, -1)

    def add(self, combination: int, low: np.ndarray, high: np.ndarray | None = None) -> None:
        high = low if high is None else high
        lower, higher = low < self.low, high > self.high
        self.low[lower], self.low_in[lower] = low[lower], combination
        self.high[higher], self.high_in[higher] = high[higher], combination

    def largest(self) -> tuple[np.ndarray, np.ndarray]:
        """The values of larger magnitude, and their combinations."""
        negative = -self.low > self.high
        return np.where(negative, self.low, self.high), np.where(negative, self.low_in, self.high_in)

    def peak_in(self, column: int | slice) -> int:
        """The combination with the value of largest magnitude in that column."""
        values, combinations = (array[:, column].ravel() for array in self.largest())
        return int(combinations[np.abs(values).argmax()])


@dataclass(frozen=True)
class Governing:
    check: str
    member: int
    combination: str
    utilisation: float


class Envelope:
    """Forces and checks are those of the combinations in equilibrium. Get one from `envelope_of`."""

    def __init__(self, results: Results) -> None:
        model, starts = results.model, results.stations.first[:-1]
        members = len(model.members)
        self.names = list(results.overview)
        self.factors: dict[str, Mapping[str, float]] = {}
        self.notes: dict[str, list[str]] = {}  # the combinations that have each
        self.figures: dict[str, list[str]] = {}  # the combinations in which each governs
        self.sway: dict[str, Mapping[str, float]] = {}
        self.limits: dict[str, float | None] = {}  # of the combinations with a load path
        self.forces, self.reactions = Extremes((members, 9)), Extremes((len(model.supports), 6))
        self.restraints = Extremes((sum(len(member.restraints) for member in model.members.values()), 3))
        self.displacements = Extremes((members, 3))
        self.checks: dict[str, Extremes] = {}
        # The lowest factor, its combination and its number, for each kind of mode and section that drives it.
        self.modes: dict[tuple[str, str], tuple[float, str, int]] = {}
        # Each member's buckling values, all from the combination in which its own critical factor is lowest.
        self.buckling: dict[str, np.ndarray] = {}
        self.least_stable = Extremes((members,))
        self.needs = {key: np.full(members, np.nan) for key in NEEDS}
        self.rules: set[str] = set()
        self.solved = False
        stored = results.combinations
        each = stored.skimmed(_UNUSED) if isinstance(stored, LazyRecords) else stored.values()
        for number, (name, result) in enumerate(zip(stored, each)):
            self.factors[name], self.sway[name] = result.factors, result.sway
            for note in result.notes:
                self.notes.setdefault(note, []).append(name)
            for figure in result.figures[:1]:
                self.figures.setdefault(figure, []).append(name)
            for place, mode in enumerate(result.modes or (), 1):
                kind = mode.kind, model.members[mode.members[0]].section.name if mode.members else ""
                self.modes[kind] = min(self.modes.get(kind, (np.inf, name, place)), (mode.alpha, name, place))
            if result.path is not None:
                self.limits[name] = result.limit_factor
            self._add_columns(number, result.columns)
            if (state := highest_state(result)) is None:
                continue
            self.solved = True
            for extremes, values in ((self.forces, state.forces), (self.displacements, state.shape[:, :3])):
                extremes.add(number, np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts))
            self.reactions.add(number, state.reactions)
            self.restraints.add(number, state.restraints)
            for table in result.checks:
                self.rules.add(table.rule)
                column = np.full(members, np.nan)
                column[table.members] = table.utilisation
                self.checks.setdefault(table.name, Extremes((members,))).add(number, column)

    def _add_columns(self, combination: int, columns: Columns) -> None:
        for key in columns.keys() & NEEDS:
            self.needs[key] = np.fmax(self.needs[key], columns[key])
        if "alpha_cr_y" not in columns:
            return
        self.least_stable.add(combination, np.fmin(columns["alpha_cr_y"], columns.get("alpha_cr_z", np.nan)))
        lower = self.least_stable.low_in == combination
        for key in columns.keys() & _BUCKLING:
            self.buckling[key] = np.where(lower, columns[key], self.buckling.get(key, np.nan))

    def least_stable_for(self, member: int) -> str:
        """The combination of its buckling values, or nothing if it is never in compression."""
        number = self.least_stable.low_in[member]
        return self.names[number] if number >= 0 else ""

    def governing(self, members: list[int]) -> Iterator[Governing]:
        """For each kind of check, the worst of these members."""
        for check, extremes in self.checks.items():
            member = members[int(extremes.high[members].argmax())]
            if extremes.high_in[member] >= 0:
                yield Governing(check, member, self.names[extremes.high_in[member]], float(extremes.high[member]))


_known: WeakKeyDictionary[Results, Envelope] = WeakKeyDictionary()


def envelope_of(results: Results) -> Envelope:
    if results not in _known:
        _known[results] = Envelope(results)
    return _known[results]
