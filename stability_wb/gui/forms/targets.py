"""The part of a panel in which members or nodes are picked."""

from collections.abc import Callable, Iterator
from typing import Any

import FreeCADGui
import numpy as np
from PySide import QtGui

from ...document.kinds import Kind
from ...document.members.tree import Tree
from ...document.objects import kind_of
from ...document.reading import Reading
from ...document.targets import Target, key_of, target
from ...language import mark, tr
from ..drawing.painter import painter
from ..selection import Pick, picks
from .widgets import button, combo_box, delayed, plain_label, row, say

_PLACES = {
    "nearest": mark("The node nearest to the click"),
    "start": mark("The start"),
    "end": mark("The end"),
    "both": mark("Both ends"),
    "lowest": mark("The lowest ends"),
    "share": mark("A point along the member"),
}
_PLACE_WORDS = {"start": mark("start"), "end": mark("end"), "lowest": mark("lowest ends")}


class TargetBox:
    """A click in the 3D view or the tree adds what it hits, and a second click takes it out again."""

    def __init__(self, analysis: Any, kind: Kind, targets: list[Target], changed: Callable[[], object]) -> None:
        self._analysis, self._kind, self.targets, self._changed = analysis, kind, list(targets), changed
        self._on_nodes = kind.acts_on == "nodes"
        self.widget = QtGui.QGroupBox()
        self.list = QtGui.QListWidget()
        self.list.setSelectionMode(QtGui.QAbstractItemView.ExtendedSelection)
        self.list.setFixedHeight(5 * self.list.fontMetrics().lineSpacing() + 12)
        self.hint = plain_label()
        self.share = QtGui.QDoubleSpinBox()
        self.share.setRange(0, 100)
        self.share.setValue(50)
        self.share.setSuffix(" %")
        self.share.hide()
        self.place = combo_box({key: tr(text) for key, text in _PLACES.items()}, self._place_changed)
        alike = tr("Add all members of the same section that lie the same way.")
        self.buttons = {
            "alike": button(tr("Add alike"), self.add_alike, alike),
            "remove": button(tr("Remove"), self._remove, tr("Remove the lines that are selected in the list.")),
            "clear": button(tr("Clear"), lambda: self._set([])),
        }
        layout = QtGui.QVBoxLayout(self.widget)
        if self._on_nodes:
            layout.addWidget(row(self.place, self.share))
        for widget in (self.list, self.hint, row(*self.buttons.values())):
            layout.addWidget(widget)
        self._soon = delayed(0, self.take_selection, self.widget)
        FreeCADGui.Selection.addObserver(self)

    def forget(self) -> None:
        FreeCADGui.Selection.removeObserver(self)

    def addSelection(self, *_: object) -> None:
        self._soon.start()

    def take_selection(self, toggle: bool = True) -> None:
        doc = self._analysis.Document
        found = [
            pick
            for pick in picks(doc, self._candidates())
            if kind_of(pick.obj) in (None, "drawing", "imported", "hall")
        ]
        new = list(dict.fromkeys(item for pick in found for item in self._targets_of(pick)))
        FreeCADGui.Selection.clearSelection()
        known = {(item.key, item.place) for item in self.targets}
        if toggle and len(new) == 1 and (new[0].key, new[0].place) in known:
            self._set([item for item in self.targets if (item.key, item.place) != (new[0].key, new[0].place)])
        elif new:
            self._set(self.targets + [item for item in new if (item.key, item.place) not in known])
        elif found:
            text = tr("'{name}' is not a member of this analysis. A line needs a section first.")
            say(self.hint, text.format(name=found[0].obj.Label))

    def add_alike(self) -> None:
        reading = painter().reading(self._analysis)
        members = reading.frame["members"]

        def sort_of(name: str) -> tuple[Any, ...]:
            return members[name]["section"], *np.abs(reading.lines[name].axes[0]).round(1)

        new = []
        for place in dict.fromkeys(item.place for item in self.targets if item.place in ("", "start", "end", "lowest")):
            taken = {name for item in self.targets if item.place == place for name in reading.members_of(item)}
            sorts = {sort_of(name) for name in taken}
            new += [Target(reading.pieces[n].key, n, place) for n in members if n not in taken and sort_of(n) in sorts]
        self._set(self.targets + new)

    def show(self, edited: str) -> None:
        """Call it when the targets are in the document, since picking a point along a member makes a node there."""
        reading = painter().reading(self._analysis)
        find = reading.nodes_of if self._on_nodes else reading.members_of
        found = [find(item) for item in self.targets]
        items = {name for names in found for name in names}
        self.list.clear()
        for item, names in zip(self.targets, found):
            place = _PLACE_WORDS.get(item.place) if isinstance(item.place, str) else None
            text = item.label + (f", {tr(place)}" if place and item.label not in reading.frame["nodes"] else "")
            gone = not names and not reading.pieces_of(item)
            self.list.addItem(
                f"{text} ({tr('gone')})" if gone else f"{text} ({len(names)})" if len(names) > 1 else text
            )
        title = tr("Nodes: {count}", count=len(items)) if self._on_nodes else tr("Members: {count}", count=len(items))
        self.widget.setTitle(title)
        say(
            self.hint, "" if self.targets else tr("Click them in the 3D view, or pick them or their group in the tree.")
        )
        painter().pick(self._analysis.Document, ((), items) if self._on_nodes else (items, ()), edited)

    def _candidates(self) -> Reading:
        """The inputs that bring members into an analysis may pick those that are not in it yet."""
        reading = painter().reading(self._analysis)
        if self._kind.name not in ("member", "analysis") or self._analysis.WholeDocument:
            return reading
        known = {piece.key for piece in reading.candidates}
        outside = [piece for piece in Tree(self._analysis.Document).pieces(None) if piece.key not in known]
        return Reading(reading.names, reading.candidates + outside, reading.frame, pieces=reading.pieces)

    def _targets_of(self, pick: Pick) -> Iterator[Target]:
        reading = painter().reading(self._analysis)
        pieces = [piece for piece in pick.pieces if not piece.left_out or self._kind.name in ("member", "analysis")]
        whole = pick.whole and pieces and all(key_of(pick.obj) in (piece.key, *piece.groups) for piece in pieces)
        owners = [target(pick.obj)] if whole else [Target(piece.key, piece.name) for piece in pieces]
        place = self.place.currentData()
        if not self._on_nodes:
            yield from owners
        elif pick.node:
            yield reading.node_target(pick.node)
        elif place == "nearest" and pick.point is not None and pieces:
            nodes = [node for piece in pieces for node in reading.frame["members"][piece.name]["nodes"]]
            yield reading.node_target(min(nodes, key=lambda n: np.linalg.norm(reading.frame["nodes"][n] - pick.point)))
        elif place == "share":
            share = self.share.value()
            yield from (Target(key, f"{label}, {self.share.text()}", share / 100) for key, label, _ in owners)
        else:
            unclicked = "lowest" if self._kind.name in ("support", "settlement") else "end"
            places = {"both": ("start", "end"), "nearest": (unclicked,)}.get(place, (place,))
            yield from (owner._replace(place=each) for owner in owners for each in places)

    def _place_changed(self, *_: object) -> None:
        self.share.setVisible(self.place.currentData() == "share")

    def _remove(self) -> None:
        chosen = {index.row() for index in self.list.selectedIndexes()}
        self._set([item for number, item in enumerate(self.targets) if number not in chosen])

    def _set(self, targets: list[Target]) -> None:
        self.targets = targets
        self._changed()
