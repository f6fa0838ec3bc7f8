"""One editor for each sort of field. Values are those of the model file."""

from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from ...document import fields
from ...document.analysis import inputs
from ...document.targets import key_of
from ...document.units import NUMBER, Unit
from ...language import tr
from ...solver.model import GRADES
from . import quantities
from .number import Number
from .rows import RowsTable
from .section_picker import SectionPicker
from .widgets import combo_box, plain_label, row


class Editor:
    """`get` raises ValueError for what cannot be read. `changed` is called after each edit by the user."""

    wide = False  # it takes the panel's whole width, below its label

    def __init__(self, field: Any, analysis: Any, changed: Callable[[], object]) -> None:
        self.field, self.analysis = field, analysis
        self.changed = lambda *_: changed()
        self.widget = self.build()

    def build(self) -> QtGui.QWidget:
        raise NotImplementedError

    def get(self) -> Any:
        raise NotImplementedError

    def set(self, value: Any) -> None:
        raise NotImplementedError


def _unit_label(unit: Unit) -> list[QtGui.QWidget]:
    return [plain_label(quantities.symbol(unit), wrap=False)] if unit.metric else []


class QuantityEditor(Editor):
    def build(self) -> QtGui.QWidget:
        self.number = Number(self.field.unit, self.changed, self.field.blank)
        return row(self.number, *_unit_label(self.field.unit))

    def get(self) -> float | None:
        return self.number.value()

    def set(self, value: float | None) -> None:
        self.number.set_value(value)


class VectorEditor(Editor):
    wide = True

    def build(self) -> QtGui.QWidget:
        self.numbers = [Number(self.field.unit, self.changed) for _ in "XYZ"]
        parts = [part for axis, number in zip("XYZ", self.numbers) for part in (plain_label(axis, False), number)]
        return row(*parts, *_unit_label(self.field.unit))

    def get(self) -> list[float]:
        return [number.value() or 0.0 for number in self.numbers]

    def set(self, value: list[float] | None) -> None:
        for number, component in zip(self.numbers, value or (0, 0, 0)):
            number.set_value(component)


class EitherEditor(Editor):
    def build(self) -> QtGui.QWidget:
        self.box = combo_box({key: tr(text) for key, text in self.field.options.items()}, self.changed)
        self.number = Number(self.field.unit, self.changed)
        self._amount = row(self.number, *_unit_label(self.field.unit))
        self.box.currentIndexChanged.connect(self._show_amount)
        self._show_amount()
        return row(self.box, self._amount)

    def _show_amount(self, *_: object) -> None:
        self._amount.setHidden(self.box.currentIndex() != self.box.count() - 1)

    def get(self) -> Any:
        number = 0.0 if self._amount.isHidden() else self.number.value() or 0.0
        if self.box.currentData() == "spring" and number <= 0:
            raise ValueError(tr("A spring needs a stiffness above zero."))
        return self.field.join(self.box.currentData(), number)

    def set(self, value: Any) -> None:
        option, number = self.field.split(value)
        self.box.setCurrentIndex(self.box.findData(option))
        self.number.set_value(number)


class ChoiceEditor(Editor):
    def build(self) -> QtGui.QWidget:
        return combo_box(self.options(), self.changed)

    def options(self) -> dict[str, str]:
        return {key: tr(text) for key, text in self.field.options.items()}

    def get(self) -> str | None:
        return self.widget.currentData() or None

    def set(self, value: str | None) -> None:
        self.widget.setCurrentIndex(max(self.widget.findData(value or ""), 0))


class ReferenceEditor(ChoiceEditor):
    def options(self) -> dict[str, str]:
        return {"": tr(self.field.blank)} | {key_of(obj): obj.Label for obj in inputs(self.analysis, self.field.kind)}


class DrawingEditor(ChoiceEditor):
    def options(self) -> dict[str, str]:
        shapes = self.analysis.Document.findObjects("Part::Feature")
        flat = [obj for obj in shapes if not obj.Shape.Solids and any(wire.isClosed() for wire in obj.Shape.Wires)]
        return {"": tr("None")} | {key_of(obj): obj.Label for obj in flat}


class FlagEditor(Editor):
    def build(self) -> QtGui.QWidget:
        box = QtGui.QCheckBox(tr(self.field.label))
        box.clicked.connect(self.changed)
        return box

    def get(self) -> bool:
        return self.widget.isChecked()

    def set(self, value: bool | None) -> None:
        self.widget.setChecked(bool(value))


class ChoicesEditor(Editor):
    wide = True

    def build(self) -> QtGui.QWidget:
        self.boxes = {key: QtGui.QCheckBox(tr(text)) for key, text in self.field.options.items()}
        for box in self.boxes.values():
            box.clicked.connect(self.changed)
        return row(*self.boxes.values(), layout=QtGui.QVBoxLayout)

    def get(self) -> list[str]:
        return [key for key, box in self.boxes.items() if box.isChecked()]

    def set(self, value: list[str] | None) -> None:
        for key, box in self.boxes.items():
            box.setChecked(key in (value or ()))


class IntegerEditor(Editor):
    def build(self) -> QtGui.QWidget:
        box = QtGui.QSpinBox()
        box.setRange(self.field.lowest, self.field.highest)
        box.valueChanged.connect(self.changed)
        return box

    def get(self) -> int:
        return self.widget.value()

    def set(self, value: int | None) -> None:
        self.widget.setValue(value or 0)


class TextEditor(Editor):
    def build(self) -> QtGui.QWidget:
        self.line = QtGui.QLineEdit()
        self.line.setPlaceholderText(tr(self.field.blank))
        self.line.textEdited.connect(self.changed)
        return self.line

    def get(self) -> str | None:
        return self.line.text().strip() or None

    def set(self, value: str | None) -> None:
        self.line.setText(value or "")
        self.line.setCursorPosition(0)


class SectionEditor(TextEditor):
    def build(self) -> QtGui.QWidget:
        self.button = QtGui.QToolButton()
        self.button.setText("…")
        self.button.setToolTip(tr("Pick a section"))
        self.button.clicked.connect(self._browse)
        return row(super().build(), self.button)

    def _browse(self, *_: object) -> None:
        SectionPicker(self.widget, self.analysis, self.line.text(), self._picked).open()

    def _picked(self, name: str) -> None:
        self.set(name)
        self.changed()


class MaterialEditor(TextEditor):
    def build(self) -> QtGui.QWidget:
        own = [obj.Label for obj in inputs(self.analysis, "material")] if self.analysis else []
        box = combo_box({name: name for name in (*own, *GRADES)}, self.changed)
        box.setEditable(True)
        box.setInsertPolicy(QtGui.QComboBox.NoInsert)
        self.line = box.lineEdit()
        self.line.setPlaceholderText(tr(self.field.blank))
        self.line.textEdited.connect(self.changed)
        return box


class LinesEditor(Editor):
    wide = True

    def build(self) -> QtGui.QWidget:
        text = QtGui.QPlainTextEdit()
        text.setFixedHeight(4 * text.fontMetrics().lineSpacing() + 12)
        text.setTabChangesFocus(True)
        text.textChanged.connect(self.changed)
        return text

    def get(self) -> list[str]:
        return [line for line in self.widget.toPlainText().splitlines() if line.strip()]

    def set(self, value: list[str] | None) -> None:
        self.widget.setPlainText("\n".join(value or ()))


class FactorsEditor(Editor):
    wide = True

    def build(self) -> QtGui.QWidget:
        widget = QtGui.QWidget()
        layout = QtGui.QFormLayout(widget)
        layout.setContentsMargins(QtCore.QMargins())
        self.cells: dict[str, Any] = {}
        for obj in inputs(self.analysis, self.field.kind):
            signs = {"0": "0", "1": "+", "-1": "−"}
            cell = combo_box(signs, self.changed) if self.field.signs else Number(NUMBER, self.changed)
            self.cells[key_of(obj)] = cell
            layout.addRow(plain_label(obj.Label), cell)
        if not self.cells:
            missing = tr("Add an imperfection first.") if self.field.signs else tr("Add a load case first.")
            layout.addRow(plain_label(missing))
        return widget

    def get(self) -> dict[str, float]:
        read = (lambda cell: float(cell.currentData())) if self.field.signs else Number.value
        return {key: factor for key, cell in self.cells.items() if (factor := read(cell))}

    def set(self, value: dict[str, float] | None) -> None:
        for key, cell in self.cells.items():
            factor = (value or {}).get(key, 0.0)
            if self.field.signs:
                cell.setCurrentIndex(cell.findData(f"{factor:.0f}"))
            else:
                cell.set_value(factor)


class RowsEditor(Editor):
    wide = True

    def build(self) -> QtGui.QWidget:
        self.table = RowsTable(self.field.parts, self.changed)
        return self.table.widget

    def get(self) -> list[dict[str, float]]:
        return self.table.values()

    def set(self, value: list[dict[str, float]] | None) -> None:
        self.table.set_values(value or [])


_EDITORS: dict[type, type[Editor]] = {
    fields.Quantity: QuantityEditor,
    fields.Vector: VectorEditor,
    fields.Either: EitherEditor,
    fields.Choice: ChoiceEditor,
    fields.Choices: ChoicesEditor,
    fields.Reference: ReferenceEditor,
    fields.Drawing: DrawingEditor,
    fields.Flag: FlagEditor,
    fields.Integer: IntegerEditor,
    fields.SectionName: SectionEditor,
    fields.MaterialName: MaterialEditor,
    fields.Text: TextEditor,
    fields.Lines: LinesEditor,
    fields.Rows: RowsEditor,
    fields.Factors: FactorsEditor,
}


def editor_for(field: fields.Field, analysis: Any, changed: Callable[[], object]) -> Editor:
    return next(_EDITORS[sort] for sort in type(field).__mro__ if sort in _EDITORS)(field, analysis, changed)
