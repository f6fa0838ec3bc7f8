"""Several combinations, each with its candidate imperfections, solved as one batch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..analysis.first_order import Equilibrium
from ..analysis.second_order import Deformed, second_order, with_equivalent_forces
from ..analysis.section_forces import section_forces, with_extremes
from .shapes import Candidate, initial_shapes
from .situation import Situation


@dataclass(frozen=True, eq=False)
class Trials:
    """The last axis of every array is the trial. Those of one situation follow each other."""

    situations: Sequence[Situation]
    candidates: Sequence[Candidate]
    owner: np.ndarray  # the situation of each trial
    equilibrium: Equilibrium
    stable: np.ndarray  # by situation
    forces: np.ndarray  # (9, stations, elements, trials)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.searchsorted(self.owner, np.arange(len(self.situations)))

    @cached_property
    def extremes(self) -> tuple[np.ndarray, np.ndarray]:
        """Places and forces, with stations moved onto the peaks."""
        return with_extremes(self.forces)

    @cached_property
    def checked(self) -> tuple[np.ndarray, np.ndarray]:
        """The same, but on a taper each station stays with its own section."""
        frame, (places, forces) = self.situations[0].frame, self.extremes
        if not (tapered := frame.groups.tapered[:, None]).any():
            return places, forces
        nominal = frame.structure.mesh.basis.stations[:, None, None]
        return np.where(tapered, nominal, places), np.where(tapered, self.forces, forces)

    def of(self, situation: int) -> np.ndarray:
        return np.flatnonzero(self.owner == situation)

    def with_forces(self, forces: np.ndarray) -> "Trials":
        return replace(self, forces=forces)


def solve_trials(
    situations: Sequence[Situation], candidates: Sequence[Sequence[Candidate]], deformed: bool = True
) -> Trials:
    """In second order, or else in first order with forces that stand for the imperfections."""
    owner = np.repeat(np.arange(len(situations)), [len(own) for own in candidates])
    flat = [candidate for own in candidates for candidate in own]
    batch = situations[0].batch
    first = batch.take(np.array([situation.state for situation in situations])[owner])
    initial = initial_shapes(batch.structure, flat)
    state: Deformed | Equilibrium = first
    if deformed:
        state = second_order(first, initial, np.array([s.criticality.near for s in situations])[owner])
    elif initial is not None:
        state = with_equivalent_forces(first, initial)
    if isinstance(state, Equilibrium):
        return Trials(situations, flat, owner, state, np.ones(len(situations), bool), section_forces(state))
    stable = np.bincount(owner, ~state.stable) == 0
    return Trials(situations, flat, owner, state.equilibrium, stable, section_forces(state))
