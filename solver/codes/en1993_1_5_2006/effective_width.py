"""Effective widths by 4.4. psi is the smaller edge stress over the larger, compression being positive."""

import numpy as np
from numpy.typing import ArrayLike


def internal_buckling_factor(psi: ArrayLike) -> np.ndarray:
    """k_sigma of Table 4.1."""
    psi = np.clip(psi, -3.0, 1.0)
    return np.select(
        [psi >= 0, psi >= -1], [8.2 / (1.05 + np.abs(psi)), 7.81 - 6.29 * psi + 9.78 * psi**2], 5.98 * (1 - psi) ** 2
    )


def outstand_buckling_factor(psi: ArrayLike, tip_leads: ArrayLike) -> np.ndarray:
    """k_sigma of Table 4.2. `tip_leads` if the free edge has the larger compression."""
    at_tip, at_root = np.clip(psi, -3.0, 1.0), np.clip(psi, -1.0, 1.0)
    root_leads = np.where(at_root >= 0, 0.578 / (np.abs(at_root) + 0.34), 1.7 - 5 * at_root + 17.1 * at_root**2)
    return np.where(tip_leads, 0.57 - 0.21 * at_tip + 0.07 * at_tip**2, root_leads)


def plate_slenderness(width_ratio: ArrayLike, epsilon: float, k_sigma: ArrayLike) -> np.ndarray:
    return np.asarray(width_ratio) / (28.4 * epsilon * np.sqrt(k_sigma))


def internal_reduction(slenderness: ArrayLike, psi: ArrayLike) -> np.ndarray:
    """rho of (4.2)."""
    psi = np.clip(psi, -3.0, 1.0)
    beyond = np.maximum(slenderness, 0.5 + np.sqrt(0.085 - 0.055 * psi))
    return np.minimum((beyond - 0.055 * (3 + psi)) / beyond**2, 1.0)


def outstand_reduction(slenderness: ArrayLike) -> np.ndarray:
    """rho of (4.3)."""
    beyond = np.maximum(slenderness, 0.748)
    return np.minimum((beyond - 0.188) / beyond**2, 1.0)


def lost_strip(width_ratio: float, epsilon: float, outstand: bool, start: float, end: float) -> tuple[float, float]:
    """Where a plate carries nothing, as fractions of its width, from the compression at its two edges.

    An outstand starts at its root.
    """
    if max(start, end) <= 0:
        return 0.0, 0.0
    psi = min(start, end) / max(start, end)
    if outstand:
        rho = outstand_reduction(plate_slenderness(width_ratio, epsilon, outstand_buckling_factor(psi, end >= start)))
    else:
        rho = internal_reduction(plate_slenderness(width_ratio, epsilon, internal_buckling_factor(psi)), psi)
    return strip_beyond(float(rho), outstand, start, end)


def strip_beyond(rho: float, outstand: bool, start: float, end: float) -> tuple[float, float]:
    """The same for a given rho, where an edge is in compression."""
    psi = min(start, end) / max(start, end)
    compressed = 1 / (1 - min(psi, 0.0))
    if outstand:
        return (1 - (1 - rho) * compressed, 1.0) if end >= start else (rho * compressed, compressed)
    first = rho * compressed * (2 / (5 - psi) if psi >= 0 else 0.4)
    last = first + (1 - rho) * compressed
    return (first, last) if start >= end else (1 - last, 1 - first)
