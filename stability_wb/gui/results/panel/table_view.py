"""A sortable view of one table."""

import html
import math
import re
from collections.abc import Collection
from typing import Any

from PySide import QtCore, QtGui

from ....presentation import palette
from ....presentation.cells import Row, Table, Word
from ....presentation.numerals import NONE
from ..scene.cards import qt_colour

Qt = QtCore.Qt
WIDEST_COLUMN, WIDEST_LONG_COLUMN = 170, 290  # pixels
SORT_ARROW = 14
_DIGITS = re.compile(r"([0-9]{1,18})")


def _missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _sort_key(value: Any) -> Any:
    if isinstance(value, str):  # "Column 2" comes before "Column 10"
        return [int(part) if index % 2 else part.casefold() for index, part in enumerate(_DIGITS.split(value))]
    return value.value if isinstance(value, Word) else value


class TableModel(QtCore.QAbstractTableModel):
    def __init__(self, parent: QtCore.QObject) -> None:
        super().__init__(parent)
        self.table = Table([], [])
        self.rows: list[Row] = []

    def load(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.rows = table, table.rows
        self.endResetModel()

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: QtCore.Qt.Orientation, role: int = Qt.DisplayRole) -> Any:
        if orientation != Qt.Horizontal or role not in (Qt.DisplayRole, Qt.ToolTipRole):
            return None
        column = self.table.columns[section]
        return column.short if column.short and role == Qt.DisplayRole else column.title

    def text(self, row: int, column: int) -> str:
        value, as_text = self.rows[row].cells[column], self.table.columns[column].text
        return NONE if _missing(value) else value.text if isinstance(value, Word) else (as_text or str)(value)

    def colour(self, row: int, column: int) -> palette.Colour | None:
        value, colouring = self.rows[row].cells[column], self.table.columns[column].colour
        if isinstance(value, Word):
            return value.colour
        return None if colouring is None or _missing(value) else colouring(value)

    def data(self, index: QtCore.QModelIndex, role: int = Qt.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Qt.DisplayRole:
            return self.text(row, column)
        if role == Qt.ToolTipRole:
            reason = getattr(self.rows[row].cells[column], "reason", "")
            return f"<p>{html.escape(reason or self.text(row, column))}</p>"
        if role == Qt.TextAlignmentRole and self.table.columns[column].text:
            return 0x82  # right and centred vertically; the flags' own type differs between PySide 2 and 6
        if role in (Qt.BackgroundRole, Qt.ForegroundRole) and (colour := self.colour(row, column)):
            return QtGui.QBrush(qt_colour(colour if role == Qt.BackgroundRole else palette.ink_on(colour)))
        return None

    def sort(self, column: int, order: QtCore.Qt.SortOrder = Qt.AscendingOrder) -> None:
        if not 0 <= column < len(self.table.columns):
            return
        filled = [row for row in self.table.rows if not _missing(row.cells[column])]
        filled.sort(key=lambda row: _sort_key(row.cells[column]), reverse=order == Qt.DescendingOrder)
        self.beginResetModel()
        self.rows = filled + [row for row in self.table.rows if _missing(row.cells[column])]
        self.endResetModel()


class _KeepColour(QtGui.QStyledItemDelegate):
    """A picked row still shows whether it fails, and style sheets do not paint over the colour."""

    def paint(self, painter: QtGui.QPainter, option: QtGui.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        background = index.data(Qt.BackgroundRole)
        if background is None:
            super().paint(painter, option, index)
            return
        painter.save()
        painter.fillRect(option.rect, background)
        painter.setPen(index.data(Qt.ForegroundRole).color())
        painter.drawText(option.rect.adjusted(0, 0, -4, 0), 0x82, index.data())
        painter.restore()


class TableView(QtGui.QTableView):
    picked = QtCore.Signal(object)  # the rows that the user picked

    def __init__(self) -> None:
        super().__init__()
        self.content = TableModel(self)
        self.setModel(self.content)
        self.setItemDelegate(_KeepColour(self))
        self.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
        self.setSortingEnabled(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignLeft | Qt.AlignVCenter)
        self._quiet = False
        self.selectionModel().selectionChanged.connect(self._tell)

    def load(self, table: Table) -> None:
        """The user's order is kept while the columns stay the same."""
        header = self.horizontalHeader()
        titles = [[column.title for column in each.columns] for each in (table, self.content.table)]
        self.content.load(table)
        if titles[0] != titles[1]:
            column, descending = table.order or (-1, False)
            header.setSortIndicator(column, Qt.DescendingOrder if descending else Qt.AscendingOrder)
        self.content.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        measure = self.fontMetrics().horizontalAdvance
        for index, described in enumerate(table.columns):
            cells = [measure(self.content.text(row, index)) + 12 for row in range(min(len(table.rows), 60))]
            title = max(map(measure, (described.short or described.title).split("\n"))) + 22
            title += SORT_ARROW * (index == header.sortIndicatorSection())
            widest = WIDEST_LONG_COLUMN if described.long else WIDEST_COLUMN
            self.setColumnWidth(index, max(title, min(max(cells, default=0), widest)))

    def mark(self, rows: Collection[int]) -> None:
        """Select rows without reporting them as picked."""
        if set(rows) == set(self._selected()):
            return
        selection = QtCore.QItemSelection()
        for row in rows:
            selection.select(self.content.index(row, 0), self.content.index(row, self.content.columnCount() - 1))
        self._quiet = True
        self.selectionModel().select(selection, QtCore.QItemSelectionModel.ClearAndSelect)
        self._quiet = False
        if rows:
            first = self.content.index(min(rows), 0)
            self.selectionModel().setCurrentIndex(first, QtCore.QItemSelectionModel.NoUpdate)
            self.scrollTo(first)

    def _selected(self) -> list[int]:
        spans = self.selectionModel().selection()
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def _tell(self, *_: object) -> None:
        if not self._quiet:
            self.picked.emit([self.content.rows[row] for row in self._selected()])
