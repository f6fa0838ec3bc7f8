"""The proof that combinations lie below their critical load, without finding that load.

K + G is linear in the load factors, so the factors for which it is positive definite form a convex set. A few
factorisations at corners therefore prove every combination between them.
"""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..fem.geometric import Geometric
from ..fem.matrix import Factor, SingularMatrix
from ..fem.structure import Structure
from .first_order import Equilibrium, with_slack_rods

MARGIN = 1.25  # combinations with a smaller critical factor count as near critical

Mapper = Callable[[Callable[[np.ndarray], bool], list[np.ndarray]], Iterable[bool]]


def clearly_stable(structure: Structure, factors: np.ndarray, each: Mapper = map) -> np.ndarray:
    """For each combination (cases, combinations), whether its critical factor is proven to exceed MARGIN."""
    wanted, stable = MARGIN * factors, partial(is_stable, structure)
    if len(structure.rods):  # slack rods make G depend on the combination as a whole
        return np.array(list(each(stable, list(wanted.T))))
    proven = np.zeros(factors.shape[1], bool)
    by_sign = np.concatenate([np.maximum(wanted, 0), np.maximum(-wanted, 0)])
    reach = by_sign.max(axis=1)
    acting = np.flatnonzero(reach)
    if 0 < len(acting) < factors.shape[1]:
        shares = by_sign[acting] / reach[acting, None]
        directions = np.concatenate([np.eye(len(factors)), -np.eye(len(factors))])[acting]
        scale = np.full(len(acting), shares.sum(axis=0).max())
        pending = np.arange(len(acting))
        for _ in range(2):
            corners = directions[pending] * (scale * reach[acting])[pending, None]
            pending = pending[~np.array(list(each(stable, list(corners))), bool)]
            scale[pending] /= 2
        scale[pending] = 1e-30
        proven = (shares / scale[:, None]).sum(axis=0) <= 1 + 1e-12
    rest = np.flatnonzero(~proven)
    proven[rest] = list(each(stable, list(wanted.T[rest])))
    return proven


def is_stable(structure: Structure, factors: np.ndarray) -> bool:
    """Whether K + G is positive definite for these load factors (cases,)."""
    column = factors[:, None]
    state = Equilibrium(structure, column, *with_slack_rods(structure, structure.case_vectors @ column, column))
    elastic = structure.elastic_blocks(structure.rods.dropped(state.gaps[:, 0]))
    try:
        return not Factor(structure.pattern, elastic + Geometric(structure, state.stress).blocks()).negative
    except SingularMatrix:
        return False
