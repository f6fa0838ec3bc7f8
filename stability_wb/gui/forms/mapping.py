"""The mapping table: what the source calls its sections and grades, and what they are to be."""

import html
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from ...document.fields import MaterialName, SectionName
from ...document.members.choices import grade_row
from ...document.members.library import Names
from ...document.objects import values_of
from ...document.reading import Reading
from ...language import tr
from ..drawing.painter import painter
from .editors import Editor, editor_for


class MappingTable:
    """Unknown names come first, in bold. An empty cell shows in grey what is used now."""

    def __init__(self, analysis: Any, changed: Callable[[], object]) -> None:
        self._analysis, self._changed = analysis, changed
        self.editors: dict[tuple[str, str], Editor] = {}
        self._unknown: set[tuple[str, str]] = set()
        self._members: list[list[str]] = []
        self.widget = table = QtGui.QTableWidget(0, 2)
        table.setHorizontalHeaderLabels([tr("In the source"), tr("Use")])
        table.verticalHeader().hide()
        table.verticalHeader().setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
        table.horizontalHeader().setSectionResizeMode(QtGui.QHeaderView.Stretch)
        table.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
        table.setTextElideMode(QtCore.Qt.ElideMiddle)
        table.currentCellChanged.connect(self._highlight)

    def fill(self, reading: Reading) -> None:
        rows: dict[tuple[str, str], list[Any]] = defaultdict(list)
        for piece in (p for p in reading.candidates if (p.bar or p.entry) and not p.left_out and not p.is_line):
            for row, known in (
                (("SectionMap", piece.section_label), piece.section_known),
                (("GradeMap", grade_row(piece)), piece.grade_known),
            ):
                rows[row].append(piece)
                self._unknown.update([] if known else [row])
        stored = values_of(self._analysis)
        for row in sorted(rows, key=lambda row: (row not in self._unknown, row[0] != "GradeMap", row[1])):
            self._add_row(row, rows[row], stored[row[0]].get(row[1]))

    def values(self) -> dict[str, dict[str, str]]:
        """Raises ModelError for a name that is unknown."""
        stored, names = values_of(self._analysis), Names(self._analysis)
        tables = {table: dict(stored[table]) for table in ("SectionMap", "GradeMap")}
        for (table, label), editor in self.editors.items():
            tables[table].pop(label, None)
            if chosen := editor.get():
                (names.section if table == "SectionMap" else names.material)(chosen)
                tables[table][label] = chosen
        return tables

    def unsettled(self) -> int:
        return sum(not self.editors[row].get() for row in self._unknown)

    def _add_row(self, row: tuple[str, str], pieces: list[Any], chosen: str | None) -> None:
        is_section, bar, number = row[0] == "SectionMap", pieces[0].bar, self.widget.rowCount()
        used = (bar.section.name, bar.material) if bar else (pieces[0].entry["section"], pieces[0].entry["material"])
        field = SectionName("", "", blank=used[0]) if is_section else MaterialName("", "", blank=used[1])
        editor = self.editors[row] = editor_for(field, self._analysis, self._changed)
        editor.set(chosen)
        label = row[1] if is_section or pieces[0].grade_label else tr("No material")
        item = QtGui.QTableWidgetItem(f"{label} ({len(pieces)})")
        item.setToolTip(f"<p>{html.escape(label)}</p>")
        font = item.font()
        font.setBold(row in self._unknown)
        item.setFont(font)
        self.widget.insertRow(number)
        self.widget.setItem(number, 0, item)
        self.widget.setCellWidget(number, 1, editor.widget)
        self._members.append([piece.name for piece in pieces])

    def _highlight(self, number: int, *_: object) -> None:
        painter().pick(self._analysis.Document, (self._members[number], ()) if number >= 0 else None)
