"""Timber as equivalent members, by EN 1995-1-1, 6.3.

Second-order theory takes the stiffness without creep (2.2.2(1)), while 6.3 lowers the whole buckling load by k_mod. So
a slender member under lasting load can pass the first at more than twice what the second allows.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import listed
from .candidates import PERFECT
from .collector import Collector
from .findings import Finding
from .member_checks import BayActions
from .situation import Situation
from .struts import mode_struts
from .trials import Trials, solve_trials


def check_timber_members(collector: Collector, situations: Sequence[Situation]) -> None:
    _check(collector, _first_order(situations))


def with_timber_warnings(situations: Sequence[Situation], findings: list[Finding | None]) -> list[Finding | None]:
    """Name the members that pass in their finding, but fail as equivalent members."""
    trials, geometry = _first_order(situations), situations[0].frame.structure.geometry
    collector = Collector(trials, len(geometry.members))
    _check(collector, trials)
    warned = []
    for found, by_lengths in zip(findings, collector.by_trial.T):
        if found and (doubtful := np.flatnonzero((by_lengths > 1) & (found.columns["utilisation"] <= 1))).size:
            note = (
                f"Warning: the timber of {listed(geometry.names_of(doubtful))} passes on second-order forces, which "
                "leave out creep, but fails by EN 1995-1-1, 6.3. The method 'equivalent_member' counts both."
            )
            found = replace(found, notes=(note, *found.notes))
        warned.append(found)
    return warned


def _first_order(situations: Sequence[Situation]) -> Trials:
    return solve_trials(situations, [[PERFECT]] * len(situations), deformed=False)


def _check(collector: Collector, trials: Trials) -> None:
    frame = trials.situations[0].frame
    BayActions(trials, mode_struts).check(collector, frame.is_timber[frame.bays.element, None])
