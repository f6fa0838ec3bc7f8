"""What a method finds for one combination."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..analysis.section_forces import with_extremes
from ..analysis.states import states_of
from ..fem.stress import MY, MZ, N
from ..results import CheckTable, State
from .shapes import Candidate
from .trials import Trials

TIE = 1e-4  # within this share the earlier candidate wins, so that round-off does not choose
_NO_LEVER = 1e-4  # m


@dataclass(frozen=True, eq=False)
class Finding:
    state: State | None = None
    candidates: tuple[Candidate, ...] = ()  # the governing one first
    sway: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    instead: tuple[str, ...] = ()  # why the default method was used in place of the one asked for
    columns: Mapping[str, np.ndarray] = field(default_factory=dict)
    checks: tuple[CheckTable, ...] = ()
    corners: dict[str, float] = field(default_factory=dict)


def winners(trials: Trials, *scores: np.ndarray) -> np.ndarray:
    """For each situation, its trial with the highest score. Each further score settles the ties of those before."""
    count = len(trials.owner)
    leading = np.ones(count, bool)
    for score in scores:
        leading &= ~(score < np.maximum.reduceat(score * leading, trials.starts)[trials.owner] * (1 - TIE))
    return np.minimum.reduceat(np.where(leading, np.arange(count), count), trials.starts)


def bending_of(trials: Trials) -> np.ndarray:
    """By trial: a measure of all moments, in which round-off counts as none."""
    moments, axial = trials.forces[MY : MZ + 1], trials.forces[N]
    return np.einsum("cset,cset->t", moments, moments) + _NO_LEVER**2 * np.einsum("set,set->t", axial, axial)


def findings_of(trials: Trials, chosen: np.ndarray) -> list[Finding | None]:
    """The state of each situation's chosen trial, or None if any of its trials is unstable."""
    if len(chosen) == len(trials.owner):
        states = states_of(trials.equilibrium, *trials.extremes)
    else:
        states = states_of(trials.equilibrium.take(chosen), *with_extremes(trials.forces.take(chosen, axis=-1)))
    findings: list[Finding | None] = []
    for number, (winner, state) in enumerate(zip(chosen.tolist(), states)):
        tried = tuple(trials.candidates[i] for i in sorted(trials.of(number), key=lambda i: i != winner))
        findings.append(Finding(state, tried, tried[0].sway) if trials.stable[number] else None)
    return findings
