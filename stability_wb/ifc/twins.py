"""The physical element that a line of an analysis model stands for."""

from functools import cached_property

import numpy as np

from ..idealise import Bar
from ..idealise.boxes import Boxes, dot
from .files import File
from .options import Options
from .physical import read_elements

_BESIDE = 0.05  # m that the line may run outside the body


class Twins:
    """The elements are read when the first is asked for."""

    def __init__(self, file: File, options: Options | None = None) -> None:
        self._file, self._options = file, options

    @cached_property
    def _boxes(self) -> Boxes | None:
        elements = read_elements(self._file, self._options)
        bars = [bar for element in elements for bar in element.bars if bar.start != bar.end]
        return Boxes(bars) if bars else None

    def find(self, start: np.ndarray, end: np.ndarray, guid: str | None = None) -> Bar | None:
        """The nearest bar of the element `guid`, or else the nearest whose body holds the middle of the line."""
        boxes = self._boxes
        if boxes is None:
            return None
        middle, run = (start + end) / 2 - boxes.start, (end - start) / np.linalg.norm(end - start)
        stations = np.clip(dot(middle, boxes.x), 0, boxes.length)
        distances = np.linalg.norm(middle - stations[:, None] * boxes.x, axis=1)
        fits = np.array([bar.guid == guid for bar in boxes.bars])
        if not fits.any():
            fits = (np.abs(boxes.x @ run) > 0.99) & (distances <= boxes.radius + _BESIDE)
        return boxes.bars[int(np.where(fits, distances, np.inf).argmin())] if fits.any() else None
