"""The load-displacement plot."""

import math

import numpy as np
from PySide import QtCore, QtGui

from ....language import tr
from ....presentation import palette
from ....presentation.failure import first_yielded_step, step_remark, watched
from ....presentation.numerals import alpha_text, fixed
from ....solver.results import LoadPath
from ..scene.cards import qt_colour

Qt = QtCore.Qt


def ticks(values: np.ndarray) -> tuple[np.ndarray, int]:
    """Round numbers that span `values` and zero, and how many decimals they need."""
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    rough = (high - low) / 5 or 1.0
    power = math.floor(math.log10(rough))
    step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= rough)
    first = math.floor(low / step)
    return step * np.arange(first, max(math.ceil(high / step), first + 1) + 1), max(0, -math.floor(math.log10(step)))


class PathPlot(QtGui.QWidget):
    """Black on white in every theme, like the legend."""

    picked = QtCore.Signal(int)  # a step

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(150)
        self.path: LoadPath | None = None
        self._step = 0

    def present(self, path: LoadPath | None, step: int) -> None:
        self.path, self._step = path, step
        self.update()

    def points(self) -> np.ndarray:
        """Of the steps, in the widget."""
        return np.empty((0, 2)) if self.path is None else self._place(self.path, *self._values(self.path))

    def _values(self, path: LoadPath) -> tuple[np.ndarray, np.ndarray]:
        return watched(path)[1], path.factors

    def _place(self, path: LoadPath, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        across, up = (ticks(values)[0] for values in self._values(path))
        line = self.fontMetrics().height()
        left, right, top, bottom = 3 * line, self.width() - 1.5 * line, 1.8 * line, self.height() - 2.6 * line
        return np.column_stack([np.interp(x, across[[0, -1]], [left, right]), np.interp(y, up[[0, -1]], [bottom, top])])

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        at = event.position() if hasattr(event, "position") else event.localPos()
        if self.path is not None:
            self.picked.emit(int(np.linalg.norm(self.points() - (at.x(), at.y()), axis=1).argmin()))

    mouseMoveEvent = mousePressEvent

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.fillRect(self.rect(), qt_colour(palette.WHITE))
            if self.path is not None:
                self._paint_axes(painter, self.path)
                painter.setRenderHint(QtGui.QPainter.Antialiasing)
                self._paint_curve(painter, self.path)
        finally:
            painter.end()

    def _write(self, painter: QtGui.QPainter, x: float, y: float, text: str, anchor: float) -> None:
        """`anchor` is the share of the text that lies left of x."""
        width = self.fontMetrics().horizontalAdvance(text)
        painter.setPen(qt_colour(palette.BLACK))
        left = max(2.0, min(x - anchor * width, self.width() - width - 2.0))
        painter.drawText(QtCore.QPointF(left, y + self.fontMetrics().ascent() / 2 - 1), text)

    def _paint_axes(self, painter: QtGui.QPainter, path: LoadPath) -> None:
        (across, x_decimals), (up, y_decimals) = map(ticks, self._values(path))
        (left, bottom), (right, top) = self._place(path, across[[0, -1]], up[[0, -1]]).tolist()
        line = self.fontMetrics().height()
        for value, x in zip(across, np.linspace(left, right, len(across))):
            painter.setPen(qt_colour(palette.BLACK if value == 0 else palette.FAINT))
            painter.drawLine(QtCore.QLineF(x, top, x, bottom))
            self._write(painter, x, bottom + 0.7 * line, fixed(value, x_decimals), 0.5)
        for value, y in zip(up, np.linspace(bottom, top, len(up))):
            painter.setPen(qt_colour(palette.BLACK if value == 0 else palette.FAINT))
            painter.drawLine(QtCore.QLineF(left, y, right, y))
            self._write(painter, left - 5, y, fixed(value, y_decimals), 1)
        self._write(painter, 4, 0.7 * line, tr("Load factor"), 0)
        place = f"{watched(path)[0]}: {path.watched_member}, x = {fixed(path.watched_x)} m"
        self._write(painter, (left + right) / 2, bottom + 1.8 * line, place, 0.5)

    def _paint_curve(self, painter: QtGui.QPainter, path: LoadPath) -> None:
        points = [QtCore.QPointF(*point) for point in self.points().tolist()]
        for part, style in ((points[: path.limit_step + 1], Qt.SolidLine), (points[path.limit_step :], Qt.DashLine)):
            painter.setPen(QtGui.QPen(QtGui.QBrush(qt_colour(palette.BLUE)), 2, style))
            painter.drawPolyline(QtGui.QPolygonF(part))
        painter.setPen(qt_colour(palette.BLACK))
        marked = (path.limit_step, first_yielded_step(path))
        for step, point in enumerate(points):
            special = step in marked
            colour = palette.ORANGE if step == path.limit_step else palette.YELLOW if special else palette.BLUE
            painter.setBrush(qt_colour(colour))
            painter.drawEllipse(point, 4.0 if special else 1.5, 4.0 if special else 1.5)
        painter.setBrush(QtGui.QBrush())
        painter.setPen(QtGui.QPen(QtGui.QBrush(qt_colour(palette.PICKED)), 2))
        painter.drawEllipse(points[self._step], 7.0, 7.0)
        limit = f"{step_remark(path, path.limit_step)}: {alpha_text(float(path.factors[path.limit_step]))}"
        self._write(painter, self.width() - 6, 0.7 * self.fontMetrics().height(), limit, 1)
