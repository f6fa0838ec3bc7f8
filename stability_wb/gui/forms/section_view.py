"""The drawing of a section, with its constants."""

import numpy as np
from PySide import QtCore, QtGui

from ...document import units
from ...language import tr
from ...solver.model.materials import STEEL_DENSITY
from ...solver.sections import Section, outline
from ..command import solver_text
from .quantities import with_unit
from .widgets import plain_label

_MARGIN = 22  # pixels, for the axes and their letters
_CONSTANTS = {
    "A": units.AREA,
    "Iy": units.INERTIA,
    "Iz": units.INERTIA,
    "It": units.INERTIA,
    "Iw": units.WARPING_CONSTANT,
    "Wel_y": units.MODULUS,
    "Wpl_y": units.MODULUS,
    "Wel_z": units.MODULUS,
    "Wpl_z": units.MODULUS,
}


class SectionView(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.outline, self.constants = _Outline(), plain_label()
        self.constants.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
        layout = QtGui.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.outline, 1)
        layout.addWidget(self.constants, 1)

    def show_section(self, section: Section | None, reason: str = "") -> None:
        self.outline.section = section
        self.outline.update()
        self.constants.setText(solver_text(reason) if section is None else "\n".join(_lines(section)))
        self.constants.setWordWrap(section is None)


def _lines(section: Section) -> list[str]:
    shape, lines = section.shape, []
    for key in ("d", "h", "b", "t", "tw", "tf", "r") if shape else ():
        if size := shape.dimensions().get(key) if shape else None:
            lines.append(f"{key} = {with_unit(size, units.DIMENSION)}")
    for key, unit in _CONSTANTS.items():
        if (value := getattr(section, key)) is not None:
            lines.append(f"{key.replace('_', ',')} = {with_unit(value, unit)}")
    return [*lines, tr("In steel: {mass}", mass=with_unit(section.A * STEEL_DENSITY, units.LINE_MASS))]


class _Outline(QtGui.QWidget):
    """Seen against the member's x: y to the right, z up. The dot is the shear centre."""

    section: Section | None = None

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(130, 170)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        section = self.section
        rings = outline(section) if section else []
        if section is None or not rings:
            return
        cos, sin = np.cos(section.angle), np.sin(section.angle)
        centre = np.array([section.ys * cos - section.zs * sin, section.ys * sin + section.zs * cos])
        reach = np.vstack([rings[0], centre])
        low, high = reach.min(axis=0), reach.max(axis=0)
        room = np.array([self.width(), self.height()], float)
        scale = ((room - 2 * _MARGIN) / (high - low)).min()

        def at(point: np.ndarray) -> QtCore.QPointF:
            return QtCore.QPointF(*(room / 2 + scale * (point - (low + high) / 2) * (1, -1)))

        path = QtGui.QPainterPath()
        for ring in rings:
            path.addPolygon(QtGui.QPolygonF([at(point) for point in (*ring, ring[0])]))
        painter, ink = QtGui.QPainter(self), self.palette().color(QtGui.QPalette.WindowText)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtGui.QPen(QtGui.QColor(47, 109, 181), 1))
        painter.setBrush(QtGui.QColor(143, 182, 228))
        painter.drawPath(path)
        painter.setPen(QtGui.QPen(ink, 0.7, QtCore.Qt.DashDotLine))
        for letter, axis in zip("yz", np.eye(2)):
            tip = at(axis * (high + 8 / scale))
            painter.drawLine(at(axis * (low - 8 / scale)), tip)
            painter.drawText(tip + QtCore.QPointF(3, -2), letter)
        painter.setPen(QtCore.Qt.NoPen)
        painter.setBrush(QtGui.QColor(240, 138, 28))
        painter.drawEllipse(at(centre), 3.0, 3.0)
        painter.end()
