"""Weight, snow (EN 1991-1-3) and wind as pressures on cladding."""

import math

import numpy as np

from .cladding import UP, Cladding, Pressure, Strip

SIDES = {"+X": (1, 0, 0), "-X": (-1, 0, 0), "+Y": (0, 1, 0), "-Y": (0, -1, 0)}
_LEVEL = 2e-3  # slope below which a strip faces no side


def weight(value: float) -> Pressure:
    return lambda strip: -value * UP


def in_plan(value: float) -> Pressure:
    return lambda strip: -value * abs(strip.normal[2]) * UP


def wind(pressure: float) -> Pressure:
    """Positive towards the outer face."""
    return lambda strip: -pressure * strip.normal


def on_side(pressure: Pressure, side: str) -> Pressure:
    """Only on what faces `side`."""
    return lambda strip: _share_facing(strip, np.array(SIDES[side])) * pressure(strip)


def mu_1(pitch: float, guarded: bool = False) -> float:
    """Table 5.2, for a pitch in degrees. Where snow cannot slide off it stays at 0.8, by 5.3.2(2)."""
    return 0.8 if guarded else float(np.interp(pitch, (30, 60), (0.8, 0.0)))


def mu_2(pitch: float) -> float:
    """Table 5.2, in a valley."""
    return float(np.interp(pitch, (0, 30), (0.8, 1.6)))


def snow(cladding: Cladding, ground: float, arrangement: str = "balanced", guarded: bool = False) -> Pressure:
    """The arrangements of Figures 5.3 and 5.4: balanced, half_first, half_second or drifted."""
    fall = _fall_direction(cladding)
    valleys = _valleys(cladding, fall) if arrangement == "drifted" else []

    def pressure(strip: Strip) -> np.ndarray:
        mu = mu_1(math.degrees(math.acos(min(abs(strip.normal[2]), 1.0))), guarded)
        if arrangement.startswith("half"):
            mu *= 1 - _share_facing(strip, -fall if arrangement == "half_first" else fall) / 2
        station = strip.corners.mean(axis=0) @ fall
        for stations, (left, right) in valleys:
            if stations[0] < station < stations[2]:
                peaks = mu_1(left, guarded), mu_2((left + right) / 2), mu_1(right, guarded)
                mu = float(np.interp(station, stations, peaks))
        return in_plan(mu * ground)(strip)

    return pressure


def _share_facing(strip: Strip, side: np.ndarray) -> float:
    """A level strip, such as that across a ridge, belongs half to either side."""
    lean = np.linalg.norm(strip.normal[:2])
    return 0.5 if lean < _LEVEL else float(strip.normal @ side > 0.5 * lean)


def _fall_direction(cladding: Cladding) -> np.ndarray:
    """The level direction in which the roof slopes most, towards +X or +Y."""
    leans = np.array([strip.normal[:2] * math.sqrt(abs(strip.area)) for strip in cladding.strips])
    direction = np.linalg.eigh(leans.T @ leans)[1][:, 1]
    return np.append(direction * np.sign(direction[np.abs(direction).argmax()]), 0.0)


def _valleys(cladding: Cladding, fall: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each valley, the stations of ridge, valley and ridge, and the two pitches."""
    corners = np.vstack([strip.corners for strip in cladding.strips])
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
