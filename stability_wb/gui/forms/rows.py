"""The table in which stiffeners and the like are entered."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide import QtGui

from ...document.fields import Quantity
from ...language import tr
from . import quantities
from .number import Number
from .widgets import button, row


class RowsTable:
    """Each item is a column, since a task panel is narrow and tall."""

    def __init__(self, parts: Sequence[Quantity], changed: Callable[[], object]) -> None:
        self._parts, self._changed = parts, changed
        self.items: list[dict[str, Number]] = []
        self._table = table = QtGui.QTableWidget(len(parts), 0)
        table.setVerticalHeaderLabels([f"{tr(part.label)} [{quantities.symbol(part.unit)}]" for part in parts])
        table.horizontalHeader().setDefaultSectionSize(64)
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
        table.setFixedHeight((len(parts) + 2) * table.verticalHeader().defaultSectionSize())
        self.add = button(tr("Add"), lambda: self._append({}))
        self.remove = button(tr("Remove"), self._remove, tr("Remove the current column, or else the last."))
        self.widget = row(table, row(self.add, self.remove), layout=QtGui.QVBoxLayout)

    def values(self) -> list[dict[str, float]]:
        """Raises ValueError."""
        return [
            {key: value for key, cell in item.items() if (value := cell.value()) is not None} for item in self.items
        ]

    def set_values(self, items: Sequence[dict[str, Any]]) -> None:
        self._table.setColumnCount(0)
        self.items = []
        for item in items:
            self._append(item)

    def _append(self, item: dict[str, Any]) -> None:
        self._table.insertColumn(len(self.items))
        cells = {part.key: Number(part.unit, lambda *_: self._changed(), part.blank) for part in self._parts}
        for number, (key, cell) in enumerate(cells.items()):
            cell.set_value(item.get(key))
            cell.setFrame(False)
            self._table.setCellWidget(number, len(self.items), cell)
        self.items.append(cells)

    def _remove(self) -> None:
        if self.items:
            column = self._table.currentColumn() % len(self.items)
            self._table.removeColumn(column)
            del self.items[column]
            self._changed()
