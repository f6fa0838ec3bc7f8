"""Millions of numbers into JSON text at once. The json module would take longer than the analysis."""

import json
from collections.abc import Sequence

import numpy as np

HOLE = "\0"  # marks a number's place; json.dumps escapes it in any name
UNBOUNDED = 1e30  # JSON has no infinity
_CELL = np.dtype([("head", np.uint32), ("digits", np.uint32), ("last", np.uint8), ("exponent", np.uint32)])
_HEADS = np.array([f"{sign}{i / 10:.1f}" for sign in "\0-" for i in range(100)], "S4").view(np.uint32)
_FOUR_DIGITS = np.array([f"{i:04}" for i in range(10_000)], "S4").view(np.uint32)
_EXPONENTS = np.array([f"e{i:+03}" if i else "" for i in range(-50, 51)], "S4").view(np.uint32)
_SCALES = 1e6 * 10.0 ** -np.arange(-50, 51)


class Template:
    """JSON text with holes, filled with finite numbers to seven significant digits."""

    def __init__(self, text: str) -> None:
        self._text = np.frombuffer(text.replace(HOLE, HOLE * _CELL.itemsize).encode("ascii"), np.uint8)
        self._holes = self._text == 0

    def filled(self, numbers: np.ndarray) -> bytes:
        text = self._text.copy()
        text[self._holes] = _cells(numbers).ravel()
        return text[text != 0].tobytes()


def pairs(keys: Sequence[str], values: np.ndarray, with_nulls: bool = False) -> list[bytes]:
    """For each column of values (keys, rows), the text `,"key":value,...`. NaN is null, or is left out."""
    missing = np.isnan(values).T
    cells = _cells(np.nan_to_num(values.T, nan=0.0, posinf=UNBOUNDED, neginf=-UNBOUNDED).ravel())
    labels = np.array([f",{json.dumps(key)}:" for key in keys], "S").reshape(-1, 1).view(np.uint8)
    text = np.concatenate(
        [np.broadcast_to(labels, (len(missing), *labels.shape)), cells.reshape(*missing.shape, -1)], axis=2
    )
    text[missing, labels.shape[1] if with_nulls else 0 :] = 0
    if with_nulls:
        text[missing, -4:] = np.frombuffer(b"null", np.uint8)
    lines = np.concatenate([text.reshape(len(text), -1), np.full((len(text), 1), ord("\n"), np.uint8)], axis=1)
    return lines[lines != 0].tobytes().split(b"\n")[:-1]


def _cells(numbers: np.ndarray) -> np.ndarray:
    """Each number as -1.234567e-06 in 13 bytes; unused bytes stay zero and are dropped."""
    size = np.minimum(np.abs(numbers, dtype=float), UNBOUNDED)
    zero = size < 1e-40
    size[zero] = 1.0
    exponent = (np.log10(size) + 50.00000003).astype(np.intp)  # the margin covers 9.9999996 rounding up
    digits = np.clip(np.rint(size * _SCALES[exponent]), 1_000_000, 9_999_999).astype(np.int32)
    digits[zero] = 0
    tens, head = digits // 10, digits // 100_000
    cells = np.empty(len(size), _CELL)
    cells["head"] = _HEADS[head + 100 * ((numbers < 0) & ~zero)]
    cells["digits"] = _FOUR_DIGITS[tens - 10_000 * head] * (digits != 100_000 * head)
    cells["last"] = (digits - 10 * tens + ord("0")) * (digits != 10 * tens)
    cells["exponent"] = _EXPONENTS[exponent]
    return cells.view(np.uint8).reshape(len(size), -1)
