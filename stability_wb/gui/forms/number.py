"""The line in which a quantity is typed."""

from collections.abc import Callable

from PySide import QtGui

from ...document.units import Unit
from ...language import tr
from . import quantities


class Number(QtGui.QLineEdit):
    """Keeps all digits of a value until the user edits its text."""

    def __init__(self, unit: Unit, changed: Callable[..., object], blank: str = "") -> None:
        super().__init__()
        self._unit, self._blank = unit, blank
        self._given: tuple[str, float | None] = ("", None)
        self.setPlaceholderText(tr(blank) if blank else "0")
        self.setMinimumWidth(40)
        self.textEdited.connect(changed)

    def value(self) -> float | None:
        if not self.text().strip():
            return None if self._blank else 0.0
        return self._given[1] if self.text() == self._given[0] else quantities.parse(self.text(), self._unit)

    def set_value(self, value: float | None) -> None:
        empty = value is None or not (value or self._blank)
        self._given = ("" if empty else quantities.as_text(value or 0.0, self._unit), value)
        self.setText(self._given[0])
        self.setCursorPosition(0)
