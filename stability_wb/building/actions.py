"""Weight, snow (EN 1991-1-3) and wind on cladding: each gives the force per area of surface (n, 3) on its strips."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .cladding import UP, Strips

SIDES = {"+X": (1, 0, 0), "-X": (-1, 0, 0), "+Y": (0, 1, 0), "-Y": (0, -1, 0)}
_LEVEL = 2e-3  # slope below which a strip faces no side


def weight(strips: Strips, value: float) -> np.ndarray:
    return np.tile(-value * UP, (len(strips.normals), 1))


def in_plan(strips: Strips, value: float | np.ndarray) -> np.ndarray:
    return -np.outer(value * np.abs(strips.normals[:, 2]), UP)


def wind(strips: Strips, pressure: float) -> np.ndarray:
    """Positive towards the outer face."""
    return -pressure * strips.normals


def share_facing(strips: Strips, side: ArrayLike) -> np.ndarray:
    """1 or 0. A level strip, such as that across a ridge, belongs half to either side."""
    lean = np.linalg.norm(strips.normals[:, :2], axis=1)
    return np.where(lean < _LEVEL, 0.5, strips.normals @ np.asarray(side) > 0.5 * lean)


def mu_1(pitch: ArrayLike, guarded: bool = False) -> np.ndarray:
    """Table 5.2, for a pitch in degrees. Where snow cannot slide off it stays at 0.8, by 5.3.2(2)."""
    return np.interp(np.asarray(pitch), (30, 60), (0.8, 0.8 if guarded else 0.0))


def mu_2(pitch: float) -> float:
    """Table 5.2, in a valley."""
    return float(np.interp(pitch, (0, 30), (0.8, 1.6)))


def snow(strips: Strips, ground: float, arrangement: str = "balanced", guarded: bool = False) -> np.ndarray:
    """The arrangements of Figures 5.3 and 5.4: balanced, half_first, half_second or drifted."""
    fall = _fall_direction(strips)
    mu = mu_1(np.degrees(np.arccos(np.minimum(np.abs(strips.normals[:, 2]), 1.0))), guarded)
    if arrangement.startswith("half"):
        mu *= 1 - share_facing(strips, -fall if arrangement == "half_first" else fall) / 2
    middles = strips.corners.mean(axis=1) @ fall
    for stations, (left, right) in _valleys(strips, fall) if arrangement == "drifted" else ():
        peaks = [float(mu_1(left, guarded)), mu_2((left + right) / 2), float(mu_1(right, guarded))]
        mu = np.where((stations[0] < middles) & (middles < stations[2]), np.interp(middles, stations, peaks), mu)
    return in_plan(strips, mu * ground)


def _fall_direction(strips: Strips) -> np.ndarray:
    """The level direction in which the roof slopes most, towards +X or +Y."""
    leans = strips.normals[:, :2] * np.sqrt(np.abs(strips.areas))[:, None]
    direction = np.linalg.eigh(leans.T @ leans)[1][:, 1]
    return np.append(direction * np.sign(direction[np.abs(direction).argmax()]), 0.0)


def _valleys(strips: Strips, fall: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each valley, the stations of ridge, valley and ridge, and the two pitches."""
    corners = strips.corners.reshape(-1, 3)
    stations, first = np.unique((corners @ fall).round(3), return_index=True)
    levels = corners[first, 2]
    rises = np.diff(levels)
    sloping = np.flatnonzero(np.abs(rises) > np.maximum(_LEVEL * np.diff(stations), 1e-3))
    if not len(sloping):
        return []
    runs = np.split(sloping, np.flatnonzero(np.diff(np.sign(rises[sloping]))) + 1)
    slopes = [(run[0], run[-1] + 1) for run in runs]
    pitches = np.degrees([math.atan2(levels[b] - levels[a], stations[b] - stations[a]) for a, b in slopes])
    return [
        (np.array([stations[a], (stations[b] + stations[c]) / 2, stations[d]]), np.abs(pitches[number : number + 2]))
        for number, ((a, b), (c, d)) in enumerate(zip(slopes, slopes[1:]))
        if pitches[number] < 0
    ]
