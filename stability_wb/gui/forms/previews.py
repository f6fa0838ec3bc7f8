"""What a panel shows beside its form: a drawing of the section or the hall, or the sum of a load."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide import QtCore, QtGui

from ...document import units
from ...document.kinds import KINDS
from ...document.members.library import section_entry, section_from
from ...document.read_loads import resultant
from ...language import tr
from ...solver.errors import ModelError
from ..drawing.picture import sum_text
from .quantities import with_unit
from .section_view import SectionView
from .widgets import plain_label


class LoadSum:
    def __init__(self) -> None:
        self.widget = plain_label()

    def show(self, obj: Any, values: Mapping[str, Any], reading: Any) -> None:
        lines = [sum_text(resultant(reading, reading.applied[obj.Name]))]
        if surface := reading.surfaces.get(obj.Name):
            lines.append(tr("Loaded area: {area}", area=with_unit(surface.area, units.SURFACE)))
        self.widget.setText("\n".join(lines))


class OwnSection:
    def __init__(self) -> None:
        self.widget = SectionView()

    def show(self, obj: Any, values: Mapping[str, Any], reading: Any) -> None:
        try:
            self.widget.show_section(section_from(obj.Label, section_entry(obj.Document, values)))
        except ModelError as error:
            self.widget.show_section(None, str(error))


class HallSketch(QtGui.QWidget):
    """One frame, to scale."""

    def __init__(self) -> None:
        super().__init__()
        self.widget = self
        self._values: Mapping[str, Any] = {}
        self.setFixedHeight(110)

    def show(self, obj: Any, values: Mapping[str, Any], reading: Any) -> None:
        self._values = values
        self.update()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        values = self._values
        if not (values and values["Span"] > 0 and values["Eaves"] > 0 and 0 <= values["Pitch"] < 80):
            return
        span, eaves, count = values["Span"], values["Eaves"], values["Spans"]
        ridge, line = eaves + span / 2 * math.tan(math.radians(values["Pitch"])), self.fontMetrics().height()
        scale = min((self.width() - 20) / (span * count), (self.height() - line - 14) / ridge)
        origin = np.array([(self.width() - scale * span * count) / 2, self.height() - line - 8])
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtGui.QPen(QtGui.QColor(47, 109, 181), 3))
        for left in span * np.arange(count):
            corners = [(left, 0), (left, eaves), (left + span / 2, ridge), (left + span, eaves), (left + span, 0)]
            points = [QtCore.QPointF(*(origin + scale * np.multiply(corner, (1, -1)))) for corner in corners]
            painter.drawPolyline(QtGui.QPolygonF(points))
        sizes = (with_unit(size, units.LENGTH) for size in (span * count, values["Bay"] * values["Bays"], ridge))
        painter.setPen(self.palette().color(QtGui.QPalette.WindowText))
        painter.drawText(self.rect(), QtCore.Qt.AlignBottom | QtCore.Qt.AlignHCenter, " × ".join(sizes))
        painter.end()


def preview_for(kind: str) -> Any:
    if KINDS[kind].is_load and kind not in ("temperature", "settlement"):
        return LoadSum()
    return {"section": OwnSection, "hall": HallSketch}.get(kind, lambda: None)()
