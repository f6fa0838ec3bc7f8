"""Millions of numbers into a JSON template at once. The json module would take longer than the analysis."""

import numpy as np

HOLE = "\0"  # marks a number's place; json.dumps escapes it in any name
_WIDTH = 12  # sign, seven digits, e, the exponent's sign and two digits
_FOUR_DIGITS = np.array([f"{i:04}" for i in range(10_000)], "S4").view(np.uint32)
_EXPONENTS = np.array([f"e{i:+03}" for i in range(-60, 61)], "S4").view(np.uint32)
_SCALES = 10.0 ** -np.arange(-60, 61)


class Template:
    """JSON text with holes, filled with finite numbers to seven significant digits."""

    def __init__(self, text: str) -> None:
        self._text = np.frombuffer(text.replace(HOLE, HOLE * _WIDTH).encode("ascii"), np.uint8)
        self._holes = self._text == 0

    def filled(self, numbers: np.ndarray) -> bytes:
        text = self._text.copy()
        text[self._holes] = _cells(numbers).ravel()
        return text.tobytes().replace(b"\0", b"")


def _cells(numbers: np.ndarray) -> np.ndarray:
    """Each number as -1234567e-06 in 12 bytes; unused bytes stay zero and are dropped."""
    size = np.abs(numbers, dtype=float)
    cells = np.zeros((len(size), 3), np.uint32)
    cells[:, 0] = ord("0") * np.array([1, 0, 0, 0], np.uint8).view(np.uint32)[0]
    rows = np.flatnonzero(size > 1e-40)
    size = size[rows]
    exponent = np.floor(np.log10(size) + 3e-8).astype(np.intp) + 54  # the margin covers 9.9999996 rounding up
    digits = np.clip(np.rint(size * _SCALES[exponent]), 1_000_000, 9_999_999).astype(np.int32)
    high, low = np.divmod(digits, 10_000)
    words = np.stack([_FOUR_DIGITS[high], _FOUR_DIGITS[low], _EXPONENTS[exponent]], axis=1)
    words.view(np.uint8)[:, 0] = (numbers[rows] < 0) * np.uint8(ord("-"))
    cells[rows] = words
    return cells.view(np.uint8)
