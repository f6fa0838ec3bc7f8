"""The panel's choice of what the 3D view shows."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide import QtCore, QtGui

from ....language import tr
from ....presentation import kinds, picture
from ....presentation.failure import shown_step
from ....presentation.picture import ENVELOPED, SWINGING, WITH_STATE, Choice, offered_kinds, shown_combination
from ....presentation.plates import shown_plates
from ....presentation.wording import KIND_NAMES, figure_name, force_name, theory_name
from ....solver.results import FORCES, REACTIONS, Results

STEPS_TO_DOUBLE = 4
WIDEST_LIST = 600  # pixels
_LISTS = ("kind", "combination", "force", "reaction", "theory", "figure", "plate")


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
        self.boxes = {key: narrow_box() for key in _LISTS}
        for key, box in self.boxes.items():
            box.activated.connect(lambda *_, key=key: self._activated(key))
        self.mode = QtGui.QSpinBox()
        self.mode.setPrefix(tr("No.") + " ")
        self.mode.setWrapping(True)
        self.mode.valueChanged.connect(lambda number: self.chosen.emit({"mode": int(number)}))
        self.step = QtGui.QSlider(QtCore.Qt.Horizontal)
        self.step.setToolTip(tr("Step"))
        self.step.setPageStep(1)
        self.step.valueChanged.connect(lambda step: self.chosen.emit({"step": int(step)}))
        self.scale = QtGui.QSlider(QtCore.Qt.Horizontal)
        self.scale.setRange(-3 * STEPS_TO_DOUBLE, 3 * STEPS_TO_DOUBLE)
        self.scale.setPageStep(2)
        self.scale.valueChanged.connect(lambda step: self.chosen.emit({"scale": 2 ** (step / STEPS_TO_DOUBLE)}))
        self.animate = QtGui.QCheckBox(tr("Animate"))
        self._scale_label, self._combination_label = QtGui.QLabel(tr("Scale")), QtGui.QLabel(tr("Combination"))

        boxes = self.boxes
        variants = [boxes[key] for key in ("force", "reaction", "figure", "plate")]
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        lines = (
            (QtGui.QLabel(tr("Show")), boxes["kind"], *variants, self.mode, self.step),
            (self._combination_label, boxes["combination"], boxes["theory"]),
            (self._scale_label, self.scale, self.animate),
        )
        for row, (label, *widgets) in enumerate(lines):
            line = QtGui.QHBoxLayout()
            for widget in widgets:
                line.addWidget(widget, 0 if widget in (self.mode, self.animate) else 1)
            grid.addWidget(label, row, 0)
            grid.addLayout(line, row, 1)
        for widget in (*variants, self.mode, self.step):  # all at once would widen the panel for good
            widget.hide()

    def _activated(self, key: str) -> None:
        value = self.boxes[key].currentData() or None
        if key == "kind" and value is None:
            self.hidden.emit()
        else:
            self.chosen.emit({key: value} | ({"figure": None, "step": None} if key == "combination" else {}))

    def present(self, results: Results, choice: Choice, visible: bool, swinging: bool) -> None:
        kind, shown = choice.kind if visible else None, shown_combination(results, choice)
        self._fill_lists(results, choice, kind)
        result = results.combinations[shown] if kind in (*WITH_STATE, kinds.PATH) else None
        path = result and result.path
        if kind == kinds.PLATE:
            modes = max(len(plate.shapes) for plate in shown_plates(results, choice).values())
        else:
            modes = len(results.overview[shown].alpha_cr) if shown else 0

        quiet = (self.mode, self.step, self.scale, self.animate)
        for widget in quiet:
            widget.blockSignals(True)
        self.mode.setRange(1, max(1, modes))
        self.mode.setValue(choice.mode)
        self.step.setRange(0, len(path.factors) - 1 if path else 0)
        self.step.setValue(shown_step(path, choice) if path else 0)
        self.scale.setValue(round(STEPS_TO_DOUBLE * math.log2(choice.scale)))
        self.animate.setChecked(swinging)
        for widget in quiet:
            widget.blockSignals(False)

        has_theories = result is not None and (result.second_order is not None or result.status != "ok")
        wanted = {
            self.boxes["theory"]: kind in WITH_STATE and has_theories,
            self.boxes["force"]: kind == kinds.FORCES,
            self.boxes["reaction"]: kind == kinds.REACTIONS,
            self.boxes["figure"]: kind == kinds.IMPERFECTIONS,
            self.boxes["plate"]: kind == kinds.PLATE,
            self.mode: kind in (kinds.MODE, kinds.PLATE),
            self.step: kind == kinds.PATH,
            self.animate: kind in SWINGING,
            **dict.fromkeys((self._combination_label, self.boxes["combination"]), choice.kind != kinds.PLATE),
            **dict.fromkeys((self._scale_label, self.scale), kind in (*SWINGING, *WITH_STATE, kinds.PATH)),
        }
        for widget, is_wanted in wanted.items():
            widget.setVisible(is_wanted)

    def _fill_lists(self, results: Results, choice: Choice, kind: str | None) -> None:
        governing = shown_combination(results, replace(choice, combination=None))
        first = tr("Envelope") if choice.kind in ENVELOPED else tr("Governing: {name}", name=governing)
        pictures = [(tr(KIND_NAMES[key]), key) for key in offered_kinds(results)]
        theories = [(theory_name(results, False), picture.HIGHEST), (theory_name(results, True), picture.FIRST)]
        figures = [(figure_name(results, name), name) for name in results.figures]
        self._offer("kind", [*pictures, (tr("The model"), "")], kind)
        self._offer("combination", [(first, ""), *((name, name) for name in results.overview)], choice.combination)
        self._offer("force", [(force_name(key), key) for key in FORCES], choice.force)
        self._offer("reaction", [(key, key) for key in REACTIONS], choice.reaction)
        self._offer("theory", theories, choice.theory)
        self._offer("figure", [(tr("Governing"), ""), *figures], choice.figure)
        self._offer("plate", [(tr("All panels"), ""), *((name, name) for name in results.plates)], choice.plate)

    def _offer(self, key: str, items: Iterable[tuple[str, str]], current: Any) -> None:
        box, items = self.boxes[key], list(items)
        if items != [(box.itemText(index), box.itemData(index)) for index in range(box.count())]:
            box.clear()
            for text, value in items:
                box.addItem(text, value)
            box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, WIDEST_LIST))
        box.setCurrentIndex(max(0, box.findData(current or "")))
