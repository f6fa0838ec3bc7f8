"""Factors for the shape of a moment diagram: C_m of Table B.3, k_c of Table 6.6 and K_theta of Table BB.1.

A diagram is a row of nine signed moments at equal spacing. The tables know only a few shapes. Any other takes the
factor of a listed shape, raised in proportion to its largest departure from that shape.
"""

from collections.abc import Callable

import numpy as np

_ROWS = 4096  # at once, to stay in the cache
_X = np.linspace(0, 1, 9)[:, None]
_OFF_LINE = np.eye(9) - (1 - _X) * (_X.T == 0) - _X * (_X.T == 1)
_PARABOLA, _TRIANGLE = 4 * _X * (1 - _X), 1 - np.abs(2 * _X - 1)
# Under downward load, where sagging is negative: k_c, and K_theta with the top flange free and held.
_LOADED_SPANS = (
    (-_PARABOLA, 0.94, 4.0, 0.0),
    (1 - 1.5 * _PARABOLA, 0.90, 3.5, 0.23),
    (_X - _PARABOLA, 0.91, 3.5, 0.12),
    (1 - _X - _PARABOLA, 0.91, 3.5, 0.12),
    (-_TRIANGLE, 0.86, 2.8, 0.0),
    (1 - 2 * _TRIANGLE, 0.77, np.nan, np.nan),
    (_X - 4 / 3 * _TRIANGLE, 0.82, np.nan, np.nan),
    (1 - _X - 4 / 3 * _TRIANGLE, 0.82, np.nan, np.nan),
)
_K_C_PER_DEPARTURE = 0.6  # keeps k_c above 1/sqrt(C1) for diagrams off the table
_SAME_SHAPE = 0.05


def equivalent_moment_factor(diagram: np.ndarray) -> np.ndarray:
    """C_m, to be applied to the largest moment."""
    return _in_blocks(_moment_factor, diagram)


def correction_factor(diagram: np.ndarray) -> np.ndarray:
    """k_c."""
    return _in_blocks(_correction, diagram)


def bedding_factor(diagram: np.ndarray, top_flange_held: np.ndarray | bool) -> np.ndarray:
    """K_theta. Off the table it is 5 k_c⁴, the law that the table's column for a free flange follows."""
    shape, off_line, _, psi = _normalised(diagram)
    factor = np.maximum(5 * correction_factor(diagram) ** 4, 1.0)
    straight = _departure(off_line, 0.0) < _SAME_SHAPE
    factor = np.where(straight & (psi < _SAME_SHAPE), np.where(top_flange_held, 1.0, 1.6), factor)
    factor = np.where(straight & (psi <= -0.3), np.where(top_flange_held, 0.7, 1.0), factor)
    for listed, _, free, held in _LOADED_SPANS:
        if not np.isnan(free):
            # Uplift compresses the flange that is not held.
            factor = np.where(_departure(shape, -listed) < _SAME_SHAPE, free, factor)
            factor = np.where(_departure(shape, listed) < _SAME_SHAPE, np.where(top_flange_held, held, free), factor)
    return factor


def _in_blocks(factor: Callable[[np.ndarray], np.ndarray], diagram: np.ndarray) -> np.ndarray:
    diagram = np.atleast_2d(diagram)
    return np.concatenate([factor(diagram[start : start + _ROWS]) for start in range(0, len(diagram) or 1, _ROWS)])


def _moment_factor(diagram: np.ndarray) -> np.ndarray:
    shape, off_line, M_h, psi = _normalised(diagram)
    highest, lowest = shape[1:-1].max(axis=0), shape[1:-1].min(axis=0)
    inner = np.where(highest >= -lowest, highest, lowest)
    span_leads = np.abs(inner) > np.abs(M_h) + 1e-9
    alpha_h = M_h / np.where(span_leads, inner, 1.0)
    reversed_ends = np.minimum(psi, 0.0)
    alpha_h += 2 * reversed_ends * np.minimum(alpha_h, 0.0)
    alpha_s = shape[4] * np.sign(M_h)
    best = np.ones(len(M_h))
    for load, with_span, with_reversal in (
        (_PARABOLA, 0.95 + 0.05 * alpha_h, 0.1 * (1 - reversed_ends)),
        (_TRIANGLE, 0.90 + 0.10 * alpha_h, -0.2 * reversed_ends),
    ):
        with_ends = np.where(alpha_s >= 0, 0.2, with_reversal) + 0.8 * np.abs(alpha_s)
        listed = np.where(span_leads, with_span, np.maximum(with_ends, 0.4))
        best = np.minimum(best, listed + _departure(off_line[1:-1], off_line[4] * load[1:-1]))
    return best


def _correction(diagram: np.ndarray) -> np.ndarray:
    shape, off_line, _, psi = _normalised(diagram)
    best = np.minimum(1 / (1.33 - 0.33 * psi) + _K_C_PER_DEPARTURE * _departure(off_line, 0.0), 1.0)
    # Every listed shape sags in the middle. Single precision halves the time of this loop.
    sagging = (shape * np.copysign(1.0, -shape[4])).astype(np.float32)
    for listed, k_c, _, _ in _LOADED_SPANS:
        best = np.minimum(best, k_c + _K_C_PER_DEPARTURE * _departure(sagging, listed.astype(np.float32)))
    return best


def _normalised(diagram: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The diagrams as columns with a peak of 1; their rise above the line between the ends; M_h; and psi.

    A diagram of zeros counts as uniform.
    """
    shape = np.array(np.atleast_2d(diagram).T, float, order="C")
    peak = np.maximum(shape.max(axis=0), -shape.min(axis=0))
    shape[:, peak == 0] = 1.0
    shape /= np.where(peak > 0, peak, 1.0)
    first, last = shape[0], shape[-1]
    first_leads = np.abs(first) >= np.abs(last)
    M_h, other = np.where(first_leads, first, last), np.where(first_leads, last, first)
    psi = np.divide(other, M_h, out=np.ones(len(peak)), where=np.abs(M_h) > 1e-9)
    return shape, _OFF_LINE @ shape, M_h, psi


def _departure(shape: np.ndarray, listed: np.ndarray | float) -> np.ndarray:
    gap = shape - listed
    return np.abs(gap, out=gap).max(axis=0)
