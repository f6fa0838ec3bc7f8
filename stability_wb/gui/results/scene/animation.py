"""Swinging a shape to and fro."""

import math
import time
from collections.abc import Callable

from PySide import QtCore

PERIOD = 2.0  # s


class Swing:
    """Calls `pose` with shares between -1 and 1. Frames that take long are dropped, so that the window answers."""

    def __init__(self, pose: Callable[[float], None]) -> None:
        self._pose, self._began = pose, 0.0
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.setInterval(30)
        self._timer.timeout.connect(self._step)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def start(self) -> None:
        self._began = time.monotonic()
        self._timer.start()

    def stop(self) -> None:
        if self.running:
            self._timer.stop()
            self._pose(1.0)

    def _step(self) -> None:
        self._pose(math.cos(2 * math.pi * (time.monotonic() - self._began) / PERIOD))
        self._timer.start()
