"""The panel's choice of what the 3D view shows."""

import math
from collections.abc import Iterable
from typing import Any

from PySide import QtCore, QtGui

from ....language import tr
from ....solver.results import FORCES, REACTIONS, Results
from ..pictures import picture
from ..pictures.picture import Choice, shown_combination
from ..pictures.wording import KIND_NAMES, force_name, theory_name

STEPS_TO_DOUBLE = 4
_WITH_STATE = (picture.DEFORMED, picture.FORCES, picture.REACTIONS)
_WITH_SHAPE = (picture.MODE, picture.DEFORMED, picture.IMPERFECTIONS)


def narrow_box() -> QtGui.QComboBox:
    """A long name in the list must not widen the panel."""
    box = QtGui.QComboBox()
    box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(8)
    return box


class Controls(QtGui.QWidget):
    chosen = QtCore.Signal(object)  # fields of Choice
    hidden = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {key: narrow_box() for key in ("kind", "combination", "force", "reaction", "theory", "figure")}
        for key, box in self.boxes.items():
            box.activated.connect(lambda *_, key=key: self._activated(key))
        self.mode = QtGui.QSpinBox()
        self.mode.setPrefix(tr("No.") + " ")
        self.mode.setWrapping(True)
        self.mode.valueChanged.connect(lambda number: self.chosen.emit({"mode": int(number)}))
        self.scale = QtGui.QSlider(QtCore.Qt.Horizontal)
        self.scale.setRange(-3 * STEPS_TO_DOUBLE, 3 * STEPS_TO_DOUBLE)
        self.scale.setPageStep(2)
        self.scale.valueChanged.connect(lambda step: self.chosen.emit({"scale": 2 ** (step / STEPS_TO_DOUBLE)}))
        self.animate = QtGui.QCheckBox(tr("Animate"))
        self._scale_label = QtGui.QLabel(tr("Scale"))

        boxes = self.boxes
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        lines = (
            (QtGui.QLabel(tr("Show")), boxes["kind"], self.mode, boxes["force"], boxes["reaction"], boxes["figure"]),
            (QtGui.QLabel(tr("Combination")), boxes["combination"], boxes["theory"]),
            (self._scale_label, self.scale, self.animate),
        )
        for row, (label, *widgets) in enumerate(lines):
            line = QtGui.QHBoxLayout()
            for widget in widgets:
                line.addWidget(widget, 0 if widget in (self.mode, self.animate) else 1)
            grid.addWidget(label, row, 0)
            grid.addLayout(line, row, 1)

    def _activated(self, key: str) -> None:
        value = self.boxes[key].currentData() or None
        if key == "kind" and value is None:
            self.hidden.emit()
        else:
            self.chosen.emit({key: value} | ({"figure": None} if key == "combination" else {}))

    def present(self, results: Results, choice: Choice, visible: bool, swinging: bool) -> None:
        kind = choice.kind if visible else None
        governing = shown_combination(results, Choice(choice.kind))
        first = tr("Envelope") if choice.kind == picture.UTILISATION else tr("Governing: {name}", name=governing)
        self._offer("kind", [*((tr(text), key) for key, text in KIND_NAMES.items()), (tr("The model"), "")], kind)
        self._offer("combination", [(first, ""), *((name, name) for name in results.overview)], choice.combination)
        self._offer("force", [(force_name(key), key) for key in FORCES], choice.force)
        self._offer("reaction", [(key, key) for key in REACTIONS], choice.reaction)
        theories = [(theory_name(results, False), picture.HIGHEST), (theory_name(results, True), picture.FIRST)]
        self._offer("theory", theories, choice.theory)
        self._offer("figure", [(tr("Governing"), ""), *((name, name) for name in results.figures)], choice.figure)

        shown = shown_combination(results, choice)
        for widget in (self.mode, self.scale, self.animate):
            widget.blockSignals(True)
        self.mode.setRange(1, max(1, len(results.overview[shown].alpha_cr)))
        self.mode.setValue(choice.mode)
        self.scale.setValue(round(STEPS_TO_DOUBLE * math.log2(choice.scale)))
        self.animate.setChecked(swinging)
        for widget in (self.mode, self.scale, self.animate):
            widget.blockSignals(False)

        result = results.combinations[shown] if kind in _WITH_STATE else None
        self.boxes["theory"].setVisible(bool(result and (result.second_order or result.status != "ok")))
        self.boxes["force"].setVisible(kind == picture.FORCES)
        self.boxes["reaction"].setVisible(kind == picture.REACTIONS)
        self.boxes["figure"].setVisible(kind == picture.IMPERFECTIONS)
        self.mode.setVisible(kind == picture.MODE)
        self.animate.setVisible(kind in _WITH_SHAPE)
        for widget in (self._scale_label, self.scale):
            widget.setVisible(kind in _WITH_SHAPE + _WITH_STATE)

    def _offer(self, key: str, items: Iterable[tuple[str, str]], current: Any) -> None:
        box, items = self.boxes[key], list(items)
        if items != [(box.itemText(index), box.itemData(index)) for index in range(box.count())]:
            box.clear()
            for text, value in items:
                box.addItem(text, value)
        box.setCurrentIndex(max(0, box.findData(current or "")))
