"""Following the documents, so that results are drawn, marked as outdated and picked."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ...document import results as stored
from ...document.analysis import analysis_of, inputs
from ...document.objects import kind_of
from ..command import missing_packages
from .events import events
from .scene.veil import Veil
from .view_provider import EntryView, ResultsView

PAUSE = 400  # ms after the last edit, so that a burst of them reads the model once
_LOOKS = {"Visibility", "Label2", "_GroupTouched"}


def view_of(obj: Any) -> ResultsView | None:
    proxy = obj.ViewObject.Proxy if stored.role_of(obj) == stored.RESULTS else None
    return proxy if isinstance(proxy, ResultsView) else None


def views_in(doc: Any) -> list[ResultsView]:
    return [view for obj in stored.all_results(doc) if (view := view_of(obj))]


def _timer(milliseconds: int, action: Any) -> QtCore.QTimer:
    timer = QtCore.QTimer()
    timer.setSingleShot(True)
    timer.setInterval(milliseconds)
    timer.timeout.connect(action)
    return timer


class Watcher:
    """FreeCAD calls the slots in the middle of its own work, so they only take notes for later."""

    def __init__(self) -> None:
        self.edits: Counter[str] = Counter()  # by document: how often anything that may be model was touched
        self.ignores = False
        self._veils: dict[str, Veil] = {}
        self._views: dict[str, list[ResultsView]] = {}
        self._to_draw: set[str] = set()
        self._edited: set[str] = set()
        self._checked: set[str] = set()
        self._draw_soon = _timer(0, self._draw)
        self._check_soon = _timer(PAUSE, self.check)
        self._select_soon = _timer(0, self._selected)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Selection.addObserver(self)

    @contextmanager
    def ignoring(self) -> Iterator[None]:
        """For changes that leave the model as it is, since reading a large one again takes a second."""
        self.ignores = True
        try:
            yield
        finally:
            self.ignores = False

    def look_at(self, doc: Any) -> None:
        self._to_draw.add(doc.Name)
        self._draw_soon.start()

    def _draw(self) -> None:
        for doc in self._take(self._to_draw):
            stored.repair_results(doc)
            if doc.Name not in self._checked:  # it may have been edited without this add-on
                self._checked.add(doc.Name)
                self._check_later(doc)
            for view in views_in(doc):
                view.refresh()
            self.veil(doc)
        events.results_changed.emit()

    def check(self) -> None:
        """Compare the results of edited documents with their models."""
        for doc in self._take(self._edited):
            for view in views_in(doc) if not missing_packages() else ():
                outdated = stored.is_outdated(view.view.Object)
                # Whoever edits the model wants to see it.
                if (outdated and not view.outdated) or FreeCADGui.Control.activeDialog():
                    view.view.Visibility = False
                view.mark(outdated)
                view.refresh()

    def _take(self, names: set[str]) -> list[Any]:
        documents = [doc for name, doc in FreeCAD.listDocuments().items() if name in names]
        # While a file opens, FreeCAD keeps its window alive, and so these timers too.
        busy = {doc.Name for doc in documents if doc.Restoring or doc.Recomputing}
        names.intersection_update(busy)
        if busy:
            QtCore.QTimer.singleShot(100, self._draw_soon.start)
            self._check_soon.start()
        return [doc for doc in documents if doc.Name not in busy]

    def veil(self, doc: Any) -> None:
        names: set[str] = set()
        self._views[doc.Name] = views_in(doc)
        for view in self._views[doc.Name]:
            if view.view.Visibility and view.display is not None:
                analysis = analysis_of(view.view.Object)
                names.update(view.view.Object.Sources)
                drawn = [analysis, *inputs(analysis)] if analysis else []
                names.update(obj.Name for obj in drawn if kind_of(obj) != "support")
        self._veils.setdefault(doc.Name, Veil()).cover(doc, names - {""})

    def _note_edit(self, doc: Any) -> None:
        if doc is not None and not self.ignores:
            self.edits[doc.Name] += 1
            self._check_later(doc)

    def _check_later(self, doc: Any) -> None:
        if doc.Name in self._checked:
            self._edited.add(doc.Name)
            self._check_soon.start()

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name not in _LOOKS and not stored.role_of(obj):
            self._note_edit(obj.Document)

    def slotCreatedObject(self, obj: Any) -> None:
        self._note_edit(obj.Document)

    def slotDeletedObject(self, obj: Any) -> None:
        if veil := self._veils.get(obj.Document.Name):
            veil.lift(obj.Name)
        if stored.role_of(obj) == stored.RESULTS:
            if obj.ViewObject and (view := view_of(obj)):
                view.release()
            self.look_at(obj.Document)
        self._note_edit(obj.Document)

    def slotUndoDocument(self, doc: Any) -> None:
        self.look_at(doc)
        self._note_edit(doc)

    slotRedoDocument = slotUndoDocument

    def slotActivateDocument(self, doc: Any) -> None:
        self.look_at(doc)

    def slotDeletedDocument(self, doc: Any) -> None:
        events.document_closing.emit(doc.Name)
        for view in self._views.pop(doc.Name, ()):  # the document's own way to them is gone already
            view.release()
        self._veils.pop(doc.Name, None)
        self._checked.discard(doc.Name)
        self._draw_soon.start()

    def addSelection(self, *_: object) -> None:
        self._select_soon.start()

    removeSelection = setSelection = clearSelection = addSelection

    def _selected(self) -> None:
        selected = FreeCADGui.Selection.getSelection()
        if len(selected) == 1 and isinstance(entry := getattr(selected[0].ViewObject, "Proxy", None), EntryView):
            entry.show_picture()
        events.selection_changed.emit()


@cache
def watcher() -> Watcher:
    return Watcher()
