"""Colours that stay apart for colour-blind users. Red only ever means failure, and grey only "no value"."""

import numpy as np

Colour = tuple[float, float, float]


def _hex(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


PALE, SKY, BLUE, YELLOW, ORANGE = map(_hex, (0xA6DCFF, 0x45A5F5, 0x1A5FD0, 0xFFDD33, 0xF59A23))
RED, GREY, PICKED = map(_hex, (0xD40F1E, 0x919191, 0xFF3DF0))
WHITE, FAINT, BLACK = map(_hex, (0xFFFFFF, 0xDDDDDD, 0x202020))

# Each band reaches up to its limit, inclusive.
UTILISATION_LIMITS = (0.3, 0.6, 0.8, 1.0)
UTILISATION_COLOURS = (PALE, SKY, BLUE, YELLOW, RED)
# Each band starts at its limit. EN 1993-1-1 draws its lines at 3 (amplification), 10 and 15 (first order).
ALPHA_LIMITS = (1.0, 3.0, 10.0, 15.0)
ALPHA_COLOURS = (RED, ORANGE, YELLOW, SKY, PALE)
# Each band reaches up to its share of the section's area, inclusive.
YIELD_LIMITS = (0.0, 0.25, 0.5, 0.75)
YIELD_COLOURS = (SKY, YELLOW, ORANGE, _hex(0xA04A08), _hex(0x4B1268))


def gradient(steps: int) -> list[Colour]:
    stops = np.array([BLUE, SKY, PALE, YELLOW, ORANGE])
    at, given = np.linspace(0, 1, steps), np.linspace(0, 1, len(stops))
    red, green, blue = (np.interp(at, given, channel).tolist() for channel in stops.T)
    return list(zip(red, green, blue))


def utilisation_band(utilisation: np.ndarray | float) -> np.ndarray:
    return np.searchsorted(UTILISATION_LIMITS, utilisation, side="left")


def alpha_band(alpha: np.ndarray | float) -> np.ndarray:
    return np.searchsorted(ALPHA_LIMITS, alpha, side="right")


def ink_on(background: Colour) -> Colour:
    return BLACK if np.dot(background, (0.3, 0.59, 0.11)) > 0.55 else WHITE


def css(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)
