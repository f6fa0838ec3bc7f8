"""Finds the listed section that has the dimensions of a measured shape."""

from functools import cache

import numpy as np

from .shape import Shape
from .tables import Size, designation, family_shape, listed_sizes

# Exporters round depths and widths to whole millimetres. Thicknesses tell neighbours and welded girders apart.
_OUTER_TOLERANCE = 1.05e-3
_THICKNESS_TOLERANCE = 0.06e-3


@cache
def _listed(kind: str) -> tuple[list[tuple[str, Size]], np.ndarray]:
    """The listed sections of one kind, and their h, b, tw and tf."""
    families = {
        family: sizes for family, sizes in listed_sizes().items() if family_shape(family, sizes[0]).kind == kind
    }
    keys = [(family, size) for family, sizes in families.items() for size in sizes]
    shapes = [family_shape(*key) for key in keys]
    return keys, np.array([(s.h, s.b, s.tw, s.tf) for s in shapes]).reshape(-1, 4)


def listed_name(measured: Shape) -> str | None:
    """The name of the nearest listed section within tolerance. Radii and tapers may be missing from `measured`."""
    if (measured.b, measured.tf) != (measured.b_bottom, measured.tf_bottom):
        return None
    keys, table = _listed("RHS" if measured.kind == "box" else measured.kind)
    outer = np.array([measured.h, measured.b])
    near = np.flatnonzero((np.abs(table[:, :2] - outer) <= np.minimum(_OUTER_TOLERANCE, 0.012 * outer)).all(axis=1))
    misfits = [(_misfit(measured, family_shape(*keys[index])), index) for index in near]
    misfit, best = min(misfits, default=(np.inf, 0))
    return designation(*keys[best]) if misfit < np.inf else None


def _misfit(measured: Shape, listed: Shape) -> float:
    """A distance in m, rounded so that the more common family wins among equals."""
    tf = measured.tf + measured.slope * (listed.tf_at - measured.tf_at)
    gaps = abs(measured.tw - listed.tw), abs(tf - listed.tf)
    if any(gap > max(_THICKNESS_TOLERANCE, 0.012 * t) for gap, t in zip(gaps, (listed.tw, listed.tf))):
        return np.inf
    if measured.slope and abs(measured.slope - listed.slope) > 0.035:
        return np.inf
    misfit = abs(measured.h - listed.h) + abs(measured.b - listed.b) + 5 * sum(gaps)
    if measured.kind == "RHS":
        # Only the corners tell a cold-formed tube from a hot-finished one.
        if listed.cold_formed != looks_cold_formed(measured):
            return np.inf
    elif measured.r:
        misfit += 0.05 * abs(measured.r - listed.r)
    return round(misfit, 5)


def looks_cold_formed(tube: Shape) -> bool:
    return tube.r > 1.75 * tube.t
