"""Which of several initial shapes governs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .newton import at_rest, corrected
from .path import Follower, Path
from .system import System

PROBE = 0.75  # of the first limit load that is found
ALIKE = 0.01  # of the largest strain


class Trial(NamedTuple):
    number: int
    system: System
    follower: Follower
    path: Path

    @property
    def margin(self) -> tuple[float, float]:
        """The smallest governs: the lowest limit, or else the highest stress under the full load."""
        step = self.path.steps[self.path.limit]
        return round(step.factor, 12), -float(np.abs(step.forces * step.strains).sum(axis=2).max())


def governing(starts: Sequence[tuple[System, np.ndarray]], progress: Callable[[float], None]) -> Trial:
    """A shape is passed over if it strains no section more than one that was followed, as its mirror image does."""

    def report(done: int, fraction: float) -> None:
        progress((done + fraction) / len(starts))

    def followed(number: int, system: System, enough: float) -> Trial:
        follower = Follower(system, partial(report, number))
        return Trial(number, system, follower, follower.to_limit(enough))

    worst = followed(0, starts[0][0].with_shape(starts[0][1]), np.inf)
    probe = PROBE * worst.path.factor
    screens = len(starts) > 1 and bool(worst.system.sections.steels) and probe > 0
    known = [_strains(worst.system, probe) if screens else None]
    for number, (perfect, shape) in enumerate(starts[1:], 1):
        report(number, 0.0)
        system = perfect.with_shape(shape)
        strains = _strains(system, probe) if screens else None
        others = (other for other in known if other is not None)
        if strains is None or not any((strains <= other + ALIKE * other.max()).all() for other in others):
            known.append(strains)
            worst = min(worst, followed(number, system, worst.path.factor), key=lambda trial: trial.margin)
    worst.follower.report = partial(report, len(starts) - 1)
    return worst


@np.errstate(all="ignore")
def _strains(system: System, factor: float) -> np.ndarray | None:
    """Each section's largest strain at that load factor, if a stable state is found there in a few steps."""
    state, size = at_rest(system), system.layout.size
    for share in (0.7, 0.3):
        step = share * factor * np.append(state.rate, 1.0)
        reach = np.full(size, 0.2 / (np.linalg.norm(step[:-1]) or 1.0))
        found = corrected(state, step, np.append(np.zeros(size), 1.0), reach)
        if found is None or not found.tangent.stable:
            return None
        state = found
    return system.sections.largest_strains(state.balance.strains)
