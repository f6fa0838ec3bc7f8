"""The proof that combinations lie below their critical load, without finding that load.

K + G is linear in the load factors, so the factors for which it is positive definite form a convex set. A few
factorisations at points beyond the combinations therefore prove all that lie between them.
"""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..fem.factor import definite_factor
from ..fem.geometric import Geometric
from ..fem.structure import Structure
from .first_order import Equilibrium, with_slack_rods

MARGIN = 1.25  # combinations with a smaller critical factor count as near critical
FEW = 4  # combinations, which are simply tried one by one
BEYOND = 0.6  # of a combination's distance from the centre
AT_ONCE = 2

Trial = tuple[np.ndarray, np.ndarray]  # the load factors and then the rods' gaps; and the rods that are dropped
Mapper = Callable[[Callable[[Trial], bool], list[Trial]], Iterable[bool]]


def clearly_stable(structure: Structure, factors: np.ndarray, each: Mapper = map) -> np.ndarray:
    """For each combination (cases, combinations), whether its critical factor is proven to exceed MARGIN."""
    wanted, proven = MARGIN * factors, np.zeros(factors.shape[1], bool)
    state = Equilibrium(structure, wanted, *with_slack_rods(structure, structure.case_vectors @ wanted, wanted))
    points, dropped = np.vstack([wanted, state.gaps]), [state.dropped_rods(i) for i in range(len(proven))]
    # With the same rods slack, the gaps are linear in the factors too.
    alike: dict[bytes, list[int]] = {}
    for number, gaps in enumerate(state.gaps.T):
        alike.setdefault((gaps > 0).tobytes() + dropped[number].tobytes(), []).append(number)

    def stable(numbers: Iterable[int], tried: Iterable[np.ndarray]) -> Iterable[bool]:
        return each(partial(_is_stable, structure), [(point, dropped[i]) for i, point in zip(numbers, tried)])

    single = [number for group in alike.values() if len(group) <= FEW for number in group]
    proven[single] = list(stable(single, points.T[single]))
    for group in alike.values():
        if len(group) > FEW:
            proven[group] = _proven_from_outside(points[:, group], len(factors), partial(stable, group))
    return proven


def _is_stable(structure: Structure, trial: Trial) -> bool:
    """Whether K + G is positive definite."""
    point, dropped_rods = trial
    factors, gaps = np.split(point[:, None], [structure.case_vectors.shape[1]])
    vectors = structure.case_vectors @ factors
    if len(gaps):
        vectors += structure.rods.moved_by(gaps)
    blocks = Geometric(structure, Equilibrium(structure, factors, vectors, gaps).stress).blocks()
    blocks += structure.elastic_blocks(dropped_rods)
    return definite_factor(structure.pattern, blocks) is not None


def _proven_from_outside(
    points: np.ndarray, cases: int, stable: Callable[[list[np.ndarray]], Iterable[bool]]
) -> np.ndarray:
    """Try a point beyond the one farthest from what is proven; if that fails, the point itself."""
    from scipy.optimize import nnls

    count, centre = points.shape[1], points.mean(axis=1)
    scale = 1 / np.maximum(np.abs(points[:cases]).max(axis=1, keepdims=True), 1e-300)
    targets = np.vstack([points[:cases] * scale, np.ones(count)])
    corners = [np.zeros(len(points))]
    beyond, failed = np.full(count, BEYOND), np.zeros(count, bool)
    distance = np.linalg.norm(targets[:-1], axis=0)
    while (pending := np.flatnonzero((distance > 1e-9) & ~failed)).size:
        chosen: list[int] = []
        apart = distance[pending]
        while len(chosen) < AT_ONCE and apart.max() > 0:
            chosen.append(pending[apart.argmax()])
            apart = np.minimum(apart, np.linalg.norm(targets[:, pending] - targets[:, chosen[-1:]], axis=0))
        tried = [points[:, i] * (1 + beyond[i] / 4) + beyond[i] * (points[:, i] - centre) for i in chosen]
        for i, point, holds in zip(chosen, tried, stable(tried)):
            corners += [point] * holds
            failed[i] = not holds and not beyond[i]
            distance[i] *= bool(beyond[i]) or not holds
            beyond *= 1.0 if holds else 0.6 * (beyond > 0.1)
            beyond[i] = 0.0
        hull = np.vstack([np.array(corners).T[:cases] * scale, np.ones(len(corners))])
        for i in pending[distance[pending] > 0]:
            try:
                distance[i] = np.linalg.norm(hull @ nnls(hull, targets[:, i])[0] - targets[:, i])
            except (RuntimeError, np.linalg.LinAlgError):  # it stays unproven, and is tried in its turn
                continue
    return ~failed
