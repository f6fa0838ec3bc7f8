"""The panel in which the user sees what was assumed, joined and left out, and corrects it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from ...document.analysis import analysis_of
from ...document.kinds import KINDS
from ...document.objects import assign_changed, require_known_format, values_of
from ...document.reading import Reading
from ...document.targets import key_of, object_of
from ...language import mark, tr
from ...solver.errors import ModelError
from ..command import solver_text
from ..drawing.painter import painter
from .form import Form
from .mapping import MappingTable
from .panel import Panel
from .widgets import delayed, plain_label, row, say

MOST_ROWS = 500  # under one heading
_DATA = QtCore.Qt.UserRole
_JOINING = ("Tolerance", "Reach", "ProposeHinges")
_CHANGES = {
    "extended": mark("Extended"),
    "trimmed": mark("Shortened"),
    "offset": mark("Eccentric"),
    "crossing": mark("Joined where they cross"),
    "kept_apart": mark("Crossing, not joined"),
    "hinge": mark("Hinged"),
    "tension_only": mark("Tension only"),
    "duplicate": mark("Duplicates"),
}


class ModelPanel(Panel):
    def __init__(self, drawing: Any) -> None:
        super().__init__(drawing.Document, tr(KINDS["drawing"].label), "drawing")
        self.obj, self.analysis = drawing, analysis_of(drawing)
        if self.analysis is None:
            raise ModelError(tr("'{name}' is in no analysis. Drag it into one.", name=drawing.Label))
        require_known_format(self.analysis)
        self._before = {key_of(obj): values_of(obj) for obj in (drawing, self.analysis)}
        self._soon = delayed(500, self.apply, self.form)
        self.summary, self.notes = plain_label(), QtGui.QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setSpacing(2)
        self.notes.setAlternatingRowColors(True)
        self.notes.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.joining = Form(map(KINDS["analysis"].field_named, _JOINING), self.analysis, self._soon.start)
        self.joining.set_values(values_of(self.analysis))
        self.fields = Form(KINDS["drawing"].fields, self.analysis, self.apply)
        self.fields.set_values(values_of(drawing))
        self.mapping = MappingTable(self.analysis, self._soon.start)
        self.changes, self.left_out = _tree(), _tree()
        self._places: list[tuple[tuple[str, ...], Any]] = []
        self.changes.currentItemChanged.connect(self._go_to)
        self.left_out.itemChanged.connect(lambda *_: self._soon.start())
        self.tabs = QtGui.QTabWidget()
        self.tabs.setUsesScrollButtons(False)
        take_in = plain_label(tr("Tick what is a member after all."))
        for title, widgets in (
            (tr("Notes"), (self.notes,)),
            (tr("Joints"), (self.joining.widget, self.changes)),
            (tr("Mapping"), (self.mapping.widget,)),
            (tr("Left out"), (take_in, self.left_out)),
        ):
            page = row(*widgets, layout=QtGui.QVBoxLayout)
            page.layout().setContentsMargins(4, 4, 4, 4)
            self.tabs.addTab(page, title)
        self.tabs.setMinimumHeight(320)
        for widget in (self.summary, self.tabs, self.fields.widget):
            self.layout.addWidget(widget)
        painter().focus(drawing)
        reading = painter().reading(self.analysis)
        self.mapping.fill(reading)
        self._list_left_out(reading)
        self._show(reading)

    def start(self) -> None:
        super().start()
        # FreeCAD holds a command's transaction open, and Cancel is not to take back the import that led here.
        FreeCAD.closeActiveTransaction()

    def apply(self) -> bool:
        self._soon.stop()
        try:
            settings = self.joining.values() | self.mapping.values() | {"TakenIn": self._ticked()}
            options = self.fields.values()
            self.begin()
            for obj, values in ((self.analysis, settings), (self.obj, options)):
                assign_changed(obj, values)
            self._show(painter().reading(self.analysis))
        except ValueError as error:
            say(self.message, str(error))
            return False
        return True

    def confirm(self) -> bool:
        if not self.apply():
            return False
        return not any(problem.source == self.analysis.Name for problem in painter().reading(self.analysis).problems)

    def restore(self) -> None:
        for key, values in self._before.items():
            if obj := object_of(self.doc, key):
                assign_changed(obj, values)

    def _show(self, reading: Reading) -> None:
        frame, loose = reading.frame, reading.unsupported_ends()
        text = tr("Members: {members}, nodes: {nodes}, supports: {supports}")
        counts = {key: len(frame.get(key, ())) for key in ("members", "nodes", "supports")}
        self.summary.setText(f"{text.format(**counts)}\n{tr('Loose ends: {count}', count=len(loose))}")
        say(self.message, "\n".join(problem.text for problem in reading.problems[:6]))
        self.notes.clear()
        self.notes.addItems([solver_text(note) for note in frame["notes"]] or [tr("Nothing was assumed.")])
        rows: dict[str, list[tuple[str, tuple[str, ...], Any]]] = defaultdict(list)
        for end in loose:
            rows[tr("Loose ends")].append((end.member, (end.member,), end.point))
        for change in reading.changes:
            rows[tr(_CHANGES.get(change.kind, change.kind))].append(
                (solver_text(change.text), change.members, change.to_point)
            )
        self.changes.clear()
        self._places = []
        for title, found in rows.items():
            heading = QtGui.QTreeWidgetItem(self.changes, [f"{title} ({len(found)})"])
            for text, members, point in found[:MOST_ROWS]:
                QtGui.QTreeWidgetItem(heading, [text]).setData(0, _DATA, len(self._places))
                self._places.append((members, point))
        self.tabs.setTabText(2, tr("Mapping") + (f" ({self.mapping.unsettled()})" if self.mapping.unsettled() else ""))

    def _go_to(self, item: QtGui.QTreeWidgetItem | None, *_: object) -> None:
        if item is None or item.data(0, _DATA) is None:
            return
        members, point = self._places[item.data(0, _DATA)]
        painter().pick(self.doc, (members, ()))
        for view in FreeCADGui.getDocument(self.doc.Name).mdiViewsOfType("Gui::View3DInventor")[:1]:
            camera, towards = view.getCameraNode(), view.getViewDirection()
            camera.position.setValue(
                *(FreeCAD.Vector(*np.multiply(point, 1000)) - towards * camera.focalDistance.getValue())
            )

    def _list_left_out(self, reading: Reading) -> None:
        """What was taken back in stays listed, so that it can be left out again."""
        taken = set(values_of(self.analysis)["TakenIn"])
        groups: dict[str, dict[str, Any]] = defaultdict(dict)
        for piece in reading.candidates:
            key = piece.element_key
            if key in taken or (piece.left_out and not piece.quiet):
                groups[tr("Taken back in") if key in taken else solver_text(piece.left_out)].setdefault(key, piece)
        self.left_out.blockSignals(True)
        for reason, pieces in groups.items():
            heading = QtGui.QTreeWidgetItem(self.left_out, [f"{reason} ({len(pieces)})"])
            for key, piece in pieces.items():
                item = QtGui.QTreeWidgetItem(heading, [piece.name])
                if key in taken or piece.can_be_taken_in:
                    item.setData(0, _DATA, key)
                    item.setCheckState(0, QtCore.Qt.Checked if key in taken else QtCore.Qt.Unchecked)
                    heading.setFlags(heading.flags() | QtCore.Qt.ItemIsAutoTristate)
        self.left_out.blockSignals(False)

    def _ticked(self) -> list[str]:
        states = {item.data(0, _DATA): item.checkState(0) == QtCore.Qt.Checked for item in _children(self.left_out)}
        kept = [key for key in values_of(self.analysis)["TakenIn"] if states.get(key, True)]
        return list(dict.fromkeys(kept + [key for key, ticked in states.items() if ticked]))


def _tree() -> QtGui.QTreeWidget:
    tree = QtGui.QTreeWidget()
    tree.setHeaderHidden(True)
    tree.setUniformRowHeights(True)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
    return tree


def _children(tree: QtGui.QTreeWidget) -> Iterable[QtGui.QTreeWidgetItem]:
    for heading in map(tree.topLevelItem, range(tree.topLevelItemCount())):
        yield from map(heading.child, range(heading.childCount()))
