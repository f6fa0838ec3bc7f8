"""The lowest positive factors of K v = alpha G v for banded matrices."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

DENSE_UP_TO = 150
_CLOSE = 1.02  # long panels have many factors close together, which only a near shift tells apart


def lowest_factors(
    K: sparse.csr_matrix, G: sparse.csr_matrix, bandwidth: int, count: int, guess: float, ceiling: float
) -> tuple[np.ndarray, np.ndarray]:
    """Up to `count` factors below the ceiling, ascending, and their vectors as columns."""
    size = K.shape[0]
    if size <= DENSE_UP_TO:
        shift = 0.0
        inverses, vectors = linalg.eigh(G.toarray(), K.toarray(), subset_by_index=(max(size - count, 0), size - 1))
    else:
        found = _shift_below_lowest(_band(K, bandwidth), _band(G, bandwidth), guess, ceiling)
        if found is None:
            return np.zeros(0), np.zeros((size, 0))
        shift, factor = found
        solve = LinearOperator(
            K.shape, lambda v: linalg.cho_solve_banded((factor, True), v, check_finite=False), dtype=float
        )
        start = np.random.default_rng(0).standard_normal(size)
        try:
            inverses, vectors = eigsh(G, count, K - shift * G, Minv=solve, which="LA", v0=start, tol=1e-8, maxiter=300)
        except ArpackNoConvergence as partial:  # fewer than `count` are positive
            inverses, vectors = partial.eigenvalues, partial.eigenvectors
            if not len(inverses):
                raise
    order = [i for i in np.argsort(-inverses) if inverses[i] * (ceiling - shift) > 1]
    return shift + 1 / inverses[order], vectors[:, order]


def _band(matrix: sparse.csr_matrix, bandwidth: int) -> np.ndarray:
    lower = sparse.tril(matrix, format="coo")
    band = np.zeros((bandwidth + 1, matrix.shape[0]), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    return band


def _shift_below_lowest(K: np.ndarray, G: np.ndarray, guess: float, ceiling: float) -> tuple[float, np.ndarray] | None:
    """K - shift G has a Cholesky factor only while no positive factor lies below the shift, so none is skipped."""
    stable: tuple[float, np.ndarray] | None = None
    unstable, trial, step = np.inf, min(guess, ceiling) / _CLOSE**0.5, _CLOSE * 0.999
    while stable is None or unstable > _CLOSE * stable[0]:
        try:
            stable = trial, linalg.cholesky_banded(K - trial * G, overwrite_ab=True, lower=True, check_finite=False)
        except linalg.LinAlgError:
            if trial < 1e-30 * guess:
                raise
            unstable = trial
        if stable is None:
            trial /= step
        elif stable[0] >= ceiling:
            return None
        else:
            trial = min(trial * step, ceiling) if unstable == np.inf else (stable[0] * unstable) ** 0.5
        step = min(step**4, 10.0)
    return stable
