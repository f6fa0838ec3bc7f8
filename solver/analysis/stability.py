"""The proof that combinations lie below their critical load, without finding that load.

K + G is linear in the load factors, so the factors for which it is positive definite form a convex set. A few
factorisations at points beyond the combinations therefore prove all that lie between them.
"""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..fem.geometric import Geometric
from ..fem.matrix import Factor, SingularMatrix
from ..fem.structure import Structure
from .first_order import Equilibrium, with_slack_rods

MARGIN = 1.25  # combinations with a smaller critical factor count as near critical
FEW = 4  # combinations, which are simply tried one by one
BEYOND = 0.6  # of a combination's distance from the centre
AT_ONCE = 2

Mapper = Callable[[Callable[[np.ndarray], bool], list[np.ndarray]], Iterable[bool]]


def clearly_stable(structure: Structure, factors: np.ndarray, each: Mapper = map) -> np.ndarray:
    """For each combination (cases, combinations), whether its critical factor is proven to exceed MARGIN."""
    wanted, proven = MARGIN * factors, np.zeros(factors.shape[1], bool)
    gaps = with_slack_rods(structure, structure.case_vectors @ wanted, wanted)[1]
    # With the same rods slack, the gaps are linear in the factors too.
    alike: dict[bytes, list[int]] = {}
    for number, own in enumerate(gaps.T):
        alike.setdefault((own > 0).tobytes() + structure.rods.dropped(own).tobytes(), []).append(number)
    single = [number for group in alike.values() if len(group) <= FEW for number in group]
    proven[single] = list(each(partial(is_stable, structure, None), list(np.vstack([wanted, gaps]).T[single])))
    for group in alike.values():
        if len(group) > FEW:
            stable = partial(is_stable, structure, structure.rods.dropped(gaps[:, group[0]]))
            points = np.vstack([wanted, gaps])[:, group]
            proven[group] = _proven_from_outside(points, len(factors), partial(each, stable))
    return proven


def is_stable(structure: Structure, dropped_rods: np.ndarray | None, point: np.ndarray) -> bool:
    """Whether K + G is positive definite. `point` holds the load factors, then the rods' gaps."""
    factors, gaps = np.split(point[:, None], [structure.case_vectors.shape[1]])
    vectors = structure.case_vectors @ factors
    if len(gaps):
        vectors += structure.rods.moved_by(gaps)
    blocks = Geometric(structure, Equilibrium(structure, factors, vectors, gaps).stress).blocks()
    blocks += structure.elastic_blocks(structure.rods.dropped(gaps[:, 0]) if dropped_rods is None else dropped_rods)
    try:
        return not Factor(structure.pattern, blocks).negative
    except SingularMatrix:
        return False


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
        chosen, apart = [], distance[pending]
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
