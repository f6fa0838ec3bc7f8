"""Keeping the drawing of each document's active analysis in step with the document."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ...document.analysis import activate, active_analysis, analyses, analysis_of, inputs
from ...document.objects import kind_of, repair
from ...document.results import role_of
from ...document.targets import key_of, object_of
from ..command import missing_packages, solver_text
from ..results.watching import watcher

if TYPE_CHECKING:
    from ...document.reading import Reading
    from .sheet import Sheet

PAUSE = 120  # ms after the last edit, so that a burst of them is drawn once
_LOOKS = {"Visibility", "Label2", "_GroupTouched", "Proxy", "Generated"}
_FOCUSED = ("load_case", "imperfection", "figure", "combination")


@dataclass
class _State:
    analysis: str = ""  # the key of the one that was read
    reading: "Reading | None" = None
    sheet: "Sheet | None" = None
    focus: str = ""
    edited: str = ""
    drawn_focus: str | None = None
    picked: tuple[Collection[str], Collection[str]] | None = None  # members and nodes; None follows the selection
    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)  # by layer and object


class Painter:
    """FreeCAD calls the slots in the middle of its own work, so they only take notes for later."""

    def __init__(self) -> None:
        self._states: dict[str, _State] = {}
        self._due: set[str] = set()
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.paint)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Selection.addObserver(self)

    def reading(self, analysis: Any) -> "Reading":
        """As the document stands now, faults included. Raises ModelError if it cannot be read at all."""
        from ...document.reader import read_analysis

        state = self._state(analysis.Document)
        if state.reading is None or state.analysis != key_of(analysis):
            state.reading, state.sheet = None, None
            state.analysis, state.reading = key_of(analysis), read_analysis(analysis, strict=False)
        return state.reading

    def focus(self, obj: Any) -> None:
        """Draw the analysis of `obj`, and the load case, imperfection or figure that it is or is in."""
        if analysis := analysis_of(obj):
            activate(analysis)
        while obj is not None and kind_of(obj) not in _FOCUSED:
            obj = obj.getParentGroup()
        if obj is not None:
            self._state(obj.Document).focus = key_of(obj)
        if analysis:
            self.look_at(analysis.Document, 0)

    def focused(self, analysis: Any) -> Any:
        obj = object_of(analysis.Document, self._state(analysis.Document).focus)
        return obj if obj and analysis_of(obj) == analysis else next(iter(inputs(analysis, "load_case")), None)

    def pick(self, doc: Any, picked: tuple[Collection[str], Collection[str]] | None, edited: str = "") -> None:
        """Highlight these members and nodes, until None is given. `edited` is the key of the input that is open."""
        state = self._state(doc)
        state.picked, state.edited = picked, edited
        self.look_at(doc, 0)

    def look_at(self, doc: Any, pause: int = PAUSE) -> None:
        self._state(doc)
        self._due.add(doc.Name)
        self._timer.start(pause)

    def paint(self) -> None:
        due, self._due = self._due, set()
        for doc in (doc for name, doc in FreeCAD.listDocuments().items() if name in due):
            # A sketch that is being edited changes with every move of the mouse.
            if doc.Restoring or doc.Recomputing or FreeCADGui.getDocument(doc.Name).getInEdit():
                self.look_at(doc)
            elif not missing_packages():
                self._paint(doc, self._state(doc))

    def _state(self, doc: Any) -> _State:
        return self._states.setdefault(doc.Name, _State())

    def _paint(self, doc: Any, state: _State) -> None:
        from ...presentation.picture import Legend
        from ...solver.errors import ModelError
        from .picture import caption_node

        analysis = active_analysis(doc)
        try:
            if analysis is None or not analysis.Visibility:
                state.sheet, state.nodes = None, {}
            else:
                self._update(analysis, state)
        except ModelError as error:
            state.nodes = {
                "focus": {analysis.Name: caption_node(Legend(analysis.Label, warnings=(solver_text(str(error)),)))}
            }
        for obj in (obj for each in analyses(doc) for obj in (each, *inputs(each))):
            if show := getattr(obj.ViewObject.Proxy, "show", None):
                show([layer[obj.Name] for layer in state.nodes.values() if obj.Name in layer])

    def _update(self, analysis: Any, state: _State) -> None:
        from ..results.scene.nodes import group
        from ..selection import picked_in_drawing
        from .model import draw_picked
        from .picture import focus_nodes, sheet_of, structure_nodes

        reading, focus = self.reading(analysis), self.focused(analysis)
        if state.sheet is None:
            state.sheet, state.drawn_focus = sheet_of(analysis, reading), None
            state.nodes["structure"] = structure_nodes(analysis, state.sheet)
        if state.drawn_focus != (key := key_of(focus) if focus else ""):
            state.drawn_focus, state.nodes["focus"] = key, focus_nodes(analysis, state.sheet, focus)
        picked = state.picked or picked_in_drawing(analysis, reading)
        state.nodes["picked"] = {analysis.Name: draw_picked(state.sheet, *picked).node()}
        # A hidden input is drawn, under its analysis, while it is selected or edited.
        edited = object_of(analysis.Document, state.edited)
        hidden = [obj.Name for obj in (edited, *FreeCADGui.Selection.getSelection()) if obj and not obj.Visibility]
        if found := [layer[name] for name in hidden for layer in state.nodes.values() if name in layer]:
            state.nodes["picked"][analysis.Name] = group(state.nodes["picked"][analysis.Name], *found)

    def _edited(self, obj: Any) -> None:
        state = self._states.get(obj.Document.Name) if obj.Document else None
        if state is not None and not watcher().ignores and not role_of(obj):
            state.reading = None
            self.look_at(obj.Document)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name not in _LOOKS:
            self._edited(obj)
        elif name == "Visibility" and kind_of(obj) == "analysis":
            self.look_at(obj.Document)

    slotCreatedObject = slotDeletedObject = _edited

    def slotDeletedDocument(self, doc: Any) -> None:
        self._states.pop(doc.Name, None)

    def slotActivateDocument(self, doc: Any) -> None:
        if doc.Name not in self._states:
            QtCore.QTimer.singleShot(0, lambda name=doc.Name: self._adopt(name))

    def _adopt(self, name: str) -> None:
        doc = FreeCAD.listDocuments().get(name)
        if doc is not None and not doc.Restoring:
            repair(doc)

    def addSelection(self, doc_name: str, name: str, subname: str, point: object) -> None:
        if doc_name in self._states:
            doc = FreeCAD.getDocument(doc_name)
            obj = doc.getObject(name)
            if kind_of(obj):
                self.focus(obj)

    def clearSelection(self, *_: object) -> None:
        for doc in (doc for name, doc in FreeCAD.listDocuments().items() if name in self._states):
            self.look_at(doc, 0)

    removeSelection = clearSelection


@cache
def painter() -> Painter:
    return Painter()
